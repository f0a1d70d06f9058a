/* Film that runs down the wall. */
#ifndef PLP_MODELS_TRANSIENT_DRAINAGE_H
#define PLP_MODELS_TRANSIENT_DRAINAGE_H

#include "props/fluid.h"

/* The mean speed of a laminar film, over the square of its thickness, under the component
 * `gravity` along the wall. Nusselt, "Die Oberflaechenkondensation des Wasserdampfes". */
static inline double plp_film_mobility(const plp_saturation *s, double gravity) {
    return (s->liquid_density - s->vapor_density) * gravity / (3 * s->liquid_viscosity);
}

#endif
