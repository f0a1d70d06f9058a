/* The pipe of a solve as a drawing in mm: ASCII DXF of release 12, which every CAD program reads.
 * A file is pairs of lines, a group code and its value. */
#include "io/table/dxf/serpentine.h"
#include "io/table/write.h"
#include "models/shell.h"

typedef enum layer { CENTRE_LINE, BORE_1, BORE_2, HEATERS, COOLERS, PLATE, NOTES, LAYERS } layer;

static const struct {
    const char *name;
    int colour;
} layers[LAYERS] = {{"CENTRE_LINE", 7}, {"BORE_1", 8}, {"BORE_2", 9}, {"HEATERS", 1},
                    {"COOLERS", 150},   {"PLATE", 7},  {"NOTES", 7}};

typedef struct drawing {
    plp_text *text;
    plp_design design; /* its numbers only, with the legs as built */
    double sizes[2], pitch;
    plp_patch outline; /* of the plate, or of the tube's bundle */
    double lettering;  /* its height */
} drawing;

static void put_length(plp_text *text, int code, double metres) {
    plp_text_printf(text, "%d\n%.6f\n", code, 1e3 * metres);
}

/* `code` is that of x. */
static void put_point(plp_text *text, int code, double x, double y) {
    put_length(text, code, x);
    put_length(text, code + 10, y);
    put_length(text, code + 20, 0);
}

static void start_entity(plp_text *text, const char *type, layer on) {
    plp_text_printf(text, "0\n%s\n8\n%s\n", type, layers[on].name);
}

static void start_polyline(plp_text *text, layer on, bool closed, double width) {
    start_entity(text, "POLYLINE", on);
    plp_text_printf(text, "66\n1\n70\n%d\n", closed);
    put_point(text, 10, 0, 0);
    put_length(text, 40, width);
    put_length(text, 41, width);
}

static void put_vertex(plp_text *text, layer on, double x, double y) {
    start_entity(text, "VERTEX", on);
    put_point(text, 10, x, y);
}

static void put_words(const drawing *sheet, layer on, double x, double y, const char *words) {
    start_entity(sheet->text, "TEXT", on);
    put_point(sheet->text, 10, x, y);
    put_length(sheet->text, 40, sheet->lettering);
    plp_text_printf(sheet->text, "1\n%s\n", words);
}

static void put_rectangle(plp_text *text, layer on, const plp_patch *patch) {
    static const double corners[4][2] = {{-0.5, -0.5}, {0.5, -0.5}, {0.5, 0.5}, {-0.5, 0.5}};
    start_polyline(text, on, true, 0);
    for (size_t i = 0; i < PLP_COUNT(corners); i++) {
        put_vertex(text, on, patch->x + corners[i][0] * patch->length,
                   patch->y + corners[i][1] * patch->width);
    }
    start_entity(text, "SEQEND", on);
}

/* With its name above it. One that is not set is left out. */
static void put_patch(const drawing *sheet, layer on, size_t index, const plp_patch *patch) {
    if (isnan(patch->x)) {
        return;
    }
    char name[32];
    plp_format(name, sizeof name, "%s_%zu", on == HEATERS ? "heater" : "cooler", index + 1);
    put_rectangle(sheet->text, on, patch);
    put_words(sheet, on, patch->x - 0.5 * patch->length,
              patch->y + 0.5 * (patch->width + sheet->lettering), name);
}

static void put_patches(const drawing *sheet) {
    const plp_design *design = &sheet->design;
    const plp_patch *all = &sheet->outline;
    if (!plp_design_is_plate(design)) {
        const double hot = design->evaporator_length;
        const double cold = design->condenser_length;
        put_patch(sheet, HEATERS, 0, &(plp_patch){0.5 * (hot - all->length), 0, hot, all->width});
        put_patch(sheet, COOLERS, 0, &(plp_patch){0.5 * (all->length - cold), 0, cold, all->width});
        return;
    }
    put_rectangle(sheet->text, PLATE, all);
    for (size_t i = 0; i < PLP_MOST_HEATERS; i++) {
        put_patch(sheet, HEATERS, i, &design->heaters[i].patch);
    }
    for (size_t i = 0; i < PLP_MOST_COOLERS; i++) {
        put_patch(sheet, COOLERS, i, &design->coolers[i].patch);
    }
}

/* Each run of one bore as a line of that width, and over them the whole loop. */
static void put_channel(const drawing *sheet, const plp_centre_line *line) {
    const plp_drawn_corner *corners = line->items;
    for (size_t i = 0; i < line->count;) {
        const int bore = corners[i].bore;
        const layer on = bore == 0 ? BORE_1 : BORE_2;
        start_polyline(sheet->text, on, false, sheet->sizes[bore]);
        for (; i < line->count && corners[i].bore == bore; i++) {
            put_vertex(sheet->text, on, corners[i].x, corners[i].y);
        }
        put_vertex(sheet->text, on, corners[i % line->count].x, corners[i % line->count].y);
        start_entity(sheet->text, "SEQEND", on);
    }
    start_polyline(sheet->text, CENTRE_LINE, true, 0);
    for (size_t i = 0; i < line->count; i++) {
        put_vertex(sheet->text, CENTRE_LINE, corners[i].x, corners[i].y);
    }
    start_entity(sheet->text, "SEQEND", CENTRE_LINE);
}

enum { NOTE_LINES = 3 };

