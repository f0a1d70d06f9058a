/* The options that mean the same in every job. */
#ifndef PLP_JOBS_OPTIONS_H
#define PLP_JOBS_OPTIONS_H

#include "pulseloop.h"

/* The "seed" option, else 1. Every design that the job solves takes it as its `seed`. */
plp_code plp_job_seed(const plp_case *study, const char *job, uint64_t *seed, plp_error *error);

/* The "budget" option: the most solves that a search may use. 0 if it is not given. */
plp_code plp_job_budget(const plp_case *study, const char *job, uint64_t *budget, plp_error *error);

#endif
