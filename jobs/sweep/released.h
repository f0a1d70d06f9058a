/* Recognizing the sweeps that version 0.1.0 left unfinished. Its fingerprint covers the version,
 * each of its keys and the data of the fluids, so these are kept here as they were. */
#ifndef PLP_JOBS_SWEEP_RELEASED_H
#define PLP_JOBS_SWEEP_RELEASED_H

#include "models/design.h"

#define PLP_RELEASED_VERSION "0.1.0"

/* In the order of its fingerprint; NULL past the last. */
const char *plp_released_option(size_t index);
const plp_key *plp_released_key(size_t index);

/* The table that a built-in fluid had, if it has been corrected since; else NULL. */
const plp_fluid_table *plp_released_fluid(const char *name);

/* Its checkpoints count blocks. This is the first row of one. */
uint64_t plp_released_block_start(uint64_t block);

#endif
