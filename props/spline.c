#include "props/spline.h"

#include <math.h>

static double width(const plp_spline *spline, size_t piece) {
    return spline->x[piece + 1] - spline->x[piece];
}

static double secant(const plp_spline *spline, size_t piece) {
    return (spline->y[piece + 1] - spline->y[piece]) / width(spline, piece);
}

/* One row of the tridiagonal system for the slopes. */
typedef struct equation {
    double below, diagonal, above, right;
} equation;

static equation end_equation(const plp_spline *spline, size_t outer, size_t inner) {
    if (spline->count == 3) {
        return (equation){1, 1, 1, 2 * secant(spline, outer)};
    }
    const double a = width(spline, outer);
    const double b = width(spline, inner);
    const double right =
        ((3 * a + 2 * b) * b * secant(spline, outer) + a * a * secant(spline, inner)) / (a + b);
    return (equation){a + b, b, a + b, right};
}

static equation equation_at(const plp_spline *spline, size_t i, plp_spline_ends ends) {
    if (ends == PLP_SPLINE_CLAMPED && (i == 0 || i == spline->count - 1)) {
        return (equation){0, 1, 0, spline->slope[i]};
    }
    if (i == 0) {
        return end_equation(spline, 0, 1);
    }
    if (i == spline->count - 1) {
        return end_equation(spline, i - 1, i - 2);
    }
    const double a = width(spline, i - 1);
    const double b = width(spline, i);
    return (equation){b, 2 * (a + b), a, 3 * (b * secant(spline, i - 1) + a * secant(spline, i))};
}

void plp_spline_fit(const plp_spline *spline, plp_spline_ends ends) {
    double *slope = spline->slope;
    if (spline->count < 3 && ends == PLP_SPLINE_NOT_A_KNOT) {
        slope[0] = slope[1] = secant(spline, 0);
        return;
    }
    double above = 0;
    double right = 0;
    for (size_t i = 0; i < spline->count; i++) {
        const equation row = equation_at(spline, i, ends);
        const double pivot = row.diagonal - row.below * above;
        above = spline->scratch[i] = row.above / pivot;
        right = slope[i] = (row.right - row.below * right) / pivot;
    }
    for (size_t i = spline->count - 1; i > 0; i--) {
        slope[i - 1] -= spline->scratch[i - 1] * slope[i];
    }
}

void plp_spline_limit(const plp_spline *spline) {
    /* A piece is monotonic up to 3; staying short of it keeps a rising piece strictly rising. */
    const double steepest = 2.9;
    const size_t last = spline->count - 1;
    for (size_t i = 0; i <= last; i++) {
        const double before = secant(spline, i > 0 ? i - 1 : 0);
        const double after = secant(spline, i < last ? i : last - 1);
        const double gentler = before * after > 0 ? fmin(fabs(before), fabs(after)) : 0;
        const double sign = copysign(1, after);
        const double size = fmax(sign * spline->slope[i], (3 - steepest) * gentler);
        spline->slope[i] = sign * fmin(size, steepest * gentler);
    }
}

void plp_spline_piece(const plp_spline *spline, size_t piece, double cubic[4]) {
    const double rise = spline->y[piece + 1] - spline->y[piece];
    const double start = spline->slope[piece] * width(spline, piece);
    const double end = spline->slope[piece + 1] * width(spline, piece);
    cubic[0] = spline->y[piece];
    cubic[1] = start;
    cubic[2] = 3 * rise - 2 * start - end;
    cubic[3] = start + end - 2 * rise;
}

double plp_spline_at(const plp_spline *spline, double x, size_t *piece) {
    while (*piece + 2 < spline->count && x > spline->x[*piece + 1]) {
        ++*piece;
    }
    double c[4];
    plp_spline_piece(spline, *piece, c);
    const double t = (x - spline->x[*piece]) / width(spline, *piece);
    return c[0] + t * (c[1] + t * (c[2] + t * c[3]));
}
