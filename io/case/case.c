#include "io/case/state.h"

#include <math.h>
#include <stdlib.h>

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
    for (size_t i = 0; i < study->paths.count; i++) {
        plp_path_file_free(study->paths.items[i].file);
        free(study->paths.items[i].absolute);
    }
    PLP_ARRAY_FREE(&study->paths);
    plp_notes_free(&study->notes);
    plp_settings_free(&study->settings);
    free(study);
}

const plp_design *plp_case_design(const plp_case *study) { return &study->design; }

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
    const plp_design *design = &study->design;
    if (index == study->notes.count && !isnan(design->sink_temperature) &&
        plp_design_fill_temperature(design) != design->fill_temperature) {
        return "The fluid has no liquid at 25 degC, so the fill is taken at its normal boiling "
               "point. Set fill_temperature to take another.";
    }
    return index < study->notes.count ? study->notes.items[index] : NULL;
}

void plp_case_restore_runs(plp_case *study) {
    if (study->set_singly[offsetof(plp_design, runs)]) {
        study->design.runs = fmax(study->design.runs, plp_key_find("runs")->fallback);
    }
}

const plp_text *plp_case_inputs(const plp_case *study) { return &study->notes.inputs; }

void plp_case_add_note(plp_case *study, const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    plp_notes_vadd(&study->notes, format, arguments);
    va_end(arguments);
}
