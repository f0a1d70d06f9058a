/* What a number measures. io/text/units.c holds the units of each. */
#ifndef PLP_BASE_DIMENSION_H
#define PLP_BASE_DIMENSION_H

typedef enum plp_dimension {
    PLP_NUMBER, /* a pure number; "%" is accepted */
    PLP_LENGTH,
    PLP_TEMPERATURE,
    PLP_TEMPERATURE_DIFFERENCE,
    PLP_ANGLE, /* held in degrees */
    PLP_POWER,
    PLP_PRESSURE,
    PLP_RESISTANCE,
    PLP_CONDUCTIVITY,
    PLP_HTC,
    PLP_HEAT_FLUX,
    PLP_MASS_FLOW,
    PLP_MASS_FLUX,
    PLP_DENSITY,
    PLP_SPECIFIC_ENERGY,
    PLP_HEAT_CAPACITY,
    PLP_VISCOSITY,
    PLP_SURFACE_TENSION,
    PLP_MOLAR_MASS,
    PLP_TIME,
    PLP_FREQUENCY,
    PLP_SPEED,
    PLP_ACCELERATION,
    PLP_MASS,
    PLP_VOLUME,
    PLP_CONDUCTANCE,
    PLP_VOLUMETRIC_HEAT_CAPACITY,
    PLP_VOLTAGE,
    PLP_CURRENT,
    PLP_PERCENT,      /* held as a fraction, shown in % */
    PLP_THERMAL_MASS, /* J/K */
    PLP_DIMENSIONS
} plp_dimension;

#endif
