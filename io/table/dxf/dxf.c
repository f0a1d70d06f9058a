/* The pipe of a solve as a drawing. */
#include "io/table/dxf/entities.h"
#include "io/table/dxf/serpentine.h"
#include "io/table/dxf/shaped.h"
#include "io/table/write.h"
#include "models/shell.h"

enum { NOTE_LINES = 3 };

typedef struct drawing {
    plp_text *text;
    plp_design design; /* its numbers only, with the legs as built */
    plp_shape shape; /* without stretches for a plain serpentine, which is drawn from the design */
    double sizes[2], pitch;
    plp_patch outline; /* of the plate, or of the tube's bundle */
    double lettering;  /* its height */
} drawing;

static void put_words(const drawing *sheet, plp_dxf_layer on, double x, double y,
                      const char *words) {
    plp_dxf_words(&(plp_dxf_pen){sheet->text, on, .width = sheet->lettering}, (double[3]){x, y},
                  words);
}

static void put_vertex(const plp_dxf_pen *pen, double x, double y) {
    plp_dxf_vertex(pen, (double[3]){x, y}, 0);
}

static void put_rectangle(plp_text *text, plp_dxf_layer on, const plp_patch *patch) {
    static const double corners[4][2] = {{-0.5, -0.5}, {0.5, -0.5}, {0.5, 0.5}, {-0.5, 0.5}};
    const plp_dxf_pen pen = {.text = text, .layer = on};
    plp_dxf_start_line(&pen, true);
    for (size_t i = 0; i < PLP_COUNT(corners); i++) {
        put_vertex(&pen, patch->x + corners[i][0] * patch->length,
                   patch->y + corners[i][1] * patch->width);
    }
    plp_dxf_end_line(&pen);
}

/* With its name above it. One that is not set is left out. */
static void put_patch(const drawing *sheet, plp_dxf_layer on, size_t index,
                      const plp_patch *patch) {
    if (isnan(patch->x)) {
        return;
    }
    char name[32];
    plp_format(name, sizeof name, "%s_%zu", on == PLP_DXF_HEATERS ? "heater" : "cooler", index + 1);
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
        put_patch(sheet, PLP_DXF_HEATERS, 0,
                  &(plp_patch){0.5 * (hot - all->length), 0, hot, all->width});
        put_patch(sheet, PLP_DXF_COOLERS, 0,
                  &(plp_patch){0.5 * (all->length - cold), 0, cold, all->width});
        return;
    }
    put_rectangle(sheet->text, PLP_DXF_PLATE, all);
    for (size_t i = 0; i < PLP_MOST_HEATERS; i++) {
        put_patch(sheet, PLP_DXF_HEATERS, i, &design->heaters[i].patch);
    }
    for (size_t i = 0; i < PLP_MOST_COOLERS; i++) {
        put_patch(sheet, PLP_DXF_COOLERS, i, &design->coolers[i].patch);
    }
}

/* Each run of one bore as a line of that width, and over them the whole loop. */
static void put_serpentine(const drawing *sheet) {
    plp_centre_line line = plp_serpentine((int)sheet->design.turns,
                                          plp_design_leg_length(&sheet->design), sheet->pitch);
    const plp_drawn_corner *corners = line.items;
    for (size_t i = 0; i < line.count;) {
        const int bore = corners[i].bore;
        const plp_dxf_pen pen = {sheet->text, bore == 0 ? PLP_DXF_BORE_1 : PLP_DXF_BORE_2,
                                 .width = sheet->sizes[bore]};
        plp_dxf_start_line(&pen, false);
        for (; i < line.count && corners[i].bore == bore; i++) {
            put_vertex(&pen, corners[i].x, corners[i].y);
        }
        put_vertex(&pen, corners[i % line.count].x, corners[i % line.count].y);
        plp_dxf_end_line(&pen);
    }
    const plp_dxf_pen pen = {.text = sheet->text, .layer = PLP_DXF_CENTRE_LINE};
    plp_dxf_start_line(&pen, true);
    for (size_t i = 0; i < line.count; i++) {
        put_vertex(&pen, corners[i].x, corners[i].y);
    }
    plp_dxf_end_line(&pen);
    sheet->text->failed = sheet->text->failed || line.failed;
    PLP_ARRAY_FREE(&line);
}

