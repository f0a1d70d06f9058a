#include "io/table/shape.h"

#include <string.h>

static const double rounding = 1e-9; /* m */

static double number_of(const plp_table *result, const char *key) {
    const double *numbers = plp_table_numbers(result, key);
    return numbers != NULL ? numbers[0] : NAN;
}

plp_shape plp_table_shape(const plp_table *result) {
    static const char *const names[2][3] = {{"x", "y", "z"}, {"end_x", "end_y", "end_z"}};
    const plp_table *part = plp_table_part(result, "path");
    if (plp_table_rows(part) == 0) {
        return (plp_shape){.plain = true};
    }
    const char *const *ends = plp_table_texts(result, "ends");
    plp_shape shape = {.count = plp_table_rows(part),
                       .length = plp_table_numbers(part, "length"),
                       .bore = plp_table_numbers(part, "bore"),
                       .valve_at = plp_table_numbers(part, "valve_at"),
                       .zone = plp_table_texts(part, "zone"),
                       .valve = plp_table_texts(part, "valve"),
                       .sealed = ends != NULL && strcmp(ends[0], "sealed") == 0,
                       .flat = true};
    for (size_t axis = 0; axis < 3; axis++) {
        shape.from[axis] = plp_table_numbers(part, names[0][axis]);
        shape.to[axis] = plp_table_numbers(part, names[1][axis]);
    }
    for (size_t i = 0; i < shape.count; i++) {
        shape.flat = shape.flat && fabs(shape.from[2][i]) + fabs(shape.to[2][i]) < rounding;
        shape.has_valves = shape.has_valves || *shape.valve[i] != '\0';
    }
    shape.plain = !shape.sealed && plp_table_find(result, "path") == NULL &&
                  number_of(result, "condensers") != 2 && !(number_of(result, "bend_radius") > 0) &&
                  !(fabs(number_of(result, "fold_angle")) > 0);
    return shape;
}

plp_stretch plp_shape_stretch(const plp_shape *shape, size_t index) {
    index %= shape->count;
    const char *valve = shape->valve[index];
    plp_stretch stretch = {.length = shape->length[index],
                           .bore = (int)shape->bore[index] - 1,
                           .valve =
                               (strcmp(valve, "forward") == 0) - (strcmp(valve, "backward") == 0),
                           .valve_at = shape->valve_at[index]};
    for (size_t axis = 0; axis < 3; axis++) {
        stretch.from[axis] = shape->from[axis][index];
        stretch.to[axis] = shape->to[axis][index];
    }
    return stretch;
}

double plp_shape_gap(const plp_shape *shape, size_t index) {
    const plp_stretch stretch = plp_shape_stretch(shape, index);
    const plp_stretch next = plp_shape_stretch(shape, index + 1);
    const double gap = plp_distance(stretch.to, next.from);
    return gap < rounding || (shape->sealed && index + 1 == shape->count) ? 0 : gap;
}
