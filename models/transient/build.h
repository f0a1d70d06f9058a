/* Makes the mesh of a design. */
#ifndef PLP_MODELS_TRANSIENT_BUILD_H
#define PLP_MODELS_TRANSIENT_BUILD_H

#include "models/transient/mesh.h"

/* The caps on the size of one run. */
#define PLP_MOST_CELLS 1e5
#define PLP_MOST_NODES 5e5
#define PLP_MOST_STEPS 1e8
#define PLP_MOST_CELL_STEPS 1e11

/* Refuses a design that is otherwise sound, but too large for the caps. */
plp_code plp_mesh_check(const plp_design *design, plp_error *error);

/* `design` must have passed plp_design_check. False without memory; free the mesh either way. */
bool plp_mesh_create(const plp_design *design, plp_mesh *mesh);
void plp_mesh_free(plp_mesh *mesh);

#endif
