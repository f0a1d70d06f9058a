#include "solver/transient/start.h"

#include "models/transient/vapor.h"
#include "solver/transient/meniscus.h"
#include "solver/transient/properties.h"
#include "solver/transient/steps.h"

enum { MOST_FLOW_STEPS = 16 };

int plp_flow_steps(const plp_mesh *mesh, double temperature) {
    plp_saturation liquid;
    plp_fluid_at(mesh->design.fluid, temperature, &liquid);
    const double factor =
        plp_max(plp_max(mesh->design.boiling_factor, mesh->design.condensation_factor), 1);
    const double dry_htc = factor * liquid.liquid_conductivity / mesh->guesses.film_offset;
    double steps = plp_min(MOST_FLOW_STEPS, mesh->thermal_step / mesh->time_step + 1e-6);
    for (int i = 0; i < mesh->count; i++) {
        const double seconds = mesh->wall.capacity[mesh->cells[i].node] /
                               (dry_htc * mesh->wall.wetted[mesh->cells[i].node]);
        steps = plp_min(steps, seconds / mesh->time_step);
    }
    return (int)plp_max(steps, 1);
}

void plp_set_gravity(plp_state *state, const plp_design *design) {
    const plp_mesh *mesh = state->mesh;
    double up[3];
    const double rounding = 1e-9 * plp_design_up(design, up);
    state->steepest = 0;
    for (int i = 0; i < mesh->count; i++) {
        state->potential[i] = plp_dot(up, mesh->places[i].start);
        const double rise = plp_dot(up, mesh->places[i].end) - state->potential[i];
        const bool level = fabs(rise) <= rounding * mesh->lengths[i];
        state->slope[i] = level ? 0 : rise / mesh->cells[i].volume;
        state->steepest = plp_max(state->steepest, fabs(state->slope[i]));
    }
    plp_set_runoff(state);
}

void plp_set_flow_steps(plp_state *state, int flow_steps) {
    const double step = state->thermal_step / flow_steps;
    state->liquid_per_watt *= step / state->time_step;
    state->time_step = step;
    state->steps_per_second = 1 / step;
    state->flow_steps = flow_steps;
}

void plp_start_empty(plp_state *state, double temperature, double time_step, int flow_steps) {
    const plp_wall_grid *grid = &state->mesh->wall;
    state->time_step = time_step;
    state->steps_per_second = 1 / time_step;
    state->flow_steps = flow_steps;
    state->thermal_step = flow_steps * time_step;
    state->liquid_temperature = temperature;
    state->most_htc = INFINITY;
    for (size_t i = 0; i < grid->count; i++) {
        state->temperature[i] = temperature;
        state->outside[i] = plp_outside_conductance(grid, i);
    }
    plp_refresh_wall(state);
    plp_set_drive(state, state->mesh->drive);
    plp_set_gravity(state, &state->mesh->design);
    /* The wall's least capacity needs the properties, and they need the wall's. */
    plp_set_properties(state, temperature, temperature);
    plp_fit_wall(state, 1);
    plp_set_properties(state, temperature, temperature);
    state->hastened_energy = 0;
    state->hazard = 1;
}

plp_bubble *plp_start_pair(plp_state *state, double extent, double film_share, double liquid) {
    const double temperature = state->liquid_temperature;
    plp_bubble *before = state->ring.first != NULL ? plp_beside(state->ring.first, PLP_TAIL) : NULL;
    const plp_spot place = before != NULL ? plp_shifted(state, plp_spot_of(&before->end[PLP_HEAD]),
                                                        before->slug.volume)
                                          : plp_shifted(state, (plp_spot){0}, state->origin);
    plp_bubble *bubble = plp_ring_insert(&state->ring, before);
    const int parcels = (int)ceil(liquid / state->parcel_volume);
    for (int i = 0; i < parcels; i++) {
        plp_slug_extend(state, &bubble->slug, PLP_HEAD, liquid / parcels, temperature);
    }
    plp_put_end(&bubble->end[PLP_TAIL], place);
    plp_put_end(&bubble->end[PLP_HEAD], place);
    plp_recede(state, bubble, PLP_HEAD, extent, 0);
    PLP_EACH_PIECE(piece, state, bubble) { *piece.film = film_share * piece.cover; }
    const plp_vapor vapor = plp_vapor_at(state->mesh->design.fluid, temperature);
    bubble->volume = plp_bubble_space(state, bubble);
    bubble->mass = vapor.density * bubble->volume;
    bubble->temperature = temperature;
    bubble->pressure = vapor.pressure;
    return bubble;
}

/* Two slugs a leg, or one in thirty bores if that is more; but none shorter than a few bores. */
static int slug_count(const plp_mesh *mesh, double slug_share) {
    const double bores = mesh->volume / mesh->bore_volume;
    const double wanted = plp_min(plp_max(2 * mesh->path.legs, bores / 30), 0.5 * mesh->count);
    return (int)plp_max(plp_min(wanted, 0.5 * bores * plp_min(slug_share, 1 - slug_share)), 1);
}

static double random_length(plp_state *state) { return 0.3 + plp_random(state); }

static void arrange(plp_state *state, double liquid_share) {
    const plp_mesh *mesh = state->mesh;
    const double film_share = plp_min(0.05, 0.25 * liquid_share);
    const double bubble_share = (1 - liquid_share) / (1 - film_share);
    const int count = slug_count(mesh, 1 - bubble_share);
    state->origin = mesh->volume * plp_random(state);
    const uint64_t replay = state->random;
    double bubbles = 0;
    double slugs = 0;
    double last = 0;
    for (int i = 0; i < count; i++) {
        bubbles += random_length(state);
        slugs += last = random_length(state);
    }
    if (mesh->sealed) { /* the last slug lies half on each side of the seal */
        state->origin = 0.5 * mesh->volume * (1 - bubble_share) * last / slugs;
    }
    state->random = replay;
    for (int i = 0; i < count; i++) {
        const double extent = mesh->volume * bubble_share * random_length(state) / bubbles;
        const double liquid = mesh->volume * (1 - bubble_share) * random_length(state) / slugs;
        plp_start_pair(state, extent, film_share, liquid);
    }
}

plp_reason plp_start_filled(plp_state *state, uint64_t seed, int run) {
    const plp_mesh *mesh = state->mesh;
    const plp_saturation *s = &state->properties.liquid;
    const double share =
        (mesh->charge / mesh->volume - s->vapor_density) / (s->liquid_density - s->vapor_density);
    const double least = 0.2 * plp_max(state->unit_volume[0], state->unit_volume[1]) / mesh->volume;
    if (share > 1 - least) {
        return PLP_REASON_FULL;
    }
    if (share < least) {
        return PLP_REASON_NO_LIQUID;
    }
    /* Mixed first, so that neighbouring seeds share no run. */
    state->random = seed;
    state->random = (uint64_t)(plp_random(state) * 0x1p63) + (uint64_t)run * 0xD1B54A32D192ED03ULL;
    state->hazard = -log(plp_random(state));
    arrange(state, share);

    const plp_design *design = &mesh->design;
    state->total_gas = design->gas_pressure * (1 - plp_design_fill_ratio(design)) * mesh->volume /
                       plp_design_fill_temperature(design);
    PLP_EACH_BUBBLE(bubble, state) {
        bubble->gas = state->total_gas * bubble->volume / ((1 - share) * mesh->volume);
        plp_slug_survey(state, bubble);
    }
    return PLP_REASON_NONE;
}
