#include "io/case/fluid_table.h"

#include "base/array.h"
#include "base/names.h"
#include "io/case/fluid_doubts.h"
#include "io/case/webbook.h"
#include "io/sheet/sheet.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

/* The two enthalpies may stand in for the latent heat. */
enum {
    LATENT_HEAT = 1 + offsetof(plp_saturation, latent_heat) / sizeof(double),
    REQUIRED = PLP_FLUID_TABLE_REQUIRED,
    CRITICAL_PRESSURE = PLP_FLUID_TABLE_CRITICAL_PRESSURE,
    MOLAR_MASS = PLP_FLUID_TABLE_MOLAR_MASS,
    LIQUID_ENTHALPY = PLP_FLUID_TABLE_COLUMNS,
    VAPOR_ENTHALPY,
    COLUMNS
};

static const plp_dimension dimensions[COLUMNS] = {
    PLP_TEMPERATURE,     PLP_PRESSURE,        PLP_DENSITY,         PLP_DENSITY,
    PLP_SPECIFIC_ENERGY, PLP_HEAT_CAPACITY,   PLP_VISCOSITY,       PLP_VISCOSITY,
    PLP_CONDUCTIVITY,    PLP_SURFACE_TENSION, PLP_HEAT_CAPACITY,   PLP_CONDUCTIVITY,
    PLP_PRESSURE,        PLP_MOLAR_MASS,      PLP_SPECIFIC_ENERGY, PLP_SPECIFIC_ENERGY};

plp_dimension plp_fluid_table_dimension(size_t column) { return dimensions[column]; }

const char *plp_fluid_table_heading(size_t column) {
    static const char *const others[] = {"critical_pressure", "molar_mass", "liquid_enthalpy",
                                         "vapor_enthalpy"};
    return column < REQUIRED ? plp_fluid_column_name(column) : others[column - REQUIRED];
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
    while (column < COLUMNS && !plp_name_equal(name, plp_fluid_table_heading(column))) {
        column++;
    }
    return column;
}

static bool knows_column(const char *name, plp_dimension *dimension) {
    const size_t column = column_index(name);
    *dimension = column < COLUMNS ? dimensions[column] : PLP_DIMENSIONS;
    return column < COLUMNS || plp_webbook_knows(name, dimension);
}

typedef double table_row[REQUIRED];

typedef struct table_reader {
    plp_sheet *sheet;
    bool present[COLUMNS];
    bool bare[COLUMNS]; /* without a unit, above or in the cells */
    size_t cell[COLUMNS];
    plp_notation notation[COLUMNS];
    double constants[COLUMNS]; /* the critical pressure and the molar mass */
    PLP_ARRAY(table_row) rows;
} table_reader;

