#include "io/points/columns.h"

#include "base/names.h"
#include "io/case/state.h"
#include "io/table/table.h"

#include <stdlib.h>
#include <string.h>
#include <strings.h>

static const char *const prefixes[] = {[PLP_COLUMN_KEY] = "",
                                       [PLP_COLUMN_MEASURED] = "measured_",
                                       [PLP_COLUMN_UNCERTAINTY] = "uncertainty_"};

/* Everything but the column's name. */
static plp_point_column classify(const char *name) {
    const plp_key *key = plp_key_find(name);
    if (key != NULL) {
        return (plp_point_column){.role = PLP_COLUMN_KEY,
                                  .numeric = plp_key_is_numeric(key),
                                  .dimension = key->dimension,
                                  .key = key};
    }
    for (plp_column_role role = PLP_COLUMN_MEASURED; role <= PLP_COLUMN_UNCERTAINTY; role++) {
        const size_t length = strlen(prefixes[role]) - 1;
        const plp_output *output =
            strncasecmp(name, prefixes[role], length) == 0 ? plp_output_find(name + length) : NULL;
        if (output != NULL) {
            const bool difference =
                role == PLP_COLUMN_UNCERTAINTY && output->dimension == PLP_TEMPERATURE;
            return (plp_point_column){.role = role,
                                      .numeric = true,
                                      .dimension = difference ? PLP_TEMPERATURE_DIFFERENCE
                                                              : output->dimension,
                                      .output = output};
        }
    }
    return (plp_point_column){.role = PLP_COLUMN_OTHER};
}

static bool knows_column(const char *name, plp_dimension *dimension) {
    const plp_point_column column = classify(name);
    *dimension = column.numeric ? column.dimension : PLP_DIMENSIONS;
    return column.role != PLP_COLUMN_OTHER;
}

const plp_vocabulary *plp_point_vocabulary(void) {
    static const plp_vocabulary vocabulary = {knows_column, "diameter_1 [mm],power [W],fluid"};
    return &vocabulary;
}

/* Whether a job writes a column of this name. */
static bool is_result(const char *name) {
    return plp_output_find(name) != NULL || plp_is_status_column(name);
}

