/* Outputs for each of a list of names, such as fluids or correlations. */
#include "present/plot/slice.h"

#include <math.h>

/* The published scatter of a correlation as a fraction, or NaN. */
static double scatter_at(const plp_slice *slice, size_t row) {
    const plp_column *scatter = plp_plot_numbers(slice->table, "scatter");
    return scatter != NULL ? plp_slice_value(scatter, row) : NAN;
}

/* Draws the rows whose correlation applies, or else the others. Returns whether there were any. */
static bool draw_marks(plp_figure *figure, const plp_slice *slice, const plp_column *output,
                       const size_t *line, double shift, plp_pen pen, bool applying) {
    const plp_pen layers[] = {{PLP_LINE, pen.colour, 0, 0, applying ? 0.9 : 0.5}, pen};
    bool any = false;
    for (size_t layer = 0; layer < PLP_COUNT(layers); layer++) {
        plp_figure_layer(figure, layers[layer]);
        for (size_t i = 0; i < slice->along.count; i++) {
            const double value = plp_slice_value(output, line[i]);
            const double spread = value * scatter_at(slice, line[i]);
            const double y = (double)i + shift;
            if (isnan(value) || plp_plot_applies(slice->table, line[i]) != applying) {
                continue;
            }
            any = true;
            if (layer > 0) {
                plp_figure_point(figure, value, y);
            } else if (isfinite(spread)) {
                plp_figure_segment(figure, value - spread, y, value + spread, y);
                plp_figure_legend(figure, layers[0], "± the published scatter of the heat");
            } else {
                plp_figure_error_bar(figure, value, y, plp_column_error(output, line[i]), 0);
            }
        }
    }
    return any;
}

static void draw_dot_series(plp_figure *figure, const plp_slice *slice, const plp_column *output,
                            size_t panel, size_t series) {
    const size_t *line = plp_slice_line(slice, panel, series);
    const double shift = 0.5 * (((double)series + 0.5) / (double)slice->across.count - 0.5);
    const plp_pen ring = {PLP_POINTS, PLP_GREY, PLP_RING, 0, 1.2};
    plp_pen pen = plp_series_pen(series, PLP_POINTS);
    pen.size = ring.size;
    draw_marks(figure, slice, output, line, shift, pen, true);
    if (slice->across.column != NULL) {
        plp_figure_legend(figure, pen, plp_factor_label(&slice->across, series).text);
    }
    if (draw_marks(figure, slice, output, line, shift, ring, false)) {
        plp_figure_legend(figure, ring, "meant for another kind of pipe");
    }
}

/* Says why, where a name has no dot at all. */
static void explain_empty_rows(plp_figure *figure, const plp_slice *slice, const plp_column *output,
                               size_t panel) {
    for (size_t i = 0; i < slice->along.count && slice->statuses != NULL; i++) {
        bool empty = true;
        for (size_t series = 0; series < slice->across.count; series++) {
            const double value = plp_slice_value(output, plp_slice_line(slice, panel, series)[i]);
            empty &= !(value >= figure->x.low && value <= figure->x.high);
        }
        const size_t row = plp_slice_line(slice, panel, 0)[i];
        if (empty && row != PLP_NO_ROW) {
            const bool solved = plp_plot_status(slice->statuses, row) == PLP_OK;
            const double value = output->numbers[row];
            const plp_label reason =
                isnan(value)
                    ? plp_label_of("%s", solved ? "not given" : slice->statuses->texts[row])
                    : plp_label_of(
                          "off the scale: %s",
                          plp_label_quantity(output->style, output->dimension, value).text);
            plp_figure_text(figure, plp_axis_along(&figure->x, 0), (double)i, 1, reason.text);
        }
    }
}

void plp_draw_dots(plp_figure *figure, const plp_slice *slice) {
    const plp_axis y = plp_factor_categories(figure, &slice->along);
    plp_figure_fit_categories(figure, y.count);
    for (size_t panel = 0; panel < slice->panels.count; panel++) {
        for (size_t i = 0; i < slice->output_count; i++) {
            const plp_column *output = slice->outputs[i];
            plp_axis x = plp_slice_axis(slice, output, 0, slice->panels.count);
            for (size_t j = 0; j < y.count; j++) {
                const size_t row = plp_slice_line(slice, panel, 0)[j];
                const double value = plp_slice_value(output, row);
                if (value >= x.low && value <= x.high) {
                    plp_axis_include(&x, value * (1 - scatter_at(slice, row)));
                    plp_axis_include(&x, value * (1 + scatter_at(slice, row)));
                }
            }
            if (output->error == NULL || output->dimension == PLP_RESISTANCE) {
                plp_axis_compress(&x, 15);
            }
            plp_figure_panel(figure, plp_slice_heading(slice, panel).text, &x, &y);
            for (size_t series = 0; series < slice->across.count; series++) {
                draw_dot_series(figure, slice, output, panel, series);
            }
            explain_empty_rows(figure, slice, output, panel);
        }
    }
}
