#include "models/transient/collar.h"
#include "solver/transient/events.h"
#include "solver/transient/slug.h"
#include "solver/transient/steps.h"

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
                   .length_left = 0.5 * (length - plp_cell_length(mesh, cell))};
}

static bool next_of_flank(const plp_state *state, flank *walk) {
    if (walk->cells_left-- <= 0 || walk->length_left <= 0) {
        return false;
    }
    walk->cell = plp_next_cell(state, walk->cell, walk->side);
    const double length = state->mesh->lengths[walk->cell];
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
        plp_bubble *own = side == PLP_TAIL ? bubble : plp_beside(bubble, PLP_HEAD);
        for (flank walk = flanks[side]; next_of_flank(state, &walk);) {
            const double volume = gathered * walk.weight * state->film[walk.cell];
            plp_pour_into_slug(state, own, !side,
                               &(plp_piece){.cell = walk.cell, .film = &state->film[walk.cell]},
                               volume);
        }
    }
    return true;
}

/* Most draws fail even at the rate of the thickest film, which saves working out their own. */
static bool collar_grows(plp_state *state, const plp_piece *piece) {
    const plp_cell *cell = &state->mesh->cells[piece->cell];
    const double radius = 0.5 * plp_cell_bore(state->mesh, cell)->diameter;
    const double exposure = state->mesh->lengths[piece->cell] * state->thermal_step;
    const double drawn = plp_random(state);
    return drawn < exposure * state->properties.bore[cell->bore].most_collars &&
           drawn < exposure * plp_collar_rate(&state->properties.liquid, radius,
                                              *piece->film / piece->cover);
}

/* Beside a meniscus, film that would bridge joins the slug instead. */
static void shed_thick_film(plp_state *state, plp_bubble *bubble) {
    const double share = state->mesh->guesses.bridging_share;
    for (int side = PLP_TAIL; side <= PLP_HEAD; side++) {
        const plp_piece end = {.cell = bubble->end[side].cell, .film = plp_end_film(bubble, side)};
        const double excess = *end.film - share * plp_max(plp_end_cover(state, bubble, side), 0);
        if (excess > 0) {
            plp_pour_into_slug(state, bubble, side, &end, excess);
        }
    }
}

/* Of the cells from `first` to before `end`, where `index` is that of cell 0 in the bubble. True if
 * one closed. */
static inline bool bridge_stretch(plp_state *state, plp_bubble *bubble, int first, int end,
                                  int index) {
    const plp_cell *cells = state->mesh->cells;
    double *film = state->film;
    for (int cell = first; cell < end; cell++) {
        if (film[cell] > PLP_UNSTABLE_SHARE * cells[cell].volume) {
            const plp_piece piece = {index + cell, cell, cells[cell].volume, &film[cell]};
            const double least = collar_grows(state, &piece) ? PLP_UNSTABLE_SHARE
                                                             : state->mesh->guesses.bridging_share;
            if (film[cell] > least * piece.cover && close_collar(state, bubble, piece, least)) {
                return true;
            }
        }
    }
    return false;
}

PLP_DISPATCHED void plp_step_collars(plp_state *state) {
    PLP_EACH_BUBBLE(bubble, state) {
        shed_thick_film(state, bubble);
        const plp_stretches inside = plp_inside_of(state, bubble);
        if (!bridge_stretch(state, bubble, inside.first, inside.end, 1 - inside.first)) {
            bridge_stretch(state, bubble, 0, inside.wrapped, 1 + inside.end - inside.first);
        }
    }
}
