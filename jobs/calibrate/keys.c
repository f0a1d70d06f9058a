#include "jobs/calibrate/keys.h"

#include "io/case/case.h"
#include "models/model.h"

#include <math.h>
#include <string.h>

static const struct {
    const char *name;
    double low, high;
    double start; /* if the case does not set the key */
    bool steady_only;
    const char *acts_in;
} fittable[PLP_MAX_PARAMETERS] = {
    {"boiling_factor", 0.01, 100, 1, false, "the evaporator of any model but a correlation"},
    {"condensation_factor", 0.01, 100, 1, false, "the condenser of any model but a correlation"},
    {"friction_factor", 0.01, 100, 1, false, "the flow of any model but a correlation"},
    {"contact_resistance", 0, 1e4, 0, false,
     "resistance_outer, resistance_total and evaporator_temperature, but not in resistance"},
    {"sink_htc", 1, 1e6, 1e4, false, "resistance_total and the temperatures"},
    {"sink_resistance", 1e-6, 1e4, 0.1, false, "resistance_total and the temperatures"},
    {"latent_fraction", 0.05, 1, 0.8, true, "model = kwon-kim only"},
    {"source_htc", 1, 1e6, 1e4, false, "the power of a pipe heated by source_temperature"},
    {"fluid_surface_factor", 0.1, 10, 1, true, "Kandlikar's boiling closures only"},
    {"correlation_factor", 1e-6, 1e6, 1, true, "a correlation only"},
    {"nucleation_radius", 1e-8, 1e-3, 3e-6, false, "model = transient only"},
    {"gas_pressure", 0, 1e7, 0, false, "model = transient only"},
    {"contact_angle", 1, 120, 40, false, "model = transient only"},
    {"ambient_htc", 0.1, 1e3, 10, false, "model = transient only"},
    {"valve_loss", 0.01, 1e3, PLP_VALVE_LOSS, false, "a pipe with valves only"},
    {"valve_diodicity", 1, 1e3, 1.5, false, "a pipe with valves, and model = transient, only"},
};

/* The few solves of a noisy model cover this factor either side of the start, unless told more. */
static const double noisy_reach = 10;

plp_phrase plp_parameter_phrase(const plp_data *data, const plp_key *key, double value) {
    const plp_unit_choice units = plp_case_units(data->study, data->job);
    return plp_phrase_in(&units, value, key->dimension);
}

double plp_parameter_coordinate(const plp_parameter *parameter, double value) {
    return parameter->typical > 0 ? value / parameter->typical : log(value);
}

double plp_parameter_value(const plp_parameter *parameter, double coordinate) {
    if (coordinate <= plp_parameter_coordinate(parameter, parameter->low)) {
        return parameter->low;
    }
    if (coordinate >= plp_parameter_coordinate(parameter, parameter->high)) {
        return parameter->high;
    }
    return parameter->typical > 0 ? coordinate * parameter->typical : exp(coordinate);
}

static bool same_value(const plp_key *key, const plp_design *a, const plp_design *b) {
    const plp_value first = plp_design_get(a, key);
    const plp_value second = plp_design_get(b, key);
    const char *name = plp_value_name(key, first);
    if (name != NULL) {
        return strcmp(name, plp_value_name(key, second)) == 0;
    }
    return first.number == second.number || (isnan(first.number) && isnan(second.number));
}

static const plp_measurement *first_usable(const plp_data *data) {
    const plp_measurement *row = data->rows;
    while (row->problem != NULL) {
        row++;
    }
    return row;
}

static bool rows_agree(const plp_data *data, const plp_key *key) {
    const plp_design *first = &first_usable(data)->design;
    for (size_t row = 0; row < data->count; row++) {
        if (data->rows[row].problem == NULL && !same_value(key, first, &data->rows[row].design)) {
            return false;
        }
    }
    return true;
}

/* Reads LOW..HIGH, where a unit after HIGH serves both. */
static plp_code read_bounds(plp_case *study, char *text, plp_parameter *parameter,
                            plp_error *error) {
    char *dots = strstr(text, "..");
    if (dots == NULL) {
        return PLP_REFUSE(error, "write bounds as in 'boiling_factor=0.2..5'");
    }
    *dots = '\0';
    static const char digits[] = " +-.0123456789eE";
    const char *upper = dots + 2;
    const bool bare = text[strspn(text, digits)] == '\0';
    char lower[256];
    plp_format(lower, sizeof lower, "%s %s", text, bare ? upper + strspn(upper, digits) : "");
    plp_value low;
    plp_value high;
    PLP_TRY(plp_case_parse_value(study, parameter->key, lower, &low, error));
    PLP_TRY(plp_case_parse_value(study, parameter->key, upper, &high, error));
    if (!(low.number < high.number)) {
        return PLP_REFUSE(error, "the first bound must be below the second");
    }
    parameter->low = low.number;
    parameter->high = high.number;
    return PLP_SUCCESS;
}

