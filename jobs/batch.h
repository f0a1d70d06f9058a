/* The solves that a search asks of a noisy model. They come in batches, which run in parallel. Each
 * solve has a seed of its own, and counts against the search's budget. */
#ifndef PLP_JOBS_BATCH_H
#define PLP_JOBS_BATCH_H

#include "jobs/parallel.h"

/* What a search has spent. Set the first three members; the rest starts at zero. */
typedef struct plp_ledger {
    plp_parallel *parallel;
    uint64_t seed;
    uint64_t planned; /* solves in all, for the monitor */
    uint64_t solves, runs, seeds;
} plp_ledger;

typedef struct plp_batch {
    size_t count;
    double repeats; /* times each design's runs. A solve counts as that many, rounded up */
    const void *context;
    plp_design (*design)(const void *context, size_t index);
    void (*solve)(const void *context, plp_solver *solver, size_t index, const plp_design *design,
                  plp_result *result);
} plp_batch;

/* Gives one result for each solve. Free them, even after a failure. */
plp_code plp_batch_solve(plp_ledger *ledger, const plp_batch *batch, plp_result **results,
                         plp_error *error);

/* As many of the repeats wanted as the limit on a design's runs allows, and at least one. */
unsigned plp_possible_repeats(const plp_design *design, double wanted);

#endif
