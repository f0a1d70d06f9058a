#include "io/points/renames.h"

#include "base/names.h"
#include "io/points/names.h"
#include "io/points/rules.h"
#include "io/table/table.h"

#include <stdlib.h>
#include <string.h>

struct plp_renames {
    plp_case *study;
    plp_rows_kind kind;
    plp_rules rules;
    size_t sources[PLP_MOST_HEADINGS]; /* the column that each alias stands for */
    plp_sheet_column *table_columns;   /* when reading a table */
    const plp_sheet_column *columns;   /* those, or the sheet's */
    size_t count;
    const char *file;
    plp_named_column *named;
    size_t named_count;
};

plp_code plp_renames_read(plp_case *study, plp_rows_kind kind, plp_renames **renames,
                          plp_error *error) {
    *renames = calloc(1, sizeof **renames);
    if (*renames == NULL) {
        return PLP_NO_MEMORY(error);
    }
    (*renames)->study = study;
    (*renames)->kind = kind;
    const plp_vocabulary *vocabulary =
        kind == PLP_ROWS_OF_POINTS ? plp_point_vocabulary() : plp_log_vocabulary();
    return plp_rules_read(study, vocabulary, &(*renames)->rules, error);
}

void plp_renames_free(plp_renames *renames) {
    if (renames == NULL) {
        return;
    }
    plp_rules_free(&renames->rules);
    free(renames->table_columns);
    free(renames->named);
    free(renames);
}

void plp_renames_list_headings(const plp_renames *renames, char *text, size_t size) {
    size_t length = plp_format(text, size, "%s", "");
    for (size_t i = 0; i < renames->count && length < size; i++) {
        const char *joint = length > 0 ? ", " : "";
        if (renames->columns[i].text[0] != '\0') {
            length += plp_format(text + length, size - length, "%s'%.60s'", joint,
                                 renames->columns[i].text);
        } else if (renames->columns[i].filled > 0) {
            length += plp_format(text + length, size - length, "%s'column %zu'", joint, i + 1);
        }
    }
    if (length >= size) {
        memcpy(text + size - sizeof "...", "...", sizeof "...");
    }
}

/* The source is `renames->count` if no heading answers. */
static plp_code find_source(plp_renames *renames, const plp_rule *entry, size_t index,
                            plp_error *error) {
    const plp_alias *alias = &renames->rules.aliases[index];
    size_t *source = &renames->sources[index];
    size_t rival = *source = renames->count;
    int best = 0;
    for (size_t i = 0; i < renames->count; i++) {
        plp_heading heading;
        const int match = plp_heading_match(renames->columns[i].text, alias, &heading);
        rival = match > best ? renames->count : (match == best && best > 0 ? i : rival);
        *source = match > best ? i : *source;
        best = match > best ? match : best;
    }
    if (best == 0 && alias->position > 0 && alias->position <= renames->count) {
        *source = alias->position - 1;
    }
    /* LabVIEW may repeat the time before each channel. */
    if (rival < renames->count && !alias->incidental) {
        return PLP_REFUSE(error,
                          "'%.60s' may mean column %zu or %zu of %s; give its whole heading, or "
                          "its place, as in 'column %zu'",
                          alias->text, *source + 1, rival + 1, renames->file, *source + 1);
    }
    for (size_t i = entry->first; i < index; i++) {
        if (renames->sources[i] == *source && *source < renames->count) {
            return PLP_REFUSE(error, "'%.60s' is listed twice; keep one", alias->text);
        }
    }
    return PLP_SUCCESS;
}

/* The heading as it would be read without the option. */
static plp_heading own_heading(const plp_renames *renames, size_t source) {
    const plp_heading *seen = &renames->columns[source].heading;
    plp_heading heading;
    plp_heading_split(renames->columns[source].text, renames->rules.plain, &heading);
    if (seen->unit_below) {
        memcpy(heading.unit, seen->unit, sizeof heading.unit);
        heading.unit_below = true;
    }
    return heading;
}

