/* Phase change on the cells that a bubble covers whole. Their conductances are held for a film
 * step, so that a flow step needs only their sums. The bubble gains its vapor in every flow step;
 * the cells lose their film at the end of the film step, by the bubble's mean temperature. What a
 * cell then turns out not to have is taken back from the bubble. */
#ifndef PLP_SOLVER_TRANSIENT_INSIDE_H
#define PLP_SOLVER_TRANSIENT_INSIDE_H

#include "solver/transient/state.h"

/* What is done for the inside of a bubble. */
enum { PLP_SETTLE = 1, PLP_RENEW = 2 };

/* The liquid that 1 W/K to a wall at this temperature has evaporated in the film step so far. */
static inline double plp_evaporated_per_conductance(const plp_inside *inside, double wall) {
    return inside->exposure * wall - inside->exposed_temperature;
}

/* No more than evaporates the cell's film in a film step. */
static inline double plp_cell_conductance(const plp_state *state, const plp_film_law *law,
                                          bool rectangular, int cell, double film,
                                          double superheat) {
    const plp_mesh *mesh = state->mesh;
    const double area = mesh->areas[cell];
    const double own = rectangular
                           ? plp_rectangle_conductance(law, film,
                                                       (plp_rectangle){area, mesh->lengths[cell],
                                                                       mesh->cornered_shares[cell],
                                                                       mesh->full_corners[cell]},
                                                       superheat)
                           : plp_even_conductance(law, film, area, superheat);
    const double drawn = superheat * (state->liquid_per_watt * plp_film_flow_steps(state));
    return plp_min(own, plp_choose(superheat > 0, plp_max(film, 0) / drawn, INFINITY));
}

/* A cell that has just become one of the inside is given the film that settling will take for the
 * time before. */
static inline void plp_cover_cell(plp_state *state, plp_bubble *bubble, int cell) {
    const double wall = state->wall[cell];
    const double conductance = state->conductance[cell] =
        plp_cell_conductance(state, &state->properties.film, state->mesh->rectangular, cell,
                             state->film[cell], wall - bubble->temperature);
    const double volume = conductance * plp_evaporated_per_conductance(&bubble->inside, wall);
    state->film[cell] += volume;
    state->evaporated[cell] -= volume;
    bubble->inside.owed += volume;
    bubble->inside.conductance += conductance;
    bubble->inside.weighted_wall += conductance * wall;
}

/* Settles a cell that is about to leave the inside. */
static inline void plp_uncover_cell(plp_state *state, plp_bubble *bubble, int cell) {
    const double wall = state->wall[cell];
    const double conductance = state->conductance[cell];
    const double volume = plp_min(
        conductance * plp_evaporated_per_conductance(&bubble->inside, wall), state->film[cell]);
    state->film[cell] -= volume;
    state->evaporated[cell] += volume;
    bubble->inside.owed -= volume;
    bubble->inside.conductance -= conductance;
    bubble->inside.weighted_wall -= conductance * wall;
}

/* Sums are kept by lane, so that they round alike with any vector instructions. */
typedef struct plp_inside_sums {
    double evaporated[PLP_LANES], conductance[PLP_LANES], weighted_wall[PLP_LANES];
} plp_inside_sums;

/* Lanes past the stretch stay as they are. */
static inline void plp_work_on_stretch(plp_state *state, const plp_bubble *bubble, int work,
                                       bool rectangular, int first, int end,
                                       plp_inside_sums *restrict sums) {
    static const double counted[2 * PLP_LANES] = {1, 1, 1, 1};
    const plp_film_law law = state->properties.film;
    for (int i = first; i < end; i += PLP_LANES) {
        const double *mask = counted + (end - i < PLP_LANES ? PLP_LANES - (end - i) : 0);
#pragma omp simd
        for (int lane = 0; lane < PLP_LANES; lane++) {
            const int cell = i + lane;
            const double wall = state->wall[cell];
            const double held = mask[lane] * state->conductance[cell];
            double film = state->film[cell];
            if (work & PLP_SETTLE) {
                const double volume =
                    plp_min(held * plp_evaporated_per_conductance(&bubble->inside, wall),
                            mask[lane] * film);
                state->film[cell] = film -= volume;
                state->evaporated[cell] += volume;
                sums->evaporated[lane] += volume;
            }
            if (work & PLP_RENEW) {
                const double own =
                    mask[lane] * plp_cell_conductance(state, &law, rectangular, cell, film,
                                                      wall - bubble->temperature);
                state->conductance[cell] = (state->conductance[cell] - held) + own;
                sums->conductance[lane] += own;
                sums->weighted_wall[lane] += own * wall;
            }
        }
    }
}

static inline void plp_work_inside(plp_state *state, plp_bubble *bubble, int work,
                                   bool rectangular) {
    plp_inside *inside = &bubble->inside;
    plp_inside_sums sums; /* zeroed by lane, which keeps it in registers */
    for (int lane = 0; lane < PLP_LANES; lane++) {
        sums.evaporated[lane] = sums.conductance[lane] = sums.weighted_wall[lane] = 0;
    }
    const plp_stretches cells = plp_inside_of(state, bubble);
    plp_work_on_stretch(state, bubble, work, rectangular, cells.first, cells.end, &sums);
    if (cells.wrapped > 0) {
        plp_work_on_stretch(state, bubble, work, rectangular, 0, cells.wrapped, &sums);
    }
    if (work & PLP_SETTLE) {
        const double surplus = plp_sum_of_lanes(sums.evaporated) - inside->owed;
        bubble->volume += surplus;
        bubble->mass += surplus * state->properties.liquid.liquid_density;
        inside->owed = inside->exposure = inside->exposed_temperature = 0;
    }
    if (work & PLP_RENEW) {
        inside->conductance = plp_sum_of_lanes(sums.conductance);
        inside->weighted_wall = plp_sum_of_lanes(sums.weighted_wall);
    }
}

/* Ends a bubble's film step now. */
static inline void plp_settle_inside(plp_state *state, plp_bubble *bubble) {
    plp_work_inside(state, bubble, PLP_SETTLE, false);
}

/* One flow step, at the bubble's new temperature. Returns the volume evaporated. */
static inline double plp_evaporate_inside(const plp_state *state, plp_bubble *bubble) {
    plp_inside *inside = &bubble->inside;
    const double volume = state->liquid_per_watt *
                          (inside->weighted_wall - inside->conductance * bubble->temperature);
    inside->exposure += state->liquid_per_watt;
    inside->exposed_temperature += state->liquid_per_watt * bubble->temperature;
    inside->owed += volume;
    return volume;
}

#endif