static void describe_length(const drawing *sheet, double links, char *line, size_t size) {
    const plp_design *design = &sheet->design;
    double length = 0;
    for (size_t i = 0; i < sheet->shape.count; i++) {
        length += sheet->shape.length[i];
    }
    if (sheet->shape.count == 0) {
        plp_format(line, size, "Centre line: %.6g mm, with the bends. Pitch: %.4g mm%s.",
                   2e3 * design->turns * plp_design_leg_length(design), 1e3 * sheet->pitch,
                   isnan(design->pitch) ? ", assumed" : "");
    } else if (links > 0) {
        plp_format(line, size,
                   "Legs: %.6g mm. The links between them add %.4g mm, which the model and the "
                   "charge leave out: set bend_radius.",
                   1e3 * length, 1e3 * links);
    } else {
        plp_format(line, size, "Centre line: %.6g mm, with the bends.", 1e3 * length);
    }
}

static void put_notes(const drawing *sheet, const plp_table *table, double links) {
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
    describe_length(sheet, links, lines[1], sizeof lines[1]);
    if (fluid != NULL && charge != NULL && !isnan(charge[0])) {
        plp_format(lines[2], sizeof lines[2], "Charge: %.4g g of %.80s.", 1e3 * charge[0], *fluid);
    }
    for (unsigned char *letter = (unsigned char *)lines[2]; *letter != '\0'; letter++) {
        *letter = *letter < ' ' || *letter > '~' ? '?' : *letter; /* a table's path may hold any */
    }
    const plp_patch *all = &sheet->outline;
    for (size_t i = 0; i < NOTE_LINES && *lines[i] != '\0'; i++) {
        put_words(sheet, PLP_DXF_NOTES, all->x - 0.5 * all->length,
                  all->y - 0.5 * all->width - 2 * (double)(i + 1) * sheet->lettering, lines[i]);
    }
}

static void put_head(const drawing *sheet) {
    const plp_patch *all = &sheet->outline;
    const double low[3] = {all->x - 0.5 * all->length,
                           all->y - 0.5 * all->width - 2 * NOTE_LINES * sheet->lettering};
    const double high[3] = {all->x + 0.5 * all->length,
                            all->y + 0.5 * all->width + 2 * sheet->lettering};
    plp_dxf_begin(sheet->text, low, high);
}

/* Seen from above, with this margin. */
static plp_patch outline_of(const plp_shape *shape, double margin) {
    double low[2] = {INFINITY, INFINITY};
    double high[2] = {-INFINITY, -INFINITY};
    for (size_t i = 0; i < shape->count; i++) {
        for (size_t axis = 0; axis < 2; axis++) {
            low[axis] = fmin(low[axis], fmin(shape->from[axis][i], shape->to[axis][i]));
            high[axis] = fmax(high[axis], fmax(shape->from[axis][i], shape->to[axis][i]));
        }
    }
    return (plp_patch){0.5 * (low[0] + high[0]), 0.5 * (low[1] + high[1]),
                       high[0] - low[0] + 2 * margin, high[1] - low[1] + 2 * margin};
}

/* The models need none for a tube. This is twice its outer size, or less, so that the bends stay
 * within the evaporator and the condenser. */
static double tube_pitch(const plp_design *design, double bore) {
    const double outer = bore + 2 * plp_shell_thickness(design, bore);
    return fmin(2 * outer, fmin(design->evaporator_length, design->condenser_length) / 2);
}

static drawing measure(const plp_table *table) {
    drawing sheet = {.design = plp_design_default(), .shape = plp_table_shape(table)};
    if (sheet.shape.plain && !sheet.shape.has_valves) {
        sheet.shape.count = 0;
    }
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
    if (plp_design_is_plate(design)) {
        sheet.outline = (plp_patch){0, 0, design->plate_length, design->plate_width};
    } else if (sheet.shape.count > 0) {
        sheet.outline = outline_of(&sheet.shape, fmax(sheet.sizes[0], sheet.sizes[1]));
    } else {
        sheet.outline =
            (plp_patch){0, 0, plp_design_leg_length(design), 2 * design->turns * sheet.pitch};
    }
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
    if (sheet.shape.count == 0 && !(leg_length > 2 * sheet.pitch)) {
        return PLP_REFUSE(error,
                          "legs of %.4g mm leave no room to draw bends with a pitch of %.4g mm; "
                          "they must be over twice as long as it",
                          1e3 * leg_length, 1e3 * sheet.pitch);
    }
    double links = 0;
    put_head(&sheet);
    if (sheet.shape.count > 0) {
        links = plp_dxf_shape(&sheet.shape, sheet.sizes, sheet.lettering, text);
    } else {
        put_serpentine(&sheet);
    }
    if (sheet.shape.count == 0 || plp_design_is_plate(&sheet.design)) {
        put_patches(&sheet);
    }
    put_notes(&sheet, table, links);
    plp_dxf_end(text);
    return PLP_SUCCESS;
}

const plp_file_format plp_dxf_format = {"dxf", .check = check_solve, .whole = write_drawing};
