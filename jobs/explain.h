/* Putting designs and results into the terms that users read. */
#ifndef PLP_JOBS_EXPLAIN_H
#define PLP_JOBS_EXPLAIN_H

#include "io/table/table.h"

/* The design with `deviation` applied to the sizes of its legs, and the fill temperature in use. */
plp_design plp_design_as_built(const plp_design *design);

const char *plp_status_meaning(plp_status status);

/* Adds notes on the keys that are set, but do nothing or not what they seem to. */
void plp_name_idle_keys(plp_table *table, const plp_design *design);

#endif
