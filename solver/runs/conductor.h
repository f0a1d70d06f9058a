/* A plate that only conducts, as a measure for the one with fluid in it. NaN without memory. */
#ifndef PLP_SOLVER_RUNS_CONDUCTOR_H
#define PLP_SOLVER_RUNS_CONDUCTOR_H

#include "models/transient/mesh.h"

/* How far the hottest spot would rise above the coolant for each watt, with an empty channel. */
double plp_empty_resistance(const plp_mesh *mesh);

/* The conductivity with which a solid plate of the same size has this resistance_outer. NaN if
 * none has. */
double plp_solid_conductivity(const plp_mesh *mesh, double resistance);

#endif
