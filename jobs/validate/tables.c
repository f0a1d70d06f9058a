#include "jobs/validate/tables.h"

#include "base/text.h"
#include "io/text/units.h"
#include "models/model.h"

#include <math.h>
#include <stdlib.h>

static size_t add_column(plp_table *table, const char *prefix, const plp_output *output,
                         plp_dimension dimension, plp_column_use use) {
    char name[64];
    plp_format(name, sizeof name, "%s%s", prefix, output->name);
    if (plp_table_find(table, name) != NULL) { /* power is a key too */
        plp_format(name, sizeof name, "predicted_%s", output->name);
    }
    return plp_table_number_column(table, name, dimension, use);
}

/* The outputs that any row's model has. */
static unsigned scope_of(const plp_data *data) {
    unsigned scope = PLP_SCOPE_SEARCHES;
    for (size_t row = 0; row < data->count; row++) {
        scope |= plp_design_scope(&data->rows[row].design);
    }
    return scope;
}

void plp_add_predictions(plp_data *data, const char *prefix, plp_column_use use,
                         const plp_result *results) {
    const unsigned scope = scope_of(data);
    for (size_t i = 0; i < data->quantity_count; i++) {
        const plp_output *value = data->quantities[i].output;
        const plp_output *scatter = scope & PLP_SCOPE_TRANSIENT ? plp_output_error(value) : NULL;
        const bool scored = plp_data_scores(data, &data->quantities[i]);
        const plp_output *const outputs[] = {value, scatter};
        for (size_t o = 0; o < PLP_COUNT(outputs) && outputs[o] != NULL; o++) {
            const size_t column = add_column(data->table, prefix, outputs[o], outputs[o]->dimension,
                                             o == 0 && scored ? use : PLP_USE_DETAIL);
            for (size_t row = 0; row < data->count; row++) {
                plp_table_set_number(data->table, column, row,
                                     plp_result_get(&results[row], outputs[o]));
            }
        }
    }
}

void plp_add_errors(plp_data *data, const plp_result *results) {
    for (size_t i = 0; i < data->quantity_count; i++) {
        const plp_quantity *quantity = &data->quantities[i];
        const size_t column = add_column(data->table, "error_", quantity->output, PLP_PERCENT,
                                         quantity->in_resistance ? PLP_USE_DETAIL : PLP_USE_MAIN);
        for (size_t row = 0; row < data->count; row++) {
            plp_table_set_number(data->table, column, row,
                                 plp_data_error(data, quantity, row, &results[row]));
        }
    }
}

/* Why a row has no solution. The text may live in `cause`. */
static const char *explain(const plp_data *data, size_t row, const plp_result *result,
                           plp_error *cause) {
    if (data->rows[row].problem != NULL) {
        return data->rows[row].problem;
    }
    if (result->status != PLP_INVALID_INPUT) {
        return result->message;
    }
    plp_result again;
    plp_error_set(cause, "%s", result->message);
    plp_solver_solve(plp_parallel_solver(data->parallel), &data->rows[row].design, false, &again,
                     cause);
    return cause->message;
}

static void note_gaps(plp_data *data, const plp_quantity *quantity, const plp_result *results) {
    const char *name = quantity->output->name;
    size_t unmeasured = 0;
    size_t unpredicted = 0;
    size_t inputs = 0;
    for (size_t row = 0; row < data->count; row++) {
        const bool counts = plp_data_counts(data, quantity, row);
        const bool input = !counts && plp_data_is_input(data, quantity, row);
        inputs += input;
        unmeasured += !counts && !input;
        unpredicted += counts && results[row].status == PLP_OK &&
                       isnan(plp_result_get(&results[row], quantity->output));
    }
    if (inputs > 0) {
        plp_table_add_note(data->table,
                           "%zu of %zu rows are not scored for %s: the model is given it.", inputs,
                           data->count, name);
    }
    if (unmeasured > 0) {
        plp_table_add_note(data->table,
                           "%zu of %zu rows are not scored for %s: the measurement is empty, or "
                           "gives nothing to divide by.",
                           unmeasured, data->count, name);
    }
    if (unpredicted > 0) {
        plp_table_add_note(
            data->table, "The model does not give %s for %zu of %zu rows; they count as unsolved.",
            name, unpredicted, data->count);
    }
    if (quantity->output->dimension == PLP_TEMPERATURE && inputs < data->count) {
        plp_table_add_note(data->table, "The error of a temperature is relative to the row's "
                                        "largest measured rise above the sink.");
    }
}

