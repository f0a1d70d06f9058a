/* The Sobol sequence, with random access. */
#ifndef PLP_JOBS_SOBOL_H
#define PLP_JOBS_SOBOL_H

#include <stddef.h>
#include <stdint.h>

enum { PLP_SOBOL_DIMENSIONS = 160, PLP_SOBOL_BITS = 32 };

typedef struct plp_sobol {
    uint32_t direction[PLP_SOBOL_DIMENSIONS][PLP_SOBOL_BITS];
    uint32_t shift[PLP_SOBOL_DIMENSIONS];
} plp_sobol;

/* Seed 0 gives the plain sequence. Any other scrambles it, which keeps its evenness. */
void plp_sobol_seed(plp_sobol *sobol, uint64_t seed);

/* One coordinate of point `index`, in [0, 1). */
double plp_sobol_at(const plp_sobol *sobol, uint32_t index, size_t dimension);

/* The same for a search, whose answer often lies on a bound: spread a little past 0 and 1, and
 * pushed back. */
double plp_sobol_with_ends(const plp_sobol *sobol, uint32_t index, size_t dimension);

/* The seed of a job's solve number `index`, unrelated to those of other solves and other seeds. */
uint64_t plp_derived_seed(uint64_t seed, uint64_t index);

#endif
