/* Moving the ends of bubbles over the cells, laying film and taking it up. */
#ifndef PLP_SOLVER_TRANSIENT_MENISCUS_H
#define PLP_SOLVER_TRANSIENT_MENISCUS_H

#include "solver/transient/inside.h"
#include "solver/transient/slug.h"

/* Renews an end's copies. Flow steps need that after anything has taken it to another cell. */
static inline void plp_look_around(const plp_state *state, plp_bubble *bubble, int side) {
    plp_meniscus *end = &bubble->end[side];
    const plp_properties *properties = &state->properties;
    const plp_cell *cell = &state->mesh->cells[end->cell];
    end->cell_volume = cell->volume;
    end->wall = state->wall[end->cell];
    end->level = plp_head_at(state, end->cell, 0) - properties->bore[cell->bore].capillary_pressure;
    end->rise = properties->buoyancy * state->slope[end->cell];
    end->bore = cell->bore;
    bubble->single = bubble->span == 0;
}

/* A value of an end's bore, from a pair: the `member` of one, or with none, the one itself. */
// NOLINTBEGIN(bugprone-macro-parentheses): a member takes none
#define PLP_OF_BORE(end, pair, member)                                                             \
    plp_choose((end)->bore > 0, (pair)[1] member, (pair)[0] member)
// NOLINTEND(bugprone-macro-parentheses)

/* As plp_end_cover, from the copies. */
static inline double plp_known_cover(const plp_bubble *bubble, int side) {
    const plp_meniscus *tail = &bubble->end[PLP_TAIL];
    const double head = bubble->end[PLP_HEAD].offset;
    return side == PLP_HEAD
               ? head - bubble->single * tail->offset
               : plp_choose(bubble->single > 0, head, tail->cell_volume) - tail->offset;
}

/* Gives a cell that an end has just left its part of the end's volumes. The slug's totals run on,
 * so the new cell is told how much of them is not its own. */
static inline void plp_leave_cell(plp_state *state, plp_bubble *bubble, int side, int left) {
    plp_meniscus *end = &bubble->end[side];
    const double liquid = plp_slug_at(bubble, side)->end[!side].parcel->temperature;
    state->sensible[left] += end->taken * (liquid - state->wall[left]);
    state->sensible[end->cell] -= end->taken * (liquid - state->wall[end->cell]);
    end->given_excess += end->given * (state->wall[left] - state->wall[end->cell]);
    state->evaporated[left] += end->evaporated;
    end->evaporated = 0;
}

/* Passes the volumes of both ends of the slug ahead of a bubble on to its parcels and to the
 * ledgers. A short slug may have laid liquid that it gained at its other end, so that comes first.
 */
static inline void plp_settle_slug(plp_state *state, plp_bubble *bubble) {
    plp_meniscus *ends[2] = {&bubble->end[PLP_HEAD], &plp_beside(bubble, PLP_HEAD)->end[PLP_TAIL]};
    for (int side = PLP_TAIL; side <= PLP_HEAD; side++) {
        plp_meniscus *end = ends[side];
        if (end->given > 0) {
            plp_slug_give(state, &bubble->slug, side, end->given,
                          state->wall[end->cell] + end->given_excess / end->given);
        }
    }
    for (int side = PLP_TAIL; side <= PLP_HEAD; side++) {
        plp_meniscus *end = ends[side];
        const double temperature = plp_slug_take(state, &bubble->slug, side, end->taken);
        state->sensible[end->cell] += end->taken * (temperature - state->wall[end->cell]);
        state->evaporated[end->cell] += end->evaporated;
        end->taken = end->given = end->given_excess = end->evaporated = 0;
    }
}

/* Takes an end that lies on the outer face of its cell into the next cell. */
static inline void plp_cross_outward(plp_state *state, plp_bubble *bubble, int side) {
    plp_meniscus *end = &bubble->end[side];
    const double film = *plp_end_film(bubble, side);
    *(bubble->span > 0 ? &state->film[end->cell] : &bubble->end[!side].film) = film;
    end->film = 0;
    end->cell = plp_next_cell(state, end->cell, side);
    end->offset = side == PLP_HEAD ? 0 : state->mesh->cells[end->cell].volume;
    bubble->span++;
}

/* The reverse, for an end that covers nothing of its cell. */
static inline void plp_cross_inward(plp_state *state, plp_bubble *bubble, int side) {
    plp_meniscus *end = &bubble->end[side];
    end->cell = plp_next_cell(state, end->cell, !side);
    end->offset = side == PLP_HEAD ? state->mesh->cells[end->cell].volume : 0;
    if (--bubble->span > 0) {
        plp_uncover_cell(state, bubble, end->cell);
        end->film = state->film[end->cell];
        state->film[end->cell] = 0;
    } else {
        bubble->end[PLP_TAIL].film = bubble->end[!side].film;
        bubble->end[PLP_HEAD].film = 0;
    }
}

/* Lengthens a bubble by `extent`, of which `share` is film that is taken from the slug. */
static inline void plp_recede(plp_state *state, plp_bubble *bubble, int side, double extent,
                              double share) {
    plp_meniscus *end = &bubble->end[side];
    for (;;) {
        const double room =
            side == PLP_HEAD ? state->mesh->cells[end->cell].volume - end->offset : end->offset;
        const double gone = plp_min(room, extent);
        *plp_end_film(bubble, side) += share * gone;
        end->taken += share * gone;
        end->offset += side == PLP_HEAD ? gone : -gone;
        if (!(extent > room)) {
            return;
        }
        extent -= room;
        const int left = end->cell;
        plp_cross_outward(state, bubble, side);
        plp_leave_cell(state, bubble, side, left);
        if (bubble->span > 1) {
            plp_cover_cell(state, bubble, left);
        }
    }
}

/* Shortens a bubble until it has lost `space`, and gives the film on the way to the slug. Returns
 * what could not be lost because the two ends met. */
static inline double plp_advance(plp_state *state, plp_bubble *bubble, int side, double space) {
    plp_meniscus *end = &bubble->end[side];
    for (;;) {
        const double cover = plp_end_cover(state, bubble, side);
        double *film = plp_end_film(bubble, side);
        const double vapor = cover - *film;
        const bool stays = vapor > space;
        const double part = stays ? space / vapor : 1;
        end->given += plp_max(part * *film, 0);
        *film -= part * *film;
        end->offset += side == PLP_HEAD ? -part * cover : part * cover;
        if (stays) {
            return 0;
        }
        space -= vapor;
        if (bubble->span == 0) {
            return space;
        }
        const int left = end->cell;
        plp_cross_inward(state, bubble, side);
        plp_leave_cell(state, bubble, side, left);
    }
}

/* The spot that lies further along the loop by a volume of either sign. */
static inline plp_spot plp_shifted(const plp_state *state, plp_spot spot, double volume) {
    const plp_cell *cells = state->mesh->cells;
    spot.offset += volume;
    while (spot.offset > cells[spot.cell].volume) {
        spot.offset -= cells[spot.cell].volume;
        spot.cell = plp_next_cell(state, spot.cell, PLP_HEAD);
    }
    while (spot.offset < 0) {
        spot.cell = plp_next_cell(state, spot.cell, PLP_TAIL);
        spot.offset += cells[spot.cell].volume;
    }
    return spot;
}

#endif
