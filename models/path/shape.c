/* The serpentine starts at the high end of leg 1, runs down it to low x, and comes back up leg 2.
 * It is centred on the origin, as far as it is not folded. */
#include "models/path/shape.h"

#include "models/shell.h"

#include <stdlib.h>
#include <string.h>

enum { QUARTER_CHORDS = 4 };

typedef struct pen {
    const plp_design *design;
    plp_path *path;
    double x, y; /* before folding */
    int bore, zone;
    double half, pitch; /* of a leg's length; between legs */
    double fold;        /* its x, or infinite */
    double valve_x;     /* NaN while this leg has no valve to come */
    int valve;
} pen;

double plp_design_pitch(const plp_design *design) {
    if (!isnan(design->pitch) || design->bend_radius > 0) {
        return isnan(design->pitch) ? 2 * design->bend_radius : design->pitch;
    }
    double size[2];
    plp_design_legs(design, size);
    const double bore = 0.5 * (size[0] + size[1]);
    return 3 * (bore + fmax(plp_shell_thickness(design, bore), 0));
}

static void place(const pen *p, double x, double y, double point[3]) {
    const double beyond = plp_max(x - p->fold, 0);
    const double angle = beyond > 0 ? p->design->fold_angle * (PLP_PI / 180) : 0;
    point[0] = x - beyond * (1 - cos(angle));
    point[1] = y;
    point[2] = beyond * sin(angle);
}

static void draw(pen *p, double x, double y, double length) {
    plp_stretch stretch = {.length = length, .bore = p->bore, .zone = p->zone};
    place(p, p->x, p->y, stretch.from);
    place(p, x, y, stretch.to);
    if (length > 1e-12 * p->half) {
        if ((p->valve_x - p->x) * (p->valve_x - x) <= 0) {
            stretch.valve = p->valve;
            stretch.valve_at = (p->valve_x - p->x) / (x - p->x);
            p->valve_x = NAN;
        }
        plp_path_add(p->path, &stretch);
    }
    p->x = x;
    p->y = y;
}

static void draw_along(pen *p, double x) {
    if ((p->fold - p->x) * (p->fold - x) < 0) {
        draw(p, p->fold, p->y, fabs(p->fold - p->x));
    }
    draw(p, x, p->y, fabs(x - p->x));
}

static void draw_leg(pen *p, double direction) {
    const plp_design *d = p->design;
    const struct {
        int zone;
        double length;
    } parts[] = {{PLP_FIRST_COOLER + 1, d->condenser_length},
                 {PLP_NO_ZONE, d->adiabatic_length},
                 {0, d->evaporator_length},
                 {PLP_NO_ZONE, d->adiabatic_length},
                 {PLP_FIRST_COOLER, d->condenser_length}};
    const int first = d->condensers == 2 ? 0 : 2;
    const int last = (int)PLP_COUNT(parts) - 1;
    if (plp_design_is_plate(d)) {
        draw_along(p, direction * p->half);
        return;
    }
    for (int i = first; i <= last; i++) {
        const int part = direction > 0 ? i : first + last - i;
        p->zone = parts[part].zone;
        draw_along(p, i == last ? direction * p->half : p->x + direction * parts[part].length);
    }
}

/* A quarter of a circle, from one direction to the next. */
static void draw_quarter(pen *p, const double from[2], const double to[2]) {
    const double radius = p->design->bend_radius;
    const double start[2] = {p->x, p->y};
    for (int i = 1; i <= QUARTER_CHORDS; i++) {
        const double angle = 0.5 * PLP_PI * i / QUARTER_CHORDS;
        const double on = radius * sin(angle);
        const double aside = radius * (1 - cos(angle));
        draw(p, start[0] + on * from[0] + aside * to[0], start[1] + on * from[1] + aside * to[1],
             0.5 * PLP_PI * radius / QUARTER_CHORDS);
    }
}

/* From the end of a leg to the start of the one at `y`, `clearance` further out than a plain bend.
 * It has the zone of the legs' ends, and changes its bore in its middle. */
static void draw_bend(pen *p, double direction, double y, double clearance) {
    const double across = copysign(1, y - p->y);
    const double middle = 0.5 * (p->y + y);
    const double straight = plp_max(fabs(y - middle) - p->design->bend_radius, 0);
    draw_along(p, p->x + direction * clearance);
    draw_quarter(p, (double[]){direction, 0}, (double[]){0, across});
    draw(p, p->x, middle, straight);
    p->bore = !p->bore;
    draw(p, p->x, middle + across * straight, straight);
    draw_quarter(p, (double[]){0, across}, (double[]){-direction, 0});
    draw_along(p, direction * p->half);
}

