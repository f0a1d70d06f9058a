/* Cuts a mesh's path into cells. */
#ifndef PLP_MODELS_TRANSIENT_CELLS_H
#define PLP_MODELS_TRANSIENT_CELLS_H

#include "models/transient/mesh.h"

double plp_count_cells(const plp_mesh *mesh);

/* Fills the mesh's zeroed cells and places, but for their zones and nodes, which are the wall's. */
void plp_cut_cells(plp_mesh *mesh);

#endif
