#include "models/path/check.h"

#include "models/correlations/formulas.h"
#include "models/model.h"
#include "models/path/shape.h"
#include "models/shell.h"

#include <string.h>

static const double rounding = 1 + 1e-9;

/* A steady model takes valves, which make its premise true, and any acceleration that is the same
 * to every turn. */
static const char *foreign_key(const plp_design *design, const plp_model *model) {
    const bool formula = model->method == PLP_FORMULA;
    const char *shaping = plp_design_shaping_key(design);
    if (shaping != NULL &&
        !(formula && model->correlation->closed_end && strcmp(shaping, "ends") == 0)) {
        return shaping;
    }
#define FOREIGN(key, also)                                                                         \
    if ((also) && fabs(design->key) > 0) {                                                         \
        return #key;                                                                               \
    }
    FOREIGN(roll, true)
    FOREIGN(acceleration_y, true)
    FOREIGN(ambient_htc, true)
    FOREIGN(acceleration_x, formula)
    FOREIGN(acceleration_z, formula)
    FOREIGN(check_valves, formula)
#undef FOREIGN
    return NULL;
}

plp_code plp_check_model_takes_shape(const plp_design *design, plp_error *error) {
    const plp_model *model = plp_design_model(design);
    const char *key = model->takes_shapes ? NULL : foreign_key(design, model);
    if (key != NULL) {
        return PLP_REFUSE(error,
                          "%s is set, and model = %s knows only a straight, insulated serpentine: "
                          "leave it out, or solve with model = transient",
                          key, model->name);
    }
    return PLP_SUCCESS;
}

/* ---- A serpentine by keys ---- */

static plp_code check_valves(const plp_design *design, plp_error *error) {
    if (design->check_valves > design->turns) {
        return PLP_REFUSE(error, "check_valves is %g, and a turn has at most one: give %g or fewer",
                          design->check_valves, design->turns);
    }
    if (design->check_valves > 0 && design->ends == PLP_SEALED) {
        return PLP_REFUSE(error, "check_valves would pump all the liquid to one sealed end: leave "
                                 "them out, or set ends = looped");
    }
    return PLP_SUCCESS;
}

static plp_code check_bends(const plp_design *design, plp_error *error) {
    double size[2];
    plp_design_legs(design, size);
    const double least = 0.25 * (size[0] + size[1]);
    if (design->bend_radius > 0 && design->bend_radius <= least) {
        return PLP_REFUSE(error,
                          "bend_radius (%g mm) is that of the centre line: make it more than half "
                          "the channel's width, %g mm",
                          1e3 * design->bend_radius, 1e3 * least);
    }
    if (2 * design->bend_radius > design->pitch * rounding) {
        return PLP_REFUSE(error,
                          "bend_radius (%g mm) does not fit between legs at a pitch of %g mm: give "
                          "at most half the pitch",
                          1e3 * design->bend_radius, 1e3 * design->pitch);
    }
    const bool sideways = fabs(design->roll) > 0 || fabs(design->acceleration_y) > 0;
    if (sideways && isnan(design->pitch) && !(design->bend_radius > 0)) {
        return PLP_REFUSE(error, "pitch is missing: with roll or acceleration_y the legs lie above "
                                 "each other. Set it, for example pitch = 10 mm");
    }
    return PLP_SUCCESS;
}

static plp_code check_serpentine(const plp_design *design, plp_error *error) {
    const bool folded = fabs(design->fold_angle) > 0;
    if (plp_design_is_plate(design) && (folded || design->condensers == 2)) {
        return PLP_REFUSE(error, folded
                                     ? "fold_angle is for tubes, and a plate is flat: leave it out"
                                     : "condensers is for tubes: give a plate cooler_2 instead");
    }
    if (folded && design->fold_position > plp_design_leg_length(design) * rounding) {
        return PLP_REFUSE(error,
                          "fold_position (%g mm) is beyond the legs' end: give at most %g mm",
                          1e3 * design->fold_position, 1e3 * plp_design_leg_length(design));
    }
    PLP_TRY(check_valves(design, error));
    return design->bend_radius > 0 || plp_design_model(design)->takes_shapes
               ? check_bends(design, error)
               : PLP_SUCCESS;
}

/* ---- A path from a file ---- */

