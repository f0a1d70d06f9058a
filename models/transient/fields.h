/* Arrays of one value for each cell or node, laid out for vector instructions. */
#ifndef PLP_MODELS_TRANSIENT_FIELDS_H
#define PLP_MODELS_TRANSIENT_FIELDS_H

#include "base/error.h"

#include <stdbool.h>

/* Values that are worked on together. Sums are kept by lane, so that they round alike with any
 * vector instructions. */
enum { PLP_LANES = 4 };

static inline double plp_sum_of_lanes(const double lanes[PLP_LANES]) {
    return (lanes[0] + lanes[1]) + (lanes[2] + lanes[3]);
}

/* Two vectors of sums hide the time that an addition takes. */
static inline double plp_add_up(const double *a, const double *b, bool products, size_t count) {
    double lanes[2 * PLP_LANES] = {0};
    size_t i = 0;
    for (; i + PLP_COUNT(lanes) <= count; i += PLP_COUNT(lanes)) {
#pragma omp simd
        for (size_t lane = 0; lane < PLP_COUNT(lanes); lane++) {
            lanes[lane] += products ? a[i + lane] * b[i + lane] : a[i + lane];
        }
    }
    double sum = plp_sum_of_lanes(lanes) + plp_sum_of_lanes(lanes + PLP_LANES);
    for (; i < count; i++) {
        sum += products ? a[i] * b[i] : a[i];
    }
    return sum;
}

static inline double plp_field_sum(const double *field, size_t count) {
    return plp_add_up(field, NULL, false, count);
}

static inline double plp_field_dot(const double *a, const double *b, size_t count) {
    return plp_add_up(a, b, true, count);
}

/* Points each of `arrays` fields at `count` zeros, with `margin` more before and after. Returns the
 * one block to free, or NULL. */
double *plp_fields(size_t count, size_t margin, size_t arrays, double **fields[]);

#endif
