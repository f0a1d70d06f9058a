/* Reading a case file.
 *
 * No INI library is used: inih takes its comment marks and line length from process-wide settings,
 * with which a host program would change what a case means. */
#include "base/names.h"
#include "io/case/state.h"
#include "io/text/heading.h"
#include "io/text/path.h"

#include <stdlib.h>
#include <string.h>

enum { MOST_KEYS = sizeof(plp_design) / sizeof(int), LONGEST_NAME = 200 };

typedef struct assignment {
    const plp_key *key;
    plp_value value;
    uint64_t line;
} assignment;

/* Nothing reaches the case until the whole file has been accepted. */
typedef struct case_reader {
    plp_case *study;
    plp_source source;
    plp_text folder;
    plp_error *error;
    plp_text section;
    const char *line;          /* the one being read, without its comment */
    const char *remark;        /* its comment, if that starts with a semicolon; else NULL */
    size_t indent;             /* of the line */
    const plp_option *listing; /* a repeatable option that deeper lines go on with */
    size_t listing_indent;
    assignment assignments[MOST_KEYS];
    size_t assigned;
    plp_settings settings;
    plp_calibration calibration;
} case_reader;

/* A comment starts with # or ; at the start of the line or after a space, outside a quoted value.
 * A semicolon that only ends the line is dropped too. */
char *plp_strip_comment(char *line) {
    char *from = line + strcspn(line, "=:#;");
    if (*from == '=' || *from == ':') {
        const char *quote = plp_skip_spaces(from + 1);
        char *closing = *quote == '"' || *quote == '\'' ? strchr(quote + 1, *quote) : NULL;
        from = closing != NULL ? closing : from;
    }
    for (char *at = strpbrk(from, "#;"); at != NULL; at = strpbrk(at + 1, "#;")) {
        const bool last = *at == ';' && *plp_skip_spaces(at + 1) == '\0';
        if (at == line || at[-1] == ' ' || at[-1] == '\t' || last) {
            *at = '\0';
            break;
        }
    }
    return plp_trim(line);
}

static plp_code refuse_line(const char *line, plp_error *error) {
    return PLP_REFUSE(
        error, "'%.60s' is neither 'key = value' nor a [section]; start a comment with #", line);
}

static plp_code take_key(case_reader *reader, const plp_key *key, const plp_heading *heading,
                         const char *text) {
    plp_error *error = reader->error;
    plp_notation notation = plp_typed_notation(NULL);
    if (plp_key_is_numeric(key)) {
        PLP_TRY(plp_heading_unit(heading, &notation.unit, error));
    }
    assignment added = {.key = key, .line = reader->source.at.line};
    PLP_TRY(plp_case_read_value(reader->study, key, text, &notation,
                                plp_text_string(&reader->folder), &added.value, error));
    for (size_t i = 0; i < reader->assigned; i++) {
        const assignment *earlier = &reader->assignments[i];
        if (earlier->key == key) {
            return PLP_REFUSE(error,
                              "%s is given twice, here as '%.60s' and on line %llu; keep one",
                              key->name, text, (unsigned long long)earlier->line);
        }
        if (plp_value_is_set(key, added.value) && plp_value_is_set(earlier->key, earlier->value)) {
            PLP_TRY(plp_keys_check_pair(key, earlier->key, error));
        }
    }
    reader->assignments[reader->assigned++] = added;
    return PLP_SUCCESS;
}

/* In `vary = power=10 ; 20`, the comment may have been meant as the rest of the list. */
static void note_cut_list(const case_reader *reader, const char *text) {
    const char *remark = reader->remark;
    if (remark != NULL && *remark != '\0' && strstr(text, "..") == NULL &&
        (plp_is_digit(*remark) || strpbrk(text, ",;") == NULL)) {
        plp_case_add_note(reader->study,
                          "On line %llu of %s, '; %.60s' is a comment. To list values, put no "
                          "space before a semicolon.",
                          (unsigned long long)reader->source.at.line, reader->source.name.data,
                          remark);
    }
}

