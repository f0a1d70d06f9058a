/* Checks that the channel, the patches and the probes fit on a plate. */
#include "base/arithmetic.h"
#include "base/text.h"
#include "models/design.h"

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

/* `more` says whether another key of the patch is set. Counts it in `count` if it is there. */
static plp_code check_patch(const plp_design *design, const char *kind, int index,
                            const plp_patch *patch, bool more, int *count, plp_error *error) {
    if (!more && isnan(fmin(fmin(patch->x, patch->y), fmin(patch->length, patch->width)))) {
        return PLP_SUCCESS;
    }
    char name[16];
    plp_format(name, sizeof name, "%s_%d", kind, index + 1);
    const char *const parts[] = {"x", "y", "length", "width"};
    const double values[] = {patch->x, patch->y, patch->length, patch->width};
    for (size_t i = 0; i < PLP_COUNT(parts); i++) {
        if (isnan(values[i])) {
            return PLP_REFUSE(error, "%s_%s is missing: a %s needs its x, y, length and width",
                              name, parts[i], kind);
        }
    }
    ++*count;
    return check_on_plate(design, name, patch, error);
}

static plp_code check_own_powers(const plp_design *design, int heaters, int powers, double total,
                                 plp_error *error) {
    if (powers < heaters || total == 0) {
        return PLP_REFUSE(error,
                          "%s: give every heater a power, such as heater_1_power = 40 W, or none",
                          powers < heaters ? "only some heaters have a power of their own"
                                           : "the heaters' powers are all zero");
    }
    if (!isnan(design->source_temperature) || fabs(design->power / total - 1) > 1e-6) {
        return PLP_REFUSE(
            error,
            "the heaters have powers of their own, %g W in all, and %s says otherwise: "
            "leave it out, or give the heaters shares instead",
            total, isnan(design->power) ? "source_temperature" : "power");
    }
    return PLP_SUCCESS;
}

static plp_code check_heaters(const plp_design *design, plp_error *error) {
    int count = 0;
    int shares = 0;
    int idle = 0;
    int powers = 0;
    double total = 0;
    for (int i = 0; i < PLP_MOST_HEATERS; i++) {
        const plp_heater *heater = &design->heaters[i];
        const double given = fmax(heater->share, heater->power);
        const bool more = !isnan(fmax(given, heater->resistance));
        PLP_TRY(check_patch(design, "heater", i, &heater->patch, more, &count, error));
        shares += heater->share > 0;
        idle += heater->share == 0;
        powers += !isnan(heater->power);
        total += fmax(given, 0);
    }
    if (count == 0) {
        return PLP_REFUSE(error, "the plate has no heater: set heater_1_x, heater_1_y, "
                                 "heater_1_length and heater_1_width");
    }
    if (powers > 0) {
        return check_own_powers(design, count, powers, total, error);
    }
    if (idle == count || (shares > 0 && shares + idle < count)) {
        return PLP_REFUSE(
            error, "%s: give every heater a share, such as heater_1_share = 60 %%, or none",
            idle < count ? "only some heaters have a share" : "the heaters' shares are all zero");
    }
    return PLP_SUCCESS;
}

static plp_code check_coolers(const plp_design *design, plp_error *error) {
    int count = 0;
    for (int i = 0; i < PLP_MOST_COOLERS; i++) {
        const plp_cooler *cooler = &design->coolers[i];
        const bool more = !isnan(fmin(fmin(cooler->htc, cooler->resistance), cooler->temperature));
        PLP_TRY(check_patch(design, "cooler", i, &cooler->patch, more, &count, error));
        if (!isnan(cooler->patch.x) && isnan(plp_design_cooler(design, (size_t)i).htc)) {
            return PLP_REFUSE(error,
                              "cooler_%d_htc is missing: set it or cooler_%d_resistance, or "
                              "sink_htc or sink_resistance for every cooler",
                              i + 1, i + 1);
        }
    }
    return count > 0 ? PLP_SUCCESS
                     : PLP_REFUSE(error, "the plate has no cooler: set cooler_1_x, cooler_1_y, "
                                         "cooler_1_length and cooler_1_width");
}

static plp_code check_probe(const plp_design *design, const char *name, const plp_probe *probe,
                            plp_error *error) {
    if (isnan(probe->x) != isnan(probe->y)) {
        return PLP_REFUSE(error, "%s_%c is missing: a probe needs its x and y", name,
                          isnan(probe->x) ? 'x' : 'y');
    }
    return check_on_plate(design, name, &(plp_patch){probe->x, probe->y, 0, 0}, error);
}

static plp_code check_channel(const plp_design *design, plp_error *error) {
    double size[2];
    plp_design_legs(design, size);
    const double across = 0.5 * (size[0] + size[1]);
    const double width = (2 * design->turns - 1) * design->pitch + plp_max(size[0], size[1]);
    const double depth = isnan(design->width_1) ? plp_max(size[0], size[1]) : design->channel_depth;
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
    if (depth >= design->plate_thickness) {
        return PLP_REFUSE(
            error, "the channel is %g mm deep, and plate_thickness is %g mm: thicken the plate",
            1e3 * depth, 1e3 * design->plate_thickness);
    }
    return PLP_SUCCESS;
}

plp_code plp_design_check_plate(const plp_design *design, plp_error *error) {
    PLP_TRY(check_channel(design, error));
    PLP_TRY(check_heaters(design, error));
    PLP_TRY(check_coolers(design, error));
    PLP_TRY(check_probe(design, "evaporator_probe", &design->evaporator_probe, error));
    PLP_TRY(check_probe(design, "condenser_probe", &design->condenser_probe, error));
    for (int i = 0; i < PLP_MOST_PROBES; i++) {
        char name[16];
        plp_format(name, sizeof name, "probe_%d", i + 1);
        PLP_TRY(check_probe(design, name, &design->probes[i], error));
    }
    return PLP_SUCCESS;
}
