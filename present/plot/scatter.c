/* Designs that lie on no grid: samples, lists and the Pareto front. */
#include "present/plot/data.h"
#include "present/plot/plot.h"

#include <math.h>
#include <string.h>

enum {
    INPUT_PANELS = 3,
    MOST_POINTS = 2000,
    BARRED_ROWS = 200,
    LISTED_ROWS = 30,
    FRONT_INPUTS = 5
};

typedef struct scatter {
    const plp_table *table;
    size_t rows;
    const plp_column *outputs[PLP_PLOT_OUTPUTS];
    size_t output_count;
    plp_factor inputs[PLP_FACTORS]; /* the numeric ones */
    size_t input_count;
    plp_factor groups; /* without a column if there are none */
} scatter;

static void read_scatter(plp_figure *figure, const plp_table *table, scatter *view) {
    *view = (scatter){.table = table, .rows = plp_table_rows(table), .groups.count = 1};
    view->output_count = plp_plot_outputs(table, view->outputs);
    const size_t count = plp_factors_read(figure, table, view->inputs);
    for (size_t i = 0; i < count; i++) {
        if (view->inputs[i].column->numbers != NULL) {
            view->inputs[view->input_count++] = view->inputs[i];
        } else if (view->groups.column == NULL && view->inputs[i].count <= PLP_SERIES) {
            view->groups = view->inputs[i];
        }
    }
    if (view->groups.column == NULL && plp_plot_regimes(table) != NULL) {
        plp_factor_read(figure, plp_plot_regimes(table), view->rows, &view->groups);
    }
    const plp_column *correlations = plp_plot_texts(table, "correlation");
    if (plp_table_kind_of(table) == PLP_TABLE_CORRELATION && correlations != NULL) {
        plp_factor_read(figure, correlations, view->rows, &view->groups);
    }
}

/* The share of an output's variance that lies between ten ranges of an input. Unlike a correlation
 * coefficient, it sees a peak too. */
static double influence(const plp_factor *input, const plp_column *output, size_t rows) {
    enum { RANGES = 10 };
    const size_t ranges = rows < 10 * (size_t)RANGES ? 3 : RANGES;
    double sums[RANGES + 1] = {0};
    double counts[RANGES + 1] = {0};
    for (size_t row = 0; row < rows; row++) {
        if (input->level[row] != PLP_NO_LEVEL && isfinite(output->numbers[row])) {
            const size_t range = input->level[row] * ranges / input->count;
            sums[range] += output->numbers[row];
            counts[range]++;
            sums[RANGES] += output->numbers[row];
            counts[RANGES]++;
        }
    }
    double spread = 0;
    for (size_t i = 0; i < ranges; i++) {
        if (counts[i] > 0) {
            spread += counts[i] * pow(sums[i] / counts[i] - sums[RANGES] / counts[RANGES], 2);
        }
    }
    return spread;
}

static void keep_strongest_inputs(plp_figure *figure, scatter *view) {
    if (view->input_count <= INPUT_PANELS) {
        return;
    }
    plp_figure_say(figure, "Of the %zu numeric inputs, these %d go most closely with the %s.",
                   view->input_count, INPUT_PANELS,
                   plp_label_words(view->outputs[0]->name, false).text);
    for (size_t kept = 0; kept < INPUT_PANELS; kept++) {
        double strongest = -1;
        for (size_t i = kept; i < view->input_count; i++) {
            const plp_factor input = view->inputs[i];
            const double strength = influence(&input, view->outputs[0], view->rows);
            if (strength > strongest) {
                strongest = strength;
                view->inputs[i] = view->inputs[kept];
                view->inputs[kept] = input;
            }
        }
    }
    view->input_count = INPUT_PANELS;
}

/* Without an input, designs are placed by their row number. */
static double place_of(const plp_factor *input, size_t row) {
    return input != NULL ? input->column->numbers[row] : (double)row + 1;
}

