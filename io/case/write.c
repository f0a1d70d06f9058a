/* Writing a case file that reads back to the same case. */
#include "base/names.h"
#include "io/case/state.h"
#include "io/text/file.h"
#include "io/text/inputs.h"
#include "io/text/path.h"

#include <stdlib.h>
#include <string.h>

static bool reads_back(const char *value, const char *quote) {
    plp_text line = {0};
    plp_text_printf(&line, "= %s%s%s", quote, value, quote);
    const bool same =
        !line.failed && strcmp(plp_unquote(plp_strip_comment(line.data) + 1), value) == 0;
    plp_text_free(&line);
    return same;
}

/* Quotes a value that would otherwise be cut at a comment or lose its ends. */
static void add_line(plp_text *text, const char *name, const plp_text *value) {
    const char *plain = plp_text_string(value);
    const char *quote = reads_back(plain, "") ? "" : (strchr(plain, '"') != NULL ? "'" : "\"");
    plp_text_printf(text, "%s = %s%s%s\n", name, quote, plain, quote);
    text->failed = text->failed || value->failed;
}

/* `path` is as seen from the working directory; `folder` is that of the new file. */
static void add_path(plp_text *value, const char *path, const char *folder) {
    plp_text absolute = {0};
    plp_text relative = {0};
    plp_path_absolute(path, &absolute);
    plp_path_relative(folder, plp_text_string(&absolute), &relative);
    /* A table called "water" must not turn into the built-in fluid. */
    plp_text_add(value, strpbrk(plp_text_string(&relative), "./") == NULL ? "./" : "");
    plp_text_add(value, plp_text_string(&relative));
    value->failed = value->failed || absolute.failed || relative.failed;
    plp_text_free(&absolute);
    plp_text_free(&relative);
}

static void add_value(const plp_case *study, const plp_key *key, const char *folder,
                      plp_text *value) {
    const plp_value held = plp_design_get(&study->design, key);
    if (plp_key_is_numeric(key)) {
        char quantity[PLP_QUANTITY_LENGTH];
        plp_quantity_text(held.number, key->dimension, quantity);
        plp_text_add(value, quantity);
        return;
    }
    for (size_t i = 0; key->type == PLP_KEY_FLUID && i < study->fluid_count; i++) {
        if (study->fluids[i].fluid == held.fluid && study->fluids[i].builtin == NULL) {
            add_path(value, study->fluids[i].path, folder);
            return;
        }
    }
    for (size_t i = 0; key->type == PLP_KEY_PATH && i < study->paths.count; i++) {
        if (study->paths.items[i].file == held.path) {
            add_path(value, study->paths.items[i].absolute, folder);
            return;
        }
    }
    plp_text_add(value, plp_value_name(key, held));
}

/* Defaults are written too, so that the file keeps its meaning. Choices left at theirs are not:
 * some of those mean "whatever suits the model". Nor is a cryogen's fill_temperature. */
static void add_keys(const plp_case *study, const char *folder, plp_text *text) {
    const char *section = "";
    for (size_t i = 0; plp_key_at(i) != NULL; i++) {
        const plp_key *key = plp_key_at(i);
        const plp_value held = plp_design_get(&study->design, key);
        if (!plp_value_is_set(key, held) || (key->type == PLP_KEY_CHOICE && held.choice == 0)) {
            continue;
        }
        if (!isnan(study->design.inner_diameter) &&
            plp_key_replaces(plp_key_find("inner_diameter"), key)) {
            continue;
        }
        if (key->offset == offsetof(plp_design, fill_temperature) &&
            plp_design_fill_temperature(&study->design) != held.number) {
            continue;
        }
        if (strcmp(key->section, section) != 0) {
            plp_text_printf(text, "%s[%s]\n", *section == '\0' ? "" : "\n", key->section);
            section = key->section;
        }
        plp_text value = {0};
        add_value(study, key, folder, &value);
        add_line(text, key->name, &value);
        plp_text_free(&value);
    }
}

static void add_fluid(char *item, const plp_setting *setting, const char *folder, plp_text *value) {
    const char *name = plp_unquote(item);
    if (!plp_names_fluid_table(name, setting->folder)) {
        plp_text_add(value, name);
        return;
    }
    plp_text path = {0};
    plp_path_join(setting->folder, name, &path);
    add_path(value, plp_text_string(&path), folder);
    value->failed = value->failed || path.failed;
    plp_text_free(&path);
}

/* A list such as fluid=water,blend.csv may hold paths. */
static void add_setting_value(const plp_setting *setting, const char *folder, plp_text *value) {
    char *copy = strdup(setting->value);
    char *list = copy == NULL ? NULL : strchr(copy, '=');
    if (list != NULL) {
        *list++ = '\0';
    }
    if (plp_option_is_path(setting->option) && strcmp(setting->value, "-") != 0) {
        add_path(value, setting->value, folder);
    } else if (list != NULL && (plp_name_equal(copy, "fluid") || plp_name_equal(copy, "path"))) {
        const char *separator = strchr(list, ';') != NULL ? ";" : ",";
        const char *joint = plp_name_equal(copy, "path") ? "path=" : "fluid=";
        char *rest = NULL;
        for (char *item = strtok_r(list, separator, &rest); item != NULL;
             item = strtok_r(NULL, separator, &rest)) {
            plp_text_add(value, joint);
            add_fluid(item, setting, folder, value);
            joint = separator;
        }
    }
    plp_text_add(value, value->length == 0 ? setting->value : "");
    value->failed = value->failed || copy == NULL;
    free(copy);
}

static void add_settings(const plp_settings *settings, const char *folder, plp_text *text) {
    const char *section = "";
    for (size_t i = 0; i < settings->count; i++) {
        const plp_setting *setting = &settings->items[i];
        if (setting->job[0] == '\0') {
            continue;
        }
        if (strcmp(setting->job, section) != 0) {
            plp_text_printf(text, "\n[%s]\n", setting->job);
            section = setting->job;
        }
        plp_text value = {0};
        add_setting_value(setting, folder, &value);
        add_line(text, setting->option->name, &value);
        plp_text_free(&value);
    }
}

static void add_case(const plp_case *study, const char *folder, plp_text *text) {
    plp_calibration_write(&study->calibration, text);
    add_keys(study, folder, text);
    add_settings(&study->settings, folder, text);
}

void plp_case_text(const plp_case *study, plp_text *text) { add_case(study, "", text); }

plp_code plp_case_write(const plp_case *study, const char *path, plp_error *error) {
    if (study == NULL || path == NULL) {
        return PLP_REFUSE(error, "plp_case_write needs a case and a path, but one is NULL");
    }
    PLP_TRY(plp_inputs_spare(&study->notes.inputs, path, error));
    plp_text folder = {0};
    plp_text text = {0};
    plp_path_folder(path, &folder);
    add_case(study, plp_text_string(&folder), &text);
    const plp_code code = folder.failed || text.failed
                              ? PLP_NO_MEMORY(error)
                              : plp_file_replace(path, plp_text_string(&text), text.length, error);
    plp_text_free(&folder);
    plp_text_free(&text);
    return code;
}
