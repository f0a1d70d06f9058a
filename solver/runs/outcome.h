/* One run from start to end, and what it found. */
#ifndef PLP_SOLVER_RUNS_OUTCOME_H
#define PLP_SOLVER_RUNS_OUTCOME_H

#include "solver/runs/run.h"

/* The outputs that have a standard error. */
enum {
    PLP_INNER_RESISTANCE,
    PLP_OUTER_RESISTANCE,
    PLP_TOTAL_RESISTANCE,
    PLP_EVAPORATOR_MEAN,
    PLP_CONDENSER_MEAN,
    PLP_UNSIGNED_MASS_FLOW,
    PLP_CIRCULATION,
    PLP_PEAK,
    PLP_HOT_SPOT,
    PLP_ESTIMATES
};

typedef struct plp_outcome {
    plp_reason reason; /* if there is one, only `seconds` holds besides */
    double seconds;
    plp_sample mean;
    plp_estimate estimates[PLP_ESTIMATES];
    size_t hottest_node;
    plp_imbalances imbalances;
    bool drifting, sluggish, capped;
} plp_outcome;

/* `host` and `recording` may be NULL. */
void plp_make_run(const plp_mesh *mesh, int index, const plp_host *host, plp_recording *recording,
                  plp_outcome *outcome);

/* Of the mean of a run's window. */
double plp_moving_share(const plp_run *run, const plp_sample *mean);
double plp_circulation_of(const plp_sample *mean);

/* Whether two resistances are those of different states, and not only noise apart. */
bool plp_resistances_differ(plp_estimate a, plp_estimate b);

/* From the share of the time in which the slugs move, and the circulation. */
plp_regime plp_regime_of(double moving, double circulation);

#endif