static void note_scatter(plp_data *data, const plp_quantity *quantity, const plp_result *results) {
    const plp_score score = plp_score_all(data, quantity, results);
    if (score.with_scatter > 0 && !quantity->in_resistance) {
        plp_table_add_note(data->table,
                           "In %zu of %zu rows the error of %s is within the 95 %% interval of the "
                           "runs' scatter%s.",
                           score.within_scatter, score.with_scatter, quantity->output->name,
                           score.within_scatter < score.with_scatter
                               ? "; more runs would not close the others' gaps"
                               : "");
    }
}

static void add_regimes(plp_data *data, const plp_result *results) {
    if (scope_of(data) & PLP_SCOPE_TRANSIENT) {
        const size_t column = plp_table_text_column(data->table, "regime", PLP_USE_MAIN);
        for (size_t row = 0; row < data->count; row++) {
            plp_table_set_text(data->table, column, row, plp_regime_name(results[row].regime));
        }
    }
}

static void note_warnings(plp_data *data, const plp_result *results) {
    for (unsigned warning = 0; warning < PLP_WARNINGS; warning++) {
        size_t count = 0;
        for (size_t row = 0; row < data->count; row++) {
            count += results[row].warnings >> warning & 1U;
        }
        if (count > 0) {
            plp_table_add_note(data->table, "%s, in %zu of %zu rows: %s",
                               plp_warning_name((plp_warning)warning), count, data->count,
                               plp_warning_help((plp_warning)warning));
            plp_table_mark_caution(data->table);
        }
    }
}

void plp_add_statuses(plp_data *data, const plp_result *results) {
    plp_table *table = data->table;
    add_regimes(data, results);
    const size_t status = plp_table_text_column(table, "status", PLP_USE_MAIN);
    const size_t warnings = plp_table_text_column(table, "warnings", PLP_USE_DETAIL);
    const size_t message = plp_table_text_column(table, "message", PLP_USE_DETAIL);
    plp_table *unsolved = plp_table_new(PLP_TABLE_PLAIN, 0);
    const size_t line = plp_table_number_column(unsolved, "line", PLP_NUMBER, PLP_USE_MAIN);
    const size_t kind = plp_table_text_column(unsolved, "status", PLP_USE_MAIN);
    const size_t reason = plp_table_text_column(unsolved, "message", PLP_USE_MAIN);
    size_t count = 0;
    for (size_t row = 0; row < data->count; row++) {
        char names[PLP_WARNINGS_LENGTH];
        plp_warnings_text(results[row].warnings, names);
        plp_error cause;
        const char *why = explain(data, row, &results[row], &cause);
        plp_table_set_text(table, status, row, plp_status_name(results[row].status));
        plp_table_set_text(table, warnings, row, names);
        char whole[2 * sizeof cause.message];
        const char *remark = data->rows[row].remark;
        if (remark != NULL) {
            plp_format(whole, sizeof whole, *why != '\0' ? "%s (%s)" : "%s%s", why, remark);
        }
        plp_table_set_text(table, message, row, remark != NULL ? whole : why);
        if (results[row].status != PLP_OK) {
            plp_table_resize(unsolved, count + 1);
            plp_table_set_number(unsolved, line, count, (double)data->rows[row].line);
            plp_table_set_text(unsolved, kind, count, plp_status_name(results[row].status));
            plp_table_set_text(unsolved, reason, count++, why);
        }
    }
    if (count > 0) {
        plp_table_add_part(table, "unsolved", "Rows without a solution", unsolved);
        plp_table_add_note(table,
                           "%zu of %zu rows are unsolved. They count as misses in the shares "
                           "within 15 %% and 30 %%; mape, bias and worst cover the solved rows.",
                           count, data->count);
    } else {
        plp_table_free(unsolved);
    }
    for (size_t i = 0; i < data->quantity_count; i++) {
        note_gaps(data, &data->quantities[i], results);
        note_scatter(data, &data->quantities[i], results);
    }
    note_warnings(data, results);
}

