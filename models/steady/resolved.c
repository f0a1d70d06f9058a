/* The resolved model: pressure and enthalpy carried round the turn with local properties.
 * docs/model.md gives the equations.
 *
 * Two branches start at the condenser's inlet and meet within the condenser. Each goes the
 * way in which errors decay. Subcooling decays with the flow. At low pressure, friction makes vapor
 * and vapor makes friction, which decays against the flow. */
#include "base/bisect.h"
#include "models/steady/estimate.h"
#include "models/steady/straddle.h"

/* The width in quality of the layer over which a leg empties: the density ratio, widened by the
 * flashing that the weight of the liquid causes. */
static double layer_width(const plp_pipe *pipe, const plp_saturation *s) {
    const double head = s->liquid_density * pipe->gravity * pipe->length;
    const double flashing = s->liquid_heat_capacity * head / (s->pressure_slope * s->latent_heat);
    return s->vapor_density / s->liquid_density + 0.1 * plp_min(flashing, 0.05);
}

/* The quality at the condenser's inlet. Mass depends steeply on it where either adiabatic section
 * starts to hold vapor, so the unknown stretches both places: the up leg's below 0, the down leg's
 * above. */
static double top_quality(double dryness, double rise, double width) {
    const double t = exp(dryness);
    return rise * t / sqrt(sqrt(1 + t * t * t * t)) + width * (dryness > 0 ? t - 1 : dryness);
}

/* The heat that passes along the wall. */
static double wall_heat(const plp_pipe *pipe, double fluid_heat) {
    if (!isnan(pipe->heat)) {
        return pipe->heat - fluid_heat;
    }
    const double outside =
        pipe->source_resistance + pipe->contact_resistance + pipe->sink_resistance;
    const double span = pipe->design.source_temperature - pipe->design.sink_temperature;
    return pipe->axial_conductance * plp_max(span - fluid_heat * outside, 0) /
           (1 + pipe->axial_conductance * outside);
}

static double both_perimeters(const plp_pipe *pipe) {
    return pipe->legs[PLP_DOWN].channel.perimeter + pipe->legs[PLP_UP].channel.perimeter;
}

static plp_duct duct_of(const plp_pipe *pipe, const plp_turn *turn, size_t index) {
    const plp_section section = plp_pipe_section(pipe, index);
    const plp_leg *leg = &pipe->legs[section.side];
    const double heat_flux = section.kind == PLP_EVAPORATOR
                                 ? turn->fluid_heat / (both_perimeters(pipe) * section.length)
                                 : 0;
    return (plp_duct){.pipe = pipe,
                      .leg = leg,
                      .section = section,
                      .to = section.length,
                      .upstream = section.kind != PLP_CONDENSER,
                      .mass_flow = turn->mass_flow,
                      .mass_flux = turn->mass_flow / leg->channel.area,
                      .gravity = section.side == PLP_UP ? pipe->gravity : -pipe->gravity,
                      .heat_flux = heat_flux,
                      .enthalpy_slope = heat_flux * leg->channel.perimeter / turn->mass_flow,
                      .sink = pipe->design.sink_temperature +
                              (turn->total_heat - turn->fluid_heat) * pipe->sink_resistance};
}

static void add_section(const plp_duct *duct, const plp_port *in, const plp_port *out,
                        const plp_integrals *sums, plp_turn *turn) {
    const plp_pipe *pipe = duct->pipe;
    const plp_leg *leg = duct->leg;
    const double length = duct->section.length;
    const double weight = duct->gravity * sums->density;
    const double areas = pipe->legs[PLP_DOWN].channel.area + pipe->legs[PLP_UP].channel.area;
    turn->mean_density += sums->density * leg->channel.area / (areas * pipe->length);
    turn->driving -= weight;
    turn->friction += sums->friction;
    turn->acceleration += in->pressure - out->pressure - weight - sums->friction;

    const double share = leg->channel.perimeter / both_perimeters(pipe);
    const double heat = duct->mass_flow * (out->enthalpy - in->enthalpy);
    if (duct->section.kind == PLP_EVAPORATOR) {
        turn->evaporator_fluid += share * sums->fluid_temperature / length;
        turn->evaporator_inner += share * sums->wall_temperature / length;
        turn->evaporator_outer +=
            leg->outer_share * (sums->wall_temperature + heat * leg->wall_resistance) / length;
    } else if (duct->section.kind == PLP_CONDENSER) {
        turn->condenser_fluid += share * sums->fluid_temperature / length;
        turn->condenser_inner += share *
                                 (duct->sink * (duct->to - duct->from) -
                                  heat * (leg->wall_resistance + leg->sink_resistance)) /
                                 length;
        turn->flooded_share += 0.5 * sums->liquid_length / length;
    }
}

