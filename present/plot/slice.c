#include "present/plot/slice.h"

#include <math.h>
#include <string.h>

enum { ABSURD = 100 };

double plp_slice_value(const plp_column *output, size_t row) {
    return row != PLP_NO_ROW ? output->numbers[row] : NAN;
}

bool plp_slice_infeasible(const plp_slice *slice, size_t row) {
    return row != PLP_NO_ROW && slice->feasible != NULL &&
           strcmp(slice->feasible->texts[row], "no") == 0 &&
           plp_plot_status(slice->statuses, row) == PLP_OK;
}

double plp_slice_optimum(const plp_slice *slice, const plp_column *column) {
    const plp_column *same = plp_plot_numbers(slice->optimum, column->name);
    return same != NULL && plp_table_rows(slice->optimum) > 0 ? same->numbers[0] : NAN;
}

/* A correlation used on a pipe that it is not meant for can be out by many powers of ten. */
static bool is_absurd(const plp_slice *slice, const plp_column *output, size_t row) {
    const double ratio = plp_slice_value(output, row) / slice->typical;
    return (ratio > ABSURD || ratio < 1.0 / ABSURD) && !plp_plot_applies(slice->table, row);
}

plp_axis plp_slice_axis(const plp_slice *slice, const plp_column *output, size_t first,
                        size_t count) {
    plp_axis axis = plp_axis_new(output->style, output->name, output->dimension);
    for (size_t i = 0; i < count * slice->across.count * slice->along.count; i++) {
        const size_t row = plp_slice_line(slice, first, 0)[i];
        if (row != PLP_NO_ROW && !is_absurd(slice, output, row)) {
            plp_axis_include_cell(&axis, output, row);
        }
    }
    const double *tried = plp_table_numbers(slice->tried, output->name);
    for (size_t row = 0; tried != NULL && row < plp_table_rows(slice->tried); row++) {
        plp_axis_include(&axis, tried[row]);
    }
    if (isfinite(plp_slice_optimum(slice, output))) {
        plp_axis_include_cell(&axis, plp_table_find(slice->optimum, output->name), 0);
    }
    return axis;
}

void plp_slice_mark_tried(plp_figure *figure, const plp_slice *slice, const char *height,
                          unsigned colour) {
    const double *x = plp_table_numbers(slice->tried, slice->along.column->name);
    const double *y = plp_table_numbers(slice->tried, height);
    plp_figure_layer(figure, (plp_pen){PLP_POINTS, colour, PLP_RING, 0, 0.9});
    for (size_t row = 0; x != NULL && y != NULL && row < plp_table_rows(slice->tried); row++) {
        plp_figure_point(figure, x[row], y[row]);
        plp_figure_legend(figure, (plp_pen){PLP_POINTS, PLP_GREY, PLP_RING, 0, 1},
                          "designs solved");
    }
}

plp_label plp_slice_heading(const plp_slice *slice, size_t panel) {
    return slice->panels.column != NULL ? plp_factor_label(&slice->panels, panel) : (plp_label){""};
}
