/* A loop model as a system of equations, and what its solution means. */
#ifndef PLP_MODELS_STEADY_LOOP_H
#define PLP_MODELS_STEADY_LOOP_H

#include "base/arithmetic.h"
#include "models/profile.h"
#include "models/result.h"
#include "models/steady/pipe.h"

/* The scaled unknowns, each of order one, and the balance that chiefly fixes each. At a stable
 * solution each imbalance rises with its own unknown while those before it are kept at zero. */
enum {
    PLP_WARMTH,  /* saturation temperature above the sink's: energy */
    PLP_DRYNESS, /* quality at the condenser outlet: mass */
    PLP_FLOW,    /* ln of the mass flow per watt that it carries: pressure */
    PLP_HEAT,    /* ln of the heat that the fluid carries: power, or source temperature */
    PLP_UNKNOWNS
};

/* What one evaluation finds for one turn. Temperatures of walls and fluid are means over area. */
typedef struct plp_turn {
    plp_saturation outlet; /* of the evaporator */
    double outlet_temperature;
    double mass_flow;
    double fluid_heat, total_heat;
    double quality_in, quality_out, highest_quality;
    double evaporator_outer, evaporator_inner, evaporator_fluid;
    double condenser_inner, condenser_fluid;
    double coldest, hottest; /* the extremes at which properties were needed */
    double mean_density;
    double driving, friction, acceleration, local;
    double latent_share, flooded_share;
    double equilibrium_mach, frozen_mach; /* the highest, squared */
    long steps;                           /* of integration */
} plp_turn;

typedef struct plp_loop_model {
    /* A first guess from the physics, no hotter than `ceiling`. */
    void (*guess)(const plp_pipe *pipe, double ceiling, double *unknowns);
    /* Evaluates the imbalances, and as much of the turn as they need. */
    void (*balance)(const plp_pipe *pipe, const double *unknowns, double *imbalances,
                    plp_turn *turn);
    /* Fills in the rest of the turn; NULL if nothing is left. */
    void (*complete)(const plp_pipe *pipe, plp_turn *turn);
    /* The state at each station; plp_pipe_place_stations says where they are. */
    void (*profile)(const plp_pipe *pipe, const double *unknowns, plp_station *stations);
    plp_closures (*closures)(const plp_design *design);
    /* One saturation state serves the whole turn, and the wall conducts nothing along it. Otherwise
     * PLP_HEAT is an unknown even when the power is given. */
    bool lumped;
} plp_loop_model;

extern const plp_loop_model plp_kwon_kim_model;
extern const plp_loop_model plp_resolved_model;

/* PLP_WARMTH is logarithmic far from the sink's temperature and linear through it. */
static inline double plp_warmth_excess(const plp_pipe *pipe, double warmth) {
    const double growth = exp(warmth);
    const double sine = fabs(warmth) < 1e-4 ? warmth : 0.5 * (growth - 1 / growth);
    return 1e-3 * pipe->design.sink_temperature * sine;
}

static inline double plp_warmth_temperature(const plp_pipe *pipe, double warmth) {
    return pipe->design.sink_temperature + plp_warmth_excess(pipe, warmth);
}

static inline double plp_temperature_warmth(const plp_pipe *pipe, double temperature) {
    return asinh(1e3 * (temperature / pipe->design.sink_temperature - 1));
}

/* PLP_HEAT counts from the power of a turn where that is given, else from 1 W. */
static inline double plp_heat_scale(const plp_pipe *pipe) {
    return isnan(pipe->heat) ? 1 : pipe->heat;
}

/* The imbalance of a given source temperature. */
static inline double plp_source_imbalance(const plp_pipe *pipe, const plp_turn *turn) {
    const double source = turn->evaporator_outer +
                          turn->total_heat * (pipe->contact_resistance + pipe->source_resistance);
    return (source - pipe->design.source_temperature) /
           (pipe->design.source_temperature - pipe->design.sink_temperature);
}

/* Below the fluid's range the slope of pressure grows by its last value in this many kelvins, so
 * that a trial point that runs out of pressure stays near the range. */
#define PLP_COLD_STIFFENING 0.02

/* Properties held at their last values past the fluid's range, but for pressure and enthalpy,
 * which go on. Trial points may stray there; a solution there is refused. */
static inline void plp_saturation_at(const plp_fluid *fluid, double temperature,
                                     plp_saturation *state) {
    if (temperature >= fluid->min_temperature && temperature <= fluid->max_temperature) {
        plp_fluid_at(fluid, temperature, state);
    } else {
        const double inside =
            plp_clamp(temperature, fluid->min_temperature, fluid->max_temperature);
        plp_fluid_at(fluid, inside, state);
        const double beyond = temperature - inside;
        const double stiffening = plp_max(-beyond, 0) / PLP_COLD_STIFFENING;
        state->pressure += state->pressure_slope * beyond * (1 + 0.5 * stiffening);
        state->pressure_slope *= 1 + stiffening;
        state->liquid_enthalpy += state->liquid_heat_capacity * beyond;
        state->liquid_density_slope = 0;
        state->vapor_density_slope = 0;
        state->latent_heat_slope = 0;
    }
}

/* Whether less than `share` of the charge's weight drives the flow, while that weight sets much of
 * the fluid's temperature. */
bool plp_is_creeping(const plp_pipe *pipe, const plp_turn *turn, double share);

/* Whether flashing shapes a solution so much that there may be others. */
bool plp_may_have_rivals(const plp_pipe *pipe, const plp_turn *turn);

/* Gives the result of a balanced turn: its numbers and warnings, or why it cannot be. */
void plp_loop_report(const plp_pipe *pipe, const plp_turn *turn, plp_result *result);

#endif
