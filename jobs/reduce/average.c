/* The means of one step. */
#include "io/case/case.h"
#include "jobs/reduce/reduction.h"

#include <math.h>
#include <string.h>

static double level_of(const plp_reduction *job, const plp_log_quantity *quantity) {
    for (size_t i = 0; i < quantity->count; i++) {
        job->scratch[i] = job->channels[quantity->first + i].offset;
    }
    return plp_live_mean(job->scratch, quantity->count);
}

/* Thermocouples at different places read differently, so a dropout of one would shift their plain
 * mean. Each therefore counts by its change from its own offset. */
static void combine_channels(plp_reduction *job, const plp_step *step,
                             const plp_log_quantity *quantity, double level) {
    for (size_t block = step->from; block < step->to; block++) {
        double sum = 0;
        int live = 0;
        for (size_t i = quantity->first; i < quantity->first + quantity->count; i++) {
            const double change = plp_series_at(&job->series, block, i) - job->channels[i].offset;
            sum += isnan(change) ? 0 : change;
            live += !isnan(change);
        }
        job->scratch[block - step->from] = live > 0 ? level + sum / live : NAN;
    }
}

/* Whether the logger changes its rate, so that some rows stand for far more time than others. Times
 * that repeat are too coarse to tell. */
static bool is_uneven(const plp_series *series, const plp_step *step) {
    const double *times = series->starts + step->from;
    const size_t intervals = step->to - step->from - 1;
    const double span = times[intervals] - times[0];
    double strays = 0;
    size_t repeats = 0;
    for (size_t i = 0; i < intervals; i++) {
        strays += fabs(times[i + 1] - times[i] - span / (double)intervals);
        repeats += times[i + 1] == times[i];
    }
    return strays > 0.25 * span && 10 * repeats < intervals;
}

/* Each value holds until the next block; the new ones are the means over equal times. */
static void resample(const double *times, const double *values, size_t count, double *even) {
    const double width = (times[count - 1] - times[0]) / (double)count;
    for (size_t i = 0, block = 0; i < count; i++) {
        const double start = times[0] + width * (double)i;
        double mean = NAN;
        double weight = 0;
        for (; block + 1 < count; block++) {
            const double share = fmin(times[block + 1], start + width) - fmax(times[block], start);
            if (share > 0 && !isnan(values[block])) {
                weight += share;
                mean = isnan(mean) ? values[block] : mean + (values[block] - mean) * share / weight;
            }
            if (times[block + 1] > start + width) {
                break;
            }
        }
        even[i] = mean;
    }
}

size_t plp_step_block(const plp_reduction *job, const plp_step *step, size_t place) {
    if (!is_uneven(&job->series, step)) {
        return step->from + place;
    }
    const double *times = job->series.starts;
    const double time = times[step->from] + (times[step->to - 1] - times[step->from]) *
                                                (double)place / (double)(step->to - step->from);
    size_t block = step->from;
    while (block + 1 < step->to && times[block + 1] <= time) {
        block++;
    }
    return block;
}

plp_trace plp_step_trace(plp_reduction *job, const plp_step *step, const plp_step_value *value) {
    const plp_log_quantity *quantity = value->quantity;
    const size_t count = step->to - step->from;
    const size_t quarter = plp_quarter(count);
    for (size_t i = 0; i < quantity->count; i++) {
        for (size_t k = 0; k < quarter; k++) {
            job->scratch[k] =
                plp_series_at(&job->series, step->to - quarter + k, quantity->first + i);
        }
        job->channels[quantity->first + i].offset = plp_live_mean(job->scratch, quarter);
    }
    combine_channels(job, step, quantity, level_of(job, quantity));
    if (is_uneven(&job->series, step)) {
        memcpy(job->spare, job->scratch, count * sizeof *job->spare);
        resample(job->series.starts + step->from, job->spare, count, job->scratch);
    }
    return (plp_trace){job->scratch, count, &job->coverage};
}

void plp_step_measure(plp_reduction *job, const plp_step *step) {
    for (plp_step_value *value = job->values; value < job->values + job->value_count; value++) {
        value->ending = plp_judge_ending(plp_step_trace(job, step, value));
        value->allowance = 0;
    }
}

static double error_of(plp_accuracy accuracy, double reading) {
    return accuracy.amount + accuracy.share * fabs(reading);
}

static void find_power(const plp_reduction *job, const plp_step *step, plp_step_result *result) {
    const bool logged = job->power != NULL && (!job->listed || isnan(step->power));
    result->power = result->heater_power = logged ? job->power->mean : step->power;
    result->power_uncertainty =
        hypot(logged ? job->power->uncertainty : 0, error_of(job->power_accuracy, result->power));
    if (!isnan(job->conductance)) {
        const double logged_room = job->ambient != NULL ? job->ambient->mean : NAN;
        const double room = isnan(logged_room) ? job->ambient_temperature : logged_room;
        result->heat_loss = job->conductance * (job->hot->mean - room);
        result->power -= result->heat_loss;
        result->power_uncertainty = hypot(result->power_uncertainty,
                                          hypot(job->conductance * job->hot->uncertainty,
                                                error_of(job->loss_accuracy, result->heat_loss)));
    }
}

void plp_step_average(plp_reduction *job, const plp_step *step, size_t quarters,
                      plp_step_result *result) {
    const plp_series *series = &job->series;
    result->to = step->to;
    result->from = plp_step_block(
        job, step, step->to - step->from - quarters * plp_quarter(step->to - step->from));
    result->dead = 0;
    for (plp_step_value *value = job->values; value < job->values + job->value_count; value++) {
        const size_t used = quarters < value->ending.quarters ? quarters : value->ending.quarters;
        value->mean = value->ending.means[used - 1];
        value->uncertainty = hypot(value->ending.uncertainties[used - 1] + value->allowance,
                                   error_of(value->accuracy, value->mean));
        const plp_log_quantity *quantity = value->quantity;
        for (size_t i = quantity->first; i < quantity->first + quantity->count; i++) {
            result->dead += plp_series_rows(series, result->from, result->to);
            for (size_t block = result->from; block < result->to; block++) {
                const int32_t live = series->live[block * series->channels + i];
                result->dead -= live > 0 ? (uint64_t)live : 0;
            }
        }
    }
    find_power(job, step, result);
}

double plp_coolant_temperature(const plp_reduction *job) {
    return job->sink != NULL && !isnan(job->sink->mean)
               ? job->sink->mean
               : plp_case_design(job->study)->sink_temperature;
}

double plp_base_temperature(const plp_reduction *job, const plp_step_value *value) {
    const double candidates[] = {job->cold != NULL && job->cold != value ? job->cold->mean : NAN,
                                 plp_coolant_temperature(job),
                                 job->ambient != NULL ? job->ambient->mean
                                                      : job->ambient_temperature};
    for (size_t i = 0; i < PLP_COUNT(candidates); i++) {
        if (!isnan(candidates[i])) {
            return candidates[i];
        }
    }
    return plp_series_value(&job->series, 0, value->quantity);
}
