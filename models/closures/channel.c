/* Cross-sections, and single-phase flow in them. */
#include "models/closures/channel.h"

plp_channel plp_channel_round(double diameter) {
    return (plp_channel){.diameter = diameter,
                         .area = PLP_PI / 4 * diameter * diameter,
                         .perimeter = PLP_PI * diameter,
                         .poiseuille = 16,
                         .nusselt = PLP_ROUND_NUSSELT};
}

/* Shah and London's fits for developed laminar flow, with all four walls heated (H1). */
plp_channel plp_channel_rectangular(double width, double depth) {
    const double a = plp_min(width, depth) / plp_max(width, depth);
    return (plp_channel){
        .diameter = 2 * width * depth / (width + depth),
        .area = width * depth,
        .perimeter = 2 * (width + depth),
        .poiseuille =
            24 * (1 + a * (-1.3553 + a * (1.9467 + a * (-1.7012 + a * (0.9564 - a * 0.2537))))),
        .nusselt =
            8.235 * (1 + a * (-2.0421 + a * (3.0853 + a * (-2.4765 + a * (1.0578 - a * 0.1861)))))};
}

static double turbulent_share(double reynolds) { return plp_smooth_step(reynolds, 2000, 4000); }

/* Fanning's factor: laminar, blended into Blasius's. */
double plp_one_fluid_gradient(const plp_channel *channel, double mass_flux, double volume,
                              double fluidity) {
    const double d = channel->diameter;
    const double reynolds = mass_flux * d * fluidity;
    double factor_times_reynolds = channel->poiseuille;
    if (reynolds > 2000) {
        const double root = sqrt(reynolds);
        const double blasius = 0.079 * root * sqrt(root);
        factor_times_reynolds += turbulent_share(reynolds) * (blasius - channel->poiseuille);
    }
    return factor_times_reynolds * (2 * mass_flux * volume / (d * d * fluidity));
}

double plp_single_phase_gradient(const plp_channel *channel, double mass_flux, double density,
                                 double viscosity) {
    return plp_one_fluid_gradient(channel, mass_flux, 1 / density, 1 / viscosity);
}

/* Shah's mean for thermally developing laminar flow. The printed slope of the lower branch, 0.0722,
 * leaves a 7 % jump at Gz = 33.3; this one meets the upper branch there. */
static double laminar_nusselt(const plp_channel *channel, double graetz) {
    const double slope = (1.953 * cbrt(33.3) - PLP_ROUND_NUSSELT) / 33.3;
    const double entry =
        graetz < 33.3 ? slope * graetz : 1.953 * plp_cube_root(graetz) - PLP_ROUND_NUSSELT;
    return channel->nusselt + entry;
}

double plp_turbulent_nusselt(double reynolds, double prandtl) {
    const double root = 1 / (sqrt(8.0) * (0.79 * log(reynolds) - 1.64)); /* of f / 8 */
    return root * root * (reynolds - 1000) * prandtl /
           (1 + 12.7 * root * (plp_cube_root(prandtl * prandtl) - 1));
}

double plp_liquid_htc(const plp_flow *flow) {
    const double d = flow->channel->diameter;
    const double reynolds = plp_liquid_reynolds(flow);
    const double prandtl = plp_liquid_prandtl(flow->state);
    double nusselt = laminar_nusselt(flow->channel, reynolds * prandtl * (d / flow->length));
    if (reynolds > 2000) {
        nusselt += turbulent_share(reynolds) * (plp_turbulent_nusselt(reynolds, prandtl) - nusselt);
    }
    return nusselt * (flow->state->liquid_conductivity / d);
}

double plp_dittus_boelter_htc(const plp_flow *flow) {
    return 0.023 * pow(plp_liquid_reynolds(flow), 0.8) * pow(plp_liquid_prandtl(flow->state), 0.4) *
           flow->state->liquid_conductivity / flow->channel->diameter;
}
