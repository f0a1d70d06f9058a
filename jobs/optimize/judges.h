/* The threads that judge the candidates of an optimization. */
#ifndef PLP_JOBS_OPTIMIZE_JUDGES_H
#define PLP_JOBS_OPTIMIZE_JUDGES_H

#include "jobs/optimize/problem.h"
#include "jobs/parallel.h"

#include <stdatomic.h>

typedef struct plp_worker {
    struct plp_judges *judges;
    const plp_problem *problem;
    plp_solver *solver;
} plp_worker;

typedef struct plp_judges {
    const plp_case *study;
    const plp_problem *problem;
    plp_parallel *parallel;
    plp_worker workers[1]; /* that of the job's own thread */
    atomic_uint_least64_t solves;
    atomic_uint_least64_t unconverged;
    atomic_int failure; /* a plp_code; once set, no further design is solved */
} plp_judges;

/* Call plp_judges_free afterwards, even if this fails. */
plp_code plp_judges_create(const plp_case *study, const plp_problem *problem, plp_judges *judges,
                           plp_error *error);
void plp_judges_free(plp_judges *judges);

/* Runs tasks 0 to count - 1 in any order. Each writes only to what is its own. */
typedef void (*plp_task)(plp_worker *worker, size_t index, void *context);
plp_code plp_judges_run(plp_judges *judges, size_t count, plp_task task, void *context,
                        plp_error *error);

/* Judges many candidates in parallel. */
plp_code plp_judges_judge(plp_judges *judges, plp_candidate *candidates, size_t count,
                          plp_error *error);

/* Judges one candidate within a task. */
void plp_worker_judge(plp_worker *worker, plp_candidate *candidate);

#endif
