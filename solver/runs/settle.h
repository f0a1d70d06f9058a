/* Taking a run to the state that is averaged, and filling its window. */
#ifndef PLP_SOLVER_RUNS_SETTLE_H
#define PLP_SOLVER_RUNS_SETTLE_H

#include "solver/runs/run.h"

/* Each returns false if the run ended early, with its reason. */
bool plp_run_for_duration(plp_run *run);
bool plp_run_until_stationary(plp_run *run);

/* Whether the pipe was still storing or giving up heat over the window. */
bool plp_window_drifts(const plp_window *window);

#endif
