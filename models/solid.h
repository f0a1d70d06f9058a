/* The pipe as a solid body, for models of the system round it. For a design that has passed
 * plp_design_check and has a wall. */
#ifndef PLP_MODELS_SOLID_H
#define PLP_MODELS_SOLID_H

#include "models/design.h"

/* The conductivity of a bar with this resistance, the outer section of all a tube's legs, and the
 * length from the middle of its evaporator to that of its condenser. */
double plp_bar_conductivity(const plp_design *design, double resistance);

/* J/K, of the wall and of a charge of this mass, at the sink's temperature. */
double plp_design_heat_capacity(const plp_design *design, double charge);

#endif
