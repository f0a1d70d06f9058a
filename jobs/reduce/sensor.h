/* One thermometer of a log. A wall may pulsate as it likes: a reading is left out only if the other
 * sensors, or the way that heat flows, speak against it. A sensor's fellows are the other channels
 * of its quantity. */
#ifndef PLP_JOBS_REDUCE_SENSOR_H
#define PLP_JOBS_REDUCE_SENSOR_H

#include "jobs/reduce/reduction.h"

enum { PLP_RECENT = 32 }; /* blocks */

/* The least jump that is looked into, as a share of the absolute temperature. */
#define PLP_JUMP_SHARE 0.015

typedef struct plp_sensor {
    plp_reduction *job;
    const plp_step_value *value;
    size_t channel;
} plp_sensor;

static inline double plp_reading_of(const plp_sensor *probe, size_t block) {
    return plp_series_at(&probe->job->series, block, probe->channel);
}

/* Their mean; NaN if none is live. */
static inline double plp_fellows_of(const plp_sensor *probe, size_t block) {
    const plp_log_quantity *quantity = probe->value->quantity;
    double sum = 0;
    int live = 0;
    for (size_t i = quantity->first; i < quantity->first + quantity->count; i++) {
        const double value = plp_series_at(&probe->job->series, block, i);
        sum += i != probe->channel && !isnan(value) ? value : 0;
        live += i != probe->channel && !isnan(value);
    }
    return live > 0 ? sum / live : NAN;
}

static inline void plp_sensor_reject(const plp_sensor *probe, size_t from, size_t to) {
    plp_series_reject(&probe->job->series, probe->channel, from, to);
}

#endif
