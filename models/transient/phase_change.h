/* Evaporation and condensation between a bubble and the wall that it covers. */
#ifndef PLP_MODELS_TRANSIENT_PHASE_CHANGE_H
#define PLP_MODELS_TRANSIENT_PHASE_CHANGE_H

#include "base/arithmetic.h"

/* The liquid's conductivity, and the thickness added to a film's, each with its factor. */
typedef struct plp_film_law {
    double evaporating, condensing; /* W/m/K */
    double offset;                  /* m */
    double per_patchy;              /* 1 / the thickness below which a film is in patches */
} plp_film_law;

/* Lets the last of a patchy film go in a finite time. */
#define PLP_LEAST_WET_SHARE 1e-6

/* W/K across `film` (m3) on `area`: conduction through its mean thickness. Vapor condenses on all
 * of a cold wall, but evaporates only from the wet part of a hot one. */
static inline double plp_film_conductance(const plp_film_law *law, double film, double area,
                                          double superheat) {
    const double wet = plp_min(film * law->per_patchy + PLP_LEAST_WET_SHARE * area, area);
    const double evaporating = law->evaporating * wet;
    const double condensing = law->condensing * area;
    const double tiny = 1e-300; /* a meniscus on a cell's face covers no area */
    return (superheat > 0 ? evaporating : condensing) * area / (film + law->offset * area + tiny);
}

#endif
