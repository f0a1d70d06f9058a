#include "solver/runs/settle.h"

#include "solver/transient/balance.h"
#include "solver/transient/steps.h"

#include <string.h>

/* The warm-up gives the wall only a share of its heat capacity, and so ends sooner. The first stage
 * is repeated while the pipe still stores much of its heat. */
typedef struct stage {
    double share, seconds;
    int most_repeats;
} stage;

static const stage stages[] = {{1.0 / 16, 2, 8}, {1.0 / 4, 2, 1}, {1, 1, 1}};

static const double last_warm_up = 80; /* s; so that even a drifting run has a long window */
static const double first_half_seconds = 4;
static const double wanted_error = 0.035;   /* of one run's resistance */
static const double settled_storage = 0.04; /* heat stored over heat put in, in the window */
static const double drifting_storage = 0.05;
static const double far_storage = 0.15;

static long samples_in(const plp_run *run, double seconds) {
    return lround(plp_max(seconds / plp_sample_seconds(run), 1));
}

bool plp_run_for_duration(plp_run *run) {
    const long quarter = samples_in(run, 0.25 * run->duration);
    if (run->recording != NULL) {
        plp_recording_start_frames(run->recording, &run->state, run->duration - PLP_FRAME_SECONDS);
    }
    for (long i = 0; i < 2 * quarter; i++) {
        if (!plp_run_advance(run)) {
            return false;
        }
    }
    return plp_run_fill(run, 0, quarter) && plp_run_fill(run, 1, quarter);
}

static bool find_empty(plp_run *run, double power) {
    const plp_wall_grid *grid = &run->state.mesh->wall;
    if (!run->has_empty) {
        memcpy(run->empty, run->state.temperature, grid->count * sizeof *run->empty);
        run->has_empty = plp_wall_empty_state(grid, power, run->empty);
    }
    return run->has_empty;
}

static void scale_wall(plp_state *state, double share) {
    plp_scale_wall(state, share);
    plp_set_properties(state, state->properties.liquid_temperature,
                       state->properties.vapor_temperature);
}

/* The slowest mode is the whole pipe's, against its sink. The balance of heat gives its end. */
static void pull_to_balance(plp_run *run) {
    const double pull_seconds = 0.5;
    plp_state *state = &run->state;
    double conductance = 0;
    for (size_t i = 0; i < state->mesh->wall.count; i++) {
        conductance += state->outside[i];
    }
    const double surplus = run->sample.value[PLP_HEAT_IN] - run->sample.value[PLP_HEAT_OUT];
    const double pace = plp_min(run->sample.seconds / pull_seconds, 0.5);
    state->hastened_energy += plp_warm_all(state, pace * surplus / conductance);
}

/* A pipe that only conducts may take hours. It is led towards the state of its empty wall, slowly
 * enough for the fluid to start on the way; and if it does, never again. */
static void lead_to_conduction(plp_run *run) {
    const double lead_seconds = 0.5;
    const double fastest = 0.02; /* of the sink's temperature, each second */
    plp_state *state = &run->state;
    const plp_mesh *mesh = state->mesh;
    if (!find_empty(run, isnan(mesh->design.power) ? 0 : mesh->design.power)) {
        return;
    }
    double farthest = 1e-100;
    for (size_t i = 0; i < mesh->wall.count; i++) {
        farthest = plp_max(farthest, fabs(run->empty[i] - state->temperature[i]));
    }
    const double rate =
        plp_min(1 / lead_seconds, fastest * mesh->design.sink_temperature / farthest);
    const double pace = plp_min(rate * run->sample.seconds, 0.5);
    const double before = plp_totals_of(state).energy;
    for (size_t i = 0; i < mesh->wall.count; i++) {
        state->temperature[i] += pace * (run->empty[i] - state->temperature[i]);
    }
    plp_refresh_wall(state);
    state->hastened_energy += plp_totals_of(state).energy - before;
}

/* When a still pipe is led: not at first; if its fluid carries little; or even so, as it dries up.
 */
