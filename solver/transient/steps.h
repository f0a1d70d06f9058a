/* The parts of a step. Slugs and bubbles take several flow steps for each thermal step, in which
 * the slower things happen: drainage, convection, nucleation and conduction. The flow steps make
 * two film steps, in each of which the conductance inside a bubble, the film that is laid and met,
 * and the wall's friction are held. */
#ifndef PLP_SOLVER_TRANSIENT_STEPS_H
#define PLP_SOLVER_TRANSIENT_STEPS_H

#include "solver/transient/state.h"

/* renew.c: flow steps stand between these two. They work on the menisci's copies of their cells,
 * and leave volumes of liquid to be settled. */
void plp_begin_flow(plp_state *state);
void plp_end_flow(plp_state *state);

/* Ends a film step, and begins the next. */
void plp_renew_films(plp_state *state);

/* Begins both for one bubble, whose inside is settled. */
void plp_renew_bubble(plp_state *state, plp_bubble *bubble);

/* flow.c: the slugs' flows and the bubbles' phase change, solved together. Leaves growth. */
void plp_step_flow(plp_state *state);

/* move.c: applies the growth of every end; a bubble that would be too short collapses. False if
 * that leaves none. */
bool plp_move_menisci(plp_state *state);

/* runoff.c: film runs downhill into the slugs. */
void plp_step_runoff(plp_state *state);

/* Sets each cell's flow of film towards the head, over the film's mobility and the cube of its
 * volume. Call it when the slopes change. */
void plp_set_runoff(plp_state *state);

/* collars.c: film bridges where it is thick. */
void plp_step_collars(plp_state *state);

/* liquid.c: the slugs exchange heat with the wall and are counted in the tally. */
void plp_step_liquid(plp_state *state);

/* sites.c: bubbles nucleate. */
void plp_step_sites(plp_state *state);

/* The volume from a bubble's head to the first site in its slug that fires in this step, or 0. */
double plp_firing_site(plp_state *state, const plp_bubble *bubble);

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
