/* Dead readings that look like numbers. */
#include "jobs/reduce/series.h"
#include "jobs/reduce/settle.h"

#include <math.h>

enum { LONGEST_SPIKE = 200 }; /* in blocks, unless the reading stands still */

static const double spike_size = 15; /* in standard deviations of the noise */

/* The length of the spike that starts at `values[0]`, going by `stride`; 0 if it is none. */
static size_t spike_length(const double *values, ptrdiff_t stride, size_t left, double level,
                           double jump) {
    double previous = values[0];
    bool stuck = true;
    for (size_t i = 1; i < left; i++) {
        const double value = values[(ptrdiff_t)i * stride];
        if (fabs(value - level) < jump) {
            return fabs(value - previous) > jump / 2 ? i : 0;
        }
        stuck = stuck && (isnan(value) || value == previous);
        if (!stuck && i > LONGEST_SPIKE) {
            return 0;
        }
        previous = isnan(value) ? previous : value;
    }
    return stuck ? left : 0;
}

static void walk(double *values, ptrdiff_t stride, size_t count, double jump) {
    double level = values[0];
    for (size_t i = 1; i < count; i++) {
        double *value = values + (ptrdiff_t)i * stride;
        const size_t length =
            fabs(*value - level) > jump ? spike_length(value, stride, count - i, level, jump) : 0;
        for (size_t dead = 0; dead < length; dead++) {
            value[(ptrdiff_t)dead * stride] = NAN;
        }
        level = isnan(*value) ? level : *value;
    }
}

/* Walks outward from a value that is typical of the step. */
void plp_remove_spikes(double *values, size_t count, double least) {
    const size_t start = count / 4;
    const double typical = plp_live_median(values + start, count - start);
    const double jump = fmax(least, spike_size * plp_live_noise(values, count));
    size_t anchor = start;
    while (anchor < count && values[anchor] != typical) {
        anchor++;
    }
    if (anchor < count) {
        walk(values + anchor, 1, count - anchor, jump);
        walk(values + anchor, -1, anchor + 1, jump);
    }
}
