#include "io/case/path_file.h"

#include "base/array.h"
#include "base/names.h"
#include "io/sheet/sheet.h"
#include "io/text/input_limits.h"

enum { X, Y, Z, BORE, ZONE, VALVE, COLUMNS };

static const char *const headings[COLUMNS] = {"x", "y", "z", "bore", "zone", "valve"};
static const double farthest = 1000; /* m, from the origin */

typedef struct path_reader {
    plp_sheet *sheet;
    bool present[COLUMNS];
    size_t cell[COLUMNS];
    plp_notation notation[COLUMNS];
    plp_stretch first_valve;
    PLP_ARRAY(plp_stretch) corners;
} path_reader;

static int column_index(const char *name) {
    int column = 0;
    while (column < COLUMNS && !plp_name_equal(name, headings[column])) {
        column++;
    }
    return column;
}

static bool knows_column(const char *name, plp_dimension *dimension) {
    const int column = column_index(name);
    *dimension = column <= Z ? PLP_LENGTH : (column == BORE ? PLP_NUMBER : PLP_DIMENSIONS);
    return column < COLUMNS;
}

/* A misspelt column of valves or bores would silently give another pipe. */
static plp_code pass_over(const path_reader *reader, const plp_sheet_column *column,
                          plp_error *error) {
    plp_suggestion suggestion = {.typed = column->heading.name};
    for (int i = BORE; i < COLUMNS; i++) {
        plp_suggestion_offer(&suggestion, headings[i]);
    }
    if (suggestion.best != NULL) {
        return PLP_REFUSE(error, "unknown column '%.60s'; did you mean '%s'?", column->text,
                          suggestion.best);
    }
    if (*column->text != '\0') {
        plp_notes_add(
            reader->sheet->notes,
            "The column '%.60s' of %s is not used: a path has x, y, z, bore, zone and valve.",
            column->text, plp_sheet_name(reader->sheet));
    }
    return PLP_SUCCESS;
}

static plp_code take_column(path_reader *reader, size_t index, plp_error *error) {
    const plp_sheet *sheet = reader->sheet;
    const plp_heading *heading = &sheet->columns[index].heading;
    const int column = column_index(heading->name);
    if (column == COLUMNS) {
        return pass_over(reader, &sheet->columns[index], error);
    }
    if (reader->present[column]) {
        return PLP_REFUSE(error, "%s has two columns; keep one", headings[column]);
    }
    reader->present[column] = true;
    reader->cell[column] = index;
    reader->notation[column] = sheet->notation;
    PLP_TRY(column <= Z ? plp_heading_unit(heading, &reader->notation[column].unit, error)
                        : PLP_SUCCESS);
    return column <= Z ? plp_sheet_check_unit(sheet, index, error) : PLP_SUCCESS;
}

static plp_code find_columns(path_reader *reader, plp_error *error) {
    for (size_t i = 0; i < reader->sheet->count; i++) {
        PLP_TRY(take_column(reader, i, error));
    }
    if (!reader->present[X] || !reader->present[Y]) {
        return PLP_REFUSE(error, "the path lacks a column: add '%s [mm]'",
                          reader->present[X] ? "y" : "x");
    }
    return PLP_SUCCESS;
}

/* "" if the column or its value is missing. */
static const char *text_in(const path_reader *reader, const plp_record *row, int column) {
    const char *text = reader->present[column] ? row->cells[reader->cell[column]] : "";
    return plp_cell_is_missing(text) ? "" : text;
}

static plp_code read_place(const path_reader *reader, const plp_record *row, int axis,
                           double *value, plp_error *error) {
    const char *text = text_in(reader, row, axis);
    if (*text == '\0') {
        return axis == Z &&
                       (!reader->present[Z] || reader->sheet->columns[reader->cell[Z]].filled == 0)
                   ? PLP_SUCCESS
                   : PLP_REFUSE(error, "%s has no value; fill it in or remove the row",
                                headings[axis]);
    }
    plp_code code =
        plp_parse_noted_quantity(text, PLP_LENGTH, &reader->notation[axis], value, error);
    if (code == PLP_SUCCESS && !(fabs(*value) <= farthest)) {
        code = PLP_REFUSE(error, "'%.60s' is over %g m from the origin; check its unit", text,
                          farthest);
    }
    if (code != PLP_SUCCESS) {
        plp_error_locate(error, "%s", headings[axis]);
    }
    return code;
}

