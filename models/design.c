/* The legs of a design, with its deviation applied. */
#include "models/design.h"

#include <math.h>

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

plp_cooler plp_design_cooler(const plp_design *design, size_t index) {
    plp_cooler cooler = design->coolers[index];
    cooler.htc = isnan(cooler.htc) ? design->sink_htc : cooler.htc;
    cooler.temperature = isnan(cooler.temperature) ? design->sink_temperature : cooler.temperature;
    return cooler;
}
