#include "models/steady/local.h"

#include "models/closures/channel.h"

static plp_flow flow_in(const plp_duct *duct, const plp_saturation *state, double quality) {
    return (plp_flow){.fluid = duct->pipe->design.fluid,
                      .state = state,
                      .channel = &duct->leg->channel,
                      .mass_flux = duct->mass_flux,
                      .quality = quality,
                      .gravity = duct->pipe->design.gravity,
                      .length = duct->section.length,
                      .heat_flux = duct->heat_flux,
                      .surface_factor = duct->pipe->design.fluid_surface_factor};
}

/* Sets the condenser's coefficient and conductance, and returns the slope of enthalpy. */
static double exchange_heat(const plp_duct *duct, bool plain, const plp_flow *flow,
                            double temperature, plp_local *local) {
    const plp_leg *leg = duct->leg;
    local->htc = NAN;
    local->conductance = 0;
    if (duct->section.kind != PLP_CONDENSER) {
        return duct->enthalpy_slope;
    }
    double htc = plp_liquid_htc(flow);
    if (local->void_fraction != 0) {
        const double film =
            plain ? plp_collier_htc(flow) : duct->pipe->closures.condensation->evaluate(flow);
        /* The floor acts only at the slightly negative void past the phase boundary. */
        htc = plp_max(htc + local->void_fraction * (film - htc), 0.01 * plp_min(htc, film));
    }
    local->htc = duct->pipe->design.condensation_factor * htc;
    const double inside = local->htc * leg->channel.perimeter;
    local->conductance = inside / (1 + inside * (leg->wall_resistance + leg->sink_resistance));
    return local->conductance * ((duct->sink - temperature) / duct->mass_flow);
}

void plp_local_liquid(const plp_duct *duct, double temperature, plp_local *local) {
    const plp_saturation *s = &local->state;
    plp_saturation_at(duct->pipe->design.fluid, temperature, &local->state);
    const plp_flow flow = flow_in(duct, s, 0);
    local->void_fraction = 0;
    local->density = s->liquid_density;
    local->friction = duct->pipe->design.friction_factor *
                      plp_single_phase_gradient(flow.channel, flow.mass_flux, s->liquid_density,
                                                s->liquid_viscosity);
    local->temperature_slope =
        exchange_heat(duct, true, &flow, temperature, local) * (1 / s->liquid_heat_capacity);
    const double speed = duct->mass_flux * (1 / s->liquid_density);
    local->pressure_slope =
        duct->pipe->inertia * speed * speed * s->liquid_density_slope * local->temperature_slope -
        local->friction - local->density * duct->gravity;
}

/* The momentum flux over G^2, with its slopes in quality and in saturation temperature. */
typedef struct momentum_flux {
    double volume, per_quality, per_kelvin;
} momentum_flux;

static double slip_volume(const plp_closure *closure, const plp_flow *flow) {
    const double x = flow->quality;
    const double alpha = closure->evaluate(flow);
    return (alpha != 0 ? x * x / (alpha * flow->state->vapor_density) : 0) +
           (1 - x) * (1 - x) / ((1 - alpha) * flow->state->liquid_density);
}

static momentum_flux slip_momentum(const plp_closure *closure, plp_flow flow) {
    const plp_saturation *s = flow.state;
    const double ratio = s->vapor_density / s->liquid_density;
    const double x = plp_clamp(flow.quality, -0.4 * ratio, 0.999);
    const double quality_step = 1e-4 * (x + ratio);
    const double kelvin_step =
        1e-4 * s->vapor_density / (fabs(s->vapor_density_slope) + 0.01 * s->vapor_density);
    flow.quality = x;
    const double volume = slip_volume(closure, &flow);
    flow.quality = x + quality_step;
    const double drier = slip_volume(closure, &flow);
    plp_saturation warm = *s;
    warm.vapor_density += kelvin_step * s->vapor_density_slope;
    warm.liquid_density += kelvin_step * s->liquid_density_slope;
    flow.state = &warm;
    flow.quality = x;
    return (momentum_flux){volume, (drier - volume) / quality_step,
                           (slip_volume(closure, &flow) - volume) / kelvin_step};
}

