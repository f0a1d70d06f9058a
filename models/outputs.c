/* The tables of outputs, statuses and warnings. */
#include "base/error.h"
#include "base/names.h"
#include "models/model.h"

#include <math.h>
#include <string.h>

#define SCOPED(name, dimension, level, needs, help)                                                \
    { #name, dimension, PLP_OUTPUT_##level, needs, offsetof(plp_result, name), help, false }
#define OUTPUT(name, dimension, level, help) SCOPED(name, dimension, level, 0, help)
#define STEADY(name, dimension, level, help) SCOPED(name, dimension, level, PLP_SCOPE_STEADY, help)
#define TRANSIENT(name, dimension, level, help)                                                    \
    SCOPED(name, dimension, level, PLP_SCOPE_TRANSIENT, help)
#define PLATE(name, dimension, level, help) SCOPED(name, dimension, level, PLP_SCOPE_PLATE, help)
#define PROBE(n)                                                                                   \
    {                                                                                              \
        "probe_" #n "_temperature", PLP_TEMPERATURE, PLP_OUTPUT_USUAL, PLP_SCOPE_PLATE,            \
            offsetof(plp_result, probe_temperatures[(n)-1]),                                       \
            "Mean temperature of the plate at probe " #n, false                                    \
    }
#define TRAILING(name, dimension, level, needs, help)                                              \
    { #name, dimension, PLP_OUTPUT_##level, needs, offsetof(plp_result, name), help, true }
#define HEATER(n)                                                                                  \
    {                                                                                              \
        "heater_" #n "_temperature", PLP_TEMPERATURE, PLP_OUTPUT_MAIN, PLP_SCOPE_CHIPS,            \
            offsetof(plp_result, heater_temperatures[(n)-1]),                                      \
            "Mean temperature of the chip on heater " #n ", behind its resistance", true           \
    }
#define ERROR_OF(name, dimension, level)                                                           \
    TRANSIENT(name##_error, dimension, level, "Standard error of " #name)

static const plp_output outputs[] = {
    OUTPUT(resistance, PLP_RESISTANCE, MAIN,
           "Mean inner evaporator wall to mean inner condenser wall, over fluid_power (transient: "
           "over power)"),
    ERROR_OF(resistance, PLP_RESISTANCE, MAIN),
    OUTPUT(resistance_outer, PLP_RESISTANCE, USUAL,
           "evaporator_temperature less condenser_temperature, over power: what thermocouples "
           "measure"),
    ERROR_OF(resistance_outer, PLP_RESISTANCE, USUAL),
    OUTPUT(resistance_total, PLP_RESISTANCE, USUAL,
           "evaporator_temperature less sink_temperature (of a plate: its coolants' mean), over "
           "power"),
    ERROR_OF(resistance_total, PLP_RESISTANCE, USUAL),
    OUTPUT(mass_flow, PLP_MASS_FLOW, MAIN,
           "Net mass flow round the loop (transient: in the direction of each spell)"),
    ERROR_OF(mass_flow, PLP_MASS_FLOW, USUAL),
    TRANSIENT(circulation, PLP_NUMBER, MAIN,
              "Net flow in the direction of each spell, over mean unsigned flow: 0 is to and fro, "
              "1 is one way at a time"),
    ERROR_OF(circulation, PLP_NUMBER, USUAL),
    TRANSIENT(slug_speed, PLP_SPEED, USUAL, "Mean unsigned speed of the liquid in the slugs"),
    TRANSIENT(frequency, PLP_FREQUENCY, USUAL, "How often the slugs' speed swings about its mean"),
    TRANSIENT(dry_share, PLP_NUMBER, USUAL,
              "Mean share of the heated wall that has neither liquid nor film"),
    STEADY(quality_in, PLP_NUMBER, USUAL,
           "Quality at the evaporator's inlet; negative means subcooled"),
    STEADY(quality_out, PLP_NUMBER, MAIN, "Quality at the evaporator's outlet"),
    OUTPUT(fluid_temperature, PLP_TEMPERATURE, USUAL,
           "Saturation temperature at the evaporator's outlet"),
    OUTPUT(pressure, PLP_PRESSURE, USUAL, "Pressure at the evaporator's outlet"),
    OUTPUT(evaporator_temperature, PLP_TEMPERATURE, MAIN,
           "Mean outer evaporator wall, on the heater's side of contact_resistance"),
    ERROR_OF(evaporator_temperature, PLP_TEMPERATURE_DIFFERENCE, DETAIL),
    OUTPUT(condenser_temperature, PLP_TEMPERATURE, USUAL, "Mean outer condenser wall"),
    ERROR_OF(condenser_temperature, PLP_TEMPERATURE_DIFFERENCE, DETAIL),
    TRANSIENT(peak_temperature, PLP_TEMPERATURE, USUAL,
              "Highest temperature of the outer wall, at any place and time in the averaged part "
              "of a run"),
    ERROR_OF(peak_temperature, PLP_TEMPERATURE_DIFFERENCE, DETAIL),
    PLATE(hot_spot_temperature, PLP_TEMPERATURE, MAIN,
          "Mean temperature of the plate's hottest spot"),
    PLATE(hot_spot_temperature_error, PLP_TEMPERATURE_DIFFERENCE, MAIN,
          "Standard error of hot_spot_temperature"),
    PLATE(hot_spot_x, PLP_LENGTH, USUAL, "Place of that spot along the legs, in the first run"),
    PLATE(hot_spot_y, PLP_LENGTH, USUAL, "Place of that spot across the legs, in the first run"),
    PLATE(plate_gain, PLP_NUMBER, MAIN,
          "Rise of the hottest spot above the coolant with an empty channel, over that with "
          "the fluid, at the same power"),
    PLATE(plate_gain_error, PLP_NUMBER, USUAL, "Standard error of plate_gain"),
    PROBE(1),
    PROBE(2),
    PROBE(3),
    PROBE(4),
    OUTPUT(power, PLP_POWER, USUAL, "Heat put into the whole pipe"),
    OUTPUT(fluid_power, PLP_POWER, DETAIL, "The part of power that the fluid carries"),
    OUTPUT(latent_share, PLP_NUMBER, DETAIL, "Share of fluid_power that makes vapor"),
    STEADY(flooded_share, PLP_NUMBER, DETAIL, "Share of the condenser's length without vapor"),
    STEADY(mass_flux_down, PLP_MASS_FLUX, USUAL, "Mass flux in the down leg"),
    STEADY(mass_flux_up, PLP_MASS_FLUX, USUAL, "Mass flux in the up leg"),
    STEADY(reynolds_down, PLP_NUMBER, USUAL, "Reynolds number of the down leg, all as liquid"),
    STEADY(reynolds_up, PLP_NUMBER, USUAL, "Reynolds number of the up leg, all as liquid"),
    OUTPUT(bond, PLP_NUMBER, USUAL,
           "Wider bore over the capillary length; slugs form below about 2"),
    OUTPUT(evaporator_htc, PLP_HTC, USUAL, "Mean coefficient inside the evaporator"),
    OUTPUT(condenser_htc, PLP_HTC, USUAL, "Mean coefficient inside the condenser"),
    STEADY(driving_pressure, PLP_PRESSURE, USUAL,
           "Weight of the down leg less that of the up leg, in one turn"),
    STEADY(friction_loss, PLP_PRESSURE, USUAL, "Pressure lost to wall friction in one turn"),
    STEADY(acceleration_loss, PLP_PRESSURE, USUAL,
           "Net pressure spent on acceleration in one turn"),
    STEADY(local_loss, PLP_PRESSURE, USUAL,
           "Pressure lost in the bends and changes of bore of one turn"),
    OUTPUT(resistance_evaporator, PLP_RESISTANCE, DETAIL,
           "Part of resistance from the inner evaporator wall to the fluid"),
    STEADY(resistance_transport, PLP_RESISTANCE, DETAIL,
           "Part of resistance from the fluid in the evaporator to that in the condenser"),
    OUTPUT(resistance_condenser, PLP_RESISTANCE, DETAIL,
           "Part of resistance from the fluid to the inner condenser wall"),
    OUTPUT(resistance_walls, PLP_RESISTANCE, DETAIL,
           "resistance_outer less resistance: both walls and the contact, less the bypass along "
           "the wall"),
    OUTPUT(resistance_sink, PLP_RESISTANCE, DETAIL, "Outer condenser wall to the sink"),
    OUTPUT(fill_mass, PLP_MASS, DETAIL, "Mass of fluid to put in the empty pipe"),
    OUTPUT(fill_volume, PLP_VOLUME, DETAIL, "Volume of fill_mass as liquid at fill_temperature"),
    OUTPUT(residual, PLP_NUMBER, DETAIL, "Largest relative imbalance of energy, mass and pressure"),
    TRANSIENT(site_radius, PLP_LENGTH, DETAIL, "The nucleation_radius in use"),
    TRANSIENT(simulated_time, PLP_TIME, DETAIL, "Simulated time of all runs together"),
    SCOPED(max_power, PLP_POWER, MAIN, PLP_SCOPE_MAX_POWER,
           "Power at the first of dry-out, choking, filling with liquid, the end of the fluid's "
           "range, or max_temperature"),
    SCOPED(max_power_error, PLP_POWER, MAIN, PLP_SCOPE_MAX_POWER | PLP_SCOPE_TRANSIENT,
           "Standard error of max_power"),
    SCOPED(startup_power, PLP_POWER, MAIN, PLP_SCOPE_ONSET, "Least power at which the slugs move"),
    SCOPED(startup_power_error, PLP_POWER, MAIN, PLP_SCOPE_ONSET,
           "Standard error of startup_power"),
    SCOPED(circulation_power, PLP_POWER, MAIN, PLP_SCOPE_ONSET,
           "Least power at which the flow circulates"),
    SCOPED(circulation_power_error, PLP_POWER, MAIN, PLP_SCOPE_ONSET,
           "Standard error of circulation_power"),
    TRAILING(reversals, PLP_FREQUENCY, USUAL, PLP_SCOPE_TRANSIENT,
             "Changes of the circulation's direction, each second"),
    TRAILING(stopped_share, PLP_NUMBER, USUAL, PLP_SCOPE_TRANSIENT,
             "Share of the time in which the slugs are at rest"),
    TRAILING(oscillating_share, PLP_NUMBER, USUAL, PLP_SCOPE_TRANSIENT,
             "Share of the time in which they move to and fro"),
    TRAILING(circulating_share, PLP_NUMBER, USUAL, PLP_SCOPE_TRANSIENT,
             "Share of the time in which they go round, either way"),
    HEATER(1),
    HEATER(2),
    HEATER(3),
    HEATER(4),
    HEATER(5),
    HEATER(6),
    TRAILING(
        effective_conductivity, PLP_CONDUCTIVITY, DETAIL, 0,
        "Of a solid that has the same resistance_outer, for CFD: a bar with the outer section "
        "of all legs, from the middle of the evaporator to that of the condenser; or the whole "
        "plate, with its heaters and coolers"),
    TRAILING(heat_capacity, PLP_THERMAL_MASS, DETAIL, 0,
             "Of the wall and of the charge as liquid, at sink_temperature"),
    TRAILING(ambient_loss, PLP_POWER, DETAIL, PLP_SCOPE_TRANSIENT,
             "The part of power that goes to the room; empty without ambient_htc"),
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

const plp_output *plp_output_error(const plp_output *output) {
    const plp_output *next = plp_output_at((size_t)(output - outputs) + 1);
    const size_t length = strlen(output->name);
    const bool follows = next != NULL && strncmp(next->name, output->name, length) == 0 &&
                         strcmp(next->name + length, "_error") == 0;
    return follows ? next : NULL;
}

unsigned plp_design_scope(const plp_design *design) {
    if (plp_design_model(design)->method != PLP_TIME_MARCHING) {
        return PLP_SCOPE_STEADY;
    }
    const bool chips = design->path != NULL || plp_design_sets_plate_key(design);
    return PLP_SCOPE_TRANSIENT | (plp_design_is_plate(design) ? PLP_SCOPE_PLATE : 0) |
           (chips ? PLP_SCOPE_CHIPS : 0);
}

void plp_result_clear(plp_result *result, plp_status status, const char *message) {
    *result = (plp_result){.status = status, .message = message, .max_power_limit = ""};
#pragma GCC unroll 128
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

const char *plp_regime_name(plp_regime regime) {
    static const char *const names[PLP_REGIMES] = {"", "stopped", "intermittent", "oscillating",
                                                   "circulating"};
    return names[regime];
}

static const struct {
    const char *name;
    const char *help;
} warnings[PLP_WARNINGS] = {
    {"capillary_limit", "A bore is above the capillary limit (Bond number 2): slugs may not form, "
                        "and the pipe may work as a thermosyphon."},
    {"equal_legs", "The legs are equal, so nothing favours one direction: the flow may oscillate "
                   "rather than circulate. model = transient predicts which."},
    {"low_tilt", "The tilt is under 30 degrees, where circulation is not assured. model = "
                 "transient predicts whether there is any."},
    {"colder_than_sink", "The liquid leaves the condenser colder than the sink, which cannot "
                         "happen: the lumped model does not hold here. Use model = resolved."},
    {"near_dry_out", "Quality exceeds 0.8: the wall may dry before the model says so."},
    {"near_choking", "The flow is above 0.7 of the equilibrium speed of sound. Real flashing lags "
                     "equilibrium here, so the mass flow is uncertain."},
    {"rival_flows",
     "Other steady flows exist, or may where flashing rules the flow. This is the largest that was "
     "found, and a small change of the design can make it jump to another."},
    {"boiling_range", "The boiling closure is used outside the range of its source."},
    {"condensation_range", "The condensation closure is used outside the range of its source."},
    {"friction_range", "The friction closure is used outside the range of its source."},
    {"void_range", "The void closure is used outside the range of its source."},
    {"closure_ignored",
     "The kwon-kim and transient models have their own laws, and ignore the closures chosen. Only "
     "condensation = collier or collier-as-printed applies to kwon-kim."},
    {"key_ignored",
     "A key has no effect here. A key that the reference marks as transient needs "
     "model = transient, and direction a steady model; a heater's share needs power; channel_depth "
     "needs width_1 and width_2, source_htc needs source_temperature, latent_fraction needs model "
     "= kwon-kim, and correlation_factor needs a correlation. A path replaces turns, pitch and the "
     "lengths. The correlations use none of "
     "sink_htc, sink_resistance, source_htc and contact_resistance."},
    {"correlation_range", "An input is outside the range that the correlation was fitted on."},
    {"near_critical",
     "The fluid is above 0.9 of its critical temperature, where its properties change fast and "
     "slugs may not form. A little more heat can raise the pressure sharply."},
    {"wall_stress", "The pressure stresses the wall beyond a cautious figure for its material. "
                    "Check the wall against a pressure code, or thicken it."},
    {"cold_wall",
     "The condenser's wall is colder than the fluid's range: the fluid may freeze on it."},
    {"never_starts", "The slugs moved at no power that the pipe carries, so there is no "
                     "startup_power. More turns, more tilt or unequal legs help a pipe to start."},
    {"never_circulates",
     "At no power did most runs circulate, so there is no "
     "circulation_power. In a loop, unequal legs, check valves and more tilt favour circulation."},
    {"never_dries_out", "The pipe carried every power tried, up to about 1000 times its own, so "
                        "there is no max_power."},
    {"budget_spent", "The budget of steps ran out before a limit was met, so that limit is "
                     "left empty: raise --budget, or set a power nearer to it."},
    {"drifting", "A run was still warming or cooling when it ended, so the means are not yet those "
                 "of the stationary state. Set a duration longer than simulated_time over runs, or "
                 "remove one that is shorter than 200 s."},
    {"mixed_regimes",
     "The runs settled into different states, as a real pipe may from one start to the next. The "
     "result is the mean of those that did not dry out: raise runs, and design for the worst."},
    {"dry_wall",
     "Most of the heated wall is dry, or some runs dried out: the pipe is at or beyond its limit."},
    {"unsettled_limit",
     "The last step before a limit was still drifting in most runs, so the limit depends on how "
     "long a step lasts. Set a long duration, which each step then takes."},
    {"coarse_steps",
     "time_step is over twice the automatic one, or cell_length four times, or the cells "
     "are too fine for the time_step. The regime and the speed of warming may be "
     "wrong: leave both unset and use resolution."},
    {"start_matters",
     "The other start ends in another state: the pipe has two at this power. Solve with start = "
     "stepped and with start = sudden, and design for the way that it will be switched on."},
    {"hot_spot", "Part of the heated wall runs dry and far hotter than its mean: design for "
                 "peak_temperature, not for evaporator_temperature."},
    {"factor_capped",
     "boiling_factor or condensation_factor is so large that the thinnest films would outrun the "
     "wall's time step, and their coefficient is capped. Lower the factor, or raise resolution."},
    {"wall_range",
     "The sink is colder than the data of the wall's material go, so its properties are "
     "extrapolated. Set wall_conductivity, and wall_heat_capacity."},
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
