/* The constants of the transient model that have no source. docs/transient.md gives the result's
 * sensitivity to each. Lengths are in bores unless they say otherwise. */
#ifndef PLP_MODELS_TRANSIENT_GUESSES_H
#define PLP_MODELS_TRANSIENT_GUESSES_H

typedef struct plp_guesses {
    double bend_loss;            /* dynamic heads a bend */
    double thinnest_deposit;     /* share of the section */
    double thickest_deposit;     /* likewise */
    double film_offset;          /* m, added to the film's thickness in its resistance */
    double patchy_film;          /* m: a thinner film covers only part of the wall */
    double meniscus_conductance; /* over conductivity times perimeter */
    double site_spacing;         /* between sites of nucleation_radius or more */
    double site_exponent;        /* of the radius, by which larger ones grow rarer; whole */
    double site_rest;            /* s between the bubbles of one site */
    double site_clearance;       /* from a meniscus */
    double seed_length;          /* of a new bubble */
    double collapse_length;      /* of the shortest bubble */
    double rupture_length;       /* of the shortest slug */
    double bridging_share;       /* of the section, at which film becomes a slug */
    double collar_length;        /* over which film gathers into a slug */
    double corner_liquid;        /* share of what the corners of a rectangle can hold */
} plp_guesses;

static inline plp_guesses plp_default_guesses(void) {
    return (plp_guesses){.bend_loss = 0.5,
                         .thinnest_deposit = 0.01,
                         .thickest_deposit = 0.25,
                         .film_offset = 5e-6,
                         .patchy_film = 5e-6,
                         .meniscus_conductance = 3,
                         .site_spacing = 2,
                         .site_exponent = 6,
                         .site_rest = 0.1,
                         .site_clearance = 2,
                         .seed_length = 0.2,
                         .collapse_length = 0.02,
                         .rupture_length = 0.15,
                         .bridging_share = 0.35,
                         .collar_length = 3,
                         .corner_liquid = 1};
}

#endif
