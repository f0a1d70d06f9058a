/* The state of a bubble: saturated vapor and an ideal gas. */
#ifndef PLP_MODELS_TRANSIENT_VAPOR_H
#define PLP_MODELS_TRANSIENT_VAPOR_H

#include "props/fluid.h"

typedef struct plp_vapor {
    double pressure, density;
    double pressure_slope, density_slope; /* per kelvin along the saturation line */
} plp_vapor;

/* The four members of plp_fluid_at that a bubble needs in every step. */
static inline plp_vapor plp_vapor_at(const plp_fluid *fluid, double temperature) {
    const plp_fluid_place at = plp_fluid_locate(fluid, temperature);
    return (plp_vapor){PLP_FLUID_MEMBER(at, pressure), PLP_FLUID_MEMBER(at, vapor_density),
                       PLP_FLUID_MEMBER(at, pressure_slope),
                       PLP_FLUID_MEMBER(at, vapor_density_slope)};
}

/* `gas` is its amount times the gas constant, in J/K. */
static inline double plp_gas_pressure(double gas, double temperature, double volume) {
    return gas * temperature / volume;
}

#endif
