/* Integrates the resolved model along one section. */
#ifndef PLP_MODELS_STEADY_MARCH_H
#define PLP_MODELS_STEADY_MARCH_H

#include "models/steady/local.h"

/* The fluid between two sections. */
typedef struct plp_port {
    double pressure;
    double enthalpy;
    double temperature; /* of the fluid, subcooled or saturated */
    double saturation_temperature;
    double quality;
} plp_port;

plp_port plp_port_at(const plp_fluid *fluid, double pressure, double enthalpy);

/* Integrals over the length of a section. */
typedef struct plp_integrals {
    double density;
    double friction;
    double fluid_temperature;
    double wall_temperature; /* in the evaporator */
    double liquid_length;
} plp_integrals;

/* Carries `port` from one end to the other, and widens the extremes that `turn` holds.
 * `stations` may be NULL. */
plp_integrals plp_march(const plp_duct *duct, plp_port *port, plp_turn *turn,
                        plp_station *stations);

#endif
