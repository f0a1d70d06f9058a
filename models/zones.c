/* The heaters and coolers of a design: patches of a plate, or zones of a tube. */
#include "models/path/shape.h"
#include "models/shell.h"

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
