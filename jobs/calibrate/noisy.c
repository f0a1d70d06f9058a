#include "jobs/calibrate/noisy.h"

#include "jobs/batch.h"
#include "jobs/calibrate/emulator.h"
#include "jobs/calibrate/residuals.h"
#include "jobs/validate/score.h"

#include <math.h>
#include <stdlib.h>

_Static_assert((int)PLP_MAX_PARAMETERS <= (int)PLP_SURROGATE_AXES, "a parameter is an axis");

enum { JOB_PASSES = 2, USUAL_PASSES = 8, USUAL_PASSES_PER_KEY = 8 };

/* A key that may be zero is spaced evenly below this share of its typical value, and in ratios
 * above it. */
static const double even_share = 0.2;
/* The surrogates average over many solves, so each needs few runs. */
static const double usual_repeats = 0.25;
static const double rounding = 1e-8; /* of a residual */
static const double on_bound = 1e-3; /* of a range */

/* Residual number row * quantity_count + i is that of the data's quantity i. */
struct plp_noisy_fitter {
    const plp_fitter *fitter;
    plp_emulation emulation;
    plp_emulator *emulator;
    double *weights;
    bool *included;
    plp_status *failures; /* of each row, the latest */
    double repeats;       /* of each solve of a pass */
    plp_ledger ledger;
    double model_error; /* in the first fit */
};

/* ---- Between a parameter's coordinate and the emulator's 0 to 1 ---- */

static double stretch(const plp_parameter *parameter, double coordinate) {
    return parameter->typical > 0 ? log1p(coordinate / even_share) : coordinate;
}

static double place_of(const plp_fitter *fitter, size_t j, double coordinate) {
    const plp_parameter *parameter = &fitter->parameters->items[j];
    const double low = stretch(parameter, fitter->low[j]);
    return (stretch(parameter, coordinate) - low) / (stretch(parameter, fitter->high[j]) - low);
}

static double coordinate_of(const plp_fitter *fitter, size_t j, double place) {
    if (place < on_bound || place > 1 - on_bound) {
        return place < on_bound ? fitter->low[j] : fitter->high[j];
    }
    const plp_parameter *parameter = &fitter->parameters->items[j];
    const double low = stretch(parameter, fitter->low[j]);
    const double stretched = low + place * (stretch(parameter, fitter->high[j]) - low);
    return parameter->typical > 0 ? even_share * expm1(stretched) : stretched;
}

/* ---- Solving ---- */

/* Solve number i of some passes is of row i % count, at place i / count. */
typedef struct pass_list {
    const plp_fitter *fitter;
    const plp_fit_place *places;
} pass_list;

static plp_design design_of(const void *context, size_t index) {
    const pass_list *passes = context;
    const plp_fitter *fitter = passes->fitter;
    const size_t rows = fitter->data->count;
    plp_design design = fitter->data->rows[index % rows].design;
    plp_fit there = {.observations = 0};
    for (size_t j = 0; j < fitter->parameters->count; j++) {
        there.coordinates[j] = coordinate_of(fitter, j, passes->places[index / rows].at[j]);
        there.seen[j] = true;
    }
    plp_fit_apply(&there, fitter->parameters, &design);
    return design;
}

static void solve_row(const void *context, plp_solver *solver, size_t index,
                      const plp_design *design, plp_result *result) {
    const plp_data *data = ((const pass_list *)context)->fitter->data;
    plp_data_solve(data, solver, index % data->count, design, result);
}

/* One of each for each quantity. */
static void take_residuals(const plp_data *data, size_t row, const plp_result *result,
                           double *values, double *errors) {
    for (size_t i = 0; i < data->quantity_count; i++) {
        const plp_quantity *quantity = &data->quantities[i];
        const plp_output *error = plp_output_error(quantity->output);
        const double scale = plp_output_is_positive(quantity->output)
                                 ? plp_result_get(result, quantity->output)
                                 : plp_data_scale(data, quantity, row);
        values[i] = plp_residual(data, quantity, row, result);
        errors[i] = error != NULL ? plp_result_get(result, error) / scale : NAN;
    }
}

