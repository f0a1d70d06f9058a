/* The text of one key's value: a quantity, a choice, a wall or a fluid. */
#include "base/names.h"
#include "io/case/condition.h"
#include "io/case/fluid_table.h"
#include "io/case/path_file.h"
#include "io/case/state.h"
#include "io/text/path.h"
#include "models/result.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>

bool plp_names_both_bores(const char *name) {
    static const char *const names[] = {"inner_diameter", "inside_diameter", "internal_diameter"};
    for (size_t i = 0; i < PLP_COUNT(names); i++) {
        if (plp_name_equal(name, names[i])) {
            return true;
        }
    }
    return false;
}

enum { NEAREST_KEYS = 3 };

static bool contains(const char *text, const char *piece, size_t length) {
    while (*text != '\0' && strncasecmp(text, piece, length) != 0) {
        text++;
    }
    return *text != '\0';
}

/* Dice's coefficient of the pairs of letters, which finds words in any order. A word that the key's
 * help has, such as "bore", counts like half a match. */
static double likeness(const char *typed, const plp_key *key) {
    enum { SHORTEST_WORD = 4 };
    double shared = 0;
    for (const char *pair = key->name; pair[1] != '\0'; pair++) {
        shared += contains(typed, pair, 2);
    }
    double score = 2 * shared / (double)(strlen(typed) + strlen(key->name));
    for (const char *word = typed; *word != '\0'; word += strspn(word, "_- ")) {
        const size_t length = strcspn(word, "_- ");
        score += length >= SHORTEST_WORD && contains(key->help, word, length) ? 0.5 : 0;
        word += length;
    }
    return score;
}

/* Of a plate's numbered parts, only the first counts, or the one whose number was typed. */
static void find_nearest(const char *typed, const char *nearest[NEAREST_KEYS]) {
    const char *number = strpbrk(typed, "123456789");
    double scores[NEAREST_KEYS] = {-1, -1, -1};
    for (size_t i = 0; plp_key_at(i) != NULL; i++) {
        const plp_key *key = plp_key_at(i);
        const char *own = strpbrk(key->name, "123456789");
        if (own != NULL && strcmp(key->section, "plate") == 0 &&
            *own != (number != NULL ? *number : '1')) {
            continue;
        }
        const double score = likeness(typed, key);
        for (size_t place = NEAREST_KEYS; place-- > 0 && score > scores[place];) {
            if (place + 1 < NEAREST_KEYS) {
                scores[place + 1] = scores[place];
                nearest[place + 1] = nearest[place];
            }
            scores[place] = score;
            nearest[place] = key->name;
        }
    }
}

plp_code plp_key_lookup(const char *name, const plp_key **key, plp_error *error) {
    *key = plp_key_find(name);
    if (*key != NULL) {
        return PLP_SUCCESS;
    }
    if (plp_names_both_bores(name)) {
        return PLP_REFUSE(error, "unknown key '%.60s'; did you mean 'inner_diameter'?", name);
    }
    if (plp_output_find(name) != NULL) {
        return PLP_REFUSE(
            error,
            "'%.60s' is an output, not a key; temperatures are set by source_temperature and "
            "sink_temperature, and --max-power finds the limit",
            name);
    }
    plp_suggestion suggestion = {.typed = name};
    for (size_t i = 0; plp_key_at(i) != NULL; i++) {
        plp_suggestion_offer(&suggestion, plp_key_at(i)->name);
    }
    if (suggestion.best != NULL) {
        return PLP_REFUSE(error, "unknown key '%.60s'; did you mean '%s'?", name, suggestion.best);
    }
    const char *nearest[NEAREST_KEYS] = {"", "", ""};
    find_nearest(name, nearest);
    return PLP_REFUSE(error,
                      "unknown key '%.60s'; the nearest are %s, %s and %s, and `pulseloop help "
                      "keys` lists them all",
                      name, nearest[0], nearest[1], nearest[2]);
}

static bool is_both_and_one(const plp_key *both, const plp_key *one) {
    return both->offset == offsetof(plp_design, inner_diameter) && plp_key_leg(one) != 0;
}

bool plp_key_replaces(const plp_key *key, const plp_key *other) {
    if (is_both_and_one(key, other) || is_both_and_one(other, key)) {
        return true;
    }
    for (const char *name = key->replaces; name != NULL && strcmp(name, key->name) != 0;
         name = plp_key_find(name)->replaces) {
        if (strcmp(name, other->name) == 0) {
            return true;
        }
    }
    return false;
}

