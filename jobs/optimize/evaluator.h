/* The threads that evaluate the candidates of an optimization. */
#ifndef PLP_JOBS_OPTIMIZE_EVALUATOR_H
#define PLP_JOBS_OPTIMIZE_EVALUATOR_H

#include "jobs/optimize/problem.h"
#include "jobs/parallel.h"

#include <stdatomic.h>

typedef struct plp_worker {
    struct plp_evaluator *evaluator;
    const plp_problem *problem;
    plp_solver *solver;
    uint64_t allowance; /* the solves that its task may still use */
} plp_worker;

typedef struct plp_evaluator {
    const plp_problem *problem;
    plp_parallel *parallel;
    uint64_t limit; /* on `solves` */
    atomic_uint_least64_t solves;
    atomic_uint_least64_t unconverged;
    atomic_uint_least64_t refused; /* candidates left unsolved for lack of an allowance */
    atomic_int failure;            /* a plp_code; once set, no further design is solved */
} plp_evaluator;

/* How many candidates can still be evaluated within the limit. */
uint64_t plp_evaluator_affordable(const plp_evaluator *evaluator);

/* Runs tasks 0 to count - 1 in any order. Each writes only to what is its own. They may use `share`
 * of what is left below the limit, in equal parts, so that none depends on another's pace. */
typedef void (*plp_task)(plp_worker *worker, size_t index, void *context);
plp_code plp_evaluator_run(plp_evaluator *evaluator, size_t count, double share, plp_task task,
                           void *context, plp_error *error);

/* Evaluates many candidates in parallel. */
plp_code plp_evaluator_batch(plp_evaluator *evaluator, plp_candidate *candidates, size_t count,
                             plp_error *error);

/* Evaluates one candidate within a task. */
void plp_worker_evaluate(plp_worker *worker, plp_candidate *candidate);

#endif
