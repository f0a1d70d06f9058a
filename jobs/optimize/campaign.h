/* Puts a problem with a noisy model to the Bayesian method, and does the solves that it asks for.
 */
#ifndef PLP_JOBS_OPTIMIZE_CAMPAIGN_H
#define PLP_JOBS_OPTIMIZE_CAMPAIGN_H

#include "jobs/optimize/bayesian.h"
#include "jobs/optimize/problem.h"
#include "jobs/parallel.h"

/* A continuous range has this many levels. Noise hides any finer difference. */
enum { PLP_CONTINUOUS_LEVELS = 101, PLP_MOST_CONFIRMED = 8 };

/* Axis i of the experiment is variable i of the problem. */
typedef struct plp_campaign {
    const plp_problem *problem;
    plp_parallel *parallel;
    plp_experiment experiment;
    plp_bayesian *learned;
    size_t *digits[PLP_MOST_VARIABLES]; /* of each level of an enumerated variable */

    /* A solve with several times the design's runs counts as that many. */
    unsigned search_repeats, confirming_repeats;
    size_t confirmed; /* the designs that may be solved afresh at the end */
    uint64_t planned; /* solves in all */

    uint64_t seeds_used, solves, runs;
    plp_candidate tried[PLP_MOST_READINGS];
    plp_result results[PLP_MOST_READINGS]; /* of each at its worst point */
    size_t tried_count;
} plp_campaign;

/* Shares out the budget and searches. Free the result even after a failure. */
plp_code plp_campaign_run(const plp_problem *problem, plp_parallel *parallel, plp_campaign **result,
                          plp_error *error);
void plp_campaign_free(plp_campaign *campaign);

/* Only its place: the candidate is not judged. */
plp_candidate plp_campaign_candidate(const plp_campaign *campaign, const plp_site *site);

/* A candidate judged by the surrogates. */
plp_candidate plp_campaign_forecast(const plp_campaign *campaign, const plp_site *site);

/* Judges the findings' candidates, each solve on a seed of its own. `envelope`, unless NULL, gets
 * the first one's result at every point. */
plp_code plp_campaign_solve(plp_campaign *campaign, plp_finding *findings, size_t count,
                            unsigned repeats, plp_result *envelope, plp_error *error);

#endif
