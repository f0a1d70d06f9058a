/* Checks the keys of the heaters and coolers, which are patches of a plate or zones of a tube. */
#include "base/arithmetic.h"
#include "models/path/shape.h"

static plp_code refuse_absent(const plp_design *design, int zone, plp_error *error) {
    char name[PLP_ZONE_NAME_LENGTH];
    plp_zone_name(zone, name);
    if (plp_design_is_plate(design)) {
        return PLP_REFUSE(error, "%s_x is missing: a %.6s needs its x, y, length and width", name,
                          name);
    }
    return PLP_REFUSE(error, "a key of %s is set, but the pipe has no such zone: unset it, or %s",
                      name,
                      design->path != NULL ? "name it in the path's column zone"
                                           : "give the pipe a path with that zone");
}

static plp_code refuse_none(const plp_design *design, const char *kind, plp_error *error) {
    if (plp_design_is_plate(design)) {
        return PLP_REFUSE(error,
                          "the plate has no %s: set %s_1_x, %s_1_y, %s_1_length and %s_1_width",
                          kind, kind, kind, kind, kind);
    }
    const plp_path_file *file = design->path;
    const plp_stretch *last = &file->looped.stretches[file->looped.count - 1];
    if (last->zone != PLP_NO_ZONE && (last->zone < PLP_FIRST_COOLER) == (*kind == 'h')) {
        return PLP_REFUSE(error,
                          "%s:%d: the last row only ends a sealed path, so it has no %s: name that "
                          "in the row where it starts",
                          file->name, last->line, kind);
    }
    return PLP_REFUSE(
        error,
        "%s:%d: from here to its end the path has no %s: write %s_1 in the column zone of "
        "the rows where it is %s",
        file->name, file->looped.stretches[0].line, kind, kind, *kind == 'h' ? "heated" : "cooled");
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

static plp_code check_heaters(const plp_design *design, const double *areas, plp_error *error) {
    int count = 0;
    int shares = 0;
    int idle = 0;
    int powers = 0;
    double total = 0;
    for (int i = 0; i < PLP_MOST_HEATERS; i++) {
        const plp_heater *heater = &design->heaters[i];
        const double given = fmax(heater->share, heater->power);
        if (areas[i] == 0 && !isnan(fmax(given, heater->resistance))) {
            return refuse_absent(design, i, error);
        }
        count += areas[i] > 0;
        shares += heater->share > 0;
        idle += heater->share == 0;
        powers += !isnan(heater->power);
        total += fmax(given, 0);
    }
    if (count == 0) {
        return refuse_none(design, "heater", error);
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

/* A tube's cooler may be perfect, for its wall still resists. */
static plp_code check_coolers(const plp_design *design, const double *areas, plp_error *error) {
    int count = 0;
    for (int i = 0; i < PLP_MOST_COOLERS; i++) {
        const plp_cooler *cooler = &design->coolers[i];
        if (areas[i] == 0 &&
            !isnan(fmin(fmin(cooler->htc, cooler->resistance), cooler->temperature))) {
            return refuse_absent(design, PLP_FIRST_COOLER + i, error);
        }
        count += areas[i] > 0;
        if (!isnan(cooler->patch.x) && isnan(plp_design_cooler(design, (size_t)i).htc)) {
            return PLP_REFUSE(error,
                              "cooler_%d_htc is missing: set it or cooler_%d_resistance, or "
                              "sink_htc or sink_resistance for every cooler",
                              i + 1, i + 1);
        }
    }
    return count > 0 ? PLP_SUCCESS : refuse_none(design, "cooler", error);
}

plp_code plp_design_check_zones(const plp_design *design, plp_error *error) {
    double areas[PLP_NO_ZONE];
    plp_design_zone_areas(design, areas);
    PLP_TRY(check_heaters(design, areas, error));
    return check_coolers(design, areas + PLP_FIRST_COOLER, error);
}
