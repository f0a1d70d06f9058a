/* Columns that hold keys, results, and the data of the library's caller. */
#include "io/table/table.h"

#include "base/names.h"

#include <string.h>

static bool is_numeric(const plp_key *key) {
    return key->type == PLP_KEY_REAL || key->type == PLP_KEY_INTEGER;
}

size_t plp_table_key_column(plp_table *table, const plp_key *key, plp_column_use use) {
    return is_numeric(key) ? plp_table_number_column(table, key->name, key->dimension, use)
                           : plp_table_text_column(table, key->name, use);
}

void plp_table_set_key(plp_table *table, size_t column, size_t row, const plp_key *key,
                       const plp_design *design) {
    const plp_value value = plp_design_get(design, key);
    if (is_numeric(key)) {
        plp_table_set_number(table, column, row, value.number);
    } else {
        plp_table_set_text(table, column, row, plp_value_name(key, value));
    }
}

static void add_outputs(plp_table *table, plp_output_level level, unsigned scope, bool trailing) {
    for (size_t i = 0; plp_output_at(i) != NULL; i++) {
        const plp_output *output = plp_output_at(i);
        if (output->trailing == trailing && output->level <= level &&
            plp_output_in_scope(output, scope) && plp_table_numbers(table, output->name) == NULL) {
            const bool shown = output->level == PLP_OUTPUT_MAIN;
            plp_table_output_column(table, output, shown ? PLP_USE_MAIN : PLP_USE_DETAIL);
        }
    }
}

size_t plp_table_result_columns(plp_table *table, plp_output_level level, unsigned scope) {
    const size_t first = plp_table_columns(table);
    add_outputs(table, level, scope, false);
    plp_table_status_columns(table, scope);
    add_outputs(table, level, scope, true);
    return first;
}

void plp_table_status_columns(plp_table *table, unsigned scope) {
    if (scope & PLP_SCOPE_TRANSIENT) {
        plp_table_text_column(table, "regime", PLP_USE_MAIN);
    }
    if (scope & PLP_SCOPE_MAX_POWER) {
        plp_table_text_column(table, "max_power_limit", PLP_USE_MAIN);
    }
    plp_table_text_column(table, "status", PLP_USE_MAIN);
    plp_table_text_column(table, "warnings", PLP_USE_MAIN);
    plp_table_text_column(table, "message", PLP_USE_DETAIL);
}

bool plp_is_status_column(const char *name) {
    return plp_name_equal(name, "status") || plp_name_equal(name, "warnings") ||
           plp_name_equal(name, "message") || plp_name_equal(name, "max_power_limit") ||
           plp_name_equal(name, "regime");
}

/* Fills a run of output columns, and returns the index after it. */
static size_t set_outputs(plp_table *table, size_t index, size_t row, const plp_result *result) {
    for (const plp_column *column = NULL;
         (column = plp_table_column(table, index)) != NULL && column->output != NULL; index++) {
        plp_table_set_number(table, index, row, plp_result_get(result, column->output));
    }
    return index;
}

void plp_table_set_result(plp_table *table, size_t first, size_t row, const plp_result *result,
                          const char *message) {
    size_t index = set_outputs(table, first, row, result);
    const plp_column *column = plp_table_column(table, index);
    if (column != NULL && strcmp(column->name, "regime") == 0) {
        plp_table_set_text(table, index, row, plp_regime_name(result->regime));
        column = plp_table_column(table, ++index);
    }
    if (column != NULL && strcmp(column->name, "max_power_limit") == 0) {
        plp_table_set_text(table, index++, row, result->max_power_limit);
    }
    char warnings[PLP_WARNINGS_LENGTH] = "";
    plp_warnings_text(result->warnings, warnings);
    plp_table_set_text(table, index, row, plp_status_name(result->status));
    plp_table_set_text(table, index + 1, row, warnings);
    plp_table_set_text(table, index + 2, row, message != NULL ? message : result->message);
    set_outputs(table, index + 3, row, result);
}

const char *plp_table_unit(const plp_table *table, const char *name) {
    const plp_column *column = plp_table_find(table, name);
    return column == NULL ? NULL : plp_si_unit_name(column->dimension);
}

/* That of the key, output or measurement of this name. */
static plp_dimension dimension_of(const char *name) {
    static const char measured[] = "measured_";
    const plp_key *key = plp_key_find(name);
    if (key != NULL) {
        return key->dimension;
    }
    const size_t prefix = strncmp(name, measured, strlen(measured)) == 0 ? strlen(measured) : 0;
    const plp_output *output = plp_output_find(name + prefix);
    return output != NULL ? output->dimension : PLP_NUMBER;
}

static plp_code check_new_column(const plp_table *table, const char *name, const void *values,
                                 plp_error *error) {
    if (table == NULL || name == NULL || (values == NULL && plp_table_rows(table) > 0)) {
        return PLP_REFUSE(error, "a new column needs a table, a name and values");
    }
    if (plp_table_find(table, name) != NULL) {
        return PLP_REFUSE(error, "the table already has a column '%s'", name);
    }
    return PLP_SUCCESS;
}

plp_code plp_table_add_numbers(plp_table *table, const char *name, const double *values,
                               plp_error *error) {
    PLP_TRY(check_new_column(table, name, values, error));
    const size_t index = plp_table_number_column(table, name, dimension_of(name), PLP_USE_OTHER);
    if (values != NULL && !plp_table_failed(table)) {
        memcpy(plp_table_column(table, index)->numbers, values,
               plp_table_rows(table) * sizeof *values);
    }
    return plp_table_failed(table) ? PLP_NO_MEMORY(error) : PLP_SUCCESS;
}

plp_code plp_table_add_texts(plp_table *table, const char *name, const char *const *values,
                             plp_error *error) {
    PLP_TRY(check_new_column(table, name, values, error));
    const size_t index = plp_table_text_column(table, name, PLP_USE_OTHER);
    for (size_t row = 0; values != NULL && row < plp_table_rows(table); row++) {
        plp_table_set_text(table, index, row, values[row]);
    }
    return plp_table_failed(table) ? PLP_NO_MEMORY(error) : PLP_SUCCESS;
}
