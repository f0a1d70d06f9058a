/* The range of a design's result over what a user does not know of a real pipe. */
#ifndef PLP_JOBS_SOLVE_RANGE_H
#define PLP_JOBS_SOLVE_RANGE_H

#include "io/table/table.h"
#include "jobs/parallel.h"

typedef struct plp_draws plp_draws;

/* Leaves NULL unless the "range" option is set. Call plp_draws_close even after a failure. */
plp_code plp_draws_open(const plp_case *study, const plp_design *design, plp_draws **draws,
                        plp_error *error);
void plp_draws_close(plp_draws *draws);

plp_code plp_draws_solve(plp_draws *draws, plp_parallel *parallel, const plp_result *nominal,
                         plp_error *error);

/* NAME_low and NAME_high in the first row, with a note on what was drawn. */
void plp_draws_tabulate(plp_draws *draws, plp_table *table);

#endif
