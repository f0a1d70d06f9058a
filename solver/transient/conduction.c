/* Conduction is explicit, in as many parts of a thermal step as it needs; the source and the sink
 * are implicit. */
#include "solver/transient/steps.h"

#include <string.h>

enum { MOST_CONDUCTION_STEPS = 256 };

/* An explicit step is stable while a node's capacity is at least this many times what it conducts
 * for each kelvin in the step, and once what the fluid takes. */
static const double conduction_margin = 1.5;

void plp_refresh_wall(plp_state *state) {
    const plp_mesh *mesh = state->mesh;
    if (mesh->cells_are_nodes) {
        state->wall = state->temperature;
        return;
    }
    for (int i = 0; i < mesh->count; i++) {
        state->wall[i] = state->temperature[mesh->cells[i].node];
    }
}

void plp_set_drive(plp_state *state, plp_drive drive) {
    state->drive = drive;
    const plp_wall_grid *grid = &state->mesh->wall;
    for (size_t i = 0; i < grid->count; i++) {
        state->forcing[i] = drive.power * grid->heater[i] + plp_wall_forcing(grid, &drive, i);
    }
}

static int conduction_steps(const plp_state *state) {
    const plp_wall_grid *grid = &state->mesh->wall;
    double steps = 1;
    for (ptrdiff_t i = 0; i < (ptrdiff_t)grid->count; i++) {
        steps = plp_max(steps, conduction_margin * plp_neighbour_conductance(grid, i) *
                                   state->thermal_step / grid->capacity[i]);
    }
    return (int)ceil(plp_min(steps, MOST_CONDUCTION_STEPS));
}

void plp_fit_wall(plp_state *state, double share) {
    const plp_mesh *mesh = state->mesh;
    const plp_wall_grid *grid = &mesh->wall;
    state->conduction_steps = conduction_steps(state);
    state->sluggish = state->conduction_steps == MOST_CONDUCTION_STEPS;
    const double step = state->thermal_step / state->conduction_steps;
    double *capacity = state->next_temperature;
    for (ptrdiff_t i = 0; i < (ptrdiff_t)grid->count; i++) {
        capacity[i] = plp_max(grid->capacity[i] - (1 - share) * grid->remote[i],
                              conduction_margin * plp_neighbour_conductance(grid, i) * step);
    }
    const double dry_htc = state->properties.liquid.liquid_conductivity / mesh->guesses.film_offset;
    state->most_htc = INFINITY;
    for (int i = 0; i < mesh->count; i++) {
        double *node = &capacity[mesh->cells[i].node];
        const double exposure = grid->wetted[mesh->cells[i].node] * state->thermal_step;
        *node = plp_max(*node, dry_htc * exposure);
        state->most_htc = plp_min(state->most_htc, *node / exposure);
    }
    for (size_t i = 0; i < grid->count; i++) {
        state->hastened_energy += (capacity[i] - state->capacity[i]) * state->temperature[i];
        state->capacity[i] = capacity[i];
    }
}

/* Empties the ledgers into the heat that each cell's wall has gained. */
static inline void add_up_ledgers(plp_state *state, double *gained) {
    const plp_mesh *mesh = state->mesh;
    const plp_properties *properties = &state->properties;
    const double density = properties->liquid.liquid_density;
    const double capacity = density * properties->liquid.liquid_heat_capacity;
    const double latent =
        density * (properties->vapor_enthalpy - properties->liquid.liquid_enthalpy);
    const double reference = properties->liquid_temperature;
    double heated_gain[PLP_LANES] = {0};
    double heated_volume[PLP_LANES] = {0};
    for (int i = 0, count = mesh->count; i < count; i += PLP_LANES) {
#pragma omp simd
        for (int lane = 0; lane < PLP_LANES; lane++) {
            const int cell = i + lane;
            const double volume = state->evaporated[cell];
            const double heat = capacity * state->sensible[cell] -
                                (latent - capacity * (state->wall[cell] - reference)) * volume;
            state->sensible[cell] = state->evaporated[cell] = 0;
            gained[cell] = heat;
            heated_gain[lane] += mesh->heated[cell] * heat;
            heated_volume[lane] += mesh->heated[cell] * volume;
        }
    }
    state->tally.fluid_heat -= plp_sum_of_lanes(heated_gain);
    state->tally.latent_heat += plp_sum_of_lanes(heated_volume) * density * properties->latent_heat;
}

