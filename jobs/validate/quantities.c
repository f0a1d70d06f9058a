/* What the columns measure, and what follows from them. */
#include "jobs/validate/data.h"

#include "base/text.h"

#include <math.h>
#include <string.h>

static const plp_column *find_column(const plp_data *data, const char *prefix, const char *name) {
    char heading[64];
    plp_format(heading, sizeof heading, "%s_%s", prefix, name);
    const plp_column *column = plp_table_find(data->table, heading);
    return column != NULL && column->numbers != NULL ? column : NULL;
}

static double cell(const plp_data *data, const char *prefix, const char *name, size_t row) {
    const plp_column *column = find_column(data, prefix, name);
    return column != NULL ? column->numbers[row] : NAN;
}

const plp_quantity *plp_data_quantity(const plp_data *data, const char *output) {
    for (size_t i = 0; i < data->quantity_count; i++) {
        if (strcmp(data->quantities[i].output->name, output) == 0) {
            return &data->quantities[i];
        }
    }
    return NULL;
}

bool plp_output_is_positive(const plp_output *output) {
    const plp_dimension dimension = output->dimension;
    return dimension == PLP_MASS_FLOW || dimension == PLP_MASS_FLUX || dimension == PLP_POWER ||
           dimension == PLP_HTC ||
           (dimension == PLP_RESISTANCE && output->level != PLP_OUTPUT_DETAIL);
}

bool plp_same_design(const plp_design *a, const plp_design *b) {
    for (size_t i = 0; plp_key_at(i) != NULL; i++) {
        const plp_key *key = plp_key_at(i);
        const plp_value x = plp_design_get(a, key);
        const plp_value y = plp_design_get(b, key);
        const char *name = plp_value_name(key, x);
        if (name != NULL ? name != plp_value_name(key, y)
                         : x.number != y.number && !(isnan(x.number) && isnan(y.number))) {
            return false;
        }
    }
    return a->seed == b->seed;
}

bool plp_data_is_input(const plp_data *data, const plp_quantity *quantity, size_t row) {
    const plp_design *design = &data->rows[row].design;
    const size_t offset = quantity->output->offset;
    double input = NAN;
    if (offset == offsetof(plp_result, condenser_temperature) &&
        !plp_design_has_sink_resistance(design)) {
        input = design->sink_temperature;
    } else if (offset == offsetof(plp_result, evaporator_temperature) &&
               isnan(design->source_htc)) {
        input = design->source_temperature;
    } else if (offset == offsetof(plp_result, power)) {
        input = plp_design_power(design);
    }
    return fabs(quantity->measured[row] - input) <= 1e-9 * input;
}

static double size_of(const plp_data *data, const plp_quantity *quantity, size_t row) {
    double scale = fabs(quantity->measured[row]);
    if (quantity->output->dimension == PLP_TEMPERATURE && !isnan(scale)) {
        scale = 0;
        for (size_t i = 0; i < data->quantity_count; i++) {
            const plp_quantity *other = &data->quantities[i];
            if (other->output->dimension == PLP_TEMPERATURE) {
                const double rise = other->measured[row] - data->rows[row].design.sink_temperature;
                scale = fmax(scale, fabs(rise));
            }
        }
    }
    return scale > 0 ? scale : NAN;
}

double plp_data_scale(const plp_data *data, const plp_quantity *quantity, size_t row) {
    return plp_data_is_input(data, quantity, row) ? NAN : size_of(data, quantity, row);
}

static void list_quantities(plp_data *data) {
    data->quantity_count = 0;
    for (size_t i = 0; plp_output_at(i) != NULL && data->quantity_count < PLP_MAX_QUANTITIES; i++) {
        const plp_output *output = plp_output_at(i);
        const plp_column *measured = find_column(data, "measured", output->name);
        const plp_column *uncertainty = find_column(data, "uncertainty", output->name);
        if (measured != NULL) {
            data->quantities[data->quantity_count++] =
                (plp_quantity){output, measured->numbers,
                               uncertainty != NULL ? uncertainty->numbers : NULL, false};
        }
    }
}

static void take_condenser_as_sink(plp_data *data) {
    const plp_quantity *condenser = plp_data_quantity(data, "condenser_temperature");
    for (size_t row = 0; condenser != NULL && row < data->count; row++) {
        plp_design *design = &data->rows[row].design;
        if (isnan(design->sink_temperature) && !plp_design_has_sink_resistance(design) &&
            !isnan(condenser->measured[row])) {
            design->sink_temperature = condenser->measured[row];
            plp_table_add_note(data->table,
                               "Where no sink_temperature is given, the condenser wall is held at "
                               "its measured temperature.");
        }
    }
}

static double measured_power(const plp_data *data, size_t row) {
    const double power = cell(data, "measured", "power", row);
    return isnan(power) ? plp_design_power(&data->rows[row].design) : power;
}

/* Relative uncertainties become absolute ones. */
static void scale_uncertainties(plp_data *data) {
    for (size_t i = 0; plp_output_at(i) != NULL; i++) {
        const plp_output *output = plp_output_at(i);
        const plp_column *column = find_column(data, "uncertainty", output->name);
        const plp_quantity *quantity = plp_data_quantity(data, output->name);
        const bool power = strcmp(output->name, "power") == 0;
        if (column == NULL || column->dimension != PLP_PERCENT || (quantity == NULL && !power)) {
            continue;
        }
        for (size_t row = 0; row < data->count; row++) {
            column->numbers[row] *=
                power ? measured_power(data, row) : size_of(data, quantity, row);
        }
        ((plp_column *)column)->dimension =
            output->dimension == PLP_TEMPERATURE ? PLP_TEMPERATURE_DIFFERENCE : output->dimension;
    }
}

