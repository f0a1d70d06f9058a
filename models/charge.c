/* How much fluid the pipe holds, whichever of fill_ratio, charge and charge_volume says so. */
#include "base/arithmetic.h"
#include "models/path/shape.h"

#include <math.h>

double plp_design_volume(const plp_design *design) {
    double size[2];
    plp_design_legs(design, size);
    double lengths[2];
    plp_design_bore_lengths(design, lengths);
    return isnan(design->width_1)
               ? PLP_PI / 4 * (size[0] * size[0] * lengths[0] + size[1] * size[1] * lengths[1])
               : design->channel_depth * (size[0] * lengths[0] + size[1] * lengths[1]);
}

double plp_design_fill_temperature(const plp_design *design) {
    const double atmosphere = 101325;
    const double warmest_cryogen = 200;
    if (design->fill_temperature == PLP_ROOM_TEMPERATURE && design->fluid != NULL &&
        design->fluid->max_temperature < PLP_ROOM_TEMPERATURE) {
        const double boiling = plp_fluid_saturation_temperature(design->fluid, atmosphere);
        return boiling < warmest_cryogen ? boiling : design->fill_temperature;
    }
    return design->fill_temperature;
}

static double mean_density(const plp_design *design, const plp_saturation *fill) {
    if (!isnan(design->fill_ratio)) {
        return design->fill_ratio * fill->liquid_density +
               (1 - design->fill_ratio) * fill->vapor_density;
    }
    const double mass =
        isnan(design->charge) ? design->charge_volume * fill->liquid_density : design->charge;
    return mass / plp_design_volume(design);
}

static plp_saturation state_at_filling(const plp_design *design) {
    plp_saturation fill;
    plp_fluid_at(design->fluid, plp_design_fill_temperature(design), &fill);
    return fill;
}

double plp_design_charge_density(const plp_design *design) {
    const plp_saturation fill = state_at_filling(design);
    return mean_density(design, &fill);
}

double plp_design_fill_ratio(const plp_design *design) {
    if (!isnan(design->fill_ratio)) {
        return design->fill_ratio;
    }
    const plp_saturation fill = state_at_filling(design);
    return (mean_density(design, &fill) - fill.vapor_density) /
           (fill.liquid_density - fill.vapor_density);
}

void plp_design_filling(const plp_design *design, double *mass, double *liquid_volume) {
    const plp_saturation fill = state_at_filling(design);
    *mass = mean_density(design, &fill) * plp_design_volume(design);
    *liquid_volume = *mass / fill.liquid_density;
}
