#include "io/points/columns.h"

#include "base/names.h"
#include "io/case/state.h"
#include "io/table/table.h"

#include <stdlib.h>
#include <string.h>
#include <strings.h>

/* Whether a job writes a column of this name. */
static bool is_result(const char *name) {
    return plp_output_find(name) != NULL || plp_is_status_column(name);
}

/* The columns of a file, as they are to be read. */
typedef struct file_columns {
    const char *name;
    const plp_named_column *items;
    size_t count;
    plp_notation notation;
} file_columns;

static bool has_column(const file_columns *file, const char *name) {
    for (size_t i = 0; i < file->count; i++) {
        if (plp_name_equal(file->items[i].column.heading.name, name)) {
            return true;
        }
    }
    return false;
}

/* What `reduce` writes beside the keys and the measurements. */
static bool is_step_detail(const char *name) {
    static const char *const names[] = {
        "step",         "window_start", "window_end",          "readings", "dead_readings",
        "heater_power", "heat_loss",    "ambient_temperature", "status",   "message"};
    for (size_t i = 0; i < PLP_COUNT(names); i++) {
        if (plp_name_equal(name, names[i])) {
            return true;
        }
    }
    return false;
}

static bool has_field(const plp_point_fields *fields, const char *name) {
    for (size_t i = 0; i < fields->count; i++) {
        if (strcmp(plp_text_string(&fields->items[i].name), name) == 0) {
            return true;
        }
    }
    return false;
}

static plp_code make_known(const plp_named_column *named, const plp_point_fields *earlier,
                           plp_point_field *field, plp_error *error) {
    const plp_heading *heading = &named->column.heading;
    plp_point_column *column = &field->column;
    plp_add_column_name(&field->name, column);
    if (!named->joins && has_field(earlier, plp_text_string(&field->name))) {
        return PLP_REFUSE(error, "%s has two columns; keep one", plp_text_string(&field->name));
    }
    if (column->numeric && column->role != PLP_COLUMN_UNCERTAINTY) {
        PLP_TRY(plp_column_check_unit(&named->column, error));
    }
    const plp_unit *percent = plp_shown_unit(PLP_PERCENT);
    if (column->role == PLP_COLUMN_UNCERTAINTY &&
        plp_unit_find(heading->unit, PLP_PERCENT) == percent) {
        column->dimension = PLP_PERCENT;
        field->notation.unit = percent;
        return PLP_SUCCESS;
    }
    return column->numeric ? plp_heading_unit(heading, &field->notation.unit, error) : PLP_SUCCESS;
}

/* No two columns of a result may share a name, so some gain a prefix or a number. */
static void make_other(const plp_named_column *named, const plp_point_fields *earlier,
                       plp_point_field *field) {
    const plp_sheet_column *source = &named->column;
    const bool taken =
        is_result(source->heading.name) ||
        (named->displaced && plp_classify_column(source->heading.name).role != PLP_COLUMN_OTHER);
    plp_text *name = &field->name;
    if (source->text[0] == '\0') {
        plp_text_printf(name, "column_%zu", field->source + 1);
    } else {
        plp_text_printf(name, "%s%s", taken ? "given_" : "", source->text);
    }
    if (source->heading.unit_below) {
        plp_text_printf(name, " [%s]", source->heading.unit);
    }
    while (!name->failed && has_field(earlier, name->data)) {
        plp_text_printf(name, "_%zu", field->source + 1);
    }
}

/* A key that shares its first word and its unit with a heading such as `Filling ratio (%)`. */
static const plp_key *related_key(const plp_heading *heading, const plp_point_fields *fields) {
    for (size_t i = 0; heading->unit[0] != '\0' && plp_key_at(i) != NULL; i++) {
        const plp_key *key = plp_key_at(i);
        if (!plp_key_is_numeric(key) || plp_unit_find(heading->unit, key->dimension) == NULL ||
            has_field(fields, key->name)) {
            continue;
        }
        for (const char *at = heading->name; *at != '\0'; at++) {
            if (strncasecmp(at, key->name, strcspn(key->name, "_")) == 0) {
                return key;
            }
        }
    }
    return NULL;
}

