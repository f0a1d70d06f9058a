/* The parts of a step. Slugs and bubbles take several flow steps for each thermal step, in which
 * the slower things happen: drainage, convection, nucleation and conduction. */
#ifndef PLP_SOLVER_TRANSIENT_STEPS_H
#define PLP_SOLVER_TRANSIENT_STEPS_H

#include "solver/transient/state.h"

/* flow.c: the slugs' flows and the bubbles' phase change, solved together. Leaves growth. */
void plp_step_flow(plp_state *state);

/* move.c: applies the growth of every end; a bubble that would be too short collapses. False if
 * that leaves none. */
bool plp_move_menisci(plp_state *state);

/* film.c: film runs downhill into the slugs, and bridges where it is thick. */
void plp_step_film(plp_state *state);

/* liquid.c: the slugs exchange heat with the wall and are counted in the tally. */
void plp_step_liquid(plp_state *state);

/* sites.c: bubbles nucleate. */
void plp_step_sites(plp_state *state);

/* conduction.c: the wall takes the ledgers and the drive, and conducts. */
void plp_step_wall(plp_state *state);

/* Gives the wall its heat capacity with `share` of the remote part, or the least that the thermal
 * step allows. */
void plp_fit_wall(plp_state *state, double share);

/* The temperatures may change only between samples, and the power between steps. */
void plp_set_drive(plp_state *state, plp_drive drive);

/* Takes gravity, tilt and acceleration from `design`. */
void plp_set_gravity(plp_state *state, const plp_design *design);

/* Copies the wall's nodes to the cells, after a change that was not a step. */
void plp_refresh_wall(plp_state *state);

/* step.c: one thermal step with its flow steps. False if the liquid fills the pipe. */
bool plp_step(plp_state *state);

#endif
