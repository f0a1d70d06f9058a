/* The summary of a tolerance study. */
#ifndef PLP_JOBS_SWEEP_SUMMARY_H
#define PLP_JOBS_SWEEP_SUMMARY_H

#include "jobs/sweep/sample.h"

/* Adds percentiles, a ranking of the inputs, and notes to the table of the whole sample. For a
 * `noisy` model they also say how much of the scatter is the model's own. */
plp_code plp_sampler_summarize(const plp_sampler *sample, bool noisy, plp_table *rows,
                               plp_error *error);

#endif
