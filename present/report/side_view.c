/* What the animation shows of the pipe's attitude: its outline seen from the side, along a level
 * line of sight, and the direction of its weight. */
#include "present/plot/transient/run.h"
#include "present/report/report.h"

#include <string.h>

/* The page's two directions, in the pipe's axes. */
typedef struct side_view {
    double right[3], up[3];
    plp_text *json;
    size_t lines;
} side_view;

/* The frames are of the end of the run, so a key that a schedule changes has its last value. */
static double last_value(const plp_table *result, const char *key, double otherwise) {
    const plp_table *history = plp_table_part(result, "history");
    const plp_table *table = plp_table_numbers(history, key) != NULL ? history : result;
    const double *values = plp_table_numbers(table, key);
    const size_t rows = plp_table_rows(table);
    return values != NULL && rows > 0 && isfinite(values[rows - 1]) ? values[rows - 1] : otherwise;
}

static plp_design attitude_of(const plp_table *result) {
    plp_design design = plp_design_default();
    design.inclination = last_value(result, "inclination", design.inclination);
    design.gravity = last_value(result, "gravity", design.gravity);
    design.roll = last_value(result, "roll", 0);
    design.acceleration_x = last_value(result, "acceleration_x", 0);
    design.acceleration_y = last_value(result, "acceleration_y", 0);
    design.acceleration_z = last_value(result, "acceleration_z", 0);
    return design;
}

/* Right is where up would be if the pipe were tilted by a further right angle. */
static side_view view_of(const plp_design *design, plp_text *json) {
    side_view view = {.json = json};
    plp_design at_rest = *design;
    at_rest.gravity = 1;
    at_rest.acceleration_x = at_rest.acceleration_y = at_rest.acceleration_z = 0;
    plp_design_up(&at_rest, view.up);
    at_rest.inclination += 90;
    plp_design_up(&at_rest, view.right);
    return view;
}

static void add_line(side_view *view, const char *zone, const double from[3], const double to[3]) {
    plp_text_printf(view->json, "%s{\"zone\":\"%s\",\"ends\":[[%.5g,%.5g],[%.5g,%.5g]]}",
                    view->lines++ > 0 ? "," : "", zone, plp_dot(view->right, from),
                    plp_dot(view->up, from), plp_dot(view->right, to), plp_dot(view->up, to));
}

/* Only our own words go into the script's data. */
static const char *zone_of(const char *name) {
    if (strncmp(name, "heater", strlen("heater")) == 0) {
        return "heater";
    }
    return strncmp(name, "cooler", strlen("cooler")) == 0 ? "cooler" : "";
}

static void add_patch(side_view *view, const plp_patch_rows *patches, size_t row) {
    static const double corners[5][2] = {{-1, -1}, {1, -1}, {1, 1}, {-1, 1}, {-1, -1}};
    double points[5][3] = {{0}};
    for (size_t i = 0; i < PLP_COUNT(corners); i++) {
        points[i][0] = patches->x[row] + corners[i][0] * patches->length[row] / 2;
        points[i][1] = patches->y[row] + corners[i][1] * patches->width[row] / 2;
        if (i > 0) {
            add_line(view, zone_of(patches->kind[row]), points[i - 1], points[i]);
        }
    }
}

static void add_outline(side_view *view, const plp_run_parts *run) {
    plp_text_add(view->json, "\"outline\":[");
    for (size_t i = 0; i < run->shape.count; i++) {
        const plp_stretch stretch = plp_shape_stretch(&run->shape, i);
        add_line(view, zone_of(run->shape.zone[i]), stretch.from, stretch.to);
    }
    const plp_patch_rows *patches = &run->patches;
    for (size_t i = 0; i < patches->count; i++) {
        const double size = patches->length[i] * patches->width[i];
        if (size > 0 && isfinite(size + patches->x[i] + patches->y[i])) {
            add_patch(view, patches, i);
        }
    }
    plp_text_add(view->json, "],\n");
}

static void add_labels(plp_text *json, const plp_design *design, const plp_style *style) {
    const double acceleration[] = {design->acceleration_x, design->acceleration_y,
                                   design->acceleration_z};
    plp_text_printf(json, "\"labels\":[\"inclination %s\"",
                    plp_label_quantity(style, PLP_ANGLE, design->inclination).text);
    if (design->roll != 0) {
        plp_text_printf(json, ",\"roll %s\"",
                        plp_label_quantity(style, PLP_ANGLE, design->roll).text);
    }
    plp_text_printf(json, ",\"g = %s\"",
                    plp_label_quantity(style, PLP_ACCELERATION, design->gravity).text);
    for (size_t axis = 0; axis < 3; axis++) {
        if (acceleration[axis] != 0) {
            plp_text_printf(json, ",\"a(%c) = %s\"", "xyz"[axis],
                            plp_label_quantity(style, PLP_ACCELERATION, acceleration[axis]).text);
        }
    }
    plp_text_add(json, "]");
}

void plp_report_side_view(plp_text *json, const plp_table *result, const plp_run_parts *run) {
    const plp_design design = attitude_of(result);
    side_view view = view_of(&design, json);
    double up[3];
    const double weight = plp_design_up(&design, up);
    const double scale = weight > 1e-6 ? 1 / weight : 0;
    const bool accelerates =
        design.acceleration_x != 0 || design.acceleration_y != 0 || design.acceleration_z != 0;
    plp_text_printf(json,
                    "\"gravity\":{\"acts\":%s,\"name\":\"%s\",\"slope\":%.5g,\"down\":[%.5g,%.5g],",
                    scale > 0 ? "true" : "false", accelerates ? "g − a" : "g", scale * up[0],
                    -scale * plp_dot(view.right, up), -scale * plp_dot(view.up, up));
    add_outline(&view, run);
    add_labels(json, &design, plp_table_style(result));
    plp_text_add(json, "},\n");
}
