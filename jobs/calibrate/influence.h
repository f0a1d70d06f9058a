/* Finds the rows that rule a fit, such as one with a loose thermocouple. */
#ifndef PLP_JOBS_CALIBRATE_INFLUENCE_H
#define PLP_JOBS_CALIBRATE_INFLUENCE_H

#include "jobs/calibrate/fit.h"

/* Sets `ordinary` for every row but those whose residual is far from the rest, and counts those. */
plp_code plp_find_outliers(const plp_fitter *fitter, const plp_result *fitted, bool *ordinary,
                           size_t *outliers, plp_error *error);
void plp_note_outliers(plp_data *data, const bool *ordinary);

/* Names the rows that are not `kept` if the whole fit lies well outside the intervals of the fit
 * without them. Returns whether it does. */
bool plp_note_influence(plp_data *data, const plp_parameters *parameters, const bool *kept,
                        const plp_fit *whole, const plp_fit *without);

#endif
