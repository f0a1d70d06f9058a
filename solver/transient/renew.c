/* What the flow steps hold fixed: the copies for a thermal step, and the rest for a film step. */
#include "solver/transient/momentum.h"
#include "solver/transient/steps.h"

static inline void renew(plp_state *state, plp_bubble *bubble, int work, bool rectangular) {
    plp_work_inside(state, bubble, work, rectangular);
    bubble->end[PLP_TAIL].met = plp_film_met(state, bubble, PLP_TAIL);
    bubble->end[PLP_HEAD].met = plp_film_met(state, bubble, PLP_HEAD);
    plp_tell_ends(state, bubble);
}

/* Each kind of channel gets a loop of its own. */
static inline void renew_all(plp_state *state, int work) {
    if (state->mesh->rectangular) {
        PLP_EACH_BUBBLE(bubble, state) { renew(state, bubble, work, true); }
    } else {
        PLP_EACH_BUBBLE(bubble, state) { renew(state, bubble, work, false); }
    }
    PLP_EACH_LANE(block, lane, state) { plp_set_friction(state, &plp_lane(block, lane)->slug); }
}

PLP_DISPATCHED void plp_begin_flow(plp_state *state) {
    PLP_EACH_BUBBLE(bubble, state) {
        plp_look_around(state, bubble, PLP_TAIL);
        plp_look_around(state, bubble, PLP_HEAD);
    }
    renew_all(state, PLP_RENEW);
}

PLP_DISPATCHED void plp_renew_films(plp_state *state) { renew_all(state, PLP_SETTLE | PLP_RENEW); }

PLP_DISPATCHED void plp_end_flow(plp_state *state) {
    PLP_EACH_BUBBLE(bubble, state) {
        plp_settle_inside(state, bubble);
        plp_settle_slug(state, bubble);
    }
}

void plp_renew_bubble(plp_state *state, plp_bubble *bubble) {
    plp_look_around(state, bubble, PLP_TAIL);
    plp_look_around(state, bubble, PLP_HEAD);
    renew(state, bubble, PLP_RENEW, state->mesh->rectangular);
    plp_set_friction(state, &bubble->slug);
}
