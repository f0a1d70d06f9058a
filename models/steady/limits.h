/* Where a circulating solution cannot exist, and why. */
#ifndef PLP_MODELS_STEADY_LIMITS_H
#define PLP_MODELS_STEADY_LIMITS_H

#include "models/steady/loop.h"

/* Bounds that hold every solution worth telling apart. */
void plp_loop_bounds(const plp_pipe *pipe, double *lower, double *upper);

/* Gives the result its status and returns true if no solution can exist, whatever the flow. */
bool plp_loop_rule_out(const plp_pipe *pipe, plp_result *result);

/* The limit of the fluid or of the model that a complete turn passes, or PLP_REASON_NONE. */
plp_reason plp_loop_limit_passed(const plp_pipe *pipe, const plp_turn *turn);

/* Why a search ended on bounds, or PLP_REASON_NONE if they show nothing. `sides` is -1, 0 or 1 for
 * each unknown: on its lower bound, balanced, or on its upper bound. */
plp_reason plp_loop_explain(const plp_pipe *pipe, const plp_turn *turn, const int *sides);

/* The reason to give when every search has ended on neither a root nor a bound. */
plp_reason plp_loop_unexplained(const plp_pipe *pipe);

/* Gives a refused result the sink as its reason, if that cools the wall below the fluid's range. */
void plp_loop_blame_sink(const plp_pipe *pipe, plp_result *result);

/* The highest temperature that the fluid's range and the charge allow. */
double plp_loop_hottest(const plp_pipe *pipe);

/* Which limit an unsolved result has passed, for max_power_limit. */
const char *plp_loop_limit(const plp_result *result);

#endif
