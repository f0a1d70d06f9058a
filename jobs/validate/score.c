#include "jobs/validate/score.h"

#include "jobs/statistics.h"
#include "models/model.h"

#include <math.h>
#include <stdatomic.h>
#include <stdlib.h>
#include <string.h>

typedef struct row_pass {
    const plp_data *data;
    plp_row_task task;
    const void *context;
    uint64_t before, total; /* for the monitor, if the rows are counted */
    atomic_uint_least64_t ended;
} row_pass;

static void run_row(void *context, plp_solver *solver, size_t row) {
    row_pass *pass = context;
    pass->task(pass->context, solver, row);
    if (pass->total > 0) {
        plp_parallel_progress(pass->data->parallel, pass->before + ++pass->ended, pass->total);
    }
}

plp_code plp_data_each(const plp_data *data, plp_row_task task, const void *context,
                       plp_error *error) {
    plp_parallel_progress(data->parallel, data->done, data->total);
    return plp_parallel_for(data->parallel, data->count, run_row,
                            &(row_pass){data, task, .context = context}, error);
}

plp_code plp_data_count_each(const plp_data *data, plp_row_task task, const void *context,
                             plp_error *error) {
    const bool planned = data->counts_solves;
    row_pass pass = {data, task, context, .before = planned ? data->done : 0,
                     .total = planned ? data->total : data->count};
    plp_parallel_progress(data->parallel, pass.before, pass.total);
    return plp_parallel_for(data->parallel, data->count, run_row, &pass, error);
}

/* A costly model searches for a limit only where that was measured. */
static bool asks_for(const plp_data *data, const char *limit, size_t row,
                     const plp_design *design) {
    const plp_quantity *quantity = plp_data_quantity(data, limit);
    if (quantity == NULL || !plp_design_model(design)->costly) {
        return quantity != NULL;
    }
    for (size_t other = 0; other < data->count; other++) {
        if (data->rows[other].first_alike == data->rows[row].first_alike &&
            !isnan(quantity->measured[other])) {
            return true;
        }
    }
    return false;
}

void plp_data_solve(const plp_data *data, plp_solver *solver, size_t row, const plp_design *design,
                    plp_result *result) {
    if (data->rows[row].problem != NULL) {
        plp_result_clear(result, PLP_INVALID_INPUT, "");
    } else {
        const plp_searches searches = {.max_power = asks_for(data, "max_power", row, design),
                                       .onset = asks_for(data, "startup_power", row, design) ||
                                                asks_for(data, "circulation_power", row, design)};
        plp_solver_search(solver, design, &searches, result, NULL);
    }
}

typedef struct prediction {
    const plp_data *data;
    plp_result *results;
} prediction;

static void predict_row(const void *context, plp_solver *solver, size_t row) {
    const prediction *work = context;
    if (work->data->rows[row].first_alike == row) {
        plp_data_solve(work->data, solver, row, &work->data->rows[row].design, &work->results[row]);
    }
}

void plp_data_share(const plp_data *data, plp_result *results) {
    for (size_t row = 0; row < data->count; row++) {
        if (data->rows[row].first_alike != row) {
            results[row] = results[data->rows[row].first_alike];
        }
    }
}

plp_code plp_data_predict(const plp_data *data, plp_result *results, plp_error *error) {
    PLP_TRY(plp_data_count_each(data, predict_row, &(prediction){data, results}, error));
    plp_data_share(data, results);
    return PLP_SUCCESS;
}

bool plp_data_counts(const plp_data *data, const plp_quantity *quantity, size_t row) {
    return data->rows[row].problem != NULL || !isnan(plp_data_scale(data, quantity, row));
}

bool plp_data_scores(const plp_data *data, const plp_quantity *quantity) {
    for (size_t row = 0; row < data->count; row++) {
        if (!isnan(plp_data_scale(data, quantity, row))) {
            return true;
        }
    }
    return false;
}

double plp_data_error(const plp_data *data, const plp_quantity *quantity, size_t row,
                      const plp_result *result) {
    return (plp_result_get(result, quantity->output) - quantity->measured[row]) /
           plp_data_scale(data, quantity, row);
}

void plp_score_add(plp_score *score, const plp_data *data, const plp_quantity *quantity, size_t row,
                   const plp_result *result) {
    if (!plp_data_counts(data, quantity, row)) {
        return;
    }
    const double error = plp_data_error(data, quantity, row, result);
    const double scale = plp_data_scale(data, quantity, row);
    const plp_output *error_output = plp_output_error(quantity->output);
    const double scatter =
        error_output != NULL ? plp_result_get(result, error_output) / scale : NAN;
    double reach = 0; /* of the prediction's 95 % interval */
    score->rows++;
    if (!isnan(scatter) && !isnan(error)) {
        const double runs = data->rows[row].design.runs;
        reach = scatter * (runs > 1 ? plp_student_t(0.95, (size_t)runs - 1) : 2);
        score->with_scatter++;
        score->within_scatter += fabs(error) <= reach;
        score->variance += (double)data->rows[row].alike * scatter * scatter;
    }
    if (quantity->uncertainty != NULL && !isnan(quantity->uncertainty[row])) {
        score->with_uncertainty++;
        score->within_uncertainty +=
            fabs(error) * scale <= hypot(quantity->uncertainty[row], reach * scale);
    }
    if (!isnan(error)) {
        score->solved++;
        score->within_15 += fabs(error) <= 0.15;
        score->within_30 += fabs(error) <= 0.30;
        score->sum += error;
        score->absolute_sum += fabs(error);
        score->worst = fabs(error) > fabs(score->worst) ? error : score->worst;
    }
}

