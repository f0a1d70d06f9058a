/* MINPACK's Levenberg-Marquardt, kept within bounds by projection: a step that leaves them is cut
 * back to them, and a parameter that presses against its bound is held there. Unlike a change of
 * variable, this starts from a bound and ends exactly on one, as a contact resistance often must.
 */
#include "jobs/calibrate/residuals.h"
#include "jobs/statistics.h"

#include <cminpack.h>
#include <math.h>
#include <string.h>

enum { MAX_EVALUATIONS = 200, MAX_RESTARTS = 40, MAX_ESCAPES = 3, MAX_ADMISSIONS = 5 };
enum { LEAST_STEPS = 3 };
enum { STOP = -1, RESTART = -2, OUT_OF_PASSES = -3 };
/* MINPACK's codes. */
enum { WANTS_JACOBIAN = 2, SCALES_GIVEN = 2, OUT_OF_EVALUATIONS = 5 };
static const double tolerance = 1e-7;
static const double ridge = 1e-7; /* keeps J'J invertible where parameters are interchangeable */

static const double confidence = 0.95;

void plp_fitter_allow(plp_fitter *fitter, uint64_t passes) { fitter->passes_left = passes; }

uint64_t plp_fitter_passes_left(const plp_fitter *fitter) { return fitter->passes_left; }

static uint64_t jacobian_passes(const plp_fitter *fitter) { return 2 * fitter->parameters->count; }

/* To admit the rows, to start, for a few steps, and for the slopes at the end. */
uint64_t plp_fitter_least_passes(const plp_fitter *fitter) {
    return 2 + LEAST_STEPS * (jacobian_passes(fitter) + 1) + jacobian_passes(fitter);
}

/* Whether these passes leave enough for the slopes at the end. */
static bool affords(const plp_fitter *fitter, uint64_t passes) {
    return fitter->passes_left >= passes + jacobian_passes(fitter);
}

/* Moves to the point nearest MINPACK's within the bounds. Returns whether the two differ. */
static bool project(plp_fitter *fitter, const double *x) {
    bool outside = false;
    for (size_t j = 0; j < fitter->parameters->count; j++) {
        const double free = fitter->origin[j] + (x[j] - 1);
        fitter->point[j] = fmin(fmax(free, fitter->low[j]), fitter->high[j]);
        outside = outside || fitter->point[j] != free;
    }
    return outside;
}

/* MINPACK asks for the Jacobian, in our own array, only at a point that it has accepted. */
static int minpack_callback(void *context, int size, int count, const double *x, double *residuals,
                            double *jacobian, int stride, int request) {
    (void)size, (void)count, (void)jacobian, (void)stride;
    plp_fitter *fitter = context;
    const bool outside = project(fitter, x);
    if (request == WANTS_JACOBIAN && outside) {
        return RESTART;
    }
    if (!affords(fitter, request == WANTS_JACOBIAN ? jacobian_passes(fitter) + 1 : 1)) {
        return OUT_OF_PASSES;
    }
    fitter->code = request == WANTS_JACOBIAN ? plp_fitter_differentiate(fitter, true)
                                             : plp_fitter_evaluate(fitter, residuals);
    return fitter->code == PLP_SUCCESS ? 0 : STOP;
}

static plp_code minimize(plp_fitter *fitter, bool *converged) {
    const size_t count = fitter->parameters->count;
    double before = INFINITY;
    *converged = false;
    for (int restart = 0; restart < MAX_RESTARTS && !*converged && affords(fitter, 1); restart++) {
        /* Variables that start at 1 make MINPACK's first step and its tolerance absolute. */
        double x[PLP_MAX_PARAMETERS];
        double scales[PLP_MAX_PARAMETERS];
        for (size_t j = 0; j < count; j++) {
            x[j] = scales[j] = 1;
            fitter->origin[j] = fitter->point[j];
        }
        double work[4][PLP_MAX_PARAMETERS];
        int pivots[PLP_MAX_PARAMETERS];
        int evaluations = 0;
        int jacobians = 0;
        const int info =
            lmder(minpack_callback, fitter, (int)fitter->size, (int)count, x, fitter->residuals,
                  fitter->jacobian, (int)fitter->size, tolerance, tolerance, 0, MAX_EVALUATIONS,
                  scales, SCALES_GIVEN, 1, 0, &evaluations, &jacobians, pivots, work[0], work[1],
                  work[2], work[3], fitter->work);
        PLP_TRY(fitter->code);
        const bool outside = project(fitter, x);
        if (info == OUT_OF_PASSES) {
            return PLP_SUCCESS;
        }
        const double after = plp_dot(fitter->residuals, fitter->residuals, fitter->size);
        const bool exhausted = info == OUT_OF_EVALUATIONS;
        *converged = (!outside && !exhausted) || after >= before * (1 - tolerance);
        before = after;
    }
    return PLP_SUCCESS;
}

