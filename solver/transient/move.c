/* All ends advance before any recedes, so that no two bubbles ever claim one cell, however far a
 * slug goes in a step. */
#include "solver/transient/events.h"
#include "solver/transient/meniscus.h"
#include "solver/transient/steps.h"

static inline bool collapses(const plp_state *state, const plp_bubble *bubble) {
    const double space =
        bubble->volume + bubble->end[PLP_TAIL].growth + bubble->end[PLP_HEAD].growth;
    const double unit = state->unit_volume[plp_bore_at(state, &bubble->end[PLP_TAIL])];
    return space < state->mesh->guesses.collapse_length * unit;
}

/* A collapse squeezes both neighbours, which are then looked at again. */
static bool collapse_all(plp_state *state) {
    plp_bubble *bubble = state->first;
    for (int left = state->count; left > 0;) {
        if (!collapses(state, bubble)) {
            bubble = bubble->link[PLP_HEAD];
            left--;
        } else if (state->count == 1) {
            return false;
        } else {
            plp_bubble *before = bubble->link[PLP_TAIL];
            plp_collapse(state, bubble);
            bubble = before;
            left = left > 2 ? left : 2;
        }
    }
    return true;
}

/* A short, fast bubble can be overrun by one end before the other has receded: it then jumps. */
static inline void advance_end(plp_state *state, plp_bubble *bubble, int side) {
    plp_meniscus *end = &bubble->end[side];
    if (end->growth < 0) {
        const double jump = plp_advance(state, bubble, side, -end->growth);
        end->growth = 0;
        if (jump > 0) {
            plp_meniscus *other = &bubble->end[!side];
            plp_shift(state, end, side == PLP_HEAD ? -jump : jump);
            other->cell = end->cell;
            other->offset = end->offset;
            other->growth -= jump;
        }
    }
}

static inline void recede_end(plp_state *state, plp_bubble *bubble, int side) {
    const double space = bubble->end[side].growth;
    if (space > 0) {
        plp_slug *slug = plp_slug_at(bubble, side);
        const double film = plp_min(space * slug->deposit, plp_slug_spare(state, bubble, side));
        const double temperature = plp_slug_take(state, slug, !side, film);
        plp_recede(state, bubble, side, space + film, film / (space + film), temperature);
        bubble->end[side].growth = 0;
    }
}

PLP_DISPATCHED bool plp_move_menisci(plp_state *state) {
    if (!collapse_all(state)) {
        return false;
    }
    PLP_EACH_BUBBLE(bubble, state) {
        bubble->volume += bubble->end[PLP_TAIL].growth + bubble->end[PLP_HEAD].growth;
        advance_end(state, bubble, PLP_TAIL);
        advance_end(state, bubble, PLP_HEAD);
    }
    PLP_EACH_BUBBLE(bubble, state) {
        recede_end(state, bubble, PLP_TAIL);
        recede_end(state, bubble, PLP_HEAD);
    }
    return true;
}
