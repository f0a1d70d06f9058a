/* The tables and sentences that report an optimization. */
#ifndef PLP_JOBS_OPTIMIZE_OPTIMUM_H
#define PLP_JOBS_OPTIMIZE_OPTIMUM_H

#include "io/table/table.h"
#include "jobs/optimize/search.h"

/* ---- optimum.c ---- */

/* One row a candidate: the variables, the legs as built, and the results at its worst point. */
plp_table *plp_optimum_rows(plp_judges *judges, plp_table_kind kind,
                            const plp_candidate *candidates, size_t count);

/* Each adds a part or notes about the best candidate to the outcome. */
void plp_optimum_legs(const plp_problem *problem, const plp_candidate *best, plp_table *outcome);
void plp_optimum_envelope(plp_judges *judges, const plp_candidate *best, plp_table *outcome);
plp_code plp_optimum_gain(plp_judges *judges, const plp_candidate *best, plp_table *outcome,
                          plp_error *error);
/* `active`, unless NULL, marks each criterion that holds the optimum back. */
void plp_optimum_constraints(const plp_problem *problem, const plp_candidate *best,
                             const bool *active, plp_table *outcome);

/* ---- surroundings.c ---- */

/* The ranges near the best, the constraints, and whether it is flat or on a bound or an edge. */
plp_code plp_optimum_surroundings(plp_judges *judges, const plp_candidate *best, plp_table *outcome,
                                  plp_error *error);

/* ---- alternatives.c ---- */

plp_code plp_optimum_choices(const plp_multistart *search, const plp_candidate *best,
                             plp_table *outcome, plp_error *error);
plp_code plp_optimum_map(plp_judges *judges, const plp_candidate *best, plp_table *outcome,
                         plp_error *error);

#endif
