/* The resolved model at one place: how the state changes along the tube, and the wall there. */
#ifndef PLP_MODELS_STEADY_LOCAL_H
#define PLP_MODELS_STEADY_LOCAL_H

#include "models/steady/loop.h"

/* What is constant along one section. */
typedef struct plp_duct {
    const plp_pipe *pipe;
    const plp_leg *leg;
    plp_section section;
    bool upstream;   /* whether it is integrated against the flow */
    double from, to; /* the stretch to integrate, measured in that direction */
    double mass_flow;
    double mass_flux;
    double gravity;        /* against the flow */
    double heat_flux;      /* in the evaporator */
    double enthalpy_slope; /* that it causes */
    double sink; /* the temperature that the condenser's fluid sees, past the wall's own heat */
} plp_duct;

/* Slopes are per metre along the flow. */
typedef struct plp_local {
    plp_saturation state; /* at the temperature of the fluid, saturated or not */
    double void_fraction;
    double density;
    double friction;
    double htc;         /* in the condenser */
    double conductance; /* per length, from the fluid to the sink; 0 outside the condenser */
    double temperature_slope;
    double pressure_slope;
    double quality_slope;
    double quality_activity;              /* the sum of the magnitudes of its terms */
    double flashing_share;                /* of those, from the weight: the steeply curved one */
    double equilibrium_mach, frozen_mach; /* squared */
} plp_local;

void plp_local_liquid(const plp_duct *duct, double temperature, plp_local *local);
void plp_local_mixture(const plp_duct *duct, double temperature, double quality, plp_local *local);

/* Inner wall temperatures in the evaporator. Over subcooled liquid the wall takes the lower of the
 * two: that of convection alone, and that of boiling at zero quality. */
double plp_convecting_wall(const plp_duct *duct, double temperature);
double plp_boiling_wall(const plp_duct *duct, double saturation_temperature, double quality);

/* The fall of pressure through the bend at the bottom or the top of the up leg, from the state in
 * that leg. */
typedef struct plp_bend {
    double loss;
    double acceleration;
} plp_bend;

plp_bend plp_bend_at(const plp_duct *duct, double temperature, double quality);

/* The inverse of the pressure of plp_saturation_at, past the fluid's range too. */
double plp_boiling_point(const plp_fluid *fluid, double pressure);

/* Keeps a function that is seldom needed out of the integration's inner loop. */
#define PLP_APART __attribute__((noinline))

#endif
