/* The film that a receding meniscus leaves on the wall. */
#ifndef PLP_MODELS_TRANSIENT_DEPOSIT_H
#define PLP_MODELS_TRANSIENT_DEPOSIT_H

#include "base/arithmetic.h"
#include "models/transient/guesses.h"

/* The share of a rectangle that stays in its corners behind a slow meniscus of a wetting liquid.
 * Wong, Morris and Radke, "Three-dimensional menisci in polygonal capillaries". */
static inline double plp_corner_share(double width, double depth) {
    const double area = width * depth;
    const double radius =
        area / (width + depth + sqrt((width - depth) * (width - depth) + PLP_PI * area));
    return (4 - PLP_PI) * radius * radius / area;
}

/* The share of the section that is left as film. Aussillous and Quere, "Quick deposition of a fluid
 * on the wall of a tube": thickness / D = 0.67 Ca^(2/3) / (1 + 3.35 Ca^(2/3)). */
static inline double plp_deposit_share(double capillary, const plp_guesses *guesses) {
    const double power = cbrt(capillary * capillary);
    const double core = 1 - 2 * 0.67 * power / (1 + 3.35 * power); /* its diameter over the bore */
    return plp_clamp(1 - core * core, guesses->thinnest_deposit, guesses->thickest_deposit);
}

#endif
