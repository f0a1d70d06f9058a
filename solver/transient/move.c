/* Most ends stay within their cells, and move in a pass over the lanes. Of the rest, all advance
 * before any recedes, so that no two bubbles ever claim one cell, however far a slug goes. */
#include "solver/transient/events.h"
#include "solver/transient/momentum.h"
#include "solver/transient/steps.h"

/* The vapor that a bubble has beyond that at which it collapses. */
static inline double life_of(const plp_state *state, const plp_bubble *bubble) {
    const double unit = PLP_OF_BORE(&bubble->end[PLP_TAIL], state->unit_volume, );
    return plp_grown_volume(bubble) - state->mesh->guesses.collapse_length * unit;
}

/* The growth that an end applies, and the film that it lays on the way. Both are negative if it
 * advances, and 0 if it would leave its cell or its slug has too little to spare. */
typedef struct stride {
    double growth, film;
} stride;

static inline stride stride_of(const plp_bubble *bubble, int side, double life) {
    const plp_meniscus *end = &bubble->end[side];
    const double growth = end->growth;
    const double film =
        side == PLP_HEAD ? end->film + bubble->single * bubble->end[PLP_TAIL].film : end->film;
    const double vapor = plp_known_cover(bubble, side) - film;
    const double laid = growth * plp_choose(growth < 0, film / vapor, end->deposit);
    const double room = side == PLP_HEAD ? end->cell_volume - end->offset : end->offset;
    const double to_advance =
        vapor + growth + bubble->single * plp_min(bubble->end[!side].growth, 0);
    const double to_recede = plp_min(room - growth, end->spare) - laid;
    const bool fits = plp_min(plp_choose(growth < 0, to_advance, to_recede), life) >= 0;
    return (stride){plp_choose(fits, growth, 0), plp_choose(fits, laid, 0)};
}

static inline void take_stride(plp_bubble *bubble, int side, stride made) {
    plp_meniscus *end = &bubble->end[side];
    end->offset += side == PLP_HEAD ? made.growth + made.film : -(made.growth + made.film);
    end->growth -= made.growth;
    end->taken += plp_max(made.film, 0);
    end->spare -= made.film;
    end->given -= plp_min(made.film, 0);
    bubble->volume += made.growth;
}

static inline void move_within_cells(const plp_state *state, plp_bubble *bubble) {
    const double life = life_of(state, bubble);
    const stride tail = stride_of(bubble, PLP_TAIL, life);
    const stride head = stride_of(bubble, PLP_HEAD, life);
    take_stride(bubble, PLP_TAIL, tail);
    take_stride(bubble, PLP_HEAD, head);
    bubble->end[PLP_TAIL].film += tail.film + bubble->single * head.film;
    bubble->end[PLP_HEAD].film += (1 - bubble->single) * head.film;
    bubble->unmoved =
        fabs(bubble->end[PLP_TAIL].growth) + fabs(bubble->end[PLP_HEAD].growth) - plp_min(life, 0);
}

/* The bubbles that have more to do, each once. */
typedef struct list {
    plp_bubble **items;
    int count;
} list;

/* Without a branch, which could not be predicted. */
static inline void add_if(list *to, plp_bubble *bubble, bool wanted) {
    to->items[to->count] = bubble;
    to->count += wanted;
}

static inline void enlist(list *rest, plp_bubble *bubble) {
    if (!(bubble->unmoved > 0)) {
        bubble->unmoved = 1;
        rest->items[rest->count++] = bubble;
    }
}

static inline bool is_gone(const plp_bubble *bubble) {
    return plp_beside(bubble, PLP_HEAD) == NULL;
}

