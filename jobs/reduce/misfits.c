/* What shows only over a whole step: a sensor in the wrong place among the others, and dropouts of
 * the power meter. */
#include "base/arithmetic.h"
#include "io/case/case.h"
#include "io/text/input_limits.h"
#include "jobs/reduce/reduction.h"
#include "jobs/statistics.h"

#include <math.h>

static const double alike = PLP_ALIKE;

/* A dropout is a jump of this share of the power, and of so many times its noise. */
static const double dropout_share = 0.05;
static const double dropout_noises = 15;

/* With more of a step than this, the heater itself is being switched. */
static const double most_dropouts = 0.08;

static const double *readings_of(plp_reduction *job, const plp_step *step, size_t channel) {
    for (size_t block = step->from; block < step->to; block++) {
        job->scratch[block - step->from] = plp_series_at(&job->series, block, channel);
    }
    return job->scratch;
}

static void reject_dropouts(plp_reduction *job, const plp_step *step, size_t channel) {
    const size_t count = step->to - step->from;
    const double *power = readings_of(job, step, channel);
    const double level = plp_live_median(power, count);
    const double jump =
        fmax(dropout_share * fabs(level), dropout_noises * plp_live_noise(power, count));
    size_t away = 0;
    for (size_t i = 0; i < count; i++) {
        away += fabs(power[i] - level) > jump;
    }
    for (size_t from = 0, to = 1; (double)away <= most_dropouts * (double)count + 1 && from < count;
         from = to++) {
        if (fabs(power[from] - level) > jump) {
            while (to < count && !(fabs(power[to] - level) <= jump)) {
                to++;
            }
            /* A drift gets there by degrees. */
            if (from == 0 || !(fabs(power[from] - power[from - 1]) < jump / 2)) {
                plp_series_reject(&job->series, channel, step->from + from, step->from + to);
            }
        }
    }
}

typedef struct extent {
    double low, median, high; /* the median is the higher of two */
} extent;

/* Finds each channel's level at the end of the step. NaN without any. */
static extent find_levels(plp_reduction *job, const plp_step *step, const plp_step_value *value) {
    const size_t quarter = plp_quarter(step->to - step->from);
    const plp_step ending = {.from = step->to - quarter, .to = step->to};
    double all[PLP_MAX_COLUMNS];
    size_t count = 0;
    for (size_t i = 0; value != NULL && i < value->quantity->count; i++) {
        const size_t channel = value->quantity->first + i;
        const double level = plp_live_median(readings_of(job, &ending, channel), quarter);
        job->channels[channel].offset = level;
        all[count++] = level;
    }
    count = plp_sort_values(all, count, all);
    return count > 0 ? (extent){all[0], all[count / 2], all[count - 1]} : (extent){NAN, NAN, NAN};
}

/* An open input floats: it jumps about from each reading to the next, and often to where its wall
 * cannot be. Its other readings are then no better. */
static void reject_floating(plp_reduction *job, const plp_step *step, const plp_step_value *value,
                            double lowest, double highest) {
    const plp_series *series = &job->series;
    const size_t count = plp_quarter(step->to - step->from);
    for (size_t i = 0; value != NULL && i < value->quantity->count; i++) {
        const size_t channel = value->quantity->first + i;
        size_t strays = 0;
        for (size_t k = 0; k < count; k++) {
            /* with the readings that were rejected */
            job->scratch[k] = series->means[(step->to - count + k) * series->channels + channel];
            strays += job->scratch[k] < lowest - alike || job->scratch[k] > highest + alike;
        }
        if (10 * strays > count && plp_live_noise(job->scratch, count) > 2 * alike) {
            plp_series_reject(&job->series, channel, step->from, step->to);
        }
    }
}

/* Heat flows from the evaporator through the condenser to the coolant. A sensor that breaks that
 * order, while a fellow keeps it, has come off or is faulty. */
static void reject_misplaced(plp_reduction *job, const plp_step *step) {
    const extent hot = find_levels(job, step, job->hot);
    const extent cold = find_levels(job, step, job->cold);
    const double sink = job->sink != NULL ? find_levels(job, step, job->sink).high
                                          : plp_case_design(job->study)->sink_temperature;
    const double base =
        cold.high < hot.median - alike ? cold.high : (isnan(cold.low) ? sink : cold.low);
    for (size_t i = 0; job->hot != NULL && i < job->hot->quantity->count; i++) {
        const size_t channel = job->hot->quantity->first + i;
        const double level = job->channels[channel].offset;
        const bool unheated = hot.median - base > alike && level < hot.median - alike &&
                              level - base < fmin(alike, 0.25 * (hot.median - base));
        if (unheated || (level < PLP_ZERO_CELSIUS && hot.median > PLP_ZERO_CELSIUS + 3 * alike)) {
            plp_series_reject(&job->series, channel, step->from, step->to);
        }
    }
    for (size_t i = 0; job->cold != NULL && i < job->cold->quantity->count; i++) {
        const size_t channel = job->cold->quantity->first + i;
        const double level = job->channels[channel].offset;
        const bool too_hot = level > hot.high + alike && cold.low < hot.median;
        const bool icy =
            level < fmin(cold.high - fmax(hot.median - cold.high, 3 * alike), PLP_ZERO_CELSIUS);
        const bool too_cold = cold.high < hot.median &&
                              (isnan(sink) ? icy
                                           : level < sink - alike && cold.high > level + alike &&
                                                 (icy || cold.high > sink - alike));
        if (too_hot || too_cold) {
            plp_series_reject(&job->series, channel, step->from, step->to);
        }
    }
}

void plp_step_screen(plp_reduction *job, const plp_step *step) {
    for (size_t i = 0; job->power != NULL && i < job->power->quantity->count; i++) {
        reject_dropouts(job, step, job->power->quantity->first + i);
    }
    reject_floating(job, step, job->hot, find_levels(job, step, job->cold).low, INFINITY);
    reject_floating(job, step, job->cold, -INFINITY, find_levels(job, step, job->hot).high);
    reject_misplaced(job, step);
}