/* Solving without a misspelt column would give plausible, wrong results. One letter off, with a
 * unit that fits and no column of the right name, is refused; anything else near gets a note. */
static plp_code check_spelling(plp_case *study, const char *file, const plp_sheet_column *column,
                               const plp_point_fields *fields, plp_error *error) {
    const plp_heading *heading = &column->heading;
    const plp_near_name meant = plp_nearest_column_name(heading->name);
    if (is_result(heading->name) || has_field(fields, meant.name) ||
        plp_names_both_bores(heading->name)) {
        return PLP_SUCCESS;
    }
    const plp_point_column like = plp_classify_column(meant.name);
    if (meant.distance <= 1 && like.numeric && heading->unit[0] != '\0' &&
        plp_unit_find(heading->unit, like.dimension) != NULL) {
        return PLP_REFUSE(error,
                          "unknown column '%.80s'; did you mean '%s [%s]'? If it is only a label, "
                          "give it a name less like that",
                          column->text, meant.name, heading->unit);
    }
    const plp_key *related = related_key(heading, fields);
    if (meant.name[0] != '\0' || related != NULL) {
        plp_case_add_note(study, "The column '%.80s' of %s sets nothing; did you mean '%s'?",
                          column->text, file, meant.name[0] != '\0' ? meant.name : related->name);
    }
    return PLP_SUCCESS;
}

static const plp_sheet_column *column_of(const file_columns *file, const plp_point_field *field) {
    const plp_named_column *named = file->items;
    while (named->source != field->source) {
        named++;
    }
    return &named->column;
}

static plp_code refuse_unknown(const file_columns *file, const char *names, plp_error *error) {
    const plp_near_name meant = plp_nearest_column_name(file->items[0].column.heading.name);
    if (meant.name[0] != '\0') {
        return PLP_REFUSE(error,
                          "no column is a key or a measurement (found: %s); did you mean '%s'?",
                          names, meant.name);
    }
    return PLP_REFUSE(
        error,
        "no column is a key or a measurement (found: %s); start with a header such as "
        "'%s', or say what the headings mean, as in --column 'power [W]=CH4'",
        names, plp_point_vocabulary()->example);
}

static plp_code review_others(plp_case *study, const file_columns *file,
                              const plp_point_fields *fields, plp_error *error) {
    enum { LONGEST_LIST = 600 };
    plp_text names = {0};
    size_t others = 0;
    plp_code code = PLP_SUCCESS;
    for (size_t i = 0; i < fields->count && code == PLP_SUCCESS; i++) {
        const plp_point_field *field = &fields->items[i];
        const plp_sheet_column *column = column_of(file, field);
        others += field->column.role == PLP_COLUMN_OTHER;
        if (field->column.role == PLP_COLUMN_OTHER &&
            (fields->step_status == SIZE_MAX || !is_step_detail(column->heading.name))) {
            code = check_spelling(study, file->name, column, fields, error);
            if (names.length < LONGEST_LIST) {
                plp_text_printf(&names, "%s%.80s", names.length > 0 ? ", " : "",
                                field->column.name);
                plp_text_add(&names, names.length < LONGEST_LIST ? "" : ", ...");
            }
        }
    }
    if (code == PLP_SUCCESS && others == fields->count) {
        code = refuse_unknown(file, plp_text_string(&names), error);
    } else if (code == PLP_SUCCESS && names.length > 0) {
        plp_case_add_note(study, "These columns of %s are not keys and pass through unchanged: %s.",
                          file->name, plp_text_string(&names));
    }
    plp_text_free(&names);
    return code;
}

