/* A log held in bounded memory. Each block starts as one row; whenever the store is full,
 * neighbouring blocks are merged, which keeps every mean exact. */
#ifndef PLP_JOBS_REDUCE_SERIES_H
#define PLP_JOBS_REDUCE_SERIES_H

#include "io/points/log.h"

#include <math.h>

typedef struct plp_series {
    size_t channels, count, capacity;
    uint64_t rows, block_rows;
    double *starts, *ends; /* the times of each block's first and last row */
    bool *pauses;          /* whether one comes before the block, or within the one before */
    double *means;         /* [block][channel]; NaN without a reading */
    int32_t *live;         /* [block][channel]: the readings in that mean; negative if rejected */
    uint64_t rejected;     /* readings */
} plp_series;

/* Reads the rest of the log. Start from {0}, and free the series even after a failure. */
plp_code plp_series_read(plp_series *series, plp_log *log, const plp_case *study, plp_error *error);
void plp_series_free(plp_series *series);

/* NaN without a live reading. */
static inline double plp_series_at(const plp_series *series, size_t block, size_t channel) {
    const size_t at = block * series->channels + channel;
    return series->live[at] > 0 ? series->means[at] : NAN;
}

static inline bool plp_series_pauses(const plp_series *series, size_t block) {
    return block < series->count && series->pauses[block];
}

/* Leaves out a channel's readings in blocks `from` up to `to`. */
void plp_series_reject(plp_series *series, size_t channel, size_t from, size_t to);

/* The rows in blocks `from` up to `to`. */
uint64_t plp_series_rows(const plp_series *series, size_t from, size_t to);

/* The mean of a quantity's live channels in one block, or NaN. */
double plp_series_value(const plp_series *series, size_t block, const plp_log_quantity *quantity);

/* Each of these passes over NaN, and gives NaN if nothing is left. The last two look at a few
 * hundred evenly spaced values at most. */
double plp_live_mean(const double *values, size_t count);
double plp_live_median(const double *values, size_t count);
/* The standard deviation of white noise with the same median change from one value to the next. */
double plp_live_noise(const double *values, size_t count);

#endif
