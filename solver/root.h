/* Finds the solution of a loop model, or why there is none. docs/solver.md gives the strategy. */
#ifndef PLP_SOLVER_ROOT_H
#define PLP_SOLVER_ROOT_H

#include "models/steady/loop.h"
#include "solver/equations.h"

/* What found a root, in the order in which they are tried. */
typedef enum plp_attempt {
    PLP_BY_CORRECTOR,
    PLP_BY_KINSOL,
    PLP_BY_CONTINUATION,
    PLP_BY_BRACKETING,
    PLP_BY_STRADDLING,
    PLP_BY_OTHER_START,
    PLP_BY_MORE_FLOW,
    PLP_ATTEMPTS
} plp_attempt;

/* One design, and the latest trial at it. */
typedef struct plp_loop {
    const plp_loop_model *model;
    plp_pipe pipe;
    plp_equations equations;
    plp_trial trial;
    plp_turn turn;         /* at that trial */
    plp_jacobian jacobian; /* kept from the design before, for a warm start */
    double steps_left;     /* of integration, so that no design takes more than a few seconds */
    double runaway;        /* the warmth beyond which a trial is not worth evaluating */
    plp_attempt found_by;
} plp_loop;

/* `design` must have passed plp_design_check. The loop must not move afterwards. */
void plp_loop_pose(plp_loop *loop, const plp_design *design);

/* Each returns true when it has a stable root, with the turn complete. */
bool plp_root_from_trial(plp_loop *loop);
/* Otherwise this gives the result its status. */
bool plp_root_from_physics(plp_loop *loop, plp_kinsol *kinsol, plp_result *result);

#endif
