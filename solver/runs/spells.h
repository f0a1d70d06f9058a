/* Circulation, judged in spells: a flow that goes round one way for some seconds and then the
 * other way circulates, though its mean is nothing. Distances are volumes that the liquid has
 * moved.
 */
#ifndef PLP_SOLVER_RUNS_SPELLS_H
#define PLP_SOLVER_RUNS_SPELLS_H

#include "solver/runs/sample.h"

/* Start from {0} with `leg` set. */
typedef struct plp_spells {
    double leg;                 /* the volume of one; infinite if nothing can go round */
    int direction;              /* 1 or -1; 0 until the liquid has gone a leg */
    double back, back_mass;     /* from the farthest point in that direction */
    double net, gross, seconds; /* of the stretch of motion that is still to be judged */
} plp_spells;

/* Fills in the sample's measures of spells, from its flows and PLP_MOVING. A spell shows only once
 * it has gone a leg, and is then credited whole: only sums over many samples mean anything. */
void plp_spells_follow(plp_spells *spells, plp_sample *sample);

/* So that nothing from before now is credited later. */
void plp_spells_restart(plp_spells *spells);

#endif
