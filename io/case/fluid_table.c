/* Fluid tables in both directions: reading a user's, and listing the properties of a fluid. */
#include "io/case/fluid_table.h"

#include "base/names.h"
#include "io/case/fluid_doubts.h"
#include "io/case/range.h"
#include "io/case/state.h"
#include "io/sheet/sheet.h"
#include "io/table/table.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

/* The temperature and the properties are required; the two constants of the fluid are not. */
enum { REQUIRED = 1 + PLP_FLUID_COLUMNS, CRITICAL_PRESSURE = REQUIRED, MOLAR_MASS, COLUMNS };

static const plp_dimension dimensions[COLUMNS] = {
    PLP_TEMPERATURE,   PLP_PRESSURE,     PLP_DENSITY,   PLP_DENSITY,      PLP_SPECIFIC_ENERGY,
    PLP_HEAT_CAPACITY, PLP_VISCOSITY,    PLP_VISCOSITY, PLP_CONDUCTIVITY, PLP_SURFACE_TENSION,
    PLP_HEAT_CAPACITY, PLP_CONDUCTIVITY, PLP_PRESSURE,  PLP_MOLAR_MASS};

static const char *column_name(size_t column) {
    if (column < REQUIRED) {
        return plp_fluid_column_name(column);
    }
    return column == CRITICAL_PRESSURE ? "critical_pressure" : "molar_mass";
}

/* COLUMNS for an unknown name. Takes "vapour" too. */
static size_t column_index(const char *name) {
    char american[PLP_HEADING_LENGTH];
    plp_format(american, sizeof american, "%.6s", name);
    if (plp_name_equal(american, "vapour") && strlen(name) > 6) {
        plp_format(american, sizeof american, "vapor%s", name + 6);
        name = american;
    }
    size_t column = 0;
    while (column < COLUMNS && !plp_name_equal(name, column_name(column))) {
        column++;
    }
    return column;
}

static bool knows_column(const char *name, plp_dimension *dimension) {
    const size_t column = column_index(name);
    *dimension = column < COLUMNS ? dimensions[column] : PLP_DIMENSIONS;
    return column < COLUMNS;
}

typedef struct table_reader {
    plp_sheet *sheet;
    bool present[COLUMNS];
    bool bare[COLUMNS]; /* without a unit, above or in the cells */
    size_t cell[COLUMNS];
    plp_notation notation[COLUMNS];
    double constants[COLUMNS]; /* the last two are used */
    double (*values)[REQUIRED];
    size_t rows;
    size_t capacity;
} table_reader;

static plp_code refuse_missing(const table_reader *reader, plp_error *error) {
    plp_text missing = {0};
    for (size_t column = 0; column < REQUIRED; column++) {
        if (!reader->present[column]) {
            plp_text_printf(&missing, "%s'%s [%s]'", missing.length > 0 ? ", " : "",
                            column_name(column), plp_shown_unit(dimensions[column])->name);
        }
    }
    const bool complete = missing.length == 0 && !missing.failed;
    if (!complete) {
        plp_error_set(error,
                      "the fluid table lacks %s; 'pulseloop fluids water --format csv' "
                      "prints a table to copy",
                      plp_text_string(&missing));
    }
    plp_text_free(&missing);
    return complete ? PLP_SUCCESS : PLP_ERROR_INPUT;
}

static void note_near_miss(const table_reader *reader, const plp_heading *heading) {
    plp_suggestion suggestion = {.typed = heading->name};
    for (size_t column = REQUIRED; column < COLUMNS; column++) {
        plp_suggestion_offer(&suggestion, column_name(column));
    }
    if (suggestion.best != NULL) {
        plp_case_add_note(reader->sheet->study,
                          "The column '%s' of %s is not used; did you mean '%s'?", heading->name,
                          plp_sheet_name(reader->sheet), suggestion.best);
    }
}

static plp_code find_columns(table_reader *reader, plp_error *error) {
    const plp_sheet *sheet = reader->sheet;
    for (size_t i = 0; i < sheet->count; i++) {
        const plp_heading *heading = &sheet->columns[i].heading;
        if (!heading->known) {
            note_near_miss(reader, heading);
            continue;
        }
        const size_t column = column_index(heading->name);
        if (reader->present[column]) {
            return PLP_REFUSE(error, "%s has two columns; keep one", column_name(column));
        }
        reader->present[column] = true;
        reader->cell[column] = i;
        reader->notation[column] = sheet->notation;
        PLP_TRY(plp_heading_unit(heading, &reader->notation[column].unit, error));
        PLP_TRY(plp_sheet_check_unit(sheet, i, error));
        reader->bare[column] = heading->unit[0] == '\0' && sheet->columns[i].quantities == 0;
    }
    return refuse_missing(reader, error);
}

static plp_code read_cell(const table_reader *reader, const plp_record *row, size_t column,
                          double *value, plp_error *error) {
    const char *text = row->cells[reader->cell[column]];
    plp_code code = plp_cell_is_missing(text)
                        ? PLP_REFUSE(error, "there is no value; fill it in or remove the row")
                        : plp_parse_noted_quantity(text, dimensions[column],
                                                   &reader->notation[column], value, error);
    if (code == PLP_SUCCESS && !(*value > 0)) {
        code = PLP_REFUSE(error, "'%.60s' is not above zero%s; correct it or remove the row", text,
                          column == 0 ? " kelvin" : "");
    }
    if (code != PLP_SUCCESS) {
        plp_error_locate(error, "%s", column_name(column));
    }
    return code;
}

