/* The columns of a sweep: the list's cells, the keys, the outputs, and the status. */
#ifndef PLP_JOBS_SWEEP_COLUMNS_H
#define PLP_JOBS_SWEEP_COLUMNS_H

#include "jobs/sweep/plan.h"

/* Chooses them once the designs are known, and adds the searches that they need. A later call
 * replaces them. Trailing outputs come after the status. */
plp_code plp_plan_columns(plp_plan *plan, bool with_trailing, plp_error *error);

#endif
