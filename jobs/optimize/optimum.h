/* The tables and sentences that report an optimization.  */
#ifndef PLP_JOBS_OPTIMIZE_OPTIMUM_H
#define PLP_JOBS_OPTIMIZE_OPTIMUM_H

#include "io/table/table.h"
#include "jobs/optimize/problem.h"

/* ---- optimum.c ---- */

/* One row a finding: the variables, the legs as built, and the results. */
plp_table *plp_optimum_rows(const plp_problem *problem, plp_table_kind kind,
                            const plp_finding *findings, size_t count);

/* A column of this name for a criterion, with one for its standard error if the model is noisy. */
void plp_optimum_criterion_columns(const plp_problem *problem, size_t criterion, const char *name,
                                   plp_column_use use, plp_table *table);
void plp_optimum_set_criterion(const plp_problem *problem, const plp_candidate *candidate,
                               size_t criterion, const char *name, plp_table *table, size_t row);

/* Each adds a part or notes about the best candidate to the outcome. */
void plp_optimum_legs(const plp_problem *problem, const plp_candidate *best, plp_table *outcome);
void plp_optimum_bound(const plp_problem *problem, const plp_candidate *best,
                       const plp_variable *variable, plp_table *outcome);
/* `results` has one for each point of the envelope. */
void plp_optimum_envelope(const plp_problem *problem, const plp_candidate *best,
                          const plp_result *results, plp_table *outcome);
void plp_optimum_gain(const plp_problem *problem, const plp_finding *best,
                      const plp_finding *uniform, plp_table *outcome);
/* `active`, unless NULL, marks each criterion that holds the optimum back. */
void plp_optimum_constraints(const plp_problem *problem, const plp_candidate *best,
                             const bool *active, plp_table *outcome);

/* ---- alternatives.c ---- */

/* How surely the best design with a listed value was found. */
typedef enum plp_thoroughness { PLP_SEARCHED, PLP_ROUGH, PLP_HARDLY_TRIED } plp_thoroughness;

/* The best design with one value of a listed variable. */
typedef struct plp_choice {
    size_t digit;
    plp_candidate candidate;
    size_t tried;            /* designs with this value */
    plp_thoroughness search; /* with a noisy model */
} plp_choice;

/* The part "choices" is opened, gets each listed variable, and is closed. `choices` has one for
 * each value, by its digit, and is reordered. `chosen` is the digit of the optimum. */
plp_table *plp_choices_open(const plp_problem *problem);
void plp_choices_add(const plp_problem *problem, const plp_variable *variable, plp_choice *choices,
                     size_t chosen, plp_table *part, plp_table *outcome);
void plp_choices_close(plp_table *part, plp_table *outcome);

/* All that, from candidates that include every value of every listed variable. */
plp_code plp_optimum_choices(const plp_problem *problem, const plp_candidate *candidates,
                             size_t count, const plp_candidate *best, plp_table *outcome,
                             plp_error *error);

/* Copies of the best, `side` along each of the first one or two continuous variables. NULL without
 * memory. */
plp_candidate *plp_map_candidates(const plp_problem *problem, const plp_candidate *best,
                                  size_t side, size_t *count);
void plp_optimum_map(const plp_problem *problem, const plp_candidate *candidates, size_t count,
                     plp_table *outcome);

/* ---- verdicts.c ---- */

/* The outcome when the nearest design breaks a constraint. */
plp_table *plp_optimum_infeasible(const plp_problem *problem, const plp_finding *finding);

/* The index of an unsolved one with the commonest status, which is invalid_input only if there is
 * no other. */
size_t plp_typical_failure(const plp_candidate *candidates, size_t count);

/* The outcome, or the refusal, when none of the designs tried has scores. */
plp_code plp_optimum_unsolved(const plp_problem *problem, plp_solver *solver,
                              const plp_finding *typical, size_t tried, plp_table **outcome,
                              plp_error *error);

/* The outcome for one design that has no results, with the reason. */
plp_table *plp_optimum_failure(const plp_problem *problem, const plp_finding *finding,
                               const char *status, const char *message);

/* The outcome for a Pareto front, best first in the first objective. */
plp_table *plp_optimum_front(const plp_problem *problem, const plp_finding *front, size_t count);

/* Refusals: of a criterion that the model does not give, and of a budget below `least`. */
plp_code plp_refuse_criterion(const plp_criterion *criterion, plp_error *error);
plp_code plp_check_budget(const plp_problem *problem, uint64_t least, plp_error *error);

/* The part "effort". */
plp_table *plp_optimum_effort(uint64_t search_solves, uint64_t all_solves);

#endif
