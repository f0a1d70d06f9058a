/* Seeded Sobol sampling of ranges and tolerances, and what a tolerance study reports. */
#ifndef PLP_JOBS_SWEEP_SAMPLE_H
#define PLP_JOBS_SWEEP_SAMPLE_H

#include "models/design.h"

typedef struct plp_sample plp_sample;

/* Reads the sweep's "sample", "seed", "vary" and "tolerance" options. `sample` becomes NULL if
 * neither "sample" nor "tolerance" is given. */
plp_code plp_sample_open(plp_case *study, plp_sample **sample, plp_error *error);
void plp_sample_close(plp_sample *sample);

uint64_t plp_sample_size(const plp_sample *sample);
/* The keys that vary; NULL past the last. */
const plp_key *plp_sample_key(const plp_sample *sample, size_t index);
/* Sets point `index` in a copy of the case's design. Any order, any thread. */
void plp_sample_apply(const plp_sample *sample, uint64_t index, plp_design *design);

/* Whether tolerances were given. The sweep then keeps its rows and calls plp_sample_summarize. */
bool plp_sample_has_tolerances(const plp_sample *sample);
/* Says in notes between which values each key with a tolerance scatters. */
void plp_sample_note_bands(const plp_sample *sample, plp_table *rows);

/* Puts each point in a bin by its value of one input, for plp_variance_share. */
void plp_sample_bins(const plp_sample *sample, size_t input, unsigned char *bins);

#endif
