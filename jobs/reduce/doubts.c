/* What the sensors leave in doubt in one step, beyond their scatter. */
#include "io/text/source.h"
#include "jobs/reduce/reduction.h"

#include <math.h>

/* No logger's last digit is worth more kelvin than this. */
static const double coarsest_digit = 1;

/* A dead sensor may have come to differ this many times as much from its fellows as when it was
 * last seen. If no two were ever seen together, they may differ by this share of the rise. */
static const double growth = 3;
static const double unseen_share = 0.1;

/* Fellows are at odds if they differ by the whole rise, and by this many kelvin. */
static const double least_odds = 10;

void plp_step_say(plp_step_result *result, const char *format, ...) {
    char clause[256];
    va_list arguments;
    va_start(arguments, format);
    plp_vformat(clause, sizeof clause, format, arguments);
    va_end(arguments);
    plp_mend_message(clause);
    plp_text_printf(&result->message, "%s%s", result->message.length > 0 ? "; " : "", clause);
}

static double rise_of(const plp_reduction *job) {
    return job->hot != NULL ? fmax(job->hot->mean - plp_base_temperature(job, job->hot), 0) : 0;
}

/* Half the logger's last digit, where the readings hardly leave it. */
static double allow_for_digit(const plp_series *series, const plp_step *step,
                              const plp_log_quantity *quantity) {
    const size_t last_quarter = step->to - plp_quarter(step->to - step->from);
    double digit = INFINITY;
    double range = INFINITY;
    for (size_t i = quantity->first; i < quantity->first + quantity->count; i++) {
        double low = INFINITY;
        double high = -INFINITY;
        for (size_t block = step->from + 1; block < step->to; block++) {
            const double value = plp_series_at(series, block, i);
            const double change = fabs(value - plp_series_at(series, block - 1, i));
            digit = change > 0 && change < digit ? change : digit;
            low = block >= last_quarter && value < low ? value : low;
            high = block >= last_quarter && value > high ? value : high;
        }
        range = high >= low ? fmin(range, high - low) : range;
    }
    return digit <= coarsest_digit && range < 1.5 * digit ? digit / 2 : 0;
}

/* From its quantity, over its last readings in the step that had a fellow; NaN without any. */
static double last_departure(const plp_series *series, const plp_step *step,
                             const plp_log_quantity *quantity, size_t channel) {
    enum { READINGS = 64 };
    double sum = 0;
    int count = 0;
    for (size_t block = step->to; block-- > step->from && count < READINGS;) {
        const double value = plp_series_at(series, block, channel);
        size_t live = 0;
        for (size_t i = 0; !isnan(value) && i < quantity->count; i++) {
            live += !isnan(plp_series_at(series, block, quantity->first + i));
        }
        sum += live > 1 ? value - plp_series_value(series, block, quantity) : 0;
        count += live > 1;
    }
    return count > 0 ? fabs(sum) / count : NAN;
}

/* For channels that are dead at the end of the step. */
static double allow_for_missing(plp_reduction *job, const plp_step *step,
                                const plp_step_value *value, plp_step_result *result) {
    const plp_log_quantity *quantity = value->quantity;
    const size_t end = quantity->first + quantity->count;
    double farthest = NAN;
    bool unseen = false;
    double missing = 0;
    for (size_t i = quantity->first; i < end; i++) {
        plp_step_channel *channel = &job->channels[i];
        const double now =
            quantity->count > 1 ? last_departure(&job->series, step, quantity, i) : 0;
        channel->departure =
            isnan(channel->offset) || isnan(now) ? fmax(channel->departure, now) : now;
        farthest = fmax(farthest, channel->departure);
        unseen = unseen || isnan(channel->departure);
        missing += isnan(channel->offset);
    }
    const double guess = unseen && plp_is_temperature(value) ? unseen_share * rise_of(job) : 0;
    const double left = (double)quantity->count - missing;
    const double allowance = left > 0 ? fmax(growth * farthest, guess) * missing / left : 0;
    for (size_t i = quantity->first; i < end && quantity->column.role != PLP_COLUMN_OTHER; i++) {
        if (isnan(job->channels[i].offset) && left > 0) {
            plp_step_say(result, "'%.60s' is dead, so %s is the mean of the others, to %.2g %s",
                         plp_log_heading(job->log, i), quantity->column.name, allowance,
                         plp_si_unit_name(quantity->column.dimension));
        } else if (isnan(job->channels[i].offset)) {
            plp_step_say(result, "'%.60s' is dead, so %s is empty", plp_log_heading(job->log, i),
                         quantity->column.name);
        }
    }
    return allowance;
}

/* Neither can be shown to be wrong, so both count, and the truth may be with either. */
static double allow_for_odds(const plp_reduction *job, const plp_step_value *value,
                             plp_step_result *result) {
    const plp_log_quantity *quantity = value->quantity;
    double low = NAN;
    double high = NAN;
    for (size_t i = quantity->first; i < quantity->first + quantity->count; i++) {
        low = fmin(low, job->channels[i].offset);
        high = fmax(high, job->channels[i].offset);
    }
    const double rise = value == job->hot ? rise_of(job) / 2 : rise_of(job);
    if (!(high - low > fmax(rise, least_odds)) || rise == 0) {
        return 0;
    }
    plp_step_say(result, "the sensors of %s differ by %.3g K; check them", quantity->column.name,
                 high - low);
    return fmax(high - value->mean, value->mean - low);
}

/* Returns how far the readings that were rejected in the window would have moved the mean. */
static double tell_rejected(const plp_reduction *job, const plp_step_value *value,
                            plp_step_result *result) {
    const plp_series *series = &job->series;
    const plp_log_quantity *quantity = value->quantity;
    const char *heading = NULL;
    uint64_t rejected = 0;
    double all = 0;
    double sum = 0;
    for (size_t i = quantity->first; i < quantity->first + quantity->count; i++) {
        const double offset = job->channels[i].offset;
        for (size_t block = result->from; block < result->to; block++) {
            const size_t at = block * series->channels + i;
            const int32_t live = series->live[at];
            all += abs(live);
            if (live < 0) {
                heading = heading != NULL ? heading : plp_log_heading(job->log, i);
                rejected += (uint64_t)-live;
                sum -= live * (series->means[at] - (isnan(offset) ? value->mean : offset));
            }
        }
    }
    if (rejected == 0 || isnan(sum)) {
        return 0;
    }
    plp_step_say(result, "leaving out %llu readings, as of '%.60s', moves %s by %+.*g %s",
                 (unsigned long long)rejected, heading, quantity->column.name,
                 fabs(sum / all) < 99 ? 2 : 4, -sum / all,
                 plp_si_unit_name(quantity->column.dimension));
    return fabs(sum / all);
}

void plp_step_doubt(plp_reduction *job, const plp_step *step, plp_step_result *result) {
    for (plp_step_value *value = job->values; value < job->values + job->value_count; value++) {
        value->allowance = allow_for_missing(job, step, value, result);
        const double moved = tell_rejected(job, value, result);
        if (plp_is_temperature(value)) {
            value->allowance += allow_for_digit(&job->series, step, value->quantity) +
                                allow_for_odds(job, value, result);
        } else {
            value->allowance += moved; /* the heater may really have been off */
        }
    }
}