static bool has_own_column(const plp_renames *renames, const char *name) {
    for (size_t i = 0; i < renames->count; i++) {
        if (plp_name_equal(own_heading(renames, i).name, name)) {
            return true;
        }
    }
    return false;
}

static const char *missing_heading(const plp_renames *renames, const plp_rule *entry) {
    for (size_t i = entry->first; i < entry->first + entry->count; i++) {
        if (renames->sources[i] == renames->count) {
            return renames->rules.aliases[i].text;
        }
    }
    return NULL;
}

/* Whether the rule finds a heading that would not be read without it. */
static bool finds_foreign_heading(const plp_renames *renames, const plp_rule *entry) {
    for (size_t i = entry->first; i < entry->first + entry->count; i++) {
        if (renames->sources[i] < renames->count && !renames->rules.aliases[i].incidental &&
            !own_heading(renames, renames->sources[i]).known) {
            return true;
        }
    }
    return false;
}

/* As `power [kW]=Power` does in a reduced table, whose `power [W]` needs no help. */
static bool names_itself(const plp_renames *renames, const plp_rule *entry) {
    const plp_heading own = own_heading(renames, renames->sources[entry->first]);
    return entry->count == 1 && own.known && plp_name_equal(own.name, entry->name.name) &&
           own.dimension != PLP_DIMENSIONS && plp_unit_find(own.unit, own.dimension) != NULL;
}

static plp_code refuse_missing(const plp_renames *renames, const char *missing, plp_error *error) {
    char headings[600];
    plp_renames_list_headings(renames, headings, sizeof headings);
    return PLP_REFUSE(error, "%s has no heading '%.60s'; it has %s%s", renames->file, missing,
                      headings,
                      plp_heading_position(missing, true) > plp_heading_position(missing, false)
                          ? ". To count the columns, write 'column 2'"
                          : "");
}

static plp_code check_joined_alias(const plp_renames *const *files, size_t count, size_t index,
                                   plp_error *error) {
    const plp_alias *alias = &files[0]->rules.aliases[index];
    const char *found = NULL;
    for (size_t i = 0; i < count; i++) {
        if (files[i]->sources[index] == files[i]->count) {
            continue;
        }
        if (found != NULL && !alias->incidental) {
            return PLP_REFUSE(error,
                              "'%.60s' is in both %s and %s; rename one. If one log continues the "
                              "other, put them end to end in one file",
                              alias->text, found, files[i]->file);
        }
        found = files[i]->file;
    }
    return found != NULL ? PLP_SUCCESS
                         : PLP_REFUSE(error, "none of the logs has a heading '%.60s'", alias->text);
}

plp_code plp_renames_check_joined(const plp_renames *const *files, size_t count, plp_error *error) {
    const plp_rules *rules = &files[0]->rules;
    for (const plp_rule *entry = rules->items; entry < rules->items + rules->count; entry++) {
        bool own = false;
        for (size_t i = 0; i < count && plp_rule_is_from_file(entry); i++) {
            own = own || has_own_column(files[i], entry->name.name);
        }
        for (size_t i = entry->first; i < entry->first + entry->count && !own; i++) {
            const plp_code code = check_joined_alias(files, count, i, error);
            PLP_TRY(plp_setting_locate(entry->setting, code, error));
        }
    }
    return PLP_SUCCESS;
}

/* The first column of the rule that the file has; `renames->count` if it has none. */
static size_t first_source(const plp_renames *renames, const plp_rule *entry) {
    for (size_t i = entry->first; i < entry->first + entry->count; i++) {
        if (renames->sources[i] < renames->count) {
            return renames->sources[i];
        }
    }
    return renames->count;
}

