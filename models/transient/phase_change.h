/* Evaporation and condensation between a bubble and the wall that it covers. */
#ifndef PLP_MODELS_TRANSIENT_PHASE_CHANGE_H
#define PLP_MODELS_TRANSIENT_PHASE_CHANGE_H

#include "base/arithmetic.h"

/* The liquid's conductivity, and the thickness added to a film's, each with its factor. */
typedef struct plp_film_law {
    double evaporating, condensing;               /* W/m/K */
    double evaporating_offset, condensing_offset; /* m */
    double per_patchy;   /* 1 / the thickness below which a film is in patches */
    double corner_edges; /* conductance over conductivity, for each m3 in the corners */
} plp_film_law;

/* Lets the last of a patchy film go in a finite time. */
#define PLP_LEAST_WET_SHARE 1e-6

/* W/K across `film` (m3) on `area`: conduction through its mean thickness. Vapor condenses on all
 * of a cold wall, but evaporates only from the wet part of a hot one. The corners of a rectangle
 * hold the first `corners` (m3) of it, which insulate nothing, and evaporate at their edges. */
static inline double plp_film_conductance(const plp_film_law *law, double film, double area,
                                          double corners, double superheat) {
    const double flat = plp_max(film - corners, 0);
    const double wet = plp_min(flat * law->per_patchy + PLP_LEAST_WET_SHARE * area, area);
    const double edges = plp_min(film, corners) * law->corner_edges;
    const double tiny = 1e-300; /* a meniscus on a cell's face covers no area */
    const bool hot = superheat > 0;
    const double offset = hot ? law->evaporating_offset : law->condensing_offset;
    const double per_thickness = area / (flat + offset * area + tiny);
    const double evaporating = law->evaporating * (wet * per_thickness + edges);
    const double condensing = law->condensing * area * per_thickness;
    return hot ? evaporating : condensing;
}

#endif
