/* Nucleation is a Poisson process over the wall under liquid, so that it depends on neither the
 * cells nor the step. Sites are drawn at the highest rate that any place in a slug can have, and
 * each fires with the share of that rate which its place really has: Lewis and Shedler, "Simulation
 * of nonhomogeneous Poisson processes by thinning". */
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

static double active_share(const plp_state *state, double wall, double pressure) {
    const plp_fluid *fluid = state->mesh->design.fluid;
    const plp_fluid_place at = plp_fluid_locate(fluid, plp_min(wall, fluid->max_temperature));
    return plp_active_sites(PLP_FLUID_MEMBER(at, pressure) - pressure,
                            state->properties.needed_excess,
                            (int)state->mesh->guesses.site_exponent);
}

/* The part of a slug in which sites may fire. */
typedef struct ground {
    double nearest, farthest; /* volumes from the bubble's head */
    double coolest;           /* wall */
    double most_share;        /* of the sites that are active anywhere */
} ground;

static ground ground_of(const plp_state *state, const plp_bubble *bubble) {
    const plp_bubble *next = plp_beside(bubble, PLP_HEAD);
    const plp_slug *slug = &bubble->slug;
    const double clearance = state->mesh->guesses.site_clearance;
    ground found = {
        clearance * state->unit_volume[plp_bore_at(state, &bubble->end[PLP_HEAD])],
        slug->volume - clearance * state->unit_volume[plp_bore_at(state, &next->end[PLP_TAIL])],
        plp_min(bubble->temperature, next->temperature) + state->properties.idle_superheat, 0};
    if (found.nearest < found.farthest && slug->hottest > found.coolest) {
        const double weight = state->properties.buoyancy * state->steepest * slug->volume;
        found.most_share =
            active_share(state, slug->hottest, plp_min(bubble->pressure, next->pressure) - weight);
    }
    return found;
}

/* The distance of a site that lies `at` so many cells from the start of the head's, if it fires. */
static double try_site(plp_state *state, const plp_bubble *bubble, const ground *slug, double at) {
    const plp_mesh *mesh = state->mesh;
    const plp_spot head = plp_spot_of(&bubble->end[PLP_HEAD]);
    const bool wrapped = head.cell + (int)at >= mesh->count;
    const int index = head.cell + (int)at - (wrapped ? mesh->count : 0);
    const plp_cell *cell = &mesh->cells[index];
    const plp_spot site = {index, (at - (int)at) * cell->volume};
    const double distance = plp_volume_before(state, site) + (wrapped ? mesh->volume : 0) -
                            plp_volume_before(state, head);
    if (state->wall[index] <= slug->coolest || distance < slug->nearest ||
        distance > slug->farthest) {
        return 0;
    }
    const double share =
        active_share(state, state->wall[index], liquid_pressure(state, bubble, site, distance));
    const double bores = cell->volume / state->unit_volume[cell->bore];
    return plp_random(state) * slug->most_share * mesh->most_bores < share * bores ? distance : 0;
}

double plp_firing_site(plp_state *state, const plp_bubble *bubble) {
    const plp_mesh *mesh = state->mesh;
    const ground slug = ground_of(state, bubble);
    if (!(slug.most_share > 0)) {
        return 0;
    }
    const plp_meniscus *from = &bubble->end[PLP_HEAD];
    const plp_meniscus *to = &plp_beside(bubble, PLP_HEAD)->end[PLP_TAIL];
    const int cells = to->cell - from->cell + 1 + (plp_wraps(from, to) ? mesh->count : 0);
    const double drawn = cells * mesh->most_bores * slug.most_share * state->thermal_step /
                         (mesh->guesses.site_rest * mesh->guesses.site_spacing);
    while (state->hazard < drawn) {
        const double distance =
            try_site(state, bubble, &slug, plp_min(state->hazard / drawn * cells, cells - 1e-9));
        const double gap = -log(plp_random(state));
        if (distance > 0) {
            state->hazard = gap;
            return distance;
        }
        state->hazard += gap;
    }
    state->hazard -= drawn;
    return 0;
}

PLP_DISPATCHED void plp_step_sites(plp_state *state) {
    PLP_EACH_BUBBLE(bubble, state) {
        const double distance = plp_firing_site(state, bubble);
        if (distance > 0) {
            plp_nucleate(state, bubble, distance);
        }
    }
}