const plp_key *plp_key_for_units(const plp_key *key, const char *text) {
    const plp_key *other = key->other_units != NULL ? plp_key_find(key->other_units) : NULL;
    while (other != NULL && *text != '\0') {
        plp_number number;
        text = plp_number_scan(text, &number) ? number.rest : text;
        const size_t length = strcspn(text, " ,;.\"'");
        char word[16];
        plp_format(word, sizeof word, "%.*s", (int)length, text);
        if (plp_unit_find(word, other->dimension) != NULL) {
            return other;
        }
        text += length + strspn(text + length, " ,;.\"'");
    }
    return key;
}

plp_code plp_keys_check_pair(const plp_key *key, const plp_key *other, plp_error *error) {
    if (plp_key_replaces(key, other)) {
        return PLP_REFUSE(error, "%s and %s are both given, but each replaces the other; keep one",
                          other->name, key->name);
    }
    return PLP_SUCCESS;
}

bool plp_value_is_set(const plp_key *key, plp_value value) {
    return plp_key_is_numeric(key) ? !isnan(value.number) : *plp_value_name(key, value) != '\0';
}

bool plp_case_chooses(const plp_case *study, const plp_key *key) {
    return plp_key_is_set(&study->design, key) ||
           (study->set_singly[key->offset] &&
            plp_value_is_set(key, plp_design_get(&study->design, key)));
}

static bool fits(const plp_key *key, double value) {
    return value >= key->minimum && value <= key->maximum && isfinite(value) &&
           (key->type != PLP_KEY_INTEGER || value == floor(value));
}

/* `text` is NULL for a number that came as a double, which is then shown in SI. */
static plp_code refuse_number(const plp_key *key, const char *text, double value,
                              plp_error *error) {
    const plp_unit si = {plp_si_unit_name(key->dimension), 1, 0};
    const plp_unit *unit = text != NULL ? plp_shown_unit(key->dimension) : &si;
    const char *space = unit->name[0] == '\0' ? "" : " ";
    char given[80];
    if (text != NULL) {
        plp_format(given, sizeof given, "'%.60s'", text);
    } else {
        plp_format(given, sizeof given, "%.10g%s%s", value, space, unit->name);
    }
    if (value >= key->minimum && value <= key->maximum) {
        return PLP_REFUSE(error, "%s: %s is not a %s number", key->name, given,
                          isfinite(value) ? "whole" : "finite");
    }
    char advice[128] = "";
    const bool fraction = key->dimension == PLP_NUMBER && key->maximum < 2 && value >= 2;
    if (fraction && fits(key, value / 100) && (text == NULL || strchr(text, '%') == NULL)) {
        plp_format(advice, sizeof advice, "; for a percentage write '%g %%' or %g", value,
                   value / 100);
    } else if (text == NULL && plp_needs_unit(key->dimension)) {
        plp_format(advice, sizeof advice, "; a plain number is in %s, or give text such as '%s'",
                   unit->name, key->example);
    } else {
        plp_format(advice, sizeof advice, "; write a value such as '%s'", key->example);
    }
    return PLP_REFUSE(error, "%s: %s is outside the range %g to %g%s%s%s", key->name, given,
                      plp_from_si(unit, key->minimum), plp_from_si(unit, key->maximum), space,
                      unit->name, advice);
}

plp_code plp_key_check_number(const plp_key *key, double value, plp_error *error) {
    if (!plp_key_is_numeric(key)) {
        return PLP_REFUSE(error, "%s takes a name such as '%s', not a number", key->name,
                          key->example);
    }
    return fits(key, value) ? PLP_SUCCESS : refuse_number(key, NULL, value, error);
}

static plp_code read_number(const plp_key *key, const char *text, const plp_notation *notation,
                            double *value, plp_error *error) {
    const plp_code code = plp_parse_noted_quantity(text, key->dimension, notation, value, error);
    plp_number number;
    if (code != PLP_SUCCESS && !plp_number_scan(text, &number)) {
        return PLP_REFUSE(error, "%s: '%.60s' is not a number; write one such as '%s'", key->name,
                          text, key->example);
    }
    if (code != PLP_SUCCESS && plp_key_for_units(key, text) != key) {
        return PLP_REFUSE(error, "%s: '%.60s' is a value of %s; use that name here", key->name,
                          text, key->other_units);
    }
    if (code != PLP_SUCCESS) {
        plp_error_locate(error, "%s", key->name);
        return code;
    }
    return fits(key, *value) ? PLP_SUCCESS : refuse_number(key, text, *value, error);
}

