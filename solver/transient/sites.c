/* Nucleation is a Poisson process over the wall under liquid, so that it depends on neither the
 * cells nor the step. One clock serves the whole pipe: each stretch uses up its share of hazard. */
#include "models/transient/nucleation.h"
#include "models/transient/vapor.h"
#include "solver/transient/events.h"
#include "solver/transient/steps.h"

/* Between its bubbles' pressures by volume, but for the weight of the liquid. Each side of the seal
 * feels only its own bubble. */
static double liquid_pressure(const plp_state *state, const plp_bubble *bubble, int cell,
                              double distance) {
    const plp_bubble *next = bubble->link[PLP_HEAD];
    const plp_meniscus *tail = &bubble->end[PLP_HEAD];
    const plp_meniscus *head = &next->end[PLP_TAIL];
    const double from = bubble->pressure + plp_head_at(state, tail->cell, tail->offset);
    const double to = next->pressure + plp_head_at(state, head->cell, head->offset);
    const double share =
        bubble->slug.barrier == PLP_SEAL ? cell < tail->cell : distance / bubble->slug.volume;
    return from + (to - from) * share -
           plp_head_at(state, cell, 0.5 * state->mesh->cells[cell].volume);
}

/* The distance from the bubble's head at which a site fires in this step, or 0. */
static double firing_site(plp_state *state, const plp_bubble *bubble) {
    const plp_mesh *mesh = state->mesh;
    const plp_guesses *guesses = &mesh->guesses;
    const plp_bubble *next = bubble->link[PLP_HEAD];
    const plp_meniscus *head = &bubble->end[PLP_HEAD];
    const double nearest = guesses->site_clearance * state->unit_volume[plp_bore_at(state, head)];
    const double farthest =
        bubble->slug.volume -
        guesses->site_clearance * state->unit_volume[plp_bore_at(state, &next->end[PLP_TAIL])];
    const double coolest =
        plp_min(bubble->temperature, next->temperature) + state->properties.idle_superheat;
    const double firings = state->thermal_step / (guesses->site_rest * guesses->site_spacing);
    int cell = head->cell;
    for (double start = -head->offset; start < farthest && nearest < farthest;
         cell = plp_next_cell(state, cell, PLP_HEAD)) {
        const double from = plp_max(start, nearest);
        start += mesh->cells[cell].volume;
        const double to = plp_min(start, farthest);
        if (state->wall[cell] <= coolest || to <= from) {
            continue;
        }
        const plp_fluid *fluid = mesh->design.fluid;
        const double excess =
            plp_vapor_at(fluid, plp_min(state->wall[cell], fluid->max_temperature)).pressure -
            liquid_pressure(state, bubble, cell, 0.5 * (from + to));
        const double bores = (to - from) / state->unit_volume[mesh->cells[cell].bore];
        state->hazard -=
            firings * bores *
            plp_active_sites(excess, state->properties.needed_excess, (int)guesses->site_exponent);
        if (state->hazard <= 0) {
            state->hazard = -log(plp_random(state));
            return from + (to - from) * plp_random(state);
        }
    }
    return 0;
}

PLP_DISPATCHED void plp_step_sites(plp_state *state) {
    PLP_EACH_BUBBLE(bubble, state) {
        const double distance = firing_site(state, bubble);
        if (distance > 0) {
            plp_nucleate(state, bubble, distance);
        }
    }
}
