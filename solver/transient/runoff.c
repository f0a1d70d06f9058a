/* The cells inside bubbles drain in one pass over the whole pipe, since all others have no film of
 * their own. The pieces at the bubbles' ends follow. */
#include "models/transient/drainage.h"
#include "solver/transient/slug.h"
#include "solver/transient/steps.h"

static inline double runoff_of(const plp_state *state, int cell, double cover) {
    const plp_mesh *mesh = state->mesh;
    const int index = mesh->cells[cell].bore;
    const double pull = -state->slope[cell] * mesh->bores[index].area;
    const double area = cover * mesh->area_per_volume[index] + 1e-50;
    return mesh->bores[index].perimeter * pull / (area * area * area);
}

/* Film gathers in the lower bends, where both legs run towards each other. */
static inline bool runs_on(const plp_state *state, int cell, int side) {
    const double beyond = state->slope[plp_next_cell(state, cell, side)];
    return side == PLP_HEAD ? beyond <= 0 : beyond >= 0;
}

void plp_set_runoff(plp_state *state) {
    for (int i = 0; i < state->mesh->count; i++) {
        const double runoff = runoff_of(state, i, state->mesh->cells[i].volume);
        state->runoff[i] = runs_on(state, i, runoff > 0) ? runoff : 0;
    }
}

/* What leaves a piece in a thermal step, towards the head if positive. Its waves run three times as
 * fast as the film, and must not pass a cell in a step. */
static inline double outflow(double runoff, double film) {
    const double most = plp_max(film, 0) * (1.0 / 3);
    return plp_clamp(runoff * film * film * film, -most, most);
}

/* Leaves what runs into the cell of an end in that cell's film. */
static inline void drain_cells(plp_state *state, double mobility, double *restrict leaving) {
    const int count = state->mesh->count;
    const double *wall = state->wall;
    double *restrict film = state->film;
    double *restrict sensible = state->sensible;
#pragma omp simd
    for (int i = 0; i < count; i++) {
        leaving[i] = outflow(mobility * state->runoff[i], film[i]);
    }
    leaving[-1] = leaving[count] = 0;
#pragma omp simd
    for (int i = 0; i < count; i++) {
        const double from_tail = plp_max(leaving[i - 1], 0);
        const double from_head = plp_max(-leaving[i + 1], 0);
        film[i] += from_tail + from_head - fabs(leaving[i]);
        sensible[i] += from_tail * (wall[i - 1] - wall[i]) + from_head * (wall[i + 1] - wall[i]);
    }
    const double across[2] = {plp_max(-leaving[0], 0), plp_max(leaving[count - 1], 0)};
    film[0] += across[PLP_HEAD];
    film[count - 1] += across[PLP_TAIL];
    sensible[0] += across[PLP_HEAD] * (wall[count - 1] - wall[0]);
    sensible[count - 1] += across[PLP_TAIL] * (wall[0] - wall[count - 1]);
}

/* Towards the head if positive. */
static inline double end_outflow(const plp_state *state, plp_bubble *bubble, int side,
                                 double mobility) {
    const double cover = plp_end_cover(state, bubble, side);
    return outflow(mobility * runoff_of(state, bubble->end[side].cell, cover),
                   *plp_end_film(bubble, side));
}

static inline void drain_end(plp_state *state, plp_bubble *bubble, int side, double own,
                             const double *leaving) {
    plp_meniscus *end = &bubble->end[side];
    const double outwards = side == PLP_HEAD ? 1 : -1;
    const int inner = plp_next_cell(state, end->cell, !side);
    if (outwards * own > 0) {
        plp_pour_into_slug(state, bubble, side,
                           &(plp_piece){.cell = end->cell, .film = plp_end_film(bubble, side)},
                           fabs(own));
    } else if (bubble->span > 0 && runs_on(state, end->cell, !side)) {
        end->film -= fabs(own);
        *(bubble->span > 1 ? &state->film[inner] : &bubble->end[!side].film) += fabs(own);
        state->sensible[inner] += fabs(own) * (state->wall[end->cell] - state->wall[inner]);
    }
    end->film += bubble->span > 1 ? plp_max(outwards * leaving[inner], 0) : 0;
    state->film[end->cell] = 0;
}

PLP_DISPATCHED void plp_step_runoff(plp_state *state) {
    const double mobility = plp_film_mobility(&state->properties.liquid, 1) * state->thermal_step;
    double *leaving = state->conductance; /* which only flow steps need */
    drain_cells(state, mobility, leaving);
    PLP_EACH_BUBBLE(bubble, state) {
        const double tail = end_outflow(state, bubble, PLP_TAIL, mobility);
        const double head = end_outflow(state, bubble, PLP_HEAD, mobility);
        drain_end(state, bubble, PLP_TAIL, tail, leaving);
        drain_end(state, bubble, PLP_HEAD, head, leaving);
    }
}
