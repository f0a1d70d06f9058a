/* The wall as a flat plate that conducts in its plane, with the channel in its middle. */
#ifndef PLP_MODELS_TRANSIENT_PLATE_H
#define PLP_MODELS_TRANSIENT_PLATE_H

#include "models/transient/mesh.h"

/* The shortest side of any heater or cooler. */
double plp_plate_shortest_patch(const plp_design *design);

double plp_plate_nodes(const plp_mesh *mesh);

/* Gives each cell its zone and node, and builds the wall. False without memory. */
bool plp_plate_build(plp_mesh *mesh);

#endif
