/* Piecewise cubic interpolation, given by values and slopes at rising abscissas. */
#ifndef PLP_PROPS_SPLINE_H
#define PLP_PROPS_SPLINE_H

#include <stddef.h>

/* The caller owns the arrays, each of `count` numbers; `count` is at least 2. */
typedef struct plp_spline {
    size_t count;
    double *x;
    double *y;
    double *slope;
    double *scratch;
} plp_spline;

typedef enum plp_spline_ends {
    PLP_SPLINE_NOT_A_KNOT, /* a line through two points, a parabola through three */
    PLP_SPLINE_CLAMPED     /* the first and last slopes are given */
} plp_spline_ends;

/* Sets the slopes of the C2 spline. */
void plp_spline_fit(const plp_spline *spline, plp_spline_ends ends);

/* Reduces slopes so that each piece stays between its end values (Hyman's filter). C1 remains. */
void plp_spline_limit(const plp_spline *spline);

/* Coefficients of one piece, in rising powers of the position from 0 to 1 within it. */
void plp_spline_piece(const plp_spline *spline, size_t piece, double cubic[4]);

/* The value at `x`. The search goes upwards from `*piece`, and leaves there the piece it found. */
double plp_spline_at(const plp_spline *spline, double x, size_t *piece);

#endif
