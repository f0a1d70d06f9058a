/* Dead temperature readings that look like numbers. A wall may pulsate as it likes: a reading is
 * left out only if the other sensors, or the way that heat flows, speak against it. A sensor's
 * fellows are the other channels of its quantity. */
#include "base/arithmetic.h"
#include "io/case/case.h"
#include "jobs/reduce/reduction.h"

#include <math.h>

enum { LONGEST_SPIKE = 200, RECENT = 32 }; /* in blocks */

/* The least jump that is looked into: a share of the absolute temperature, and so many times the
 * usual change between readings. */
static const double jump_share = 0.015;
static const double jump_changes = 8;

/* Another sensor sees a jump too if it moves by this share of it. */
static const double witness_share = 0.15;

/* Kelvin beyond all other sensors: what needs a witness, and what no witness makes real. */
static const double far = 30;
static const double absurd = 150;

/* No logger's last digit hides a change of this many kelvin. */
static const double clear_motion = 2;

typedef struct sensor {
    plp_reduction *job;
    const plp_step_value *value;
    size_t channel;
} sensor;

static double reading(const sensor *probe, size_t block) {
    return plp_series_at(&probe->job->series, block, probe->channel);
}

/* Their mean; NaN if none is live. */
static double fellows(const sensor *probe, size_t block) {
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

static void reject(const sensor *probe, size_t from, size_t to) {
    plp_series_reject(&probe->job->series, probe->channel, from, to);
}

/* ---- Jumps ---- */

/* A walk along one sensor's readings, forward or backward. */
typedef struct walk {
    sensor probe;
    ptrdiff_t stride;
    size_t good;          /* the block of the last reading that was believed */
    double level, lowest; /* that reading, and the least of them all */
} walk;

/* What all thermometers show of a jump. */
typedef struct scene {
    double low, high; /* before it */
    bool complete;    /* some are of another quantity */
    bool witnessed;
} scene;

static bool sees_jump(const walk *on, size_t block, size_t channel, bool fellow) {
    const plp_series *series = &on->probe.job->series;
    const double value = reading(&on->probe, block);
    const double jump = value - on->level;
    if (plp_series_at(series, block, channel) == value &&
        plp_series_at(series, on->good, channel) != on->level) {
        return false; /* two sensors with one fault */
    }
    for (ptrdiff_t reach = 0; reach < 2; reach++) {
        const size_t before = on->good - (size_t)(reach * on->stride);
        const size_t after = block + (size_t)(reach * on->stride);
        if (before < series->count && after < series->count) {
            const double share =
                (plp_series_at(series, after, channel) - plp_series_at(series, before, channel)) /
                jump;
            if ((fellow ? share : fabs(share)) > witness_share) {
                return true;
            }
        }
    }
    return false;
}

static bool power_changes(const walk *on, size_t block) {
    const plp_reduction *job = on->probe.job;
    const size_t before = on->good - (size_t)(2 * on->stride);
    const size_t after = block + (size_t)(2 * on->stride);
    if (job->power == NULL || before >= job->series.count || after >= job->series.count) {
        return true;
    }
    const double power = plp_series_value(&job->series, before, job->power->quantity);
    return !(fabs(plp_series_value(&job->series, after, job->power->quantity) - power) <
             witness_share * power);
}

static scene look_around(const walk *on, size_t block, bool alone) {
    const plp_reduction *job = on->probe.job;
    scene seen = {fmin(on->lowest, plp_case_design(job->study)->sink_temperature), on->level, false,
                  false};
    for (const plp_step_value *value = job->values; value < job->values + job->value_count;
         value++) {
        const plp_log_quantity *quantity = value->quantity;
        const bool fellow = value == on->probe.value;
        for (size_t i = quantity->first;
             plp_is_temperature(value) && i < quantity->first + quantity->count; i++) {
            seen.low = fmin(seen.low, plp_series_at(&job->series, on->good, i));
            seen.high = fmax(seen.high, plp_series_at(&job->series, on->good, i));
            seen.complete = seen.complete || !fellow;
            seen.witnessed = seen.witnessed || (i != on->probe.channel && (fellow || alone) &&
                                                sees_jump(on, block, i, fellow));
        }
    }
    return seen;
}

/* For how many blocks the readings may stay away and still be a fault: 0 if the jump may be real,
 * and SIZE_MAX if it is one however long they stay. */
static size_t longest_fault(const walk *on, size_t block) {
    static const double room = PLP_ZERO_CELSIUS + 20;
    const double value = reading(&on->probe, block);
    const double others = fellows(&on->probe, block);
    const bool alone = isnan(others);
    const scene seen = look_around(on, block, alone);
    const double span = seen.high - seen.low;
    /* A slug of liquid may be as cold as a coolant that nobody logged, but ice is no coolant. */
    const bool impossible = value > seen.high + 2 * span + absurd ||
                            value < fmin(seen.low - fmax(span, far), PLP_ZERO_CELSIUS);
    if (seen.witnessed) {
        return impossible ? LONGEST_SPIKE : 0;
    }
    const bool too_hot = value > seen.high + fmax(2 * span, far);
    const bool strays = fabs(value - others) > fabs(on->level - others);
    const bool heated = on->probe.value == on->probe.job->hot;
    /* A heated wall does not lose most of its rise at once, unless the heater goes off. */
    const double fall =
        (on->level - value) / (on->level - (seen.complete ? seen.low : fmin(seen.low, room)));
    const bool falls_off =
        heated &&
        (alone ? fall > 0.85 && on->stride > 0 && !power_changes(on, block) : fall > 0.6 && strays);
    if (impossible || falls_off || (too_hot && strays)) {
        return SIZE_MAX;
    }
    /* The heater's mass lets no one place of the evaporator jump there and back. */
    return too_hot ? LONGEST_SPIKE : (heated && strays ? 2 : 0);
}

/* The blocks until the readings are back with their fellows, or jump towards them, or the log
 * pauses; 0 if that takes more than `longest`. */
static size_t fault_length(const walk *on, size_t start, size_t longest) {
    const plp_series *series = &on->probe.job->series;
    const double jump = fabs(reading(&on->probe, start) - on->level);
    const double offset = on->level - fellows(&on->probe, on->good);
    double expected = on->level;
    double previous = reading(&on->probe, start);
    for (size_t length = 1; length <= longest; length++) {
        const size_t block = start + length * (size_t)on->stride;
        if (block >= series->count || plp_series_pauses(series, block + (on->stride < 0))) {
            return longest == SIZE_MAX ? length : 0;
        }
        const double value = reading(&on->probe, block);
        const double followed = fellows(&on->probe, block) + offset;
        expected = isnan(followed) ? expected : followed;
        if (fabs(value - expected) < fmax(jump / 3, fabs(previous - expected) - jump / 2)) {
            return length;
        }
        previous = isnan(value) ? previous : value;
    }
    return 0;
}

/* Walking backward finds a sensor that is dead at first. */
static void reject_jumps(sensor probe, ptrdiff_t stride) {
    const plp_series *series = &probe.job->series;
    walk on = {probe, stride, 0, NAN, NAN};
    double usual = 0;
    for (size_t block = stride > 0 ? 0 : series->count - 1; block < series->count;
         block += (size_t)stride) {
        on.level = plp_series_pauses(series, block + (stride < 0)) ? NAN : on.level;
        const double value = reading(&probe, block);
        const double change = fabs(value - on.level);
        if (change > jump_share * on.level && change > jump_changes * usual) {
            const size_t length = fault_length(&on, block, longest_fault(&on, block));
            if (length > 0) {
                const size_t first = stride > 0 ? block : block + 1 - length;
                reject(&probe, first, first + length);
                block += (length - 1) * (size_t)stride;
                continue;
            }
        }
        if (!isnan(value)) {
            usual += isnan(change) ? 0 : (plp_min(change, jump_share * value) - usual) / RECENT;
            on.good = block;
            on.level = value;
            on.lowest = plp_min(on.lowest, value);
        }
    }
}

/* ---- Readings that stand still ---- */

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

static habit habit_before(const sensor *probe, size_t block) {
    double before[RECENT];
    const size_t count = block < RECENT ? block : RECENT;
    for (size_t i = 0; i < count; i++) {
        before[i] = reading(probe, block - count + i);
    }
    return habit_of(before, count);
}

/* A wall that is left alone may come to rest at the coolant's temperature, but no higher. */
static bool has_frozen(const sensor *probe, size_t from, size_t to) {
    const habit before = habit_before(probe, from);
    const double value = reading(probe, from);
    const double jump = jump_share * value;
    return before.lively && (probe->value == probe->job->hot
                                 ? to - from >= RECENT || fabs(value - before.last) > jump
                                 : value > before.highest + jump);
}

/* How far the fellows' level, or else the power, moves; spikes do not count. */
static double motion_beside(const sensor *probe, size_t from, size_t to, bool of_power) {
    enum { PARTS = 8 };
    const plp_reduction *job = probe->job;
    for (size_t block = from; block < to; block++) {
        job->scratch[block - from] =
            of_power ? plp_series_value(&job->series, block, job->power->quantity)
                     : fellows(probe, block);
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

static bool is_left_behind(const sensor *probe, size_t from, size_t to) {
    const plp_reduction *job = probe->job;
    if (motion_beside(probe, from, to, false) > clear_motion) {
        return true;
    }
    const bool lively = habit_of(job->scratch, to - from).lively;
    if (to - from < job->series.count) {
        return lively && habit_before(probe, from).moving;
    }
    const double value = reading(probe, from);
    return (lively &&
            fabs(value - plp_live_median(job->scratch, to - from)) > jump_share * value) ||
           (probe->value == job->hot && job->power != NULL &&
            motion_beside(probe, from, to, true) > 0.3);
}

static void reject_frozen(sensor probe) {
    enum { SHORTEST = 4, SHORTEST_BESIDE = 24 };
    const size_t count = probe.job->series.count;
    for (size_t from = 0, to = 1; from < count; from = to++) {
        const double value = reading(&probe, from);
        size_t equal = 1;
        for (; to < count && !isnan(value) && !(fabs(reading(&probe, to) - value) > 0); to++) {
            equal += !isnan(reading(&probe, to));
        }
        if ((equal >= SHORTEST && has_frozen(&probe, from, to)) ||
            (equal >= SHORTEST_BESIDE && is_left_behind(&probe, from, to))) {
            reject(&probe, from, to);
        }
    }
}

void plp_reduction_screen(plp_reduction *job) {
    for (int pass = 0; pass < 3; pass++) {
        for (const plp_step_value *value = job->values; value < job->values + job->value_count;
             value++) {
            const plp_log_quantity *quantity = value->quantity;
            for (size_t i = 0; plp_is_temperature(value) && i < quantity->count; i++) {
                const sensor probe = {job, value, quantity->first + i};
                if (pass < 2) {
                    reject_jumps(probe, pass == 0 ? 1 : -1);
                } else if (quantity->column.role == PLP_COLUMN_MEASURED) {
                    reject_frozen(probe);
                }
            }
        }
    }
}