static void draw_points(plp_figure *figure, const scatter *view, const plp_factor *input,
                        const plp_column *output) {
    for (size_t group = 0; group < view->groups.count; group++) {
        plp_pen pen = plp_series_pen(group, PLP_POINTS);
        pen.size = view->rows > 600 ? 0.45 : view->rows > 100 ? 0.65 : 1;
        plp_figure_layer(figure, plp_error_pen(pen));
        for (size_t row = 0; row < view->rows && view->rows <= BARRED_ROWS; row++) {
            if (view->groups.column == NULL || view->groups.level[row] == group) {
                plp_figure_error_bar(figure, place_of(input, row), output->numbers[row],
                                     input != NULL ? plp_column_error(input->column, row) : 0,
                                     plp_column_error(output, row));
            }
        }
        plp_figure_layer(figure, pen);
        for (size_t row = 0; row < view->rows; row++) {
            if (plp_plot_picks(row, view->rows, MOST_POINTS) &&
                (view->groups.column == NULL || view->groups.level[row] == group)) {
                plp_figure_point(figure, place_of(input, row), output->numbers[row]);
            }
        }
        const plp_column *names = view->groups.column;
        const bool unsolved = names == plp_plot_regimes(view->table) && names != NULL &&
                              names->texts[view->groups.example[group]][0] == '\0';
        if (names != NULL && !unsolved) {
            plp_figure_legend(figure, pen, plp_factor_label(&view->groups, group).text);
        }
    }
    const plp_column *statuses = plp_plot_texts(view->table, "status");
    const plp_pen cross = {PLP_POINTS, PLP_GREY, PLP_CROSS, 0, 0.7};
    plp_figure_layer(figure, cross);
    for (size_t row = 0; row < view->rows; row++) {
        if (plp_plot_picks(row, view->rows, MOST_POINTS) &&
            plp_plot_status(statuses, row) != PLP_OK) {
            plp_figure_point(figure, place_of(input, row),
                             plp_axis_along(&figure->y, figure->y.foot / 2));
            plp_figure_legend(figure, cross, "unsolved");
        }
    }
}

static void draw_against_inputs(plp_figure *figure, scatter *view) {
    keep_strongest_inputs(figure, view);
    for (size_t i = 0; i < view->input_count; i++) {
        plp_factor_tell_unset(figure, &view->inputs[i]);
    }
    if (view->rows > MOST_POINTS) {
        plp_figure_say(figure, "About %d of the %zu rows are drawn, picked at random.", MOST_POINTS,
                       view->rows);
    }
    const size_t columns = view->input_count > 0 ? view->input_count : 1;
    plp_figure_layout(figure, columns * view->output_count,
                      columns > 1 ? columns : view->output_count);
    const plp_table_kind kind = plp_table_kind_of(view->table);
    const size_t best = plp_plot_best_row(view->outputs[0], view->rows);
    size_t counts[PLP_STATUSES];
    plp_plot_count_statuses(view->table, counts);
    plp_axis by_row = plp_axis_new(figure->style, "row", PLP_NUMBER);
    by_row.low = 1;
    by_row.high = (double)view->rows;
    by_row.whole = true;
    for (size_t i = 0; i < view->output_count; i++) {
        plp_axis y = plp_axis_of(view->outputs[i], view->rows);
        plp_axis_compress_output(&y, view->outputs[i]);
        y.foot = counts[PLP_OK] < view->rows ? 0.06 : 0;
        for (size_t j = 0; j < columns; j++) {
            const plp_factor *input = view->input_count > 0 ? &view->inputs[j] : NULL;
            const plp_axis x = input != NULL ? plp_factor_axis(input) : by_row;
            plp_figure_panel(figure, "", &x, &y);
            draw_points(figure, view, input, view->outputs[i]);
            if ((kind == PLP_TABLE_SAMPLE || kind == PLP_TABLE_POINTS) &&
                !plp_plot_favours_equal_legs(view->table, best)) {
                plp_figure_highlight(figure, place_of(input, best), view->outputs[i]->numbers[best],
                                     plp_plot_best_name(view->outputs[0]).text);
            }
        }
    }
}

/* Among several rows, the numeric inputs are all the same or this picture would be a scatter. */
static bool tells_rows_apart(const plp_column *column, size_t rows) {
    for (size_t row = 1; column->texts != NULL && row < rows; row++) {
        if (strcmp(column->texts[row], column->texts[0]) != 0) {
            return true;
        }
    }
    return rows == 1;
}

