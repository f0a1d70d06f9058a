/* Where a logger stopped for a while. */
#ifndef PLP_IO_POINTS_PAUSES_H
#define PLP_IO_POINTS_PAUSES_H

#include <stdbool.h>
#include <stddef.h>

/* Whether a gap, in seconds, is too long for a logger with that interval. */
static inline bool plp_is_long_gap(double gap, double interval) {
    return gap > 30 && gap > 10 * interval;
}

/* Whether the gap that ends at `times[row]` is a pause. A change to a slower rate is none, nor is a
 * gap that recurs between short bursts of rows. `row` is at least 1. */
bool plp_is_pause(const double *times, size_t count, size_t row);

#endif
