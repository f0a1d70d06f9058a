#include "io/points/cells.h"

#include "io/case/state.h"
#include "io/points/marks.h"

#include <math.h>
#include <string.h>

static const plp_remembered_name *recall(plp_cell_reader *reader, const plp_point_field *field,
                                         const char *text) {
    const plp_key *key = field->column.key;
    for (size_t i = 0; i < reader->names_seen && i < PLP_REMEMBERED_NAMES; i++) {
        if (reader->names[i].key == key && strcmp(reader->names[i].text, text) == 0) {
            return &reader->names[i];
        }
    }
    plp_remembered_name *name = &reader->names[reader->names_seen++ % PLP_REMEMBERED_NAMES];
    const bool whole = plp_format(name->text, sizeof name->text, "%s", text) < sizeof name->text;
    name->key = whole ? key : NULL;
    name->code = plp_case_read_value(reader->study, key, text, &field->notation,
                                     plp_text_string(&reader->folder), &name->value, &name->error);
    return name;
}

static plp_code check_measurement(const plp_point_column *column, double value, plp_error *error) {
    if (isinf(value) || (column->role == PLP_COLUMN_UNCERTAINTY && value < 0)) {
        return PLP_REFUSE(error, "%s: %g is %s; correct it or leave the cell empty", column->name,
                          value, isinf(value) ? "not finite" : "negative");
    }
    return PLP_SUCCESS;
}

static plp_code read_text(plp_cell_reader *reader, const plp_point_field *field, const char *text,
                          plp_point_cell *cell, plp_field_value *reading, plp_error *error) {
    const plp_point_column *column = &field->column;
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
        reading->value.number = NAN;
        const plp_code code = plp_case_read_value(reader->study, column->key, text,
                                                  &field->notation, "", &reading->value, error);
        cell->number = reading->value.number; /* a refused one too, so that the row shows it */
        PLP_TRY(code);
    } else {
        const plp_remembered_name *name = recall(reader, field, text);
        if (name->code != PLP_SUCCESS) {
            return PLP_FAIL(error, name->code, "%s", name->error.message);
        }
        reading->value = name->value;
        cell->text = plp_value_name(column->key, reading->value);
    }
    reading->given = true;
    return PLP_SUCCESS;
}

static plp_code read_number(const plp_point_field *field, double value, plp_point_cell *cell,
                            plp_field_value *reading, plp_error *error) {
    value = field->notation.unit != NULL ? plp_to_si(field->notation.unit, value) : value;
    cell->number = value;
    if (isnan(value) || field->column.role == PLP_COLUMN_OTHER) {
        return PLP_SUCCESS;
    }
    if (field->column.key == NULL) {
        return check_measurement(&field->column, value, error);
    }
    PLP_TRY(plp_key_check_number(field->column.key, value, error));
    reading->value.number = value;
    reading->given = true;
    return PLP_SUCCESS;
}

/* The power and the temperatures among the keys come from a logger too. */
static plp_code check_mark(const plp_point_field *field, plp_point_cell *cell, plp_code code,
                           plp_error *error) {
    const plp_point_column *column = &field->column;
    const bool logged = column->role == PLP_COLUMN_MEASURED ||
                        (column->role == PLP_COLUMN_KEY && column->numeric &&
                         (column->dimension == PLP_POWER || column->dimension == PLP_TEMPERATURE));
    const plp_unit *unit = field->notation.unit;
    if (!logged || (!plp_number_is_mark(cell->number, unit) && !plp_text_is_mark(cell->text))) {
        return code;
    }
    char number[32];
    plp_format(number, sizeof number, "%g",
               unit != NULL ? plp_from_si(unit, cell->number) : cell->number);
    cell->number = NAN;
    return PLP_REFUSE(error,
                      "%s: '%.60s' is a logger's mark for a dead or overloaded channel; correct it "
                      "or leave the cell empty",
                      column->name, *cell->text != '\0' ? cell->text : number);
}

static inline plp_code read_cell(plp_cell_reader *reader, const plp_point_field *field,
                                 plp_point_cell *cell, plp_field_value *reading, plp_error *error) {
    *cell = (plp_point_cell){.number = NAN, .text = ""};
    *reading = (plp_field_value){.given = false};
    double number = NAN;
    const char *text = plp_reader_cell(&reader->rows, field->source, &number);
    cell->text = text != NULL ? text : "";
    if (!reader->aligned) {
        return PLP_SUCCESS;
    }
    plp_code code = text != NULL
                        ? read_text(reader, field, plp_skip_spaces(text), cell, reading, error)
                        : read_number(field, number, cell, reading, error);
    code = reader->measuring ? check_mark(field, cell, code, error) : code;
    if (code != PLP_SUCCESS && field->heading != NULL) {
        plp_error_locate(error, "%.60s", field->heading);
    }
    return code;
}

plp_code plp_read_field(plp_cell_reader *reader, const plp_point_field *field, plp_point_cell *cell,
                        plp_field_value *reading, plp_error *error) {
    const plp_code code = read_cell(reader, field, cell, reading, error);
    cell->low = cell->high = cell->number;
    if (code != PLP_SUCCESS || field->partner_count == 0) {
        return code;
    }
    const char *absent = isnan(cell->number) ? field->heading : NULL;
    double sum = absent == NULL ? cell->number : 0;
    int count = absent == NULL;
    *reading = (plp_field_value){.given = false};
    cell->number = NAN;
    for (size_t i = 0; i < field->partner_count; i++) {
        plp_point_cell part;
        plp_field_value unused;
        PLP_TRY(read_cell(reader, &field->partners[i], &part, &unused, error));
        absent = isnan(part.number) ? field->partners[i].heading : absent;
        sum += isnan(part.number) ? 0 : part.number;
        count += !isnan(part.number);
        cell->low = fmin(cell->low, part.number);
        cell->high = fmax(cell->high, part.number);
    }
    if (count > 0) {
        cell->number = fmin(fmax(sum / count, cell->low), cell->high); /* against rounding */
        *reading = (plp_field_value){field->column.key != NULL, {.number = cell->number}, absent};
    }
    return PLP_SUCCESS;
}
