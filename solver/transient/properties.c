#include "solver/transient/properties.h"

#include "models/transient/collar.h"
#include "models/transient/deposit.h"
#include "models/transient/friction.h"
#include "models/transient/nucleation.h"
#include "models/transient/wetting.h"

/* The table is renewed when its film would have moved by about 2 %. */
static void tabulate_deposit(const plp_mesh *mesh, int index, plp_bore_properties *bore) {
    const double laplace = bore->reynolds / bore->capillary;
    bore->rows_per_root = PLP_DEPOSIT_ROWS * sqrt(bore->reynolds / PLP_DEPOSIT_REYNOLDS);
    if (fabs(laplace - bore->laplace) < 0.03 * laplace) {
        return;
    }
    bore->laplace = laplace;
    const double dewetting = plp_dewetting_capillary(mesh->receding_angle) * laplace;
    const double corners = mesh->corner_share[index];
    for (int i = 0; i <= PLP_DEPOSIT_ROWS; i++) {
        const double root = (double)i / PLP_DEPOSIT_ROWS;
        const double reynolds = PLP_DEPOSIT_REYNOLDS * root * root;
        const double film =
            plp_max(plp_deposit_share(reynolds, laplace), mesh->guesses.thinnest_deposit);
        const double wetted =
            dewetting > 0 ? plp_smooth_step(reynolds, 0.5 * dewetting, 1.5 * dewetting) : 1;
        const double share = corners + (1 - corners) * film * wetted;
        bore->deposit[i] = share / (1 - share);
    }
}

static void set_bore(plp_state *state, int index) {
    const plp_mesh *mesh = state->mesh;
    const plp_saturation *s = &state->properties.liquid;
    const plp_channel *channel = &mesh->bores[index];
    plp_bore_properties *bore = &state->properties.bore[index];
    bore->inertia = s->liquid_density / channel->area;
    bore->resistance =
        mesh->design.friction_factor * plp_laminar_resistance(channel, s->liquid_viscosity);
    bore->end_resistance = 0.5 * bore->resistance * plp_slug_end_length(channel->diameter, s);
    bore->reynolds = s->liquid_density * channel->diameter / (channel->area * s->liquid_viscosity);
    bore->blasius = plp_blasius_excess(channel, bore->reynolds);
    bore->capillary = s->liquid_viscosity / (channel->area * s->surface_tension);
    bore->dynamic = s->liquid_density / (channel->area * channel->area);
    const double wetting = 4 * s->surface_tension / channel->diameter;
    const double held = plp_hysteresis(mesh->advancing_angle, mesh->receding_angle);
    bore->capillary_pressure = wetting * (cos(mesh->receding_angle) - 0.5 * held);
    bore->holding_pressure = wetting * 0.5 * held;
    bore->meniscus_length = mesh->guesses.meniscus_conductance * channel->perimeter;
    bore->most_collars = plp_collar_rate(s, 0.5 * channel->diameter, 1);
    tabulate_deposit(mesh, index, bore);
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
        .side_film = guesses->side_film};
    state->capped = plp_max(evaporating, condensing) / state->most_htc > 2 * guesses->film_offset;
    for (int i = 0; i < 2; i++) {
        set_bore(state, i);
    }
    const double capacity = liquid->liquid_density * liquid->liquid_heat_capacity;
    state->liquid_per_watt = state->time_step / (liquid->liquid_density * vapor.latent_heat);
    state->most_approach = plp_min(0.5, 0.5 * state->most_htc * state->thermal_step * 4 /
                                            (capacity * plp_max(state->mesh->bores[0].diameter,
                                                                state->mesh->bores[1].diameter)));
}
