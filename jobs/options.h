/* The options that mean the same in every job. */
#ifndef PLP_JOBS_OPTIONS_H
#define PLP_JOBS_OPTIONS_H

#include "solver/prober.h"

/* The "seed" option, else 1. Every design that the job solves takes it as its `seed`. */
plp_code plp_job_seed(const plp_case *study, const char *job, uint64_t *seed, plp_error *error);

/* The "budget" option: the most solves that a search may use. 0 if it is not given. */
plp_code plp_job_budget(const plp_case *study, const char *job, uint64_t *budget, plp_error *error);

/* The "max_power", "onset" and "budget" options. */
plp_code plp_job_searches(const plp_case *study, const char *job, plp_searches *searches,
                          plp_error *error);
/* Refuses the onset unless some design of the job has a noisy model. */
plp_code plp_searches_check(const plp_searches *searches, bool noisy, plp_error *error);
/* The PLP_SCOPE_ bits of the outputs that they add. */
unsigned plp_searches_scope(const plp_searches *searches);

#endif
