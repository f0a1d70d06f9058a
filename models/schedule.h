/* The operating point against time. Each row holds from its own time until the next. */
#ifndef PLP_MODELS_SCHEDULE_H
#define PLP_MODELS_SCHEDULE_H

#include <stddef.h>

/* Two or more rows, with times that rise from 0. */
typedef struct plp_schedule {
    size_t count;
    const double *time, *power;
    const double *sink_temperature, *inclination, *gravity; /* each NULL if the design's holds */
} plp_schedule;

static inline double plp_schedule_end(const plp_schedule *schedule) {
    return schedule->time[schedule->count - 1];
}

/* The mean power between two times. `row` starts at 0 and follows the times as they rise. */
static inline double plp_schedule_mean(const plp_schedule *schedule, double from, double to,
                                       size_t *row) {
    double energy = 0;
    double now = from;
    for (; *row + 1 < schedule->count && schedule->time[*row + 1] < to; ++*row) {
        const double change = schedule->time[*row + 1];
        if (change > now) {
            energy += schedule->power[*row] * (change - now);
            now = change;
        }
    }
    /* Within one row it is exact, so that a steady power is seen not to change. */
    return now == from ? schedule->power[*row]
                       : (energy + schedule->power[*row] * (to - now)) / (to - from);
}

#endif