static void pass_duct(const plp_duct *duct, plp_port *port, plp_turn *turn, plp_station *stations) {
    const plp_port start = *port;
    const plp_integrals sums = plp_march(duct, port, turn, stations);
    add_section(duct, duct->upstream ? port : &start, duct->upstream ? &start : port, &sums, turn);
}

static plp_station *stations_of(plp_station *stations, size_t index) {
    return stations != NULL ? &stations[index * PLP_SECTION_STATIONS] : NULL;
}

static void pass(const plp_pipe *pipe, size_t index, plp_port *port, plp_turn *turn,
                 plp_station *stations) {
    const plp_duct duct = duct_of(pipe, turn, index);
    pass_duct(&duct, port, turn, stations_of(stations, index));
}

/* The share of the down leg's condenser to integrate against the flow: none at ordinary pressures,
 * and never so much that an error in subcooling would grow more than e^5-fold. */
static double upstream_share(const plp_duct *duct, double temperature) {
    plp_local liquid;
    plp_local_liquid(duct, temperature, &liquid);
    const plp_saturation *s = &liquid.state;
    const double flashing = plp_swelling(s) * s->liquid_density * duct->section.length *
                            (liquid.friction - s->liquid_density * duct->gravity);
    const double subcooling =
        liquid.conductance * duct->section.length / (duct->mass_flow * s->liquid_heat_capacity);
    return plp_smooth_step(flashing, 1, 4) * plp_min(5 / subcooling, 1);
}

/* Carries `port` from one end of the up leg into the down leg. */
static void pass_bend(const plp_pipe *pipe, size_t index, plp_port *port, plp_turn *turn) {
    const plp_duct duct = duct_of(pipe, turn, index);
    const plp_bend bend = plp_bend_at(&duct, port->temperature, port->quality);
    const double fall = bend.loss + bend.acceleration;
    turn->local += bend.loss;
    turn->acceleration += bend.acceleration;
    *port = plp_port_at(pipe->design.fluid, port->pressure + (duct.upstream ? fall : -fall),
                        port->enthalpy);
}

/* What the branch against the flow has more than the other, where they meet. */
typedef struct gap {
    double enthalpy, pressure;
} gap;

static gap meet(const plp_pipe *pipe, plp_port ahead, plp_port behind, plp_turn *turn,
                plp_station *stations) {
    plp_duct duct = duct_of(pipe, turn, PLP_DOWN_CONDENSER);
    if (pipe->straddles) {
        plp_port inlet = ahead;
        plp_port outlet = behind;
        const plp_integrals sums = plp_straddle(&duct, &inlet, &outlet, turn, stations);
        add_section(&duct, &inlet, &outlet, &sums, turn);
        /* Any miss at the inlet counts too, so that a failed search cannot pass for a solution. */
        const double energy = behind.enthalpy - outlet.enthalpy;
        return (gap){energy + copysign(inlet.enthalpy - ahead.enthalpy, energy),
                     inlet.pressure - ahead.pressure};
    }
    const double share = upstream_share(&duct, turn->outlet_temperature);
    duct.to = (1 - share) * duct.section.length;
    pass_duct(&duct, &ahead, turn, stations);
    if (share > 0) {
        duct.upstream = true;
        duct.to = share * duct.section.length;
        pass_duct(&duct, &behind, turn, stations);
    }
    return (gap){behind.enthalpy - ahead.enthalpy, behind.pressure - ahead.pressure};
}

/* Gives the imbalances of energy and pressure. */
static void go_round(const plp_pipe *pipe, const plp_port *top, double *imbalances, plp_turn *turn,
                     plp_station *stations) {
    const double gained = turn->fluid_heat / turn->mass_flow;
    plp_port behind = *top;
    pass(pipe, PLP_UP_ADIABATIC, &behind, turn, stations);
    turn->quality_out = behind.quality;
    turn->outlet_temperature = behind.saturation_temperature;
    plp_saturation_at(pipe->design.fluid, behind.saturation_temperature, &turn->outlet);
    pass(pipe, PLP_UP_EVAPORATOR, &behind, turn, stations);
    pass_bend(pipe, PLP_UP_EVAPORATOR, &behind, turn);
    pass(pipe, PLP_DOWN_EVAPORATOR, &behind, turn, stations);
    turn->quality_in = behind.quality;
    turn->latent_share = (plp_max(turn->quality_out, 0) - plp_max(turn->quality_in, 0)) *
                         turn->outlet.latent_heat / gained;
    pass(pipe, PLP_DOWN_ADIABATIC, &behind, turn, stations);
    plp_port ahead = *top;
    pass(pipe, PLP_UP_CONDENSER, &ahead, turn, stations);
    pass_bend(pipe, PLP_UP_CONDENSER, &ahead, turn);
    const gap open = meet(pipe, ahead, behind, turn, stations_of(stations, PLP_DOWN_CONDENSER));

    imbalances[PLP_WARMTH] = asinh(open.enthalpy / gained);
    const double shortfall = open.pressure;
    const double lost = turn->friction + turn->local;
    imbalances[PLP_FLOW] = shortfall / sqrt(lost * hypot(lost - shortfall, 0.1 * lost));
}

