/* A liquid that wets its wall only in part. Angles are in radians. */
#ifndef PLP_MODELS_TRANSIENT_WETTING_H
#define PLP_MODELS_TRANSIENT_WETTING_H

#include "base/arithmetic.h"

/* Girifalco and Good, "A theory for the estimation of surface and interfacial energies". */
static inline double plp_contact_angle(double surface_tension, double wall_energy) {
    return acos(plp_min(2 * sqrt(wall_energy / surface_tension) - 1, 1));
}

/* The pressure that holds a slug, over the capillary pressure of a wetting meniscus. */
static inline double plp_hysteresis(double advancing, double receding) {
    return cos(receding) - cos(advancing);
}

/* The capillary number below which a meniscus recedes without leaving a film: Cox and Voinov's
 * law at an apparent angle of 0, over lengths from a nanometre to a tenth of a millimetre. */
static inline double plp_dewetting_capillary(double receding) {
    return receding * receding * receding / (9 * log(1e-4 / 1e-9));
}

/* The share of a rectangle that stays in its corners behind a slow meniscus; none from 45 degrees.
 * Wong, Morris and Radke, "Three-dimensional menisci in polygonal capillaries". */
static inline double plp_corner_share(double width, double depth, double receding) {
    const double opening = plp_max(PLP_PI / 4 - receding, 0);
    const double shape = 4 * (sqrt(2) * cos(receding) * sin(opening) - opening);
    const double area = width * depth;
    const double wetted = (width + depth) * cos(receding);
    const double radius = area / (wetted + sqrt(wetted * wetted - shape * area));
    return opening > 0 ? shape * radius * radius / area : 0;
}

#endif
