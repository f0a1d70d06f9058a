/* The wall of a bent tube, with the heaters and coolers of its path. */
#ifndef PLP_MODELS_TRANSIENT_TUBE_H
#define PLP_MODELS_TRANSIENT_TUBE_H

#include "models/transient/mesh.h"

/* Gives each cell its zone and node, and builds the wall. False without memory. */
bool plp_tube_build(plp_mesh *mesh);

#endif
