/* Checks a design as a whole. */
#include "models/path/check.h"
#include "base/arithmetic.h"
#include "models/closures/closures.h"
#include "models/model.h"

#include <math.h>

static const char *first_missing(const plp_design *design, bool plate) {
    const bool rectangular = !isnan(design->width_1) || !isnan(design->width_2);
    const bool physical = plp_design_model(design)->method != PLP_FORMULA;
    const bool tube = !plate && physical;
    const bool by_keys = design->path == NULL;
#define NEED(key, missing)                                                                         \
    if (missing) {                                                                                 \
        return #key;                                                                               \
    }
    NEED(diameter_1, !rectangular && isnan(design->diameter_1))
    NEED(diameter_2, !rectangular && isnan(design->diameter_2))
    NEED(width_1, rectangular && isnan(design->width_1))
    NEED(width_2, rectangular && isnan(design->width_2))
    NEED(channel_depth, rectangular && isnan(design->channel_depth))
    NEED(wall_thickness, tube && rectangular && isnan(design->wall_thickness))
    NEED(outer_diameter, tube && isnan(design->outer_diameter) && isnan(design->wall_thickness))
    NEED(evaporator_length, by_keys && !plate && isnan(design->evaporator_length))
    NEED(adiabatic_length, by_keys && !plate && isnan(design->adiabatic_length))
    NEED(condenser_length, by_keys && !plate && isnan(design->condenser_length))
    NEED(plate_length, plate && isnan(design->plate_length))
    NEED(plate_width, plate && isnan(design->plate_width))
    NEED(plate_thickness,
         plate && isnan(design->plate_thickness) && isnan(design->effective_thickness))
    NEED(channel_length, by_keys && plate && isnan(design->channel_length))
    NEED(pitch, by_keys && plate && isnan(design->pitch))
    NEED(wall_heat_capacity, plp_design_model(design)->method == PLP_TIME_MARCHING &&
                                 design->wall == NULL && !isnan(design->wall_conductivity) &&
                                 isnan(design->wall_heat_capacity))
    NEED(wall, physical && design->wall == NULL && isnan(design->wall_conductivity))
    NEED(fluid, design->fluid == NULL)
    NEED(fill_ratio,
         isnan(design->fill_ratio) && isnan(design->charge) && isnan(design->charge_volume))
    NEED(power, design->schedule == NULL && isnan(design->power) &&
                    isnan(design->source_temperature) && isnan(plp_design_power(design)))
    NEED(sink_temperature, isnan(design->sink_temperature))
#undef NEED
    return NULL;
}

static plp_code check_above_sink(const plp_design *design, const char *key, double temperature,
                                 const char *mend, plp_error *error) {
    if (temperature <= design->sink_temperature) {
        return PLP_REFUSE(error, "%s (%g degC) is not above sink_temperature (%g degC): %s", key,
                          temperature - PLP_ZERO_CELSIUS,
                          design->sink_temperature - PLP_ZERO_CELSIUS, mend);
    }
    return PLP_SUCCESS;
}

static plp_code check_keys(const plp_design *design, plp_error *error) {
    const bool zoned = plp_design_sets_plate_key(design);
    const bool plate = zoned && plp_design_sets_plate_size(design);
    if (zoned && !plp_design_model(design)->takes_shapes) {
        return PLP_REFUSE(error,
                          "this is a %s with heaters and coolers, and model = %s knows only "
                          "evenly heated tubes: set model = transient",
                          plate ? "plate" : "pipe", plp_design_model(design)->name);
    }
    PLP_TRY(plp_check_model_takes_shape(design, error));
    const char *missing = first_missing(design, plate);
    if (missing != NULL) {
        return PLP_REFUSE(error, "%s is missing: set it, for example %s = %s", missing, missing,
                          plp_key_find(missing)->example);
    }
    const plp_key *stray = plp_design_stray_key(design);
    if (stray != NULL) {
        return PLP_REFUSE(error, "%s is %g in SI units: keep it between %g and %g", stray->name,
                          plp_design_get(design, stray).number, stray->minimum, stray->maximum);
    }
    const struct {
        const char *name;
        double value;
    } counts[] = {{"turns", design->turns},
                  {"runs", design->runs},
                  {"condensers", design->condensers},
                  {"check_valves", design->check_valves}};
    for (size_t i = 0; i < PLP_COUNT(counts); i++) {
        if (!isnan(counts[i].value) && counts[i].value != (int)counts[i].value) {
            return PLP_REFUSE(error, "%s is %g: give a whole number", counts[i].name,
                              counts[i].value);
        }
    }
    PLP_TRY(check_above_sink(design, "max_temperature", design->max_temperature,
                             "raise it, or check its unit", error));
    return check_above_sink(design, "source_temperature", design->source_temperature,
                            "raise the one or lower the other", error);
}