static void put_notes(const drawing *sheet, const plp_table *table) {
    const plp_design *design = &sheet->design;
    const char *const *fluid = plp_table_texts(table, "fluid");
    const double *charge = plp_table_numbers(table, "fill_mass");
    char lines[NOTE_LINES][160] = {""};
    char depth[48] = "";
    if (!isnan(design->width_1)) {
        plp_format(depth, sizeof depth, ", %.4g mm deep", 1e3 * design->channel_depth);
    }
    plp_format(lines[0], sizeof lines[0], "Bore 1: %.4g mm. Bore 2: %.4g mm%s.",
               1e3 * sheet->sizes[0], 1e3 * sheet->sizes[1], depth);
    plp_format(lines[1], sizeof lines[1], "Centre line: %.6g mm, with the bends. Pitch: %.4g mm%s.",
               2e3 * design->turns * plp_design_leg_length(design), 1e3 * sheet->pitch,
               isnan(design->pitch) ? ", assumed" : "");
    if (fluid != NULL && charge != NULL && !isnan(charge[0])) {
        plp_format(lines[2], sizeof lines[2], "Charge: %.4g g of %.80s.", 1e3 * charge[0], *fluid);
    }
    for (unsigned char *letter = (unsigned char *)lines[2]; *letter != '\0'; letter++) {
        *letter = *letter < ' ' || *letter > '~' ? '?' : *letter; /* a table's path may hold any */
    }
    for (size_t i = 0; i < NOTE_LINES && *lines[i] != '\0'; i++) {
        put_words(sheet, NOTES, -0.5 * sheet->outline.length,
                  -0.5 * sheet->outline.width - 2 * (double)(i + 1) * sheet->lettering, lines[i]);
    }
}

static void put_head(const drawing *sheet) {
    enum { MILLIMETRES = 4 };
    plp_text *text = sheet->text;
    const double x = 0.5 * sheet->outline.length;
    const double y = 0.5 * sheet->outline.width;
    plp_text_printf(text, "0\nSECTION\n2\nHEADER\n9\n$ACADVER\n1\nAC1009\n9\n$INSUNITS\n70\n%d\n",
                    MILLIMETRES);
    plp_text_add(text, "9\n$EXTMIN\n");
    put_point(text, 10, -x, -y - 2 * NOTE_LINES * sheet->lettering);
    plp_text_add(text, "9\n$EXTMAX\n");
    put_point(text, 10, x, y + 2 * sheet->lettering);
    plp_text_add(text, "0\nENDSEC\n0\nSECTION\n2\nTABLES\n0\nTABLE\n2\nLTYPE\n70\n1\n0\nLTYPE\n2\n"
                       "CONTINUOUS\n70\n0\n3\nSolid line\n72\n65\n73\n0\n40\n0.0\n0\nENDTAB\n");
    plp_text_printf(text, "0\nTABLE\n2\nLAYER\n70\n%d\n", LAYERS);
    for (size_t i = 0; i < LAYERS; i++) {
        plp_text_printf(text, "0\nLAYER\n2\n%s\n70\n0\n62\n%d\n6\nCONTINUOUS\n", layers[i].name,
                        layers[i].colour);
    }
    plp_text_add(text, "0\nENDTAB\n0\nENDSEC\n0\nSECTION\n2\nENTITIES\n");
}

/* The models need none for a tube. This is twice its outer size, or less, so that the bends stay
 * within the evaporator and the condenser. */
static double tube_pitch(const plp_design *design, double bore) {
    const double outer = bore + 2 * plp_shell_thickness(design, bore);
    return fmin(2 * outer, fmin(design->evaporator_length, design->condenser_length) / 2);
}

static drawing measure(const plp_table *table) {
    drawing sheet = {.design = plp_design_default()};
    plp_design *design = &sheet.design;
    for (size_t i = 0; i < plp_table_columns(table); i++) {
        const plp_column *column = plp_table_column(table, i);
        const plp_key *key = plp_column_key(column);
        if (key != NULL && column->numbers != NULL && key != plp_key_find("deviation") &&
            key != plp_key_find("inner_diameter")) {
            plp_design_set(design, key, (plp_value){.number = column->numbers[0]});
        }
    }
    plp_design_legs(design, sheet.sizes);
    sheet.pitch = isnan(design->pitch) ? tube_pitch(design, fmax(sheet.sizes[0], sheet.sizes[1]))
                                       : design->pitch;
    sheet.outline =
        plp_design_is_plate(design)
            ? (plp_patch){0, 0, design->plate_length, design->plate_width}
            : (plp_patch){0, 0, plp_design_leg_length(design), 2 * design->turns * sheet.pitch};
    sheet.lettering = sheet.outline.length / 80;
    return sheet;
}

static plp_code check_solve(const plp_table *table, plp_error *error) {
    if (plp_table_kind_of(table) != PLP_TABLE_SOLVE) {
        return PLP_REFUSE(error, "only the result of solve can be drawn as dxf; for an optimum, "
                                 "write it as a case and solve that");
    }
    return PLP_SUCCESS;
}

static plp_code write_drawing(const plp_table *table, plp_text *text, plp_error *error) {
    drawing sheet = measure(table);
    sheet.text = text;
    const double leg_length = plp_design_leg_length(&sheet.design);
    if (!(leg_length > 2 * sheet.pitch)) {
        return PLP_REFUSE(error,
                          "legs of %.4g mm leave no room to draw bends with a pitch of %.4g mm; "
                          "they must be over twice as long as it",
                          1e3 * leg_length, 1e3 * sheet.pitch);
    }
    plp_centre_line line = plp_serpentine((int)sheet.design.turns, leg_length, sheet.pitch);
    put_head(&sheet);
    put_channel(&sheet, &line);
    put_patches(&sheet);
    put_notes(&sheet, table);
    plp_text_add(text, "0\nENDSEC\n0\nEOF\n");
    text->failed = text->failed || line.failed;
    PLP_ARRAY_FREE(&line);
    return PLP_SUCCESS;
}

const plp_file_format plp_dxf_format = {"dxf", .check = check_solve, .whole = write_drawing};