static plp_code add_field(const file_columns *file, const plp_named_column *named,
                          plp_point_column column, plp_point_fields *fields, plp_error *error) {
    plp_point_field field = {.column = column,
                             .source = named->source,
                             .notation = file->notation,
                             .heading = named->renamed ? named->column.text : NULL,
                             .partners = &fields->partners[fields->partner_count]};
    plp_code code = PLP_SUCCESS;
    if (column.role != PLP_COLUMN_OTHER) {
        code = make_known(named, fields, &field, error);
    } else {
        make_other(named, fields, &field);
    }
    field.column.name = plp_text_string(&field.name);
    if (named->joins) {
        plp_point_field *mean = &fields->items[fields->count - 1];
        mean->partner_count++;
        fields->partners[fields->partner_count++] = field;
        if (code == PLP_SUCCESS && field.column.dimension != mean->column.dimension) {
            code =
                PLP_REFUSE(error, "%s averages a share with an amount; give its columns one unit",
                           field.column.name);
        }
    } else {
        fields->items[fields->count++] = field;
    }
    return field.name.failed ? PLP_NO_MEMORY(error) : code;
}

/* Beside the bore of either leg, one such as inner_diameter is only a label. */
static plp_code add_fields(plp_case *study, const file_columns *file, const plp_named_column *named,
                           plp_point_fields *fields, plp_error *error) {
    const plp_heading *heading = &named->column.heading;
    const bool bores = plp_names_both_bores(heading->name);
    if (!heading->known || (bores && !named->renamed &&
                            (has_column(file, "diameter_1") || has_column(file, "diameter_2")))) {
        return add_field(file, named, (plp_point_column){.role = PLP_COLUMN_OTHER}, fields, error);
    }
    if (bores && named->joins) {
        return PLP_REFUSE(error, "%s takes one heading", heading->name);
    }
    plp_named_column read = *named;
    plp_point_column column = plp_classify_column(heading->name);
    if (column.key != NULL) {
        column = plp_classify_column(plp_key_for_units(column.key, heading->unit)->name);
        read.column.heading.dimension = column.numeric ? column.dimension : heading->dimension;
    }
    PLP_TRY(add_field(file, &read, column, fields, error));
    if (bores) {
        plp_case_add_note(study, "The column '%.80s' of %s sets both diameter_1 and diameter_2.",
                          named->column.text, file->name);
        return add_field(file, named, plp_classify_column("diameter_2"), fields, error);
    }
    return PLP_SUCCESS;
}

plp_code plp_point_fields_make(plp_case *study, const plp_row_reader *rows,
                               plp_point_fields *fields, plp_error *error) {
    file_columns file = {.name = rows->name, .notation = rows->notation};
    file.items = plp_renames_columns(rows->renames, &file.count);
    *fields = (plp_point_fields){.items = calloc(file.count + 2, sizeof *fields->items),
                                 .partners = calloc(file.count, sizeof *fields->partners),
                                 .step_status = SIZE_MAX};
    if (fields->items == NULL || fields->partners == NULL) {
        return PLP_NO_MEMORY(error);
    }
    fields->earlier_results = has_column(&file, "status") && has_column(&file, "warnings") &&
                              has_column(&file, "message");
    const bool steps = has_column(&file, "window_start") && !fields->earlier_results;
    for (const plp_named_column *named = file.items; named < file.items + file.count; named++) {
        const plp_heading *heading = &named->column.heading;
        const bool stale = fields->earlier_results && !heading->known && is_result(heading->name);
        if (stale || (named->column.text[0] == '\0' && named->column.filled == 0)) {
            continue;
        }
        if (steps && plp_name_equal(heading->name, "status")) {
            fields->step_status = fields->count;
        }
        PLP_TRY(add_fields(study, &file, named, fields, error));
    }
    if (fields->earlier_results) {
        plp_case_add_note(study, "The earlier results in %s are left out and worked out anew.",
                          file.name);
    }
    return review_others(study, &file, fields, error);
}

void plp_point_fields_free(plp_point_fields *fields) {
    for (size_t i = 0; i < fields->count; i++) {
        plp_text_free(&fields->items[i].name);
    }
    for (size_t i = 0; i < fields->partner_count; i++) {
        plp_text_free(&fields->partners[i].name);
    }
    free(fields->items);
    free(fields->partners);
    *fields = (plp_point_fields){0};
}
