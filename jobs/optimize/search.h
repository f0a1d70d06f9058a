/* The global pass of an optimization, and the choice of where the local pass starts. */
#ifndef PLP_JOBS_OPTIMIZE_SEARCH_H
#define PLP_JOBS_OPTIMIZE_SEARCH_H

#include "jobs/optimize/judges.h"

/* Start from {.crew = crew}, and free `trials` at the end. */
typedef struct plp_search {
    plp_crew *crew;
    plp_trial *trials; /* the global sample, and where each local search ended */
    size_t count;
    size_t sampled; /* points of the global sample in each combination */
} plp_search;

/* The best trial for each objective on its own. If none is feasible, the nearest to it. */
plp_code plp_search_best(plp_search *search, plp_trial best[2], plp_error *error);

/* Given those two trials, replaces search->trials by the Pareto front, best first in the first
 * objective. */
plp_code plp_search_front(plp_search *search, const plp_trial ends[2], plp_error *error);

#endif
