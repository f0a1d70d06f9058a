#include "jobs/calibrate/residuals.h"

#include "jobs/validate/score.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

static const double difference_step = 1e-3;
static const double least_slope = 1e-5; /* of a relative error; below it is the solver's noise */
static const double lost_row = 1e6;     /* the residual of a row that no longer solves */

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
             (fits_key(fitter->parameters, "sink_htc") ||
              fits_key(fitter->parameters, "sink_resistance")))) {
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
    fitter->passes_left = UINT64_MAX;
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

size_t plp_fit_freedom(const plp_fit *fit, const plp_parameters *parameters) {
    size_t seen = 0;
    for (size_t j = 0; j < parameters->count; j++) {
        seen += fit->seen[j];
    }
    return fit->observations > seen ? fit->observations - seen : 0;
}

double plp_residual(const plp_data *data, const plp_quantity *quantity, size_t row,
                    const plp_result *result) {
    const double error = plp_data_error(data, quantity, row, result);
    if (!plp_output_is_positive(quantity->output)) {
        return error;
    }
    return error > -1 ? log1p(error) : NAN;
}

double plp_fitter_weight(const plp_fitter *fitter, const plp_quantity *quantity, size_t row) {
    for (size_t i = 0; i < fitter->quantity_count; i++) {
        if (fitter->quantities[i] == quantity) {
            return isnan(fitter->unit_uncertainty)
                       ? 1
                       : fitter->unit_uncertainty * plp_data_scale(fitter->data, quantity, row) /
                             quantity->uncertainty[row];
        }
    }
    return 0;
}

/* One weighted residual a quantity, NaN where there is none. */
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
        out[i] =
            plp_residual(data, quantity, row, &result) * plp_fitter_weight(fitter, quantity, row);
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

plp_code plp_fitter_admit(plp_fitter *fitter) {
    fitter->passes_left--;
    return plp_data_each(fitter->data, admit_row, fitter, fitter->error);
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

static double slope_to(double run, double rise) {
    return fabs(run) > 1e-3 * difference_step && isfinite(rise) ? rise / run : NAN;
}

/* The central difference, unless one side is missing or is far steeper than the other. That side
 * has crossed a jump in a closure, and would make the parameter look sharply determined. */
static double join_slopes(double behind, double ahead) {
    if (isnan(behind) || isnan(ahead)) {
        return isnan(behind) && isnan(ahead) ? 0 : fmin(behind, ahead);
    }
    if (fmax(fabs(behind), fabs(ahead)) > 3 * fmin(fabs(behind), fabs(ahead))) {
        return fabs(behind) < fabs(ahead) ? behind : ahead;
    }
    return (behind + ahead) / 2;
}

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
            if (fitter->active[first + i]) {
                const double here = fitter->residuals[first + i];
                fitter->edge[row] |= !isfinite(values[0][i] + values[1][i]);
                fitter->jacobian[j * fitter->size + first + i] =
                    join_slopes(slope_to(ends[0] - centre, values[0][i] - here),
                                slope_to(ends[1] - centre, values[1][i] - here));
            }
        }
    }
}

plp_code plp_fitter_evaluate(plp_fitter *fitter, double *residuals) {
    memset(residuals, 0, fitter->size * sizeof *residuals);
    fitter->out = residuals;
    fitter->passes_left--;
    return plp_data_each(fitter->data, evaluate_row, fitter, fitter->error);
}

size_t plp_fitter_observations(const plp_fitter *fitter) {
    size_t count = 0;
    for (size_t i = 0; i < fitter->size; i++) {
        count += fitter->active[i];
    }
    return count;
}

plp_code plp_fitter_differentiate(plp_fitter *fitter, bool hold_at_bounds) {
    const size_t size = fitter->size;
    memset(fitter->jacobian, 0, size * fitter->parameters->count * sizeof(double));
    fitter->passes_left -= 2 * fitter->parameters->count;
    PLP_TRY(plp_data_each(fitter->data, differentiate_row, fitter, fitter->error));
    const double noise = least_slope * least_slope * (double)plp_fitter_observations(fitter);
    for (size_t j = 0; j < fitter->parameters->count; j++) {
        double *column = fitter->jacobian + j * size;
        const double slope = plp_dot(column, fitter->residuals, size);
        const bool pressing = (fitter->point[j] <= fitter->low[j] && slope > 0) ||
                              (fitter->point[j] >= fitter->high[j] && slope < 0);
        if (plp_dot(column, column, size) <= noise || (hold_at_bounds && pressing)) {
            memset(column, 0, size * sizeof *column);
        }
    }
    return PLP_SUCCESS;
}
