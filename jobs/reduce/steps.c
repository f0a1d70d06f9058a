/* A two-sided cumulative sum (Page 1954, "Continuous inspection schemes") cuts the power into
 * pieces. Those that are one plateau are then joined again. */
#include "jobs/reduce/steps.h"

#include <math.h>
#include <stdlib.h>

enum { NOISE_BLOCKS = 64 };

/* As shares of the power: the least change that is a step, and the most that a heater drifts. */
static const double least_step = 0.01;
static const double most_drift = 0.05;

/* In standard deviations of the noise. */
static const double alarm_sum = 8;
static const double distinct = 5;

/* A break in the power is a dropout if it is this much shorter than the plateau around it. */
static const double dropout_share = 0.05;

/* A ramp is no longer than this share of the longer step beside it. */
static const double longest_ramp = 0.25;

typedef struct trace {
    const double *power;
    size_t count;
    double *noise; /* of each NOISE_BLOCKS blocks */
    double least;  /* the smallest level that shares are taken of */
} trace;

static double length(const plp_step *step) { return (double)(step->to - step->from); }

static double noise_at(const trace *log, size_t block) { return log->noise[block / NOISE_BLOCKS]; }

static double size_of(const trace *log, double level) { return fmax(fabs(level), log->least); }

static plp_step piece_of(const trace *log, size_t from, size_t to) {
    return (plp_step){from, to, plp_live_mean(log->power + from, to - from), (double)(to - from)};
}

/* The first block from which the power has left the level that it had at `from`. */
static size_t find_change(const trace *log, size_t from) {
    double level = 0;
    double live = 0;
    double sums[2] = {0, 0};
    size_t starts[2] = {from, from};
    for (size_t block = from; block < log->count; block++) {
        const double power = log->power[block];
        if (isnan(power)) {
            continue;
        }
        const double noise = noise_at(log, block);
        const double allowed = fmax(0.5 * least_step * size_of(log, level), 0.5 * noise);
        for (int side = 0; side < 2 && live > 0; side++) {
            starts[side] = sums[side] > 0 ? starts[side] : block;
            sums[side] =
                fmax(0, sums[side] + (side == 0 ? power - level : level - power) - allowed);
            if (sums[side] > alarm_sum * noise + allowed) {
                /* Noise may have started the sum a little before a clear jump. */
                return fabs(power - level) > alarm_sum * noise + allowed ? block : starts[side];
            }
        }
        level += (power - level) / ++live;
    }
    return log->count;
}

static bool is_same_level(const trace *log, const plp_step *a, const plp_step *b) {
    const double noise =
        fmax(noise_at(log, (a->from + a->to) / 2), noise_at(log, (b->from + b->to) / 2));
    return fabs(a->power - b->power) < fmax(least_step * size_of(log, a->power) * (1 - 1e-9),
                                            distinct * noise * sqrt(1 / a->weight + 1 / b->weight));
}

/* A heater's resistance changes as it warms, but not in a jump. */
static bool is_drift(const trace *log, const plp_step *a, const plp_step *b) {
    const double change = fabs(a->power - b->power);
    const size_t reach = (size_t)fmax(1, fmin(length(a), length(b)) / 4);
    const double jump = plp_live_mean(log->power + b->from, reach) -
                        plp_live_mean(log->power + a->to - reach, reach);
    return is_same_level(log, a, b) ||
           (change < most_drift * size_of(log, a->power) && fabs(jump) < 0.5 * change);
}

/* The mains may swing slowly, which cuts a plateau into short pieces that run into each other. */
static bool is_swing(const trace *log, const plp_step *a, const plp_step *b) {
    const double change = fabs(a->power - b->power);
    const double jump = fabs(log->power[b->from] - log->power[a->to - 1]);
    return is_same_level(log, a, b) || (change < most_drift * size_of(log, a->power) &&
                                        fmin(length(a), length(b)) < 2 * NOISE_BLOCKS &&
                                        jump + 4 * noise_at(log, b->from) < 0.9 * change);
}

static void absorb(plp_step *step, const plp_step *next) {
    step->to = next->to;
    step->weight += next->weight;
    step->power += (next->power - step->power) * next->weight / step->weight;
}

typedef bool (*kinship)(const trace *log, const plp_step *a, const plp_step *b);

static void join_neighbours(const trace *log, plp_steps *steps, kinship belong_together) {
    size_t kept = 0;
    for (size_t i = 0; i < steps->count; i++) {
        steps->items[kept++] = steps->items[i];
        while (kept > 1 && belong_together(log, &steps->items[kept - 2], &steps->items[kept - 1])) {
            absorb(&steps->items[kept - 2], &steps->items[kept - 1]);
            kept--;
        }
    }
    steps->count = kept;
}

static bool is_dropout(const trace *log, const plp_step *before, const plp_step *step,
                       const plp_step *after) {
    return length(step) < dropout_share * (length(before) + length(after)) &&
           is_same_level(log, before, after);
}

/* A short piece on the way from one level to the next, in which the power is still moving. */
static bool is_ramp(const trace *log, const plp_step *before, const plp_step *step,
                    const plp_step *after) {
    const size_t half = (step->to - step->from) / 2;
    const double moved = plp_live_mean(log->power + step->to - half, half) -
                         plp_live_mean(log->power + step->from, half);
    const double rise = step->power - before->power;
    const double rest = after->power - step->power;
    return rise * rest > 0 && moved * rise > 0 &&
           fabs(moved) > 0.15 * fmin(fabs(rise), fabs(rest)) &&
           fabs(moved) > noise_at(log, step->from) * sqrt(2 / (double)half);
}

