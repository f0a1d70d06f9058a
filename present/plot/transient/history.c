/* A run against time, above or below the other panels of a transient solve. */
#include "present/plot/plot.h"
#include "present/plot/transient/run.h"

#include <string.h>

enum {
    PAGE_WIDTH = 900,
    TALL_PANEL = 290,
    LOW_PANEL = 200,
    STRETCHES = 700,
    MEASURED_POINTS = 150
};

static const char MEASURED[] = "measured_";

typedef struct history {
    const plp_table *table;
    size_t rows;
    const plp_column *time;
    const double *averaged;
} history;

/* With no rows unless the table is one. */
static history read_history(const plp_table *table) {
    const plp_column *time = plp_plot_numbers(table, "time");
    const bool usable = time != NULL && plp_table_rows(table) > 1 &&
                        plp_plot_numbers(table, "evaporator_temperature") != NULL;
    return (history){table, usable ? plp_table_rows(table) : 0, time,
                     plp_table_numbers(table, "averaged")};
}

static void open_panel(plp_figure *figure, const history *run, const plp_axis *y, int height) {
    plp_axis x = plp_axis_of(run->time, run->rows);
    x.low = x.low < x.high / 10 ? fmin(x.low, 0) : x.low;
    x.tight = true;
    figure->panel_height = height;
    plp_figure_panel(figure, "", &x, y);
    size_t first = 0;
    while (run->averaged != NULL && first < run->rows && run->averaged[first] == 0) {
        first++;
    }
    if (first > 0 && first < run->rows) {
        const plp_pen shade = {.shape = PLP_BOXES, .colour = 0xEEEEEE};
        plp_figure_layer(figure, shade);
        plp_figure_box(figure, x.low, plp_axis_along(y, 0), run->time->numbers[first],
                       plp_axis_along(y, 1));
        plp_figure_legend(figure, shade, "warm-up, not averaged");
    }
}

static void trace(plp_figure *figure, const history *run, const double *values, plp_pen pen) {
    plp_figure_layer(figure, pen);
    plp_figure_trace(figure, run->time->numbers, values, run->rows, STRETCHES);
}

static void mark_measurements(plp_figure *figure, const history *run, const plp_column *measured,
                              unsigned colour) {
    size_t count = 0;
    for (size_t row = 0; row < run->rows; row++) {
        count += isfinite(measured->numbers[row]) != 0;
    }
    plp_figure_layer(figure, (plp_pen){PLP_POINTS, colour, PLP_RING, 0, 0.7});
    for (size_t row = 0, seen = 0; row < run->rows; row++) {
        if (isfinite(measured->numbers[row]) && seen++ % (count / MEASURED_POINTS + 1) == 0) {
            plp_figure_point(figure, run->time->numbers[row], measured->numbers[row]);
            plp_figure_legend(figure, (plp_pen){PLP_POINTS, PLP_GREY, PLP_RING, 0, 1}, "measured");
        }
    }
}

static bool is_temperature(const history *run, const plp_column *column) {
    return column->dimension == PLP_TEMPERATURE && plp_plot_has_values(column, run->rows);
}

/* Hot is red and cold is blue. `others` counts the probes so far. */
static plp_pen pen_for(const char *name, size_t *others) {
    static const struct {
        const char *name;
        plp_pen pen;
    } usual[] = {{"peak_temperature", {PLP_LINE, 0x7A1F00, 0, 0, 0.4}},
                 {"evaporator_temperature", {PLP_LINE, PLP_ACCENT, 0, 0, 1}},
                 {"fluid_temperature", {PLP_LINE, 0x009E73, 0, 0, 0.4}},
                 {"condenser_temperature", {PLP_LINE, 0x0072B2, 0, 0, 1}}};
    static const unsigned colours[] = {0xE69F00, 0xCC79A7, 0x56B4E9, PLP_BLACK, 0x999999};
    for (size_t i = 0; i < PLP_COUNT(usual); i++) {
        if (strcmp(name, usual[i].name) == 0) {
            return usual[i].pen;
        }
    }
    const size_t index = (*others)++;
    return (plp_pen){PLP_LINE, colours[index % PLP_COUNT(colours)], 0,
                     (int)(1 + index / PLP_COUNT(colours) % 3), 0.7};
}

