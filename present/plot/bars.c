/* Bar charts: budgets, statuses, and the histogram and ranking of a tolerance study. */
#include "present/plot/data.h"
#include "present/plot/plot.h"

#include <math.h>
#include <string.h>

enum { MOST_BARS = 12, MOST_BINS = 40 };

typedef struct bars {
    plp_label names[MOST_BARS];
    plp_label remarks[MOST_BARS];
    double values[MOST_BARS];
    size_t count;
} bars;

static void add_bar(bars *chart, plp_label name, double value, plp_label remark) {
    if (chart->count < MOST_BARS && isfinite(value)) {
        chart->names[chart->count] = name;
        chart->remarks[chart->count] = remark;
        chart->values[chart->count++] = value;
    }
}

static plp_label percent(double share) {
    return isfinite(share) ? plp_label_of("%.0f %%", fabs(share) < 0.005 ? 0 : 100 * share)
                           : (plp_label){""};
}

static void draw_bars(plp_figure *figure, const bars *chart, const char *heading, plp_axis x) {
    plp_axis_include(&x, 0);
    for (size_t i = 0; i < chart->count; i++) {
        plp_axis_include(&x, chart->values[i]);
    }
    x.high = x.high > x.low ? x.high + 0.22 * (x.high - x.low) : 1; /* room for the remarks */
    x.tight = true;
    const plp_axis y = plp_axis_of_categories(chart->names, chart->count);
    plp_figure_panel(figure, heading, &x, &y);
    plp_figure_layer(figure, plp_series_pen(0, PLP_BOXES));
    for (size_t i = 0; i < chart->count; i++) {
        plp_figure_box(figure, 0, (double)i - 0.3, chart->values[i], (double)i + 0.3);
        plp_figure_text(figure, fmax(chart->values[i], 0), (double)i, 1, chart->remarks[i].text);
    }
}

/* Returns the column of values, or NULL if there is no such budget. */
static const plp_column *read_budget(const plp_table *part, bars *chart) {
    const plp_column *names = plp_plot_texts(part, "part");
    const plp_column *shares = plp_plot_numbers(part, "share");
    const plp_column *values = names != NULL ? plp_table_column(part, 1) : NULL;
    if (shares == NULL || values == NULL || !plp_plot_has_values(values, plp_table_rows(part))) {
        return NULL;
    }
    for (size_t row = 0; row < plp_table_rows(part); row++) {
        add_bar(chart, plp_label_cell(names, row), values->numbers[row],
                percent(shares->numbers[row]));
    }
    return values;
}

void plp_draw_budgets(plp_figure *figure, const plp_table *table) {
    static const char *const names[] = {"resistance", "pressure"};
    bars charts[2] = {0};
    const plp_column *values[2];
    for (size_t i = 0; i < 2; i++) {
        values[i] = read_budget(plp_table_part(table, names[i]), &charts[i]);
    }
    if (values[0] == NULL) {
        return;
    }
    figure->title =
        plp_label_of("Where the resistance %s", values[1] != NULL ? "and the pressure go" : "goes");
    const size_t count = values[1] != NULL ? 2 : 1;
    plp_figure_layout(figure, count, 2);
    plp_figure_fit_categories(figure, charts[charts[1].count > charts[0].count].count);
    for (size_t i = 0; i < count; i++) {
        draw_bars(figure, &charts[i], "",
                  plp_axis_new(figure->style, names[i], values[i]->dimension));
    }
    if (plp_table_find(table, "regime") != NULL && plp_table_part(table, "history") == NULL) {
        plp_figure_say(figure, "To see the run itself, solve with the options history, profile and "
                               "frames.");
    }
}

void plp_draw_statuses(plp_figure *figure, const plp_table *table) {
    size_t counts[PLP_STATUSES];
    plp_plot_count_statuses(table, counts);
    bars chart = {0};
    for (int status = 0; status < PLP_STATUSES; status++) {
        if (status == PLP_OK || counts[status] > 0) {
            add_bar(&chart, plp_label_of("%s", plp_status_name((plp_status)status)),
                    (double)counts[status], plp_label_of("%zu", counts[status]));
        }
    }
    figure->title = plp_label_of("Designs by status");
    plp_figure_layout(figure, 1, 1);
    plp_figure_fit_categories(figure, chart.count);
    plp_axis x = plp_axis_new(figure->style, "designs", PLP_NUMBER);
    x.whole = true;
    draw_bars(figure, &chart, counts[PLP_OK] > 0 ? "No result to draw" : "No design has a solution",
              x);
    const plp_column *messages = plp_plot_texts(table, "message");
    if (messages != NULL && plp_table_rows(table) > 0 && messages->texts[0][0] != '\0') {
        plp_figure_say(figure, "%s%s", plp_table_rows(table) > 1 ? "The first row says: " : "",
                       messages->texts[0]);
    }
}

