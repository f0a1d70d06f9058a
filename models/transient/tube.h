/* The wall of a bent tube, evenly heated at one end and cooled at the other. */
#ifndef PLP_MODELS_TRANSIENT_TUBE_H
#define PLP_MODELS_TRANSIENT_TUBE_H

#include "models/transient/mesh.h"

double plp_tube_leg_cells(const plp_mesh *mesh);

/* Gives each cell its length, zone, y and node, and builds the wall. False without memory. */
bool plp_tube_build(plp_mesh *mesh);

#endif
