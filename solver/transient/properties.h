/* The laws' coefficients at the pipe's mean temperatures. */
#ifndef PLP_SOLVER_TRANSIENT_PROPERTIES_H
#define PLP_SOLVER_TRANSIENT_PROPERTIES_H

#include "solver/transient/state.h"

/* Sets them and nothing else: a filled pipe needs plp_follow_properties to keep its balances. */
void plp_set_properties(plp_state *state, double liquid_temperature, double vapor_temperature);

#endif
