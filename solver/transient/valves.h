/* Valves that let nothing back. Each is always on a slug, or within half a bore of one, and stops
 * that slug. Where a bubble covers a valve, a trace of liquid parts it there. This plug stays in
 * its place, and its flow is that of the vapor that passes. */
#ifndef PLP_SOLVER_TRANSIENT_VALVES_H
#define PLP_SOLVER_TRANSIENT_VALVES_H

#include "solver/transient/slug.h"

/* Gives each valve to a slug. */
void plp_find_valves(plp_state *state);

/* Shuts each valve through which the elimination gives a flow backwards, and
 * opens the others. True if any changed. */
bool plp_turn_valves(plp_state *state);

/* Takes back the growth by which the plugs would move, and moves the vapor instead. */
void plp_pass_vapor(plp_state *state);

#endif
