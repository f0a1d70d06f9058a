/* The tables and sentences that answer an optimization. */
#ifndef PLP_JOBS_OPTIMIZE_OPTIMUM_H
#define PLP_JOBS_OPTIMIZE_OPTIMUM_H

#include "io/table/table.h"
#include "jobs/optimize/search.h"

/* ---- answer.c ---- */

/* One row a trial: the variables, the legs as built, and the results at its worst point. */
plp_table *plp_answer_rows(plp_crew *crew, plp_table_kind kind, const plp_trial *trials,
                           size_t count);

/* Each adds a part or notes about the best trial to the answer. */
void plp_answer_legs(const plp_problem *problem, const plp_trial *best, plp_table *answer);
void plp_answer_envelope(plp_crew *crew, const plp_trial *best, plp_table *answer);
plp_code plp_answer_gain(plp_crew *crew, const plp_trial *best, plp_table *answer,
                         plp_error *error);
/* `active` has a bit for each criterion that holds the optimum back. */
void plp_answer_constraints(const plp_problem *problem, const plp_trial *best, unsigned active,
                            plp_table *answer);

/* ---- answer_surroundings.c ---- */

/* The ranges near the best, the constraints, and whether it is flat or on a bound or an edge. */
plp_code plp_answer_surroundings(plp_crew *crew, const plp_trial *best, plp_table *answer,
                                 plp_error *error);

/* ---- answer_alternatives.c ---- */

plp_code plp_answer_choices(const plp_search *search, const plp_trial *best, plp_table *answer,
                            plp_error *error);
plp_code plp_answer_map(plp_crew *crew, const plp_trial *best, plp_table *answer, plp_error *error);

#endif
