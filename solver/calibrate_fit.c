/* MINPACK's Levenberg-Marquardt, kept within bounds by projection: a step that leaves them is cut
 * back to them, and a parameter that presses against its bound is held there. Unlike a change of
 * variable, this starts from a bound and ends exactly on one, as a contact resistance often must.
 */
#include "solver/calibrate_fit.h"

#include "solver/validate_score.h"

#include <cminpack.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>

enum { MAX_EVALUATIONS = 200, MAX_RESTARTS = 40, MAX_ADMISSIONS = 5, STOP = -1, RESTART = -2 };
static const double difference_step = 1e-3;
static const double least_slope = 1e-5; /* of a relative error; below it is the solver's noise */
static const double lost_row = 1e6;     /* the residual of a row that no longer solves */
static const double tolerance = 1e-8;
static const double ridge = 1e-7; /* keeps J'J invertible where parameters are interchangeable */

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

    /* The evaluation under way. */
    const bool *training;
    double point[PLP_MAX_PARAMETERS];
    double origin[PLP_MAX_PARAMETERS]; /* MINPACK's variables are the point less this */
    double *out;
    plp_code code;
    plp_error *error;
};

static bool fits_key(const plp_parameters *parameters, const char *name) {
    for (size_t i = 0; i < parameters->count; i++) {
        if (strcmp(parameters->items[i].key->name, name) == 0) {
            return true;
        }
    }
    return false;
}

/* Two wall temperatures and their resistance are two measurements, not three. The resistance tells
 * of the pipe; the condenser's temperature only of the sink. */
static void choose_quantities(plp_fitter *fitter) {
    for (size_t i = 0; i < fitter->data->quantity_count; i++) {
        const plp_quantity *quantity = &fitter->data->quantities[i];
        if (!quantity->in_resistance ||
            (strcmp(quantity->output->name, "condenser_temperature") == 0 &&
             fits_key(fitter->parameters, "sink_htc"))) {
            fitter->quantities[fitter->quantity_count++] = quantity;
        }
    }
}

/* The relative uncertainty that gets weight 1, or NaN unless every measurement has one. */
static double find_unit_uncertainty(const plp_fitter *fitter) {
    plp_data *data = fitter->data;
    double sum = 0;
    size_t stated = 0;
    size_t count = 0;
    for (size_t i = 0; i < fitter->quantity_count; i++) {
        const plp_quantity *quantity = fitter->quantities[i];
        for (size_t row = 0; row < data->count; row++) {
            const double scale = plp_data_scale(data, quantity, row);
            if (data->rows[row].problem == NULL && !isnan(scale)) {
                count++;
                if (quantity->uncertainty != NULL && quantity->uncertainty[row] > 0) {
                    stated++;
                    sum += log(quantity->uncertainty[row] / scale);
                }
            }
        }
    }
    if (stated > 0 && stated < count) {
        plp_table_add_note(data->table,
                           "Only %zu of %zu measurements have an uncertainty above zero, so all "
                           "have the same weight in the fit.",
                           stated, count);
    }
    return stated > 0 && stated == count ? exp(sum / (double)count) : NAN;
}

plp_fitter *plp_fitter_create(plp_data *data, const plp_parameters *parameters) {
    plp_fitter *fitter = calloc(1, sizeof *fitter);
    if (fitter == NULL) {
        return NULL;
    }
    fitter->data = data;
    fitter->parameters = parameters;
    choose_quantities(fitter);
    fitter->unit_uncertainty = find_unit_uncertainty(fitter);
    for (size_t j = 0; j < parameters->count; j++) {
        fitter->low[j] = plp_parameter_coordinate(&parameters->items[j], parameters->items[j].low);
        fitter->high[j] =
            plp_parameter_coordinate(&parameters->items[j], parameters->items[j].high);
    }
    fitter->size = data->count * fitter->quantity_count + parameters->count;
    fitter->residuals = calloc(fitter->size, sizeof(double));
    fitter->work = calloc(fitter->size, sizeof(double));
    fitter->jacobian = calloc(fitter->size * parameters->count, sizeof(double));
    fitter->active = calloc(fitter->size, sizeof(bool));
    fitter->edge = calloc(data->count, sizeof(bool));
    if (!fitter->residuals || !fitter->work || !fitter->jacobian || !fitter->active ||
        !fitter->edge) {
        plp_fitter_free(fitter);
        return NULL;
    }
    return fitter;
}

