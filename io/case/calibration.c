#include "io/case/calibration.h"

#include "io/case/state.h"
#include "models/model.h"

#include <stdlib.h>
#include <string.h>

static const char prefix[] = "# calibration.";

/* As one line of UTF-8, whatever a file's name holds. */
static void keep_text(char *kept, size_t size, const char *text) {
    plp_format(kept, size, "%s", text);
    plp_mend_message(kept);
}

void plp_case_record_fit(plp_case *study, const plp_key *const *keys, size_t count,
                         const char *data, const char *left_out) {
    plp_calibration *record = &study->calibration;
    *record = (plp_calibration){.basis = study->design};
    keep_text(record->release, sizeof record->release, plp_version());
    keep_text(record->data, sizeof record->data, data);
    keep_text(record->left_out, sizeof record->left_out, left_out);
    for (size_t i = 0; i < count; i++) {
        record->fitted[keys[i]->offset] = true;
    }
}

/* A fit holds for its own values, with the model and the closures that it was made with. */
static bool is_basis(const plp_calibration *record, const plp_key *key) {
    return record->fitted[key->offset] ||
           (key->type == PLP_KEY_CHOICE && strcmp(key->section, "model") == 0);
}

static bool is_kept(const plp_case *study, const plp_key *key) {
    const plp_value then = plp_design_get(&study->calibration.basis, key);
    const plp_value now = plp_design_get(&study->design, key);
    return plp_key_is_numeric(key) ? then.number == now.number : then.choice == now.choice;
}

static void add_name(plp_text *names, const plp_key *key) {
    plp_text_printf(names, "%s%s", names->length > 0 ? ", " : "", key->name);
}

static void add_quote(const plp_calibration *record, plp_text *note) {
    plp_text_printf(note, "Calibrated by release %s on %s. ", record->release,
                    *record->data != '\0' ? record->data : "unnamed data");
    if (*record->left_out != '\0') {
        plp_text_printf(note, "The mean error on rows left out was %s; expect more beyond them.",
                        record->left_out);
    } else {
        plp_text_add(note, "No row was left out to test the fit, so its error is not known.");
    }
    if (strcmp(record->release, plp_version()) != 0) {
        plp_text_printf(note, " This is release %s: validate on those data to see if it holds.",
                        plp_version());
    }
}

void plp_case_describe_fit(const plp_case *study, plp_text *note) {
    const plp_calibration *record = &study->calibration;
    plp_text kept = {0};
    plp_text changed = {0};
    for (size_t i = 0; plp_key_at(i) != NULL; i++) {
        const plp_key *key = plp_key_at(i);
        if (is_basis(record, key) && !is_kept(study, key)) {
            add_name(&changed, key);
        } else if (record->fitted[key->offset]) {
            add_name(&kept, key);
        }
    }
    if (*record->release == '\0') {
        if (kept.length > 0 && plp_design_model(&study->design)->noisy) {
            plp_text_printf(note,
                            "The case sets %s, with no record of a calibration. The transient "
                            "model's laws changed in release 0.3.0, so values fitted before it "
                            "should be refitted with pulseloop calibrate.",
                            plp_text_string(&kept));
        }
    } else if (changed.length > 0) {
        plp_text_printf(note,
                        "The case was calibrated with another value of %s, so the error that it "
                        "records does not hold here.",
                        plp_text_string(&changed));
    } else {
        add_quote(record, note);
    }
    note->failed = note->failed || kept.failed || changed.failed;
    plp_text_free(&kept);
    plp_text_free(&changed);
}

static void take_pair(plp_calibration *record, plp_case *study, const char *name,
                      const char *text) {
    const plp_key *key = plp_key_find(name);
    plp_value value;
    if (strcmp(name, "release") == 0) {
        keep_text(record->release, sizeof record->release, text);
    } else if (strcmp(name, "data") == 0) {
        keep_text(record->data, sizeof record->data, text);
    } else if (strcmp(name, "left_out_error") == 0) {
        keep_text(record->left_out, sizeof record->left_out, text);
    } else if (key != NULL && (plp_key_is_numeric(key) || key->type == PLP_KEY_CHOICE) &&
               plp_case_parse_value(study, key, text, &value, NULL) == PLP_SUCCESS) {
        plp_design_set(&record->basis, key, value);
        record->fitted[key->offset] = plp_key_is_numeric(key);
    }
}

void plp_calibration_take_line(plp_calibration *record, plp_case *study, const char *line) {
    char pair[2 * sizeof record->data];
    line = plp_skip_spaces(line);
    if (strncmp(line, prefix, strlen(prefix)) != 0) {
        return;
    }
    plp_format(pair, sizeof pair, "%s", line + strlen(prefix));
    char *equals = strchr(pair, '=');
    if (equals != NULL) {
        *equals = '\0';
        take_pair(record, study, plp_trim(pair), plp_trim(equals + 1));
    }
}

/* A factor other than 1, or a value of the model or its surroundings with more digits than anybody
 * types. */
static bool looks_fitted(const plp_key *key, const plp_design *given) {
    static const char *const factors[] = {"boiling_factor", "condensation_factor",
                                          "friction_factor"};
    static const char *const others[] = {"contact_resistance", "sink_htc", "source_htc",
                                         "nucleation_radius", "gas_pressure"};
    for (size_t i = 0; i < PLP_COUNT(factors); i++) {
        if (strcmp(key->name, factors[i]) == 0) {
            return plp_key_is_set(given, key);
        }
    }
    for (size_t i = 0; i < PLP_COUNT(others); i++) {
        if (strcmp(key->name, others[i]) == 0) {
            const double value = plp_design_get(given, key).number;
            const double scaled = value / pow(10, floor(log10(value)) - 8);
            return fabs(scaled - round(scaled)) > 1e-4;
        }
    }
    return false;
}

bool plp_calibration_complete(plp_calibration *record, const plp_design *given) {
    if (*record->release != '\0') {
        return true;
    }
    *record = (plp_calibration){.basis = *given};
    bool found = false;
    for (size_t i = 0; plp_design_model(given)->noisy && plp_key_at(i) != NULL; i++) {
        record->fitted[plp_key_at(i)->offset] = looks_fitted(plp_key_at(i), given);
        found = found || record->fitted[plp_key_at(i)->offset];
    }
    return found;
}

void plp_calibration_write(const plp_calibration *record, plp_text *text) {
    if (*record->release == '\0') {
        return;
    }
    plp_text_printf(text, "%srelease = %s\n", prefix, record->release);
    plp_text_printf(text, "%sdata = %s\n", prefix, record->data);
    if (*record->left_out != '\0') {
        plp_text_printf(text, "%sleft_out_error = %s\n", prefix, record->left_out);
    }
    for (size_t i = 0; plp_key_at(i) != NULL; i++) {
        const plp_key *key = plp_key_at(i);
        const plp_value value = plp_design_get(&record->basis, key);
        char quantity[PLP_QUANTITY_LENGTH];
        if (record->fitted[key->offset]) {
            plp_quantity_text(value.number, key->dimension, quantity);
            plp_text_printf(text, "%s%s = %s\n", prefix, key->name, quantity);
        } else if (is_basis(record, key) && (value.choice != 0 || key == plp_key_find("model"))) {
            plp_text_printf(text, "%s%s = %s\n", prefix, key->name, plp_value_name(key, value));
        }
    }
    plp_text_add(text, "\n");
}
