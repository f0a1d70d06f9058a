/* Temperature readings that jump to where their wall cannot be. */
#include "base/arithmetic.h"
#include "io/case/case.h"
#include "jobs/reduce/sensor.h"

enum { LONGEST_SPIKE = 200 }; /* in blocks */

/* A jump is so many times the usual change between readings. */
static const double jump_changes = 8;

/* Another sensor sees a jump too if it moves by this share of it. */
static const double witness_share = 0.15;

/* Kelvin beyond all other sensors: what needs a witness, and what no witness makes real. */
static const double far = 30;
static const double absurd = 150;

/* A walk along one sensor's readings, forward or backward. */
typedef struct walk {
    plp_sensor probe;
    ptrdiff_t stride;
    size_t good;            /* the block of the last reading that was believed */
    double level;           /* that reading */
    double lowest, highest; /* of all that were believed */
} walk;

/* What all thermometers show of a jump. */
typedef struct scene {
    double low, high; /* before it */
    bool complete;    /* some are of another quantity */
    bool witnessed;   /* by a fellow, or without any by another sensor */
    bool echoed;      /* by any sensor */
} scene;

static bool sees_jump(const walk *on, size_t block, size_t channel, bool fellow) {
    const plp_series *series = &on->probe.job->series;
    const double value = plp_reading_of(&on->probe, block);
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
                  false, false};
    for (const plp_step_value *value = job->values; value < job->values + job->value_count;
         value++) {
        const plp_log_quantity *quantity = value->quantity;
        const bool fellow = value == on->probe.value;
        for (size_t i = quantity->first;
             plp_is_temperature(value) && i < quantity->first + quantity->count; i++) {
            seen.low = fmin(seen.low, plp_series_at(&job->series, on->good, i));
            seen.high = fmax(seen.high, plp_series_at(&job->series, on->good, i));
            seen.complete = seen.complete || !fellow;
            const bool sees = i != on->probe.channel && sees_jump(on, block, i, fellow);
            seen.witnessed = seen.witnessed || (sees && (fellow || alone));
            seen.echoed = seen.echoed || sees;
        }
    }
    return seen;
}

/* Whether the readings stay where they have jumped, and yet no other thermometer follows in time.
 */
static bool stays_unfollowed(const walk *on, size_t block) {
    const plp_reduction *job = on->probe.job;
    const double jump = plp_reading_of(&on->probe, block) - on->level;
    size_t end = block;
    for (size_t i = 0; i < LONGEST_SPIKE && block + i < job->series.count; i++) {
        end = i <= PLP_RECENT ? block + i : end;
        if ((plp_reading_of(&on->probe, block + i) - on->level) / jump < 0.8) {
            return false;
        }
    }
    bool others = false;
    for (const plp_step_value *value = job->values; value < job->values + job->value_count;
         value++) {
        const plp_log_quantity *quantity = value->quantity;
        for (size_t i = quantity->first;
             plp_is_temperature(value) && i < quantity->first + quantity->count; i++) {
            const double change =
                plp_series_at(&job->series, end, i) - plp_series_at(&job->series, on->good, i);
            /* A wall that is still warming up after a step of the power follows no fall. */
            if (i != on->probe.channel &&
                (jump < 0 ? change / jump : fabs(change / jump)) > witness_share) {
                return false;
            }
            others = others || (i != on->probe.channel && !isnan(change));
        }
    }
    return others;
}

/* Whether a sensor steps away from its fellows for good, while all others stay where they were. */
static bool steps_away(const walk *on, size_t block) {
    const size_t later = block + PLP_RECENT;
    const plp_series *series = &on->probe.job->series;
    if (later >= series->count) {
        return false;
    }
    const double jump = plp_reading_of(&on->probe, block) - on->level;
    const double beside = plp_fellows_of(&on->probe, later) - plp_fellows_of(&on->probe, on->good);
    return fabs(beside / jump) < witness_share && stays_unfollowed(on, block);
}

/* Whether a condenser is colder than anything has been, the pipe before it was heated included. */
static bool is_too_cold(const walk *on, double value, scene seen) {
    const plp_reduction *job = on->probe.job;
    const double start =
        job->hot != NULL ? plp_series_value(&job->series, 0, job->hot->quantity) : NAN;
    return on->probe.value == job->cold && value < fmin(seen.low, start) - PLP_ALIKE;
}

/* For how many blocks the readings may stay away and still be a fault: 0 if the jump may be real,
 * and SIZE_MAX if it is one however long they stay. */
