/* The powers at which a pipe starts, circulates and fails, from the staircases of several runs. */
#ifndef PLP_SOLVER_RUNS_LIMITS_H
#define PLP_SOLVER_RUNS_LIMITS_H

#include "solver/prober.h"
#include "solver/runs/recording.h"

/* As plp_transient_solve, and adds the limits to the result whatever its status. A limit that is
 * not found stays NaN, and a warning says why. */
void plp_transient_limits(const plp_design *design, const plp_searches *searches,
                          const plp_host *host, plp_recording *recording, plp_result *result);

#endif