static bool has_column(const plp_sheet_column *columns, size_t count, const char *name) {
    for (size_t i = 0; i < count; i++) {
        if (plp_name_equal(columns[i].heading.name, name)) {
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

static plp_code make_known(const plp_heading *heading, const plp_point_fields *earlier,
                           plp_point_field *field, plp_error *error) {
    plp_point_column *column = &field->column;

    plp_text_printf(&field->name, "%s%s", prefixes[column->role],
                    column->key != NULL ? column->key->name : column->output->name);
    if (has_field(earlier, plp_text_string(&field->name))) {
        return PLP_REFUSE(error, "%s has two columns; keep one", plp_text_string(&field->name));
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
static void make_other(const plp_sheet_column *source, const plp_point_fields *earlier,
                       plp_point_field *field) {
    plp_text *name = &field->name;

    if (source->text[0] == '\0') {
        plp_text_printf(name, "column_%zu", field->source + 1);
    } else {
        plp_text_printf(name, "%s%s", is_result(source->heading.name) ? "given_" : "",
                        source->text);
    }
    if (source->heading.unit_below) {
        plp_text_printf(name, " [%s]", source->heading.unit);
    }
    while (!name->failed && has_field(earlier, name->data)) {
        plp_text_printf(name, "_%zu", field->source + 1);
    }
}

typedef struct near_miss {
    char name[PLP_HEADING_LENGTH];
    int distance;
} near_miss;

static void offer(const char *typed, const char *prefix, const char *name, near_miss *best) {
    enum { MOST_EXTRA_LETTERS = 6 };
    if (labs((long)strlen(typed) - (long)(strlen(prefix) + strlen(name))) > MOST_EXTRA_LETTERS) {
        return;
    }
    char whole[PLP_HEADING_LENGTH];
    plp_format(whole, sizeof whole, "%s%s", prefix, name);
    plp_suggestion suggestion = {.typed = typed};
    plp_suggestion_offer(&suggestion, whole);
    if (suggestion.best != NULL &&
        (best->name[0] == '\0' || suggestion.distance < best->distance)) {
        memcpy(best->name, whole, sizeof whole);
        best->distance = suggestion.distance;
    }
}

static near_miss nearest_name(const char *typed) {
    near_miss best = {.distance = 0};
    for (size_t i = 0; plp_key_at(i) != NULL; i++) {
        offer(typed, "", plp_key_at(i)->name, &best);
    }
    for (size_t i = 0; strlen(typed) >= strlen("measured") && plp_output_at(i) != NULL; i++) {
        offer(typed, prefixes[PLP_COLUMN_MEASURED], plp_output_at(i)->name, &best);
        offer(typed, prefixes[PLP_COLUMN_UNCERTAINTY], plp_output_at(i)->name, &best);
    }
    return best;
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
    const near_miss meant = nearest_name(heading->name);
    if (is_result(heading->name) || has_field(fields, meant.name)) {
        return PLP_SUCCESS;
    }
    const plp_point_column like = classify(meant.name);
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

static plp_code review_others(plp_case *study, const char *file, const plp_sheet_column *columns,
                              const plp_point_fields *fields, plp_error *error) {
    enum { LONGEST_LIST = 600 };
    plp_text names = {0};
    size_t others = 0;
    plp_code code = PLP_SUCCESS;
    for (size_t i = 0; i < fields->count && code == PLP_SUCCESS; i++) {
        const plp_point_field *field = &fields->items[i];
        if (field->column.role == PLP_COLUMN_OTHER) {
            code = check_spelling(study, file, &columns[field->source], fields, error);
            if (names.length < LONGEST_LIST) {
                plp_text_printf(&names, "%s%.80s", others > 0 ? ", " : "", field->column.name);
                plp_text_add(&names, names.length < LONGEST_LIST ? "" : ", ...");
            }
            others++;
        }
    }
    if (code == PLP_SUCCESS && others == fields->count) {
        const near_miss meant = nearest_name(columns[0].heading.name);
        code = PLP_REFUSE(error, "no column is a key or a measurement (found: %s); %s '%s'%s",
                          plp_text_string(&names),
                          meant.name[0] != '\0' ? "did you mean" : "start with a header such as",
                          meant.name[0] != '\0' ? meant.name : plp_point_vocabulary()->example,
                          meant.name[0] != '\0' ? "?" : "");
    } else if (code == PLP_SUCCESS && others > 0) {
        plp_case_add_note(study, "These columns of %s are not keys and pass through unchanged: %s.",
                          file, plp_text_string(&names));
    }
    plp_text_free(&names);
    return code;
}

plp_code plp_point_fields_make(plp_case *study, const char *name, const plp_sheet_column *columns,
                               size_t count, plp_point_fields *fields, plp_error *error) {
    *fields = (plp_point_fields){.items = calloc(count, sizeof *fields->items)};
    if (fields->items == NULL) {
        return PLP_NO_MEMORY(error);
    }
    fields->earlier_results = has_column(columns, count, "status") &&
                              has_column(columns, count, "warnings") &&
                              has_column(columns, count, "message");
    for (size_t i = 0; i < count; i++) {
        const plp_heading *heading = &columns[i].heading;
        const bool stale = fields->earlier_results && !heading->known && is_result(heading->name);
        if (stale || (columns[i].text[0] == '\0' && columns[i].filled == 0)) {
            continue;
        }
        plp_point_field field = {.source = i, .notation = plp_typed_notation(NULL)};
        plp_code code = PLP_SUCCESS;
        field.column = classify(heading->name);
        if (field.column.key != NULL || field.column.output != NULL) {
            code = make_known(heading, fields, &field, error);
        } else {
            make_other(&columns[i], fields, &field);
        }
        field.column.name = plp_text_string(&field.name);
        fields->items[fields->count++] = field;
        PLP_TRY(field.name.failed ? PLP_NO_MEMORY(error) : code);
    }
    if (fields->earlier_results) {
        plp_case_add_note(study, "The earlier results in %s are left out and worked out anew.",
                          name);
    }
    return review_others(study, name, columns, fields, error);
}

void plp_point_fields_free(plp_point_fields *fields) {
    for (size_t i = 0; i < fields->count; i++) {
        plp_text_free(&fields->items[i].name);
    }
    free(fields->items);
    *fields = (plp_point_fields){0};
}
