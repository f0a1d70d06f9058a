#include "models/transient/collar.h"
#include "models/transient/drainage.h"
#include "solver/transient/events.h"
#include "solver/transient/slug.h"
#include "solver/transient/steps.h"

static void pour_into_slug(plp_state *state, plp_bubble *bubble, int side, const plp_piece *from,
                           double volume) {
    *from->film -= volume;
    bubble->volume += volume;
    bubble->end[side].growth -= volume;
    plp_slug_give(state, plp_slug_at(bubble, side), !side, volume, state->wall[from->cell]);
}

static void pour(plp_state *state, const plp_piece *from, const plp_piece *to, double volume) {
    *from->film -= volume;
    *to->film += volume;
    state->sensible[to->cell] += volume * (state->wall[from->cell] - state->wall[to->cell]);
}

/* What leaves a piece in a thermal step, towards the head if positive. Its waves run three times as
 * fast as the film, and must not pass a cell in a step. */
static double outflow(const plp_state *state, const plp_piece *piece, double mobility) {
    const plp_cell *cell = &state->mesh->cells[piece->cell];
    const plp_channel *bore = plp_cell_bore(state->mesh, cell);
    const double thickness = *piece->film / (piece->cover * cell->area_per_volume + 1e-100);
    const double pull = -state->slope[piece->cell] * bore->area;
    const double flow = bore->perimeter * mobility * pull * thickness * thickness * thickness;
    const double most = plp_max(*piece->film, 0) * (1.0 / 3);
    return plp_clamp(flow * state->thermal_step, -most, most);
}

/* Film gathers in the lower bends, where both legs run towards each other. */
static void drain(plp_state *state, plp_bubble *bubble, double mobility) {
    plp_piece piece = plp_first_piece(state, bubble);
    double leaving = outflow(state, &piece, mobility);
    if (leaving < 0) {
        pour_into_slug(state, bubble, PLP_TAIL, &piece, -leaving);
    }
    while (piece.index < bubble->span) {
        const plp_piece next = plp_next_piece(state, bubble, piece);
        const double next_leaving = outflow(state, &next, mobility);
        if (leaving > 0 && state->slope[next.cell] <= 0) {
            pour(state, &piece, &next, leaving);
        } else if (next_leaving < 0 && state->slope[piece.cell] >= 0) {
            pour(state, &next, &piece, -next_leaving);
        }
        piece = next;
        leaving = next_leaving;
    }
    if (leaving > 0) {
        pour_into_slug(state, bubble, PLP_HEAD, &piece, leaving);
    }
}

/* The cells on one side of a collar's own, as far as the collar and the bubble's inside go. The
 * last counts only in part, so that the collar has the same length on any cells. */
typedef struct flank {
    int cell, side, cells_left;
    double length_left, weight;
} flank;

static flank flank_of(const plp_state *state, const plp_bubble *bubble, const plp_piece *centre,
                      int side) {
    const plp_mesh *mesh = state->mesh;
    const plp_cell *cell = &mesh->cells[centre->cell];
    const double length = mesh->guesses.collar_length * plp_cell_bore(mesh, cell)->diameter;
    return (flank){.cell = centre->cell,
                   .side = side,
                   .cells_left =
                       (side == PLP_HEAD ? bubble->span - centre->index : centre->index) - 1,
                   .length_left = 0.5 * (length - cell->length)};
}

static bool next_of_flank(const plp_state *state, flank *walk) {
    if (walk->cells_left-- <= 0 || walk->length_left <= 0) {
        return false;
    }
    walk->cell = plp_next_cell(state, walk->cell, walk->side);
    const double length = state->mesh->cells[walk->cell].length;
    walk->weight = plp_min(walk->length_left / length, 1);
    walk->length_left -= length;
    return true;
}

/* Film that fills `least` of a collar's length gathers, and closes to a slug. True if it did. */
static bool close_collar(plp_state *state, plp_bubble *bubble, plp_piece centre, double least) {
    const double gathered = 0.8; /* of the collar's film */
    const flank flanks[2] = {flank_of(state, bubble, &centre, PLP_TAIL),
                             flank_of(state, bubble, &centre, PLP_HEAD)};
    double film = *centre.film;
    double cover = centre.cover;
    for (int side = PLP_TAIL; side <= PLP_HEAD; side++) {
        for (flank walk = flanks[side]; next_of_flank(state, &walk);) {
            film += walk.weight * state->film[walk.cell];
            cover += walk.weight * state->mesh->cells[walk.cell].volume;
        }
    }
    const bool closes = film > least * cover || *centre.film > gathered * centre.cover;
    if (!closes ||
        !plp_bridge(state, bubble, centre, gathered * plp_min(*centre.film, centre.cover))) {
        return false;
    }
    for (int side = PLP_TAIL; side <= PLP_HEAD; side++) {
        plp_bubble *own = side == PLP_TAIL ? bubble : bubble->link[PLP_HEAD];
        for (flank walk = flanks[side]; next_of_flank(state, &walk);) {
            const double volume = gathered * walk.weight * state->film[walk.cell];
            pour_into_slug(state, own, !side,
                           &(plp_piece){.cell = walk.cell, .film = &state->film[walk.cell]},
                           volume);
        }
    }
    return true;
}

static bool collar_grows(plp_state *state, const plp_cell *cell, double share) {
    const double radius = 0.5 * plp_cell_bore(state->mesh, cell)->diameter;
    return plp_random(state) < plp_collar_rate(&state->properties.liquid, radius, share) *
                                   cell->length * state->thermal_step;
}

/* Beside a meniscus, film that would bridge joins the slug instead. */
static void shed_thick_film(plp_state *state, plp_bubble *bubble) {
    const double share = state->mesh->guesses.bridging_share;
    for (int side = PLP_TAIL; side <= PLP_HEAD; side++) {
        const plp_piece end = {.cell = bubble->end[side].cell, .film = plp_end_film(bubble, side)};
        const double excess = *end.film - share * plp_max(plp_end_cover(state, bubble, side), 0);
        if (excess > 0) {
            pour_into_slug(state, bubble, side, &end, excess);
        }
    }
    int cell = bubble->end[PLP_TAIL].cell;
    for (int index = 1; index < bubble->span; index++) {
        cell = plp_next_cell(state, cell, PLP_HEAD);
        const plp_cell *here = &state->mesh->cells[cell];
        const plp_piece piece = {index, cell, here->volume, &state->film[cell]};
        if (*piece.film > PLP_UNSTABLE_SHARE * piece.cover) {
            const double own = *piece.film / piece.cover;
            const double least = collar_grows(state, here, own) ? PLP_UNSTABLE_SHARE : share;
            if (own > least && close_collar(state, bubble, piece, least)) {
                return;
            }
        }
    }
}

PLP_DISPATCHED void plp_step_film(plp_state *state) {
    const double mobility = plp_film_mobility(&state->properties.liquid, 1);
    PLP_EACH_BUBBLE(bubble, state) {
        if (state->sloped) {
            drain(state, bubble, mobility);
        }
        shed_thick_film(state, bubble);
    }
}
