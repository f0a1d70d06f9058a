/* The global pass of an optimization, and the choice of where the local pass starts. */
#ifndef PLP_JOBS_OPTIMIZE_SEARCH_H
#define PLP_JOBS_OPTIMIZE_SEARCH_H

#include "base/array.h"
#include "jobs/optimize/evaluator.h"

enum { PLP_MOST_FRONT_POINTS = 32 }; /* unless every variable is listed */

/* Start from {.evaluator = evaluator}, and free `found` at the end. */
typedef struct plp_multistart {
    plp_evaluator *evaluator;
    PLP_ARRAY(plp_candidate) found; /* the global sample, and where each local search ended */
    size_t sampled;                 /* points of the global sample in each combination */
    bool neglects_values; /* the budget did not pay for local searches in every combination */
} plp_multistart;

/* The best candidate for each objective on its own. If none is feasible, the nearest to it. */
plp_code plp_multistart_best(plp_multistart *search, plp_candidate best[2], plp_error *error);

/* Given those two candidates, replaces search->found by the Pareto front, best first in the
 * first objective. */
plp_code plp_multistart_front(plp_multistart *search, const plp_candidate ends[2],
                              plp_error *error);

#endif
