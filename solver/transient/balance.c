#include "solver/transient/balance.h"

#include "models/transient/friction.h"
#include "models/transient/nucleation.h"
#include "solver/transient/steps.h"

/* Properties are renewed when a mean temperature has moved by this share of itself. */
static const double liquid_tolerance = 5e-4;
static const double vapor_tolerance = 3e-3;

static void set_bores(plp_state *state) {
    const plp_mesh *mesh = state->mesh;
    plp_properties *properties = &state->properties;
    const plp_saturation *s = &properties->liquid;
    for (int i = 0; i < 2; i++) {
        const plp_channel *bore = &mesh->bores[i];
        const double resistance =
            mesh->design.friction_factor * plp_laminar_resistance(bore, s->liquid_viscosity);
        properties->bore[i].inertia = s->liquid_density / bore->area;
        properties->bore[i].resistance = resistance;
        properties->bore[i].reynolds =
            s->liquid_density * bore->diameter / (bore->area * s->liquid_viscosity);
        properties->bore[i].capillary = s->liquid_viscosity / (bore->area * s->surface_tension);
        properties->bore[i].dynamic = s->liquid_density / (bore->area * bore->area);
        properties->bore[i].capillary_pressure = 4 * s->surface_tension / bore->diameter;
        properties->bore[i].meniscus_length = mesh->guesses.meniscus_conductance * bore->perimeter;
        properties->bore[i].end_resistance =
            0.5 * resistance * plp_slug_end_length(bore->diameter, s);
        properties->bend_drop[i] =
            s->liquid_density *
            plp_bend_drop(bore->area, mesh->bores[!i].area, mesh->guesses.bend_loss);
    }
}

/* Full corners have eight contact lines, each of which conducts like that of a meniscus. */
static double corner_edges(const plp_mesh *mesh) {
    const double area = 0.5 * (mesh->corner_share[0] * mesh->bores[0].area +
                               mesh->corner_share[1] * mesh->bores[1].area);
    return area > 0 ? 8 * mesh->guesses.meniscus_conductance / area : 0;
}

void plp_set_properties(plp_state *state, double liquid_temperature, double vapor_temperature) {
    const plp_design *design = &state->mesh->design;
    const plp_guesses *guesses = &state->mesh->guesses;
    const plp_fluid *fluid = design->fluid;
    plp_properties *properties = &state->properties;
    plp_saturation *liquid = &properties->liquid;
    plp_saturation vapor;
    properties->liquid_temperature =
        plp_clamp(liquid_temperature, fluid->min_temperature, fluid->max_temperature);
    properties->vapor_temperature = vapor_temperature;
    plp_fluid_at(fluid, properties->liquid_temperature, liquid);
    plp_fluid_at(fluid, vapor_temperature, &vapor);
    properties->latent_heat = vapor.latent_heat;
    properties->vapor_enthalpy =
        liquid->liquid_enthalpy + vapor.latent_heat +
        liquid->liquid_heat_capacity * (vapor_temperature - properties->liquid_temperature);
    properties->pressure = vapor.pressure;
    properties->buoyancy = liquid->liquid_density - liquid->vapor_density;
    properties->needed_excess =
        2 * vapor.surface_tension / plp_site_radius(design, vapor_temperature);
    properties->idle_superheat = 0.05 * log1p(properties->needed_excess / vapor.pressure) *
                                 vapor.pressure / vapor.pressure_slope;

    /* A large factor would make the wall's step unstable, unless a bare wall resists more. */
    const double evaporating = design->boiling_factor * liquid->liquid_conductivity;
    const double condensing = design->condensation_factor * liquid->liquid_conductivity;
    properties->film = (plp_film_law){
        .evaporating = evaporating,
        .condensing = condensing,
        .evaporating_offset = plp_max(guesses->film_offset, evaporating / state->most_htc),
        .condensing_offset = plp_max(guesses->film_offset, condensing / state->most_htc),
        .per_patchy = 1 / guesses->patchy_film,
        .corner_edges = corner_edges(state->mesh)};
    state->capped = plp_max(evaporating, condensing) / state->most_htc > 2 * guesses->film_offset;
    set_bores(state);
    const double capacity = liquid->liquid_density * liquid->liquid_heat_capacity;
    state->liquid_per_watt = state->time_step / (liquid->liquid_density * vapor.latent_heat);
    state->most_approach = plp_min(0.5, 0.5 * state->most_htc * state->thermal_step * 4 /
                                            (capacity * plp_max(state->mesh->bores[0].diameter,
                                                                state->mesh->bores[1].diameter)));
}

static void add_liquid(const plp_state *state, double volume, double temperature,
                       plp_totals *totals) {
    const plp_saturation *liquid = &state->properties.liquid;
    const double mass = volume * liquid->liquid_density;
    totals->mass += mass;
    totals->volume += volume;
    totals->heat_capacity += mass * liquid->liquid_heat_capacity;
    totals->energy +=
        mass * (liquid->liquid_enthalpy + liquid->liquid_heat_capacity *
                                              (temperature - state->properties.liquid_temperature));
}