void plp_fitter_free(plp_fitter *fitter) {
    if (fitter != NULL) {
        free(fitter->residuals);
        free(fitter->work);
        free(fitter->jacobian);
        free(fitter->active);
        free(fitter->edge);
        free(fitter);
    }
}

static void set_parameter(const plp_parameter *parameter, double coordinate, plp_design *design) {
    plp_design_set(design, parameter->key,
                   (plp_value){.number = plp_parameter_value(parameter, coordinate)});
}

void plp_fit_apply(const plp_fit *fit, const plp_parameters *parameters, plp_design *design) {
    for (size_t j = 0; j < parameters->count; j++) {
        if (fit->seen[j]) {
            set_parameter(&parameters->items[j], fit->coordinates[j], design);
        }
    }
}

/* One residual a quantity, NaN where there is none. Ratios enter by their logarithm, so that twice
 * too high weighs as much as twice too low. */
static void row_residuals(const plp_fitter *fitter, plp_solver *solver, size_t row,
                          const double *point, double *out) {
    const plp_data *data = fitter->data;
    plp_design design = data->rows[row].design;
    for (size_t j = 0; j < fitter->parameters->count; j++) {
        set_parameter(&fitter->parameters->items[j], point[j], &design);
    }
    plp_result result;
    plp_data_solve(data, solver, row, &design, &result);
    for (size_t i = 0; i < fitter->quantity_count; i++) {
        const plp_quantity *quantity = fitter->quantities[i];
        const double error = plp_data_error(data, quantity, row, &result);
        out[i] = !plp_output_is_positive(quantity->output) ? error
                 : error > -1                              ? log1p(error)
                                                           : NAN;
        if (!isnan(fitter->unit_uncertainty)) {
            out[i] *= fitter->unit_uncertainty * plp_data_scale(data, quantity, row) /
                      quantity->uncertainty[row];
        }
    }
}

static bool is_active(const plp_fitter *fitter, size_t row) {
    for (size_t i = 0; i < fitter->quantity_count; i++) {
        if (fitter->active[row * fitter->quantity_count + i]) {
            return true;
        }
    }
    return false;
}

/* Takes into the fit each training row that solves at the current point. */
static void admit_row(const void *context, plp_solver *solver, size_t row) {
    const plp_fitter *fitter = context;
    if (fitter->training[row]) {
        double values[PLP_MAX_QUANTITIES];
        row_residuals(fitter, solver, row, fitter->point, values);
        for (size_t i = 0; i < fitter->quantity_count; i++) {
            fitter->active[row * fitter->quantity_count + i] |= isfinite(values[i]) != 0;
        }
    }
}

static void evaluate_row(const void *context, plp_solver *solver, size_t row) {
    const plp_fitter *fitter = context;
    if (is_active(fitter, row)) {
        double values[PLP_MAX_QUANTITIES];
        row_residuals(fitter, solver, row, fitter->point, values);
        for (size_t i = 0, at = row * fitter->quantity_count; i < fitter->quantity_count; i++) {
            if (fitter->active[at + i]) {
                fitter->out[at + i] = isfinite(values[i]) ? values[i] : lost_row;
            }
        }
    }
}

/* Central differences; one-sided at a bound, or where one side has no solution. */
static void differentiate_row(const void *context, plp_solver *solver, size_t row) {
    const plp_fitter *fitter = context;
    const size_t first = row * fitter->quantity_count;
    fitter->edge[row] = false;
    for (size_t j = 0; is_active(fitter, row) && j < fitter->parameters->count; j++) {
        const double centre = fitter->point[j];
        const double ends[2] = {fmax(centre - difference_step, fitter->low[j]),
                                fmin(centre + difference_step, fitter->high[j])};
        double values[2][PLP_MAX_QUANTITIES];
        double point[PLP_MAX_PARAMETERS];
        memcpy(point, fitter->point, sizeof point);
        for (int side = 0; side < 2; side++) {
            point[j] = ends[side];
            row_residuals(fitter, solver, row, point, values[side]);
        }
        for (size_t i = 0; i < fitter->quantity_count; i++) {
            double rise = 0;
            double run = 0;
            for (int side = 0; fitter->active[first + i] && side < 2; side++) {
                if (isfinite(values[side][i])) {
                    rise += (side ? 1 : -1) * (values[side][i] - fitter->residuals[first + i]);
                    run += fabs(ends[side] - centre);
                } else {
                    fitter->edge[row] = true;
                }
            }
            fitter->jacobian[j * fitter->size + first + i] = run > 0 ? rise / run : 0;
        }
    }
}