/* Independent errors of the two temperatures and the power, added in quadrature. */
static double derived_uncertainty(const plp_data *data, size_t row, double resistance) {
    const double parts[] = {cell(data, "uncertainty", "evaporator_temperature", row),
                            cell(data, "uncertainty", "condenser_temperature", row),
                            cell(data, "uncertainty", "power", row) * resistance};
    double sum = 0;
    for (size_t i = 0; i < PLP_COUNT(parts); i++) {
        sum += isnan(parts[i]) ? 0 : parts[i] * parts[i];
    }
    return sum > 0 ? sqrt(sum) / measured_power(data, row) : NAN;
}

static double *resistance_cells(plp_data *data, const char *name, plp_column_use use) {
    if (plp_table_numbers(data->table, name) == NULL) {
        plp_table_number_column(data->table, name, PLP_RESISTANCE, use);
    }
    const plp_column *column = plp_table_find(data->table, name);
    return column != NULL ? column->numbers : NULL;
}

/* Fills measured_resistance_outer where it is missing and both walls were measured. Returns whether
 * any row has all three. */
static bool derive_resistance(plp_data *data) {
    const plp_quantity *hot = plp_data_quantity(data, "evaporator_temperature");
    const plp_quantity *cold = plp_data_quantity(data, "condenser_temperature");
    bool derived = false;
    for (size_t row = 0; hot != NULL && cold != NULL && row < data->count; row++) {
        const double value = (hot->measured[row] - cold->measured[row]) / measured_power(data, row);
        double *cells = isfinite(value) && data->rows[row].problem == NULL
                            ? resistance_cells(data, "measured_resistance_outer", PLP_USE_MAIN)
                            : NULL;
        derived = derived || cells != NULL;
        if (cells == NULL || !isnan(cells[row])) {
            continue;
        }
        cells[row] = value;
        plp_table_add_note(data->table, "Where it is not given, measured_resistance_outer is the "
                                        "difference of the two wall temperatures over the power.");
        const double uncertainty = derived_uncertainty(data, row, value);
        if (!isnan(uncertainty) &&
            (cells = resistance_cells(data, "uncertainty_resistance_outer", PLP_USE_DETAIL))) {
            cells[row] = isnan(cells[row]) ? uncertainty : cells[row];
        }
    }
    return derived;
}

/* As when the power's heading was not recognized. */
static void note_shared_power(plp_data *data) {
    const double power = data->rows[0].design.power;
    if (data->count > 1 && !isnan(power) && plp_table_find(data->table, "power") == NULL) {
        plp_table_add_note(data->table, "No column is the power, so every row has the case's %g W.",
                           power);
    }
}

static plp_code check_row(const plp_data *data, size_t row, plp_error *error) {
    PLP_TRY(plp_design_check(&data->rows[row].design, error));
    for (size_t i = 0; i < data->quantity_count; i++) {
        const plp_quantity *quantity = &data->quantities[i];
        if (plp_output_is_positive(quantity->output) && quantity->measured[row] <= 0) {
            return PLP_REFUSE(error,
                              "measured_%s is %g, but must be above zero; leave the cell "
                              "empty if nothing was measured",
                              quantity->output->name, quantity->measured[row]);
        }
    }
    return PLP_SUCCESS;
}

static plp_code check_rows(plp_data *data, plp_error *error) {
    size_t usable = 0;
    size_t measured = 0;
    for (size_t row = 0; row < data->count; row++) {
        plp_measurement *measurement = &data->rows[row];
        plp_error cause;
        if (measurement->problem == NULL && check_row(data, row, &cause) != PLP_SUCCESS) {
            plp_error_locate(&cause, "line %llu", (unsigned long long)measurement->line);
            if ((measurement->problem = strdup(cause.message)) == NULL) {
                return PLP_NO_MEMORY(error);
            }
        }
        usable += measurement->problem == NULL;
        for (size_t i = 0; measurement->problem == NULL && i < data->quantity_count; i++) {
            measured += !isnan(plp_data_scale(data, &data->quantities[i], row));
        }
    }
    if (usable == 0) {
        return PLP_REFUSE(error,
                          "no row can be used (a case file supplies the keys that the rows "
                          "leave out). %s",
                          data->rows[0].problem);
    }
    if (measured == 0) {
        return PLP_REFUSE(error, "no usable row has a value in a measured_ column, other than one "
                                 "that the model is given");
    }
    return PLP_SUCCESS;
}

plp_code plp_data_complete(plp_data *data, plp_error *error) {
    list_quantities(data);
    if (data->quantity_count == 0) {
        return PLP_REFUSE(error, "no column holds a measurement; head one with measured_ and an "
                                 "output, such as 'measured_resistance_outer [K/W]'");
    }
    take_condenser_as_sink(data);
    note_shared_power(data);
    scale_uncertainties(data);
    const bool derived = derive_resistance(data);
    if (plp_table_failed(data->table)) {
        return PLP_NO_MEMORY(error);
    }
    list_quantities(data);
    for (size_t i = 0; derived && i < data->quantity_count; i++) {
        const char *name = data->quantities[i].output->name;
        data->quantities[i].in_resistance = strcmp(name, "evaporator_temperature") == 0 ||
                                            strcmp(name, "condenser_temperature") == 0;
    }
    return check_rows(data, error);
}
