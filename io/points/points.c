#include "io/points/points.h"

#include "base/names.h"
#include "io/case/state.h"
#include "io/points/cells.h"
#include "io/text/path.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

typedef struct field_state {
    size_t rival; /* a later field whose key this one replaces, or its own */
    bool noted;   /* that a cell of it is empty */
} field_state;

struct plp_points {
    plp_case *study;
    plp_design base;
    plp_point_fields fields;
    plp_cell_reader reader;
    field_state *states;
    plp_field_value *readings;
    plp_point_cell *cells;
    plp_point point;
    plp_error problem;
    plp_text remark;
};

static plp_code find_fields(plp_points *points, plp_error *error) {
    const plp_sheet *sheet = points->reader.rows.sheet;
    PLP_TRY(plp_point_fields_make(points->study, &points->reader.rows, &points->fields, error));
    return sheet != NULL && sheet->sampled_all && sheet->estimate == 0
               ? PLP_REFUSE(error, "there are no rows below the header; add one for each design")
               : PLP_SUCCESS;
}

static void take_dimensions(plp_points *points, const plp_table *table) {
    for (size_t i = 0; i < points->fields.count; i++) {
        plp_point_column *column = &points->fields.items[i].column;
        const plp_column *cells = plp_table_column(table, points->fields.items[i].source);
        if (column->role == PLP_COLUMN_OTHER && cells->numbers != NULL) {
            column->numeric = true;
            column->dimension = cells->dimension;
        } else if (column->role == PLP_COLUMN_UNCERTAINTY && cells->dimension == PLP_PERCENT) {
            column->dimension = PLP_PERCENT;
        }
    }
}

