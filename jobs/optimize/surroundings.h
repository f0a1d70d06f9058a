/* What lies around the optimum of a steady model, one variable at a time with the others held. */
#ifndef PLP_JOBS_OPTIMIZE_SURROUNDINGS_H
#define PLP_JOBS_OPTIMIZE_SURROUNDINGS_H

#include "jobs/optimize/evaluator.h"

/* The ranges near the best, the constraints, and whether it is flat or on a bound or an edge. */
plp_code plp_optimum_surroundings(plp_evaluator *evaluator, const plp_candidate *best,
                                  plp_table *outcome, plp_error *error);

#endif
