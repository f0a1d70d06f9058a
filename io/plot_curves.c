/* Outputs along one key: curves over numbers, and dots over names. */
#include "io/plot_grid.h"

#include <math.h>

enum { MARKED_POINTS = 25, CURVE_BUCKETS = 400, GAP_MARKS = 60 };

/* A long curve keeps the ends, the extremes and a gap of each stretch, so that no spike is lost. */
static void trace(plp_figure *figure, const plp_slice *slice, const plp_column *output,
                  const size_t *line) {
    const size_t count = slice->along.count;
    const size_t stretch = count / CURVE_BUCKETS + 1;
    for (size_t start = 0; start < count; start += stretch) {
        const size_t end = start + stretch < count ? start + stretch : count;
        size_t lowest = start;
        size_t highest = start;
        size_t gap = start;
        for (size_t i = start; i < end; i++) {
            const double value = plp_slice_value(output, line[i]);
            if (isnan(value)) {
                gap = i;
                continue;
            }
            lowest = value >= plp_slice_value(output, line[lowest]) ? lowest : i;
            highest = value <= plp_slice_value(output, line[highest]) ? highest : i;
        }
        for (size_t i = start; i < end; i++) {
            if (i == 0 || i == count - 1 || i == lowest || i == highest || i == gap) {
                plp_figure_point(figure, plp_factor_number(&slice->along, i),
                                 plp_slice_value(output, line[i]));
            }
        }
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

/* Puts crosses along the foot of the panel, and returns a bit for each status that it met. */
static unsigned mark_gaps(plp_figure *figure, const plp_slice *slice, const size_t *line,
                          size_t series) {
    const unsigned colour = plp_series_pen(series, PLP_POINTS).colour;
    const double height = plp_axis_along(&figure->y, 0.02 + 0.018 * (double)series);
    plp_figure_layer(figure, (plp_pen){PLP_POINTS, colour, PLP_CROSS, 0, 0.8});
    unsigned met = 0;
    size_t next = 0;
    for (size_t i = 0; i < slice->along.count; i++) {
        const plp_status status =
            line[i] != PLP_NO_ROW ? plp_plot_status(slice->statuses, line[i]) : PLP_OK;
        if (status != PLP_OK) {
            met |= 1U << status;
            if (i >= next) {
                plp_figure_point(figure, plp_factor_number(&slice->along, i), height);
                next = i + 1 + slice->along.count / GAP_MARKS;
            }
        }
    }
    return met;
}

static void shade_infeasible(plp_figure *figure, const plp_slice *slice, const size_t *line) {
    const plp_pen shade = {PLP_BOXES, 0xDDDDDD, 0, 0, 1};
    const size_t last = slice->along.count - 1;
    plp_figure_layer(figure, shade);
    for (size_t i = 0; i <= last; i++) {
        if (plp_slice_infeasible(slice, line[i])) {
            const double x = plp_factor_number(&slice->along, i);
            plp_figure_box(figure, (x + plp_factor_number(&slice->along, i > 0 ? i - 1 : 0)) / 2,
                           plp_axis_along(&figure->y, 0),
                           (x + plp_factor_number(&slice->along, i < last ? i + 1 : last)) / 2,
                           plp_axis_along(&figure->y, 1));
            plp_figure_legend(figure, shade, "breaks a constraint");
        }
    }
}

static unsigned draw_series(plp_figure *figure, const plp_slice *slice, const plp_column *output,
                            size_t panel, size_t series) {
    const size_t *line = plp_slice_line(slice, panel, series);
    const bool marked = slice->along.count <= MARKED_POINTS;
    const plp_pen pen = plp_series_pen(series, marked ? PLP_LINE_POINTS : PLP_LINE);
    if (slice->feasible != NULL) {
        shade_infeasible(figure, slice, line);
    }
    plp_figure_layer(figure, pen);
    trace(figure, slice, output, line);
    if (!marked) {
        plp_figure_layer(figure, (plp_pen){PLP_POINTS, pen.colour, PLP_DISC, 0, 0.6});
        mark_lone_points(figure, slice, output, line);
    }
    if (slice->across.column != NULL) {
        plp_figure_legend(figure, pen, plp_factor_label(&slice->across, series).text);
    }
    return mark_gaps(figure, slice, line, series);
}

static void explain_gaps(plp_figure *figure, unsigned statuses) {
    plp_label names = {""};
    for (int status = 0; status < PLP_STATUSES; status++) {
        if (statuses & 1U << status) {
            names = plp_label_of("%s%s%s", names.text, names.text[0] != '\0' ? ", " : "",
                                 plp_status_name((plp_status)status));
        }
    }
    if (statuses != 0) {
        plp_figure_legend(figure, (plp_pen){PLP_POINTS, PLP_GREY, PLP_CROSS, 0, 1},
                          plp_label_of("no solution (%s)", names.text).text);
    }
}

void plp_draw_curves(plp_figure *figure, const plp_slice *slice) {
    const plp_axis x = plp_factor_axis(&slice->along);
    unsigned statuses = 0;
    for (size_t panel = 0; panel < slice->panels.count; panel++) {
        for (size_t i = 0; i < slice->output_count; i++) {
            const plp_column *output = slice->outputs[i];
            plp_axis y = plp_slice_axis(slice, output);
            plp_axis_compress(&y, output->dimension == PLP_RESISTANCE ? 15 : 100);
            plp_figure_panel(figure, plp_slice_heading(slice, panel).text, &x, &y);
            for (size_t series = 0; series < slice->across.count; series++) {
                statuses |= draw_series(figure, slice, output, panel, series);
            }
            if (!isnan(plp_slice_optimum(slice, output))) {
                const double at = plp_slice_optimum(slice, slice->along.column);
                const plp_label place =
                    plp_label_cell(plp_table_find(slice->optimum, slice->along.column->name), 0);
                plp_figure_highlight(figure, at, plp_slice_optimum(slice, output),
                                     plp_label_of("optimum, at %s", place.text).text);
            }
        }
    }
    explain_gaps(figure, statuses);
}

/* The published scatter of a correlation as a fraction, or NaN. */
static double scatter_at(const plp_slice *slice, size_t row) {
    const plp_column *scatter = plp_plot_numbers(slice->table, "scatter");
    return scatter != NULL ? plp_slice_value(scatter, row) : NAN;
}

static void draw_dot_series(plp_figure *figure, const plp_slice *slice, const plp_column *output,
                            size_t panel, size_t series) {
    const size_t *line = plp_slice_line(slice, panel, series);
    const double shift = 0.6 * (((double)series + 0.5) / (double)slice->across.count - 0.5);
    plp_pen pen = plp_series_pen(series, PLP_POINTS);
    pen.size = 1.2;
    const plp_pen bar = {PLP_LINE, pen.colour, 0, 0, 0.8};
    plp_figure_layer(figure, bar);
    for (size_t i = 0; i < slice->along.count; i++) {
        const double value = plp_slice_value(output, line[i]);
        const double scatter = scatter_at(slice, line[i]);
        if (isfinite(value * scatter)) {
            plp_figure_segment(figure, value * (1 - scatter), (double)i + shift,
                               value * (1 + scatter), (double)i + shift);
            plp_figure_legend(figure, bar, "published scatter");
        }
    }
    plp_figure_layer(figure, pen);
    for (size_t i = 0; i < slice->along.count; i++) {
        plp_figure_point(figure, plp_slice_value(output, line[i]), (double)i + shift);
    }
    if (slice->across.column != NULL) {
        plp_figure_legend(figure, pen, plp_factor_label(&slice->across, series).text);
    }
}

/* Writes the status where a name has no dot at all. */
static void explain_empty_rows(plp_figure *figure, const plp_slice *slice, const plp_column *output,
                               size_t panel) {
    for (size_t i = 0; i < slice->along.count && slice->statuses != NULL; i++) {
        bool empty = true;
        for (size_t series = 0; series < slice->across.count; series++) {
            empty &= isnan(plp_slice_value(output, plp_slice_line(slice, panel, series)[i])) != 0;
        }
        const size_t row = plp_slice_line(slice, panel, 0)[i];
        if (empty && row != PLP_NO_ROW) {
            const bool solved = plp_plot_status(slice->statuses, row) == PLP_OK;
            plp_figure_text(figure, plp_axis_along(&figure->x, 0), (double)i, 1,
                            solved ? "not given" : slice->statuses->texts[row]);
        }
    }
}

void plp_draw_dots(plp_figure *figure, const plp_slice *slice) {
    plp_label *names = plp_figure_allocate(figure, slice->along.count, sizeof *names);
    if (names == NULL) {
        return;
    }
    for (size_t i = 0; i < slice->along.count; i++) {
        names[i] = plp_factor_label(&slice->along, i);
    }
    const plp_axis y = plp_axis_of_categories(names, slice->along.count);
    plp_figure_fit_categories(figure, y.count);
    for (size_t panel = 0; panel < slice->panels.count; panel++) {
        for (size_t i = 0; i < slice->output_count; i++) {
            const plp_column *output = slice->outputs[i];
            plp_axis x = plp_slice_axis(slice, output);
            for (size_t j = 0; j < y.count; j++) {
                const size_t row = plp_slice_line(slice, panel, 0)[j];
                plp_axis_include(&x, plp_slice_value(output, row) * (1 - scatter_at(slice, row)));
                plp_axis_include(&x, plp_slice_value(output, row) * (1 + scatter_at(slice, row)));
            }
            plp_axis_compress(&x, 15);
            plp_figure_panel(figure, plp_slice_heading(slice, panel).text, &x, &y);
            for (size_t series = 0; series < slice->across.count; series++) {
                draw_dot_series(figure, slice, output, panel, series);
            }
            explain_empty_rows(figure, slice, output, panel);
        }
    }
}
