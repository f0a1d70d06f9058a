/* The calibrate job: fit keys to measurements, and test the fit on rows left out of it. */
#include "base/text.h"
#include "jobs/calibrate/influence.h"
#include "jobs/calibrate/noisy.h"
#include "jobs/calibrate/record.h"
#include "jobs/options.h"
#include "jobs/validate/tables.h"

#include <math.h>
#include <stdlib.h>

/* The solves beside the fits: passes at the start, with the fitted keys and for the rows left out,
 * and one for the calibrated case. */
enum { PASSES_BESIDE_FITS = 3, SOLVES_FOR_CASE = 1 };

/* Each group left out costs a fit. Past MAX_GROUPS they are dealt into POOLED_FOLDS folds. */
enum { MAX_GROUPS = 100, POOLED_FOLDS = 10 };

enum { START, FITTED, LEFT_OUT, MEAN, PREDICTIONS };
static const char *const prediction_names[PREDICTIONS] = {"start", "fitted", "left_out", "mean"};

typedef struct calibration {
    plp_data data;
    plp_parameters parameters;
    plp_fitter *fitter;
    plp_noisy_fitter *noisy; /* NULL for a steady model */

    plp_fit whole, fit;  /* to all rows, and the latest */
    uint64_t fit_passes; /* that the fit to all rows took */
    bool ruled;          /* some rows have been named as ruling it */
    bool *training;
    size_t *folds; /* for each row */
    size_t fold_count;
    plp_result *results[PREDICTIONS];
} calibration;

/* How many more fits like the first the budget allows. Those on surrogates solve nothing. */
static uint64_t affordable_fits(const calibration *job) {
    const uint64_t least = plp_fitter_least_passes(job->fitter);
    return job->noisy != NULL ? UINT64_MAX
                              : plp_fitter_passes_left(job->fitter) /
                                    (job->fit_passes > least ? job->fit_passes : least);
}

static plp_code run_fit(calibration *job, plp_error *error) {
    return job->noisy != NULL ? plp_noisy_fitter_run(job->noisy, job->training, &job->fit, error)
                              : plp_fitter_run(job->fitter, job->training, &job->fit, error);
}

/* A fit after the first, with no more than its share of the passes that are left. */
static plp_code run_one_of(calibration *job, size_t fits, plp_error *error) {
    const uint64_t left = plp_fitter_passes_left(job->fitter);
    const uint64_t kept = left - left / fits;
    plp_fitter_allow(job->fitter, left - kept);
    const plp_code code = run_fit(job, error);
    plp_fitter_allow(job->fitter, plp_fitter_passes_left(job->fitter) + kept);
    return code;
}

static plp_code deal_folds(calibration *job, plp_error *error) {
    plp_data *data = &job->data;
    size_t groups = data->count;
    for (size_t row = 0; row < data->count; row++) {
        job->folds[row] = row;
    }
    if (data->grouping_count > 0) {
        groups = plp_number_groups(data->groupings, data->grouping_count, data->count, job->folds);
    }
    if (groups == 0) {
        return PLP_NO_MEMORY(error);
    }
    const size_t wanted = groups > MAX_GROUPS ? POOLED_FOLDS : groups;
    const uint64_t affordable = affordable_fits(job);
    job->fold_count = wanted < affordable ? wanted : affordable;
    const char *unit = data->grouping_count > 0 ? "group" : "row";
    if (job->fold_count < 2) {
        job->fold_count = 0;
        plp_table_add_note(data->table,
                           groups == 1
                               ? "With one %s, nothing can be left out to test the fit."
                               : "The budget left no room to test the fit on a %s left out.",
                           unit);
        return PLP_SUCCESS;
    }
    for (size_t row = 0; row < data->count; row++) {
        job->folds[row] %= job->fold_count;
    }
    plp_table_add_note(data->table,
                       "left_out predicts each %s from a fit %s, in %zu fits; mean "
                       "predicts the same rows by the average of the others' measurements.",
                       unit,
                       job->fold_count < groups ? "without it and some others" : "to the others",
                       job->fold_count);
    return PLP_SUCCESS;
}

