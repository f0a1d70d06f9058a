#include "io/case/fluid_table.h"

#include "base/names.h"
#include "io/case/fluid_doubts.h"
#include "io/sheet/sheet.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

enum {
    REQUIRED = PLP_FLUID_TABLE_REQUIRED,
    CRITICAL_PRESSURE = PLP_FLUID_TABLE_CRITICAL_PRESSURE,
    MOLAR_MASS = PLP_FLUID_TABLE_MOLAR_MASS,
    COLUMNS = PLP_FLUID_TABLE_COLUMNS
};

static const plp_dimension dimensions[COLUMNS] = {
    PLP_TEMPERATURE,   PLP_PRESSURE,     PLP_DENSITY,   PLP_DENSITY,      PLP_SPECIFIC_ENERGY,
    PLP_HEAT_CAPACITY, PLP_VISCOSITY,    PLP_VISCOSITY, PLP_CONDUCTIVITY, PLP_SURFACE_TENSION,
    PLP_HEAT_CAPACITY, PLP_CONDUCTIVITY, PLP_PRESSURE,  PLP_MOLAR_MASS};

plp_dimension plp_fluid_table_dimension(size_t column) { return dimensions[column]; }

const char *plp_fluid_table_heading(size_t column) {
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
    while (column < COLUMNS && !plp_name_equal(name, plp_fluid_table_heading(column))) {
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
    for (size_t column = REQUIRED; column < COLUMNS; column++) {
        plp_suggestion_offer(&suggestion, plp_fluid_table_heading(column));
    }
    if (suggestion.best != NULL) {
        plp_notes_add(reader->sheet->notes, "The column '%s' of %s is not used; did you mean '%s'?",
                      heading->name, plp_sheet_name(reader->sheet), suggestion.best);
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
            return PLP_REFUSE(error, "%s has two columns; keep one",
                              plp_fluid_table_heading(column));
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
    free(reader.values);
    plp_sheet_close(reader.sheet);
    return code;
}
