/* The tables of outputs, statuses and warnings. */
#include "base/error.h"
#include "base/names.h"
#include "models/result.h"

#include <math.h>
#include <string.h>

#define OUTPUT(name, dimension, level, help)                                                       \
    { #name, dimension, PLP_OUTPUT_##level, offsetof(plp_result, name), help }

static const plp_output outputs[] = {
    OUTPUT(resistance, PLP_RESISTANCE, MAIN,
           "Mean inner evaporator wall to mean inner condenser wall, over fluid_power"),
    OUTPUT(resistance_outer, PLP_RESISTANCE, USUAL,
           "evaporator_temperature less condenser_temperature, over power: what thermocouples "
           "measure"),
    OUTPUT(resistance_total, PLP_RESISTANCE, USUAL,
           "evaporator_temperature less sink_temperature, over power"),
    OUTPUT(mass_flow, PLP_MASS_FLOW, MAIN, "Circulating mass flow"),
    OUTPUT(quality_in, PLP_NUMBER, USUAL,
           "Quality at the evaporator's inlet; negative means subcooled"),
    OUTPUT(quality_out, PLP_NUMBER, MAIN, "Quality at the evaporator's outlet"),
    OUTPUT(fluid_temperature, PLP_TEMPERATURE, USUAL,
           "Saturation temperature at the evaporator's outlet"),
    OUTPUT(pressure, PLP_PRESSURE, USUAL, "Pressure at the evaporator's outlet"),
    OUTPUT(evaporator_temperature, PLP_TEMPERATURE, MAIN,
           "Mean outer evaporator wall, on the heater's side of contact_resistance"),
    OUTPUT(condenser_temperature, PLP_TEMPERATURE, USUAL, "Mean outer condenser wall"),
    OUTPUT(power, PLP_POWER, USUAL, "Heat put into the whole pipe"),
    OUTPUT(fluid_power, PLP_POWER, DETAIL, "The part of power that the fluid carries"),
    OUTPUT(latent_share, PLP_NUMBER, DETAIL, "Share of fluid_power that makes vapor"),
    OUTPUT(flooded_share, PLP_NUMBER, DETAIL, "Share of the condenser's length without vapor"),
    OUTPUT(mass_flux_down, PLP_MASS_FLUX, USUAL, "Mass flux in the down leg"),
    OUTPUT(mass_flux_up, PLP_MASS_FLUX, USUAL, "Mass flux in the up leg"),
    OUTPUT(reynolds_down, PLP_NUMBER, USUAL, "Reynolds number of the down leg, all as liquid"),
    OUTPUT(reynolds_up, PLP_NUMBER, USUAL, "Reynolds number of the up leg, all as liquid"),
    OUTPUT(bond, PLP_NUMBER, USUAL,
           "Wider bore over the capillary length; slugs form below about 2"),
    OUTPUT(evaporator_htc, PLP_HTC, USUAL, "Mean coefficient inside the evaporator"),
    OUTPUT(condenser_htc, PLP_HTC, USUAL, "Mean coefficient inside the condenser"),
    OUTPUT(driving_pressure, PLP_PRESSURE, USUAL,
           "Weight of the down leg less that of the up leg, in one turn"),
    OUTPUT(friction_loss, PLP_PRESSURE, USUAL, "Pressure lost to wall friction in one turn"),
    OUTPUT(acceleration_loss, PLP_PRESSURE, USUAL,
           "Net pressure spent on acceleration in one turn"),
    OUTPUT(local_loss, PLP_PRESSURE, USUAL,
           "Pressure lost in the bends and changes of bore of one turn"),
    OUTPUT(resistance_evaporator, PLP_RESISTANCE, DETAIL,
           "Part of resistance from the inner evaporator wall to the fluid"),
    OUTPUT(resistance_transport, PLP_RESISTANCE, DETAIL,
           "Part of resistance from the fluid in the evaporator to that in the condenser"),
    OUTPUT(resistance_condenser, PLP_RESISTANCE, DETAIL,
           "Part of resistance from the fluid to the inner condenser wall"),
    OUTPUT(resistance_walls, PLP_RESISTANCE, DETAIL,
           "resistance_outer less resistance: both walls and the contact, less the bypass along "
           "the wall"),
    OUTPUT(resistance_sink, PLP_RESISTANCE, DETAIL, "Outer condenser wall to the sink"),
    OUTPUT(residual, PLP_NUMBER, DETAIL, "Largest relative imbalance of energy, mass and pressure"),
    OUTPUT(max_power, PLP_POWER, REQUEST,
           "Power at the first of dry-out, choking, filling with liquid, or the end of the "
           "fluid's range"),
};

const plp_output *plp_output_at(size_t index) {
    return index < PLP_COUNT(outputs) ? &outputs[index] : NULL;
}

const plp_output *plp_output_find(const char *name) {
    for (size_t i = 0; i < PLP_COUNT(outputs); i++) {
        if (plp_name_equal(name, outputs[i].name)) {
            return &outputs[i];
        }
    }
    return NULL;
}

void plp_result_clear(plp_result *result, plp_status status, const char *message) {
    *result = (plp_result){.status = status, .message = message, .max_power_limit = ""};
#pragma GCC unroll 64
    for (size_t i = 0; i < PLP_COUNT(outputs); i++) {
        *(double *)((char *)result + outputs[i].offset) = NAN;
    }
}

const char *plp_status_name(plp_status status) {
    static const char *const names[PLP_STATUSES] = {
        "ok",           "no_circulation", "dry_out",      "liquid_full",
        "out_of_range", "not_converged",  "invalid_input"};
    return names[status];
}

static const struct {
    const char *name;
    const char *help;
} warnings[PLP_WARNINGS] = {
    {"capillary_limit", "A bore is above the capillary limit (Bond number 2): slugs may not form, "
                        "and the pipe may work as a thermosyphon."},
    {"equal_legs", "The legs are equal, so nothing favours one direction: the flow may oscillate "
                   "rather than circulate."},
    {"low_tilt", "The tilt is under 30 degrees, where circulation is not assured."},
    {"colder_than_sink", "The liquid leaves the condenser colder than the sink, which cannot "
                         "happen: the lumped model does not hold here. Use model = resolved."},
    {"near_dry_out", "Quality exceeds 0.8: the wall may dry before the model says so."},
    {"near_choking", "The flow is above 0.7 of the equilibrium speed of sound. Real flashing lags "
                     "equilibrium here, so the mass flow is uncertain."},
    {"rival_flows",
     "Flashing at low pressure rules the flow, so other steady flows may exist. This "
     "is the largest that was found."},
    {"boiling_range", "The boiling closure is used outside the range of its source."},
    {"condensation_range", "The condensation closure is used outside the range of its source."},
    {"friction_range", "The friction closure is used outside the range of its source."},
    {"void_range", "The void closure is used outside the range of its source."},
    {"closure_ignored", "The kwon-kim model has its own closures, and ignores those chosen. Only "
                        "condensation = collier or collier-as-printed applies to it."},
    {"key_ignored", "A key has no effect here: channel_depth needs width_1 and width_2, source_htc "
                    "needs source_temperature, and latent_fraction needs model = kwon-kim. The "
                    "correlations use none of sink_htc, source_htc and contact_resistance."},
    {"correlation_range", "An input is outside the range that the correlation was fitted on."},
};

const char *plp_warning_name(plp_warning warning) { return warnings[warning].name; }

const char *plp_warning_help(plp_warning warning) { return warnings[warning].help; }

size_t plp_warnings_text(unsigned set, char text[PLP_WARNINGS_LENGTH]) {
    size_t length = 0;
    for (unsigned i = 0; i < PLP_WARNINGS && set >> i != 0; i++) {
        if (set >> i & 1U) {
            if (length > 0) {
                text[length++] = ' ';
            }
            const size_t size = strlen(warnings[i].name);
            memcpy(text + length, warnings[i].name, size);
            length += size;
        }
    }
    text[length] = '\0';
    return length;
}
