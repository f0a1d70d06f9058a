#include "solver/runs/settle.h"

/* The steps before the full power of a stepped start. */
static const double levels[] = {PLP_FIRST_LEVEL, 0.5, 0.75};

static const double hold_seconds = 2;
static const double sudden_seconds = 10; /* at the start, in which nothing is hastened */
static const plp_effort full_effort = {8, PLP_LONGEST_RUN, 0.035};
static const double warm_up_share = 0.4; /* of the time; so that even a drifting run has a window */

static const double settled_storage = 0.04; /* heat stored over heat put in, in the window */
static const double drifting_storage = 0.05;
static const double settled_shortfall = 0.06;

static long samples_in(const plp_run *run, double seconds) {
    return lround(plp_max(seconds / plp_sample_seconds(run), 1));
}

static bool pass(plp_run *run, long samples) {
    for (long i = 0; i < samples && plp_run_advance(run); i++) {
    }
    return run->reason == PLP_REASON_NONE;
}

static bool fill_afresh(plp_run *run, long half) {
    plp_window_clear(&run->window);
    plp_spells_restart(&run->spells);
    return plp_run_fill(run, 0, half) && plp_run_fill(run, 1, half);
}

/* ---- With a duration, nothing is hastened ---- */

static bool run_for_duration(plp_run *run) {
    const long quarter = samples_in(run, 0.25 * run->duration);
    if (run->recording != NULL) {
        plp_recording_start_frames(run->recording, &run->state, run->duration - PLP_FRAME_SECONDS);
    }
    const bool stepped = plp_starts_stepped(&run->state.mesh->design);
    const long step = stepped ? quarter / (long)PLP_COUNT(levels) : 0;
    for (size_t i = 0; stepped && i < PLP_COUNT(levels); i++) {
        plp_run_set_level(run, levels[i]);
        pass(run, step);
    }
    plp_run_set_level(run, 1);
    return pass(run, 2 * quarter - step * (long)PLP_COUNT(levels)) && fill_afresh(run, quarter);
}

/* ---- Hastened holds ---- */

static double moving_share(const plp_run *run) {
    return plp_window_mean(&run->window, 0, PLP_BLOCKS).value[PLP_MOVING];
}

/* Holds the power while the wall's differences grow by e^growth. Leaves the run's shortfall. */
static bool hold(plp_run *run, double growth, plp_skipping skipping) {
    const double most = 0.5;
    plp_haste *haste = &run->haste;
    plp_haste_begin(haste, &run->state, plp_clamp(growth, -most, most) / hold_seconds, skipping);
    const bool going = fill_afresh(run, samples_in(run, 0.5 * hold_seconds));
    run->shortfall = going ? plp_shortfall(haste, &run->state, &run->window) : 0;
    plp_haste_end(haste, &run->state);
    return going;
}

/* A pipe's resistance falls as it is driven harder, so it is given only part of the growth that a
 * constant one would need. It comes to its state from below, as on a rig. */
static bool hold_at(plp_run *run, double level) {
    const double part = 0.5;
    const double growth = part * (run->shortfall + log(level / run->level));
    plp_run_set_level(run, level);
    return hold(run, growth, PLP_NEVER_SKIP);
}

/* The first step lasts until the pipe runs, or has come to rest. */
static bool climb_steps(plp_run *run) {
    const int most_waits = 2;
    for (int waits = 0; hold_at(run, levels[0]) && waits < most_waits; waits++) {
        if (moving_share(run) > 0.5 || run->shortfall < settled_shortfall) {
            break;
        }
    }
    for (size_t i = 1; i < PLP_COUNT(levels) && run->reason == PLP_REASON_NONE; i++) {
        hold_at(run, levels[i]);
    }
    return run->reason == PLP_REASON_NONE;
}

/* ---- Judging the window ---- */

static double storage(const plp_window *window, int first, int count) {
    const plp_sample mean = plp_window_mean(window, first, count);
    return 1 - mean.value[PLP_HEAT_OUT] / mean.value[PLP_HEAT_IN];
}

/* A still pipe can look balanced for minutes while it boils off liquid that never comes back. */
static bool dries_up(const plp_window *window) {
    const plp_sample older = plp_window_mean(window, 0, PLP_HALF_BLOCKS);
    const plp_sample newer = plp_window_mean(window, PLP_HALF_BLOCKS, PLP_HALF_BLOCKS);
    const double lost =
        (older.value[PLP_HEATED_LIQUID] - newer.value[PLP_HEATED_LIQUID]) / newer.seconds;
    return older.value[PLP_MOVING] + newer.value[PLP_MOVING] == 0 &&
           lost > plp_max(0.5 * newer.value[PLP_LATENT_HEAT],
                          drifting_storage * newer.value[PLP_HEAT_IN]);
}