/* A collapse squeezes both neighbours, which are then looked at again. False if none is left. */
static bool collapse_from(plp_state *state, plp_bubble *bubble, list *rest) {
    for (int left = 1; left > 0;) {
        if (!(life_of(state, bubble) < 0)) {
            bubble = plp_beside(bubble, PLP_HEAD);
            left--;
        } else if (state->ring.count == 1) {
            return false;
        } else {
            plp_bubble *before = plp_beside(bubble, PLP_TAIL);
            plp_collapse(state, bubble);
            enlist(rest, before);
            enlist(rest, plp_beside(before, PLP_HEAD));
            plp_tell_ends(state, before);
            bubble = before;
            left = 2;
        }
    }
    return true;
}

/* A short, fast bubble can be overrun by one end before the other has receded: it then jumps. */
static inline void advance_end(plp_state *state, plp_bubble *bubble, int side) {
    plp_meniscus *end = &bubble->end[side];
    if (end->growth < 0) {
        const double jump = plp_advance(state, bubble, side, -end->growth);
        bubble->volume += end->growth;
        end->growth = 0;
        if (jump > 0) {
            plp_meniscus *other = &bubble->end[!side];
            const int left = end->cell;
            plp_put_end(end, plp_shifted(state, plp_spot_of(end), side == PLP_HEAD ? -jump : jump));
            plp_put_end(other, plp_spot_of(end));
            plp_leave_cell(state, bubble, PLP_TAIL, left);
            plp_leave_cell(state, bubble, PLP_HEAD, left);
            plp_look_around(state, bubble, !side);
            other->growth -= jump;
            bubble->volume += jump;
        }
    }
}

static inline void recede_end(plp_state *state, plp_bubble *bubble, int side) {
    plp_meniscus *end = &bubble->end[side];
    const double space = end->growth;
    if (space > 0) {
        const double wanted = space * end->deposit;
        if (wanted > end->spare) {
            plp_share_spare(state, side == PLP_HEAD ? bubble : plp_beside(bubble, PLP_TAIL));
        }
        const double film = plp_min(wanted, end->spare);
        end->spare -= film;
        plp_recede(state, bubble, side, space + film, film / (space + film));
        bubble->volume += space;
        end->growth = 0;
    }
}

static inline void advance_all(plp_state *state, list ends, int side) {
    for (int i = 0; i < ends.count; i++) {
        advance_end(state, ends.items[i], side);
        plp_look_around(state, ends.items[i], side);
    }
}

static inline void recede_all(plp_state *state, list ends, int side) {
    for (int i = 0; i < ends.count; i++) {
        recede_end(state, ends.items[i], side);
        plp_look_around(state, ends.items[i], side);
    }
}

PLP_DISPATCHED bool plp_move_menisci(plp_state *state) {
    PLP_EACH_LANE(block, lane, state) { move_within_cells(state, plp_lane(block, lane)); }
    list rest = {state->ring.listed, 0};
    PLP_EACH_BUBBLE(bubble, state) { add_if(&rest, bubble, bubble->unmoved > 0); }
    for (int i = 0; i < rest.count; i++) {
        if (!is_gone(rest.items[i]) && !collapse_from(state, rest.items[i], &rest)) {
            return false;
        }
    }
    list advancing[2];
    list receding[2];
    for (int side = PLP_TAIL; side <= PLP_HEAD; side++) {
        advancing[side] = (list){rest.items + (rest.count + 1) * (1L + side), 0};
        receding[side] = (list){rest.items + (rest.count + 1) * (3L + side), 0};
    }
    for (int i = 0; i < rest.count; i++) {
        plp_bubble *bubble = rest.items[i];
        for (int side = PLP_TAIL; side <= PLP_HEAD && !is_gone(bubble); side++) {
            add_if(&advancing[side], bubble, bubble->end[side].growth < 0);
            add_if(&receding[side], bubble, bubble->end[side].growth > 0);
        }
    }
    advance_all(state, advancing[PLP_TAIL], PLP_TAIL);
    advance_all(state, advancing[PLP_HEAD], PLP_HEAD);
    recede_all(state, receding[PLP_TAIL], PLP_TAIL);
    recede_all(state, receding[PLP_HEAD], PLP_HEAD);
    return true;
}
