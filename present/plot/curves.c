/* Outputs along a numeric key. */
#include "present/plot/slice.h"

#include <math.h>

enum { MARKED_POINTS = 25, CURVE_BUCKETS = 400, GAP_MARKS = 60 };

static const unsigned FAINT = 0xC8000000; /* a colour's transparency */

/* The share of a panel's height for one series' row of crosses. */
static const double gap_height = 0.03;

static void trace(plp_figure *figure, const plp_slice *slice, const plp_column *output,
                  const size_t *line) {
    const size_t count = slice->along.count;
    double *x = plp_figure_allocate(figure, 2 * count, sizeof *x);
    if (x != NULL) {
        double *y = x + count;
        for (size_t i = 0; i < count; i++) {
            x[i] = plp_factor_number(&slice->along, i);
            y[i] = plp_slice_value(output, line[i]);
        }
        plp_figure_trace(figure, x, y, count, CURVE_BUCKETS);
    }
}

/* A line cannot show a solved point between two gaps. */
static void mark_lone_points(plp_figure *figure, const plp_slice *slice, const plp_column *output,
                             const size_t *line) {
    const size_t count = slice->along.count;
    for (size_t i = 0; i < count && count <= CURVE_BUCKETS; i++) {
        if ((i == 0 || isnan(plp_slice_value(output, line[i - 1]))) &&
            (i + 1 == count || isnan(plp_slice_value(output, line[i + 1])))) {
            plp_figure_point(figure, plp_factor_number(&slice->along, i),
                             plp_slice_value(output, line[i]));
        }
    }
}

/* A bit for each status on a line. */
static unsigned statuses_on(const plp_slice *slice, const size_t *line) {
    unsigned met = 0;
    for (size_t i = 0; i < slice->along.count; i++) {
        met |= line[i] != PLP_NO_ROW ? 1U << plp_plot_status(slice->statuses, line[i]) : 0;
    }
    return met;
}

static bool has_gaps(const plp_slice *slice, const size_t *line) {
    return (statuses_on(slice, line) & ~(1U << PLP_OK)) != 0;
}

/* Puts crosses in one row of the strip at the foot of the panel. */
static void mark_gaps(plp_figure *figure, const plp_slice *slice, const size_t *line, size_t series,
                      size_t strip_row) {
    const unsigned colour = plp_series_pen(series, PLP_POINTS).colour;
    const double height = plp_axis_along(&figure->y, gap_height * ((double)strip_row + 0.75));
    plp_figure_layer(figure, (plp_pen){PLP_POINTS, colour, PLP_CROSS, 0, 0.8});
    size_t next = 0;
    for (size_t i = 0; i < slice->along.count; i++) {
        const plp_status status =
            line[i] != PLP_NO_ROW ? plp_plot_status(slice->statuses, line[i]) : PLP_OK;
        if (status != PLP_OK && i >= next) {
            plp_figure_point(figure, plp_factor_number(&slice->along, i), height);
            next = i + 1 + slice->along.count / GAP_MARKS;
        }
    }
}

static void shade_infeasible(plp_figure *figure, const plp_slice *slice, const size_t *line) {
    const plp_pen shade = {PLP_BOXES, 0xDDDDDD, 0, 0, 1};
    const size_t last = slice->along.count - 1;
    plp_figure_layer(figure, shade);
    for (size_t i = 0; i <= last; i++) {
        if (plp_slice_infeasible(slice, line[i])) {
            const double x = plp_factor_number(&slice->along, i);
            plp_figure_box(figure, (x + plp_factor_number(&slice->along, i > 0 ? i - 1 : 0)) / 2,
                           plp_axis_along(&figure->y, figure->y.foot),
                           (x + plp_factor_number(&slice->along, i < last ? i + 1 : last)) / 2,
                           plp_axis_along(&figure->y, 1));
            plp_figure_legend(figure, shade, "breaks a constraint");
        }
    }
}

static plp_label name_series(const plp_slice *slice, const size_t *line, size_t series) {
    bool applies = plp_table_kind_of(slice->table) != PLP_TABLE_CORRELATION;
    for (size_t i = 0; i < slice->along.count && !applies; i++) {
        applies = line[i] != PLP_NO_ROW && plp_plot_applies(slice->table, line[i]);
    }
    return plp_label_of("%s%s", plp_factor_label(&slice->across, series).text, applies ? "" : " *");
}

static void draw_error_bars(plp_figure *figure, const plp_slice *slice, const plp_column *output,
                            const size_t *line, plp_pen pen) {
    plp_figure_layer(figure, plp_error_pen(pen));
    for (size_t i = 0; i < slice->along.count; i++) {
        if (line[i] != PLP_NO_ROW) {
            plp_figure_error_bar(figure, plp_factor_number(&slice->along, i),
                                 output->numbers[line[i]], 0, plp_column_error(output, line[i]));
        }
    }
}

static bool has_error(const plp_column *output, size_t row) {
    return row != PLP_NO_ROW && isfinite(output->numbers[row] + plp_column_error(output, row));
}

