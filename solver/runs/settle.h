/* Taking a run through its history of power to the state that is averaged, and filling its window.
 * Each function that returns a bool gives false if the run ended early, with its reason. */
#ifndef PLP_SOLVER_RUNS_SETTLE_H
#define PLP_SOLVER_RUNS_SETTLE_H

#include "solver/runs/run.h"

/* How long a run is watched at one power. */
typedef struct plp_effort {
    double least_seconds, most_seconds;
    double wanted_error; /* of the resistance, relative */
} plp_effort;

/* The whole history that the design asks for. */
bool plp_run_history(plp_run *run);

/* Goes to `level` times the design's heating, and stays until the pipe is stationary; or for the
 * duration, if there is one. */
bool plp_run_step(plp_run *run, double level, const plp_effort *effort);

/* Whether the pipe was still storing or giving up heat over the window. */
bool plp_window_drifts(const plp_window *window);

#endif
