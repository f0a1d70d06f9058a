/* What a calibration writes into its case about itself. */
#ifndef PLP_JOBS_CALIBRATE_RECORD_H
#define PLP_JOBS_CALIBRATE_RECORD_H

#include "jobs/calibrate/fit.h"

/* Call it once the case holds the fitted values. `left_out` has a prediction for each row. */
void plp_record_fit(plp_data *data, const plp_parameters *parameters, const plp_fit *fit,
                    const plp_result *left_out);

#endif
