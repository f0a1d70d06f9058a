/* Puts a problem with a noisy model to the Bayesian method, and does the solves that it asks for.
 */
#ifndef PLP_JOBS_OPTIMIZE_STUDY_H
#define PLP_JOBS_OPTIMIZE_STUDY_H

#include "jobs/batch.h"
#include "jobs/optimize/bayesian.h"
#include "jobs/optimize/problem.h"

/* A continuous range has this many levels. Noise hides any finer difference. */
enum { PLP_CONTINUOUS_LEVELS = 101 };

/* The designs that are solved afresh at the end: along a front, or else the best of each name and
 * the uniform pipe. */
enum { PLP_MOST_FRONT_SITES = 8, PLP_MOST_FINALISTS = 13 };

/* Axis i of the experiment is variable i of the problem. */
typedef struct plp_study {
    const plp_problem *problem;
    plp_ledger ledger;
    plp_experiment experiment;
    plp_posterior *posterior;
    size_t *digits[PLP_MOST_VARIABLES]; /* of each level of an enumerated variable */

    double search_repeats, confirming_repeats; /* as in a plp_batch */
    size_t confirmed;    /* the designs that may be solved afresh at the end */
    bool confirms_names; /* they include the best of each */

    plp_candidate tried[PLP_MOST_OBSERVATIONS];
    plp_result results[PLP_MOST_OBSERVATIONS]; /* of each at its worst point */
    size_t tried_count;
} plp_study;

/* Shares out the budget and searches. Free the result even after a failure. */
plp_code plp_study_run(const plp_problem *problem, plp_parallel *parallel, plp_study **result,
                       plp_error *error);
void plp_study_free(plp_study *study);

/* The value of variable `axis` at one of its levels. */
plp_value plp_study_value(const plp_study *study, size_t axis, unsigned level);

/* Only its place: the candidate is not evaluated. */
plp_candidate plp_study_candidate(const plp_study *study, const plp_site *site);

/* A candidate evaluated by the surrogates. */
plp_candidate plp_study_forecast(const plp_study *study, const plp_site *site);

/* Evaluates the findings' candidates, which lie at those sites, on fresh seeds. `envelopes`, unless
 * NULL, gets each one's result at every point. */
plp_code plp_study_confirm(plp_study *study, const plp_site *sites, plp_finding *findings,
                           size_t count, plp_result *envelopes, plp_error *error);

#endif
