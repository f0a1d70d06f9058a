/* Fits through a noisy model: puts the rows to the emulator, and does the solves it asks for. */
#ifndef PLP_JOBS_CALIBRATE_NOISY_H
#define PLP_JOBS_CALIBRATE_NOISY_H

#include "jobs/calibrate/fit.h"

typedef struct plp_noisy_fitter plp_noisy_fitter;

/* A budget includes the job's own passes over the rows, at the start and with the fitted keys. */
uint64_t plp_noisy_least_solves(const plp_fitter *fitter);

/* Takes the rows, keys and weights of `fitter`. A budget of 0 is the usual one. NULL without
 * memory. */
plp_noisy_fitter *plp_noisy_fitter_create(const plp_fitter *fitter, uint64_t budget);
void plp_noisy_fitter_free(plp_noisy_fitter *noisy);

/* Does all the solves. What follows needs none. */
plp_code plp_noisy_fitter_train(plp_noisy_fitter *noisy, plp_error *error);

plp_code plp_noisy_fitter_run(plp_noisy_fitter *noisy, const bool *training, plp_fit *fit,
                              plp_error *error);

/* Only the measured outputs, with their standard errors. */
void plp_noisy_fitter_predict(const plp_noisy_fitter *noisy, const plp_fit *fit, size_t row,
                              plp_result *result);

/* Adds the part "effort", and a note on the model's own error. */
void plp_noisy_fitter_describe(const plp_noisy_fitter *noisy);

#endif