/* Names a row by its inputs and by the columns that passed through; in a part, by its texts. */
static plp_label name_row(const plp_table *table, size_t row) {
    plp_label name = {""};
    const plp_column *column = NULL;
    for (size_t i = 0; (column = plp_table_column(table, i)) != NULL; i++) {
        const bool label = column->texts != NULL &&
                           (column->use == PLP_USE_OTHER || plp_table_title(table) != NULL);
        if (strcmp(column->name, "status") == 0) {
            break;
        }
        if ((column->use == PLP_USE_INPUT && tells_rows_apart(column, plp_table_rows(table))) ||
            (label && column->texts[row][0] != '\0')) {
            name = plp_label_of("%s%s%s", name.text, name.text[0] != '\0' ? ", " : "",
                                plp_label_cell(column, row).text);
        }
    }
    return name.text[0] != '\0' ? name : plp_label_of("design %zu", row + 1);
}

static void draw_listed(plp_figure *figure, const scatter *view) {
    plp_label names[LISTED_ROWS];
    for (size_t row = 0; row < view->rows; row++) {
        names[row] = name_row(view->table, row);
    }
    const plp_axis y = plp_axis_of_categories(names, view->rows);
    const plp_column *statuses = plp_plot_texts(view->table, "status");
    plp_figure_layout(figure, view->output_count, 2);
    plp_figure_fit_categories(figure, view->rows);
    for (size_t i = 0; i < view->output_count; i++) {
        const plp_column *output = view->outputs[i];
        plp_axis x = plp_axis_of(output, view->rows);
        plp_axis_include(&x, x.is_temperature ? NAN : 0);
        plp_axis_include(&x, x.high + (output->error != NULL ? 0.8 : 0.45) * (x.high - x.low));
        plp_figure_panel(figure, "", &x, &y);
        plp_figure_layer(figure, plp_error_pen(plp_series_pen(0, PLP_POINTS)));
        for (size_t row = 0; row < view->rows; row++) {
            plp_figure_error_bar(figure, output->numbers[row], (double)row,
                                 plp_column_error(output, row), 0);
        }
        plp_figure_layer(figure, plp_series_pen(0, PLP_POINTS));
        for (size_t row = 0; row < view->rows; row++) {
            const double value = output->numbers[row];
            plp_figure_point(figure, value, (double)row);
            plp_figure_text(figure, value + fmax(plp_column_error(output, row), 0), (double)row, 1,
                            plp_label_value(output, row).text);
            if (plp_plot_status(statuses, row) != PLP_OK) {
                plp_figure_text(figure, x.low, (double)row, 1, statuses->texts[row]);
            }
        }
    }
}

void plp_draw_scatter(plp_figure *figure, const plp_table *table) {
    scatter view;
    read_scatter(figure, table, &view);
    if (figure->failed || view.output_count == 0) {
        return;
    }
    figure->title = plp_label_of("%s of each design",
                                 plp_plot_list_names(view.outputs, view.output_count, true).text);
    if (view.input_count == 0 && view.rows <= LISTED_ROWS) {
        draw_listed(figure, &view);
    } else {
        draw_against_inputs(figure, &view);
    }
}

void plp_draw_front(plp_figure *figure, const plp_table *table) {
    scatter view;
    read_scatter(figure, table, &view);
    if (figure->failed || view.output_count < 2) {
        return;
    }
    figure->title =
        plp_label_of("The Pareto front of %s", plp_plot_list_names(view.outputs, 2, false).text);
    const size_t inputs = view.input_count < FRONT_INPUTS ? view.input_count : FRONT_INPUTS;
    plp_figure_layout(figure, 1 + inputs, inputs == 1 || inputs == 3 ? 2 : 3);
    plp_figure_say(figure, "On the front, neither objective improves without the other worsening.");
    if (inputs > 0) {
        plp_figure_say(figure, "The other panels give the design that reaches each point.");
    }
    const plp_axis x = plp_axis_of(view.outputs[0], view.rows);
    for (size_t i = 0; i <= inputs; i++) {
        const plp_column *column = i == 0 ? view.outputs[1] : view.inputs[i - 1].column;
        const plp_axis y = plp_axis_of(column, view.rows);
        plp_figure_panel(figure, i == 0 ? "Pareto front" : "", &x, &y);
        plp_figure_layer(figure, (plp_pen){PLP_LINE, PLP_GREY, 0, 0, 0.5});
        for (size_t row = 0; row < view.rows && i == 0; row++) {
            plp_figure_point(figure, view.outputs[0]->numbers[row], column->numbers[row]);
        }
        draw_points(figure, &view, &(plp_factor){.column = view.outputs[0]}, column);
    }
}
