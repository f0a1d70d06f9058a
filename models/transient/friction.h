/* What holds a slug back. */
#ifndef PLP_MODELS_TRANSIENT_FRICTION_H
#define PLP_MODELS_TRANSIENT_FRICTION_H

#include "models/closures/channel.h"

/* Pressure lost over a metre of laminar flow, for each m3/s. */
static inline double plp_laminar_resistance(const plp_channel *channel, double viscosity) {
    return 2 * channel->poiseuille * viscosity /
           (channel->area * channel->diameter * channel->diameter);
}

#define PLP_LAMINAR_REYNOLDS 2000.0

/* Blasius's friction over the laminar one. */
static inline double plp_blasius_excess(const plp_channel *channel, double reynolds) {
    return 0.079 * plp_three_quarters(reynolds) / channel->poiseuille;
}

/* Friction over the laminar one. From Re 2000 to 4000 it passes to Blasius's, as convection does.
 */
static inline double plp_turbulent_excess(double reynolds, double blasius) {
    return 1 + plp_smooth_step(reynolds, PLP_LAMINAR_REYNOLDS, 4000) * plp_max(blasius - 1, 0);
}

/* The length of developed flow that loses as much as the two ends of a slug: 0.07 D (Re/Ca)^(1/3).
 * Kreutzer and others, "Inertial and interfacial effects on pressure drop of Taylor flow in
 * capillaries", for clean interfaces and Re of 150 to 1400. It is the whole loss, inertia included,
 * of a slug that lays as much film as it takes up. */
static inline double plp_slug_end_length(double diameter, const plp_saturation *s) {
    const double laplace = s->liquid_density * s->surface_tension * diameter /
                           (s->liquid_viscosity * s->liquid_viscosity);
    return 0.07 * diameter * plp_cube_root(laplace);
}

/* What one end of a slug costs for each m3/s. Film is at rest, so a slug that takes up more than it
 * lays must also bring the surplus to its speed. `film` is that taken up, or less that laid, over
 * the vapor beside it, times density over the square of the area. */
static inline double plp_end_resistance(double steady, double flow, double film) {
    return steady + flow * film;
}

/* Pressure that falls from the area `from` to the area `to`, over density times the square of the
 * volume flow: Bernoulli's change, and the loss of a sudden expansion (Borda and Carnot) or
 * contraction (White, "Fluid Mechanics"). */
static inline double plp_step_drop(double from, double to) {
    const double narrow = plp_min(from, to);
    const double step = 1 - narrow / plp_max(from, to);
    const double loss = to > from ? step * step : 0.42 * step;
    return 0.5 * (1 / (to * to) - 1 / (from * from) + loss / (narrow * narrow));
}

#endif
