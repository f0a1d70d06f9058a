/* Heat between a slug and the wall. */
#ifndef PLP_MODELS_TRANSIENT_CONVECTION_H
#define PLP_MODELS_TRANSIENT_CONVECTION_H

#include "models/closures/channel.h"

/* Laminar: the developed value joined to Leveque's entry law over `length`. From Re 2000
 * to 4000 it passes to Colburn's analogy with Blasius's friction, where that is greater. */
static inline double plp_slug_nusselt(const plp_channel *channel, double reynolds, double prandtl,
                                      double length) {
    const double graetz =
        reynolds * prandtl * channel->diameter / plp_max(length, channel->diameter);
    const double entry = 1.953 * plp_rough_cube_root(graetz + 1e-9);
    const double laminar = sqrt(channel->nusselt * channel->nusselt + entry * entry);
    const double turbulent =
        0.079 / 2 * plp_three_quarters(reynolds) * plp_rough_cube_root(prandtl);
    return laminar + plp_smooth_step(reynolds, 2000, 4000) * plp_max(turbulent - laminar, 0);
}

#endif
