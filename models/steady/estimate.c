/* Takes quality as linear in each section, and in turn fits the inlet quality to the charge, the
 * flow to the weight of the legs, and the temperature to the condenser. */
#include "models/steady/estimate.h"

#include "base/bisect.h"
#include "models/steady/loop.h"

/* The mean void while quality runs from `low` to `high`, both over the density ratio. */
static double ramp_void(double low, double high) {
    if (high <= 0) {
        return 0;
    }
    const double x = low > 0 ? 0.55 * low + 0.45 * high : 0.4 * high;
    return (low > 0 ? 1 : high / (high - low)) * x / (x + 1);
}

static void leg_voids(const plp_pipe *pipe, double inlet, double rise, double voids[2]) {
    const double down = pipe->legs[PLP_DOWN].channel.perimeter;
    const double middle = inlet + rise * down / (down + pipe->legs[PLP_UP].channel.perimeter);
    const double outlet = inlet + rise;
    const double level = pipe->design.adiabatic_length / pipe->length;
    voids[PLP_DOWN] =
        (inlet > 0 ? level * inlet / (inlet + 1) : 0) + (1 - level) * ramp_void(inlet, middle);
    voids[PLP_UP] = level * outlet / (outlet + 1) + (1 - level) * ramp_void(middle, outlet);
}

/* Bisects on the logarithm of the outlet quality while the inlet is subcooled, then of the inlet's.
 */
static void fit_charge(const plp_pipe *pipe, const plp_saturation *s, int halvings,
                       plp_turn_estimate *estimate, double voids[2]) {
    const double down = pipe->legs[PLP_DOWN].channel.area;
    const double up = pipe->legs[PLP_UP].channel.area;
    const double wanted = plp_max(
        (s->liquid_density - pipe->charge_density) / (s->liquid_density - s->vapor_density), 0.01);
    const double rise = estimate->quality_rise / estimate->density_ratio;
    plp_bisection dry = {
        .holds = plp_min(2 / (1.01 - plp_min(wanted, 1)), 1 + 1 / estimate->density_ratio),
        .fails = 0.01 / (1 + rise),
        .halvings = halvings,
        .logarithmic = true};
    while (plp_bisect_next(&dry)) {
        const double inlet = (dry.middle - 1) * (dry.middle < 1 ? rise : 1);
        leg_voids(pipe, inlet, rise, voids);
        plp_bisect_narrow(&dry, down * voids[PLP_DOWN] + up * voids[PLP_UP] > wanted * (down + up));
        estimate->quality_in = inlet * estimate->density_ratio;
    }
}

static plp_flow leg_flow(const plp_pipe *pipe, int side, const plp_saturation *s,
                         const plp_turn_estimate *estimate, double quality) {
    const plp_channel *channel = &pipe->legs[side].channel;
    return (plp_flow){.fluid = pipe->design.fluid,
                      .state = s,
                      .channel = channel,
                      .mass_flux = estimate->mass_flow / channel->area,
                      .quality = plp_max(quality, 0),
                      .length = pipe->design.condenser_length};
}

static void fit_flow(const plp_pipe *pipe, const plp_saturation *s, const double voids[2],
                     plp_turn_estimate *estimate) {
    const double outlet = estimate->quality_in + estimate->quality_rise;
    const plp_flow down = leg_flow(pipe, PLP_DOWN, s, estimate, estimate->quality_in);
    const plp_flow up = leg_flow(pipe, PLP_UP, s, estimate, 0.8 * outlet + 0.2 * down.quality);
    const double friction =
        pipe->design.friction_factor *
        (pipe->closures.friction->evaluate(&down) + pipe->closures.friction->evaluate(&up));
    const double driving = (s->liquid_density - s->vapor_density) * pipe->gravity *
                           plp_max(voids[PLP_UP] - voids[PLP_DOWN], 1e-4);
    const double ratio = plp_clamp(driving / friction, 1e-3, 1e3);
    estimate->mass_flow *= sqrt(ratio);
    if (!pipe->lumped) {
        /* The vapor that flashes as the pressure falls cannot exceed what the heat makes. */
        const double cooling = 0.5 * driving * pipe->length / s->pressure_slope;
        estimate->mass_flow =
            plp_min(estimate->mass_flow, estimate->heat / (s->liquid_heat_capacity * cooling));
    }
}