/* Where bars would stand too close: one polygon for each stretch without a gap. */
static void draw_error_band(plp_figure *figure, const plp_slice *slice, const plp_column *output,
                            const size_t *line, plp_pen pen) {
    const plp_pen band = {.shape = PLP_AREA, .colour = pen.colour | FAINT};
    const double lowest = plp_axis_along(&figure->y, figure->y.foot);
    plp_figure_layer(figure, band);
    for (size_t end = 0; end < slice->along.count; end++) {
        const size_t start = end;
        while (end < slice->along.count && has_error(output, line[end])) {
            end++;
        }
        for (size_t step = start; step < 2 * end - start; step++) { /* out above, back below */
            const size_t i = step < end ? step : 2 * end - 1 - step;
            const double error = (step < end ? 1 : -1) * plp_column_error(output, line[i]);
            plp_figure_point(figure, plp_factor_number(&slice->along, i),
                             fmax(output->numbers[line[i]] + error, lowest));
        }
        if (end > start) {
            plp_figure_point(figure, NAN, NAN);
            plp_figure_legend(figure, band, "± standard error");
        }
    }
}

static void draw_series(plp_figure *figure, const plp_slice *slice, const plp_column *output,
                        size_t panel, size_t series) {
    const size_t *line = plp_slice_line(slice, panel, series);
    const bool marked = slice->along.count <= MARKED_POINTS;
    const plp_pen pen = plp_series_pen(series, marked ? PLP_LINE_POINTS : PLP_LINE);
    if (slice->feasible != NULL) {
        shade_infeasible(figure, slice, line);
    }
    if (output->error != NULL) {
        (marked ? draw_error_bars : draw_error_band)(figure, slice, output, line, pen);
    }
    plp_figure_layer(figure, pen);
    trace(figure, slice, output, line);
    if (!marked) {
        plp_figure_layer(figure, (plp_pen){PLP_POINTS, pen.colour, PLP_DISC, 0, 0.6});
        mark_lone_points(figure, slice, output, line);
    }
    if (slice->across.column != NULL) {
        plp_figure_legend(figure, pen, name_series(slice, line, series).text);
    }
}

static void explain_gaps(plp_figure *figure, unsigned statuses) {
    plp_label names = {""};
    for (int status = PLP_OK + 1; status < PLP_STATUSES; status++) {
        if (statuses & 1U << status) {
            names = plp_label_of("%s%s%s", names.text, names.text[0] != '\0' ? ", " : "",
                                 plp_status_name((plp_status)status));
        }
    }
    if (names.text[0] != '\0') {
        plp_figure_legend(figure, (plp_pen){PLP_POINTS, PLP_GREY, PLP_CROSS, 0, 1},
                          plp_label_of("unsolved (%s)", names.text).text);
    }
}

static void draw_panel(plp_figure *figure, const plp_slice *slice, const plp_column *output,
                       size_t panel) {
    size_t gapped = 0;
    for (size_t series = 0; series < slice->across.count; series++) {
        gapped += has_gaps(slice, plp_slice_line(slice, panel, series));
    }
    const plp_axis x = plp_factor_axis(&slice->along);
    plp_axis y = plp_slice_axis(slice, output, 0, slice->panels.count);
    plp_axis_compress_output(&y, output);
    y.foot = gapped > 0 ? gap_height * ((double)gapped + 0.5) : 0;
    plp_figure_panel(figure, plp_slice_heading(slice, panel).text, &x, &y);
    if (slice->regimes != NULL && slice->across.column == NULL) {
        plp_shade_regimes(figure, slice, plp_slice_line(slice, panel, 0));
    }
    for (size_t series = 0; series < slice->across.count; series++) {
        const size_t *line = plp_slice_line(slice, panel, series);
        draw_series(figure, slice, output, panel, series);
        if (has_gaps(slice, line)) {
            mark_gaps(figure, slice, line, series, --gapped);
        }
    }
    plp_slice_mark_tried(figure, slice, output->name, PLP_GREY);
    const double at = plp_slice_optimum(slice, slice->along.column);
    const double optimum = plp_slice_optimum(slice, output);
    if (isfinite(at + optimum)) {
        const plp_column *variable = plp_table_find(slice->optimum, slice->along.column->name);
        plp_figure_layer(figure, (plp_pen){PLP_LINE, PLP_ACCENT, 0, 0, 0.9});
        plp_figure_error_bar(figure, at, optimum, 0,
                             plp_column_error(plp_table_find(slice->optimum, output->name), 0));
        plp_figure_highlight(figure, at, optimum,
                             plp_label_of("optimum, at %s", plp_label_cell(variable, 0).text).text);
    }
}

void plp_draw_curves(plp_figure *figure, const plp_slice *slice) {
    unsigned statuses = 0;
    for (size_t panel = 0; panel < slice->panels.count; panel++) {
        for (size_t i = 0; i < slice->output_count; i++) {
            draw_panel(figure, slice, slice->outputs[i], panel);
        }
        for (size_t series = 0; series < slice->across.count; series++) {
            statuses |= statuses_on(slice, plp_slice_line(slice, panel, series));
        }
    }
    explain_gaps(figure, statuses);
    if (plp_table_kind_of(slice->table) == PLP_TABLE_CORRELATION) {
        plp_figure_say(figure, "A star marks a correlation that is meant for another kind of pipe, "
                               "and may lie off the scale.");
    }
}