static void predict_left_out(const void *context, plp_solver *solver, size_t row) {
    const calibration *job = context;
    if (job->training[row]) {
        return;
    }
    if (job->noisy != NULL) {
        plp_noisy_fitter_predict(job->noisy, &job->fit, row, &job->results[LEFT_OUT][row]);
    } else {
        plp_design design = job->data.rows[row].design;
        plp_fit_apply(&job->fit, &job->parameters, &design);
        plp_data_solve(&job->data, solver, row, &design, &job->results[LEFT_OUT][row]);
    }
}

/* The baseline learns from the rows that the model solves and is tried on those that it predicts:
 * others, such as rows below the horizontal, would only make it look worse. */
static void predict_mean(calibration *job, const plp_quantity *quantity) {
    const plp_data *data = &job->data;
    double sum = 0;
    double count = 0;
    for (size_t row = 0; row < data->count; row++) {
        if (job->training[row] &&
            !isnan(plp_data_error(data, quantity, row, &job->results[FITTED][row]))) {
            sum += quantity->measured[row];
            count++;
        }
    }
    for (size_t row = 0; count > 0 && row < data->count; row++) {
        if (!job->training[row] &&
            !isnan(plp_result_get(&job->results[LEFT_OUT][row], quantity->output))) {
            *(double *)((char *)&job->results[MEAN][row] + quantity->output->offset) = sum / count;
        }
    }
}

static plp_code cross_validate(calibration *job, plp_error *error) {
    plp_data *data = &job->data;
    for (size_t row = 0; row < data->count; row++) {
        plp_result_clear(&job->results[LEFT_OUT][row], PLP_NOT_CONVERGED, "");
        plp_result_clear(&job->results[MEAN][row], PLP_NOT_CONVERGED, "");
    }
    for (size_t fold = 0; fold < job->fold_count; fold++) {
        if (job->noisy == NULL) {
            data->done = 1 + fold;
            data->total = 1 + job->fold_count;
        }
        size_t left_out = 0;
        for (size_t row = 0; row < data->count; row++) {
            job->training[row] = job->folds[row] != fold;
            left_out += !job->training[row];
        }
        PLP_TRY(run_one_of(job, job->fold_count - fold, error));
        if (job->fit.observations > 0) {
            if (left_out == 1 && !job->ruled) {
                plp_note_influence(data, &job->parameters, job->training, &job->whole, &job->fit);
            }
            PLP_TRY(plp_data_each(data, predict_left_out, job, error));
            for (size_t i = 0; i < data->quantity_count; i++) {
                predict_mean(job, &data->quantities[i]);
            }
        }
    }
    return PLP_SUCCESS;
}

static void predict_fitted(const void *context, plp_solver *solver, size_t row) {
    const calibration *job = context;
    plp_design design = job->data.rows[row].design;
    plp_fit_apply(&job->fit, &job->parameters, &design);
    plp_data_solve(&job->data, solver, row, &design, &job->results[FITTED][row]);
}

static plp_code fit_all(calibration *job, plp_error *error) {
    plp_data *data = &job->data;
    PLP_TRY(plp_data_predict(data, job->results[START], error));
    for (size_t row = 0; row < data->count; row++) {
        job->training[row] = true;
    }
    if (job->noisy != NULL) {
        PLP_TRY(plp_noisy_fitter_train(job->noisy, error));
    }
    const uint64_t passes = plp_fitter_passes_left(job->fitter);
    PLP_TRY(run_fit(job, error));
    job->fit_passes = passes - plp_fitter_passes_left(job->fitter);
    job->whole = job->fit;
    if (job->fit.observations == 0) {
        const plp_result *first = &job->results[START][0];
        return PLP_REFUSE(error,
                          "the model predicts none of the measurements, so nothing can be "
                          "fitted; validate shows each row. %s",
                          data->rows[0].problem != NULL ? data->rows[0].problem : first->message);
    }
    PLP_TRY(plp_data_count_each(data, predict_fitted, job, error));
    data->done = data->total;
    return PLP_SUCCESS;
}

