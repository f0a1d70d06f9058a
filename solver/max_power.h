/* The largest power that a pipe carries. */
#ifndef PLP_SOLVER_MAX_POWER_H
#define PLP_SOLVER_MAX_POWER_H

#include "solver/point.h"

/* Raises the power from that of a solved design to the first limit, and adds both to its result. */
void plp_find_max_power(plp_solver *solver, const plp_design *design, plp_result *result);

/* The same for an unsolved design, from below. False if no lower power is carried either. */
bool plp_find_exceeded_power(plp_solver *solver, const plp_design *design, plp_result *result);

#endif