static plp_code measure(void *context, const plp_fit_place *places, size_t count, double *values,
                        double *errors, plp_error *error) {
    plp_noisy_fitter *noisy = context;
    plp_data *data = noisy->fitter->data;
    const plp_batch batch = {count * data->count, noisy->repeats,
                             &(pass_list){noisy->fitter, places}, design_of, solve_row};
    plp_result *results = NULL;
    const plp_code code = plp_batch_solve(&noisy->ledger, &batch, &results, error);
    for (size_t i = 0; code == PLP_SUCCESS && i < batch.count; i++) {
        const size_t at = i * data->quantity_count;
        take_residuals(data, i % data->count, &results[i], values + at, errors + at);
        if (results[i].status != PLP_OK) {
            noisy->failures[i % data->count] = results[i].status;
        }
    }
    data->done = noisy->ledger.solves;
    free(results);
    return code;
}

/* ---- Setting up ---- */

uint64_t plp_noisy_least_solves(const plp_fitter *fitter) {
    return fitter->data->count * (JOB_PASSES + 2 * fitter->parameters->count + 2);
}

static void share_budget(plp_noisy_fitter *noisy, uint64_t budget) {
    plp_data *data = noisy->fitter->data;
    const uint64_t usual = USUAL_PASSES + USUAL_PASSES_PER_KEY * noisy->emulation.keys;
    const uint64_t passes = (budget > 0 ? budget / data->count : usual) - JOB_PASSES;
    const unsigned repeats =
        plp_possible_repeats(&data->rows[0].design, ceil((double)passes / PLP_MOST_PASSES));
    noisy->repeats = budget > 0 ? repeats : usual_repeats;
    noisy->emulation.may_end_early = budget == 0;
    data->counts_solves = true;
    noisy->emulation.passes = (size_t)fmin((double)passes / repeats, PLP_MOST_PASSES);
    data->total = data->count * (noisy->emulation.passes * repeats + JOB_PASSES);
    noisy->ledger = (plp_ledger){data->parallel, data->seed, data->total, .solves = data->count};
}

plp_noisy_fitter *plp_noisy_fitter_create(const plp_fitter *fitter, uint64_t budget) {
    const plp_data *data = fitter->data;
    const size_t residuals = data->count * data->quantity_count;
    plp_noisy_fitter *noisy = malloc(sizeof *noisy);
    if (noisy == NULL) {
        return NULL;
    }
    *noisy = (plp_noisy_fitter){.fitter = fitter,
                                .weights = malloc(residuals * sizeof(double)),
                                .included = malloc(residuals * sizeof(bool)),
                                .failures = calloc(data->count, sizeof(plp_status)),
                                .model_error = NAN};
    if (noisy->weights == NULL || noisy->included == NULL || noisy->failures == NULL) {
        plp_noisy_fitter_free(noisy);
        return NULL;
    }
    for (size_t i = 0; i < residuals; i++) {
        noisy->weights[i] = plp_fitter_weight(fitter, &data->quantities[i % data->quantity_count],
                                              i / data->quantity_count);
    }
    noisy->emulation = (plp_emulation){.keys = fitter->parameters->count,
                                       .residuals = residuals,
                                       .weights = noisy->weights,
                                       .seed = data->seed,
                                       .context = noisy,
                                       .measure = measure,
                                       .job = data->parallel};
    for (size_t j = 0; j < fitter->parameters->count; j++) {
        const plp_parameter *parameter = &fitter->parameters->items[j];
        noisy->emulation.start.at[j] =
            place_of(fitter, j, plp_parameter_coordinate(parameter, parameter->start));
    }
    share_budget(noisy, budget);
    return noisy;
}

void plp_noisy_fitter_free(plp_noisy_fitter *noisy) {
    if (noisy != NULL) {
        plp_emulator_free(noisy->emulator);
        free(noisy->weights);
        free(noisy->included);
        free(noisy->failures);
        free(noisy);
    }
}

plp_code plp_noisy_fitter_train(plp_noisy_fitter *noisy, plp_error *error) {
    plp_data *data = noisy->fitter->data;
    PLP_TRY(plp_emulator_train(&noisy->emulation, &noisy->emulator, error));
    data->total = data->done + data->count; /* it may have ended early */
    return PLP_SUCCESS;
}

/* ---- Fitting and predicting ---- */

