/* A reduced log: its traces, with the window and the means of each step. */
#include "present/plot/data.h"
#include "present/plot/plot.h"

#include <math.h>
#include <string.h>

enum { MOST_PANELS = 4, MOST_WINDOWS = 2000 };

typedef struct reduced_log {
    const plp_table *steps, *traces;
    const plp_column *time, *start, *end, *status;
    size_t step_count;
    plp_axis x;
} reduced_log;

static void shade_windows(plp_figure *figure, const reduced_log *log) {
    static const struct {
        const char *status, *meaning;
        unsigned colour;
    } kinds[] = {{"ok", "settled", 0xD5EEDF},
                 {"unsettled", "unsettled", 0xFCE9B8},
                 {"dry_out", "dried out", 0xEFC3C3}};
    for (size_t kind = 0; kind < PLP_COUNT(kinds); kind++) {
        const plp_pen pen = {.shape = PLP_BOXES, .colour = kinds[kind].colour};
        plp_figure_layer(figure, pen);
        for (size_t step = 0; step < log->step_count; step++) {
            if (strcmp(log->status->texts[step], kinds[kind].status) == 0) {
                plp_figure_legend(figure, pen, kinds[kind].meaning);
                plp_figure_box(figure, log->start->numbers[step], plp_axis_along(&figure->y, 0),
                               log->end->numbers[step], plp_axis_along(&figure->y, 1));
            }
        }
    }
}

static void draw_means(plp_figure *figure, const reduced_log *log, const plp_column *means) {
    const plp_pen pen = {PLP_LINE, PLP_BLACK, 0, 0, 1};
    plp_figure_layer(figure, pen);
    for (size_t step = 0; means != NULL && step < log->step_count; step++) {
        plp_figure_segment(figure, log->start->numbers[step], means->numbers[step],
                           log->end->numbers[step], means->numbers[step]);
    }
}

/* What was logged is the heater's power, before any loss is taken off. */
static const plp_column *means_of(const reduced_log *log, const char *name) {
    const plp_column *heater = plp_plot_numbers(log->steps, "heater_power");
    return strcmp(name, "power") == 0 && heater != NULL ? heater
                                                        : plp_plot_numbers(log->steps, name);
}

static const char *short_name(const plp_column *column) {
    const size_t prefix = strlen("measured_");
    return column->name + (strncmp(column->name, "measured_", prefix) == 0 ? prefix : 0);
}

/* Temperatures share a panel. */
static bool is_in_panel(const plp_column *column, const plp_column *leader) {
    return column == leader ||
           (column->dimension == PLP_TEMPERATURE && leader->dimension == PLP_TEMPERATURE);
}

static void draw_panel(plp_figure *figure, const reduced_log *log, const plp_column *leader) {
    const size_t rows = plp_table_rows(log->traces);
    const bool shared = leader->dimension == PLP_TEMPERATURE;
    plp_axis y =
        plp_axis_new(figure->style, shared ? "temperature" : short_name(leader), leader->dimension);
    const plp_column *column = NULL;
    for (size_t i = 1; (column = plp_table_column(log->traces, i)) != NULL; i++) {
        for (size_t row = 0; is_in_panel(column, leader) && row < rows; row++) {
            plp_axis_include(&y, column->numbers[row]);
        }
    }
    plp_figure_panel(figure, "", &log->x, &y);
    shade_windows(figure, log);
    size_t series = 0;
    for (size_t i = 1; (column = plp_table_column(log->traces, i)) != NULL; i++) {
        if (!is_in_panel(column, leader)) {
            continue;
        }
        plp_pen pen =
            shared ? plp_series_pen(series++, PLP_LINE) : (plp_pen){PLP_LINE, PLP_GREY, 0, 0, 1};
        pen.dashes = 0;
        pen.size = 0.6;
        plp_figure_layer(figure, pen);
        for (size_t row = 0; row < rows; row++) {
            plp_figure_point(figure, log->time->numbers[row], column->numbers[row]);
        }
        if (shared) {
            plp_figure_legend(figure, pen, plp_label_words(short_name(column), false).text);
        }
        draw_means(figure, log, means_of(log, column->name));
    }
}

/* The first temperature, then each trace that is none. */
static size_t list_panels(const plp_table *traces, const plp_column *leaders[MOST_PANELS]) {
    size_t count = 0;
    const plp_column *column = NULL;
    for (int temperatures = 1; temperatures >= 0; temperatures--) {
        for (size_t i = 1; (column = plp_table_column(traces, i)) != NULL; i++) {
            if ((column->dimension == PLP_TEMPERATURE) == temperatures &&
                count < (temperatures ? 1 : MOST_PANELS) &&
                plp_plot_has_values(column, plp_table_rows(traces))) {
                leaders[count++] = column;
            }
        }
    }
    return count;
}

void plp_draw_traces(plp_figure *figure, const plp_table *result) {
    const plp_table *traces = plp_table_part(result, "traces");
    reduced_log log = {.steps = result,
                       .traces = traces,
                       .time = plp_plot_numbers(traces, "time"),
                       .start = plp_plot_numbers(result, "window_start"),
                       .end = plp_plot_numbers(result, "window_end"),
                       .status = plp_plot_texts(result, "status"),
                       .step_count = plp_table_rows(result)};
    const plp_column *leaders[MOST_PANELS];
    const size_t count =
        log.time && log.start && log.end && log.status ? list_panels(traces, leaders) : 0;
    if (count == 0) {
        return;
    }
    log.x = plp_axis_of(log.time, plp_table_rows(traces));
    log.x.tight = true;
    figure->title = plp_label_of("The log, and the window of each step");
    plp_figure_say(figure, "The black bars are each step's means, taken over its shaded window.");
    if (log.step_count > MOST_WINDOWS) {
        log.step_count = MOST_WINDOWS;
        plp_figure_say(figure, "Only the first %d windows are drawn.", MOST_WINDOWS);
    }
    plp_figure_layout(figure, count, 1);
    figure->panel_width = 900;
    for (size_t i = 0; i < count; i++) {
        figure->panel_height = i == 0 ? 380 : 230;
        draw_panel(figure, &log, leaders[i]);
    }
}
