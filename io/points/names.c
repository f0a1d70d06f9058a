#include "io/points/names.h"

#include "base/names.h"
#include "io/case/state.h"

#include <stdlib.h>
#include <string.h>
#include <strings.h>

static const char *const prefixes[] = {[PLP_COLUMN_KEY] = "",
                                       [PLP_COLUMN_MEASURED] = "measured_",
                                       [PLP_COLUMN_UNCERTAINTY] = "uncertainty_"};

/* Such as resistance_error, which nobody measures. */
static bool is_standard_error(const plp_output *output) {
    return output != plp_output_at(0) && plp_output_error(output - 1) == output;
}

plp_point_column plp_classify_column(const char *name) {
    const plp_key *key = plp_key_find(plp_names_both_bores(name) ? "diameter_1" : name);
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
        if (output != NULL && !is_standard_error(output)) {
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

plp_point_column plp_classify_log_column(const char *name) {
    static const struct {
        const char *written, *name;
        plp_dimension dimension;
    } own[] = {{"voltage", "voltage", PLP_VOLTAGE},
               {"volts", "voltage", PLP_VOLTAGE},
               {"current", "current", PLP_CURRENT},
               {"amps", "current", PLP_CURRENT},
               {"ambient_temperature", "ambient_temperature", PLP_TEMPERATURE},
               {"room_temperature", "ambient_temperature", PLP_TEMPERATURE}};
    for (size_t i = 0; i < PLP_COUNT(own); i++) {
        if (plp_name_equal(name, own[i].written)) {
            return (plp_point_column){.role = PLP_COLUMN_OTHER,
                                      .name = own[i].name,
                                      .numeric = true,
                                      .dimension = own[i].dimension};
        }
    }
    return plp_classify_column(name);
}

void plp_add_column_name(plp_text *text, const plp_point_column *column) {
    plp_text_printf(text, "%s%s", prefixes[column->role],
                    column->key != NULL ? column->key->name : column->output->name);
}

static bool is_known(plp_point_column column, plp_dimension *dimension) {
    *dimension = column.numeric ? column.dimension : PLP_DIMENSIONS;
    return column.role != PLP_COLUMN_OTHER || column.numeric;
}

static bool knows_point_column(const char *name, plp_dimension *dimension) {
    return is_known(plp_classify_column(name), dimension);
}

static bool knows_log_column(const char *name, plp_dimension *dimension) {
    return is_known(plp_classify_log_column(name), dimension);
}

static bool knows_log_name(const char *name, plp_dimension *dimension) {
    *dimension = PLP_TIME;
    return plp_name_equal(name, "time") || knows_log_column(name, dimension);
}

const plp_vocabulary *plp_point_vocabulary(void) {
    static const plp_vocabulary vocabulary = {.knows = knows_point_column,
                                              .example = "diameter_1 [mm],power [W],fluid"};
    return &vocabulary;
}

const plp_vocabulary *plp_log_vocabulary(void) {
    static const plp_vocabulary vocabulary = {
        .knows = knows_log_column,
        .example = "time [s],power [W],measured_evaporator_temperature [degC]"};
    return &vocabulary;
}

const plp_vocabulary *plp_log_name_vocabulary(void) {
    static const plp_vocabulary vocabulary = {.knows = knows_log_name};
    return &vocabulary;
}

static void offer(const char *typed, const char *prefix, const char *name, plp_near_name *best) {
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

plp_near_name plp_nearest_column_name(const char *typed) {
    plp_near_name best = {.distance = 0};
    offer(typed, "", "inner_diameter", &best);
    for (size_t i = 0; plp_key_at(i) != NULL; i++) {
        offer(typed, "", plp_key_at(i)->name, &best);
    }
    for (size_t i = 0; strlen(typed) >= strlen("measured") && plp_output_at(i) != NULL; i++) {
        if (is_standard_error(plp_output_at(i))) {
            continue;
        }
        offer(typed, prefixes[PLP_COLUMN_MEASURED], plp_output_at(i)->name, &best);
        offer(typed, prefixes[PLP_COLUMN_UNCERTAINTY], plp_output_at(i)->name, &best);
    }
    return best;
}