static plp_code evaluate(plp_fitter *fitter, double *residuals) {
    memset(residuals, 0, fitter->size * sizeof *residuals);
    fitter->out = residuals;
    return plp_data_each(fitter->data, evaluate_row, fitter, fitter->error);
}

static double dot(const double *a, const double *b, size_t size) {
    double sum = 0;
    for (size_t i = 0; i < size; i++) {
        sum += a[i] * b[i];
    }
    return sum;
}

static size_t count_active(const plp_fitter *fitter) {
    size_t count = 0;
    for (size_t i = 0; i < fitter->size; i++) {
        count += fitter->active[i];
    }
    return count;
}

/* Fills the Jacobian at the point of `residuals`, without the columns that are only noise and, if
 * asked, those of parameters that press against a bound. */
static plp_code differentiate(plp_fitter *fitter, bool hold_at_bounds) {
    const size_t size = fitter->size;
    memset(fitter->jacobian, 0, size * fitter->parameters->count * sizeof(double));
    PLP_TRY(plp_data_each(fitter->data, differentiate_row, fitter, fitter->error));
    const double noise = least_slope * least_slope * (double)count_active(fitter);
    for (size_t j = 0; j < fitter->parameters->count; j++) {
        double *column = fitter->jacobian + j * size;
        const double slope = dot(column, fitter->residuals, size);
        const bool pressing = (fitter->point[j] <= fitter->low[j] && slope > 0) ||
                              (fitter->point[j] >= fitter->high[j] && slope < 0);
        if (dot(column, column, size) <= noise || (hold_at_bounds && pressing)) {
            memset(column, 0, size * sizeof *column);
        }
    }
    return PLP_SUCCESS;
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
    if (request == 2 && outside) {
        return RESTART;
    }
    fitter->code = request == 2 ? differentiate(fitter, true) : evaluate(fitter, residuals);
    return fitter->code == PLP_SUCCESS ? 0 : STOP;
}

static plp_code minimize(plp_fitter *fitter, bool *converged) {
    const size_t count = fitter->parameters->count;
    double before = INFINITY;
    *converged = false;
    for (int restart = 0; restart < MAX_RESTARTS && !*converged; restart++) {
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
                  scales, 2, 1, 0, &evaluations, &jacobians, pivots, work[0], work[1], work[2],
                  work[3], fitter->work);
        PLP_TRY(fitter->code);
        const bool outside = project(fitter, x);
        const double after = dot(fitter->residuals, fitter->residuals, fitter->size);
        const bool exhausted = info == 5;
        *converged = (!outside && !exhausted) || after >= before * (1 - tolerance);
        before = after;
    }
    return PLP_SUCCESS;
}

/* Inverts J'J through the QR factors of J, with the spare residuals as a ridge. */
static void invert(plp_fitter *fitter, plp_fit *fit) {
    const size_t count = fitter->parameters->count;
    const size_t size = fitter->size;
    for (size_t j = 0; j < count; j++) {
        double *column = fitter->jacobian + j * size;
        const double norm = sqrt(dot(column, column, size));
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
    for (size_t j = 0; j < count; j++) {
        memcpy(fit->inverse[j], fitter->jacobian + j * size, count * sizeof(double));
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
    for (int round = 0; round < MAX_ADMISSIONS; round++) {
        PLP_TRY(plp_data_each(fitter->data, admit_row, fitter, error));
        if (count_active(fitter) == fit->observations) {
            break;
        }
        fit->observations = count_active(fitter);
        PLP_TRY(minimize(fitter, &fit->converged));
    }
    fit->sum_of_squares = dot(fitter->residuals, fitter->residuals, fitter->size);
    memcpy(fit->coordinates, fitter->point, sizeof fit->coordinates);
    PLP_TRY(differentiate(fitter, false));
    for (size_t row = 0; row < fitter->data->count; row++) {
        fit->at_edge = fit->at_edge || fitter->edge[row];
    }
    invert(fitter, fit);
    for (size_t j = 0; j < parameters->count; j++) {
        /* One that has moved acted on the way, and has only run out of effect. */
        const plp_parameter *parameter = &parameters->items[j];
        if (!fit->seen[j] &&
            fit->coordinates[j] != plp_parameter_coordinate(parameter, parameter->start)) {
            fit->seen[j] = true;
            fit->inverse[j][j] = INFINITY;
        }
    }
    return PLP_SUCCESS;
}