/* The row of a part whose `output` is the one named, from row `first` on. */
static size_t find_output(const plp_table *part, const char *name, size_t first) {
    const plp_column *outputs = plp_plot_texts(part, "output");
    for (size_t row = first; outputs != NULL && row < plp_table_rows(part); row++) {
        if (strcmp(outputs->texts[row], name) == 0) {
            return row;
        }
    }
    return PLP_NO_ROW;
}

static void mark_percentiles(plp_figure *figure, const plp_table *part, const plp_column *output) {
    static const char *const names[] = {"p5", "p50", "p95"};
    const size_t row = find_output(part, output->name, 0);
    const plp_column *units = plp_plot_texts(part, "unit");
    const plp_unit *unit = row != PLP_NO_ROW && units != NULL
                               ? plp_unit_find(units->texts[row], output->dimension)
                               : NULL;
    plp_label values[PLP_COUNT(names)];
    for (size_t i = 0; i < PLP_COUNT(names); i++) {
        const plp_column *column = plp_plot_numbers(part, names[i]);
        if (unit == NULL || column == NULL) {
            return;
        }
        const double value = column->numbers[row] * unit->scale + unit->offset;
        const plp_pen pen = {PLP_LINE, PLP_BLACK, 0, i == 1 ? 0 : 1, 0.8};
        plp_figure_layer(figure, pen);
        plp_figure_segment(figure, value, 0, value, figure->y.high);
        plp_figure_legend(figure, pen, i == 1 ? "median" : "5th and 95th percentiles");
        values[i] = plp_label_quantity(output->style, output->dimension, value);
    }
    plp_figure_say(figure, "%s: median %s, 90 %% between %s and %s.",
                   plp_label_words(output->name, true).text, values[1].text, values[0].text,
                   values[2].text);
}

static void draw_histogram(plp_figure *figure, const plp_table *table, const plp_column *output) {
    const size_t rows = plp_table_rows(table);
    const plp_axis x = plp_axis_of(output, rows);
    const size_t bins = (size_t)fmin(ceil(sqrt((double)rows)), MOST_BINS);
    const double width =
        fmax(x.high - x.low, 0.01 * (plp_axis_along(&x, 1) - x.low)) / (double)bins;
    double shares[MOST_BINS] = {0};
    plp_axis y = plp_axis_new(figure->style, "share of the samples", PLP_PERCENT);
    for (size_t row = 0; row < rows; row++) {
        if (isfinite(output->numbers[row])) {
            const size_t bin =
                (size_t)fmin((output->numbers[row] - x.low) / width, (double)bins - 1);
            shares[bin] += 1 / (double)rows;
            plp_axis_include(&y, 1.08 * shares[bin]);
        }
    }
    y.low = 0;
    y.tight = true;
    plp_figure_panel(figure, "", &x, &y);
    plp_figure_layer(figure, plp_series_pen(4, PLP_BOXES));
    for (size_t bin = 0; bin < bins; bin++) {
        if (shares[bin] > 0) {
            plp_figure_box(figure, x.low + ((double)bin + 0.1) * width, 0,
                           x.low + ((double)bin + 0.9) * width, shares[bin]);
        }
    }
    mark_percentiles(figure, plp_table_part(table, "percentiles"), output);
}

static void draw_ranking(plp_figure *figure, const plp_table *part, const plp_column *output) {
    const plp_column *inputs = plp_plot_texts(part, "input");
    const plp_column *shares = plp_plot_numbers(part, "share");
    bars chart = {0};
    for (size_t row = find_output(part, output->name, 0);
         inputs != NULL && shares != NULL && row != PLP_NO_ROW;
         row = find_output(part, output->name, row + 1)) {
        add_bar(&chart, plp_label_words(inputs->texts[row], false), shares->numbers[row],
                percent(shares->numbers[row]));
    }
    if (chart.count == 0) {
        add_bar(&chart, plp_label_of("not ranked"), 0, (plp_label){""});
    }
    draw_bars(figure, &chart, plp_label_words(output->name, true).text,
              plp_axis_new(figure->style, "share of the variance", PLP_PERCENT));
}

void plp_draw_tolerances(plp_figure *figure, const plp_table *table) {
    const plp_column *outputs[PLP_PLOT_OUTPUTS];
    const size_t count = plp_plot_outputs(table, outputs);
    figure->title = plp_label_of("The scatter of %s, and the inputs that cause it",
                                 plp_plot_list_names(outputs, count, false).text);
    plp_figure_layout(figure, 2 * count, 2);
    figure->panel_height -= 40;
    for (size_t i = 0; i < count; i++) {
        draw_histogram(figure, table, outputs[i]);
        draw_ranking(figure, plp_table_part(table, "ranking"), outputs[i]);
    }
    size_t counts[PLP_STATUSES];
    plp_plot_count_statuses(table, counts);
    if (counts[PLP_OK] < plp_table_rows(table)) {
        plp_figure_say(figure, "%zu of the %zu samples are unsolved and are not drawn.",
                       plp_table_rows(table) - counts[PLP_OK], plp_table_rows(table));
    }
}
