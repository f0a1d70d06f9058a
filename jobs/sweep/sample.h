/* Seeded Sobol sampling of ranges and tolerances, and what a tolerance study reports. */
#ifndef PLP_JOBS_SWEEP_SAMPLE_H
#define PLP_JOBS_SWEEP_SAMPLE_H

#include "models/design.h"

typedef struct plp_sampler plp_sampler;

/* Reads the sweep's "sample", "seed", "vary" and "tolerance" options. `sample` becomes NULL if
 * neither "sample" nor "tolerance" is given. */
plp_code plp_sampler_open(plp_case *study, plp_sampler **sample, plp_error *error);
void plp_sampler_close(plp_sampler *sample);

uint64_t plp_sampler_size(const plp_sampler *sample);
/* The keys that vary; NULL past the last. */
const plp_key *plp_sampler_key(const plp_sampler *sample, size_t index);
/* Sets point `index` in a copy of the case's design. Any order, any thread. */
void plp_sampler_apply(const plp_sampler *sample, uint64_t index, plp_design *design);

/* Whether tolerances were given. The sweep then keeps its rows and calls plp_sampler_summarize. */
bool plp_sampler_has_tolerances(const plp_sampler *sample);
/* Says in notes between which values each key with a tolerance scatters. */
void plp_sampler_note_bands(const plp_sampler *sample, plp_table *rows);

/* Puts each point in a bin by its value of one input, for plp_variance_share. */
void plp_sampler_bins(const plp_sampler *sample, size_t input, unsigned char *bins);

#endif
