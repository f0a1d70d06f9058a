/* The fluid's properties as the pipe warms, and the totals that a run must conserve. For use
 * between thermal steps, when the ledgers are empty. */
#ifndef PLP_SOLVER_TRANSIENT_BALANCE_H
#define PLP_SOLVER_TRANSIENT_BALANCE_H

#include "solver/transient/state.h"

/* Follows the mean temperatures once they have moved, keeping mass and energy: the liquid expands.
 */
void plp_follow_properties(plp_state *state, double vapor_temperature);

/* Warms the wall and the liquid alike, but for what the coolants shield. Returns the energy that
 * took. */
double plp_warm_all(plp_state *state, double kelvins);

/* Of the wall and the fluid. */
double plp_energy_of(const plp_state *state);

/* Counted afresh from the parcels, the film and the places of the menisci. */
typedef struct plp_totals {
    double mass, gas, volume, energy;
    double misfit; /* sum of the gaps and overlaps between each part and its place, m3 */
    double heat_capacity;
} plp_totals;

plp_totals plp_totals_of(const plp_state *state);

#endif