/* A constant may stand in every row or in only one. */
static plp_code read_constant(table_reader *reader, const plp_record *row, size_t column,
                              plp_error *error) {
    if (!reader->present[column] || plp_cell_is_missing(row->cells[reader->cell[column]])) {
        return PLP_SUCCESS;
    }
    double value = NAN;
    PLP_TRY(read_cell(reader, row, column, &value, error));
    if (fabs(value - reader->constants[column]) > 1e-6 * value) {
        return PLP_REFUSE(error, "%s: '%.60s' differs from the rows above; a fluid has only one",
                          column_name(column), row->cells[reader->cell[column]]);
    }
    reader->constants[column] = value;
    return PLP_SUCCESS;
}

static plp_code add_row(table_reader *reader, const plp_record *row, plp_error *error) {
    PLP_TRY(plp_sheet_check_row(reader->sheet, row, error));
    if (reader->rows == PLP_MAX_FLUID_ROWS) {
        return PLP_REFUSE(error, "the fluid table has more than the limit of %d rows",
                          PLP_MAX_FLUID_ROWS);
    }
    if (reader->rows == reader->capacity) {
        reader->capacity = 2 * reader->capacity + 128;
        void *values = realloc(reader->values, reader->capacity * sizeof *reader->values);
        if (values == NULL) {
            return PLP_NO_MEMORY(error);
        }
        reader->values = values;
    }
    for (size_t column = 0; column < COLUMNS; column++) {
        PLP_TRY(column < REQUIRED
                    ? read_cell(reader, row, column, &reader->values[reader->rows][column], error)
                    : read_constant(reader, row, column, error));
    }
    reader->rows++;
    return PLP_SUCCESS;
}

static int compare_temperatures(const void *a, const void *b) {
    const double first = *(const double *)a;
    const double second = *(const double *)b;
    return (first > second) - (first < second);
}

static plp_code read_table(table_reader *reader, const char *path, plp_fluid **fluid,
                           plp_error *error) {
    plp_sheet *sheet = reader->sheet;
    PLP_TRY(plp_sheet_locate(sheet, sheet->header_line, find_columns(reader, error), error));
    for (;;) {
        const plp_record *row = NULL;
        PLP_TRY(plp_sheet_next(sheet, &row, error));
        if (row == NULL) {
            break;
        }
        PLP_TRY(plp_sheet_locate(sheet, row->line, add_row(reader, row, error), error));
    }
    if (reader->rows < 2) {
        return PLP_REFUSE(error, "%s: a fluid table needs rows at two or more temperatures", path);
    }
    qsort(reader->values, reader->rows, sizeof *reader->values, compare_temperatures);
    const plp_fluid_table table = {.name = path,
                                   .rows = reader->rows,
                                   .values = (const double(*)[REQUIRED])reader->values,
                                   .critical_pressure = reader->constants[CRITICAL_PRESSURE],
                                   .molar_mass = reader->constants[MOLAR_MASS]};
    plp_code code = plp_fluid_create(&table, fluid, error);
    if (code == PLP_SUCCESS) {
        code = plp_fluid_doubts(sheet->study, &table, reader->bare, error);
    }
    if (code != PLP_SUCCESS) {
        plp_fluid_free(*fluid);
        *fluid = NULL;
        plp_error_locate(error, "%s", path);
    }
    return code;
}

plp_code plp_fluid_table_read(plp_case *study, const char *path, plp_fluid **fluid,
                              plp_error *error) {
    static const plp_vocabulary vocabulary = {
        knows_column, "temperature [degC],pressure [Pa],liquid_density [kg/m3],..."};
    table_reader reader = {.constants = {[CRITICAL_PRESSURE] = NAN, [MOLAR_MASS] = NAN}};
    PLP_TRY(plp_sheet_open(study, path, PLP_MAX_FLUID_BYTES, &vocabulary, &reader.sheet, error));
    const plp_code code = read_table(&reader, path, fluid, error);
    free(reader.values);
    plp_sheet_close(reader.sheet);
    return code;
}

/* ---- Listing ---- */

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
    double values[COLUMNS] = {temperature, [CRITICAL_PRESSURE] = fluid->critical_pressure,
                              [MOLAR_MASS] = fluid->molar_mass};
    memcpy(values + 1, &state, PLP_FLUID_COLUMNS * sizeof(double));
    const size_t row = plp_table_rows(table);
    plp_table_resize(table, row + 1);
    for (size_t column = 0; column < COLUMNS; column++) {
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
    const plp_fluid *fluid = study->design.fluid;
    if (plp_case_setting(study, "fluids", key.name, 0) == NULL) {
        const plp_range whole = {.key = &key,
                                 .first = fluid->min_temperature,
                                 .last = fluid->max_temperature,
                                 .count = USUAL_ROWS,
                                 .decimals = 4};
        return add_states(table, fluid, &whole, error);
    }
    for (size_t i = 0; plp_case_setting(study, "fluids", key.name, i) != NULL; i++) {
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
    if (study == NULL || study->design.fluid == NULL) {
        return PLP_REFUSE(error, "no fluid is given; set one such as 'fluid = ethanol'");
    }
    plp_table *table = plp_table_new(PLP_TABLE_FLUID, 0);
    for (size_t column = 0; column < COLUMNS; column++) {
        const plp_column_use use = column < REQUIRED ? PLP_USE_MAIN : PLP_USE_DETAIL;
        plp_table_number_column(table, column_name(column), dimensions[column],
                                column == 0 ? PLP_USE_INPUT : use);
    }
    plp_code code = temperatures == NULL ? add_requested_states(study, table, error) : PLP_SUCCESS;
    for (size_t i = 0; temperatures != NULL && i < count && code == PLP_SUCCESS; i++) {
        code = add_state(table, study->design.fluid, temperatures[i], error);
    }
    if (code != PLP_SUCCESS) {
        plp_table_free(table);
        return code;
    }
    return plp_table_finish(table, study, result, error);
}
