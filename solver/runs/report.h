/* From the outcomes of a design's runs to its outputs and warnings. */
#ifndef PLP_SOLVER_RUNS_REPORT_H
#define PLP_SOLVER_RUNS_REPORT_H

#include "solver/runs/outcome.h"

/* Pools the runs that have no reason; there must be one. */
void plp_transient_report(const plp_mesh *mesh, const plp_outcome *outcomes, size_t count,
                          plp_result *result);

#endif