/* The size of the resistances measured, or 1 K/W. */
static double typical_resistance(const plp_data *data) {
    double sum = 0;
    double count = 0;
    for (size_t i = 0; i < data->quantity_count; i++) {
        const plp_quantity *quantity = &data->quantities[i];
        for (size_t row = 0; row < data->count; row++) {
            if (quantity->output->dimension == PLP_RESISTANCE && quantity->measured[row] > 0) {
                sum += log(quantity->measured[row]);
                count++;
            }
        }
    }
    return count > 0 ? exp(sum / count) : 1;
}

/* For a key that may be zero, a value that is sure to matter. Gas does at a quarter of the vapor's
 * pressure at the sink. */
static double typical_value(const plp_data *data, const plp_key *key) {
    if (key->dimension != PLP_PRESSURE) {
        return typical_resistance(data);
    }
    const plp_design *design = &first_usable(data)->design;
    if (design->fluid == NULL) {
        return 1;
    }
    plp_saturation state;
    plp_fluid_at(design->fluid,
                 fmin(fmax(design->sink_temperature, design->fluid->min_temperature),
                      design->fluid->max_temperature),
                 &state);
    return state.pressure / 4;
}

static void narrow_bounds(plp_parameter *parameter) {
    parameter->low =
        parameter->typical > 0 ? 0 : fmax(parameter->low, parameter->start / noisy_reach);
    parameter->high =
        fmin(parameter->high, noisy_reach * fmax(parameter->start, parameter->typical));
}

static plp_code read_parameter(plp_data *data, char *text, bool noisy, plp_parameter *parameter,
                               plp_error *error) {
    char *bounds = strchr(text, '=');
    if (bounds != NULL) {
        *bounds++ = '\0';
    }
    const plp_key *key = NULL;
    PLP_TRY(plp_key_lookup(text, &key, error));
    size_t i = 0;
    while (i < PLP_COUNT(fittable) && strcmp(fittable[i].name, key->name) != 0) {
        i++;
    }
    if (i == PLP_COUNT(fittable)) {
        plp_error_set(error, "%s cannot be fitted; choose from %s", key->name, fittable[0].name);
        for (i = 1; error != NULL && i < PLP_COUNT(fittable); i++) {
            const plp_error so_far = *error;
            plp_error_set(error, "%s, %s", so_far.message, fittable[i].name);
        }
        return PLP_ERROR_INPUT;
    }
    if (noisy && fittable[i].steady_only) {
        return PLP_REFUSE(error, "%s does nothing in this model; it acts in %s", key->name,
                          fittable[i].acts_in);
    }
    for (size_t k = 0; plp_key_at(k) != NULL; k++) {
        const plp_key *set = plp_key_at(k);
        if ((set == key || plp_key_replaces(key, set)) && !rows_agree(data, set)) {
            return PLP_REFUSE(error,
                              "the rows give different values of %s, and a fit gives one; "
                              "remove that column, or choose rows with where",
                              set->name);
        }
    }
    *parameter = (plp_parameter){.key = key,
                                 .low = fittable[i].low,
                                 .high = fittable[i].high,
                                 .typical = key->minimum > 0 ? 0 : typical_value(data, key),
                                 .acts_in = fittable[i].acts_in};
    if (bounds != NULL) {
        PLP_TRY(read_bounds(data->study, bounds, parameter, error));
    }
    const double given = plp_design_get(&first_usable(data)->design, key).number;
    parameter->start =
        fmin(fmax(isnan(given) ? fittable[i].start : given, parameter->low), parameter->high);
    if (noisy && bounds == NULL) {
        narrow_bounds(parameter);
    }
    return PLP_SUCCESS;
}

static plp_code add_parameter(plp_data *data, const char *text, size_t length,
                              plp_parameters *parameters, plp_error *error) {
    char item[200];
    if (plp_format(item, sizeof item, "%.*s", (int)length, text) >= sizeof item) {
        return PLP_REFUSE(error, "this is too long for a key and its bounds");
    }
    plp_parameter parameter;
    PLP_TRY(read_parameter(data, item, parameters->noisy, &parameter, error));
    for (size_t i = 0; i < parameters->count; i++) {
        if (parameters->items[i].key == parameter.key) {
            return PLP_REFUSE(error, "%s is named twice", parameter.key->name);
        }
        PLP_TRY(plp_keys_check_pair(parameter.key, parameters->items[i].key, error));
    }
    parameters->items[parameters->count++] = parameter;
    return PLP_SUCCESS;
}

