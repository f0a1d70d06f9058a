/* The residuals of a calibration and their slopes, at the fitter's current point. */
#ifndef PLP_JOBS_CALIBRATE_RESIDUALS_H
#define PLP_JOBS_CALIBRATE_RESIDUALS_H

#include "jobs/calibrate/fit.h"

struct plp_fitter {
    plp_data *data;
    const plp_parameters *parameters;
    const plp_quantity *quantities[PLP_MAX_QUANTITIES];
    size_t quantity_count;
    size_t size; /* residuals: one a row and quantity, then one a parameter, left at zero */
    double unit_uncertainty;
    double low[PLP_MAX_PARAMETERS], high[PLP_MAX_PARAMETERS];
    double *residuals, *jacobian, *work;
    bool *active; /* for each residual, whether it is in the fit */
    bool *edge;   /* for each row */

    uint64_t passes_left;

    /* The evaluation under way. */
    const bool *training;
    double point[PLP_MAX_PARAMETERS];
    double origin[PLP_MAX_PARAMETERS]; /* MINPACK's variables are the point less this */
    double *out;
    plp_code code;
    plp_error *error;
};

/* How far a prediction is from its measurement, or NaN. Ratios enter by their logarithm, so that
 * twice too high weighs as much as twice too low. */
double plp_residual(const plp_data *data, const plp_quantity *quantity, size_t row,
                    const plp_result *result);

/* What that residual is multiplied by in the fit; 0 for a quantity that is not fitted. */
double plp_fitter_weight(const plp_fitter *fitter, const plp_quantity *quantity, size_t row);

/* Takes into the fit each training row that solves here. */
plp_code plp_fitter_admit(plp_fitter *fitter);
size_t plp_fitter_observations(const plp_fitter *fitter);

plp_code plp_fitter_evaluate(plp_fitter *fitter, double *residuals);

/* Fills the Jacobian at the point of `residuals`, without the columns that are only noise and, if
 * asked, those of parameters that press against a bound. */
plp_code plp_fitter_differentiate(plp_fitter *fitter, bool hold_at_bounds);

static inline double plp_dot(const double *a, const double *b, size_t size) {
    double sum = 0;
    for (size_t i = 0; i < size; i++) {
        sum += a[i] * b[i];
    }
    return sum;
}

#endif