/* Rows are meant to override a case file, but a key that was set on its own looks like a wish. */
static void note_overridden_keys(const plp_points *points) {
    for (size_t i = 0; plp_key_at(i) != NULL; i++) {
        const plp_key *key = plp_key_at(i);
        const bool set = points->study->set_singly[key->offset] &&
                         plp_value_is_set(key, plp_design_get(&points->base, key));
        for (size_t j = 0; set && j < points->fields.count; j++) {
            const plp_point_column *column = &points->fields.items[j].column;
            if (column->role == PLP_COLUMN_KEY &&
                (column->key == key || plp_key_replaces(column->key, key))) {
                plp_case_add_note(points->study,
                                  "%s was set, but the column %s overrides it in every row that "
                                  "has a value. Remove the column to use the set value.",
                                  key->name, column->name);
            }
        }
    }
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
    points->readings = calloc(count, sizeof *points->readings);
    if (!points->states || !points->cells || !points->readings || points->reader.folder.failed) {
        return PLP_NO_MEMORY(error);
    }
    points->point.cells = points->cells;
    for (size_t i = 0; i < count; i++) {
        field_state *state = &points->states[i];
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

static plp_code start(plp_points *points, const plp_table *table, const char *path,
                      plp_error *error) {
    plp_row_reader *rows = &points->reader.rows;
    PLP_TRY(plp_reader_open(rows, points->study, PLP_ROWS_OF_POINTS, table, path, error));
    PLP_TRY(plp_reader_locate(rows, 0, find_fields(points, error), error));
    if (table != NULL) {
        take_dimensions(points, table);
    } else {
        plp_path_folder(path, &points->reader.folder);
    }
    note_overridden_keys(points);
    return prepare_rows(points, error);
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
    opened->reader.study = study;
    const plp_code code = start(opened, table, path, error);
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
    plp_reader_close(&points->reader.rows);
    plp_point_fields_free(&points->fields);
    plp_text_free(&points->reader.folder);
    plp_text_free(&points->remark);
    free(points->readings);
    free(points->states);
    free(points->cells);
    free(points);
}

void plp_points_expect_measurements(plp_points *points) { points->reader.measuring = true; }

const plp_point_column *plp_points_column(const plp_points *points, size_t index) {
    return index < points->fields.count ? &points->fields.items[index].column : NULL;
}

uint64_t plp_points_estimate(const plp_points *points) { return points->reader.rows.estimate; }

/* Reads every cell, and explains the first that is bad. Those of a row that does not line up with
 * the header are only kept as text. */
static plp_code read_cells(plp_points *points) {
    plp_code first = plp_reader_check_row(&points->reader.rows, &points->problem);
    points->reader.aligned = first == PLP_SUCCESS;
    for (size_t i = 0; i < points->fields.count; i++) {
        plp_error *error = first == PLP_SUCCESS ? &points->problem : NULL;
        const plp_code code = plp_read_field(&points->reader, &points->fields.items[i],
                                             &points->cells[i], &points->readings[i], error);
        first = first == PLP_SUCCESS ? code : first;
    }
    return first;
}

/* Of two keys that replace each other, a job's own output may show both: then the one that is
 * also an output, such as the power that a source temperature gave, is the result. */
static plp_code settle_rivals(plp_points *points, size_t index) {
    const size_t later = points->states[index].rival;
    const plp_field_value *state = &points->readings[index];
    const plp_field_value *rival = &points->readings[later];
    const plp_key *key = points->fields.items[index].column.key;
    const plp_key *other = points->fields.items[later].column.key;
    if (!rival->given || !plp_value_is_set(key, state->value) ||
        !plp_value_is_set(other, rival->value)) {
        return PLP_SUCCESS;
    }
    const bool first_is_result = plp_output_find(key->name) != NULL;
    if (points->fields.earlier_results && (first_is_result || plp_output_find(other->name))) {
        const size_t stale = first_is_result ? index : later;
        points->readings[stale].given = false;
        points->cells[stale] = (plp_point_cell){.number = NAN, .text = ""};
        return PLP_SUCCESS;
    }
    return plp_keys_check_pair(other, key, &points->problem);
}

/* Whether the row sets every key of the file, and so hides all that the row before it did. */
static bool is_complete(const plp_points *points) {
    for (size_t i = 0; i < points->fields.count; i++) {
        const plp_point_column *column = &points->fields.items[i].column;
        const plp_field_value *state = &points->readings[i];
        if (column->key != NULL && (!state->given || points->states[i].rival != i ||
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
        const plp_field_value *state = &points->readings[i];
        if (state->given && points->states[i].rival != i && code == PLP_SUCCESS) {
            code = settle_rivals(points, i);
        }
        if (state->given) {
            plp_design_set(&points->point.design, points->fields.items[i].column.key, state->value);
        }
    }
    return code;
}

/* Whether the row gives a key that stands in place of this one. */
static bool has_rival(const plp_points *points, const plp_key *key) {
    for (size_t i = 0; i < points->fields.count; i++) {
        const plp_key *other = points->fields.items[i].column.key;
        if (points->readings[i].given && plp_key_replaces(other, key)) {
            return true;
        }
    }
    return false;
}

static void describe_fallback(const plp_points *points, const plp_key *key, char *text,
                              size_t size) {
    const plp_design defaults = plp_design_default();
    const plp_value value = plp_design_get(&points->base, key);
    const plp_value fallback = plp_design_get(&defaults, key);
    const char *name = plp_value_name(key, value);
    char quantity[PLP_QUANTITY_LENGTH];
    if (!plp_value_is_set(key, value)) {
        plp_format(text, size, "it is not set");
    } else if (name != NULL) {
        const bool usual = strcmp(name, plp_value_name(key, fallback)) == 0;
        plp_format(text, size, "%s %.80s is used", usual ? "the default" : "the case's", name);
    } else {
        plp_quantity_text(value.number, key->dimension, quantity);
        plp_format(text, size, "%s %s is used",
                   value.number == fallback.number ? "the default" : "the case's", quantity);
    }
}

/* A spreadsheet's merged cell leaves all but its first row empty, so no empty cell goes unsaid. */
static plp_code review_gap(plp_points *points, size_t index) {
    const plp_point_field *field = &points->fields.items[index];
    const plp_key *key = field->column.key;
    const char *absent = points->readings[index].absent;
    const bool measuring = points->reader.measuring;
    if ((absent == NULL && (key == NULL || points->readings[index].given)) ||
        (!measuring && points->states[index].noted) || (absent == NULL && has_rival(points, key))) {
        return PLP_SUCCESS;
    }
    if (measuring && absent == NULL && key == plp_key_find("power") && !isnan(points->base.power)) {
        return PLP_REFUSE(&points->problem, "power is empty, and the row's measurements depend on "
                                            "it; fill in every row of a merged cell");
    }
    char outcome[160];
    if (absent != NULL) {
        plp_format(outcome, sizeof outcome, "%s is the mean of the other columns",
                   field->column.name);
    } else {
        describe_fallback(points, key, outcome, sizeof outcome);
    }
    const char *name = absent != NULL ? absent : field->column.name;
    if (!points->states[index].noted) {
        plp_case_add_note(points->study, "Where %.80s is empty, as %s %llu, %s.", name,
                          points->reader.rows.sheet != NULL ? "on line" : "in row",
                          (unsigned long long)points->point.line, outcome);
        points->states[index].noted = true;
    }
    if (measuring) {
        plp_text_printf(&points->remark, "%s%.80s is empty, so %s",
                        points->remark.length > 0 ? "; " : "", name, outcome);
    }
    return PLP_SUCCESS;
}

plp_code plp_points_next(plp_points *points, const plp_point **point, plp_error *error) {
    *point = NULL;
    bool found = false;
    PLP_TRY(plp_reader_next(&points->reader.rows, &found, error));
    if (!found) {
        return PLP_SUCCESS;
    }
    points->point.line = points->reader.rows.line;
    points->remark.length = 0;
    plp_code code = set_keys(points, read_cells(points));
    for (size_t i = 0; i < points->fields.count && code == PLP_SUCCESS; i++) {
        code = review_gap(points, i);
    }
    if (code == PLP_ERROR_MEMORY || points->remark.failed) {
        return PLP_NO_MEMORY(error);
    }
    if (code != PLP_SUCCESS) {
        plp_error_locate(&points->problem, "%s %llu", points->reader.rows.place,
                         (unsigned long long)points->point.line);
        plp_mend_message(points->problem.message);
    }
    points->point.problem = code == PLP_SUCCESS ? NULL : points->problem.message;
    points->point.remark = points->remark.length > 0 ? points->remark.data : "";
    const size_t status = points->fields.step_status;
    points->point.unsteady =
        status != SIZE_MAX && !plp_name_equal(points->cells[status].text, "ok");
    *point = &points->point;
    return PLP_SUCCESS;
}