static void evaluate(const plp_pipe *pipe, const double *unknowns, double *imbalances,
                     plp_turn *turn, plp_station *stations) {
    const double heat = plp_heat_scale(pipe) * exp(unknowns[PLP_HEAT]);
    *turn = (plp_turn){.mass_flow = heat * exp(unknowns[PLP_FLOW]),
                       .fluid_heat = heat,
                       .coldest = INFINITY,
                       .highest_quality = -INFINITY};
    const double bypass = wall_heat(pipe, turn->fluid_heat);
    turn->total_heat = turn->fluid_heat + bypass;

    plp_saturation s;
    plp_saturation_at(pipe->design.fluid, plp_warmth_temperature(pipe, unknowns[PLP_WARMTH]), &s);
    const double rise = turn->fluid_heat / (turn->mass_flow * s.latent_heat);
    const double quality = top_quality(unknowns[PLP_DRYNESS], rise, layer_width(pipe, &s));
    const plp_port top =
        plp_port_at(pipe->design.fluid, s.pressure, s.liquid_enthalpy + quality * s.latent_heat);
    go_round(pipe, &top, imbalances, turn, stations);
    imbalances[PLP_DRYNESS] = plp_imbalance(pipe->charge_density, turn->mean_density);
    if (isnan(pipe->heat)) {
        imbalances[PLP_HEAT] = plp_source_imbalance(pipe, turn);
    } else {
        const double condenser = pipe->design.sink_temperature + pipe->heat * pipe->sink_resistance;
        imbalances[PLP_HEAT] =
            (pipe->axial_conductance * (turn->evaporator_outer - condenser) - bypass) / pipe->heat;
    }
}

static void balance(const plp_pipe *pipe, const double *unknowns, double *imbalances,
                    plp_turn *turn) {
    evaluate(pipe, unknowns, imbalances, turn, NULL);
}

static void profile(const plp_pipe *pipe, const double *unknowns, plp_station *stations) {
    plp_turn turn;
    double imbalances[PLP_UNKNOWNS];
    evaluate(pipe, unknowns, imbalances, &turn, stations);
}

static void guess(const plp_pipe *pipe, double ceiling, double *unknowns) {
    const plp_turn_estimate estimate = plp_estimate_turn(pipe, ceiling);
    plp_saturation s;
    plp_saturation_at(pipe->design.fluid, estimate.temperature, &s);
    const double width = layer_width(pipe, &s);
    const double top = estimate.quality_in + estimate.quality_rise;
    plp_bisection wetter = {.holds = -16, .fails = 16, .halvings = 12};
    while (plp_bisect_next(&wetter)) {
        plp_bisect_narrow(&wetter, top_quality(wetter.middle, estimate.quality_rise, width) < top);
    }
    unknowns[PLP_WARMTH] = plp_temperature_warmth(pipe, estimate.temperature);
    unknowns[PLP_DRYNESS] = 0.5 * (wetter.holds + wetter.fails);
    unknowns[PLP_FLOW] = log(estimate.mass_flow / estimate.heat);
    unknowns[PLP_HEAT] = log(estimate.heat / plp_heat_scale(pipe));
}

const plp_loop_model plp_resolved_model = {
    .guess = guess, .balance = balance, .profile = profile, .closures = plp_chosen_closures};

bool plp_is_creeping(const plp_pipe *pipe, const plp_turn *turn, double share) {
    const double head = plp_charge_head(pipe);
    const double excess = turn->outlet_temperature - pipe->design.sink_temperature;
    return !pipe->lumped && turn->driving < share * head &&
           head / turn->outlet.pressure_slope > 0.25 * excess;
}

/* Flows fold back where the fall of pressure cools the fluid much, towards choking, and just above
 * the least power. Each limit lies well before the fold, so that both sides of a jump are warned.
 */
bool plp_may_have_rivals(const plp_pipe *pipe, const plp_turn *turn) {
    const double cooling_by_flashing = turn->driving / turn->outlet.pressure_slope;
    const double excess = turn->outlet_temperature - pipe->design.sink_temperature;
    const bool flashes = pipe->flashing > 20
                             ? cooling_by_flashing > 0.08 * excess || turn->equilibrium_mach > 0.5
                             : turn->equilibrium_mach > 0.25;
    return flashes || plp_is_creeping(pipe, turn, 0.1);
}