/* Midway between the first heater and the first cooler; `towards` is the sign of x from the cooler
 * to the heater. */
static double valve_place(const pen *p, double *towards) {
    const plp_design *d = p->design;
    *towards = -1;
    if (!plp_design_is_plate(d)) {
        return p->half - d->condenser_length - 0.5 * d->adiabatic_length;
    }
    const plp_patch *heater = &d->heaters[0].patch;
    const plp_patch *cooler = &d->coolers[0].patch;
    for (size_t i = 1; i < PLP_MOST_HEATERS && isnan(heater->x); i++) {
        heater = &d->heaters[i].patch;
    }
    for (size_t i = 1; i < PLP_MOST_COOLERS && isnan(cooler->x); i++) {
        cooler = &d->coolers[i].patch;
    }
    *towards = heater->x > cooler->x ? 1 : -1;
    const double x =
        0.5 * (heater->x + cooler->x + *towards * 0.5 * (cooler->length - heater->length));
    return plp_clamp(x, -0.9 * p->half, 0.9 * p->half);
}

static void arm_valve(pen *p, int leg, double direction) {
    const plp_design *d = p->design;
    const int turn = leg / 2;
    const double share = d->check_valves / d->turns;
    if (d->check_valves > 0 && p->bore != plp_design_rising_leg(d) &&
        floor((turn + 1) * share + 0.5) > floor(turn * share + 0.5)) {
        double towards = 0;
        p->valve_x = valve_place(p, &towards);
        p->valve = towards == direction ? 1 : -1;
    }
}

static void draw_serpentine(const plp_design *design, plp_path *path) {
    const int legs = 2 * (int)design->turns;
    pen p = {design,
             path,
             .zone = PLP_NO_ZONE,
             .half = 0.5 * plp_design_leg_length(design),
             .pitch = plp_design_pitch(design),
             .valve_x = NAN};
    p.fold = fabs(design->fold_angle) > 0 ? fmax(design->fold_position, 0) - p.half : INFINITY;
    const double first_y = -0.5 * (legs - 1) * p.pitch;
    for (int leg = 0; leg < legs; leg++) {
        const double direction = leg % 2 == 0 ? -1 : 1;
        const bool last = leg + 1 == legs;
        p.x = -direction * p.half;
        p.y = first_y + leg * p.pitch;
        p.bore = leg % 2;
        arm_valve(&p, leg, direction);
        draw_leg(&p, direction);
        if (design->bend_radius > 0 && !(last && design->ends == PLP_SEALED)) {
            draw_bend(&p, direction, last ? first_y : p.y + p.pitch,
                      last && legs > 2 ? p.pitch : 0);
        }
    }
    path->legs = legs;
    path->gap = p.pitch;
}

static const plp_path *path_in_file(const plp_design *design) {
    return design->ends == PLP_SEALED ? &design->path->sealed : &design->path->looped;
}

plp_path plp_design_outline(const plp_design *design) {
    plp_path path = {0};
    if (design->path != NULL) {
        path = *path_in_file(design);
        path.stretches = NULL;
    } else {
        draw_serpentine(design, &path);
    }
    return path;
}

plp_path plp_design_path(const plp_design *design) {
    plp_path path = plp_design_outline(design);
    plp_stretch *stretches = calloc(path.count + 1, sizeof *stretches);
    if (stretches != NULL && design->path != NULL) {
        path.stretches =
            memcpy(stretches, path_in_file(design)->stretches, path.count * sizeof *stretches);
    } else if (stretches != NULL) {
        path = (plp_path){.stretches = stretches};
        draw_serpentine(design, &path);
    }
    return path;
}

/* Every point of a steady sweep asks, so bare legs are not drawn. */
void plp_design_bore_lengths(const plp_design *design, double lengths[2]) {
    if (design->path == NULL && !(design->bend_radius > 0)) {
        lengths[0] = lengths[1] = design->turns * plp_design_leg_length(design);
        return;
    }
    const plp_path path = plp_design_outline(design);
    lengths[0] = plp_bore_length(&path, 0);
    lengths[1] = plp_bore_length(&path, 1);
}

const char *plp_design_shaping_key(const plp_design *design) {
#define SHAPES(key, does)                                                                          \
    if (does) {                                                                                    \
        return #key;                                                                               \
    }
    SHAPES(path, design->path != NULL)
    SHAPES(condensers, design->condensers == 2)
    SHAPES(fold_angle, fabs(design->fold_angle) > 0)
    SHAPES(bend_radius, design->bend_radius > 0)
    SHAPES(ends, design->ends == PLP_SEALED)
#undef SHAPES
    return NULL;
}