/* Moves to the best of a few points far along each axis, if that beats the current one. */
static plp_code look_around(plp_fitter *fitter, bool *moved) {
    static const double steps[] = {-1.5, -0.4, 0.4, 1.5};
    double best = plp_dot(fitter->residuals, fitter->residuals, fitter->size) * (1 - 1e-3) - 1e-12;
    double centre[PLP_MAX_PARAMETERS];
    double chosen[PLP_MAX_PARAMETERS];
    memcpy(centre, fitter->point, sizeof centre);
    memcpy(chosen, centre, sizeof chosen);
    *moved = false;
    if (!affords(fitter, PLP_COUNT(steps) * fitter->parameters->count + 1)) {
        return PLP_SUCCESS;
    }
    for (size_t j = 0; j < fitter->parameters->count; j++) {
        for (size_t i = 0; i < PLP_COUNT(steps); i++) {
            fitter->point[j] = fmin(fmax(centre[j] + steps[i], fitter->low[j]), fitter->high[j]);
            PLP_TRY(plp_fitter_evaluate(fitter, fitter->work));
            const double sum = plp_dot(fitter->work, fitter->work, fitter->size);
            if (sum < best) {
                best = sum;
                memcpy(chosen, fitter->point, sizeof chosen);
                *moved = true;
            }
        }
        fitter->point[j] = centre[j];
    }
    memcpy(fitter->point, chosen, sizeof chosen);
    return PLP_SUCCESS;
}

/* Closures have kinks and small jumps, which can hold a descent short of the best fit. */
static plp_code search(plp_fitter *fitter, bool *converged) {
    for (int escapes = 0;; escapes++) {
        PLP_TRY(minimize(fitter, converged));
        bool moved = false;
        if (escapes < MAX_ESCAPES) {
            PLP_TRY(look_around(fitter, &moved));
        }
        if (!moved) {
            return PLP_SUCCESS;
        }
    }
}

/* Replaces J by the inverse of J'J, through its QR factors, with the spare residuals as a ridge. */
static void invert(plp_fitter *fitter, plp_fit *fit) {
    const size_t count = fitter->parameters->count;
    const size_t size = fitter->size;
    for (size_t j = 0; j < count; j++) {
        double *column = fitter->jacobian + j * size;
        const double norm = sqrt(plp_dot(column, column, size));
        fit->seen[j] = norm > 0;
        column[size - count + j] = fit->seen[j] ? ridge * norm : 1;
    }
    double work[3][PLP_MAX_PARAMETERS];
    int pivots[PLP_MAX_PARAMETERS];
    qrfac((int)size, (int)count, fitter->jacobian, (int)size, 1, pivots, (int)count, work[0],
          work[1], work[2]);
    for (size_t j = 0; j < count; j++) {
        fitter->jacobian[j * size + j] = work[0][j];
    }
    covar((int)count, fitter->jacobian, (int)size, pivots, 0, work[2]);
}

static void set_intervals(const plp_fitter *fitter, plp_fit *fit) {
    const plp_parameters *parameters = fitter->parameters;
    double variance[PLP_MAX_PARAMETERS];
    for (size_t j = 0; j < parameters->count; j++) {
        /* One that has moved acted on the way, and has only run out of effect. */
        const plp_parameter *parameter = &parameters->items[j];
        const bool spent = !fit->seen[j] && fit->coordinates[j] != plp_parameter_coordinate(
                                                                       parameter, parameter->start);
        fit->seen[j] = fit->seen[j] || spent;
        variance[j] = spent ? INFINITY : fitter->jacobian[j * fitter->size + j];
    }
    const size_t freedom = plp_fit_freedom(fit, parameters);
    const double spread = freedom > 0 ? plp_student_t(confidence, freedom) *
                                            sqrt(fit->sum_of_squares / (double)freedom)
                                      : NAN;
    for (size_t j = 0; j < parameters->count; j++) {
        fit->low[j] = fit->coordinates[j] - spread * sqrt(variance[j]);
        fit->high[j] = fit->coordinates[j] + spread * sqrt(variance[j]);
        for (size_t k = 0; k < parameters->count; k++) {
            fit->correlation[j][k] =
                fitter->jacobian[j * fitter->size + k] / sqrt(variance[j] * variance[k]);
        }
    }
}

plp_code plp_fitter_run(plp_fitter *fitter, const bool *training, plp_fit *fit, plp_error *error) {
    const plp_parameters *parameters = fitter->parameters;
    *fit = (plp_fit){.unit_uncertainty = fitter->unit_uncertainty};
    fitter->training = training;
    fitter->error = error;
    memset(fitter->active, 0, fitter->size * sizeof(bool));
    for (size_t j = 0; j < parameters->count; j++) {
        fitter->point[j] =
            plp_parameter_coordinate(&parameters->items[j], parameters->items[j].start);
    }
    /* A row that failed at the start may solve at the optimum, and then joins the fit. */
    for (int round = 0; round < MAX_ADMISSIONS && affords(fitter, 2); round++) {
        PLP_TRY(plp_fitter_admit(fitter));
        if (plp_fitter_observations(fitter) == fit->observations) {
            break;
        }
        fit->observations = plp_fitter_observations(fitter);
        PLP_TRY(search(fitter, &fit->converged));
    }
    fit->sum_of_squares = plp_dot(fitter->residuals, fitter->residuals, fitter->size);
    memcpy(fit->coordinates, fitter->point, sizeof fit->coordinates);
    PLP_TRY(plp_fitter_differentiate(fitter, false));
    for (size_t row = 0; row < fitter->data->count; row++) {
        fit->at_edge = fit->at_edge || fitter->edge[row];
    }
    invert(fitter, fit);
    set_intervals(fitter, fit);
    return PLP_SUCCESS;
}
