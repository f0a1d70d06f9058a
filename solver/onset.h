/* The powers at which a noisy model's pipe starts, circulates and fails. Each is the power at which
 * half of all seeds would show it. */
#ifndef PLP_SOLVER_ONSET_H
#define PLP_SOLVER_ONSET_H

#include "solver/prober.h"

/* Solves a valid design, last of all, and adds the limits to its result whatever its status. A
 * limit that is not found stays NaN, and a warning says why. */
void plp_solve_with_noisy_limits(const plp_prober *prober, const plp_design *design,
                                 const plp_searches *searches, plp_result *result);

#endif
