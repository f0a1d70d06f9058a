#include "io/points/points.h"

#include "io/case/state.h"
#include "io/points/columns.h"
#include "io/table/table.h"
#include "io/text/path.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

/* Looking up a fluid, a wall or a choice is slow beside reading a number, and names repeat. */
enum { REMEMBERED_NAMES = 64, LONGEST_REMEMBERED = 256 };

typedef struct remembered_name {
    const plp_key *key;
    char text[LONGEST_REMEMBERED];
    plp_value value;
    plp_code code; /* a refusal is remembered too: it may have taken reading a file */
    plp_error error;
} remembered_name;

typedef struct field_state {
    const plp_column *cells; /* when reading a table */
    size_t rival;            /* a later field whose key this one replaces, or its own */
    bool given;              /* whether this row has `value` */
    plp_value value;
} field_state;

struct plp_points {
    plp_case *study;
    plp_design base;
    const plp_table *table; /* or NULL, and then */
    plp_sheet *sheet;
    plp_text folder;
    plp_point_fields fields;
    field_state *states;
    plp_cell *cells;
    plp_point point;
    plp_error problem;
    remembered_name names[REMEMBERED_NAMES];
    size_t names_seen;
};

static plp_code open_file(plp_points *points, const char *path, plp_error *error) {
    PLP_TRY(plp_sheet_open(&points->study->notes, path, UINT64_MAX, plp_point_vocabulary(),
                           &points->sheet, error));
    const plp_sheet *sheet = points->sheet;
    plp_path_folder(path, &points->folder);
    plp_code code = plp_point_fields_make(points->study, plp_sheet_name(sheet), sheet->columns,
                                          sheet->count, &points->fields, error);
    for (size_t i = 0; i < points->fields.count && code == PLP_SUCCESS; i++) {
        plp_point_field *field = &points->fields.items[i];
        field->notation.comma = sheet->notation.comma;
        field->notation.point = sheet->notation.point;
        if (field->column.numeric && field->column.role != PLP_COLUMN_UNCERTAINTY) {
            code = plp_sheet_check_unit(sheet, field->source, error);
        }
    }
    if (code == PLP_SUCCESS && sheet->sampled_all && sheet->estimate == 0) {
        code = PLP_REFUSE(error, "there are no rows below the header; add one for each design");
    }
    return plp_sheet_locate(sheet, sheet->header_line, code, error);
}

static plp_code open_table(plp_points *points, plp_error *error) {
    const size_t count = plp_table_columns(points->table);
    if (count == 0 || count > PLP_MAX_COLUMNS) {
        return PLP_REFUSE(error, "the table has %zu columns, but needs 1 to %d", count,
                          PLP_MAX_COLUMNS);
    }
    plp_sheet_column *columns = calloc(count, sizeof *columns);
    if (columns == NULL) {
        return PLP_NO_MEMORY(error);
    }
    for (size_t i = 0; i < count; i++) {
        columns[i].text = plp_table_column(points->table, i)->name;
        columns[i].filled = plp_table_rows(points->table);
        plp_heading_split(columns[i].text, plp_point_vocabulary(), &columns[i].heading);
    }
    const plp_code code =
        plp_point_fields_make(points->study, "the table", columns, count, &points->fields, error);
    free(columns);
    for (size_t i = 0; i < points->fields.count; i++) {
        plp_point_column *column = &points->fields.items[i].column;
        const plp_column *cells = plp_table_column(points->table, points->fields.items[i].source);
        if (column->role == PLP_COLUMN_OTHER && cells->numbers != NULL) {
            column->numeric = true;
            column->dimension = cells->dimension;
        } else if (column->role == PLP_COLUMN_UNCERTAINTY && cells->dimension == PLP_PERCENT) {
            column->dimension = PLP_PERCENT;
        }
    }
    return code;
}

/* Alone, the power of earlier results may have been given or solved for: the file cannot tell. */
static void note_earlier_power(const plp_points *points, size_t index) {
    const plp_key *source = plp_key_find("source_temperature");
    if (!points->fields.earlier_results || isnan(points->base.source_temperature) ||
        points->fields.items[index].column.key != plp_key_find("power")) {
        return;
    }
    for (size_t i = 0; i < points->fields.count; i++) {
        if (points->fields.items[i].column.key == source) {
            return;
        }
    }
    plp_case_add_note(points->study, "The power column of the earlier results replaces the case's "
                                     "source_temperature. Remove it to solve for the power again.");
}

