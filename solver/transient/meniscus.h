/* Moving the ends of bubbles over the cells, laying film and taking it up. */
#ifndef PLP_SOLVER_TRANSIENT_MENISCUS_H
#define PLP_SOLVER_TRANSIENT_MENISCUS_H

#include "solver/transient/slug.h"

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
        end->film = state->film[end->cell];
        state->film[end->cell] = 0;
    } else {
        bubble->end[PLP_TAIL].film = bubble->end[!side].film;
        bubble->end[PLP_HEAD].film = 0;
    }
}

/* Lengthens a bubble by `extent`, of which `share` becomes film from liquid at `temperature`. */
static inline void plp_recede(plp_state *state, plp_bubble *bubble, int side, double extent,
                              double share, double temperature) {
    plp_meniscus *end = &bubble->end[side];
    for (;;) {
        const double room =
            side == PLP_HEAD ? state->mesh->cells[end->cell].volume - end->offset : end->offset;
        const double gone = plp_min(room, extent);
        *plp_end_film(bubble, side) += share * gone;
        state->sensible[end->cell] += share * gone * (temperature - state->wall[end->cell]);
        end->offset += side == PLP_HEAD ? gone : -gone;
        if (!(extent > room)) {
            return;
        }
        extent -= room;
        plp_cross_outward(state, bubble, side);
    }
}

/* Shortens a bubble until it has lost `space`, and gives the film on the way to the slug. Returns
 * what could not be lost because the two ends met. */
static inline double plp_advance(plp_state *state, plp_bubble *bubble, int side, double space) {
    plp_meniscus *end = &bubble->end[side];
    plp_slug *slug = plp_slug_at(bubble, side);
    for (;;) {
        const double cover = plp_end_cover(state, bubble, side);
        double *film = plp_end_film(bubble, side);
        const double vapor = cover - *film;
        const bool stays = vapor > space;
        const double part = stays ? space / vapor : 1;
        plp_slug_give(state, slug, !side, part * *film, state->wall[end->cell]);
        *film -= part * *film;
        end->offset += side == PLP_HEAD ? -part * cover : part * cover;
        if (stays) {
            return 0;
        }
        space -= vapor;
        if (bubble->span == 0) {
            return space;
        }
        plp_cross_inward(state, bubble, side);
    }
}

/* Moves a point along the loop by a volume of either sign. */
static inline void plp_shift(const plp_state *state, plp_meniscus *point, double volume) {
    const plp_cell *cells = state->mesh->cells;
    point->offset += volume;
    while (point->offset > cells[point->cell].volume) {
        point->offset -= cells[point->cell].volume;
        point->cell = plp_next_cell(state, point->cell, PLP_HEAD);
    }
    while (point->offset < 0) {
        point->cell = plp_next_cell(state, point->cell, PLP_TAIL);
        point->offset += cells[point->cell].volume;
    }
}

#endif
