/* What follows from the keys of a design: its legs, its gravity and its power. */
#include "models/design.h"

#include "base/arithmetic.h"
#include "models/path/path.h"

/* Of the channel's length. */
static double share_of_bore_2(const plp_design *design) {
    if (design->path == NULL) {
        return 0.5;
    }
    const plp_path *path =
        design->ends == PLP_SEALED ? &design->path->sealed : &design->path->looped;
    const double second = plp_bore_length(path, 1);
    return second / (plp_bore_length(path, 0) + second);
}

/* The wider leg stays the wider one; of equal legs, leg 2 becomes it. */
static void deviate(const plp_design *design, double share, double size[2]) {
    const double half = (size[0] > size[1] ? -0.5 : 0.5) * design->deviation;
    const double skew = (2 * share - 1) * half; /* 0 if the bores are equally long */
    double mean = 0.5 * (size[0] + size[1]);
    if (design->hold == PLP_HOLD_LEG_1) {
        mean = size[0] / (1 - half);
    } else if (design->hold == PLP_HOLD_LEG_2) {
        mean = size[1] / (1 + half);
    } else if (design->hold == PLP_HOLD_VOLUME && isnan(design->width_1)) {
        mean = sqrt(((1 - share) * size[0] * size[0] + share * size[1] * size[1]) /
                    (1 + half * half + 2 * skew));
    } else if (design->hold == PLP_HOLD_VOLUME) {
        mean = ((1 - share) * size[0] + share * size[1]) / (1 + skew);
    }
    size[0] = mean * (1 - half);
    size[1] = mean * (1 + half);
}

void plp_design_legs(const plp_design *design, double size[2]) {
    const bool rectangular = !isnan(design->width_1);
    const double share = share_of_bore_2(design);
    size[0] = rectangular ? design->width_1 : design->diameter_1;
    size[1] = rectangular ? design->width_2 : design->diameter_2;
    if (share == 0 || share == 1) {
        size[0] = size[1] = size[share == 1];
    } else if (!isnan(design->deviation)) {
        deviate(design, share, size);
    }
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
