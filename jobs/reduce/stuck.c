/* Thermometers that do not follow their wall, and power meters that hold their last reading. */
#include "base/arithmetic.h"
#include "io/case/case.h"
#include "jobs/reduce/sensor.h"

/* No logger's last digit hides a change of this many kelvin. */
static const double clear_motion = 2;

/* How a stretch of readings behaves. */
typedef struct habit {
    bool moving; /* they hardly ever repeat */
    bool lively; /* and go both up and down */
    double last, highest;
} habit;

static habit habit_of(const double *values, size_t count) {
    habit seen = {.last = NAN, .highest = -INFINITY};
    size_t changes = 0;
    size_t repeats = 0;
    size_t turns = 0;
    double direction = 0;
    for (size_t i = 0; i < count; i++) {
        const double change = values[i] - seen.last;
        repeats += change == 0;
        changes += fabs(change) > 0;
        turns += change * direction < 0;
        direction = fabs(change) > 0 ? change : direction;
        seen.last = isnan(values[i]) ? seen.last : values[i];
        seen.highest = plp_max(values[i], seen.highest);
    }
    seen.moving = changes > 4 * repeats + 2;
    seen.lively = seen.moving && turns >= 3;
    return seen;
}

static habit habit_before(const plp_sensor *probe, size_t block) {
    double before[PLP_RECENT];
    const size_t count = block < PLP_RECENT ? block : PLP_RECENT;
    for (size_t i = 0; i < count; i++) {
        before[i] = plp_reading_of(probe, block - count + i);
    }
    return habit_of(before, count);
}

/* A wall that is left alone may come to rest at the coolant's temperature, but no higher. */
static bool has_frozen(const plp_sensor *probe, size_t from, size_t to) {
    const habit before = habit_before(probe, from);
    const double value = plp_reading_of(probe, from);
    const double jump = PLP_JUMP_SHARE * value;
    if (probe->value == probe->job->power) { /* a new setting may be in a coarser range */
        return before.lively && to - from >= PLP_RECENT && fabs(value - before.last) < jump;
    }
    return before.lively && (probe->value == probe->job->hot
                                 ? to - from >= PLP_RECENT || fabs(value - before.last) > jump
                                 : value > before.highest + jump);
}

/* How far the fellows' level, or else the power, moves; spikes do not count. */
static double motion_beside(const plp_sensor *probe, size_t from, size_t to, bool of_power) {
    enum { PARTS = 8 };
    const plp_reduction *job = probe->job;
    for (size_t block = from; block < to; block++) {
        job->scratch[block - from] =
            of_power ? plp_series_value(&job->series, block, job->power->quantity)
                     : plp_fellows_of(probe, block);
    }
    double low = INFINITY;
    double high = -INFINITY;
    for (size_t part = 0; part < PARTS; part++) {
        const size_t length = (to - from) / PARTS;
        const double level = plp_live_median(job->scratch + part * length, length);
        low = fmin(low, level);
        high = fmax(high, level);
    }
    return of_power ? (high - low) / high : high - low;
}

/* Whether a condenser shows ice, and never anything else, below a warm and lively evaporator. */
static bool is_icebound(const plp_sensor *probe, double value) {
    plp_reduction *job = probe->job;
    if (probe->value != job->cold || job->hot == NULL || value > PLP_ZERO_CELSIUS ||
        fabs(value - plp_case_design(job->study)->sink_temperature) < PLP_ALIKE ||
        (job->sink != NULL &&
         fabs(value - plp_series_value(&job->series, 0, job->sink->quantity)) < PLP_ALIKE)) {
        return false;
    }
    for (size_t block = 0; block < job->series.count; block++) {
        job->scratch[block] = plp_series_value(&job->series, block, job->hot->quantity);
    }
    return habit_of(job->scratch, job->series.count).lively &&
           plp_live_median(job->scratch, job->series.count) > PLP_ZERO_CELSIUS + 2 * PLP_ALIKE;
}

