/* The ways in which bubbles and slugs begin and end. None moves a meniscus of a neighbour:
 * that is left to its growth. */
#ifndef PLP_SOLVER_TRANSIENT_EVENTS_H
#define PLP_SOLVER_TRANSIENT_EVENTS_H

#include "solver/transient/state.h"

/* The bubble condenses and its two slugs join. It must not be the last. */
void plp_collapse(plp_state *state, plp_bubble *bubble);

/* Every slug that is too short, and not on a barrier, becomes film, and its bubbles join. No end
 * may be waiting to recede. */
void plp_rupture_short_slugs(plp_state *state);

/* `volume` of the film of a piece inside the bubble becomes a slug in its middle, if there is room
 * for another bubble. */
bool plp_bridge(plp_state *state, plp_bubble *bubble, plp_piece piece, double volume);

/* A trace of the vapor condenses to a slug at the start of a piece that is not the first, if there
 * is room. */
bool plp_part_at_valve(plp_state *state, plp_bubble *bubble, plp_piece piece);

/* A bubble forms in the slug ahead of `bubble`, `distance` from that one's head, if there is room.
 */
void plp_nucleate(plp_state *state, plp_bubble *bubble, double distance);

#endif
