#include "io/case/state.h"

#include <stdlib.h>
#include <string.h>

plp_case *plp_case_create(void) {
    plp_case *study = calloc(1, sizeof *study);
    if (study != NULL) {
        study->design = plp_design_default();
    }
    return study;
}

void plp_case_free(plp_case *study) {
    if (study == NULL) {
        return;
    }
    for (size_t i = 0; i < study->fluid_count; i++) {
        plp_fluid_free(study->fluids[i].fluid);
        free(study->fluids[i].path);
    }
    plp_case_keep_notes(study, 0);
    plp_settings_free(&study->settings);
    plp_text_free(&study->inputs);
    free(study);
}

const plp_design *plp_case_design(const plp_case *study) { return &study->design; }

plp_code plp_case_set(plp_case *study, const char *key, const char *text, plp_error *error) {
    if (study == NULL || key == NULL || text == NULL) {
        return PLP_REFUSE(error, "plp_case_set needs a case, a key and a text, but one is NULL");
    }
    const plp_key *found = NULL;
    plp_value value;
    PLP_TRY(plp_key_lookup(key, &found, error));
    PLP_TRY(plp_case_parse_value(study, found, text, &value, error));
    plp_design_set(&study->design, found, value);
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
    return PLP_SUCCESS;
}

void plp_case_monitor(plp_case *study, plp_monitor monitor, void *context) {
    if (study != NULL) {
        study->monitor = monitor;
        study->monitor_context = context;
    }
}

plp_code plp_case_progress(const plp_case *study, uint64_t done, uint64_t total, plp_error *error) {
    if (study->monitor != NULL && study->monitor(study->monitor_context, done, total) != 0) {
        return PLP_FAIL(error, PLP_ERROR_CANCELLED, "interrupted");
    }
    return PLP_SUCCESS;
}

const char *plp_case_note(const plp_case *study, size_t index) {
    return index < study->note_count ? study->notes[index] : NULL;
}

const plp_text *plp_case_inputs(const plp_case *study) { return &study->inputs; }

void plp_case_add_note(plp_case *study, const char *format, ...) {
    char note[2048];
    va_list arguments;
    va_start(arguments, format);
    plp_vformat(note, sizeof note, format, arguments);
    va_end(arguments);
    plp_mend_message(note);
    for (size_t i = 0; i < study->note_count; i++) {
        if (strcmp(study->notes[i], note) == 0) {
            return;
        }
    }
    char *copy = study->note_count < PLP_MAX_NOTES ? strdup(note) : NULL;
    if (copy != NULL) {
        study->notes[study->note_count++] = copy;
    }
}

void plp_case_keep_notes(plp_case *study, size_t count) {
    while (study->note_count > count) {
        free(study->notes[--study->note_count]);
    }
}

void plp_case_note_encoding(plp_case *study, const plp_source *source) {
    if (source->legacy_line > 0) {
        plp_case_add_note(study,
                          "Line %llu of %s is not UTF-8, and is read as Windows-1252. If labels "
                          "look wrong, save the file as UTF-8.",
                          (unsigned long long)source->legacy_line, source->name.data);
    }
}
