/* Groups and single-phase results that the closures are written in. */
#ifndef PLP_MODELS_CLOSURES_CHANNEL_H
#define PLP_MODELS_CLOSURES_CHANNEL_H

#include "base/arithmetic.h"
#include "models/closures/closures.h"

#define PLP_ROUND_NUSSELT 4.364

static inline double plp_liquid_reynolds(const plp_flow *flow) {
    return flow->mass_flux * flow->channel->diameter * (1 / flow->state->liquid_viscosity);
}

static inline double plp_liquid_prandtl(const plp_saturation *state) {
    return state->liquid_heat_capacity * state->liquid_viscosity / state->liquid_conductivity;
}

static inline double plp_reduced_pressure(const plp_flow *flow) {
    const plp_fluid *fluid = flow->fluid;
    return plp_min(plp_max(flow->state->pressure, fluid->min_pressure) / fluid->critical_pressure,
                   0.999);
}

/* Quality for formulas with powers of x and 1 - x. */
static inline double plp_inner_quality(const plp_flow *flow) {
    return plp_clamp(flow->quality, 0, 0.999);
}

/* Quality for formulas that are smooth through x = 0. They continue a little way below it, where
 * an integration step that ends on the phase boundary samples them, and are constant beyond. */
static inline double plp_continued_quality(const plp_flow *flow) {
    const plp_saturation *s = flow->state;
    if (flow->quality >= 0 && flow->quality <= 1) {
        return flow->quality; /* without waiting for the densities */
    }
    return plp_clamp(flow->quality, -0.5 * s->vapor_density / s->liquid_density, 1);
}

/* The specific volume of the phases moving together. */
static inline double plp_homogeneous_volume(const plp_saturation *state, double quality) {
    return quality * (1 / state->vapor_density) + (1 - quality) * (1 / state->liquid_density);
}

static inline bool plp_within(double value, double low, double high) {
    return value >= low && value <= high;
}

/* The frictional pressure gradient of one fluid; fluidity is 1 / viscosity. */
double plp_one_fluid_gradient(const plp_channel *channel, double mass_flux, double volume,
                              double fluidity);

/* Gnielinski's, with Filonenko's friction factor. */
double plp_turbulent_nusselt(double reynolds, double prandtl);

/* The whole flow as turbulent liquid, which Shah and Liu and Winterton build on. */
double plp_dittus_boelter_htc(const plp_flow *flow);

/* Pool boiling: it reads only the fluid, the state and the heat flux. */
double plp_cooper_htc(const plp_flow *flow);

/* The closure at `index` of a table, or NULL. */
#define PLP_CLOSURE_AT(table, index)                                                               \
    ((index) >= 0 && (size_t)(index) < PLP_COUNT(table) ? &(table)[index] : NULL)

#endif