/* At the ends of one key's interval, another has moved by this share of its own. */
static double dragged(const plp_emulated_fit *found, size_t leader, size_t follower) {
    return (found->ends[leader][1].at[follower] - found->ends[leader][0].at[follower]) /
           (found->ends[follower][1].at[follower] - found->ends[follower][0].at[follower]);
}

plp_code plp_noisy_fitter_run(plp_noisy_fitter *noisy, const bool *training, plp_fit *fit,
                              plp_error *error) {
    const plp_fitter *fitter = noisy->fitter;
    const size_t keys = noisy->emulation.keys;
    for (size_t i = 0; i < noisy->emulation.residuals; i++) {
        noisy->included[i] = training[i / fitter->data->quantity_count];
    }
    plp_emulated_fit found;
    PLP_TRY(plp_emulator_fit(noisy->emulator, noisy->included, &found, error));
    noisy->model_error = isnan(noisy->model_error) ? found.model_error : noisy->model_error;
    *fit = (plp_fit){.sum_of_squares = found.sum_of_squares,
                     .observations = found.observations,
                     .unit_uncertainty = fitter->unit_uncertainty,
                     .converged = true};
    for (size_t j = 0; j < keys; j++) {
        const bool free = found.observations > keys;
        fit->seen[j] = true;
        fit->coordinates[j] = coordinate_of(fitter, j, found.best.at[j]);
        fit->low[j] = free ? coordinate_of(fitter, j, found.ends[j][0].at[j]) : NAN;
        fit->high[j] = free ? coordinate_of(fitter, j, found.ends[j][1].at[j]) : NAN;
        for (size_t k = 0; k < keys; k++) {
            const double mean = (dragged(&found, j, k) + dragged(&found, k, j)) / 2;
            fit->correlation[j][k] = fabs(mean) > 1 ? copysign(1, mean) : mean;
        }
    }
    return PLP_SUCCESS;
}

static void set_output(plp_result *result, const plp_output *output, double value) {
    if (output != NULL) {
        *(double *)((char *)result + output->offset) = value;
    }
}

void plp_noisy_fitter_predict(const plp_noisy_fitter *noisy, const plp_fit *fit, size_t row,
                              plp_result *result) {
    const plp_data *data = noisy->fitter->data;
    plp_fit_place place = {{0}};
    for (size_t j = 0; j < noisy->emulation.keys; j++) {
        place.at[j] = place_of(noisy->fitter, j, fit->coordinates[j]);
    }
    plp_result_clear(result, noisy->failures[row], "");
    for (size_t i = 0; i < data->quantity_count; i++) {
        const plp_quantity *quantity = &data->quantities[i];
        const plp_normal residual =
            plp_emulator_at(noisy->emulator, row * data->quantity_count + i, &place);
        const double scale = plp_data_scale(data, quantity, row);
        const bool ratio = plp_output_is_positive(quantity->output);
        const double value =
            quantity->measured[row] + scale * (ratio ? expm1(residual.mean) : residual.mean);
        set_output(result, quantity->output, value);
        set_output(result, plp_output_error(quantity->output),
                   (residual.variance < rounding * rounding ? 0 : sqrt(residual.variance)) *
                       (ratio ? value : scale));
        result->status = isnan(value) ? result->status : PLP_OK;
    }
}

void plp_noisy_fitter_describe(const plp_noisy_fitter *noisy) {
    plp_data *data = noisy->fitter->data;
    plp_table_add_note(
        data->table,
        "The model scatters, so the fit and left_out use a smooth surrogate from %llu "
        "solves. Its standard error, %.2g %% a row, is in the intervals; a larger "
        "--budget lowers it. start and fitted are one solve each, and scatter more.",
        (unsigned long long)(data->total - JOB_PASSES * data->count), 100 * noisy->model_error);
    plp_table *part = plp_table_new(PLP_TABLE_PLAIN, 1);
    plp_table_number_column(part, "all_solves", PLP_NUMBER, PLP_USE_MAIN);
    plp_table_number_column(part, "model_error", PLP_PERCENT, PLP_USE_MAIN);
    plp_table_set_number(part, 0, 0, (double)data->total);
    plp_table_set_number(part, 1, 0, noisy->model_error);
    plp_table_add_part(data->table, "effort", NULL, part);
}
