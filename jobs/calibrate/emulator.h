/* Fits keys to measurements through a costly, noisy model. Each residual gets a surrogate over the
 * keys, learned in a few passes over all of them. Every fit is then made on the surrogates, with
 * their uncertainty added to that of the measurements. It knows nothing of pipes. */
#ifndef PLP_JOBS_CALIBRATE_EMULATOR_H
#define PLP_JOBS_CALIBRATE_EMULATOR_H

#include "jobs/surrogate.h"

enum { PLP_MOST_PASSES = 64 };

/* Each key runs from 0 to 1. */
typedef struct plp_fit_place {
    double at[PLP_SURROGATE_AXES];
} plp_fit_place;

typedef struct plp_emulation {
    size_t keys, residuals;
    const double *weights; /* of each residual; 0 for one that is predicted but not fitted */
    plp_fit_place start;
    size_t passes;      /* from 2 keys + 2 to PLP_MOST_PASSES */
    bool may_end_early; /* once more passes would hardly narrow the intervals */
    uint64_t seed;

    void *context;
    /* Gives every residual and its standard error at each place in turn. Either may be NaN. */
    plp_code (*measure)(void *context, const plp_fit_place *places, size_t count, double *values,
                        double *errors, plp_error *error);
    plp_parallel *job; /* that may stop it, or NULL */
} plp_emulation;

typedef struct plp_emulator plp_emulator;

/* The emulation must outlive the result, which is to be freed even after a failure. */
plp_code plp_emulator_train(const plp_emulation *emulation, plp_emulator **result,
                            plp_error *error);
void plp_emulator_free(plp_emulator *emulator);

typedef struct plp_emulated_fit {
    plp_fit_place best;
    /* Where each key's 95 % interval ends, below and above, with the best other keys for that. */
    plp_fit_place ends[PLP_SURROGATE_AXES][2];
    size_t observations;
    double sum_of_squares; /* of the weighted residuals */
    double model_error;    /* the root mean square of the surrogates' standard errors */
    double own_share;      /* theirs of the variance: the most, at the best place and the ends */
} plp_emulated_fit;

/* Fits to the residuals marked in `included`, or to all if that is NULL. */
plp_code plp_emulator_fit(const plp_emulator *emulator, const bool *included, plp_emulated_fit *fit,
                          plp_error *error);

/* NaN where the residual more likely has no value. */
plp_normal plp_emulator_at(const plp_emulator *emulator, size_t residual,
                           const plp_fit_place *place);

#endif
