/* The two ways to solve a problem. Each may leave an outcome to free after a failure. */
#ifndef PLP_JOBS_OPTIMIZE_METHODS_H
#define PLP_JOBS_OPTIMIZE_METHODS_H

#include "jobs/optimize/problem.h"
#include "jobs/parallel.h"

/* Many solves: a large sample, then local searches. */
plp_code plp_optimize_steady(const plp_problem *problem, plp_parallel *parallel,
                             plp_table **outcome, plp_error *error);

/* Few solves: a surrogate, then a confirmation on fresh seeds. */
plp_code plp_optimize_noisy(const plp_problem *problem, plp_parallel *parallel, plp_table **outcome,
                            plp_error *error);

#endif