static void draw_temperatures(plp_figure *figure, const history *run) {
    plp_axis y = plp_axis_new(figure->style, "temperature", PLP_TEMPERATURE);
    const plp_column *column = NULL;
    for (size_t i = 0; (column = plp_table_column(run->table, i)) != NULL; i++) {
        if (is_temperature(run, column)) {
            const plp_axis own = plp_axis_of(column, run->rows);
            plp_axis_include(&y, own.low);
            plp_axis_include(&y, own.high);
        }
    }
    open_panel(figure, run, &y, TALL_PANEL);
    size_t others = 0;
    for (size_t i = 0; (column = plp_table_column(run->table, i)) != NULL; i++) {
        if (!is_temperature(run, column) ||
            strncmp(column->name, MEASURED, strlen(MEASURED)) == 0) {
            continue;
        }
        const plp_pen pen = pen_for(column->name, &others);
        trace(figure, run, column->numbers, pen);
        plp_label name = plp_label_words(column->name, false);
        char *ending = strstr(name.text, " temperature");
        if (ending != NULL) {
            *ending = '\0';
        }
        plp_figure_legend(figure, pen, name.text);
        const plp_column *measured =
            plp_plot_numbers(run->table, plp_label_of("%s%s", MEASURED, column->name).text);
        if (measured != NULL) {
            mark_measurements(figure, run, measured, pen.colour);
        }
    }
}

/* The column, or NULL if it is empty or constant. */
static const plp_column *if_changing(const history *run, const char *name) {
    const plp_column *column = plp_plot_numbers(run->table, name);
    if (column == NULL) {
        return NULL;
    }
    const plp_axis span = plp_axis_of(column, run->rows);
    return span.high - span.low > 1e-9 * fabs(span.high) ? column : NULL;
}

static void draw_quantity(plp_figure *figure, const history *run, const plp_column *column) {
    if (column == NULL) {
        return;
    }
    plp_axis y = plp_axis_of(column, run->rows);
    plp_axis_include(&y, column->dimension == PLP_PRESSURE ? NAN : 0);
    y.whole = column->dimension == PLP_NUMBER;
    open_panel(figure, run, &y, LOW_PANEL);
    trace(figure, run, column->numbers,
          (plp_pen){PLP_LINE, 0x333333, 0, 0, column->dimension == PLP_POWER ? 1 : 0.4});
    if (y.low < 0) {
        plp_figure_layer(figure, (plp_pen){PLP_LINE, PLP_GREY, 0, 1, 0.5});
        plp_figure_segment(figure, figure->x.low, 0, figure->x.high, 0);
    }
}

static void stack_panels(plp_figure *figure, size_t count) {
    plp_figure_layout(figure, count, 1);
    figure->panel_width = PAGE_WIDTH;
}

void plp_draw_run(plp_figure *figure, const plp_table *result) {
    const plp_run_parts parts = plp_run_parts_read(figure, result);
    const history run = read_history(parts.history != NULL ? parts.history : result);
    if (run.rows == 0) {
        return;
    }
    const plp_column *power = if_changing(&run, "power");
    const plp_column *flow = if_changing(&run, "mass_flow");
    figure->title =
        plp_label_of("%s", parts.plate.count > 0 ? "The plate, and the first run against time"
                                                 : "The first run against time");
    stack_panels(figure, 1U + (parts.plate.count > 0) + (power != NULL) + (flow != NULL) +
                             (parts.slugs.count > 0));
    if (plp_history_failed(run.table)) {
        const char *const *statuses = plp_table_texts(result, "status");
        const bool named = statuses != NULL && strcmp(statuses[0], plp_status_name(PLP_OK)) != 0;
        plp_figure_say(figure, "This run failed%s at %s, and is shown up to then.",
                       named ? plp_label_of(" (%s)", statuses[0]).text : "",
                       plp_label_value(run.time, run.rows - 1).text);
    }
    if (parts.plate.count > 0) {
        plp_panel_plate(figure, &parts);
    }
    draw_temperatures(figure, &run);
    if (parts.history != NULL && plp_table_find(result, "duration") == NULL) {
        plp_figure_say(figure, "Without a duration or a schedule the warm-up is hastened, so it "
                               "does not show how long a real start takes.");
    }
    draw_quantity(figure, &run, power);
    draw_quantity(figure, &run, flow);
    if (flow != NULL) {
        plp_figure_say(
            figure,
            "A circulating flow is mostly of one sign; an oscillating one swings about zero.");
    }
    if (parts.slugs.count > 0) {
        plp_panel_slugs(figure, &parts);
    }
}

void plp_draw_run_details(plp_figure *figure, const plp_table *result) {
    const history run = read_history(plp_table_part(result, "history"));
    const plp_column *const columns[] = {if_changing(&run, "pressure"),
                                         if_changing(&run, "slug_speed"),
                                         if_changing(&run, "bubbles")};
    const size_t count = (size_t)(columns[0] != NULL) + (columns[1] != NULL) + (columns[2] != NULL);
    if (run.rows == 0 || count == 0) {
        return;
    }
    figure->title = plp_label_of("The fluid in the first run");
    stack_panels(figure, count);
    for (size_t i = 0; i < PLP_COUNT(columns); i++) {
        draw_quantity(figure, &run, columns[i]);
    }
}