static plp_code prepare_rows(plp_points *points, plp_error *error) {
    const plp_point_field *fields = points->fields.items;
    const size_t count = points->fields.count;
    points->states = calloc(count, sizeof *points->states);
    points->cells = calloc(count, sizeof *points->cells);
    if (points->states == NULL || points->cells == NULL || points->folder.failed) {
        return PLP_NO_MEMORY(error);
    }
    points->point.cells = points->cells;
    for (size_t i = 0; i < count; i++) {
        field_state *state = &points->states[i];
        state->cells = points->table ? plp_table_column(points->table, fields[i].source) : NULL;
        state->rival = i;
        note_earlier_power(points, i);
        for (size_t j = i + 1; j < count && fields[i].column.key != NULL; j++) {
            const plp_key *other = fields[j].column.key;
            state->rival =
                other && plp_key_replaces(fields[i].column.key, other) ? j : state->rival;
        }
    }
    return PLP_SUCCESS;
}

plp_code plp_points_open(plp_case *study, const plp_table *table, const char *path,
                         plp_points **points, plp_error *error) {
    *points = NULL;
    if (table == NULL && path == NULL) {
        return PLP_REFUSE(error, "no rows are given; name a CSV file, or pass a table");
    }
    plp_points *opened = calloc(1, sizeof *opened);
    if (opened == NULL) {
        return PLP_NO_MEMORY(error);
    }
    opened->study = study;
    opened->base = study->design;
    opened->point.design = study->design;
    opened->table = table;
    plp_code code = table != NULL ? open_table(opened, error) : open_file(opened, path, error);
    code = code == PLP_SUCCESS ? prepare_rows(opened, error) : code;
    if (code != PLP_SUCCESS) {
        plp_points_close(opened);
        return code;
    }
    *points = opened;
    return PLP_SUCCESS;
}

void plp_points_close(plp_points *points) {
    if (points == NULL) {
        return;
    }
    plp_sheet_close(points->sheet);
    plp_point_fields_free(&points->fields);
    plp_text_free(&points->folder);
    free(points->states);
    free(points->cells);
    free(points);
}

const plp_point_column *plp_points_column(const plp_points *points, size_t index) {
    return index < points->fields.count ? &points->fields.items[index].column : NULL;
}

uint64_t plp_points_estimate(const plp_points *points) {
    return points->table != NULL ? plp_table_rows(points->table) : points->sheet->estimate;
}

static const remembered_name *recall(plp_points *points, const plp_point_field *field,
                                     const char *text) {
    const plp_key *key = field->column.key;
    for (size_t i = 0; i < points->names_seen && i < REMEMBERED_NAMES; i++) {
        if (points->names[i].key == key && strcmp(points->names[i].text, text) == 0) {
            return &points->names[i];
        }
    }
    remembered_name *name = &points->names[points->names_seen++ % REMEMBERED_NAMES];
    const bool whole = plp_format(name->text, sizeof name->text, "%s", text) < sizeof name->text;
    name->key = whole ? key : NULL;
    name->code = plp_case_read_value(points->study, key, text, &field->notation,
                                     plp_text_string(&points->folder), &name->value, &name->error);
    return name;
}

static plp_code check_measurement(const plp_point_column *column, double value, plp_error *error) {
    if (isinf(value) || (column->role == PLP_COLUMN_UNCERTAINTY && value < 0)) {
        return PLP_REFUSE(error, "%s: %g is %s; correct it or leave the cell empty", column->name,
                          value, isinf(value) ? "not finite" : "negative");
    }
    return PLP_SUCCESS;
}

static plp_code read_text(plp_points *points, size_t index, const char *text, plp_error *error) {
    const plp_point_field *field = &points->fields.items[index];
    const plp_point_column *column = &field->column;
    field_state *state = &points->states[index];
    plp_cell *cell = &points->cells[index];
    if (*text == '\0' || column->role == PLP_COLUMN_OTHER) {
        return PLP_SUCCESS;
    }
    if (column->key == NULL) {
        if (plp_cell_is_missing(text)) {
            return PLP_SUCCESS;
        }
        if (plp_parse_noted_quantity(text, column->dimension, &field->notation, &cell->number,
                                     error) != PLP_SUCCESS) {
            plp_error_locate(error, "%s", column->name);
            return PLP_ERROR_INPUT;
        }
        return check_measurement(column, cell->number, error);
    }
    if (column->numeric) {
        state->value.number = NAN;
        const plp_code code = plp_case_read_value(points->study, column->key, text,
                                                  &field->notation, "", &state->value, error);
        cell->number = state->value.number; /* a refused one too, so that the row shows it */
        PLP_TRY(code);
    } else {
        const remembered_name *name = recall(points, field, text);
        if (name->code != PLP_SUCCESS) {
            return PLP_FAIL(error, name->code, "%s", name->error.message);
        }
        state->value = name->value;
        cell->text = plp_value_name(column->key, state->value);
    }
    state->given = true;
    return PLP_SUCCESS;
}

