/* Where a circulating solution cannot exist, and why. */
#include "models/steady/limits.h"

#include "base/bisect.h"
#include "models/hazards.h"

static bool refuse(plp_result *result, plp_reason reason) {
    plp_result_refuse(result, reason);
    return true;
}

static bool fills_pipe(const plp_pipe *pipe, double temperature) {
    plp_saturation state;
    plp_saturation_at(pipe->design.fluid, temperature, &state);
    return pipe->charge_density >= state.liquid_density;
}

/* The most by which the evaporator can be warmer than the condenser, over an estimate of the least
 * that circulation needs: enough to boil under the weight of the charge, or to flash into the
 * volume that the charge leaves free. */
static double lift_ratio(const plp_pipe *pipe) {
    const plp_design *design = &pipe->design;
    plp_saturation s;
    plp_saturation_at(design->fluid, design->sink_temperature, &s);
    const double boiling = plp_charge_head(pipe) / s.pressure_slope;
    const double flashing = (1 / pipe->charge_density - 1 / s.liquid_density) * s.vapor_density *
                            s.latent_heat / s.liquid_heat_capacity;
    const double most = isnan(pipe->heat) ? design->source_temperature - design->sink_temperature
                                          : pipe->heat / pipe->axial_conductance;
    return most / plp_max(plp_min(boiling, flashing), 0);
}

void plp_loop_bounds(const plp_pipe *pipe, double *lower, double *upper) {
    const plp_fluid *fluid = pipe->design.fluid;
    plp_saturation cold;
    plp_saturation hot;
    plp_saturation_at(fluid, pipe->design.sink_temperature, &cold);
    plp_fluid_at(fluid, fluid->max_temperature, &hot);
    /* More than any kilogram can take up without drying out. The lumped model has no such bound,
     * as it lets the liquid be colder than the sink. */
    const double most =
        (pipe->lumped ? 100 : 1) * (cold.latent_heat + hot.liquid_enthalpy - cold.liquid_enthalpy);
    lower[PLP_WARMTH] = -4;
    upper[PLP_WARMTH] = plp_temperature_warmth(pipe, 1.0001 * fluid->max_temperature);
    lower[PLP_DRYNESS] = -25;
    upper[PLP_DRYNESS] = 15;
    lower[PLP_FLOW] = -log(most);
    upper[PLP_FLOW] = log(1e6);
    /* A thousandth of the power, or of 1 W, or of what the wall conducts if that is less. */
    const double span = pipe->design.source_temperature - pipe->design.sink_temperature;
    lower[PLP_HEAT] = log(1e-3 * plp_min(pipe->axial_conductance * span, 1));
    upper[PLP_HEAT] = isnan(pipe->heat) ? log(1e6) : 0.5;
}

bool plp_loop_rule_out(const plp_pipe *pipe, plp_result *result) {
    const plp_design *design = &pipe->design;
    const plp_reason sink = plp_sink_outside_range(design);
    if (sink == PLP_REASON_SINK_TOO_HOT) {
        return refuse(result, sink);
    }
    /* Somewhere the fluid is at least this warm; in the lumped model, everywhere. */
    const bool lumped = pipe->lumped;
    const double outside = pipe->sink_resistance + (lumped ? pipe->condenser_resistance : 0);
    const double least = design->sink_temperature + (isnan(pipe->heat) ? 0 : pipe->heat * outside);
    const double coldest = lumped ? least : design->sink_temperature;
    /* Water is densest at 4 degC, so a little cooling does not always help. */
    if (coldest > plp_design_fill_temperature(design) && fills_pipe(pipe, coldest) &&
        fills_pipe(pipe, coldest + 4)) {
        return refuse(result, PLP_REASON_FULL);
    }
    if (least >= design->fluid->max_temperature) {
        return refuse(result, PLP_REASON_TOO_HOT);
    }
    if (design->source_temperature <= design->fluid->min_temperature) {
        return refuse(result, PLP_REASON_SINK_TOO_COLD);
    }
    return !lumped && lift_ratio(pipe) < 0.2 && refuse(result, PLP_REASON_WALL_CONDUCTS);
}

plp_reason plp_loop_limit_passed(const plp_pipe *pipe, const plp_turn *turn) {
    const plp_fluid *fluid = pipe->design.fluid;
    if (turn->hottest > fluid->max_temperature) {
        return fills_pipe(pipe, fluid->max_temperature) ? PLP_REASON_FULL : PLP_REASON_TOO_HOT;
    }
    if (turn->highest_quality > 1) {
        return PLP_REASON_EVAPORATED;
    }
    if (turn->coldest < fluid->min_temperature) {
        return PLP_REASON_TOO_COLD;
    }
    if (turn->frozen_mach >= 1) {
        return PLP_REASON_CHOKED;
    }
    /* Liquid alone has no pressure of its own: the charge no longer fixes the state. */
    return turn->highest_quality <= 0 ? PLP_REASON_FULL : PLP_REASON_NONE;
}

plp_reason plp_loop_explain(const plp_pipe *pipe, const plp_turn *turn, const int *sides) {
    if (sides[PLP_HEAT] < 0) {
        return PLP_REASON_WALL_CONDUCTS;
    }
    const plp_reason limit =
        sides[PLP_DRYNESS] < 0 ? PLP_REASON_FULL : plp_loop_limit_passed(pipe, turn);
    /* A search can lose its vapor though the liquid has room at any temperature that it reached. */
    if (limit == PLP_REASON_FULL && !fills_pipe(pipe, turn->hottest)) {
        return PLP_REASON_NONE;
    }
    return limit != PLP_REASON_NONE ? limit : PLP_REASON_STALLED;
}

plp_reason plp_loop_unexplained(const plp_pipe *pipe) {
    return !pipe->lumped && lift_ratio(pipe) < 1 ? PLP_REASON_WALL_CONDUCTS : PLP_REASON_NO_ROOT;
}

/* A sink below the fluid's range does no harm if the heat keeps the condenser within it. */
void plp_loop_blame_sink(const plp_pipe *pipe, plp_result *result) {
    const plp_design *design = &pipe->design;
    if (result->status == PLP_OK || result->reason == PLP_REASON_NO_GRAVITY ||
        plp_sink_outside_range(design) != PLP_REASON_SINK_TOO_COLD) {
        return;
    }
    const double outside = pipe->sink_resistance + pipe->condenser_resistance;
    const double wall = design->sink_temperature + (isnan(pipe->heat) ? 0 : pipe->heat * outside);
    if (wall < design->fluid->min_temperature || result->reason == PLP_REASON_TOO_COLD) {
        plp_result_refuse(result, PLP_REASON_SINK_TOO_COLD);
    }
}

double plp_loop_hottest(const plp_pipe *pipe) {
    plp_bisection full = {.holds = pipe->design.fluid->max_temperature,
                          .fails = pipe->design.sink_temperature,
                          .halvings = 10};
    while (fills_pipe(pipe, full.holds) && plp_bisect_next(&full)) {
        plp_bisect_narrow(&full, fills_pipe(pipe, full.middle));
    }
    return full.holds;
}

const char *plp_loop_limit(const plp_result *result) {
    return result->reason == PLP_REASON_CHOKED ? "choking" : plp_status_name(result->status);
}