static momentum_flux homogeneous_momentum(const plp_flow *flow) {
    const plp_saturation *s = flow->state;
    const double x = plp_continued_quality(flow);
    const double vapor = 1 / s->vapor_density;
    const double liquid = 1 / s->liquid_density;
    return (momentum_flux){x * vapor + (1 - x) * liquid, vapor - liquid,
                           -x * vapor * vapor * s->vapor_density_slope -
                               (1 - x) * liquid * liquid * s->liquid_density_slope};
}

static momentum_flux momentum_of(const plp_duct *duct, const plp_flow *flow) {
    return duct->pipe->slips ? slip_momentum(duct->pipe->closures.void_fraction, *flow)
                             : homogeneous_momentum(flow);
}

/* The slope of enthalpy in saturation temperature at constant quality. */
static double heat_capacity(const plp_saturation *s, double quality) {
    return s->liquid_heat_capacity + quality * s->latent_heat_slope;
}

/* -dv/dp at constant enthalpy: times G^2, the equilibrium Mach number squared. */
static double compressibility(const plp_saturation *s, double quality, const momentum_flux *v) {
    return (v->per_quality * heat_capacity(s, quality) * (1 / s->latent_heat) - v->per_kelvin) *
           (1 / s->pressure_slope);
}

/* The share of the acceleration that is applied. Equilibrium flow chokes at a small fraction of
 * the flux that real, lagging, flashing flow passes, so above Mach^2 = 0.5 the term is eased to
 * keep the effective Mach^2 under 0.75. Such points carry the near_choking warning. */
static double acceleration_share(double mach_squared) {
    if (mach_squared <= 0.5) {
        return 1;
    }
    const double excess = 4 * (mach_squared - 0.5);
    return (0.5 + 0.25 * excess / (1 + excess)) / mach_squared;
}

static void mixture(const plp_duct *duct, bool plain, double temperature, double quality,
                    plp_local *local) {
    const plp_pipe *pipe = duct->pipe;
    const plp_saturation *s = &local->state;
    plp_saturation_at(pipe->design.fluid, temperature, &local->state);
    const plp_flow flow = flow_in(duct, s, quality);
    local->void_fraction =
        plain ? plp_homogeneous_void(&flow) : pipe->closures.void_fraction->evaluate(&flow);
    local->density =
        s->liquid_density + local->void_fraction * (s->vapor_density - s->liquid_density);
    if (quality > 1) {
        local->density /= quality; /* so that the charge still tells trial points apart */
    }
    local->friction =
        pipe->design.friction_factor *
        (plain ? plp_homogeneous_friction(&flow) : pipe->closures.friction->evaluate(&flow));
    const double per_latent = 1 / s->latent_heat;
    const double boiling = exchange_heat(duct, plain, &flow, temperature, local) * per_latent;

    /* Momentum and energy, solved together for the slopes of pressure and quality. */
    const momentum_flux v = plain ? homogeneous_momentum(&flow) : momentum_of(duct, &flow);
    const double flux_squared = pipe->inertia * duct->mass_flux * duct->mass_flux;
    const double kelvin_per_pascal = 1 / s->pressure_slope;
    local->equilibrium_mach = flux_squared * compressibility(s, plp_min(quality, 1), &v);
    local->frozen_mach = -flux_squared * v.per_kelvin * kelvin_per_pascal;
    const double share = acceleration_share(local->equilibrium_mach);
    const double gain = 1 / (1 - share * local->equilibrium_mach);
    const double weight = local->density * duct->gravity;
    const double fall = local->friction + weight + share * flux_squared * v.per_quality * boiling;
    local->pressure_slope = -gain * fall;
    local->temperature_slope = -gain * kelvin_per_pascal * fall;
    const double flashing = heat_capacity(s, quality) * per_latent * kelvin_per_pascal;
    local->quality_slope = boiling + gain * flashing * fall;
    local->quality_activity =
        gain * (fabs(boiling) + fabs(flashing) * (local->friction + fabs(weight)));
    local->flashing_share = gain * fabs(flashing * weight) / local->quality_activity;
}

