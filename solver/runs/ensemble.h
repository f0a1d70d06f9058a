/* The transient model's answer for a design: several runs, pooled. */
#ifndef PLP_SOLVER_RUNS_ENSEMBLE_H
#define PLP_SOLVER_RUNS_ENSEMBLE_H

#include "models/result.h"
#include "solver/host.h"
#include "solver/runs/recording.h"

/* `design` must have passed plp_design_check. `host` and `recording` may be NULL; neither changes
 * the result. The caller frees the recording. */
void plp_transient_solve(const plp_design *design, const plp_host *host, plp_recording *recording,
                         plp_result *result);

#endif
