#include "jobs/sobol.h"

#include "base/random.h"
#include "jobs/sobol_directions.h"

#include <math.h>

static const uint32_t top_bit = UINT32_C(1) << (PLP_SOBOL_BITS - 1);

static uint32_t random_bits(uint64_t *state) {
    return (uint32_t)(plp_random_bits(state) >> PLP_SOBOL_BITS);
}

uint64_t plp_derived_seed(uint64_t seed, uint64_t index) {
    uint64_t state = ((uint64_t)random_bits(&seed) << PLP_SOBOL_BITS) + index;
    return random_bits(&state);
}

/* The recurrence of Bratley and Fox. The first dimension, of degree 0, is van der Corput's. */
static void expand(const uint16_t *row, uint32_t direction[PLP_SOBOL_BITS]) {
    const unsigned polynomial = row[0];
    unsigned degree = 0;
    while (polynomial >> (degree + 1) != 0) {
        degree++;
    }
    for (unsigned bit = 0; bit < PLP_SOBOL_BITS; bit++) {
        if (degree == 0 || bit < degree) {
            direction[bit] = (degree == 0 ? 1U : row[1 + bit]) * (top_bit >> bit);
            continue;
        }
        direction[bit] = direction[bit - degree] >> degree;
        for (unsigned back = 1; back <= degree; back++) {
            if ((polynomial >> (degree - back) & 1U) != 0) {
                direction[bit] ^= direction[bit - back];
            }
        }
    }
}

/* Matousek's linear scrambling: each binary digit also flips a random set of the later ones. */
static void scramble(uint32_t direction[PLP_SOBOL_BITS], uint64_t *state) {
    uint32_t flips[PLP_SOBOL_BITS];
    for (unsigned digit = 0; digit < PLP_SOBOL_BITS; digit++) {
        flips[digit] = (random_bits(state) | top_bit) >> digit;
    }
    for (unsigned bit = 0; bit < PLP_SOBOL_BITS; bit++) {
        uint32_t scrambled = 0;
        for (unsigned digit = 0; digit < PLP_SOBOL_BITS; digit++) {
            scrambled ^= (direction[bit] & top_bit >> digit) != 0 ? flips[digit] : 0;
        }
        direction[bit] = scrambled;
    }
}

void plp_sobol_seed(plp_sobol *sobol, uint64_t seed) {
    uint64_t state = seed;
    for (size_t dimension = 0; dimension < PLP_SOBOL_DIMENSIONS; dimension++) {
        expand(sobol_directions[dimension], sobol->direction[dimension]);
        sobol->shift[dimension] = 0;
        if (seed != 0) {
            scramble(sobol->direction[dimension], &state);
            sobol->shift[dimension] = random_bits(&state);
        }
    }
}

double plp_sobol_at(const plp_sobol *sobol, uint32_t index, size_t dimension) {
    uint32_t digits = sobol->shift[dimension];
    for (uint32_t gray = index ^ (index >> 1U); gray != 0; gray &= gray - 1) {
        digits ^= sobol->direction[dimension][__builtin_ctz(gray)];
    }
    return digits * 0x1p-32;
}

double plp_sobol_with_ends(const plp_sobol *sobol, uint32_t index, size_t dimension) {
    return fmin(fmax(1.2 * plp_sobol_at(sobol, index, dimension) - 0.1, 0), 1);
}
