/* Seeded random shapes for the transient model: paths in space, paths in plates, and serpentines by
 * keys; with and without valves, seals, acceleration and a room. */
#ifndef PLP_TESTS_SURVEY_RANDOM_PATH_H
#define PLP_TESTS_SURVEY_RANDOM_PATH_H

#include "tests/survey/transient.h"

enum { MOST_CORNERS = 24 };

/* Stretches from a thousandth of the size to all of it, in any direction. */
static inline void scatter_corners(design_source *source, plp_stretch *corners, size_t count,
                                   double size) {
    for (size_t i = 1; i < count; i++) {
        const double reach =
            size * (i < 3 || chance(source, 0.7) ? 1 : log_uniform(source, 1e-3, 1));
        for (int axis = 0; axis < 3; axis++) {
            corners[i].from[axis] = corners[i - 1].from[axis] + reach * uniform(source, -1, 1);
        }
        if (chance(source, 0.5)) {
            corners[i].zone = (int)uniform(source, 0, PLP_NO_ZONE);
        }
    }
    corners[0].zone = 0;
    corners[1].zone = PLP_FIRST_COOLER;
}

/* A star, which cannot cross itself. */
static inline void lay_star(design_source *source, plp_stretch *corners, size_t count,
                            plp_design *d) {
    const double radius =
        0.4 * (d->plate_width = d->plate_length = 60 * fmax(d->diameter_1, d->width_1));
    for (size_t i = 0; i < count; i++) {
        const double reach = radius * uniform(source, 0.5, 1);
        corners[i].from[0] = reach * cos(2 * PLP_PI * (double)i / (double)count);
        corners[i].from[1] = reach * sin(2 * PLP_PI * (double)i / (double)count);
    }
    d->plate_thickness *= 2; /* with the volume held, a short wide bore is very wide */
    d->heaters[0].patch = (plp_patch){-0.7 * radius, 0, 0.8 * radius, radius};
    d->coolers[0].patch = (plp_patch){0.7 * radius, 0, radius, 2 * radius};
}

static inline plp_path_file *random_path(design_source *source, plp_design *d, bool valves) {
    plp_stretch corners[MOST_CORNERS] = {0};
    const bool plate = plp_design_is_plate(d);
    const size_t count = (size_t)uniform(source, 4, plate ? 12 : MOST_CORNERS);
    const int direction = chance(source, 0.5) ? 1 : -1;
    for (size_t i = 0; i < count; i++) {
        corners[i].line = (int)i + 2;
        corners[i].zone = PLP_NO_ZONE;
        corners[i].bore = chance(source, 0.4);
        corners[i].valve = valves && (i == 2 || chance(source, 0.2)) ? direction : 0;
    }
    if (plate) {
        lay_star(source, corners, count, d);
    } else {
        scatter_corners(source, corners, count, uniform(source, 0.04, 0.1));
    }
    return plp_path_file_create("random", corners, count);
}

static inline void shape_by_keys(design_source *source, plp_design *d, bool valves) {
    d->pitch = 8 * fmax(d->diameter_1, d->width_1);
    d->bend_radius = chance(source, 0.5) ? d->pitch * uniform(source, 0.2, 0.5) : NAN;
    d->condensers = chance(source, 0.3) ? 2 : 1;
    d->fold_angle = chance(source, 0.6) ? uniform(source, -180, 180) : NAN;
    d->fold_position = uniform(source, 0, plp_design_leg_length(d));
    d->check_valves = valves ? floor(uniform(source, 1, d->turns + 1)) : NAN;
}

/* The caller frees the path, which may be NULL. */
static inline plp_path_file *give_random_shape(design_source *source, plp_design *d) {
    const bool valves = chance(source, 0.5);
    d->ends = !valves && chance(source, 0.5) ? PLP_SEALED : PLP_LOOPED;
    d->valve_diodicity = chance(source, 0.2) ? log_uniform(source, 1, 100) : NAN;
    d->valve_loss = chance(source, 0.8) ? NAN : uniform(source, 0, 20);
    d->roll = uniform(source, -180, 180);
    d->acceleration_y = chance(source, 0.2) ? uniform(source, -50, 50) : NAN;
    d->ambient_htc = chance(source, 0.3) ? log_uniform(source, 1, 100) : NAN;
    d->ambient_temperature = d->sink_temperature;
    if (!plp_design_is_plate(d) && chance(source, 0.25)) {
        shape_by_keys(source, d, valves);
        return NULL;
    }
    plp_path_file *file = random_path(source, d, valves);
    d->path = file;
    return file;
}

#endif