static plp_code read_number(plp_points *points, size_t index, double value, plp_error *error) {
    const plp_point_field *field = &points->fields.items[index];
    field_state *state = &points->states[index];
    value = field->notation.unit != NULL ? plp_to_si(field->notation.unit, value) : value;
    points->cells[index].number = value;
    if (isnan(value) || field->column.role == PLP_COLUMN_OTHER) {
        return PLP_SUCCESS;
    }
    if (field->column.key == NULL) {
        return check_measurement(&field->column, value, error);
    }
    PLP_TRY(plp_key_check_number(field->column.key, value, error));
    state->value.number = value;
    state->given = true;
    return PLP_SUCCESS;
}

/* Reads every cell, and explains the first that is bad. Those of a row that does not line up with
 * the header are only kept as text. */
static plp_code read_cells(plp_points *points, const plp_record *row) {
    plp_code first =
        row != NULL ? plp_sheet_check_row(points->sheet, row, &points->problem) : PLP_SUCCESS;
    const bool aligned = first == PLP_SUCCESS;
    const size_t number = (size_t)points->point.line - 1;
    for (size_t i = 0; i < points->fields.count; i++) {
        const plp_column *cells = points->states[i].cells;
        plp_error *error = first == PLP_SUCCESS ? &points->problem : NULL;
        plp_cell *cell = &points->cells[i];
        *cell = (plp_cell){.number = NAN, .text = ""};
        points->states[i].given = false;
        plp_code code = PLP_SUCCESS;
        if (row == NULL && cells->numbers != NULL) {
            code = read_number(points, i, cells->numbers[number], error);
        } else {
            cell->text = row ? row->cells[points->fields.items[i].source] : cells->texts[number];
            code = aligned
                       ? read_text(points, i,
                                   row != NULL ? cell->text : plp_skip_spaces(cell->text), error)
                       : first;
        }
        first = first == PLP_SUCCESS ? code : first;
    }
    return first;
}

/* Of two keys that replace each other, a job's own output may show both: then the one that is
 * also an output, such as the power that a source temperature gave, is the result. */
static plp_code settle_rivals(plp_points *points, size_t index) {
    const field_state *state = &points->states[index];
    const field_state *rival = &points->states[state->rival];
    const plp_key *key = points->fields.items[index].column.key;
    const plp_key *other = points->fields.items[state->rival].column.key;
    if (!rival->given || !plp_value_is_set(key, state->value) ||
        !plp_value_is_set(other, rival->value)) {
        return PLP_SUCCESS;
    }
    const bool first_is_result = plp_output_find(key->name) != NULL;
    if (points->fields.earlier_results && (first_is_result || plp_output_find(other->name))) {
        const size_t stale = first_is_result ? index : state->rival;
        points->states[stale].given = false;
        points->cells[stale] = (plp_cell){.number = NAN, .text = ""};
        return PLP_SUCCESS;
    }
    return plp_keys_check_pair(other, key, &points->problem);
}

/* Whether the row sets every key of the file, and so hides all that the row before it did. */
static bool is_complete(const plp_points *points) {
    for (size_t i = 0; i < points->fields.count; i++) {
        const plp_point_column *column = &points->fields.items[i].column;
        const field_state *state = &points->states[i];
        if (column->key != NULL && (!state->given || state->rival != i ||
                                    (column->numeric && isnan(state->value.number)))) {
            return false;
        }
    }
    return true;
}

static plp_code set_keys(plp_points *points, plp_code code) {
    if (!is_complete(points)) {
        points->point.design = points->base;
    }
    for (size_t i = 0; i < points->fields.count; i++) {
        const field_state *state = &points->states[i];
        if (state->given && state->rival != i && code == PLP_SUCCESS) {
            code = settle_rivals(points, i);
        }
        if (state->given) {
            plp_design_set(&points->point.design, points->fields.items[i].column.key, state->value);
        }
    }
    return code;
}

plp_code plp_points_next(plp_points *points, const plp_point **point, plp_error *error) {
    *point = NULL;
    const plp_record *row = NULL;
    if (points->table == NULL) {
        PLP_TRY(plp_sheet_next(points->sheet, &row, error));
    }
    if (points->table == NULL ? row == NULL : points->point.line == plp_table_rows(points->table)) {
        return PLP_SUCCESS;
    }
    points->point.line = row != NULL ? row->line : points->point.line + 1;
    const plp_code code = set_keys(points, read_cells(points, row));
    if (code == PLP_ERROR_MEMORY) {
        return PLP_NO_MEMORY(error);
    }
    if (code != PLP_SUCCESS) {
        plp_error_locate(&points->problem, "%s %llu", row != NULL ? "line" : "row",
                         (unsigned long long)points->point.line);
        plp_mend_message(points->problem.message);
    }
    points->point.problem = code == PLP_SUCCESS ? NULL : points->problem.message;
    *point = &points->point;
    return PLP_SUCCESS;
}
