/* The options of the reduce job, but for the steps. */
#include "base/names.h"
#include "io/case/state.h"
#include "jobs/reduce/reduction.h"

#include <math.h>
#include <string.h>

static const double default_drift = 0.02;

static plp_code read_amount(const char *text, plp_dimension dimension, double *value,
                            plp_error *error) {
    PLP_TRY(plp_parse_quantity(text, dimension, value, error));
    return *value >= 0 ? PLP_SUCCESS : PLP_REFUSE(error, "the value may not be negative");
}

/* Leaves `value` as it is if the option is absent. */
static plp_code read_option(const plp_reduction *job, const char *name, plp_dimension dimension,
                            double *value, plp_error *error) {
    const plp_setting *setting = plp_case_setting(job->study, "reduce", name, 0);
    if (setting == NULL) {
        return PLP_SUCCESS;
    }
    plp_code code = read_amount(setting->value, dimension, value, error);
    if (code == PLP_SUCCESS && dimension == PLP_NUMBER && (*value == 0 || *value >= 1)) {
        code = PLP_REFUSE(error, "write a share between 0 and 1, such as '2 %%'");
    }
    return plp_setting_locate(setting, code, error);
}

static plp_code read_error(const char *text, plp_dimension dimension, plp_accuracy *accuracy,
                           plp_error *error) {
    const bool temperature = dimension == PLP_TEMPERATURE;
    if (strchr(text, '%') != NULL && !temperature) {
        return read_amount(text, PLP_PERCENT, &accuracy->share, error);
    }
    return read_amount(text, temperature ? PLP_TEMPERATURE_DIFFERENCE : dimension,
                       &accuracy->amount, error);
}

static plp_code read_accuracy(plp_reduction *job, const char *text, plp_error *error) {
    const char *equals = strchr(text, '=');
    if (equals == NULL) {
        return PLP_REFUSE(error, "write NAME=AMOUNT, such as 'temperature=0.2 K' or 'power=1 %%'");
    }
    char name[PLP_HEADING_LENGTH];
    plp_format(name, sizeof name, "%.*s", (int)(equals - text), text);
    const char *amount = plp_skip_spaces(equals + 1);
    if (plp_name_equal(name, "power") || plp_name_equal(name, "heat_loss")) {
        return read_error(
            amount, PLP_POWER,
            plp_name_equal(name, "power") ? &job->power_accuracy : &job->loss_accuracy, error);
    }
    bool found = false;
    for (plp_step_value *value = job->values; value < job->values + job->value_count; value++) {
        const plp_point_column *column = &value->quantity->column;
        if (column->role == PLP_COLUMN_MEASURED &&
            (plp_name_equal(name, column->name) || plp_name_equal(name, column->output->name) ||
             (plp_name_equal(name, "temperature") && column->dimension == PLP_TEMPERATURE))) {
            PLP_TRY(read_error(amount, column->dimension, &value->accuracy, error));
            found = true;
        }
    }
    return found ? PLP_SUCCESS
                 : PLP_REFUSE(error, "the log does not measure that; name temperature, power, "
                                     "heat_loss or one of its measured_ columns");
}

static plp_code check_heat_loss(const plp_reduction *job, plp_error *error) {
    if (job->hot == NULL) {
        return PLP_REFUSE(error, "the loss is from the evaporator, so the log needs "
                                 "measured_evaporator_temperature");
    }
    if (job->ambient == NULL && isnan(job->ambient_temperature)) {
        return PLP_REFUSE(error, "the room's temperature is missing; give --ambient-temperature "
                                 "'22 degC', or --column ambient_temperature=HEADING");
    }
    return PLP_SUCCESS;
}

plp_code plp_reduction_read_options(plp_reduction *job, plp_error *error) {
    job->drift = default_drift;
    job->conductance = NAN;
    job->ambient_temperature = plp_case_design(job->study)->ambient_temperature;
    PLP_TRY(read_option(job, "drift", PLP_NUMBER, &job->drift, error));
    PLP_TRY(read_option(job, "heat_loss", PLP_CONDUCTANCE, &job->conductance, error));
    PLP_TRY(
        read_option(job, "ambient_temperature", PLP_TEMPERATURE, &job->ambient_temperature, error));
    const plp_setting *setting = plp_case_setting(job->study, "reduce", "heat_loss", 0);
    if (setting != NULL) {
        PLP_TRY(plp_setting_locate(setting, check_heat_loss(job, error), error));
    }
    for (size_t i = 0; (setting = plp_case_setting(job->study, "reduce", "accuracy", i)); i++) {
        PLP_TRY(plp_setting_locate(setting, read_accuracy(job, setting->value, error), error));
    }
    return PLP_SUCCESS;
}
