#include "solver/transient/events.h"
#include "solver/transient/steps.h"
#include "solver/transient/valves.h"

bool plp_step(plp_state *state) {
    plp_begin_flow(state);
    for (int i = 0; i < state->flow_steps; i++) {
        if (i == plp_film_flow_steps(state)) {
            plp_renew_films(state);
        }
        if (state->mesh->valves > 0) {
            plp_find_valves(state);
        }
        plp_step_flow(state);
        if (!plp_move_menisci(state)) {
            return false;
        }
    }
    plp_end_flow(state);
    plp_rupture_short_slugs(state);
    if (state->steepest > 0) {
        plp_step_runoff(state);
    }
    plp_step_collars(state);
    plp_step_liquid(state);
    plp_step_sites(state);
    plp_step_wall(state);
    state->time += state->thermal_step;
    state->tally.time += state->thermal_step;
    state->tally.energy_given += state->drive.power * state->thermal_step;
    return true;
}
