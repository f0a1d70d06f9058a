/* A pipe at one temperature, with its slugs at rest. */
#ifndef PLP_SOLVER_TRANSIENT_START_H
#define PLP_SOLVER_TRANSIENT_START_H

#include "models/result.h"
#include "solver/transient/state.h"

/* The most flow steps of `time_step` in a thermal step that the wall's skin allows. */
int plp_flow_steps(const plp_mesh *mesh, double temperature);

/* Sets the steps, the wall and the properties of an empty pipe. */
void plp_start_empty(plp_state *state, double temperature, double time_step, int flow_steps);

/* Adds a bubble of `extent` with `film_share` of film, and a slug of `liquid`, after the last. */
plp_bubble *plp_start_pair(plp_state *state, double extent, double film_share, double liquid);

/* Lays out the charge as slugs of random lengths, or says why it cannot be. */
plp_reason plp_start_filled(plp_state *state, uint64_t seed, int run);

/* Cuts the thermal step into this many. */
void plp_set_flow_steps(plp_state *state, int flow_steps);

#endif
