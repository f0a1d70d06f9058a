/* The local pass of an optimization. Each function replaces a solved candidate by the best it
 * finds. */
#ifndef PLP_JOBS_OPTIMIZE_DESCENT_H
#define PLP_JOBS_OPTIMIZE_DESCENT_H

#include "jobs/optimize/evaluator.h"

/* Gets close to the nearest optimum in few solves. */
void plp_descend(plp_worker *worker, const plp_goal *goal, plp_candidate *candidate);

/* Goes on, past kinks and along the edge of the solvable designs, until nothing more is gained. */
void plp_polish(plp_worker *worker, const plp_goal *goal, plp_candidate *candidate);

/* Moves a feasible candidate to a feasible neighbour whose values are exact to the six digits that
 * files hold. An optimum on an edge would otherwise fall over it when it is read back. */
void plp_round_candidate(plp_worker *worker, plp_candidate *candidate);

#endif