typedef enum leading { NEVER, IF_IDLE, ALWAYS } leading;

static bool is_led(const plp_run *run, leading lead) {
    const double *value = run->sample.value;
    return lead != NEVER && !run->woken && value[PLP_MOVING] == 0 &&
           (lead == ALWAYS || value[PLP_LATENT_HEAT] < 0.1 * value[PLP_HEAT_IN]);
}

/* Returns whether the pipe stored much of its heat. A wall that is too hot ends the stage, and so
 * gets its heat capacity back: haste must never dry a pipe out. */
static bool pass_stage(plp_run *run, const stage *now, leading lead) {
    const double given = run->heat_in;
    const double kept = run->heat_in - run->heat_out + run->state.hastened_energy;
    for (long i = samples_in(run, now->seconds); i > 0; i--) {
        if (!plp_run_advance(run) || (now->share < 1 && run->hot_seconds > 0)) {
            return false;
        }
        run->woken |= run->has_empty && run->sample.value[PLP_MOVING] > 0;
        if (is_led(run, lead)) {
            lead_to_conduction(run);
        } else {
            pull_to_balance(run);
        }
    }
    const double stored = run->heat_in - run->heat_out + run->state.hastened_energy - kept;
    return stored > settled_storage * (run->heat_in - given);
}

static bool hasten(plp_run *run, leading lead) {
    for (size_t i = 0; i < PLP_COUNT(stages) && run->reason == PLP_REASON_NONE; i++) {
        scale_wall(&run->state, stages[i].share);
        int repeats = stages[i].most_repeats;
        while (pass_stage(run, &stages[i], lead) && --repeats > 0) {
        }
    }
    return run->reason == PLP_REASON_NONE;
}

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

typedef enum verdict { STATIONARY, UNCERTAIN, DRIFTING, FAR_OFF } verdict;

/* Stored heat that swings is noise, which a longer window averages. That which keeps its sign in
 * every quarter of the window is drift, and the older half is then of no use. */
static verdict assess(const plp_window *window) {
    if (dries_up(window)) {
        return FAR_OFF;
    }
    const int quarter = PLP_BLOCKS / 4;
    const double whole = storage(window, 0, PLP_BLOCKS);
    double least = INFINITY;
    for (int first = 0; first < PLP_BLOCKS; first += quarter) {
        least = plp_min(least, copysign(1, whole) * storage(window, first, quarter));
    }
    if (least > 0 && fabs(whole) > drifting_storage) {
        return least > far_storage ? FAR_OFF : DRIFTING;
    }
    const plp_estimate resistance = plp_window_estimate(
        window, (plp_ratio){PLP_EVAPORATOR_INNER, PLP_CONDENSER_INNER, PLP_HEAT_IN, 0});
    return fabs(whole) < settled_storage && resistance.error < wanted_error * fabs(resistance.value)
               ? STATIONARY
               : UNCERTAIN;
}

bool plp_run_until_stationary(plp_run *run) {
    const long shortest = samples_in(run, first_half_seconds);
    long half = shortest;
    int drifts = 0;
    bool going = hasten(run, NEVER) && plp_run_fill(run, 0, half);
    while (going && (going = plp_run_fill(run, 1, half))) {
        const verdict found = assess(&run->window);
        const double left = PLP_LONGEST_RUN - run->state.time;
        const double half_seconds = (double)half * plp_sample_seconds(run);
        drifts = found == DRIFTING ? drifts + 1 : 0;
        if (found == STATIONARY || left < 2 * half_seconds) {
            break;
        }
        if (found == UNCERTAIN || run->state.time > last_warm_up) {
            plp_window_extend(&run->window);
            half *= 2;
        } else if (found == DRIFTING && drifts < 2) {
            plp_window_slide(&run->window);
        } else {
            const leading lead = dries_up(&run->window) ? ALWAYS : IF_IDLE;
            plp_window_clear(&run->window);
            half = shortest;
            drifts = 0;
            going = hasten(run, lead) && plp_run_fill(run, 0, half);
        }
    }
    return going;
}
