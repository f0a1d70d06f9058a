/* The birth of bubbles on a wall under liquid. */
#ifndef PLP_MODELS_TRANSIENT_NUCLEATION_H
#define PLP_MODELS_TRANSIENT_NUCLEATION_H

#include "base/arithmetic.h"

/* The share of the sites that are active when the wall's saturation pressure exceeds the liquid's
 * by `excess`. A site of radius r needs 2 sigma / r. */
static inline double plp_active_sites(double excess, double needed, double m) {
    return pow(plp_clamp(excess / needed, 0, 1), m);
}

#endif
