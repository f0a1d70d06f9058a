/* What holds a slug back. */
#ifndef PLP_MODELS_TRANSIENT_FRICTION_H
#define PLP_MODELS_TRANSIENT_FRICTION_H

#include "models/closures/channel.h"

/* Pressure lost over a metre of laminar flow, for each m3/s. */
static inline double plp_laminar_resistance(const plp_channel *channel, double viscosity) {
    return 2 * channel->poiseuille * viscosity /
           (channel->area * channel->diameter * channel->diameter);
}

/* The greater of Blasius's friction and the laminar one, over the laminar one. */
static inline double plp_turbulent_excess(const plp_channel *channel, double reynolds) {
    const double lowest_crossing = 1000; /* of the two laws, in any section */
    if (reynolds < lowest_crossing) {
        return 1;
    }
    return plp_max(0.079 * sqrt(reynolds * sqrt(reynolds)) / channel->poiseuille, 1);
}

/* The length of developed flow that loses as much as the two ends of a slug: 0.17 D (Re/Ca)^(1/3).
 * Kreutzer and others, "Inertial and interfacial effects on pressure drop of Taylor flow in
 * capillaries". */
static inline double plp_slug_end_length(double diameter, const plp_saturation *s) {
    const double laplace = s->liquid_density * s->surface_tension * diameter /
                           (s->liquid_viscosity * s->liquid_viscosity);
    return 0.17 * diameter * plp_cube_root(laplace);
}

/* Pressure that falls across a bend from the area `from` to the area `to`, over density times the
 * square of the volume flow: the bend's own loss, Bernoulli's change, and the loss of a sudden
 * expansion (Borda and Carnot) or contraction (White, "Fluid Mechanics"). */
static inline double plp_bend_drop(double from, double to, double bend_loss) {
    const double narrow = plp_min(from, to);
    const double step = 1 - narrow / plp_max(from, to);
    const double step_loss = to > from ? step * step : 0.42 * step;
    return 0.5 * (bend_loss / (from * to) + 1 / (to * to) - 1 / (from * from) +
                  step_loss / (narrow * narrow));
}

#endif