/* A rig's case serves its logs, and also tables that are not the logger's, such as reduced ones. */
static plp_code choose_rules(plp_renames *renames, plp_error *error) {
    const plp_rule *end = renames->rules.items + renames->rules.count;
    bool loggers = false;
    for (plp_rule *entry = renames->rules.items; entry < end; entry++) {
        for (size_t i = entry->first; i < entry->first + entry->count; i++) {
            PLP_TRY(
                plp_setting_locate(entry->setting, find_source(renames, entry, i, error), error));
        }
        loggers =
            loggers || (plp_rule_is_from_file(entry) && finds_foreign_heading(renames, entry));
    }
    for (plp_rule *entry = renames->rules.items; entry < end; entry++) {
        const char *missing = missing_heading(renames, entry);
        if (renames->kind == PLP_ROWS_OF_JOINED_LOG) {
            entry->idle = first_source(renames, entry) == renames->count;
            continue;
        }
        if (entry->idle || (missing == NULL && (loggers || !plp_rule_is_from_file(entry)))) {
            continue;
        }
        const bool own = has_own_column(renames, entry->name.name);
        if (missing != NULL && (!plp_rule_is_from_file(entry) ||
                                finds_foreign_heading(renames, entry) || (loggers && !own))) {
            return plp_setting_locate(entry->setting, refuse_missing(renames, missing, error),
                                      error);
        }
        entry->idle = missing != NULL || names_itself(renames, entry);
        if (missing != NULL && !own) {
            plp_case_add_note(renames->study,
                              "%s has no heading '%.60s', so %s is not read from it.",
                              renames->file, missing, entry->name.name);
        }
    }
    return PLP_SUCCESS;
}

/* A logger may label a channel in volts whatever it stands for, so the option's unit replaces one
 * of another kind. */
static plp_code settle_unit(const plp_renames *renames, const plp_rule *entry,
                            plp_sheet_column *column, plp_error *error) {
    plp_heading *heading = &column->heading;
    const plp_dimension dimension = heading->dimension;
    if (dimension == PLP_DIMENSIONS || dimension == PLP_TIME) {
        if (entry->name.unit[0] != '\0') {
            memcpy(heading->unit, entry->name.unit, sizeof heading->unit);
        }
        return PLP_SUCCESS;
    }
    const plp_unit *own = heading->unit[0] != '\0' ? plp_unit_find(heading->unit, dimension) : NULL;
    if (entry->name.unit[0] != '\0') {
        if (own != NULL && own != plp_unit_find(entry->name.unit, dimension)) {
            return PLP_REFUSE(error, "%s gives '%.60s' in %s; leave the unit out, or correct it",
                              renames->file, column->text, heading->unit);
        }
        memcpy(heading->unit, entry->name.unit, sizeof heading->unit);
        return PLP_SUCCESS;
    }
    const bool bare = heading->unit[0] == '\0' && plp_needs_unit(dimension) &&
                      column->numbers > 0 && column->quantities == 0;
    if (bare || (heading->unit[0] != '\0' && own == NULL && strcmp(heading->unit, "%") != 0)) {
        return PLP_REFUSE(error,
                          "%s gives %s%.40s for '%.60s'; put the unit of its readings after the "
                          "name, as in '%s [%s]=%.60s'%s",
                          renames->file, bare ? "no unit" : "the unit ", heading->unit,
                          column->text, entry->name.name, plp_shown_unit(dimension)->name,
                          column->text,
                          dimension == PLP_TEMPERATURE ? ", or with [degF] or [K]" : "");
    }
    return PLP_SUCCESS;
}

static plp_code add_renamed(plp_renames *renames, const plp_rule *entry, plp_error *error) {
    for (size_t i = entry->first; i < entry->first + entry->count; i++) {
        if (renames->sources[i] == renames->count) {
            continue;
        }
        const plp_sheet_column *source = &renames->columns[renames->sources[i]];
        const bool joins = renames->sources[i] != first_source(renames, entry);
        plp_named_column *named = &renames->named[renames->named_count++];
        *named = (plp_named_column){*source, renames->sources[i], true, joins, false};
        plp_heading *heading = &named->column.heading;
        const plp_alias own = {.text = source->text, .dimension = entry->name.dimension};
        if (plp_heading_match(source->text, &renames->rules.aliases[i], heading) == 0) {
            plp_heading_match(source->text, &own, heading);
        }
        if (source->heading.unit_below) {
            memcpy(heading->unit, source->heading.unit, sizeof heading->unit);
        }
        memcpy(heading->name, entry->name.name, sizeof heading->name);
        PLP_TRY(settle_unit(renames, entry, &named->column, error));
    }
    return PLP_SUCCESS;
}