static plp_code take_option(case_reader *reader, const plp_option *option, const char *section,
                            const char *text) {
    char job[PLP_JOB_LENGTH];
    if (option == plp_option_find("column")) { /* describes the rig, for every job */
        plp_format(job, sizeof job, "logger");
    } else if (!plp_option_job(option, section, job)) {
        const int first = (int)strcspn(option->jobs, " ");
        return PLP_REFUSE(reader->error,
                          "%s is an option of: %s; put it in that job's section, such as [%.*s]",
                          option->name, option->jobs, first, option->jobs);
    }
    const plp_setting *earlier = plp_settings_find(&reader->settings, option, job, 0);
    if (earlier != NULL && !option->repeatable) {
        return PLP_REFUSE(reader->error, "%s is given twice, here and at %s; keep one",
                          option->name, earlier->place);
    }
    if (reader->listing != NULL) {
        note_cut_list(reader, text);
    }
    const char *folder = plp_text_string(&reader->folder);
    plp_text place = {0};
    plp_text value = {0};
    plp_text_printf(&place, "%s:%llu", reader->source.name.data,
                    (unsigned long long)reader->source.at.line);
    if (plp_option_is_path(option) && *text != '\0' && strcmp(text, "-") != 0) {
        plp_path_join(folder, text, &value);
    } else {
        plp_text_add(&value, text);
    }
    const plp_code code = place.failed || value.failed
                              ? PLP_NO_MEMORY(reader->error)
                              : plp_settings_add(&reader->settings, option, plp_text_string(&value),
                                                 job, place.data, folder, reader->error);
    plp_text_free(&place);
    plp_text_free(&value);
    return code;
}

static plp_code refuse_name(const char *section, const char *name, const char *text,
                            plp_error *error) {
    plp_suggestion suggestion = {.typed = name};
    char job[PLP_JOB_LENGTH];
    for (size_t i = 0; plp_option_at(i) != NULL; i++) {
        if (plp_option_job(plp_option_at(i), section, job)) {
            plp_suggestion_offer(&suggestion, plp_option_at(i)->name);
        }
    }
    if (suggestion.best != NULL) {
        return PLP_REFUSE(error, "unknown option '%.60s'; did you mean '%s'?", name,
                          suggestion.best);
    }
    const plp_key *key = NULL;
    const plp_code code = plp_key_lookup(name, &key, error);
    plp_error_locate(error, "%.60s = %.60s", name, text);
    return code;
}

static bool knows_key(const char *name, plp_dimension *dimension) {
    const plp_key *key = plp_key_find(name);
    *dimension = key != NULL && plp_key_is_numeric(key) ? key->dimension : PLP_DIMENSIONS;
    return key != NULL;
}

static plp_code take_pair(case_reader *reader, const char *section, const char *name,
                          const char *text) {
    static const plp_vocabulary keys = {.knows = knows_key};
    plp_heading heading;
    plp_heading_split(name, &keys, &heading);
    const plp_option *option = plp_option_find(name);
    if (option == NULL && reader->listing != NULL && reader->indent > reader->listing_indent) {
        return take_option(reader, reader->listing, section, reader->line);
    }
    const bool lists =
        option != NULL && option->repeatable && strchr(option->argument, '=') != NULL;
    reader->listing = lists ? option : NULL;
    reader->listing_indent = reader->indent;
    char job[PLP_JOB_LENGTH];
    if (heading.known && !(option != NULL && plp_option_job(option, section, job))) {
        const plp_key *key = plp_key_find(heading.name);
        key = plp_key_for_units(key, heading.unit[0] != '\0' ? heading.unit : text);
        heading.dimension = key->dimension;
        return take_key(reader, key, &heading, text);
    }
    if (option == NULL) {
        return refuse_name(section, heading.name, text, reader->error);
    }
    return lists && *text == '\0' ? PLP_SUCCESS : take_option(reader, option, section, text);
}

/* Sets the reader's line, indent and remark. */
static char *strip_line(case_reader *reader, char *line) {
    char *start = line + (plp_skip_spaces(line) - line);
    reader->indent = (size_t)(start - line);
    const char *semicolon = strstr(start, " ;");
    const char *hash = strstr(start, " #");
    const bool remarked = *start != '#' && semicolon != NULL && (hash == NULL || hash > semicolon);
    reader->line = line = plp_strip_comment(start);
    reader->remark = remarked && semicolon[1] == '\0' ? plp_skip_spaces(semicolon + 2) : NULL;
    return line;
}

