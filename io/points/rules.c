#include "io/points/rules.h"

#include "base/names.h"
#include "io/points/names.h"

#include <stdlib.h>
#include <string.h>

/* As the text after the comma of `Temp, °F (S/N 1)` does. One letter may be a heading. */
static bool starts_with_unit(const char *text, plp_dimension dimension) {
    char word[PLP_HEADING_LENGTH];
    text = plp_skip_spaces(text);
    const size_t length = plp_format(word, sizeof word, "%.*s", (int)strcspn(text, " ,(["), text);
    return length > 1 && (dimension == PLP_TEMPERATURE || dimension == PLP_POWER) &&
           plp_unit_find(word, dimension) != NULL;
}

/* Cuts the list at the first comma between headings, and returns the rest or NULL. */
static char *cut_heading(char *list, plp_dimension dimension) {
    bool quoted = false;
    int depth = 0;
    for (char *at = list; *at != '\0'; at++) {
        quoted = quoted != (*at == '"');
        depth += (strchr("([<", *at) != NULL) - (depth > 0 && strchr(")]>", *at) != NULL);
        if (*at == ',' && !quoted && depth == 0 && !starts_with_unit(at + 1, dimension)) {
            *at = '\0';
            return at + 1;
        }
    }
    return NULL;
}

static plp_code read_headings(plp_rules *rules, plp_rule *entry, char *list, plp_error *error) {
    entry->first = rules->vocabulary.alias_count;
    const bool time = plp_name_equal(entry->name.name, "time");
    for (char *rest = list; (list = rest) != NULL; entry->count++) {
        rest = cut_heading(list, entry->name.dimension);
        const char *heading = plp_unquote(list);
        if (plp_name_equal(heading, "")) {
            return PLP_REFUSE(error, "a heading is empty; write NAME=HEADING, as in power=CH4");
        }
        if (rules->vocabulary.alias_count == PLP_MOST_HEADINGS) {
            return PLP_REFUSE(error, "more than the limit of %d headings are named",
                              PLP_MOST_HEADINGS);
        }
        /* A rig's case also serves tables that are not the logger's, with other columns. */
        const bool counted =
            rules->plain != plp_point_vocabulary() || !plp_rule_is_from_file(entry);
        rules->aliases[rules->vocabulary.alias_count++] =
            (plp_alias){heading, entry->name.dimension, time,
                        counted ? plp_heading_position(heading, time) : 0};
    }
    if (entry->count > 1 && entry->name.dimension == PLP_DIMENSIONS) {
        return PLP_REFUSE(error, "%s is text, which cannot be averaged; name one heading",
                          entry->name.name);
    }
    return PLP_SUCCESS;
}

static plp_code read_name(const char *text, plp_heading *name, plp_error *error) {
    plp_heading_split(text, plp_log_name_vocabulary(), name);
    if (!name->known) {
        const plp_near_name meant = plp_nearest_column_name(name->name);
        const bool output = plp_output_find(name->name) != NULL;
        if (output || meant.name[0] != '\0') {
            return PLP_REFUSE(error, "unknown name '%.60s'; did you mean '%s%s'?", name->name,
                              output ? "measured_" : "", output ? name->name : meant.name);
        }
        return PLP_REFUSE(error,
                          "unknown name '%.60s'; before the = comes a key, measured_ and an "
                          "output, time, voltage, current or ambient_temperature",
                          name->name);
    }
    const plp_unit *unit = NULL;
    const bool other = strcmp(name->unit, "%") == 0 ||
                       (name->dimension == PLP_TIME && strchr(name->unit, ':') != NULL);
    return name->dimension == PLP_DIMENSIONS || other ? PLP_SUCCESS
                                                      : plp_heading_unit(name, &unit, error);
}

static plp_code add_rule(plp_rules *rules, const plp_setting *setting, plp_error *error) {
    if (rules->count == PLP_MOST_HEADINGS) {
        return PLP_REFUSE(error, "more than the limit of %d columns are named", PLP_MOST_HEADINGS);
    }
    plp_rule *entry = &rules->items[rules->count++];
    *entry = (plp_rule){.setting = setting, .text = strdup(setting->value)};
    if (entry->text == NULL) {
        return PLP_NO_MEMORY(error);
    }
    char *list = strchr(entry->text, '=');
    if (list == NULL) {
        return PLP_REFUSE(error, "write NAME=HEADING, such as 'power [W]=CH4'");
    }
    *list++ = '\0';
    PLP_TRY(read_name(entry->text, &entry->name, error));
    for (const plp_rule *earlier = rules->items; earlier < entry; earlier++) {
        if (plp_name_equal(earlier->name.name, entry->name.name) && !earlier->idle) {
            entry->idle = true;
            if (plp_rule_is_from_file(earlier) == plp_rule_is_from_file(entry) &&
                strcmp(earlier->setting->value, setting->value) != 0) {
                return PLP_REFUSE(error, "%s is named twice; list its headings once, with commas",
                                  entry->name.name);
            }
        }
    }
    plp_dimension dimension = PLP_DIMENSIONS;
    const bool time = plp_name_equal(entry->name.name, "time");
    if (rules->plain == plp_point_vocabulary() &&
        !rules->plain->knows(entry->name.name, &dimension)) {
        entry->idle = true;
        if (!plp_rule_is_from_file(entry) && !time) {
            return PLP_REFUSE(error, "only a log has %s; reduce the log first", entry->name.name);
        }
    }
    return entry->idle ? PLP_SUCCESS : read_headings(rules, entry, list, error);
}

plp_code plp_rules_read(const plp_case *study, const plp_vocabulary *vocabulary, plp_rules *rules,
                        plp_error *error) {
    rules->plain = vocabulary;
    rules->vocabulary = *vocabulary;
    rules->vocabulary.aliases = rules->aliases;
    const plp_setting *setting = NULL;
    for (size_t i = 0; (setting = plp_case_setting(study, "", "column", i)) != NULL; i++) {
        PLP_TRY(plp_setting_locate(setting, add_rule(rules, setting, error), error));
    }
    return PLP_SUCCESS;
}

void plp_rules_free(plp_rules *rules) {
    for (size_t i = 0; i < rules->count; i++) {
        free(rules->items[i].text);
    }
}