static plp_code name_column(plp_renames *renames, size_t source, plp_error *error) {
    plp_named_column own = {.column = renames->columns[source], .source = source};
    own.column.heading = own_heading(renames, source);
    bool taken = false;
    for (const plp_rule *entry = renames->rules.items;
         entry < renames->rules.items + renames->rules.count; entry++) {
        if (entry->idle) {
            continue;
        }
        for (size_t i = entry->first; i < entry->first + entry->count; i++) {
            taken = taken || renames->sources[i] == source;
        }
        own.displaced = own.displaced || plp_name_equal(own.column.heading.name, entry->name.name);
        if (first_source(renames, entry) == source) {
            PLP_TRY(plp_setting_locate(entry->setting, add_renamed(renames, entry, error), error));
        }
    }
    own.column.heading.known = own.column.heading.known && !own.displaced;
    if (!taken) {
        renames->named[renames->named_count++] = own;
    }
    return PLP_SUCCESS;
}

static void find_examples(const plp_column *cells, size_t rows, plp_sheet_column *column) {
    enum { SAMPLED_ROWS = 100 };
    for (size_t row = 0; row < rows && row < SAMPLED_ROWS && *column->examples[1] == '\0'; row++) {
        char number[PLP_EXAMPLE_LENGTH];
        plp_format(number, sizeof number, "%.17g",
                   cells->numbers != NULL ? cells->numbers[row] : 0);
        plp_column_offer_example(column, cells->numbers != NULL ? number : cells->texts[row]);
    }
}

static plp_code list_table(plp_renames *renames, const plp_table *table, plp_error *error) {
    const size_t count = plp_table_columns(table);
    if (count == 0 || count > PLP_MAX_COLUMNS) {
        return PLP_REFUSE(error, "the table has %zu columns, but needs 1 to %d", count,
                          PLP_MAX_COLUMNS);
    }
    renames->columns = renames->table_columns = calloc(count, sizeof *renames->columns);
    if (renames->columns == NULL) {
        return PLP_NO_MEMORY(error);
    }
    for (; renames->count < count; renames->count++) {
        plp_sheet_column *column = &renames->table_columns[renames->count];
        column->text = plp_table_column(table, renames->count)->name;
        column->filled = plp_table_rows(table);
        find_examples(plp_table_column(table, renames->count), column->filled, column);
        plp_heading_split(column->text, &renames->rules.vocabulary, &column->heading);
    }
    renames->file = "the table";
    return PLP_SUCCESS;
}

plp_code plp_renames_open(plp_renames *renames, const plp_table *table, const char *path,
                          plp_sheet **sheet, plp_error *error) {
    if (table != NULL) {
        PLP_TRY(list_table(renames, table, error));
    } else {
        PLP_TRY(plp_sheet_open(&renames->study->notes, path, UINT64_MAX, &renames->rules.vocabulary,
                               sheet, error));
        renames->columns = (*sheet)->columns;
        renames->count = (*sheet)->count;
        renames->file = plp_sheet_name(*sheet);
    }
    PLP_TRY(choose_rules(renames, error));
    renames->named =
        calloc(renames->count + renames->rules.vocabulary.alias_count, sizeof *renames->named);
    if (renames->named == NULL) {
        return PLP_NO_MEMORY(error);
    }
    for (size_t source = 0; source < renames->count; source++) {
        PLP_TRY(name_column(renames, source, error));
    }
    return PLP_SUCCESS;
}

const plp_named_column *plp_renames_columns(const plp_renames *renames, size_t *count) {
    *count = renames->named_count;
    return renames->named;
}
