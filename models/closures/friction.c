/* Two-phase friction closures. All use one single-phase law, so all meet the liquid's at x = 0. */
#include "models/closures/channel.h"

static double as_liquid(const plp_flow *flow, double share) {
    return plp_single_phase_gradient(flow->channel, share * flow->mass_flux,
                                     flow->state->liquid_density, flow->state->liquid_viscosity);
}

static double as_vapor(const plp_flow *flow, double share) {
    return plp_single_phase_gradient(flow->channel, share * flow->mass_flux,
                                     flow->state->vapor_density, flow->state->vapor_viscosity);
}

/* One fluid, with McAdams's viscosity. */
double plp_homogeneous_friction(const plp_flow *flow) {
    const plp_saturation *s = flow->state;
    const double x = plp_continued_quality(flow);
    const double liquid = 1 / s->liquid_viscosity;
    const double fluidity = plp_max(x * (1 / s->vapor_viscosity) + (1 - x) * liquid, 0.1 * liquid);
    return plp_one_fluid_gradient(flow->channel, flow->mass_flux, plp_homogeneous_volume(s, x),
                                  fluidity);
}

/* Chisholm's form of Lockhart and Martinelli's multiplier. */
static double separated(const plp_flow *flow, double chisholm) {
    const double x = plp_inner_quality(flow);
    const double liquid = as_liquid(flow, 1 - x);
    const double vapor = as_vapor(flow, x);
    return liquid + chisholm * sqrt(liquid * vapor) + vapor;
}

/* Mishima and Hibiki, for capillary tubes. */
static double mishima_hibiki(const plp_flow *flow) {
    return separated(flow, 21 * (1 - exp(-319 * flow->channel->diameter)));
}

static bool mishima_hibiki_covers(const plp_flow *flow) {
    return plp_within(flow->channel->diameter, 1e-3, 4e-3);
}

/* Mueller-Steinhagen and Heck. */
static double mueller_steinhagen_heck(const plp_flow *flow) {
    const double x = plp_inner_quality(flow);
    const double liquid = as_liquid(flow, 1);
    const double vapor = as_vapor(flow, 1);
    return (liquid + 2 * (vapor - liquid) * x) * plp_cube_root(1 - x) + vapor * x * x * x;
}

static bool mueller_steinhagen_heck_covers(const plp_flow *flow) {
    return plp_liquid_reynolds(flow) >= 100 && as_vapor(flow, 1) > as_liquid(flow, 1);
}

/* Kim and Mudawar, for adiabatic and condensing flow. Their four regimes switch at Re = 2000 of
 * each phase; here the logarithm of C is blended from 1500 to 2500. */
static double kim_mudawar(const plp_flow *flow) {
    const plp_saturation *s = flow->state;
    const double x = plp_inner_quality(flow);
    const double d = flow->channel->diameter;
    const double reynolds = plp_liquid_reynolds(flow);
    const double re = log(reynolds);
    const double su =
        log(s->vapor_density * s->surface_tension * d / (s->vapor_viscosity * s->vapor_viscosity));
    const double ratio = log(s->liquid_density / s->vapor_density);
    const double l = plp_smooth_step(reynolds * (1 - x), 1500, 2500);
    const double v = plp_smooth_step(flow->mass_flux * x * d / s->vapor_viscosity, 1500, 2500);
    const double log_c = (1 - l) * (1 - v) * (log(3.5e-5) + 0.44 * re + 0.50 * su + 0.48 * ratio) +
                         (1 - l) * v * (log(0.0015) + 0.59 * re + 0.19 * su + 0.36 * ratio) +
                         l * (1 - v) * (log(8.7e-4) + 0.17 * re + 0.50 * su + 0.14 * ratio) +
                         l * v * (log(0.39) + 0.03 * re + 0.10 * su + 0.35 * ratio);
    return separated(flow, exp(log_c));
}

static bool kim_mudawar_covers(const plp_flow *flow) {
    const double reduced = flow->state->pressure / flow->fluid->critical_pressure;
    return plp_within(flow->channel->diameter, 0.0695e-3, 6.22e-3) &&
           plp_within(flow->mass_flux, 4, 8528) &&
           (isnan(reduced) || plp_within(reduced, 0.0052, 0.91));
}

static const plp_closure closures[] = {
    {"homogeneous", plp_homogeneous_friction, NULL, false, "One fluid, with McAdams's viscosity",
     "any"},
    {"mishima-hibiki", mishima_hibiki, mishima_hibiki_covers, false, "Mishima and Hibiki (1996)",
     "bore 1 to 4 mm"},
    {"mueller-steinhagen-heck", mueller_steinhagen_heck, mueller_steinhagen_heck_covers, false,
     "Mueller-Steinhagen and Heck (1986)", "liquid Re from 100; vapor gradient above liquid's"},
    {"kim-mudawar", kim_mudawar, kim_mudawar_covers, false, "Kim and Mudawar (2012)",
     "bore 0.0695 to 6.22 mm; 4 to 8528 kg/m2/s; reduced pressure 0.0052 to 0.91"},
};

const plp_closure *plp_friction_at(int index) { return PLP_CLOSURE_AT(closures, index); }
