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
    enum {
        PRESSURE = offsetof(plp_saturation, pressure) / sizeof(double),
        DENSITY = offsetof(plp_saturation, vapor_density) / sizeof(double),
        LEADING = 4 /* members, which hold those two and fill one vector */
    };
    const plp_fluid_place at = plp_fluid_locate(fluid, temperature);
    double values[LEADING];
    double slopes[LEADING];
#pragma omp simd
    for (size_t i = 0; i < LEADING; i++) {
        const double cubic = at.t * at.cubic[3][i];
        const double square = at.cubic[2][i] + cubic;
        const double linear = at.cubic[1][i] + at.t * square;
        values[i] = at.cubic[0][i] + at.t * linear;
        slopes[i] = (linear + at.t * (square + cubic)) * fluid->intervals_per_kelvin;
    }
    return (plp_vapor){values[PRESSURE], values[DENSITY], slopes[PRESSURE], slopes[DENSITY]};
}

/* `gas` is its amount times the gas constant, in J/K. */
static inline double plp_gas_pressure(double gas, double temperature, double per_volume) {
    return gas * temperature * per_volume;
}

#endif