static plp_code read_choice(const plp_key *key, const char *text, int *choice, plp_error *error) {
    for (*choice = 0; key->choice(*choice) != NULL; ++*choice) {
        if (plp_name_equal(text, key->choice(*choice))) {
            return PLP_SUCCESS;
        }
    }
    plp_suggestion suggestion = {.typed = text};
    plp_text advice = {0};
    for (int i = 0; key->choice(i) != NULL; i++) {
        plp_suggestion_offer(&suggestion, key->choice(i));
        plp_text_printf(&advice, "%s%s", i > 0 ? ", " : "choose from ", key->choice(i));
    }
    if (suggestion.best != NULL) {
        advice.length = 0;
        plp_text_printf(&advice, "did you mean '%s'?", suggestion.best);
    }
    plp_error_set(error, "unknown %s '%.60s'; %s", key->name, text, plp_text_string(&advice));
    plp_text_free(&advice);
    return PLP_ERROR_INPUT;
}

bool plp_names_fluid_table(const char *text, const char *folder) {
    static const char *const endings[] = {"csv", "tsv", "txt", "dat", "xlsx", "xls", "ods"};
    const char *dot = strrchr(text, '.');
    for (size_t i = 0; dot != NULL && i < PLP_COUNT(endings); i++) {
        if (plp_name_equal(dot + 1, endings[i])) {
            return true;
        }
    }
    const plp_builtin_fluid *builtin = NULL;
    const char *note = NULL;
    if (plp_builtin_fluid_find(text, &builtin, &note, NULL) == PLP_SUCCESS) {
        return false;
    }
    plp_text path = {0};
    plp_path_join(folder, text, &path);
    const bool exists = plp_path_is_file(plp_text_string(&path));
    plp_text_free(&path);
    return exists || strpbrk(text, "/\\") != NULL;
}

/* Loads the built-in fluid, or else the table at `path`, unless the case has it already. */
static plp_code load_fluid(plp_case *study, const plp_builtin_fluid *builtin, const char *path,
                           const char *absolute, const plp_fluid **fluid, plp_error *error) {
    for (size_t i = 0; i < study->fluid_count; i++) {
        const plp_loaded_fluid *loaded = &study->fluids[i];
        if (loaded->builtin == builtin && strcmp(loaded->path, absolute) == 0) {
            *fluid = loaded->fluid;
            return PLP_SUCCESS;
        }
    }
    if (study->fluid_count == PLP_MAX_FLUIDS) {
        return PLP_REFUSE(error, "a study may use at most %d fluids", PLP_MAX_FLUIDS);
    }
    plp_fluid *made = NULL;
    PLP_TRY(builtin != NULL ? plp_fluid_create(&builtin->table, &made, error)
                            : plp_fluid_table_read(&study->notes, path, &made, error));
    char *copy = strdup(absolute);
    if (copy == NULL) {
        plp_fluid_free(made);
        return PLP_NO_MEMORY(error);
    }
    study->fluids[study->fluid_count++] = (plp_loaded_fluid){made, builtin, copy};
    *fluid = made;
    return PLP_SUCCESS;
}

static plp_code read_builtin_fluid(plp_case *study, const char *text, const plp_fluid **fluid,
                                   plp_error *error) {
    const plp_builtin_fluid *builtin = NULL;
    const char *note = NULL;
    PLP_TRY(plp_builtin_fluid_find(text, &builtin, &note, error));
    if (note != NULL) {
        plp_case_add_note(study, "%s", note);
    }
    return load_fluid(study, builtin, "", "", fluid, error);
}

