/* Predicting measurements, and scoring the predictions. */
#ifndef PLP_JOBS_VALIDATE_SCORE_H
#define PLP_JOBS_VALIDATE_SCORE_H

#include "jobs/validate/data.h"

/* Runs `task` for every row on all threads, and lets the monitor stop it. Each row starts from a
 * cold solver, so no result depends on the number of threads. */
typedef void (*plp_row_task)(const void *context, plp_solver *solver, size_t row);
plp_code plp_data_each(const plp_data *data, plp_row_task task, const void *context,
                       plp_error *error);

/* The same for a pass that may take long: the monitor hears of each row, as one more of the job's
 * solves if it counts those. */
plp_code plp_data_count_each(const plp_data *data, plp_row_task task, const void *context,
                             plp_error *error);

/* Solves a row's design, or a variant of it. A bad row gives PLP_INVALID_INPUT. */
void plp_data_solve(const plp_data *data, plp_solver *solver, size_t row, const plp_design *design,
                    plp_result *result);

/* Gives each row the result of the first that is alike. */
void plp_data_share(const plp_data *data, plp_result *results);

/* Solves every row as it stands. */
plp_code plp_data_predict(const plp_data *data, plp_result *results, plp_error *error);

/* Whether a row counts for a quantity. A bad row always does, as one that was not solved. */
bool plp_data_counts(const plp_data *data, const plp_quantity *quantity, size_t row);

/* Whether any row has a measurement of it to score. */
bool plp_data_scores(const plp_data *data, const plp_quantity *quantity);

/* The signed relative error; NaN unless there is both a measurement and a prediction. */
double plp_data_error(const plp_data *data, const plp_quantity *quantity, size_t row,
                      const plp_result *result);

/* Start from {0}. */
typedef struct plp_score {
    size_t rows, solved, within_15, within_30, with_uncertainty, within_uncertainty;
    double sum, absolute_sum, worst;
    /* Of a noisy model: the rows with a standard error, those of them whose error it explains, and
     * the variance that it gives to either sum. */
    size_t with_scatter, within_scatter;
    double variance;
} plp_score;

void plp_score_add(plp_score *score, const plp_data *data, const plp_quantity *quantity, size_t row,
                   const plp_result *result);
plp_score plp_score_all(const plp_data *data, const plp_quantity *quantity,
                        const plp_result *results);

/* The standard error of the score's mean errors; NaN unless the model is noisy. */
double plp_score_scatter(const plp_score *score);

/* Adds the columns of a score to a table and returns the index of the first. Writing a score that
 * has scatter adds the columns for that, at the end. */
size_t plp_score_columns(plp_table *table, const plp_data *data);
void plp_score_write(plp_table *table, size_t first, size_t row, const plp_score *score);

/* Numbers each row by its combination of values in the columns, in rising order, from 0. Returns
 * the number of groups, or 0 without memory. */
size_t plp_number_groups(const plp_column *const *columns, size_t column_count, size_t rows,
                         size_t *groups);

#endif
