/* What the posterior of a noisy search says of the designs around its optimum. */
#ifndef PLP_JOBS_OPTIMIZE_FORECASTS_H
#define PLP_JOBS_OPTIMIZE_FORECASTS_H

#include "io/table/table.h"
#include "jobs/optimize/study.h"

/* Each adds a part, and notes, to the outcome. `best` is the design at `site` on fresh seeds. */
void plp_forecast_ranges(const plp_study *study, const plp_site *site, plp_table *outcome);
void plp_forecast_constraints(const plp_study *study, const plp_site *site,
                              const plp_candidate *best, plp_table *outcome);
plp_code plp_forecast_map(const plp_study *study, const plp_site *site, plp_table *outcome,
                          plp_error *error);

#endif
