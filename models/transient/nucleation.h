/* The birth of bubbles on a wall under liquid. */
#ifndef PLP_MODELS_TRANSIENT_NUCLEATION_H
#define PLP_MODELS_TRANSIENT_NUCLEATION_H

#include "models/closures/channel.h"

/* For a table without a critical point. Li and others' OscillatingHeatPipe.jl has it for butane. */
#define PLP_FALLBACK_SITE_RADIUS 3e-6

/* The radius of the sites that make a wall boil as walls are known to: at the superheat of Cooper's
 * pool boiling at Gorenflo's standard flux. One radius for all would need 40 K of cool water and
 * 0.3 K of a refrigerant, where boiling superheats differ only a few times. */
static inline double plp_boiling_site_radius(const plp_fluid *fluid, double temperature) {
    if (isnan(fluid->critical_pressure + fluid->molar_mass)) {
        return PLP_FALLBACK_SITE_RADIUS;
    }
    const double flux = 2e4;
    plp_saturation s;
    plp_fluid_at(fluid, temperature, &s);
    const double superheat =
        flux / plp_cooper_htc(&(plp_flow){.fluid = fluid, .state = &s, .heat_flux = flux});
    /* No liquid is superheated much beyond halfway to its critical point. */
    const double hottest = 0.5 * (temperature + fluid->max_temperature);
    plp_saturation wall;
    plp_fluid_at(fluid, plp_min(temperature + superheat, hottest), &wall);
    return 2 * s.surface_tension / plp_max(wall.pressure - s.pressure, 1e-9 * s.pressure);
}

static inline double plp_site_radius(const plp_design *design, double temperature) {
    return isnan(design->nucleation_radius) ? plp_boiling_site_radius(design->fluid, temperature)
                                            : design->nucleation_radius;
}

/* The share of the sites that are active when the wall's saturation pressure exceeds the liquid's
 * by `excess`. A site of radius r needs 2 sigma / r, and larger sites grow rarer by a power of r.
 */
static inline double plp_active_sites(double excess, double needed, int exponent) {
    const double ratio = plp_clamp(excess / needed, 0, 1);
    double share = 1;
    for (int i = 0; i < exponent; i++) {
        share *= ratio;
    }
    return share;
}

#endif