/* The length up to the next comma that is not a decimal comma. */
static size_t item_length(const char *text) {
    size_t length = strcspn(text, ",");
    while (text[length] == ',' && text[length + 1] >= '0' && text[length + 1] <= '9') {
        length += 1 + strcspn(text + length + 1, ",");
    }
    return length;
}

plp_code plp_parameters_read(plp_data *data, plp_parameters *parameters, plp_error *error) {
    *parameters = (plp_parameters){.count = 0};
    for (size_t row = 0; row < data->count; row++) {
        const plp_measurement *given = &data->rows[row];
        parameters->noisy |= given->problem == NULL && plp_design_model(&given->design)->noisy;
    }
    const char *list = NULL;
    for (size_t i = 0; (list = plp_case_option_value(data->study, data->job, "fit", i)); i++) {
        for (const char *item = list + strspn(list, ", "); *item != '\0';) {
            const size_t length = item_length(item);
            const plp_code code = add_parameter(data, item, length, parameters, error);
            if (code != PLP_SUCCESS) {
                plp_error_locate(error, "fit '%.*s'", (int)length, item);
                return code;
            }
            item += length + strspn(item + length, ", ");
        }
    }
    if (parameters->count == 0) {
        return PLP_REFUSE(error,
                          "name the keys to fit, such as --fit boiling_factor,condensation_factor");
    }
    return PLP_SUCCESS;
}

static bool is_set(const plp_key *key, const plp_design *design) {
    const plp_value value = plp_design_get(design, key);
    const char *name = plp_value_name(key, value);
    return name != NULL ? name[0] != '\0' : !isnan(value.number);
}

/* The example row, with the case's own value for each key that differs between the rows. */
static plp_design merge(const plp_data *data, const plp_design *example) {
    const plp_design *given = plp_case_design(data->study);
    plp_design merged = *example;
    for (size_t i = 0; plp_key_at(i) != NULL; i++) {
        const plp_key *key = plp_key_at(i);
        if (is_set(key, given) && !rows_agree(data, key)) {
            plp_design_set(&merged, key, plp_design_get(given, key));
        }
    }
    if (plp_design_model(&merged)->costly) {
        return plp_design_check(&merged, NULL) == PLP_SUCCESS ? merged : *example;
    }
    plp_result result;
    plp_solver_forget(plp_parallel_solver(data->parallel));
    plp_solver_solve(plp_parallel_solver(data->parallel), &merged, false, &result, NULL);
    return result.status == PLP_OK ? merged : *example;
}

static plp_code set_key(plp_case *study, const plp_key *key, const plp_design *design,
                        plp_error *error) {
    const plp_value value = plp_design_get(design, key);
    const char *name = is_set(key, design) ? plp_value_name(key, value) : "none";
    return name != NULL ? plp_case_set(study, key->name, name, error)
                        : plp_case_set_number(study, key->name, value.number, error);
}

plp_code plp_data_carry_over(plp_data *data, const plp_result *results, plp_error *error) {
    const plp_measurement *example = first_usable(data);
    for (size_t row = data->count; row-- > 0;) {
        example = results[row].status == PLP_OK ? &data->rows[row] : example;
    }
    const plp_design target = merge(data, &example->design);
    plp_text chosen = {0};
    plp_code code = PLP_SUCCESS;
    for (size_t i = 0; code == PLP_SUCCESS && plp_key_at(i) != NULL; i++) {
        const plp_key *key = plp_key_at(i);
        if (is_set(key, &target) && !rows_agree(data, key)) {
            const plp_value value = plp_design_get(&target, key);
            const char *name = plp_value_name(key, value);
            plp_text_printf(&chosen, "%s%s = %s", chosen.length > 0 ? ", " : "", key->name,
                            name != NULL ? name
                                         : plp_parameter_phrase(data, key, value.number).text);
        }
        if (!same_value(key, &target, plp_case_design(data->study))) {
            code = set_key(data->study, key, &target, error);
        }
    }
    if (chosen.length > 0) {
        plp_table_add_note(data->table,
                           "Of the keys that differ between the rows, the calibrated case has %s.",
                           plp_text_string(&chosen));
    }
    plp_text_free(&chosen);
    return code;
}
