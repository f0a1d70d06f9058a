/* Reaches the steep solutions of the resolved model from an easy one. */
#ifndef PLP_SOLVER_CONTINUATION_H
#define PLP_SOLVER_CONTINUATION_H

#include "solver/root.h"

/* `loop` holds the solution for `pipe` softened by `softening`. On success it holds a root for
 * `pipe` itself, stable or not. */
bool plp_continue(plp_loop *loop, const plp_pipe *pipe, double softening);

#endif
