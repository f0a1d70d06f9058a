#include "models/transient/drainage.h"
#include "solver/transient/events.h"
#include "solver/transient/slug.h"
#include "solver/transient/steps.h"

static void pour_into_slug(plp_state *state, plp_bubble *bubble, int side, double volume) {
    plp_meniscus *end = &bubble->end[side];
    *plp_end_film(bubble, side) -= volume;
    bubble->volume += volume;
    end->growth -= volume;
    plp_slug_give(state, plp_slug_at(bubble, side), !side, volume, state->wall[end->cell]);
}

static void pour(plp_state *state, const plp_piece *from, const plp_piece *to, double volume) {
    *from->film -= volume;
    *to->film += volume;
    state->sensible[to->cell] += volume * (state->wall[from->cell] - state->wall[to->cell]);
}

/* What leaves a piece in a thermal step. Its waves run three times as fast as the film, and must
 * not pass a cell in a step. */
static double outflow(const plp_state *state, const plp_piece *piece, double mobility) {
    const plp_cell *cell = &state->mesh->cells[piece->cell];
    const double thickness = *piece->film / (piece->cover * cell->area_per_volume + 1e-100);
    const double flow =
        plp_cell_bore(state->mesh, cell)->perimeter * mobility * thickness * thickness * thickness;
    return plp_min(flow * state->thermal_step, *piece->film * (1.0 / 3));
}

static int downhill(const plp_state *state, const plp_piece *piece) {
    return state->mesh->cells[piece->cell].rise < 0 ? PLP_HEAD : PLP_TAIL;
}

/* Film gathers in the lower bends, where both legs run towards each other. */
static void drain(plp_state *state, plp_bubble *bubble, double mobility) {
    plp_piece piece = plp_first_piece(state, bubble);
    double leaving = outflow(state, &piece, mobility);
    if (downhill(state, &piece) == PLP_TAIL) {
        pour_into_slug(state, bubble, PLP_TAIL, leaving);
    }
    while (piece.index < bubble->span) {
        const plp_piece next = plp_next_piece(state, bubble, piece);
        const double next_leaving = outflow(state, &next, mobility);
        const int side = downhill(state, &piece);
        if (side == downhill(state, &next) && side == PLP_HEAD) {
            pour(state, &piece, &next, leaving);
        } else if (side == downhill(state, &next)) {
            pour(state, &next, &piece, next_leaving);
        }
        piece = next;
        leaving = next_leaving;
    }
    if (downhill(state, &piece) == PLP_HEAD) {
        pour_into_slug(state, bubble, PLP_HEAD, leaving);
    }
}

/* Beside a meniscus, film that would bridge joins the slug instead. */
static void shed_thick_film(plp_state *state, plp_bubble *bubble) {
    const double share = state->mesh->guesses.bridging_share;
    for (int side = PLP_TAIL; side <= PLP_HEAD; side++) {
        const double excess =
            *plp_end_film(bubble, side) - share * plp_max(plp_end_cover(state, bubble, side), 0);
        if (excess > 0) {
            pour_into_slug(state, bubble, side, excess);
        }
    }
    int cell = bubble->end[PLP_TAIL].cell;
    for (int index = 1; index < bubble->span; index++) {
        cell = plp_next_cell(state, cell, PLP_HEAD);
        const double cover = state->mesh->cells[cell].volume;
        if (state->film[cell] > share * cover &&
            plp_bridge(state, bubble, (plp_piece){index, cell, cover, &state->film[cell]})) {
            return;
        }
    }
}

PLP_DISPATCHED void plp_step_film(plp_state *state) {
    const double gravity = state->mesh->design.gravity * fabs(state->mesh->slope);
    const double mobility = plp_film_mobility(&state->properties.liquid, gravity);
    PLP_EACH_BUBBLE(bubble, state) {
        if (gravity > 0) {
            drain(state, bubble, mobility);
        }
        shed_thick_film(state, bubble);
    }
}
