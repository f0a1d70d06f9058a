#include "jobs/reduce/series.h"

#include "io/case/case.h"
#include "io/points/pauses.h"
#include "io/text/input_limits.h"
#include "jobs/statistics.h"

#include <math.h>
#include <stdlib.h>

enum { STORE_BYTES = 48 << 20, FIRST_BLOCKS = 1024, ROWS_BETWEEN_POLLS = 16384, SAMPLES = 255 };

static size_t most_blocks(const plp_series *series) {
    const size_t bytes =
        2 * sizeof(double) + sizeof(bool) + series->channels * (sizeof(double) + sizeof(int32_t));
    return STORE_BYTES / bytes / 2 * 2;
}

static bool resize(double **values, size_t count) {
    double *resized = realloc(*values, count * sizeof *resized);
    *values = resized != NULL ? resized : *values;
    return resized != NULL;
}

static bool grow(plp_series *series) {
    const size_t wanted = series->capacity > 0 ? 2 * series->capacity : FIRST_BLOCKS;
    const size_t capacity = wanted < most_blocks(series) ? wanted : most_blocks(series);
    int32_t *live = realloc(series->live, capacity * series->channels * sizeof *live);
    series->live = live != NULL ? live : series->live;
    series->capacity = capacity;
    return live != NULL && resize(&series->starts, capacity) && resize(&series->ends, capacity) &&
           resize(&series->means, capacity * series->channels);
}

/* In this form the mean of equal readings is exactly that reading. */
static inline void join(plp_series *series, size_t at, double mean, int32_t live) {
    if (live > 0) {
        const int32_t before = series->live[at];
        series->live[at] += live;
        series->means[at] =
            before == 0 ? mean
                        : series->means[at] + (mean - series->means[at]) * live / series->live[at];
    }
}

static void merge_pairs(plp_series *series) {
    const size_t width = series->channels;
    series->count /= 2;
    series->block_rows *= 2;
    for (size_t block = 0; block < series->count; block++) {
        series->starts[block] = series->starts[2 * block];
        series->ends[block] = series->ends[2 * block + 1];
        for (size_t channel = 0; channel < width; channel++) {
            const size_t first = 2 * block * width + channel;
            const size_t at = block * width + channel;
            series->means[at] = series->means[first];
            series->live[at] = series->live[first];
            join(series, at, series->means[first + width], series->live[first + width]);
        }
    }
}

static bool add_row(plp_series *series, const plp_log_row *row) {
    const size_t width = series->channels;
    if (series->rows == series->count * series->block_rows) {
        if (series->count == most_blocks(series)) {
            merge_pairs(series);
        } else if (series->count == series->capacity && !grow(series)) {
            return false;
        }
        for (size_t at = series->count * width; at < (series->count + 1) * width; at++) {
            series->means[at] = NAN;
            series->live[at] = 0;
        }
        series->starts[series->count++] = row->time;
    }
    const size_t block = series->count - 1;
    series->rows++;
    series->ends[block] = row->time;
    for (size_t channel = 0; channel < width; channel++) {
        const double reading = row->readings[channel];
        join(series, block * width + channel, reading, !isnan(reading));
    }
    return true;
}

/* A logger that writes rows without any reading has paused too. */
static bool is_blank(const plp_series *series, const plp_log_row *row) {
    for (size_t channel = 0; channel < series->channels; channel++) {
        if (!isnan(row->readings[channel])) {
            return false;
        }
    }
    return series->rows > 0;
}

static plp_code find_pauses(plp_series *series, plp_error *error) {
    series->pauses = calloc(series->count + 1, sizeof *series->pauses);
    if (series->pauses == NULL) {
        return PLP_NO_MEMORY(error);
    }
    for (size_t block = 1; block < series->count; block++) {
        series->pauses[block] = plp_is_pause(series->starts, series->count, block);
    }
    return PLP_SUCCESS;
}

plp_code plp_series_read(plp_series *series, plp_log *log, const plp_case *study,
                         plp_error *error) {
    series->block_rows = 1;
    while (plp_log_heading(log, series->channels) != NULL) {
        series->channels++;
    }
    for (uint64_t read = 1;; read++) {
        const plp_log_row *row = NULL;
        PLP_TRY(plp_log_next(log, &row, error));
        if (row == NULL) {
            return find_pauses(series, error);
        }
        if (!is_blank(series, row) && !add_row(series, row)) {
            return PLP_NO_MEMORY(error);
        }
        if (read % ROWS_BETWEEN_POLLS == 0) {
            const uint64_t estimate = plp_log_estimate(log);
            const uint64_t total =
                estimate == 0 || estimate > series->rows ? estimate : series->rows;
            PLP_TRY(plp_case_progress(study, series->rows, total, error));
        }
    }
}

void plp_series_free(plp_series *series) {
    free(series->starts);
    free(series->ends);
    free(series->pauses);
    free(series->means);
    free(series->live);
}

void plp_series_reject(plp_series *series, size_t channel, size_t from, size_t to) {
    for (size_t block = from; block < to; block++) {
        int32_t *live = &series->live[block * series->channels + channel];
        series->rejected += *live > 0 ? (uint64_t)*live : 0;
        *live = -abs(*live);
    }
}

uint64_t plp_series_rows(const plp_series *series, size_t from, size_t to) {
    const uint64_t end = to == series->count ? series->rows : to * series->block_rows;
    return end - from * series->block_rows;
}

double plp_series_value(const plp_series *series, size_t block, const plp_log_quantity *quantity) {
    double readings[PLP_MAX_COLUMNS];
    for (size_t i = 0; i < quantity->count; i++) {
        readings[i] = plp_series_at(series, block, quantity->first + i);
    }
    return plp_live_mean(readings, quantity->count);
}

double plp_live_mean(const double *values, size_t count) {
    double origin = NAN;
    double sum = 0;
    size_t live = 0;
    for (size_t i = 0; i < count; i++) {
        if (!isnan(values[i])) {
            origin = live++ == 0 ? values[i] : origin;
            sum += values[i] - origin;
        }
    }
    return live > 0 ? origin + sum / (double)live : NAN;
}

/* Of the values or, with `changes`, of their distances from the one before. */
static double sampled_median(const double *values, size_t count, bool changes) {
    double samples[SAMPLES];
    double sorted[SAMPLES];
    size_t taken = 0;
    for (size_t i = changes; i < count; i += count / SAMPLES + 1) {
        samples[taken++] = changes ? fabs(values[i] - values[i - 1]) : values[i];
    }
    const size_t live = plp_sort_values(samples, taken, sorted);
    return live > 0 ? sorted[(live - 1) / 2] : NAN;
}

double plp_live_median(const double *values, size_t count) {
    return sampled_median(values, count, false);
}

double plp_live_noise(const double *values, size_t count) {
    static const double median_change = 0.9539; /* of a standard normal variable: 0.6745 sqrt 2 */
    return sampled_median(values, count, true) / median_change;
}
