/* Evaporation and condensation between a bubble and the wall that it covers. */
#ifndef PLP_MODELS_TRANSIENT_PHASE_CHANGE_H
#define PLP_MODELS_TRANSIENT_PHASE_CHANGE_H

#include "base/arithmetic.h"

/* The liquid's conductivity, and the thickness added to a film's, each with its factor. */
typedef struct plp_film_law {
    double evaporating, condensing;               /* W/m/K */
    double evaporating_offset, condensing_offset; /* m */
    double per_patchy; /* 1 / the thickness below which a film is in patches */
    double side_film;  /* m of condensate between the corners of a square */
} plp_film_law;

/* Lets the last of a patchy film go in a finite time. */
#define PLP_LEAST_WET_SHARE 1e-6

/* A meniscus on a cell's face covers no area. */
#define PLP_NEXT_TO_NOTHING 1e-150

/* W/K across `film` (m3) that lies evenly on `area`. Vapor condenses on all of a cold wall, but
 * evaporates only from the wet part of a hot one. */
static inline double plp_even_conductance(const plp_film_law *law, double film, double area,
                                          double superheat) {
    const double liquid = plp_max(film, 0);
    const double wet = plp_min(liquid * law->per_patchy + PLP_LEAST_WET_SHARE * area, area);
    const bool hot = superheat > 0;
    const double offset = hot ? law->evaporating_offset : law->condensing_offset;
    const double per_thickness = area / (liquid + offset * area + PLP_NEXT_TO_NOTHING);
    return (hot ? law->evaporating * wet : law->condensing * area) * per_thickness;
}

/* The liquid in the four corners of a square, over the square of its surface's radius. */
#define PLP_CORNERS_SECTION (4 - PLP_PI)

/* A piece of a rectangular channel. It counts as a square, and a band on each broad side. */
typedef struct plp_rectangle {
    double area, length; /* of its wall */
    double cornered;     /* the square's share of the wall, and of the film */
    double full;         /* m3 in the corners when they meet */
} plp_rectangle;

/* W/K of the square. Surface tension draws its film into the corners, where the surface has a
 * radius r. At s from each of the eight edges the liquid is s^2 / 2r thick, so that an edge
 * conducts 2 x atan x times the conductivity, with x^2 = r / (2 offset). The sides between the
 * corners are dry when hot, and thinly wet when cold. What the corners cannot hold lies evenly. */
static inline double plp_corner_conductance(const plp_film_law *law, double film,
                                            plp_rectangle piece, double superheat) {
    const double area = piece.cornered * piece.area;
    const double liquid = piece.cornered * film;
    const bool hot = superheat > 0;
    const double offset = hot ? law->evaporating_offset : law->condensing_offset;
    const double layer = plp_max(liquid - piece.full, 0) + offset * area + PLP_NEXT_TO_NOTHING;
    const double wet =
        sqrt(plp_clamp(liquid, 0, piece.full) * piece.length * (64 / PLP_CORNERS_SECTION));
    const double square = wet * piece.length * area / (16 * layer); /* of x times the length */
    /* A ratio of polynomials is within 5 % of the arc tangent, and has its two limits. */
    const double middle = piece.length + 1.07 * sqrt(square);
    const double edges =
        16 * square * middle / (piece.length * middle + 0.681 * square + PLP_NEXT_TO_NOTHING);
    const double sides = plp_max(area - wet, 0) * area / (layer + law->side_film * area);
    return hot ? law->evaporating * edges : law->condensing * (edges + sides);
}

static inline double plp_rectangle_conductance(const plp_film_law *law, double film,
                                               plp_rectangle piece, double superheat) {
    return (1 - piece.cornered) * plp_even_conductance(law, film, piece.area, superheat) +
           plp_corner_conductance(law, film, piece, superheat);
}

#endif