plp_score plp_score_all(const plp_data *data, const plp_quantity *quantity,
                        const plp_result *results) {
    plp_score score = {0};
    for (size_t row = 0; row < data->count; row++) {
        plp_score_add(&score, data, quantity, row, &results[row]);
    }
    return score;
}

size_t plp_score_columns(plp_table *table, const plp_data *data) {
    static const char *const shares[] = {"mape", "bias", "worst", "within_15", "within_30"};
    const size_t first = plp_table_number_column(table, "rows", PLP_NUMBER, PLP_USE_MAIN);
    plp_table_number_column(table, "unsolved", PLP_NUMBER, PLP_USE_MAIN);
    for (size_t i = 0; i < PLP_COUNT(shares); i++) {
        plp_table_number_column(table, shares[i], PLP_PERCENT, PLP_USE_MAIN);
    }
    for (size_t i = 0; i < data->quantity_count; i++) {
        if (data->quantities[i].uncertainty != NULL) {
            plp_table_number_column(table, "within_uncertainty", PLP_PERCENT, PLP_USE_MAIN);
            break;
        }
    }
    return first;
}

static double mean(double sum, size_t count) { return count > 0 ? sum / (double)count : NAN; }

double plp_score_scatter(const plp_score *score) {
    return score->with_scatter > 0 ? mean(sqrt(score->variance), score->solved) : NAN;
}

static void write_scatter(plp_table *table, size_t row, double scatter) {
    static const char *const names[] = {"mape_error", "bias_error"};
    for (size_t i = 0; i < PLP_COUNT(names) && !isnan(scatter); i++) {
        if (plp_table_find(table, names[i]) == NULL) {
            plp_table_number_column(table, names[i], PLP_PERCENT, PLP_USE_MAIN);
        }
        const plp_column *column = plp_table_find(table, names[i]);
        if (column != NULL) {
            column->numbers[row] = scatter;
        }
    }
}

void plp_score_write(plp_table *table, size_t first, size_t row, const plp_score *score) {
    const double values[] = {(double)score->rows,
                             (double)(score->rows - score->solved),
                             mean(score->absolute_sum, score->solved),
                             mean(score->sum, score->solved),
                             score->solved > 0 ? score->worst : NAN,
                             mean((double)score->within_15, score->rows),
                             mean((double)score->within_30, score->rows)};
    for (size_t i = 0; i < PLP_COUNT(values); i++) {
        plp_table_set_number(table, first + i, row, values[i]);
    }
    write_scatter(table, row, plp_score_scatter(score));
    if (score->with_uncertainty > 0) {
        plp_table_set_number(table, first + PLP_COUNT(values), row,
                             mean((double)score->within_uncertainty, score->with_uncertainty));
    }
}

typedef struct group_member {
    const plp_column *const *columns;
    size_t column_count;
    size_t row;
} group_member;

static int compare_cells(const plp_column *column, size_t a, size_t b) {
    if (column->texts != NULL) {
        return strcmp(column->texts[a], column->texts[b]);
    }
    const double first = isnan(column->numbers[a]) ? INFINITY : column->numbers[a];
    const double second = isnan(column->numbers[b]) ? INFINITY : column->numbers[b];
    return (first > second) - (first < second);
}

static int compare_members(const void *left, const void *right) {
    const group_member *a = left;
    const group_member *b = right;
    int order = 0;
    for (size_t i = 0; order == 0 && i < a->column_count; i++) {
        order = compare_cells(a->columns[i], a->row, b->row);
    }
    return order;
}

size_t plp_number_groups(const plp_column *const *columns, size_t column_count, size_t rows,
                         size_t *groups) {
    group_member *members = malloc(rows * sizeof *members);
    if (members == NULL) {
        return 0;
    }
    for (size_t row = 0; row < rows; row++) {
        members[row] = (group_member){columns, column_count, row};
    }
    qsort(members, rows, sizeof *members, compare_members);
    size_t count = 0;
    for (size_t i = 0; i < rows; i++) {
        count += i == 0 || compare_members(&members[i - 1], &members[i]) != 0;
        groups[members[i].row] = count - 1;
    }
    free(members);
    return count;
}