PLP_APART static plp_local any_mixture(const plp_duct *duct, double temperature, double quality) {
    plp_local local;
    mixture(duct, false, temperature, quality, &local);
    return local;
}

/* With `plain` a constant, the default closures are inlined and share their terms. */
void plp_local_mixture(const plp_duct *duct, double temperature, double quality, plp_local *local) {
    if (duct->pipe->plain) {
        mixture(duct, true, temperature, quality, local);
    } else {
        *local = any_mixture(duct, temperature, quality);
    }
}

double plp_convecting_wall(const plp_duct *duct, double temperature) {
    plp_saturation state;
    plp_saturation_at(duct->pipe->design.fluid, temperature, &state);
    const plp_flow flow = flow_in(duct, &state, 0);
    return temperature +
           duct->heat_flux / (duct->pipe->design.boiling_factor * plp_liquid_htc(&flow));
}

double plp_boiling_wall(const plp_duct *duct, double saturation_temperature, double quality) {
    plp_saturation state;
    plp_saturation_at(duct->pipe->design.fluid, saturation_temperature, &state);
    const plp_flow flow = flow_in(duct, &state, quality);
    const double htc = duct->pipe->closures.boiling->evaluate(&flow);
    return saturation_temperature + duct->heat_flux / (duct->pipe->design.boiling_factor * htc);
}

/* A wide return bend after Rennels and Hudson, K = 0.1 + 2.4 f, then a sudden change of bore:
 * Borda and Carnot's loss for an expansion, Crane's for a contraction. The upper
 * bend also carries the loss of a check valve. */
plp_bend plp_bend_at(const plp_duct *duct, double temperature, double quality) {
    const plp_pipe *pipe = duct->pipe;
    plp_saturation state;
    plp_saturation_at(pipe->design.fluid, temperature, &state);
    const plp_flow flow = flow_in(duct, &state, plp_clamp(quality, 0, 1));
    const momentum_flux v = momentum_of(duct, &flow);
    const double up = duct->mass_flux;
    const double down = duct->mass_flow / pipe->legs[PLP_DOWN].channel.area;
    const double before = duct->section.kind == PLP_CONDENSER ? up : down;
    const double after = duct->section.kind == PLP_CONDENSER ? down : up;
    const double narrow = plp_max(before, after);
    const double step = 1 - plp_min(before, after) / narrow;
    const double change = after < before ? step * step : 0.5 * step;
    const double friction = pipe->design.friction_factor * pipe->closures.friction->evaluate(&flow);
    const double share = acceleration_share(pipe->inertia * narrow * narrow *
                                            compressibility(&state, flow.quality, &v));
    const double liquid = 1 / state.liquid_density;
    const double volume = pipe->inertia * (liquid + share * (v.volume - liquid));
    const double valve = duct->section.kind == PLP_CONDENSER
                             ? 0.5 * pipe->valve_loss * pipe->inertia * liquid * down * down
                             : 0;
    return (plp_bend){.loss = valve + 2.4 * flow.channel->diameter * friction +
                              0.5 * volume * (0.1 * up * up + change * narrow * narrow),
                      .acceleration = 0.5 * volume * (after * after - before * before)};
}

double plp_boiling_point(const plp_fluid *fluid, double pressure) {
    const double temperature = plp_fluid_saturation_temperature(fluid, pressure);
    if (!isnan(temperature)) {
        return temperature;
    }
    plp_saturation end;
    if (pressure > fluid->min_pressure) {
        plp_fluid_at(fluid, fluid->max_temperature, &end);
        return fluid->max_temperature + (pressure - end.pressure) / end.pressure_slope;
    }
    plp_fluid_at(fluid, fluid->min_temperature, &end);
    const double straight = (end.pressure - pressure) / end.pressure_slope;
    return fluid->min_temperature -
           2 * straight / (1 + sqrt(1 + 2 * straight / PLP_COLD_STIFFENING));
}
