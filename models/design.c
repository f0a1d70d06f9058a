/* What follows from the keys of a design: its legs, its heaters' shares and its coolers. */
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

double plp_design_power(const plp_design *design) {
    double sum = NAN;
    for (size_t i = 0; i < PLP_MOST_HEATERS; i++) {
        const double own = design->heaters[i].power;
        sum = isnan(own) ? sum : fmax(sum, 0) + own;
    }
    return isnan(design->power) && design->schedule == NULL ? sum : design->power;
}

static double area_of(const plp_patch *patch) { return fmax(patch->length * patch->width, 0); }

/* A source at a given temperature heats every patch, whatever its share. */
void plp_design_heater_shares(const plp_design *design, double shares[PLP_MOST_HEATERS]) {
    double sum = 0;
    for (size_t i = 0; i < PLP_MOST_HEATERS; i++) {
        const plp_heater *heater = &design->heaters[i];
        const double given = fmax(heater->share, heater->power);
        shares[i] =
            isnan(given) || !isnan(design->source_temperature) ? area_of(&heater->patch) : given;
        sum += shares[i];
    }
    for (size_t i = 0; i < PLP_MOST_HEATERS; i++) {
        shares[i] /= sum;
    }
}

/* The coolers without a coefficient or a resistance of their own share the sink's. */
plp_cooler plp_design_cooler(const plp_design *design, size_t index) {
    double common_area = 0;
    for (size_t i = 0; i < PLP_MOST_COOLERS; i++) {
        const plp_cooler *other = &design->coolers[i];
        common_area += isnan(other->htc) && isnan(other->resistance) ? area_of(&other->patch) : 0;
    }
    plp_cooler cooler = design->coolers[index];
    if (!isnan(cooler.resistance)) {
        cooler.htc = 1 / (cooler.resistance * area_of(&cooler.patch));
    } else if (isnan(cooler.htc)) {
        cooler.htc = plp_design_sink_htc(design, common_area);
    }
    cooler.temperature = isnan(cooler.temperature) ? design->sink_temperature : cooler.temperature;
    return cooler;
}
