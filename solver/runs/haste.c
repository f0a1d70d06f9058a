#include "solver/runs/haste.h"

#include "solver/transient/balance.h"
#include "solver/transient/start.h"
#include "solver/transient/steps.h"

#include <string.h>

static const double interval_seconds = 0.09; /* at least, between two pushes */

/* The mean where the coolers are, weighted as they are. */
static double cooled_mean(const plp_mesh *mesh, const double *temperature) {
    return plp_wall_sink_sum(&mesh->wall, temperature) / mesh->cooling;
}

/* The slowest mode is the whole pipe's, against its sink. The balance of heat gives its end. */
static void pull_to_balance(plp_haste *haste, plp_state *state, const plp_sample *sample) {
    const double pull_seconds = 0.5;
    const double surplus = sample->value[PLP_HEAT_IN] - sample->value[PLP_HEAT_OUT];
    const plp_mesh *mesh = state->mesh;
    const double cooling = haste->firm ? mesh->bore_cooling : mesh->cooling;
    const double kelvins = plp_min(sample->seconds / pull_seconds, 0.5) * surplus /
                           (cooling + mesh->heating + mesh->losing);
    state->hastened_energy += plp_warm_all(state, kelvins);
    haste->pulled += kelvins;
}

/* Takes each node `pace` of the way to its `goal`, or if there is none to `level`. */
static void move_wall(plp_state *state, const double *goal, double level, double pace) {
    const double before = plp_energy_of(state);
    for (size_t i = 0; i < state->mesh->wall.count; i++) {
        state->temperature[i] += pace * ((goal != NULL ? goal[i] : level) - state->temperature[i]);
    }
    plp_refresh_wall(state);
    state->hastened_energy += plp_energy_of(state) - before;
}

/* A pipe that only conducts may take hours. It goes towards the state of its empty wall, slowly
 * enough for the fluid to start on the way; and if it does, never again. */
static void skip_to_conduction(plp_haste *haste, plp_state *state, double seconds) {
    const double skip_seconds = 0.5;
    const double fastest = 0.02; /* of the sink's temperature, each second */
    const plp_wall_grid *grid = &state->mesh->wall;
    if (haste->empty_power != state->drive.power) {
        memcpy(haste->empty, state->temperature, grid->count * sizeof *haste->empty);
        if (!plp_wall_empty_state(grid, &state->drive, haste->empty)) {
            return;
        }
        haste->empty_power = state->drive.power;
    }
    double farthest = 1e-100;
    for (size_t i = 0; i < grid->count; i++) {
        farthest = plp_max(farthest, fabs(haste->empty[i] - state->temperature[i]));
    }
    const double rate =
        plp_min(1 / skip_seconds, fastest * state->drive.sink_temperature / farthest);
    move_wall(state, haste->empty, 0, plp_min(rate * seconds, 0.5));
    haste->skipped = true;
}

static bool skips(const plp_haste *haste, const double *value) {
    return haste->skipping != PLP_NEVER_SKIP && !haste->woken && value[PLP_MOVING] == 0 &&
           (haste->skipping == PLP_SKIP_IF_STILL ||
            value[PLP_LATENT_HEAT] < 0.1 * value[PLP_HEAT_IN]);
}

/* The body of a glass wall between heater and cooler takes a minute to follow the fluid. Steps
 * twice as long as the automatic ones are good enough for a state that is not yet averaged. */
void plp_haste_begin(plp_haste *haste, plp_state *state, double growth, plp_skipping skipping) {
    const double remote_share = 1.0 / 32;
    haste->on = true;
    haste->growth = growth;
    haste->skipping = skipping;
    haste->flow_steps = state->flow_steps;
    if (isnan(state->mesh->design.time_step)) {
        plp_set_flow_steps(state, (state->flow_steps + 1) / 2);
    }
    plp_fit_wall(state, remote_share);
}

void plp_haste_end(plp_haste *haste, plp_state *state) {
    haste->on = false;
    haste->growth = haste->pulled = 0;
    haste->pending = (plp_sample){0};
    plp_set_flow_steps(state, haste->flow_steps);
    plp_fit_wall(state, 1);
}

void plp_hasten(plp_haste *haste, plp_state *state, const plp_sample *sample) {
    haste->woken |= haste->skipped && sample->value[PLP_MOVING] > 0;
    if (!haste->on) {
        return;
    }
    plp_sample *since = &haste->pending;
    plp_sample_merge(since, sample);
    if (since->seconds < interval_seconds) {
        return;
    }
    if (skips(haste, since->value)) {
        skip_to_conduction(haste, state, since->seconds);
    } else {
        pull_to_balance(haste, state, since);
        if (haste->growth != 0) {
            move_wall(state, NULL, cooled_mean(state->mesh, state->temperature),
                      -expm1(haste->growth * since->seconds));
        }
    }
    *since = (plp_sample){0};
}

/* Galerkin's method with one shape, the wall's own mean rise over its coolers. Weighted by that
 * shape, the heat put in is that which is stored and that which is passed on, and only the latter
 * grows with the shape's size. */
double plp_shortfall(const plp_haste *haste, const plp_state *state, const plp_window *window) {
    const plp_mesh *mesh = state->mesh;
    const plp_wall_grid *grid = &mesh->wall;
    const double half = 0.5 * plp_window_mean(window, 0, PLP_BLOCKS).seconds;
    const double *older = window->fields[0];
    const double *newer = window->fields[1];
    const double cooled = (cooled_mean(mesh, older) + cooled_mean(mesh, newer)) / (2 * half);
    const double cooled_now = cooled_mean(mesh, state->temperature);
    double given = 0;
    double stored = 0;
    double size = 1e-100;
    double size_now = 1e-100;
    for (size_t i = 0; i < grid->count; i++) {
        const double mean = (older[i] + newer[i]) / (2 * half);
        const double shape = mean - cooled;
        const double warming = (newer[i] - older[i]) / (half * half) - haste->growth * shape -
                               haste->pulled * (1 - grid->shielded[i]) / (2 * half);
        given += shape * (state->drive.power * grid->heater[i] +
                          grid->source[i] * (state->drive.source_temperature - cooled));
        stored += shape * state->capacity[i] * warming;
        size += shape * state->capacity[i] * shape;
        size_now += shape * state->capacity[i] * (state->temperature[i] - cooled_now);
    }
    const double most = 8; /* of the factor, which has no end if nothing is passed on */
    const double factor = given > 0 ? given / plp_max(given - stored, given / most) : 1;
    return log(plp_clamp(factor * size / size_now, 1 / most, most));
}
