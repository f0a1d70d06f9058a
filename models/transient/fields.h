/* Arrays of one value for each cell or node, laid out for vector instructions. */
#ifndef PLP_MODELS_TRANSIENT_FIELDS_H
#define PLP_MODELS_TRANSIENT_FIELDS_H

#include <stddef.h>

/* Values that are worked on together. Sums are kept by lane, so that they round alike with any
 * vector instructions. */
enum { PLP_LANES = 4 };

static inline double plp_sum_of_lanes(const double lanes[PLP_LANES]) {
    return (lanes[0] + lanes[1]) + (lanes[2] + lanes[3]);
}

/* Points each of `arrays` fields at `count` zeros, with `margin` more before and after. Returns the
 * one block to free, or NULL. */
double *plp_fields(size_t count, size_t margin, size_t arrays, double **fields[]);

#endif
