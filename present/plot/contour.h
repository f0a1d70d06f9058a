/* Filled contours as a few polygons. gnuplot 5 cannot fill contours, and its surfaces take one
 * polygon a cell, which makes jagged bands and files ten times as large. */
#ifndef PLP_PRESENT_PLOT_CONTOUR_H
#define PLP_PRESENT_PLOT_CONTOUR_H

#include "present/plot/figure.h"

typedef struct plp_contour_field {
    size_t width, height;
    const double *values; /* [height][width], all finite */
} plp_contour_field;

typedef struct plp_contour {
    double (*points)[2]; /* in cells: 0 to width - 1, and 0 to height - 1 */
    size_t count;
    double area;
    size_t level;
    size_t band; /* the number of levels at or below the values just inside */
} plp_contour;

/* The closed contours at `levels`, which rise. Contours never cross, so painting them in the order
 * given, over band 0, gives each place its band. Returns their number; the figure owns them. */
size_t plp_contours_trace(plp_figure *figure, const plp_contour_field *field, const double *levels,
                          size_t level_count, plp_contour **contours);

#endif
