/* What follows from the keys of a design: its legs, its gravity, its heaters' shares and its
 * coolers. */
#include "models/design.h"

#include "models/path/shape.h"
#include "models/shell.h"

void plp_design_legs(const plp_design *design, double size[2]) {
    const bool rectangular = !isnan(design->width_1);
    size[0] = rectangular ? design->width_1 : design->diameter_1;
    size[1] = rectangular ? design->width_2 : design->diameter_2;
    if (isnan(design->deviation)) {
        return;
    }
    /* The wider leg stays the wider one; of equal legs, leg 2 becomes it. */
    const double half = (size[0] > size[1] ? -0.5 : 0.5) * design->deviation;
    double mean = 0.5 * (size[0] + size[1]);
    if (design->hold == PLP_HOLD_LEG_1) {
        mean = size[0] / (1 - half);
    } else if (design->hold == PLP_HOLD_LEG_2) {
        mean = size[1] / (1 + half);
    } else if (design->hold == PLP_HOLD_VOLUME && !rectangular) {
        mean = sqrt(0.5 * (size[0] * size[0] + size[1] * size[1]) / (1 + half * half));
    }
    size[0] = mean * (1 - half);
    size[1] = mean * (1 + half);
}

int plp_design_rising_leg(const plp_design *design) {
    double size[2];
    plp_design_legs(design, size);
    const int wider = size[0] > size[1] ? 0 : 1;
    switch (design->direction) {
    case PLP_NARROW_UP:
        return 1 - wider;
    case PLP_LEG_1_UP:
        return 0;
    case PLP_LEG_2_UP:
        return 1;
    default:
        return wider;
    }
}

static double or_zero(double value) { return isnan(value) ? 0 : value; }

double plp_design_up(const plp_design *design, double up[3]) {
    const double tilt = design->inclination * (PLP_PI / 180);
    const double roll = or_zero(design->roll) * (PLP_PI / 180);
    up[0] = design->gravity * sin(tilt) + or_zero(design->acceleration_x);
    up[1] = design->gravity * cos(tilt) * sin(roll) + or_zero(design->acceleration_y);
    up[2] = design->gravity * cos(tilt) * cos(roll) + or_zero(design->acceleration_z);
    return sqrt(plp_dot(up, up));
}

double plp_design_power(const plp_design *design) {
    double sum = NAN;
    for (size_t i = 0; i < PLP_MOST_HEATERS; i++) {
        const double own = design->heaters[i].power;
        sum = isnan(own) ? sum : fmax(sum, 0) + own;
    }
    return isnan(design->power) && design->schedule == NULL ? sum : design->power;
}

void plp_design_zone_areas(const plp_design *design, double areas[PLP_NO_ZONE]) {
    if (plp_design_is_plate(design)) {
        for (size_t i = 0; i < PLP_NO_ZONE; i++) {
            const plp_patch *patch = plp_design_patch(design, i);
            areas[i] = fmax(patch->length * patch->width, 0);
        }
        return;
    }
    const plp_path path = plp_design_outline(design);
    plp_shell shells[2];
    plp_design_shells(design, shells);
    for (size_t i = 0; i < PLP_NO_ZONE; i++) {
        areas[i] = path.lengths[i][0] * shells[0].outer_perimeter +
                   path.lengths[i][1] * shells[1].outer_perimeter;
    }
}

/* A source at a given temperature heats every patch, whatever its share. */
void plp_design_heater_shares(const plp_design *design, double shares[PLP_MOST_HEATERS]) {
    double areas[PLP_NO_ZONE];
    plp_design_zone_areas(design, areas);
    double sum = 0;
    for (size_t i = 0; i < PLP_MOST_HEATERS; i++) {
        const plp_heater *heater = &design->heaters[i];
        const double given = fmax(heater->share, heater->power);
        shares[i] = isnan(given) || !isnan(design->source_temperature) ? areas[i] : given;
        sum += shares[i];
    }
    for (size_t i = 0; i < PLP_MOST_HEATERS; i++) {
        shares[i] /= sum;
    }
}

/* The coolers without a coefficient or a resistance of their own share the sink's. */
plp_cooler plp_design_cooler(const plp_design *design, size_t index) {
    double areas[PLP_NO_ZONE];
    plp_design_zone_areas(design, areas);
    double common_area = 0;
    for (size_t i = 0; i < PLP_MOST_COOLERS; i++) {
        const plp_cooler *other = &design->coolers[i];
        common_area +=
            isnan(other->htc) && isnan(other->resistance) ? areas[PLP_FIRST_COOLER + i] : 0;
    }
    plp_cooler cooler = design->coolers[index];
    if (!isnan(cooler.resistance)) {
        cooler.htc = 1 / (cooler.resistance * areas[PLP_FIRST_COOLER + index]);
    } else if (isnan(cooler.htc)) {
        cooler.htc = plp_design_sink_htc(design, common_area);
    }
    cooler.temperature = isnan(cooler.temperature) ? design->sink_temperature : cooler.temperature;
    return cooler;
}
