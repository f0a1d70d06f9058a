/* The means of one step. */
#include "jobs/reduce/reduction.h"

#include <math.h>

/* The least jump that may be a spike, as a share of the absolute temperature and of the power. */
static const double temperature_spike = 0.015;
static const double power_spike = 0.05;

/* A thermocouple is stuck if it stands still while a partner moves by this many kelvin. */
static const double partner_motion = 2;

/* No logger's last digit is worth more kelvin than this. */
static const double coarsest_digit = 1;

void plp_step_say(plp_step_result *result, const char *format, ...) {
    char clause[256];
    va_list arguments;
    va_start(arguments, format);
    plp_vformat(clause, sizeof clause, format, arguments);
    va_end(arguments);
    plp_text_printf(&result->message, "%s%s", result->message.length > 0 ? "; " : "", clause);
}

/* What one channel did in a step. */
typedef struct motion {
    double range;
    double digit; /* the least change from one block to the next; infinite without any */
} motion;

static motion motion_of(const plp_series *series, const plp_step *step, size_t channel) {
    double low = INFINITY;
    double high = -INFINITY;
    double digit = INFINITY;
    double previous = NAN;
    for (size_t block = step->from; block < step->to; block++) {
        const double value = plp_series_at(series, block, channel);
        low = fmin(low, value);
        high = fmax(high, value);
        digit = value != previous ? fmin(digit, fabs(value - previous)) : digit;
        previous = value;
    }
    return (motion){high - low, digit};
}

/* Also finds the channel's offset. */
static void clean_channel(plp_reduction *job, const plp_step *step, const plp_step_value *value,
                          size_t channel, bool stuck) {
    plp_series *series = &job->series;
    const size_t count = step->to - step->from;
    double *values = job->scratch;
    for (size_t i = 0; i < count; i++) {
        values[i] = stuck ? NAN : plp_series_at(series, step->from + i, channel);
    }
    const bool temperature = value->quantity->column.dimension == PLP_TEMPERATURE;
    if (temperature || value == job->power) {
        const double share = temperature ? temperature_spike : power_spike;
        plp_remove_spikes(values, count, share * fabs(plp_live_median(values, count)));
    }
    for (size_t i = 0; i < count; i++) {
        const size_t at = (step->from + i) * series->channels + channel;
        if (isnan(values[i])) {
            job->spikes += series->live[at];
            series->means[at] = NAN;
            series->live[at] = 0;
        }
    }
    job->offsets[channel] = plp_live_mean(values + count - plp_quarter(count), plp_quarter(count));
}

/* Returns the worth of the logger's last digit, where the readings hardly leave it; else 0. */
static double clean_channels(plp_reduction *job, const plp_step *step,
                             const plp_step_value *value) {
    const size_t first = value->quantity->first;
    const size_t end = first + value->quantity->count;
    const bool temperature = value->quantity->column.dimension == PLP_TEMPERATURE;
    double widest = 0;
    double digit = INFINITY;
    for (size_t channel = first; temperature && channel < end; channel++) {
        const motion moved = motion_of(&job->series, step, channel);
        widest = fmax(widest, moved.range);
        digit = fmin(digit, moved.digit);
    }
    for (size_t channel = first; channel < end; channel++) {
        const bool stuck =
            widest > partner_motion && motion_of(&job->series, step, channel).range == 0;
        clean_channel(job, step, value, channel, stuck);
    }
    const size_t quarter = plp_quarter(step->to - step->from);
    const plp_step ending = {.from = step->to - quarter, .to = step->to};
    const bool coarse =
        digit <= coarsest_digit && motion_of(&job->series, &ending, first).range < 1.5 * digit;
    return coarse ? digit : 0;
}

/* Thermocouples at different places read differently, so a dropout of one would shift their plain
 * mean. Each therefore counts by its change from its own offset. */
static void combine_channels(plp_reduction *job, const plp_step *step,
                             const plp_log_quantity *quantity, double level) {
    for (size_t block = step->from; block < step->to; block++) {
        double sum = 0;
        int live = 0;
        for (size_t i = quantity->first; i < quantity->first + quantity->count; i++) {
            const double change = plp_series_at(&job->series, block, i) - job->offsets[i];
            sum += isnan(change) ? 0 : change;
            live += !isnan(change);
        }
        job->scratch[block - step->from] = live > 0 ? level + sum / live : NAN;
    }
}

/* How far the mean may be off for lack of channels that are dead at the end of the step. */
static double allow_for_missing(plp_reduction *job, const plp_log_quantity *quantity, double level,
                                plp_step_result *result) {
    const size_t end = quantity->first + quantity->count;
    double farthest = 0;
    double missing = 0;
    for (size_t i = quantity->first; i < end; i++) {
        job->departures[i] =
            isnan(job->offsets[i]) ? job->departures[i] : fabs(job->offsets[i] - level);
        farthest = fmax(farthest, job->departures[i]);
        if (isnan(job->offsets[i]) && quantity->column.role != PLP_COLUMN_OTHER) {
            missing++;
            plp_step_say(result, "'%.60s' is dead, so %s is %s", plp_log_heading(job->log, i),
                         quantity->column.name, isnan(level) ? "empty" : "the mean of the others");
        }
    }
    return 3 * farthest * missing / (double)quantity->count;
}

void plp_step_measure(plp_reduction *job, const plp_step *step, plp_step_result *result) {
    for (plp_step_value *value = job->values; value < job->values + job->value_count; value++) {
        const plp_log_quantity *quantity = value->quantity;
        const double digit = clean_channels(job, step, value);
        const double level = plp_live_mean(job->offsets + quantity->first, quantity->count);
        combine_channels(job, step, quantity, level);
        value->ending = plp_judge_ending(job->scratch, step->to - step->from);
        value->allowance = digit / 2 + allow_for_missing(job, quantity, level, result);
    }
}

static double error_of(plp_accuracy accuracy, double reading) {
    return accuracy.amount + accuracy.share * fabs(reading);
}

static void find_power(const plp_reduction *job, const plp_step *step, plp_step_result *result) {
    const bool logged = job->power != NULL && (!job->steps.listed || isnan(step->power));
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
    result->from = step->to - quarters * plp_quarter(step->to - step->from);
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
                result->dead -= series->live[block * series->channels + i];
            }
        }
    }
    find_power(job, step, result);
}