/* Several bad rows hide each other from fits that leave out one, so they are left out together. */
static plp_code check_outliers(calibration *job, plp_error *error) {
    size_t outliers = 0;
    PLP_TRY(plp_find_outliers(job->fitter, job->results[FITTED], job->training, &outliers, error));
    if (outliers > 0 && affordable_fits(job) > 0) {
        PLP_TRY(run_fit(job, error));
        job->ruled =
            plp_note_influence(&job->data, &job->parameters, job->training, &job->whole, &job->fit);
    }
    if (outliers > 0 && !job->ruled) {
        plp_note_outliers(&job->data, job->training);
    }
    return PLP_SUCCESS;
}

static void add_summary(calibration *job) {
    plp_data *data = &job->data;
    plp_table *part = plp_table_new(PLP_TABLE_PLAIN, data->quantity_count * PREDICTIONS);
    const size_t name = plp_table_text_column(part, "quantity", PLP_USE_MAIN);
    const size_t kind = plp_table_text_column(part, "prediction", PLP_USE_MAIN);
    const size_t first = plp_score_columns(part, data);
    for (size_t i = 0; i < data->quantity_count; i++) {
        const plp_quantity *quantity = &data->quantities[i];
        plp_score scores[PREDICTIONS];
        for (size_t p = 0; p < PREDICTIONS; p++) {
            scores[p] = plp_score_all(data, quantity, job->results[p]);
            plp_table_set_text(part, name, i * PREDICTIONS + p, quantity->output->name);
            plp_table_set_text(part, kind, i * PREDICTIONS + p, prediction_names[p]);
            plp_score_write(part, first, i * PREDICTIONS + p, &scores[p]);
        }
        if (!quantity->in_resistance && scores[MEAN].solved > 0 &&
            scores[LEFT_OUT].absolute_sum >= scores[MEAN].absolute_sum) {
            plp_table_add_note(data->table,
                               "On rows left out, the fitted model predicts %s no better than the "
                               "mean does: it has not caught the trend of these measurements.",
                               quantity->output->name);
        }
    }
    plp_table_add_part(data->table, "summary",
                       "Errors before the fit, after it, and on rows left out", part);
}

/* Lists the rows that only the fit without them fails on. They are likely to be the hard ones. */
static void note_lost_rows(calibration *job) {
    plp_data *data = &job->data;
    plp_text lines = {0};
    for (size_t row = 0; job->fold_count > 1 && row < data->count; row++) {
        const plp_status status = job->results[LEFT_OUT][row].status;
        if (status != PLP_OK && job->results[FITTED][row].status == PLP_OK) {
            plp_text_printf(&lines, "%sline %llu (%s)", lines.length > 0 ? ", " : "",
                            (unsigned long long)data->rows[row].line, plp_status_name(status));
        }
    }
    if (lines.length > 0) {
        plp_table_add_note(data->table,
                           "No solution when left out: %s. The left_out mape omits these, and may "
                           "flatter the model.",
                           plp_text_string(&lines));
    }
    plp_text_free(&lines);
}

/* Puts the fitted values into the rows, their columns included. */
static void adopt(calibration *job, const plp_fit *fit) {
    plp_data *data = &job->data;
    for (size_t row = 0; row < data->count; row++) {
        plp_fit_apply(fit, &job->parameters, &data->rows[row].design);
    }
    for (size_t j = 0; j < job->parameters.count; j++) {
        const plp_key *key = job->parameters.items[j].key;
        const plp_column *column = plp_table_find(data->table, key->name);
        if (column == NULL || !fit->seen[j]) {
            continue;
        }
        for (size_t row = 0; row < data->count; row++) {
            column->numbers[row] = plp_design_get(&data->rows[row].design, key).number;
        }
        plp_table_add_note(
            data->table,
            "The fitted %s replaces the column of that name. Remove the column "
            "before using these rows with the calibrated case: rows override a case.",
            key->name);
    }
}