/* Unless the case has it already. */
static plp_code load_path(plp_case *study, const char *name, const char *absolute,
                          const plp_path_file **file, plp_error *error) {
    for (size_t i = 0; i < study->paths.count; i++) {
        if (strcmp(study->paths.items[i].absolute, absolute) == 0) {
            *file = study->paths.items[i].file;
            return PLP_SUCCESS;
        }
    }
    plp_loaded_path loaded = {0};
    PLP_TRY(plp_path_file_read(&study->notes, name, &loaded.file, error));
    loaded.absolute = strdup(absolute);
    if (loaded.absolute == NULL || !PLP_ARRAY_RESERVE(&study->paths, 1)) {
        plp_path_file_free(loaded.file);
        free(loaded.absolute);
        return PLP_NO_MEMORY(error);
    }
    study->paths.items[study->paths.count++] = loaded;
    *file = loaded.file;
    return PLP_SUCCESS;
}

/* A fluid table, or a path. */
static plp_code read_file(plp_case *study, const plp_key *key, const char *text, const char *folder,
                          plp_value *value, plp_error *error) {
    plp_text name = {0};
    plp_text absolute = {0};
    plp_path_join(folder, text, &name);
    plp_path_absolute(plp_text_string(&name), &absolute);
    plp_code code = name.failed || absolute.failed ? PLP_NO_MEMORY(error) : PLP_SUCCESS;
    if (code == PLP_SUCCESS) {
        code = key->type == PLP_KEY_PATH
                   ? load_path(study, name.data, absolute.data, &value->path, error)
                   : load_fluid(study, NULL, name.data, absolute.data, &value->fluid, error);
    }
    plp_text_free(&name);
    plp_text_free(&absolute);
    return code;
}

plp_code plp_case_read_value(plp_case *study, const plp_key *key, const char *text,
                             const plp_notation *notation, const char *folder, plp_value *value,
                             plp_error *error) {
    if (*text == '\0') {
        return PLP_REFUSE(error, "%s has no value; write one such as '%s', or 'none' to unset it",
                          key->name, key->example);
    }
    if ((*text == 'n' || *text == 'N') && plp_name_equal(text, "none")) {
        const plp_design defaults = plp_design_default();
        *value = plp_design_get(&defaults, key);
        return PLP_SUCCESS;
    }
    switch (key->type) {
    case PLP_KEY_CHOICE:
        return read_choice(key, text, &value->choice, error);
    case PLP_KEY_FLUID:
        return plp_names_fluid_table(text, folder)
                   ? read_file(study, key, text, folder, value, error)
                   : read_builtin_fluid(study, text, &value->fluid, error);
    case PLP_KEY_PATH:
        return read_file(study, key, text, folder, value, error);
    case PLP_KEY_WALL:
        if (!isnan(study->design.wall_conductivity)) {
            plp_case_add_note(study, "While wall_conductivity is set, wall has no effect; set it "
                                     "to none to use the material.");
        }
        return plp_wall_find(text, &value->wall, error);
    default:
        return read_number(key, text, notation, &value->number, error);
    }
}

plp_code plp_case_parse_value(plp_case *study, const plp_key *key, const char *text,
                              plp_value *value, plp_error *error) {
    char *copy = strdup(text);
    if (copy == NULL) {
        return PLP_NO_MEMORY(error);
    }
    const plp_notation notation = plp_typed_notation(NULL);
    const plp_code code =
        plp_case_read_value(study, key, plp_unquote(copy), &notation, "", value, error);
    free(copy);
    if (code != PLP_SUCCESS && error != NULL) {
        plp_mend_message(error->message);
    }
    return code;
}

plp_code plp_case_set(plp_case *study, const char *key, const char *text, plp_error *error) {
    if (study == NULL || key == NULL || text == NULL) {
        return PLP_REFUSE(error, "plp_case_set needs a case, a key and a text, but one is NULL");
    }
    const plp_key *found = NULL;
    plp_value value;
    PLP_TRY(plp_key_lookup(key, &found, error));
    found = plp_key_for_units(found, text);
    PLP_TRY(plp_case_parse_value(study, found, text, &value, error));
    plp_design_set(&study->design, found, value);
    study->set_singly[found->offset] = true;
    return PLP_SUCCESS;
}

plp_code plp_case_set_number(plp_case *study, const char *key, double value, plp_error *error) {
    if (study == NULL || key == NULL) {
        return PLP_REFUSE(error, "plp_case_set_number needs a case and a key, but one is NULL");
    }
    const plp_key *found = NULL;
    PLP_TRY(plp_key_lookup(key, &found, error));
    PLP_TRY(plp_key_check_number(found, value, error));
    plp_design_set(&study->design, found, (plp_value){.number = value});
    study->set_singly[found->offset] = true;
    return PLP_SUCCESS;
}
