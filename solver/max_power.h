/* The largest power that a pipe carries, by a model without noise. */
#ifndef PLP_SOLVER_MAX_POWER_H
#define PLP_SOLVER_MAX_POWER_H

#include "solver/prober.h"

/* Raises the power from that of a solved design to the first limit, and adds both to its result. */
void plp_find_max_power(const plp_prober *prober, const plp_design *design, plp_result *result);

#endif
