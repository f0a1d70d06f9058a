/* A grid of designs, cut down to what a page can show: curves or maps. */
#ifndef PLP_PRESENT_PLOT_SLICE_H
#define PLP_PRESENT_PLOT_SLICE_H

#include "present/plot/data.h"

typedef struct plp_slice {
    const plp_table *table;
    const plp_table *optimum; /* the design to mark, in row 0, or NULL to mark the best rows */
    const plp_table *tried;   /* the designs that a search solved, if they all lie in this slice */
    const plp_column *statuses, *feasible, *regimes;
    const plp_column *outputs[PLP_PLOT_OUTPUTS];
    size_t output_count;
    double typical; /* among correlations, the median of the one output */
    /* Along the x axis; the series, or a map's y axis; the rows of panels. Where one is not needed
     * it has one level and no column. */
    plp_factor along, across, panels;
    size_t *cells; /* the row for each [panel][across][along], or PLP_NO_ROW */
    size_t *best;  /* the best row for each [panel][output], found before any thinning */
} plp_slice;

static inline const size_t *plp_slice_line(const plp_slice *slice, size_t panel, size_t across) {
    return &slice->cells[(panel * slice->across.count + across) * slice->along.count];
}

/* NaN for PLP_NO_ROW. */
double plp_slice_value(const plp_column *output, size_t row);
bool plp_slice_infeasible(const plp_slice *slice, size_t row);
/* The value of a column at the optimum, or NaN. */
double plp_slice_optimum(const plp_slice *slice, const plp_column *column);
/* An axis that spans an output over `count` rows of panels, from `first` on. */
plp_axis plp_slice_axis(const plp_slice *slice, const plp_column *output, size_t first,
                        size_t count);
/* Rings for the tried designs, placed by `along` and by the column named `height`. */
void plp_slice_mark_tried(plp_figure *figure, const plp_slice *slice, const char *height,
                          unsigned colour);
/* Names the row of panels, or is empty. */
plp_label plp_slice_heading(const plp_slice *slice, size_t panel);

void plp_draw_curves(plp_figure *figure, const plp_slice *slice);
void plp_draw_maps(plp_figure *figure, const plp_slice *slice);
/* For an `along` of texts. */
void plp_draw_dots(plp_figure *figure, const plp_slice *slice);
/* A panel for each row of panels. These two need `regimes`. */
void plp_draw_regimes(plp_figure *figure, const plp_slice *slice);
/* Tints the open panel behind the curve of a line. */
void plp_shade_regimes(plp_figure *figure, const plp_slice *slice, const size_t *line);

#endif
