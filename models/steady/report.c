/* From one balanced turn to the outputs and warnings of the whole pipe. */
#include "models/closures/channel.h"
#include "models/hazards.h"
#include "models/steady/limits.h"

static bool outside(const plp_closure *closure, const plp_flow *flow) {
    return closure->covers != NULL && !closure->covers(flow);
}

/* Closures are judged where they matter most: in the up leg, at the highest quality. */
static unsigned closure_warnings(const plp_pipe *pipe, const plp_turn *turn) {
    const plp_closures *closures = &pipe->closures;
    const plp_channel *channel = &pipe->legs[PLP_UP].channel;
    const plp_flow flow = {.fluid = pipe->design.fluid,
                           .state = &turn->outlet,
                           .channel = channel,
                           .mass_flux = turn->mass_flow / channel->area,
                           .quality = turn->highest_quality,
                           .gravity = pipe->design.gravity};
    return plp_warning_bit(outside(closures->boiling, &flow), PLP_WARN_BOILING_RANGE) |
           plp_warning_bit(outside(closures->condensation, &flow), PLP_WARN_CONDENSATION_RANGE) |
           plp_warning_bit(outside(closures->friction, &flow), PLP_WARN_FRICTION_RANGE) |
           plp_warning_bit(outside(closures->void_fraction, &flow), PLP_WARN_VOID_RANGE);
}

static unsigned lumped_warnings(const plp_design *design, const plp_turn *turn) {
    const double liquid = turn->outlet_temperature + turn->quality_in * turn->outlet.latent_heat /
                                                         turn->outlet.liquid_heat_capacity;
    const bool chosen = design->preset > 0 || design->boiling > 1 || design->friction > 1 ||
                        design->void_fraction > 1 ||
                        design->condensation > PLP_COLLIER_AS_PRINTED + 1;
    return plp_warning_bit(liquid < design->sink_temperature, PLP_WARN_COLDER_THAN_SINK) |
           plp_warning_bit(chosen, PLP_WARN_CLOSURE_IGNORED);
}

static unsigned all_warnings(const plp_pipe *pipe, const plp_turn *turn, double bond) {
    const plp_design *design = &pipe->design;
    const double down = pipe->legs[PLP_DOWN].channel.area;
    const double up = pipe->legs[PLP_UP].channel.area;
    const bool one_way = design->check_valves > 0 && isnan(design->valve_diodicity);
    return plp_warning_bit(bond > 2, PLP_WARN_CAPILLARY_LIMIT) |
           plp_warning_bit(!one_way && fabs(up - down) < 0.01 * (up + down), PLP_WARN_EQUAL_LEGS) |
           plp_warning_bit(!one_way && (design->inclination < 30 || design->inclination > 150),
                           PLP_WARN_LOW_TILT) |
           plp_warning_bit(turn->highest_quality > 0.8, PLP_WARN_NEAR_DRY_OUT) |
           plp_warning_bit(plp_max(turn->equilibrium_mach, turn->frozen_mach) > 0.5,
                           PLP_WARN_NEAR_CHOKING) |
           plp_warning_bit(plp_may_have_rivals(pipe, turn), PLP_WARN_RIVAL_FLOWS) |
           plp_warning_bit(plp_ignored_keys(design, NULL, 0) > 0, PLP_WARN_KEY_IGNORED) |
           closure_warnings(pipe, turn) |
           plp_hazard_warnings(design, turn->outlet_temperature, turn->outlet.pressure,
                               turn->condenser_inner) |
           (pipe->lumped ? lumped_warnings(design, turn) : 0);
}

static void report_heat(const plp_pipe *pipe, const plp_turn *turn, plp_result *result) {
    const plp_design *design = &pipe->design;
    result->power = turn->total_heat * design->turns;
    result->fluid_power = turn->fluid_heat * design->turns;
    result->evaporator_temperature =
        turn->evaporator_outer + turn->total_heat * pipe->contact_resistance;
    result->condenser_temperature =
        design->sink_temperature + turn->total_heat * pipe->sink_resistance;

    const double boiling = turn->evaporator_inner - turn->evaporator_fluid;
    const double condensing = turn->condenser_fluid - turn->condenser_inner;
    const double per_fluid_watt = 1 / result->fluid_power;
    result->resistance_evaporator = boiling * per_fluid_watt;
    result->resistance_transport =
        (turn->evaporator_fluid - turn->condenser_fluid) * per_fluid_watt;
    result->resistance_condenser = condensing * per_fluid_watt;
    result->resistance = (turn->evaporator_inner - turn->condenser_inner) * per_fluid_watt;
    result->resistance_outer =
        (result->evaporator_temperature - result->condenser_temperature) / result->power;
    result->resistance_walls = result->resistance_outer - result->resistance;
    result->resistance_sink = pipe->sink_resistance / design->turns;
    result->resistance_total = result->resistance_outer + result->resistance_sink;

    const double perimeter =
        pipe->legs[PLP_DOWN].channel.perimeter + pipe->legs[PLP_UP].channel.perimeter;
    result->evaporator_htc = turn->fluid_heat / (perimeter * design->evaporator_length * boiling);
    result->condenser_htc = turn->fluid_heat / (perimeter * design->condenser_length * condensing);
    result->latent_share = turn->latent_share;
    result->flooded_share = turn->flooded_share;
}

static void report_flow(const plp_pipe *pipe, const plp_turn *turn, plp_result *result) {
    const plp_saturation *s = &turn->outlet;
    const plp_channel *down = &pipe->legs[PLP_DOWN].channel;
    const plp_channel *up = &pipe->legs[PLP_UP].channel;
    result->mass_flow = turn->mass_flow;
    result->quality_in = turn->quality_in;
    result->quality_out = turn->quality_out;
    result->fluid_temperature = turn->outlet_temperature;
    result->pressure = s->pressure;
    result->mass_flux_down = turn->mass_flow / down->area;
    result->mass_flux_up = turn->mass_flow / up->area;
    result->reynolds_down = result->mass_flux_down * down->diameter / s->liquid_viscosity;
    result->reynolds_up = result->mass_flux_up * up->diameter / s->liquid_viscosity;
    result->bond =
        plp_max(down->diameter, up->diameter) *
        sqrt(pipe->design.gravity * (s->liquid_density - s->vapor_density) / s->surface_tension);
    result->driving_pressure = turn->driving;
    result->friction_loss = turn->friction;
    result->acceleration_loss = turn->acceleration;
    result->local_loss = turn->local;
}

void plp_loop_report(const plp_pipe *pipe, const plp_turn *turn, plp_result *result) {
    const plp_reason limit = plp_loop_limit_passed(pipe, turn);
    if (limit != PLP_REASON_NONE) {
        plp_result_refuse(result, limit);
    } else {
        plp_result_clear(result, PLP_OK, "");
        report_heat(pipe, turn, result);
        report_flow(pipe, turn, result);
        result->warnings = all_warnings(pipe, turn, result->bond);
    }
}
