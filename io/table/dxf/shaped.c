#include "io/table/dxf/shaped.h"

#include "base/bisect.h"
#include "io/table/dxf/entities.h"

#include <string.h>

/* A stretch that is longer than its chord is an arc, which turns as the line does round it. */
static double bulge_of(const plp_shape *shape, size_t index) {
    const plp_stretch stretch = plp_shape_stretch(shape, index);
    const double chord = plp_distance(stretch.from, stretch.to) / stretch.length;
    if (!(chord < 1 - 1e-6)) {
        return 0;
    }
    plp_bisection half_angle = {.holds = 0, .fails = M_PI_2, .halvings = 40};
    while (plp_bisect_next(&half_angle)) {
        plp_bisect_narrow(&half_angle, sin(half_angle.middle) > chord * half_angle.middle);
    }
    double before[3];
    double after[3];
    const plp_stretch last = plp_shape_stretch(shape, index + shape->count - 1);
    const plp_stretch next = plp_shape_stretch(shape, index + 1);
    plp_stretch_direction(&last, before);
    plp_stretch_direction(&next, after);
    return copysign(tan(half_angle.holds / 2), before[0] * after[1] - before[1] * after[0]);
}

static void put_start(const plp_dxf_pen *pen, const plp_shape *shape, size_t index) {
    const plp_stretch stretch = plp_shape_stretch(shape, index);
    plp_dxf_vertex(pen, stretch.from, bulge_of(shape, index));
}

static void put_end(const plp_dxf_pen *pen, const plp_shape *shape, size_t index) {
    const plp_stretch stretch = plp_shape_stretch(shape, index);
    plp_dxf_vertex(pen, stretch.to, 0);
}

/* The link that closes the loop passes outside the others. */
static void put_detour(const plp_dxf_pen *pen, const plp_shape *shape, double clearance) {
    const plp_stretch last = plp_shape_stretch(shape, shape->count - 1);
    const plp_stretch first = plp_shape_stretch(shape, 0);
    double out[3];
    plp_stretch_direction(&last, out);
    const double *const ends[] = {last.to, first.from};
    for (size_t i = 0; i < PLP_COUNT(ends); i++) {
        double point[3];
        for (size_t axis = 0; axis < 3; axis++) {
            point[axis] = ends[i][axis] + clearance * out[axis];
        }
        plp_dxf_vertex(pen, point, 0);
    }
}

static double put_centre_line(const plp_dxf_pen *pen, const plp_shape *shape) {
    double links = 0;
    double pitch = 0;
    plp_dxf_start_line(pen, !shape->sealed);
    for (size_t i = 0; i < shape->count; i++) {
        const double gap = plp_shape_gap(shape, i);
        const bool last = i + 1 == shape->count;
        put_start(pen, shape, i);
        if (gap > 0 || (last && shape->sealed)) {
            put_end(pen, shape, i);
        }
        if (last && gap > 1.5 * pitch) {
            put_detour(pen, shape, pitch);
            links += 2 * pitch;
        }
        pitch = fmax(pitch, gap);
        links += gap;
    }
    plp_dxf_end_line(pen);
    return links;
}

/* One line for the stretches from `first` that are joined and alike in bore or in zone. Returns the
 * next stretch. */
static size_t put_run(const plp_dxf_pen *pen, const plp_shape *shape, size_t first, bool by_zone) {
    plp_dxf_start_line(pen, false);
    size_t next = first;
    do {
        put_start(pen, shape, next++);
    } while (next < shape->count && plp_shape_gap(shape, next - 1) == 0 &&
             (by_zone ? strcmp(shape->zone[next], shape->zone[first]) == 0
                      : shape->bore[next] == shape->bore[first]));
    put_end(pen, shape, next - 1);
    plp_dxf_end_line(pen);
    return next;
}

/* Each is named where it first begins. */
static void put_zones(plp_dxf_pen pen, const plp_shape *shape, double lettering) {
    for (int zone = 0; zone < PLP_NO_ZONE; zone++) {
        char name[PLP_ZONE_NAME_LENGTH];
        plp_zone_name(zone, name);
        pen.layer = zone < PLP_FIRST_COOLER ? PLP_DXF_HEATERS : PLP_DXF_COOLERS;
        for (size_t i = 0, runs = 0; i < shape->count;) {
            const bool inside = strcmp(shape->zone[i], name) == 0;
            if (inside && runs++ == 0) {
                const plp_stretch stretch = plp_shape_stretch(shape, i);
                plp_dxf_words(&(plp_dxf_pen){pen.text, pen.layer, .width = lettering}, stretch.from,
                              name);
            }
            i = inside ? put_run(&pen, shape, i, true) : i + 1;
        }
    }
}

/* A triangle that points the way it lets the fluid go. */
static void put_valve(const plp_dxf_pen *pen, const plp_stretch *stretch, double size) {
    double place[3];
    double along[3];
    plp_stretch_point(stretch, stretch->valve_at, place);
    plp_stretch_direction(stretch, along);
    const double level = hypot(along[0], along[1]);
    const double aside[3] = {level > 1e-6 ? -along[1] / level : 0,
                             level > 1e-6 ? along[0] / level : 1, 0};
    static const double corners[3][2] = {{1, 0}, {-0.5, 0.6}, {-0.5, -0.6}};
    plp_dxf_start_line(pen, true);
    for (size_t i = 0; i < PLP_COUNT(corners); i++) {
        double point[3];
        for (size_t axis = 0; axis < 3; axis++) {
            point[axis] = place[axis] + size * (corners[i][0] * stretch->valve * along[axis] +
                                                corners[i][1] * aside[axis]);
        }
        plp_dxf_vertex(pen, point, 0);
    }
    plp_dxf_end_line(pen);
}

double plp_dxf_shape(const plp_shape *shape, const double bores[2], double lettering,
                     plp_text *text) {
    plp_dxf_pen pen = {text, .spatial = !shape->flat};
    for (size_t i = 0; i < shape->count;) {
        const int bore = plp_shape_stretch(shape, i).bore;
        pen.layer = bore == 0 ? PLP_DXF_BORE_1 : PLP_DXF_BORE_2;
        pen.width = bores[bore];
        i = put_run(&pen, shape, i, false);
    }
    pen.width = 0;
    pen.layer = PLP_DXF_CENTRE_LINE;
    const double links = put_centre_line(&pen, shape);
    put_zones(pen, shape, lettering);
    pen.layer = PLP_DXF_VALVES;
    for (size_t i = 0; i < shape->count; i++) {
        const plp_stretch stretch = plp_shape_stretch(shape, i);
        if (stretch.valve != 0) {
            put_valve(&pen, &stretch, 1.5 * bores[stretch.bore]);
        }
    }
    return links;
}