static size_t longest_fault(const walk *on, size_t block) {
    static const double room = PLP_ZERO_CELSIUS + 20;
    const double value = plp_reading_of(&on->probe, block);
    const double others = plp_fellows_of(&on->probe, block);
    const bool alone = isnan(others);
    const scene seen = look_around(on, block, alone);
    const double span = seen.high - seen.low;
    /* A slug of liquid may be as cold as a coolant that nobody logged, but ice is no coolant. */
    const bool impossible = value > seen.high + 2 * span + absurd ||
                            value < fmin(seen.low - fmax(span, far), PLP_ZERO_CELSIUS);
    if (seen.witnessed) {
        return impossible ? LONGEST_SPIKE : 0;
    }
    const bool too_hot = value > fmax(seen.high + fmax(2 * span, far), on->highest + PLP_ALIKE);
    const bool strays = fabs(value - others) > fabs(on->level - others);
    const bool heated = on->probe.value == on->probe.job->hot;
    /* A heated wall does not lose most of its rise at once, unless the heater goes off. */
    const double fall =
        (on->level - value) / (on->level - (seen.complete ? seen.low : fmin(seen.low, room)));
    const bool falls_off =
        heated &&
        (alone ? fall > 0.85 && on->stride > 0 && !power_changes(on, block) : fall > 0.6 && strays);
    /* A dry patch would show in the other sensors, and so would a colder coolant. */
    const bool unexplained =
        heated ? strays && value > on->level + far : is_too_cold(on, value, seen);
    if (impossible || falls_off || (too_hot && strays) ||
        (unexplained && on->stride > 0 && stays_unfollowed(on, block)) ||
        (strays && on->stride > 0 && steps_away(on, block))) {
        return SIZE_MAX;
    }
    /* The heater's mass lets no one place of the evaporator jump there and back. */
    return too_hot ? LONGEST_SPIKE : (heated && strays && !seen.echoed ? 2 : 0);
}

/* The blocks until the readings are back with their fellows, or jump towards them, or the log
 * pauses; 0 if that takes more than `longest`. */
static size_t fault_length(const walk *on, size_t start, size_t longest) {
    const plp_series *series = &on->probe.job->series;
    const double jump = fabs(plp_reading_of(&on->probe, start) - on->level);
    const double offset = on->level - plp_fellows_of(&on->probe, on->good);
    double expected = on->level;
    double previous = plp_reading_of(&on->probe, start);
    for (size_t length = 1; length <= longest; length++) {
        const size_t block = start + length * (size_t)on->stride;
        if (block >= series->count || plp_series_pauses(series, block + (on->stride < 0))) {
            return longest == SIZE_MAX ? length : 0;
        }
        const double value = plp_reading_of(&on->probe, block);
        const double followed = plp_fellows_of(&on->probe, block) + offset;
        expected = isnan(followed) ? expected : followed;
        /* A reading that stands still has not come back, though its fellows may come to it. */
        if (value != previous &&
            fabs(value - expected) < fmax(jump / 3, fabs(previous - expected) - jump / 2)) {
            return length;
        }
        previous = isnan(value) ? previous : value;
    }
    return 0;
}

/* Walking backward finds a sensor that is dead at first. */
static void reject_jumps(plp_sensor probe, ptrdiff_t stride) {
    const plp_series *series = &probe.job->series;
    walk on = {probe, stride, 0, NAN, NAN, NAN};
    double usual = 0;
    for (size_t block = stride > 0 ? 0 : series->count - 1; block < series->count;
         block += (size_t)stride) {
        on.level = plp_series_pauses(series, block + (stride < 0)) ? NAN : on.level;
        const double value = plp_reading_of(&probe, block);
        const double change = fabs(value - on.level);
        if (change > PLP_JUMP_SHARE * on.level && change > jump_changes * usual) {
            const size_t longest = longest_fault(&on, block);
            const size_t length =
                stride > 0 || longest == SIZE_MAX ? fault_length(&on, block, longest) : 0;
            if (length > 0) {
                const size_t first = stride > 0 ? block : block + 1 - length;
                plp_sensor_reject(&probe, first, first + length);
                block += (length - 1) * (size_t)stride;
                continue;
            }
        }
        if (!isnan(value)) {
            usual +=
                isnan(change) ? 0 : (plp_min(change, PLP_JUMP_SHARE * value) - usual) / PLP_RECENT;
            on.good = block;
            on.level = value;
            on.lowest = plp_min(on.lowest, value);
            on.highest = plp_max(on.highest, value);
        }
    }
}

void plp_reject_jumps(plp_reduction *job) {
    for (ptrdiff_t stride = 1; stride >= -1; stride -= 2) {
        for (const plp_step_value *value = job->values; value < job->values + job->value_count;
             value++) {
            for (size_t i = 0; plp_is_temperature(value) && i < value->quantity->count; i++) {
                reject_jumps((plp_sensor){job, value, value->quantity->first + i}, stride);
            }
        }
    }
}
