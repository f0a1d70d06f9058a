#include "io/points/pauses.h"

typedef enum pace { UNCLEAR, FASTER, AS_SLOW } pace;

/* How the `count` intervals from `times[0]` on, going by `stride`, compare with the gap. */
static pace pace_beside(const double *times, ptrdiff_t stride, size_t count, double gap) {
    enum { ENOUGH_SHORT = 4, ENOUGH_LONG = 3, ENOUGH_SECONDS = 60 };
    double logged = 0;
    int short_ones = 0;
    int long_ones = 0;
    for (size_t i = 0; i < count; i++, times += stride) {
        const double interval = (times[stride] - times[0]) * (double)stride;
        if (plp_is_long_gap(gap, interval)) {
            logged += interval;
            short_ones += interval > 0;
        } else if (++long_ones == ENOUGH_LONG) {
            return AS_SLOW;
        }
        if (short_ones >= ENOUGH_SHORT && logged >= ENOUGH_SECONDS) {
            return FASTER;
        }
    }
    return short_ones >= ENOUGH_SHORT ? FASTER : UNCLEAR;
}

bool plp_is_pause(const double *times, size_t count, size_t row) {
    const double gap = times[row] - times[row - 1];
    if (!plp_is_long_gap(gap, 0)) {
        return false;
    }
    const pace before = pace_beside(times + row - 1, -1, row - 1, gap);
    const pace after = pace_beside(times + row, 1, count - 1 - row, gap);
    return before != AS_SLOW && after != AS_SLOW && (before == FASTER || after == FASTER);
}
