/* One run that climbs a staircase of powers, as an experimenter does, and the limits that it meets.
 */
#ifndef PLP_SOLVER_RUNS_STAIRCASE_H
#define PLP_SOLVER_RUNS_STAIRCASE_H

#include "solver/prober.h"
#include "solver/runs/run.h"

enum { PLP_STARTUP, PLP_CIRCULATION_ONSET, PLP_FAILURE, PLP_LIMITS };

/* The powers of the last step before a limit and of the first beyond it. `below` is 0 if even the
 * lowest step was beyond, and `above` is NaN if none was. */
typedef struct plp_bracket {
    double below, above;
    bool unsettled; /* the step below was still drifting */
} plp_bracket;

typedef struct plp_staircase {
    plp_bracket limits[PLP_LIMITS];
    plp_reason reason; /* of the failure, or of a fault */
    bool out_of_steps;
} plp_staircase;

/* The mesh's design must have a power, from which the steps start out. `host` may be NULL. */
void plp_climb(const plp_mesh *mesh, int index, const plp_searches *searches, const plp_host *host,
               plp_staircase *staircase);

#endif