static plp_code read_bore(const path_reader *reader, const char *text, int *bore,
                          plp_error *error) {
    double number = 1;
    if (*text != '\0' && (plp_parse_noted_quantity(text, PLP_NUMBER, &reader->notation[BORE],
                                                   &number, NULL) != PLP_SUCCESS ||
                          (number != 1 && number != 2))) {
        return PLP_REFUSE(
            error, "bore is '%.60s': write 1 or 2, to choose between the case's two sizes", text);
    }
    *bore = number == 2;
    return PLP_SUCCESS;
}

static plp_code read_zone(const char *text, int *zone, plp_error *error) {
    for (*zone = 0; *zone <= PLP_NO_ZONE; ++*zone) {
        char name[PLP_ZONE_NAME_LENGTH];
        plp_zone_name(*zone, name);
        if (plp_name_equal(text, name)) {
            return PLP_SUCCESS;
        }
    }
    return PLP_REFUSE(error,
                      "zone is '%.60s': write heater_1 to heater_%d or cooler_1 to cooler_%d, or "
                      "leave it empty",
                      text, PLP_MOST_HEATERS, PLP_MOST_COOLERS);
}

static plp_code read_valve(path_reader *reader, const char *text, plp_stretch *corner,
                           plp_error *error) {
    corner->valve = plp_name_equal(text, "forward") - plp_name_equal(text, "backward");
    if (corner->valve == 0 && *text != '\0') {
        return PLP_REFUSE(error, "valve is '%.60s': write forward or backward, or leave it empty",
                          text);
    }
    if (corner->valve * reader->first_valve.valve < 0) {
        return PLP_REFUSE(error,
                          "this valve opposes that of line %d, so nothing could go round: make "
                          "all forward, or all backward",
                          reader->first_valve.line);
    }
    if (reader->first_valve.valve == 0) {
        reader->first_valve = *corner;
    }
    return PLP_SUCCESS;
}

static plp_code add_row(void *context, const plp_record *row, plp_error *error) {
    path_reader *reader = context;
    PLP_TRY(plp_sheet_check_row(reader->sheet, row, error));
    const size_t count = reader->corners.count;
    if (count == PLP_MOST_PATH_ROWS) {
        return PLP_REFUSE(error,
                          "the path has more than the limit of %d rows: draw its bends with "
                          "fewer corners",
                          PLP_MOST_PATH_ROWS);
    }
    plp_stretch corner = {.line = (int)row->line};
    for (int axis = X; axis <= Z; axis++) {
        PLP_TRY(read_place(reader, row, axis, &corner.from[axis], error));
    }
    if (count > 0 && plp_distance(reader->corners.items[count - 1].from, corner.from) < 1e-9) {
        return PLP_REFUSE(error,
                          "this corner repeats that of line %d, so the stretch between them has "
                          "no length: remove one of the two rows",
                          reader->corners.items[count - 1].line);
    }
    PLP_TRY(read_bore(reader, text_in(reader, row, BORE), &corner.bore, error));
    PLP_TRY(read_zone(text_in(reader, row, ZONE), &corner.zone, error));
    PLP_TRY(read_valve(reader, text_in(reader, row, VALVE), &corner, error));
    PLP_ARRAY_ADD(&reader->corners, corner);
    return reader->corners.failed ? PLP_NO_MEMORY(error) : PLP_SUCCESS;
}

static plp_code read_path(path_reader *reader, const char *name, plp_path_file **file,
                          plp_error *error) {
    plp_sheet *sheet = reader->sheet;
    PLP_TRY(plp_sheet_locate(sheet, sheet->header_line, find_columns(reader, error), error));
    PLP_TRY(plp_sheet_each_row(sheet, add_row, reader, error));
    if (reader->corners.count < 3) {
        return PLP_REFUSE(error, "%s: a path needs three or more rows, one for each corner", name);
    }
    *file = plp_path_file_create(name, reader->corners.items, reader->corners.count);
    return *file != NULL ? PLP_SUCCESS : PLP_NO_MEMORY(error);
}

plp_code plp_path_file_read(plp_notes *notes, const char *name, plp_path_file **file,
                            plp_error *error) {
    static const plp_vocabulary vocabulary = {.knows = knows_column,
                                              .example = "x [mm],y [mm],z [mm],bore,zone,valve"};
    path_reader reader = {0};
    *file = NULL;
    PLP_TRY(plp_sheet_open(notes, name, PLP_MAX_PATH_BYTES, &vocabulary, &reader.sheet, error));
    const plp_code code = read_path(&reader, name, file, error);
    PLP_ARRAY_FREE(&reader.corners);
    plp_sheet_close(reader.sheet);
    return code;
}