static void drop_short(plp_steps *steps) {
    size_t kept = 0;
    for (size_t i = 0; i < steps->count; i++) {
        steps->items[kept] = steps->items[i];
        kept += length(&steps->items[i]) >= PLP_SHORTEST_STEP && !isnan(steps->items[i].power);
    }
    steps->count = kept;
}

static void drop_passing(const trace *log, plp_steps *steps) {
    size_t kept = 0;
    plp_step before = {0};
    for (size_t i = 0; i < steps->count; i++) {
        const plp_step step = steps->items[i];
        const plp_step *after = &steps->items[i + 1];
        const bool passing =
            i > 0 && i + 1 < steps->count &&
            (is_dropout(log, &before, &step, after) || is_ramp(log, &before, &step, after));
        steps->items[kept] = before = step;
        kept += !passing;
    }
    steps->count = kept;
}

/* Where the meter is dead, the step may have ended at any time. */
static void trim_dead_power(const trace *log, plp_step *step) {
    while (step->to > step->from && isnan(log->power[step->to - 1])) {
        step->to--;
    }
    while (step->from < step->to && isnan(log->power[step->from])) {
        step->from++;
    }
}

/* A long stretch in which the power never holds is a step too, if an unsettled one. Were it left
 * out, what came before it would pass for the end of the run. */
static void fill_long_gaps(const trace *log, plp_steps *steps) {
    plp_steps filled = {0};
    for (size_t i = 0; i <= steps->count && steps->count > 0; i++) {
        const plp_step *before = &steps->items[i > 0 ? i - 1 : 0];
        const plp_step *after = &steps->items[i < steps->count ? i : i - 1];
        plp_step gap =
            piece_of(log, i > 0 ? before->to : 0, i < steps->count ? after->from : log->count);
        trim_dead_power(log, &gap);
        if (length(&gap) > longest_ramp * fmax(length(before), length(after)) &&
            length(&gap) >= 3 * PLP_SHORTEST_STEP) {
            PLP_ARRAY_ADD(&filled, gap);
        }
        if (i < steps->count) {
            plp_step step = *after;
            trim_dead_power(log, &step);
            PLP_ARRAY_ADD(&filled, step);
        }
    }
    free(steps->items);
    *steps = filled;
}

void plp_steps_find(plp_steps *steps, const double *power, size_t count) {
    trace log = {power, count, calloc(count / NOISE_BLOCKS + 1, sizeof *log.noise), 0};
    steps->failed = log.noise == NULL;
    for (size_t from = 0; from < count && !steps->failed; from += NOISE_BLOCKS) {
        /* The stretches overlap, so that one with two levels gets the noise of the noisier. */
        const size_t first = from > NOISE_BLOCKS / 2 ? from - NOISE_BLOCKS / 2 : 0;
        const size_t last = from + NOISE_BLOCKS / 2 < count ? from + NOISE_BLOCKS / 2 : count;
        const size_t end = last + NOISE_BLOCKS < count ? last + NOISE_BLOCKS : count;
        const double noise =
            fmax(plp_live_noise(power + first, last - first),
                 end - last > NOISE_BLOCKS / 2 ? plp_live_noise(power + last, end - last) : 0);
        log.noise[from / NOISE_BLOCKS] = fmax(noise, 0);
        log.least =
            fmax(log.least, most_drift * fabs(plp_live_median(power + first, last - first)));
    }
    for (size_t from = 0; from < count && !steps->failed;) {
        const size_t to = find_change(&log, from);
        PLP_ARRAY_ADD(steps, piece_of(&log, from, to));
        from = to;
    }
    if (!steps->failed) {
        join_neighbours(&log, steps, is_same_level);
        join_neighbours(&log, steps, is_swing);
        drop_short(steps);
        join_neighbours(&log, steps, is_same_level);
        join_neighbours(&log, steps, is_drift);
        drop_passing(&log, steps);
        join_neighbours(&log, steps, is_same_level);
        fill_long_gaps(&log, steps);
    }
    free(log.noise);
}

void plp_steps_cut(plp_steps *steps, const double *setting) {
    plp_steps cut = {.failed = steps->failed};
    for (size_t i = 0; i < steps->count; i++) {
        plp_step step = steps->items[i];
        size_t run = step.from;  /* where the value was last new */
        size_t held = step.from; /* the end of the last long run */
        for (size_t block = step.from; block < step.to; block++) {
            run = setting[block] == setting[run] ? run : block;
            if (block + 1 - run < PLP_SHORTEST_STEP) {
                continue;
            }
            if (held > step.from &&
                fabs(setting[run] - setting[held - 1]) > least_step * fabs(setting[run])) {
                PLP_ARRAY_ADD(&cut, (plp_step){step.from, held, step.power, 0});
                step.from = run;
            }
            held = block + 1;
        }
        PLP_ARRAY_ADD(&cut, step);
    }
    free(steps->items);
    *steps = cut;
}

void plp_steps_cut_at_pauses(plp_steps *steps, const plp_series *series) {
    plp_steps cut = {.failed = steps->failed};
    for (size_t i = 0; i < steps->count; i++) {
        const plp_step whole = steps->items[i];
        for (size_t from = whole.from, to = from + 1; to <= whole.to; to++) {
            if (to < whole.to && !series->pauses[to]) {
                continue;
            }
            /* A block of several rows may have the pause within it. */
            const size_t end = to - (series->block_rows > 1 && plp_series_pauses(series, to));
            if (end - from >= PLP_SHORTEST_STEP || (from == whole.from && to == whole.to)) {
                PLP_ARRAY_ADD(&cut, (plp_step){from, end, whole.power, 0});
            }
            from = to;
        }
    }
    free(steps->items);
    *steps = cut;
}
