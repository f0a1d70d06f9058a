/* An optimum as a case. */
#include "io/case/case.h"
#include "io/table/table.h"

#include <string.h>

static plp_code set_cell(plp_case *study, const plp_key *key, const plp_column *column, size_t row,
                         plp_error *error) {
    if (column->texts != NULL) {
        return plp_case_set(study, key->name, column->texts[row], error);
    }
    return isnan(column->numbers[row])
               ? plp_case_set(study, key->name, "none", error)
               : plp_case_set_number(study, key->name, column->numbers[row], error);
}

/* The legs as built come after the variables that they follow from, and so replace them. */
plp_code plp_case_take_optimum(plp_case *study, const plp_table *optimum, size_t row,
                               plp_error *error) {
    static const char built[] = "built_";
    const plp_table_kind kind = plp_table_kind_of(optimum);
    if (study == NULL || (kind != PLP_TABLE_OPTIMUM && kind != PLP_TABLE_PARETO) ||
        row >= plp_table_rows(optimum)) {
        return PLP_REFUSE(error,
                          "plp_case_take_optimum needs a case, and a row that plp_optimize gave");
    }
    const char *status = plp_table_texts(optimum, "status")[row];
    if (strcmp(status, plp_status_name(PLP_OK)) != 0) {
        return PLP_REFUSE(error, "there is no optimum to make a case of: the status is %s", status);
    }
    for (size_t i = 0; i < plp_table_columns(optimum); i++) {
        const plp_column *column = plp_table_column(optimum, i);
        const plp_key *key = strncmp(column->name, built, strlen(built)) == 0
                                 ? plp_key_find(column->name + strlen(built))
                                 : plp_column_key(column);
        if (key != NULL) {
            PLP_TRY(set_cell(study, key, column, row, error));
        }
    }
    plp_case_restore_runs(study);
    return plp_case_set(study, "deviation", "none", error);
}
