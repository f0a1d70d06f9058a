/* Checks that the channel, the patches and the probes fit on a plate. */
#include "base/arithmetic.h"
#include "base/text.h"
#include "models/path/shape.h"

static const double rounding = 1 + 1e-9;

static plp_code check_on_plate(const plp_design *design, const char *name, const plp_patch *patch,
                               plp_error *error) {
    const double centres[2] = {patch->x, patch->y};
    const double sizes[2] = {patch->length, patch->width};
    const double wholes[2] = {design->plate_length, design->plate_width};
    for (int axis = 0; axis < 2; axis++) {
        const double reach = fabs(centres[axis]) + 0.5 * sizes[axis];
        if (reach > 0.5 * wholes[axis] * rounding) {
            return PLP_REFUSE(error,
                              "%s reaches %c = %g mm, and the plate ends at %g mm from its centre: "
                              "move it by %s_%c, or enlarge %s",
                              name, "xy"[axis], 1e3 * copysign(reach, centres[axis]),
                              500 * wholes[axis], name, "xy"[axis],
                              axis == 0 ? "plate_length" : "plate_width");
        }
    }
    return PLP_SUCCESS;
}

static plp_code check_patch(const plp_design *design, size_t zone, plp_error *error) {
    const plp_patch *patch = plp_design_patch(design, zone);
    if (isnan(fmin(fmin(patch->x, patch->y), fmin(patch->length, patch->width)))) {
        return PLP_SUCCESS;
    }
    char name[PLP_ZONE_NAME_LENGTH];
    plp_zone_name((int)zone, name);
    const char *const parts[] = {"x", "y", "length", "width"};
    const double values[] = {patch->x, patch->y, patch->length, patch->width};
    for (size_t i = 0; i < PLP_COUNT(parts); i++) {
        if (isnan(values[i])) {
            return PLP_REFUSE(error, "%s_%s is missing: a %.6s needs its x, y, length and width",
                              name, parts[i], name);
        }
    }
    return check_on_plate(design, name, patch, error);
}

static plp_code check_probe(const plp_design *design, const char *name, const plp_probe *probe,
                            plp_error *error) {
    if (isnan(probe->x) != isnan(probe->y)) {
        return PLP_REFUSE(error, "%s_%c is missing: a probe needs its x and y", name,
                          isnan(probe->x) ? 'x' : 'y');
    }
    return check_on_plate(design, name, &(plp_patch){probe->x, probe->y, 0, 0}, error);
}

static plp_code check_legs(const plp_design *design, plp_error *error) {
    double size[2];
    plp_design_legs(design, size);
    const double across = 0.5 * (size[0] + size[1]);
    const double width = (2 * design->turns - 1) * design->pitch + plp_max(size[0], size[1]);
    if (design->pitch <= across) {
        return PLP_REFUSE(error,
                          "pitch (%g mm) leaves no wall between the legs: make it more than their "
                          "mean width, %g mm",
                          1e3 * design->pitch, 1e3 * across);
    }
    if (plp_max(width, 2 * design->turns * design->pitch) > design->plate_width * rounding) {
        return PLP_REFUSE(error,
                          "the channel's %g legs need %g mm, and plate_width is %g mm: give fewer "
                          "turns, a smaller pitch or a wider plate",
                          2 * design->turns,
                          1e3 * plp_max(width, 2 * design->turns * design->pitch),
                          1e3 * design->plate_width);
    }
    if (design->channel_length > design->plate_length * rounding) {
        return PLP_REFUSE(error,
                          "channel_length (%g mm) is more than plate_length (%g mm): shorten it or "
                          "lengthen the plate",
                          1e3 * design->channel_length, 1e3 * design->plate_length);
    }
    return PLP_SUCCESS;
}

/* The line of the corner that lies furthest out along an axis. */
static int outermost_line(const plp_path *path, int axis) {
    const plp_stretch *found = path->stretches;
    for (size_t i = 0; i < path->count; i++) {
        found = fabs(path->stretches[i].from[axis]) > fabs(found->from[axis]) ? &path->stretches[i]
                                                                              : found;
    }
    return found->line;
}

static plp_code check_reach(const plp_design *design, double width, plp_error *error) {
    const plp_path path = plp_design_outline(design);
    for (int axis = 0; axis < 2; axis++) {
        const char *key = axis == 0 ? "plate_length" : "plate_width";
        const double edge = 0.5 * (axis == 0 ? design->plate_length : design->plate_width);
        const double reach = plp_max(-path.low[axis], path.high[axis]) + 0.5 * width;
        if (reach > edge * rounding && design->path != NULL) {
            return PLP_REFUSE(error,
                              "%s:%d: the channel reaches %g mm from the plate's centre in %c, and "
                              "the plate ends at %g mm: measure from that centre, or enlarge %s",
                              design->path->name, outermost_line(&design->path->looped, axis),
                              1e3 * reach, "xy"[axis], 1e3 * edge, key);
        }
        if (reach > edge * rounding) {
            return PLP_REFUSE(
                error,
                "with its bends the channel reaches %g mm from the plate's centre, and "
                "the plate ends at %g mm: shorten channel_length, or enlarge %s",
                1e3 * reach, 1e3 * edge, key);
        }
    }
    return PLP_SUCCESS;
}

static plp_code check_channel(const plp_design *design, plp_error *error) {
    double size[2];
    plp_design_legs(design, size);
    const double width = plp_max(size[0], size[1]);
    const double depth = isnan(design->width_1) ? width : design->channel_depth;
    PLP_TRY(design->path == NULL ? check_legs(design, error) : PLP_SUCCESS);
    if (depth >= design->plate_thickness) {
        return PLP_REFUSE(
            error, "the channel is %g mm deep, and plate_thickness is %g mm: thicken the plate",
            1e3 * depth, 1e3 * design->plate_thickness);
    }
    return design->path != NULL || design->bend_radius > 0 ? check_reach(design, width, error)
                                                           : PLP_SUCCESS;
}

plp_code plp_design_check_plate(const plp_design *design, plp_error *error) {
    PLP_TRY(check_channel(design, error));
    for (size_t zone = 0; zone < PLP_NO_ZONE; zone++) {
        PLP_TRY(check_patch(design, zone, error));
    }
    PLP_TRY(check_probe(design, "evaporator_probe", &design->evaporator_probe, error));
    PLP_TRY(check_probe(design, "condenser_probe", &design->condenser_probe, error));
    for (int i = 0; i < PLP_MOST_PROBES; i++) {
        char name[16];
        plp_format(name, sizeof name, "probe_%d", i + 1);
        PLP_TRY(check_probe(design, name, &design->probes[i], error));
    }
    return PLP_SUCCESS;
}
