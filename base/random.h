/* The one generator of random numbers: Steele, Lea and Flood's SplitMix64. Any state is a seed. */
#ifndef PLP_BASE_RANDOM_H
#define PLP_BASE_RANDOM_H

#include <stdint.h>

/* Spreads every bit of its argument over all of the result. */
static inline uint64_t plp_mix_bits(uint64_t bits) {
    bits = (bits ^ bits >> 30) * 0xBF58476D1CE4E5B9ULL;
    bits = (bits ^ bits >> 27) * 0x94D049BB133111EBULL;
    return bits ^ bits >> 31;
}

static inline uint64_t plp_random_bits(uint64_t *state) {
    return plp_mix_bits(*state += 0x9E3779B97F4A7C15ULL);
}

/* Between 0 and 1, both excluded. */
static inline double plp_random_uniform(uint64_t *state) {
    return ((double)(plp_random_bits(state) >> 12) + 0.5) * 0x1p-52;
}

#endif