static bool is_left_behind(const plp_sensor *probe, size_t from, size_t to) {
    const plp_reduction *job = probe->job;
    if (motion_beside(probe, from, to, false) > clear_motion) {
        return true;
    }
    const bool lively = habit_of(job->scratch, to - from).lively;
    const double value = plp_reading_of(probe, from);
    const bool apart =
        fabs(value - plp_live_median(job->scratch, to - from)) > PLP_JUMP_SHARE * value;
    const bool ignores_power = probe->value == job->hot && job->power != NULL &&
                               motion_beside(probe, from, to, true) > 0.2;
    if (to - from < job->series.count) {
        return (lively || ignores_power) && habit_before(probe, from).moving;
    }
    return (lively && apart) || ignores_power || is_icebound(probe, value);
}

static void reject_frozen(plp_sensor probe) {
    enum { SHORTEST = 4, SHORTEST_BESIDE = 24 };
    const size_t count = probe.job->series.count;
    for (size_t from = 0, to = 1; from < count; from = to++) {
        const double value = plp_reading_of(&probe, from);
        size_t equal = 1;
        for (; to < count && !isnan(value) && !(fabs(plp_reading_of(&probe, to) - value) > 0);
             to++) {
            equal += !isnan(plp_reading_of(&probe, to));
        }
        if ((equal >= SHORTEST && has_frozen(&probe, from, to)) ||
            (equal >= SHORTEST_BESIDE && plp_is_temperature(probe.value) &&
             is_left_behind(&probe, from, to))) {
            plp_sensor_reject(&probe, from, to);
        }
    }
}

/* Before the heater is on, a pipe is at the room's or the coolant's temperature all over. So it is
 * if a condenser's sensor agrees there with an evaporator's that rises later; else NaN. */
static double idle_temperature(plp_reduction *job) {
    static const double room = PLP_ZERO_CELSIUS + 22;
    const plp_series *series = &job->series;
    const double sink = plp_case_design(job->study)->sink_temperature;
    for (size_t i = 0; job->hot != NULL && job->cold != NULL && i < job->hot->quantity->count;
         i++) {
        const size_t channel = job->hot->quantity->first + i;
        const double first = plp_series_at(series, 0, channel);
        bool idle = false;
        for (size_t k = 0; k < job->cold->quantity->count; k++) {
            idle = idle || fabs(first - plp_series_at(series, 0, job->cold->quantity->first + k)) <
                               clear_motion;
        }
        if (idle && fmin(fabs(first - room), fabs(first - sink)) < PLP_ALIKE) {
            for (size_t block = 0; block < series->count; block++) {
                job->scratch[block] = plp_series_at(series, block, channel);
            }
            if (plp_live_median(job->scratch, series->count) > first + PLP_ALIKE) {
                return first;
            }
        }
    }
    return NAN;
}

/* A sensor that is far off while the pipe is idle stays dead until it comes to its fellows. */
static void reject_false_start(plp_sensor probe, double idle) {
    if (!(fabs(plp_reading_of(&probe, 0) - idle) > 1.5 * PLP_ALIKE)) {
        return;
    }
    size_t to = 1;
    while (to < probe.job->series.count &&
           !(fabs(plp_reading_of(&probe, to) - plp_fellows_of(&probe, to)) < PLP_ALIKE &&
             fabs(plp_reading_of(&probe, to) - plp_reading_of(&probe, 0)) > PLP_ALIKE)) {
        to++;
    }
    plp_sensor_reject(&probe, 0, to);
}

void plp_reject_stuck(plp_reduction *job) {
    const double idle = idle_temperature(job);
    for (const plp_step_value *value = job->values; value < job->values + job->value_count;
         value++) {
        const plp_log_quantity *quantity = value->quantity;
        const bool measured = quantity->column.role == PLP_COLUMN_MEASURED;
        for (size_t i = 0; measured && plp_is_temperature(value) && i < quantity->count; i++) {
            const plp_sensor probe = {job, value, quantity->first + i};
            reject_false_start(probe, value == job->hot || value == job->cold ? idle : NAN);
            reject_frozen(probe);
        }
        for (size_t i = 0; value == job->power && i < quantity->count; i++) {
            reject_frozen((plp_sensor){job, value, quantity->first + i});
        }
    }
}