bool plp_window_drifts(const plp_window *window) {
    return fabs(storage(window, 0, PLP_BLOCKS)) > drifting_storage || dries_up(window);
}

typedef enum verdict { STATIONARY, UNCERTAIN, DRIFTING } verdict;

/* What swings is noise, which a longer window averages. What keeps its sign through every quarter
 * of the window is drift, and the window is then of no use. */
static verdict assess(const plp_run *run, double wanted_error) {
    const plp_window *window = &run->window;
    const plp_ratio inner = {PLP_EVAPORATOR_INNER, PLP_CONDENSER_INNER, PLP_HEAT_IN};
    const int quarter = PLP_BLOCKS / 4;
    const double stored = storage(window, 0, PLP_BLOCKS);
    bool stores = fabs(stored) > drifting_storage;
    bool grows = fabs(run->shortfall) > settled_shortfall;
    double before = NAN;
    for (int first = 0; first < PLP_BLOCKS; first += quarter) {
        const plp_sample mean = plp_window_mean(window, first, quarter);
        const double now = plp_ratio_of(&inner, &mean);
        stores &= stored * storage(window, first, quarter) > 0;
        grows &= first == 0 || run->shortfall * (now - before) > 0;
        before = now;
    }
    if (stores || grows || dries_up(window)) {
        return DRIFTING;
    }
    const plp_estimate resistance = plp_window_estimate(window, inner);
    return fabs(stored) < settled_storage &&
                   resistance.error < wanted_error * fabs(resistance.value)
               ? STATIONARY
               : UNCERTAIN;
}

/* Takes away the drift that the window has shown. A still pipe may skip all the way. */
static bool catch_up(plp_run *run) {
    const double part = 0.8;
    const int most_holds = 8;
    const plp_skipping skipping = dries_up(&run->window) ? PLP_SKIP_IF_STILL : PLP_SKIP_IF_IDLE;
    bool going = hold(run, part * run->shortfall, skipping);
    for (int holds = 1; going && holds < most_holds && moving_share(run) == 0 &&
                        fabs(storage(&run->window, 0, PLP_BLOCKS)) > settled_storage;
         holds++) {
        going = hold(run, 0, skipping);
    }
    return going;
}

static bool watch(plp_run *run, const plp_effort *effort, double since) {
    const long shortest = samples_in(run, 0.5 * effort->least_seconds);
    long half = shortest;
    bool going = fill_afresh(run, half);
    while (going) {
        run->shortfall = plp_shortfall(&run->haste, &run->state, &run->window);
        const verdict found = assess(run, effort->wanted_error);
        const double spent = run->state.time - since;
        if (found == STATIONARY ||
            effort->most_seconds - spent < 2 * (double)half * plp_sample_seconds(run)) {
            break;
        }
        if (found == DRIFTING && spent < warm_up_share * effort->most_seconds) {
            half = shortest;
            going = catch_up(run) && fill_afresh(run, half);
        } else {
            plp_window_extend(&run->window);
            half *= 2;
            going = plp_run_fill(run, 1, half);
        }
    }
    return going;
}

/* A glass pipe that is pulled firmly before it runs at its power often ends up flowing the wrong
 * way round, which it seldom does after a slow staircase. */
static bool settle_at(plp_run *run, double level, const plp_effort *effort, double since) {
    const int most_holds = 10;
    run->haste.firm = false;
    for (int holds = 1; hold_at(run, level) && holds < most_holds; holds++) {
        run->haste.firm = holds > 1 && moving_share(run) > 0.8;
        if (moving_share(run) == 0 ||
            (fabs(run->shortfall) < settled_shortfall &&
             fabs(storage(&run->window, 0, PLP_BLOCKS)) < 2 * drifting_storage)) {
            break;
        }
    }
    return run->reason == PLP_REASON_NONE && watch(run, effort, since);
}

bool plp_run_step(plp_run *run, double level, const plp_effort *effort) {
    run->haste.skipped = run->haste.woken = false;
    if (isnan(run->duration)) {
        return settle_at(run, level, effort, run->state.time);
    }
    const long quarter = samples_in(run, 0.25 * run->duration);
    plp_run_set_level(run, level);
    return pass(run, 2 * quarter) && fill_afresh(run, quarter);
}

bool plp_run_history(plp_run *run) {
    if (!isnan(run->duration)) {
        return run_for_duration(run);
    }
    const bool started = plp_starts_stepped(&run->state.mesh->design)
                             ? climb_steps(run)
                             : pass(run, samples_in(run, sudden_seconds));
    return started && settle_at(run, 1, &full_effort, 0);
}
