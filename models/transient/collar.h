/* A film that surface tension gathers into a collar, which closes to a slug. */
#ifndef PLP_MODELS_TRANSIENT_COLLAR_H
#define PLP_MODELS_TRANSIENT_COLLAR_H

#include "base/arithmetic.h"
#include "props/fluid.h"

/* The share of the section in a film of 0.12 radii. A thinner one has too little liquid to close.
 * Gauglitz and Radke, "An extended evolution equation for liquid film breakup in cylindrical
 * capillaries". */
#define PLP_UNSTABLE_SHARE (1 - 0.88 * 0.88)

/* Collars that close in a second on a metre of film: one on each wavelength of Plateau and
 * Rayleigh's fastest wave, in its time of growth. That is the viscous time of a thin film, with the
 * inertial one of a jet added as a floor. */
static inline double plp_collar_rate(const plp_saturation *s, double radius, double share) {
    const double thickness = 1 - sqrt(plp_max(1 - share, 0)); /* over the radius */
    const double viscous = 12 * s->liquid_viscosity * radius /
                           (s->surface_tension * thickness * thickness * thickness);
    const double inertial =
        3 * sqrt(s->liquid_density * radius * radius * radius / s->surface_tension);
    return 1 / ((viscous + inertial) * 2 * PLP_PI * sqrt(2) * radius);
}

#endif
