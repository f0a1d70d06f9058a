/* The validate job: predictions beside measurements, with nothing fitted. */
#include "io/case/case.h"
#include "jobs/validate/tables.h"

#include <stdlib.h>

static void add_summary(plp_data *data, const plp_result *results) {
    plp_table *part = plp_table_new(PLP_TABLE_PLAIN, data->quantity_count);
    const size_t name = plp_table_text_column(part, "quantity", PLP_USE_MAIN);
    const size_t first = plp_score_columns(part, data);
    for (size_t i = 0; i < data->quantity_count; i++) {
        const plp_score score = plp_score_all(data, &data->quantities[i], results);
        plp_table_set_text(part, name, i, data->quantities[i].output->name);
        plp_score_write(part, first, i, &score);
    }
    plp_table_add_part(data->table, "summary", "Errors of the predictions", part);
}

static plp_code validate(plp_data *data, plp_result *results, plp_table **result,
                         plp_error *error) {
    PLP_TRY(plp_data_predict(data, results, error));
    plp_add_predictions(data, "", PLP_USE_OBJECTIVE, results);
    plp_add_errors(data, results);
    add_summary(data, results);
    PLP_TRY(plp_add_groups(data, "Errors by group", results, error));
    plp_add_statuses(data, results);
    if (plp_case_switch(data->study, data->job, "compare") ||
        plp_case_switch(data->study, data->job, "compare_costly")) {
        PLP_TRY(plp_add_comparison(data, results, error));
    }
    return plp_data_finish(data, result, error);
}

plp_code plp_validate(plp_case *study, const plp_table *rows, plp_table **result,
                      plp_error *error) {
    *result = NULL;
    plp_data data = {
        .study = study, .job = "validate", .table = plp_table_new(PLP_TABLE_VALIDATION, 0)};
    plp_code code = plp_data_read(&data, rows, error);
    if (code == PLP_SUCCESS) {
        plp_result *results = malloc(data.count * sizeof *results);
        code = results != NULL ? validate(&data, results, result, error) : PLP_NO_MEMORY(error);
        free(results);
    }
    plp_data_free(&data);
    return code;
}
