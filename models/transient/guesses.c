#include "models/transient/guesses.h"

#include "base/error.h"

#define BETWEEN(name, value, low, high)                                                            \
    { #name, offsetof(plp_guesses, name), value, low, high }
#define GUESS(name, value) BETWEEN(name, value, 0.5 * (value), 2 * (value))

static const plp_guess table[] = {
    GUESS(bend_loss, 0.5),
    GUESS(thinnest_deposit, 0.01),
    GUESS(film_offset, 5e-6),
    GUESS(patchy_film, 5e-6),
    GUESS(side_film, 5e-6),
    GUESS(meniscus_conductance, 3),
    GUESS(site_spacing, 2),
    GUESS(site_exponent, 6),
    GUESS(site_rest, 0.1),
    GUESS(site_clearance, 2),
    GUESS(seed_length, 0.2),
    GUESS(collapse_length, 0.02),
    GUESS(rupture_length, 0.15),
    BETWEEN(bridging_share, 0.5, 0.25, 0.75),
    GUESS(collar_length, 3),
    BETWEEN(corner_liquid, 1, 0.5, 1),
    BETWEEN(wall_energy, 0.03, 0.025, 0.06),
    BETWEEN(receding_share, 0.5, 0.25, 0.75),
};

const plp_guess *plp_guess_at(size_t index) {
    return index < PLP_COUNT(table) ? &table[index] : NULL;
}

plp_guesses plp_default_guesses(void) {
    plp_guesses guesses = {0};
    for (size_t i = 0; i < PLP_COUNT(table); i++) {
        *plp_guess_in(&guesses, &table[i]) = table[i].value;
    }
    return guesses;
}