static plp_code refuse_missing(const table_reader *reader, plp_error *error) {
    const bool enthalpies = reader->present[LIQUID_ENTHALPY] && reader->present[VAPOR_ENTHALPY];
    plp_text missing = {0};
    for (size_t column = 0; column < REQUIRED; column++) {
        if (!reader->present[column] && !(column == LATENT_HEAT && enthalpies)) {
            plp_text_printf(&missing, "%s'%s [%s]'", missing.length > 0 ? ", " : "",
                            plp_fluid_table_heading(column),
                            plp_shown_unit(dimensions[column])->name);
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
    for (size_t column = REQUIRED; column <= MOLAR_MASS; column++) {
        plp_suggestion_offer(&suggestion, plp_fluid_table_heading(column));
    }
    if (suggestion.best != NULL) {
        plp_notes_add(reader->sheet->notes, "The column '%s' of %s is not used; did you mean '%s'?",
                      heading->name, plp_sheet_name(reader->sheet), suggestion.best);
    }
}

static plp_code take_column(table_reader *reader, size_t index, const plp_heading *heading,
                            size_t column, plp_error *error) {
    const plp_sheet *sheet = reader->sheet;
    if (reader->present[column]) {
        return PLP_REFUSE(error, "%s has two columns; keep one", plp_fluid_table_heading(column));
    }
    if (column != MOLAR_MASS && strstr(heading->unit, "mol") != NULL) {
        return PLP_REFUSE(error,
                          "%s is per mole (%s); give it per mass. On the NIST WebBook, choose "
                          "kg/m3 and kJ/kg",
                          heading->name, heading->unit);
    }
    reader->present[column] = true;
    reader->cell[column] = index;
    reader->notation[column] = sheet->notation;
    reader->bare[column] = heading->unit[0] == '\0' && sheet->columns[index].quantities == 0;
    PLP_TRY(plp_heading_unit(heading, &reader->notation[column].unit, error));
    return plp_sheet_check_unit(sheet, index, error);
}

static plp_code find_columns(table_reader *reader, plp_error *error) {
    const plp_sheet *sheet = reader->sheet;
    bool has_latent_heat = false;
    for (size_t i = 0; i < sheet->count; i++) {
        has_latent_heat |= column_index(sheet->columns[i].heading.name) == LATENT_HEAT;
    }
    for (size_t i = 0; i < sheet->count; i++) {
        plp_heading heading = sheet->columns[i].heading;
        plp_webbook_rename(&heading);
        const size_t column = column_index(heading.name);
        if (column == COLUMNS) {
            note_near_miss(reader, &heading);
        } else if (column < LIQUID_ENTHALPY || !has_latent_heat) {
            PLP_TRY(take_column(reader, i, &heading, column, error));
        }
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
    if (code == PLP_SUCCESS && column < LIQUID_ENTHALPY && !(*value > 0)) {
        code = PLP_REFUSE(error, "'%.60s' is not above zero%s; correct it or remove the row", text,
                          column == 0 ? " kelvin" : "");
    }
    if (code != PLP_SUCCESS) {
        plp_error_locate(error, "%s", plp_fluid_table_heading(column));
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
                          plp_fluid_table_heading(column), row->cells[reader->cell[column]]);
    }
    reader->constants[column] = value;
    return PLP_SUCCESS;
}

static plp_code read_property(const table_reader *reader, const plp_record *row, size_t column,
                              double *value, plp_error *error) {
    if (reader->present[column]) {
        return read_cell(reader, row, column, value, error);
    }
    double liquid = NAN;
    double vapor = NAN;
    PLP_TRY(read_cell(reader, row, LIQUID_ENTHALPY, &liquid, error));
    PLP_TRY(read_cell(reader, row, VAPOR_ENTHALPY, &vapor, error));
    *value = vapor - liquid;
    return *value > 0 ? PLP_SUCCESS
                      : PLP_REFUSE(error, "vapor_enthalpy is not above liquid_enthalpy; correct "
                                          "them or remove the row");
}

static bool is_undefined(const table_reader *reader, const plp_record *row) {
    for (size_t column = 0; column < COLUMNS; column++) {
        if (reader->present[column] && plp_webbook_has_no_value(row->cells[reader->cell[column]])) {
            return true;
        }
    }
    return false;
}

static plp_code add_row(void *context, const plp_record *row, plp_error *error) {
    table_reader *reader = context;
    PLP_TRY(plp_sheet_check_row(reader->sheet, row, error));
    if (is_undefined(reader, row)) {
        plp_notes_add(reader->sheet->notes,
                      "Rows of %s with an undefined or infinite value are skipped.",
                      plp_sheet_name(reader->sheet));
        return PLP_SUCCESS;
    }
    if (reader->rows.count == PLP_MAX_FLUID_ROWS) {
        return PLP_REFUSE(error, "the fluid table has more than the limit of %d rows",
                          PLP_MAX_FLUID_ROWS);
    }
    if (!PLP_ARRAY_RESERVE(&reader->rows, 1)) {
        return PLP_NO_MEMORY(error);
    }
    for (size_t column = 0; column <= MOLAR_MASS; column++) {
        PLP_TRY(column < REQUIRED
                    ? read_property(reader, row, column,
                                    &reader->rows.items[reader->rows.count][column], error)
                    : read_constant(reader, row, column, error));
    }
    reader->rows.count++;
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
    PLP_TRY(plp_sheet_each_row(sheet, add_row, reader, error));
    if (reader->rows.count < 2) {
        return PLP_REFUSE(error, "%s: a fluid table needs rows at two or more temperatures", path);
    }
    qsort(reader->rows.items, reader->rows.count, sizeof *reader->rows.items, compare_temperatures);
    const plp_fluid_table table = {.name = path,
                                   .rows = reader->rows.count,
                                   .values = (const double(*)[REQUIRED])reader->rows.items,
                                   .critical_pressure = reader->constants[CRITICAL_PRESSURE],
                                   .molar_mass = reader->constants[MOLAR_MASS]};
    plp_code code = plp_fluid_create(&table, fluid, error);
    if (code == PLP_SUCCESS) {
        code = plp_fluid_doubts(sheet->notes, &table, reader->bare, error);
    }
    if (code != PLP_SUCCESS) {
        plp_fluid_free(*fluid);
        *fluid = NULL;
        plp_error_locate(error, "%s", path);
    }
    return code;
}

plp_code plp_fluid_table_read(plp_notes *notes, const char *path, plp_fluid **fluid,
                              plp_error *error) {
    static const plp_vocabulary vocabulary = {
        .knows = knows_column,
        .example = "temperature [degC],pressure [Pa],liquid_density [kg/m3],..."};
    table_reader reader = {.constants = {[CRITICAL_PRESSURE] = NAN, [MOLAR_MASS] = NAN}};
    PLP_TRY(plp_sheet_open(notes, path, PLP_MAX_FLUID_BYTES, &vocabulary, &reader.sheet, error));
    const plp_code code = read_table(&reader, path, fluid, error);
    PLP_ARRAY_FREE(&reader.rows);
    plp_sheet_close(reader.sheet);
    return code;
}
