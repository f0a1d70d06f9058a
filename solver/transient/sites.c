/* Nucleation is a Poisson process over the wall under liquid, so that it depends on neither the
 * cells nor the step. Sites are drawn at the highest rate that any cell can have, and each fires
 * with the share of that rate which its place really has: Lewis and Shedler, "Simulation of
 * nonhomogeneous Poisson processes by thinning". */
#include "models/transient/nucleation.h"
#include "solver/transient/events.h"
#include "solver/transient/steps.h"

/* Between its bubbles' pressures by volume, but for the weight of the liquid. Each side of the seal
 * feels only its own bubble. */
static double liquid_pressure(const plp_state *state, const plp_bubble *bubble, plp_spot site,
                              double distance) {
    const plp_bubble *next = plp_beside(bubble, PLP_HEAD);
    const plp_meniscus *tail = &bubble->end[PLP_HEAD];
    const plp_meniscus *head = &next->end[PLP_TAIL];
    const double from = bubble->pressure + plp_head_at(state, tail->cell, tail->offset);
    const double to = next->pressure + plp_head_at(state, head->cell, head->offset);
    const double share =
        bubble->slug.barrier == PLP_SEAL ? site.cell < tail->cell : distance / bubble->slug.volume;
    return from + (to - from) * share - plp_head_at(state, site.cell, site.offset);
}

static bool fires(plp_state *state, const plp_bubble *bubble, plp_spot site, double distance) {
    const plp_mesh *mesh = state->mesh;
    const plp_fluid *fluid = mesh->design.fluid;
    const plp_cell *cell = &mesh->cells[site.cell];
    const plp_fluid_place wall =
        plp_fluid_locate(fluid, plp_min(state->wall[site.cell], fluid->max_temperature));
    const double excess =
        PLP_FLUID_MEMBER(wall, pressure) - liquid_pressure(state, bubble, site, distance);
    return plp_random(state) * mesh->most_bores * state->unit_volume[cell->bore] <
           cell->volume * plp_active_sites(excess, state->properties.needed_excess,
                                           (int)mesh->guesses.site_exponent);
}

/* The mean distance between the sites that are drawn in a step. */
static double cells_a_site(const plp_state *state) {
    const plp_mesh *mesh = state->mesh;
    return mesh->guesses.site_rest * mesh->guesses.site_spacing /
           (state->thermal_step * mesh->most_bores);
}

double plp_firing_site(plp_state *state, const plp_bubble *bubble) {
    const plp_mesh *mesh = state->mesh;
    const plp_guesses *guesses = &mesh->guesses;
    const plp_bubble *next = plp_beside(bubble, PLP_HEAD);
    const plp_meniscus *from = &bubble->end[PLP_HEAD];
    const plp_meniscus *to = &next->end[PLP_TAIL];
    const double nearest = guesses->site_clearance * state->unit_volume[plp_bore_at(state, from)];
    const double farthest =
        bubble->slug.volume - guesses->site_clearance * state->unit_volume[plp_bore_at(state, to)];
    if (!(nearest < farthest)) {
        return 0;
    }
    const double coolest =
        plp_min(bubble->temperature, next->temperature) + state->properties.idle_superheat;
    const double spacing = cells_a_site(state);
    const double cells = to->cell - from->cell + 1 + (plp_wraps(from, to) ? mesh->count : 0);
    double at = state->hazard * spacing;
    double found = 0;
    while (at < cells) {
        const bool wrapped = from->cell + (int)at >= mesh->count;
        const int cell = from->cell + (int)at - (wrapped ? mesh->count : 0);
        const double gap = -log(plp_random(state));
        if (state->wall[cell] > coolest) {
            const plp_spot site = {cell, (at - (int)at) * mesh->cells[cell].volume};
            const double distance = plp_volume_before(state, site) + (wrapped ? mesh->volume : 0) -
                                    plp_volume_before(state, plp_spot_of(from));
            if (distance > nearest && distance < farthest && fires(state, bubble, site, distance)) {
                found = distance;
                at = cells; /* only one site fires in a slug */
            }
        }
        at += gap * spacing;
    }
    state->hazard = (at - cells) / spacing;
    return found;
}

PLP_DISPATCHED void plp_step_sites(plp_state *state) {
    PLP_EACH_BUBBLE(bubble, state) {
        const double distance = plp_firing_site(state, bubble);
        if (distance > 0) {
            plp_nucleate(state, bubble, distance);
        }
    }
}
