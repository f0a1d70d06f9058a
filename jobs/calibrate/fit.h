/* Bounded least squares on measurements, and how well they determine the result. */
#ifndef PLP_JOBS_CALIBRATE_FIT_H
#define PLP_JOBS_CALIBRATE_FIT_H

#include "jobs/calibrate/keys.h"

/* Vectors and matrices are in the coordinates of the parameters. */
typedef struct plp_fit {
    double coordinates[PLP_MAX_PARAMETERS];
    bool seen[PLP_MAX_PARAMETERS]; /* whether any residual depends on it; if not, it stays put */
    double low[PLP_MAX_PARAMETERS], high[PLP_MAX_PARAMETERS]; /* 95 % intervals; NaN if none */
    double correlation[PLP_MAX_PARAMETERS][PLP_MAX_PARAMETERS];
    double sum_of_squares;
    size_t observations;
    double unit_uncertainty; /* of a weighted residual; NaN if the fit is not weighted */
    bool converged;
    bool at_edge; /* a small step from here leaves a row without a solution */
} plp_fit;

typedef struct plp_fitter plp_fitter;

/* NULL without memory. Notes on the data's table how the residuals are weighted. */
plp_fitter *plp_fitter_create(plp_data *data, const plp_parameters *parameters);
void plp_fitter_free(plp_fitter *fitter);

/* Fits to the rows marked in `training`, always from the parameters' starting values, so that a row
 * left out has no say. Rows without a solution add nothing, but none is ever given up for a better
 * fit of the rest. */
plp_code plp_fitter_run(plp_fitter *fitter, const bool *training, plp_fit *fit, plp_error *error);

/* A pass solves each row once. Fits together stay within the passes allowed, which are unlimited at
 * first, and end unconverged if those run out. Do not start one with fewer than the least. */
void plp_fitter_allow(plp_fitter *fitter, uint64_t passes);
uint64_t plp_fitter_passes_left(const plp_fitter *fitter);
uint64_t plp_fitter_least_passes(const plp_fitter *fitter);

/* The measurements beyond those that the parameters use up. */
size_t plp_fit_freedom(const plp_fit *fit, const plp_parameters *parameters);

/* Sets the parameters that the fit has seen. */
void plp_fit_apply(const plp_fit *fit, const plp_parameters *parameters, plp_design *design);

/* Adds the part "parameters", with 95 % intervals, and notes on what the data cannot tell. */
void plp_add_parameters(plp_data *data, const plp_parameters *parameters, const plp_fit *fit);

#endif
