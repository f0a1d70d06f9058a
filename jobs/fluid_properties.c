/* Lists a fluid's properties, as a table that reads back as a fluid. */
#include "io/case/case.h"
#include "io/case/fluid_table.h"
#include "io/case/range.h"
#include "io/table/table.h"

#include <stdlib.h>
#include <string.h>

static plp_code add_state(plp_table *table, const plp_fluid *fluid, double temperature,
                          plp_error *error) {
    const double rounding = 1e-9;
    if (!(temperature >= fluid->min_temperature - rounding &&
          temperature <= fluid->max_temperature + rounding)) {
        const plp_unit *unit = plp_shown_unit(PLP_TEMPERATURE);
        return PLP_REFUSE(error,
                          "out_of_range: %.9g degC (%.9g K) is outside the range of %s, %.9g to "
                          "%.9g degC (%.9g to %.9g K)",
                          plp_from_si(unit, temperature), temperature, fluid->name,
                          plp_from_si(unit, fluid->min_temperature),
                          plp_from_si(unit, fluid->max_temperature), fluid->min_temperature,
                          fluid->max_temperature);
    }
    plp_saturation state;
    plp_fluid_at(fluid, temperature, &state);
    double values[PLP_FLUID_TABLE_COLUMNS] = {
        temperature, [PLP_FLUID_TABLE_CRITICAL_PRESSURE] = fluid->critical_pressure,
        [PLP_FLUID_TABLE_MOLAR_MASS] = fluid->molar_mass};
    memcpy(values + 1, &state, PLP_FLUID_COLUMNS * sizeof(double));
    const size_t row = plp_table_rows(table);
    plp_table_resize(table, row + 1);
    for (size_t column = 0; column < PLP_FLUID_TABLE_COLUMNS; column++) {
        plp_table_set_number(table, column, row, values[column]);
    }
    return PLP_SUCCESS;
}

static plp_code add_states(plp_table *table, const plp_fluid *fluid, const plp_range *range,
                           plp_error *error) {
    if (range->count > PLP_MAX_FLUID_ROWS - plp_table_rows(table)) {
        return PLP_REFUSE(error, "that is more than the limit of %d rows", PLP_MAX_FLUID_ROWS);
    }
    for (uint64_t i = 0; i < range->count; i++) {
        PLP_TRY(add_state(table, fluid, plp_range_at(range, i).number, error));
    }
    return PLP_SUCCESS;
}

/* Those of the "temperature" option, or else rows over the fluid's whole range. */
static plp_code add_requested_states(plp_case *study, plp_table *table, plp_error *error) {
    enum { USUAL_ROWS = 101 };
    static const plp_key key = {.name = "temperature",
                                .dimension = PLP_TEMPERATURE,
                                .offset = offsetof(plp_design, source_temperature),
                                .maximum = 10000,
                                .example = "50 degC"};
    const plp_fluid *fluid = plp_case_design(study)->fluid;
    if (plp_case_option_value(study, "fluids", key.name, 0) == NULL) {
        const plp_range whole = {.key = &key,
                                 .first = fluid->min_temperature,
                                 .last = fluid->max_temperature,
                                 .count = USUAL_ROWS,
                                 .decimals = 4};
        return add_states(table, fluid, &whole, error);
    }
    for (size_t i = 0; plp_case_option_value(study, "fluids", key.name, i) != NULL; i++) {
        const char *text = plp_case_option_value(study, "fluids", key.name, i);
        plp_range range;
        plp_code code = plp_range_parse(study, &key, text, "", &range, error);
        range.count = range.count > 0 ? range.count : USUAL_ROWS;
        code = code == PLP_SUCCESS ? add_states(table, fluid, &range, error) : code;
        free(range.list);
        PLP_TRY(code);
    }
    return PLP_SUCCESS;
}

plp_code plp_fluid_properties(plp_case *study, const double *temperatures, size_t count,
                              plp_table **result, plp_error *error) {
    *result = NULL;
    if (study == NULL || plp_case_design(study)->fluid == NULL) {
        return PLP_REFUSE(error, "no fluid is given; set one such as 'fluid = ethanol'");
    }
    plp_table *table = plp_table_new(PLP_TABLE_FLUID, 0);
    for (size_t column = 0; column < PLP_FLUID_TABLE_COLUMNS; column++) {
        const plp_column_use use =
            column < PLP_FLUID_TABLE_REQUIRED ? PLP_USE_MAIN : PLP_USE_DETAIL;
        plp_table_number_column(table, plp_fluid_table_heading(column),
                                plp_fluid_table_dimension(column),
                                column == 0 ? PLP_USE_INPUT : use);
    }
    plp_code code = temperatures == NULL ? add_requested_states(study, table, error) : PLP_SUCCESS;
    for (size_t i = 0; temperatures != NULL && i < count && code == PLP_SUCCESS; i++) {
        code = add_state(table, plp_case_design(study)->fluid, temperatures[i], error);
    }
    if (code != PLP_SUCCESS) {
        plp_table_free(table);
        return code;
    }
    return plp_table_finish(table, study, result, error);
}