static plp_code calibrate(calibration *job, plp_table **result, plp_error *error) {
    plp_data *data = &job->data;
    PLP_TRY(fit_all(job, error));
    PLP_TRY(check_outliers(job, error));
    PLP_TRY(deal_folds(job, error));
    PLP_TRY(cross_validate(job, error));
    adopt(job, &job->whole);
    plp_add_predictions(data, "", PLP_USE_OBJECTIVE, job->results[FITTED]);
    plp_add_errors(data, job->results[FITTED]);
    plp_add_predictions(data, "left_out_", PLP_USE_MAIN, job->results[LEFT_OUT]);
    plp_add_parameters(data, &job->parameters, &job->whole);
    if (job->noisy != NULL) {
        plp_noisy_fitter_describe(job->noisy);
    }
    add_summary(job);
    note_lost_rows(job);
    PLP_TRY(
        plp_add_groups(data, "Errors of each group when left out", job->results[LEFT_OUT], error));
    plp_add_statuses(data, job->results[FITTED]);
    PLP_TRY(plp_data_carry_over(data, job->results[FITTED], error));
    plp_record_fit(data, &job->parameters, &job->whole, job->results[LEFT_OUT]);
    return plp_data_finish(data, result, error);
}

static plp_code share_budget(calibration *job, plp_error *error) {
    const uint64_t rows = job->data.count;
    uint64_t budget = 0;
    PLP_TRY(plp_job_budget(job->data.study, job->data.job, &budget, error));
    const uint64_t least =
        job->parameters.noisy
            ? plp_noisy_least_solves(job->fitter)
            : rows * (plp_fitter_least_passes(job->fitter) + PASSES_BESIDE_FITS) + SOLVES_FOR_CASE;
    if (budget > 0 && budget < least) {
        return PLP_REFUSE(error,
                          "a budget of %llu is too small for these rows and keys; give at least "
                          "%llu solves, or choose fewer rows with where",
                          (unsigned long long)budget, (unsigned long long)least);
    }
    if (job->parameters.noisy) {
        job->noisy = plp_noisy_fitter_create(job->fitter, budget);
        return job->noisy != NULL ? PLP_SUCCESS : PLP_NO_MEMORY(error);
    }
    if (budget > 0) {
        plp_fitter_allow(job->fitter, (budget - SOLVES_FOR_CASE) / rows - PASSES_BESIDE_FITS);
    }
    return PLP_SUCCESS;
}

static plp_code prepare(calibration *job, const plp_table *rows, plp_error *error) {
    PLP_TRY(plp_data_read(&job->data, rows, error));
    PLP_TRY(plp_parameters_read(&job->data, &job->parameters, error));
    const size_t count = job->data.count;
    job->fitter = plp_fitter_create(&job->data, &job->parameters);
    job->training = malloc(count * sizeof *job->training);
    job->folds = malloc(count * sizeof *job->folds);
    bool fine = job->fitter != NULL && job->training != NULL && job->folds != NULL;
    for (size_t p = 0; p < PREDICTIONS; p++) {
        job->results[p] = malloc(count * sizeof(plp_result));
        fine = fine && job->results[p] != NULL;
    }
    return fine ? share_budget(job, error) : PLP_NO_MEMORY(error);
}

plp_code plp_calibrate(plp_case *study, const plp_table *rows, plp_table **result,
                       plp_error *error) {
    *result = NULL;
    calibration job = {.data = {.study = study,
                                .job = "calibrate",
                                .table = plp_table_new(PLP_TABLE_CALIBRATION, 0)}};
    plp_code code = prepare(&job, rows, error);
    if (code == PLP_SUCCESS) {
        code = calibrate(&job, result, error);
    }
    for (size_t p = 0; p < PREDICTIONS; p++) {
        free(job.results[p]);
    }
    free(job.folds);
    free(job.training);
    plp_noisy_fitter_free(job.noisy);
    plp_fitter_free(job.fitter);
    plp_data_free(&job.data);
    return code;
}
