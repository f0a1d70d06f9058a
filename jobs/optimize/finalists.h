/* The end of a noisy search: its best designs are solved on fresh seeds, and compared. */
#ifndef PLP_JOBS_OPTIMIZE_FINALISTS_H
#define PLP_JOBS_OPTIMIZE_FINALISTS_H

#include "io/table/table.h"
#include "jobs/optimize/study.h"

typedef struct plp_finalists {
    size_t count;
    plp_site sites[PLP_MOST_FINALISTS];
    plp_finding findings[PLP_MOST_FINALISTS];
    plp_result *envelopes; /* of each finding, at every point */
    size_t winner;         /* the best that stands; without one, the search's own choice */
    size_t uniform;        /* the winner with equal legs, which may be the winner itself */
    size_t advised;        /* the one of these two to build */
} plp_finalists;

/* For one objective. Free `envelopes`, even after a failure. */
plp_code plp_finalists_solve(plp_study *study, plp_finalists *finalists, plp_error *error);

/* Whether a design is feasible on fresh seeds, but for their scatter. */
bool plp_finalist_stands(const plp_study *study, const plp_site *site, const plp_candidate *fresh);

/* Adds the parts "choices" and "finalists", with notes on the values that are in doubt. */
plp_code plp_finalists_compare(const plp_study *study, const plp_finalists *finalists,
                               plp_table *outcome, plp_error *error);

#endif
