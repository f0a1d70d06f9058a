/* The film that a receding meniscus leaves on the wall. */
#ifndef PLP_MODELS_TRANSIENT_DEPOSIT_H
#define PLP_MODELS_TRANSIENT_DEPOSIT_H

#include "base/arithmetic.h"

/* Beyond these Reynolds and capillary numbers the film grows no thicker. */
#define PLP_DEPOSIT_REYNOLDS 2000.0
#define PLP_DEPOSIT_CAPILLARY 0.3

/* The share of the section that is left as film; `laplace` is Re / Ca. Han and Shikazono,
 * "Measurement of the liquid film thickness in micro tube slug flow". */
static inline double plp_deposit_share(double reynolds, double laplace) {
    const double re =
        plp_min(reynolds, plp_min(PLP_DEPOSIT_REYNOLDS, PLP_DEPOSIT_CAPILLARY * laplace));
    const double ca = re / laplace;
    const double viscous = cbrt(ca * ca);
    const double inertial = 0.504 * pow(ca, 0.672) * pow(re, 0.589) - 0.352 * pow(ca * re, 0.629);
    const double thickness = 0.67 * viscous / (1 + 3.13 * viscous + inertial); /* over the bore */
    return 1 - (1 - 2 * thickness) * (1 - 2 * thickness);
}

#endif