static plp_code check_wall(const plp_design *design, plp_error *error) {
    double size[2];
    plp_design_legs(design, size);
    const double bore = size[0] > size[1] ? size[0] : size[1];
    if (isnan(design->width_1) && design->outer_diameter <= bore) {
        return PLP_REFUSE(error,
                          "outer_diameter (%g mm) is not larger than the wider bore (%g mm): "
                          "enlarge it, or give wall_thickness instead",
                          design->outer_diameter * 1e3, bore * 1e3);
    }
    return PLP_SUCCESS;
}

static plp_code check_fill(const plp_design *design, plp_error *error) {
    const plp_fluid *fluid = design->fluid;
    const double temperature = plp_design_fill_temperature(design);
    if (temperature < fluid->min_temperature || temperature > fluid->max_temperature) {
        return PLP_REFUSE(error,
                          "fill_temperature (%g degC) is outside the range of %s (%g to %g degC): "
                          "set fill_temperature to the temperature at which fill_ratio holds",
                          temperature - PLP_ZERO_CELSIUS, fluid->name,
                          fluid->min_temperature - PLP_ZERO_CELSIUS,
                          fluid->max_temperature - PLP_ZERO_CELSIUS);
    }
    const double rounding = 1e-6;
    const double ratio = plp_design_fill_ratio(design);
    if (!isnan(design->fill_ratio) || (ratio > 0 && ratio <= 1 + rounding)) {
        return PLP_SUCCESS;
    }
    plp_saturation fill;
    plp_fluid_at(fluid, temperature, &fill);
    const double volume = plp_design_volume(design);
    return PLP_REFUSE(error,
                      "the charge of %.4g g %s: the pipe's %.4g ml hold %.4g g as vapor and %.4g g "
                      "as liquid at fill_temperature; give a charge between these",
                      1e3 * plp_design_charge_density(design) * volume,
                      ratio > 1 ? "does not fit" : "leaves no liquid", 1e6 * volume,
                      1e3 * fill.vapor_density * volume, 1e3 * fill.liquid_density * volume);
}

static plp_code check_fluid(const plp_design *design, plp_error *error) {
    const plp_fluid *fluid = design->fluid;
    if (plp_design_model(design)->loop == NULL ||
        !isnan(fluid->critical_pressure + fluid->molar_mass)) {
        return PLP_SUCCESS;
    }
    const plp_closures closures = plp_design_closures(design);
    const plp_closure *closure =
        closures.boiling->needs_critical_point ? closures.boiling : closures.condensation;
    if (closure->needs_critical_point) {
        return PLP_REFUSE(error,
                          "the %s closure needs the critical point: add the columns "
                          "critical_pressure and molar_mass to %s, or choose another closure",
                          closure->name, fluid->name);
    }
    return PLP_SUCCESS;
}

plp_code plp_design_check(const plp_design *design, plp_error *error) {
    PLP_TRY(check_keys(design, error));
    PLP_TRY(plp_check_shape(design, error));
    PLP_TRY(plp_design_is_plate(design) ? plp_design_check_plate(design, error)
                                        : check_wall(design, error));
    PLP_TRY(plp_design_model(design)->takes_shapes ? plp_design_check_zones(design, error)
                                                   : PLP_SUCCESS);
    const bool physical = plp_design_model(design)->method != PLP_FORMULA;
    if (physical || isnan(design->fill_ratio)) {
        PLP_TRY(check_fill(design, error));
    }
    PLP_TRY(physical ? check_fluid(design, error) : PLP_SUCCESS);
    const plp_model *model = plp_design_model(design);
    return model->check != NULL ? model->check(design, error) : PLP_SUCCESS;
}