static inline void spread_over_nodes(plp_state *state, const double *gained, bool shared) {
    const plp_mesh *mesh = state->mesh;
    if (shared) {
        memset(state->gained, 0, mesh->wall.count * sizeof *state->gained);
        memset(state->load, 0, mesh->wall.count * sizeof *state->load);
    }
    for (int i = 0, count = mesh->count; i < count; i++) {
        const size_t node = mesh->cells[i].node;
        state->gained[node] = shared ? state->gained[node] + gained[i] : gained[i];
        state->load[node] = shared ? state->load[node] + state->film[i] : state->film[i];
    }
}

/* Gives each node the heat and the film of the cells on it. */
static inline void load_nodes(plp_state *state) {
    const plp_mesh *mesh = state->mesh;
    if (mesh->cells_are_nodes) {
        add_up_ledgers(state, state->gained);
        memcpy(state->load, state->film, (size_t)mesh->count * sizeof *state->load);
    } else {
        double *gained = state->conductance; /* which only flow steps need */
        add_up_ledgers(state, gained);
        if (mesh->shares_nodes) {
            spread_over_nodes(state, gained, true);
        } else {
            spread_over_nodes(state, gained, false);
        }
    }
    PLP_EACH_BUBBLE(bubble, state) {
        for (int side = PLP_TAIL; side <= PLP_HEAD; side++) {
            const plp_meniscus *end = &bubble->end[side];
            state->load[mesh->cells[end->cell].node] += end->film;
        }
    }
}

static inline void conduct(plp_state *state, double part, bool many_rows) {
    const plp_saturation *liquid = &state->properties.liquid;
    const double per_film = liquid->liquid_density * liquid->liquid_heat_capacity;
    const plp_wall_grid grid = state->mesh->wall;
    const double step = part * state->thermal_step;
    const double *old = state->temperature;
    const double *capacity = state->capacity;
    const double *load = state->load;
    const double *gained = state->gained;
    const double *forcing = state->forcing;
    const double *outside = state->outside;
    double *next = state->next_temperature;
    double *integral = state->integral;
#pragma omp simd
    for (ptrdiff_t i = 0; i < (ptrdiff_t)grid.count; i++) {
        const double heat =
            (many_rows ? plp_conducted(&grid, old, i) : plp_conducted_along(&grid, old, i)) +
            forcing[i] - outside[i] * old[i];
        next[i] = old[i] + (part * gained[i] + step * heat) /
                               (capacity[i] + per_film * load[i] + step * outside[i]);
        integral[i] += step * next[i];
    }
    for (size_t i = 0; i < 2 * grid.seams; i++) {
        const size_t node = i / 2 * grid.columns + i % 2 * (grid.columns - 1);
        const double heat = (i % 2 == 0 ? step : -step) * plp_seam_heat(&grid, old, i / 2);
        const double warming =
            heat / (capacity[node] + per_film * load[node] + step * outside[node]);
        next[node] += warming;
        integral[node] += step * warming;
    }
    state->next_temperature = state->temperature;
    state->temperature = next;
}

PLP_DISPATCHED void plp_step_wall(plp_state *state) {
    load_nodes(state);
    for (int i = 0; i < state->conduction_steps; i++) {
        if (state->mesh->wall.rows > 1) {
            conduct(state, 1.0 / state->conduction_steps, true);
        } else {
            conduct(state, 1.0 / state->conduction_steps, false);
        }
    }
    plp_refresh_wall(state);
}