/* The room between a bubble and the next, once both have grown. */
static double gap_ahead(const plp_state *state, const plp_bubble *bubble) {
    const plp_meniscus *from = &bubble->end[PLP_HEAD];
    const plp_meniscus *to = &bubble->link[PLP_HEAD]->end[PLP_TAIL];
    const double *first = state->mesh->cells[from->cell].before;
    const double *last = state->mesh->cells[to->cell].before;
    const double gap = (last[0] - first[0]) + (last[1] - first[1]) + (to->offset - from->offset);
    return (gap < 0 ? gap + state->mesh->volume : gap) - from->growth - to->growth;
}

plp_totals plp_totals_of(const plp_state *state) {
    const plp_mesh *mesh = state->mesh;
    plp_totals totals = {.energy = -state->properties.pressure * mesh->volume};
    PLP_EACH_BUBBLE(bubble, state) {
        double space = 0;
        PLP_EACH_PIECE(piece, state, bubble) {
            add_liquid(state, *piece.film, state->wall[piece.cell], &totals);
            space += piece.cover - *piece.film;
        }
        double liquid = 0;
        for (const plp_parcel *parcel = bubble->slug.end[PLP_TAIL]; parcel != NULL;
             parcel = parcel->link[PLP_HEAD]) {
            add_liquid(state, parcel->volume, parcel->temperature, &totals);
            liquid += parcel->volume;
        }
        totals.volume += space + bubble->end[PLP_TAIL].growth + bubble->end[PLP_HEAD].growth;
        totals.misfit += fabs(space - bubble->volume) + fabs(liquid - bubble->slug.volume) +
                         fabs(liquid - gap_ahead(state, bubble));
        totals.mass += bubble->mass;
        totals.gas += bubble->gas;
        totals.energy += bubble->mass * state->properties.vapor_enthalpy;
    }
    for (size_t i = 0; i < mesh->wall.count; i++) {
        totals.energy += state->capacity[i] * state->temperature[i];
        totals.heat_capacity += state->capacity[i];
    }
    return totals;
}

double plp_warm_all(plp_state *state, double kelvins) {
    double capacity = 0;
    double liquid = 0;
    for (size_t i = 0; i < state->mesh->wall.count; i++) {
        state->temperature[i] += kelvins;
        capacity += state->capacity[i];
    }
    for (int i = 0; i < state->mesh->count; i++) {
        liquid += state->film[i];
    }
    PLP_EACH_BUBBLE(bubble, state) {
        liquid += bubble->slug.volume + bubble->end[PLP_TAIL].film + bubble->end[PLP_HEAD].film;
        for (plp_parcel *parcel = bubble->slug.end[PLP_TAIL]; parcel != NULL;
             parcel = parcel->link[PLP_HEAD]) {
            parcel->temperature += kelvins;
        }
    }
    plp_refresh_wall(state);
    const plp_saturation *s = &state->properties.liquid;
    return kelvins * (capacity + liquid * s->liquid_density * s->liquid_heat_capacity);
}

/* A slug pushes into its two bubbles in proportion to their sizes. */
static void expand_liquid(plp_state *state, double ratio) {
    PLP_EACH_BUBBLE(bubble, state) {
        plp_bubble *next = bubble->link[PLP_HEAD];
        const double swelling = bubble->slug.volume * (ratio - 1);
        const double own = plp_max(bubble->volume, 0) + 1e-100;
        const double share = own / (own + plp_max(next->volume, 0));
        bubble->end[PLP_HEAD].growth -= share * swelling;
        next->end[PLP_TAIL].growth -= (1 - share) * swelling;
        bubble->slug.volume += swelling;
        for (plp_parcel *parcel = bubble->slug.end[PLP_TAIL]; parcel != NULL;
             parcel = parcel->link[PLP_HEAD]) {
            parcel->volume *= ratio;
        }
        PLP_EACH_PIECE(piece, state, bubble) {
            bubble->volume -= *piece.film * (ratio - 1);
            *piece.film *= ratio;
        }
    }
}

/* The vapor's enthalpy changes with the properties, and the whole pipe pays for that. */
void plp_follow_properties(plp_state *state, double vapor_temperature) {
    const plp_properties *properties = &state->properties;
    if (fabs(state->liquid_temperature / properties->liquid_temperature - 1) < liquid_tolerance &&
        fabs(vapor_temperature / properties->vapor_temperature - 1) < vapor_tolerance) {
        return;
    }
    const double energy = plp_totals_of(state).energy;
    const double density = properties->liquid.liquid_density;
    plp_set_properties(state, state->liquid_temperature, vapor_temperature);
    expand_liquid(state, density / properties->liquid.liquid_density);
    const plp_totals after = plp_totals_of(state);
    plp_warm_all(state, (energy - after.energy) / after.heat_capacity);
}