static plp_code take_line(case_reader *reader, const char *line) {
    const size_t length = strlen(line);
    if (length == 0) {
        return PLP_SUCCESS;
    }
    if (*line == '[' && strchr(line, ']') == line + length - 1) {
        reader->listing = NULL;
        reader->section.length = 0;
        plp_text_printf(&reader->section, "%.*s", (int)length - 2, line + 1);
        return PLP_SUCCESS;
    }
    const size_t name = strcspn(line, "=:");
    if (*line == '[' || name == length || name == 0) {
        return refuse_line(line, reader->error);
    }
    if (name > LONGEST_NAME) {
        return PLP_REFUSE(reader->error, "'%.60s...' is too long for a name", line);
    }
    char *copy = strdup(line);
    if (copy == NULL) {
        return PLP_NO_MEMORY(reader->error);
    }
    copy[name] = '\0';
    const plp_code code = take_pair(reader, plp_text_string(&reader->section), plp_trim(copy),
                                    plp_unquote(copy + name + 1));
    free(copy);
    return code;
}

static plp_code parse(case_reader *reader, const char *path) {
    plp_error *error = reader->error;
    PLP_TRY(plp_source_open(&reader->source, path, PLP_MAX_CASE_BYTES, error));
    plp_path_folder(path, &reader->folder);
    for (;;) {
        plp_text *line = NULL;
        PLP_TRY(plp_source_line(&reader->source, &line, error));
        if (reader->folder.failed || reader->section.failed) {
            return PLP_NO_MEMORY(error);
        }
        if (line == NULL) {
            return PLP_SUCCESS;
        }
        plp_calibration_take_line(&reader->calibration, reader->study, line->data);
        const plp_code code = take_line(reader, strip_line(reader, line->data));
        PLP_TRY(plp_source_locate(&reader->source, reader->source.at.line, code, error));
    }
}

/* The file's options replace those of an earlier file. */
static plp_code commit_settings(case_reader *reader) {
    plp_settings *all = &reader->study->settings;
    plp_settings *added = &reader->settings;
    if (!PLP_ARRAY_RESERVE(all, added->count)) {
        return PLP_NO_MEMORY(reader->error);
    }
    for (size_t i = 0; i < added->count; i++) {
        plp_settings_remove(all, added->items[i].option, added->items[i].job, all->count);
    }
    for (size_t i = 0; i < added->count; i++) {
        all->items[all->count++] = added->items[i];
    }
    added->count = 0;
    return PLP_SUCCESS;
}

/* In the order of the table of keys, so that the order of the lines never matters. */
static void commit_keys(case_reader *reader) {
    plp_design given = plp_design_default();
    for (size_t i = 0; plp_key_at(i) != NULL; i++) {
        for (const assignment *next = reader->assignments;
             next < reader->assignments + reader->assigned; next++) {
            if (next->key == plp_key_at(i)) {
                plp_design_set(&reader->study->design, next->key, next->value);
                plp_design_set(&given, next->key, next->value);
            }
        }
    }
    if (plp_calibration_complete(&reader->calibration, &given)) {
        reader->study->calibration = reader->calibration;
    }
}

plp_code plp_case_read(plp_case *study, const char *path, plp_error *error) {
    if (study == NULL || path == NULL) {
        return PLP_REFUSE(error, "plp_case_read needs a case and a path, but one is NULL");
    }
    const size_t notes = study->notes.count;
    case_reader reader = {
        .study = study, .error = error, .calibration.basis = plp_design_default()};
    plp_code code = parse(&reader, path);
    if (code == PLP_SUCCESS) {
        code = commit_settings(&reader);
    }
    if (code == PLP_SUCCESS) {
        commit_keys(&reader);
    } else {
        plp_notes_keep(&study->notes, notes);
    }
    plp_settings_free(&reader.settings);
    plp_text_free(&reader.folder);
    plp_text_free(&reader.section);
    plp_source_close(&reader.source);
    return code;
}