typedef struct group_tally {
    plp_score score;
    size_t member; /* any row of the group */
} group_tally;

enum { GROUP_COLUMN, GROUP_VALUE, GROUP_QUANTITY, GROUP_SCORE };

static void write_group(const plp_data *data, plp_table *part, const plp_column *column,
                        const plp_quantity *quantity, const group_tally *tally) {
    char number[64] = "";
    if (column->numbers != NULL && !isnan(column->numbers[tally->member])) {
        const plp_unit_choice units = plp_case_units(data->study, data->job);
        const plp_unit *unit = plp_file_unit(&units, column->dimension);
        plp_format(number, sizeof number, "%.10g%s%s",
                   plp_from_si(unit, column->numbers[tally->member]),
                   unit->name[0] != '\0' ? " " : "", unit->name);
    }
    const size_t row = plp_table_rows(part);
    plp_table_resize(part, row + 1);
    plp_table_set_text(part, GROUP_COLUMN, row, column->name);
    plp_table_set_text(part, GROUP_VALUE, row,
                       column->texts != NULL ? column->texts[tally->member] : number);
    plp_table_set_text(part, GROUP_QUANTITY, row, quantity->output->name);
    plp_score_write(part, GROUP_SCORE, row, &tally->score);
}

static bool score_groups(const plp_data *data, const plp_column *column, const plp_result *results,
                         plp_table *part) {
    size_t *groups = malloc(data->count * sizeof *groups);
    const size_t count = groups != NULL ? plp_number_groups(&column, 1, data->count, groups) : 0;
    bool fine = count > 0;
    for (size_t i = 0; fine && i < data->quantity_count; i++) {
        group_tally *tallies = calloc(count, sizeof *tallies);
        fine = tallies != NULL;
        for (size_t row = 0; fine && row < data->count; row++) {
            plp_score_add(&tallies[groups[row]].score, data, &data->quantities[i], row,
                          &results[row]);
            tallies[groups[row]].member = row;
        }
        for (size_t group = 0; fine && group < count; group++) {
            write_group(data, part, column, &data->quantities[i], &tallies[group]);
        }
        free(tallies);
    }
    free(groups);
    return fine;
}

plp_code plp_add_groups(plp_data *data, const char *title, const plp_result *results,
                        plp_error *error) {
    if (data->grouping_count == 0) {
        return PLP_SUCCESS;
    }
    plp_table *part = plp_table_new(PLP_TABLE_PLAIN, 0);
    plp_table_text_column(part, "column", PLP_USE_MAIN);
    plp_table_text_column(part, "value", PLP_USE_MAIN);
    plp_table_text_column(part, "quantity", PLP_USE_MAIN);
    plp_score_columns(part, data);
    bool fine = true;
    for (size_t i = 0; fine && i < data->grouping_count; i++) {
        fine = score_groups(data, data->groupings[i], results, part);
    }
    plp_table_add_part(data->table, "groups", title, part);
    return fine ? PLP_SUCCESS : PLP_NO_MEMORY(error);
}

plp_code plp_data_finish(plp_data *data, plp_table **result, plp_error *error) {
    plp_table *table = data->table;
    data->table = NULL;
    return plp_table_finish(table, data->study, result, error);
}