/* How far above the sink the vapor must be for a condenser that also subcools its liquid. */
static double flooded_excess(double latent, double subcooling, double vapor_conductance,
                             double liquid_units) {
    plp_bisection too_short = {.holds = plp_max(subcooling, latent / vapor_conductance),
                               .fails =
                                   latent / vapor_conductance + subcooling * (1 + 1 / liquid_units),
                               .halvings = 8,
                               .logarithmic = true};
    while (plp_bisect_next(&too_short)) {
        const double excess = too_short.middle;
        const double length =
            latent / (vapor_conductance * excess) - log1p(-subcooling / excess) / liquid_units;
        plp_bisect_narrow(&too_short, length > 1);
    }
    return too_short.fails;
}

/* The resistance from the vapor to the sink. */
static double cooling_resistance(const plp_pipe *pipe, const plp_saturation *s,
                                 const plp_turn_estimate *estimate) {
    const double outlet = estimate->quality_in + estimate->quality_rise;
    const plp_flow flow =
        leg_flow(pipe, PLP_UP, s, estimate, 0.5 * (outlet + plp_max(estimate->quality_in, 0)));
    const double area = pipe->design.condensation_factor * pipe->design.condenser_length *
                        (pipe->legs[PLP_DOWN].channel.perimeter + flow.channel->perimeter);
    const double outside = pipe->condenser_resistance + pipe->sink_resistance;
    const double film = pipe->closures.condensation->evaluate(&flow);
    if (pipe->lumped) {
        return outside + 1 / (film * area);
    }
    const double liquid = plp_liquid_htc(&flow);
    const double x = plp_min(flow.quality, 1);
    const double mixed = liquid + (film - liquid) * x / (x + estimate->density_ratio);
    const double sensible = plp_max(-estimate->quality_in, 0) / estimate->quality_rise;
    const double capacity = estimate->mass_flow * s->liquid_heat_capacity;
    return flooded_excess((1 - sensible) * estimate->heat, sensible * estimate->heat / capacity,
                          1 / (outside + 1 / (mixed * area)),
                          1 / ((outside + 1 / (liquid * area)) * capacity)) /
           estimate->heat;
}

static void fit_heat(const plp_pipe *pipe, double cooling, plp_turn_estimate *estimate) {
    const plp_design *design = &pipe->design;
    /* Boiling is taken as a third of the resistance inside the condenser. */
    const double heating =
        pipe->condenser_resistance * design->condenser_length / design->evaporator_length +
        plp_max(cooling - pipe->condenser_resistance - pipe->sink_resistance, 0) / 3;
    const double through = heating + cooling - pipe->sink_resistance;
    const double bypass = pipe->lumped ? 0 : pipe->axial_conductance;
    const double outside =
        pipe->sink_resistance + pipe->contact_resistance + pipe->source_resistance;
    const double total = isnan(pipe->heat)
                             ? (design->source_temperature - design->sink_temperature) /
                                   (outside + through / (1 + bypass * through))
                             : pipe->heat;
    estimate->heat = total / (1 + bypass * through);
    estimate->temperature = design->sink_temperature + total * pipe->sink_resistance +
                            estimate->heat * (cooling - pipe->sink_resistance);
}

PLP_DISPATCHED plp_turn_estimate plp_estimate_turn(const plp_pipe *pipe, double ceiling) {
    const plp_design *design = &pipe->design;
    const bool lumped = pipe->lumped;
    const double area = plp_min(pipe->legs[PLP_DOWN].channel.area, pipe->legs[PLP_UP].channel.area);
    const double typical_flux = 150;
    const double typical_htc = 3000;
    plp_turn_estimate estimate = {.mass_flow = typical_flux * area};
    double cooling =
        pipe->condenser_resistance + pipe->sink_resistance +
        1 / (typical_htc * design->condenser_length * 2 * pipe->legs[PLP_UP].channel.perimeter);
    fit_heat(pipe, cooling, &estimate);
    /* An evaluation of the resolved model costs as much as many rounds here. */
    const int rounds = lumped ? 2 : (pipe->flashing > 200 ? 10 : 6);
    for (int round = 1; round <= rounds; round++) {
        plp_saturation s;
        plp_saturation_at(design->fluid, plp_min(estimate.temperature, ceiling), &s);
        estimate.density_ratio = s.vapor_density / s.liquid_density;
        estimate.quality_rise = (lumped ? design->latent_fraction : 1) * estimate.heat /
                                (estimate.mass_flow * s.latent_heat);
        double voids[2] = {0};
        fit_charge(pipe, &s, lumped ? 6 : 10, &estimate, voids);
        const double latest = cooling_resistance(pipe, &s, &estimate);
        cooling = lumped ? latest : sqrt(cooling * latest);
        fit_heat(pipe, cooling, &estimate);
        fit_flow(pipe, &s, voids, &estimate);
    }
    estimate.temperature = plp_min(estimate.temperature, ceiling);
    return estimate;
}