static plp_code check_keys_beside_path(const plp_design *design, plp_error *error) {
    const struct {
        const char *key, *instead;
        bool set;
    } rivals[] = {{"condensers", "zone", design->condensers == 2},
                  {"fold_angle", "z", fabs(design->fold_angle) > 0},
                  {"bend_radius", "x and y", design->bend_radius > 0},
                  {"check_valves", "valve", design->check_valves > 0}};
    for (size_t i = 0; i < PLP_COUNT(rivals); i++) {
        if (rivals[i].set) {
            return PLP_REFUSE(error, "%s is for a serpentine: leave it out, and give %s in %s",
                              rivals[i].key, rivals[i].instead, design->path->name);
        }
    }
    return PLP_SUCCESS;
}

/* What is wrong with a stretch, with its mend; or NULL. */
static const char *fault_of(const plp_design *design, const plp_stretch *stretch, bool closing) {
    if (closing && stretch->length < 1e-9) {
        return "the last row repeats the first: remove it, for the path returns there by itself";
    }
    if (stretch->valve != 0 && design->ends == PLP_SEALED) {
        return "a valve would pump all the liquid to one sealed end: remove it, or set ends = "
               "looped";
    }
    if (plp_design_is_plate(design) && (stretch->from[2] != 0 || stretch->to[2] != 0)) {
        return "this stretch leaves the plane of the plate: remove the column z";
    }
    if (plp_design_is_plate(design) && stretch->zone != PLP_NO_ZONE) {
        return "on a plate the patches heat and cool: remove the column zone";
    }
    return NULL;
}

static plp_code check_crossings(const plp_design *design, const plp_path *path, plp_error *error) {
    double size[2];
    plp_design_legs(design, size);
    for (int sum = 0; sum < 3; sum++) {
        const plp_approach *nearest = &path->nearest[sum];
        const double needed = 0.5 * (size[sum / 2] + size[(sum + 1) / 2]);
        if (nearest->distance <= needed) {
            return PLP_REFUSE(error,
                              "%s:%d: this stretch %s that of line %d, which a channel in a plate "
                              "cannot: keep their centre lines more than %g mm apart",
                              design->path->name, nearest->lines[1],
                              nearest->distance < 1e-9 ? "crosses" : "breaks into",
                              nearest->lines[0], 1e3 * needed);
        }
    }
    return PLP_SUCCESS;
}

/* The two sides of a corner of under 20 degrees are one channel for three widths or more. */
static plp_code check_corners(const plp_design *design, const plp_path *path, plp_error *error) {
    const double sharpest = 20; /* degrees */
    for (size_t i = design->ends == PLP_SEALED; i < path->count; i++) {
        double before[3];
        double after[3];
        plp_stretch_direction(&path->stretches[(i + path->count - 1) % path->count], before);
        plp_stretch_direction(&path->stretches[i], after);
        if (-plp_dot(before, after) > cos(sharpest * (PLP_PI / 180))) {
            return PLP_REFUSE(error,
                              "%s:%d: this corner is under %g degrees, so its two sides would "
                              "merge in the plate: draw the bend as two or more corners",
                              design->path->name, path->stretches[i].line, sharpest);
        }
    }
    return PLP_SUCCESS;
}

static plp_code check_path_file(const plp_design *design, plp_error *error) {
    const plp_path_file *file = design->path;
    const bool sealed = design->ends == PLP_SEALED;
    const plp_path *path = sealed ? &file->sealed : &file->looped;
    PLP_TRY(check_keys_beside_path(design, error));
    for (size_t i = 0; i < path->count; i++) {
        const char *fault = fault_of(design, &path->stretches[i], !sealed && i + 1 == path->count);
        if (fault != NULL) {
            return PLP_REFUSE(error, "%s:%d: %s", file->name, path->stretches[i].line, fault);
        }
    }
    double size[2];
    plp_design_legs(design, size);
    if (path->length < 8 * plp_max(size[0], size[1])) {
        return PLP_REFUSE(error, "%s: the path is %g mm long, only a few bores: check its units",
                          file->name, 1e3 * path->length);
    }
    if (!plp_design_is_plate(design)) {
        return PLP_SUCCESS;
    }
    PLP_TRY(check_crossings(design, path, error));
    return check_corners(design, path, error);
}

plp_code plp_check_shape(const plp_design *design, plp_error *error) {
    return design->path != NULL ? check_path_file(design, error) : check_serpentine(design, error);
}
