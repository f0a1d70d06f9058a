/* The constants of the transient model that have no source. docs/transient-checks.md gives the
 * result's sensitivity to each. Lengths are in bores unless they say otherwise. */
#ifndef PLP_MODELS_TRANSIENT_GUESSES_H
#define PLP_MODELS_TRANSIENT_GUESSES_H

#include <stddef.h>

typedef struct plp_guesses {
    double bend_loss;            /* dynamic heads a bend */
    double thinnest_deposit;     /* share of the section */
    double film_offset;          /* m, added to the film's thickness in its resistance */
    double patchy_film;          /* m: a thinner film covers only part of the wall */
    double side_film;            /* m of condensate between the corners of a rectangle */
    double meniscus_conductance; /* over conductivity times perimeter */
    double site_spacing;         /* between sites of nucleation_radius or more */
    double site_exponent;        /* of the radius, by which larger ones grow rarer; whole */
    double site_rest;            /* s between the bubbles of one site */
    double site_clearance;       /* from a meniscus */
    double seed_length;          /* of a new bubble */
    double collapse_length;      /* of the shortest bubble */
    double rupture_length;       /* of the shortest slug */
    double bridging_share;       /* of the section, at which film becomes a slug at once */
    double collar_length;        /* over which film gathers into a slug */
    double corner_liquid;        /* share of what the corners of a rectangle can hold */
    double wall_energy;          /* N/m: a liquid of less surface tension wets the wall */
    double receding_share;       /* of contact_angle, where the liquid recedes */
} plp_guesses;

/* One member, with the values that it might as well have. */
typedef struct plp_guess {
    const char *name;
    size_t offset;
    double value, low, high;
} plp_guess;

/* NULL past the last. */
const plp_guess *plp_guess_at(size_t index);

static inline double *plp_guess_in(plp_guesses *guesses, const plp_guess *guess) {
    return (double *)((char *)guesses + guess->offset);
}

plp_guesses plp_default_guesses(void);

#endif
