/* Puts a design to a correlation, in either direction, and compares it with the fitted range. */
#include "models/correlations/evaluate.h"

#include "base/bisect.h"
#include "models/closures/channel.h"
#include "models/hazards.h"

#include <string.h>

/* A limit is passed once the input is beyond it by 2 % or, where one is given, by the slack. It is
 * far passed at a factor of 2, or at the distance `far`. */
static const struct fitted_input {
    const char *name;
    const char *unit;
    double slack, far;
} inputs[PLP_FIT_INPUTS] = {
    [PLP_FIT_FLUID] = {"fluid", "", 0, 0},
    [PLP_FIT_SHAPE] = {"shape", "", 0, 0},
    [PLP_FIT_DEVIATION] = {"deviation", "", 0, 0},
    [PLP_FIT_INCLINATION] = {"inclination", " deg", 1, 45},
    [PLP_FIT_DIAMETER] = {"diameter", " mm", 0, 0},
    [PLP_FIT_EVAPORATOR] = {"evaporator_length", " mm", 0, 0},
    [PLP_FIT_ADIABATIC] = {"adiabatic_length", " mm", 0, 0},
    [PLP_FIT_CONDENSER] = {"condenser_length", " mm", 0, 0},
    [PLP_FIT_TURNS] = {"turns", "", 0.5, 0},
    [PLP_FIT_FILL] = {"fill_ratio", "", 0, 0},
    [PLP_FIT_CHAMBER] = {"chamber_diameter", " mm", 0, 0},
    [PLP_FIT_BORE_RATIO] = {"diameter/evaporator_length", "", 0, 0},
    [PLP_FIT_LENGTH_RATIO] = {"leg_length/evaporator_length", "", 0, 0},
    [PLP_FIT_DENSITY_RATIO] = {"vapor_density/liquid_density", "", 0, 0},
    [PLP_FIT_TEMPERATURE] = {"mean_temperature", " degC", 5, 50},
    [PLP_FIT_POWER] = {"power", " W", 0, 0},
    [PLP_FIT_GRAVITY] = {"gravity", "", 0, 0},
};

/* Past the vertical, a pipe leans back towards the horizontal. */
static double tilt(const plp_design *design) {
    return design->inclination > 90 ? 180 - design->inclination : design->inclination;
}

static bool fitted_on(const plp_correlation *correlation, const plp_fluid *fluid) {
    for (const char *const *name = correlation->fluids; *name != NULL; name++) {
        if (fluid != NULL && strcmp(*name, fluid->name) == 0) {
            return true;
        }
    }
    return false;
}

/* NULL, or what the correlation needs of a design before it can be tried. */
static const char *mismatch(const plp_correlation *correlation, const plp_design *design) {
    const double level = 5; /* degrees from the horizontal that still count as it */
    if (correlation->needs_chamber != !isnan(design->chamber_diameter)) {
        return correlation->needs_chamber ? "for a vapor chamber" : "not for a vapor chamber";
    }
    if (design->ends == PLP_SEALED && !correlation->closed_end) {
        return "for a loop";
    }
    if (correlation->one_fluid && !fitted_on(correlation, design->fluid)) {
        return "for another fluid";
    }
    if (correlation->orientation == PLP_FOR_HORIZONTAL && fabs(tilt(design)) > level) {
        return "for a horizontal pipe";
    }
    return correlation->orientation == PLP_FOR_UPRIGHT && tilt(design) <= level
               ? "for an upright pipe"
               : NULL;
}

bool plp_correlation_applies(const plp_correlation *correlation, const plp_design *design) {
    return mismatch(correlation, design) == NULL;
}

static plp_uniform_pipe uniform_pipe(const plp_correlation *correlation, const plp_design *design) {
    const bool round = isnan(design->width_1);
    double size[2];
    plp_design_legs(design, size);
    plp_uniform_pipe pipe = {.design = design,
                             .deviation = 2 * fabs(size[1] - size[0]) / (size[0] + size[1]),
                             .mean_temperature = NAN,
                             .state.vapor_density = NAN};
    for (int leg = 0; leg < 2; leg++) {
        const plp_channel channel = round
                                        ? plp_channel_round(size[leg])
                                        : plp_channel_rectangular(size[leg], design->channel_depth);
        const double outer =
            round && isnan(design->wall_thickness)
                ? PLP_PI * design->outer_diameter
                : channel.perimeter + (round ? 2 * PLP_PI : 8) * design->wall_thickness;
        pipe.diameter += channel.diameter / 2;
        pipe.inner_perimeter += design->turns * channel.perimeter;
        pipe.outer_perimeter += design->turns * outer;
    }
    pipe.area = design->condenser_length *
                (correlation->outer_area ? pipe.outer_perimeter : pipe.inner_perimeter);
    return pipe;
}

/* Moves the pipe to a temperature difference above the sink, and returns its heat there. */
static double heat_at(const plp_correlation *correlation, plp_uniform_pipe *pipe,
                      double difference) {
    const plp_design *design = pipe->design;
    plp_saturation cold;
    plp_saturation hot;
    plp_fluid_at(design->fluid, design->sink_temperature, &cold);
    plp_fluid_at(design->fluid, design->sink_temperature + difference, &hot);
    pipe->temperature_difference = difference;
    pipe->pressure_difference = hot.pressure - cold.pressure;
    pipe->mean_temperature = design->sink_temperature + difference / 2;
    plp_fluid_at(design->fluid, pipe->mean_temperature, &pipe->state);
    return correlation->heat_flux(pipe) * pipe->area;
}

/* The smallest temperature difference that carries the power, or NaN. The heat may fall again
 * towards the critical point, so the bracket is found by stepping upwards. */
static double difference_for_power(const plp_correlation *correlation, plp_uniform_pipe pipe) {
    const plp_design *design = pipe.design;
    const int steps = 64;
    const double widest = design->fluid->max_temperature - design->sink_temperature;
    double low = 1e-6;
    if (widest < steps * low || heat_at(correlation, &pipe, low) >= design->power) {
        return NAN;
    }
    for (int step = 1; step <= steps; step++) {
        const double high = widest * step / steps;
        if (heat_at(correlation, &pipe, high) >= design->power) {
            plp_bisection too_little = {
                .holds = low, .fails = high, .tolerance = 1e-11, .logarithmic = true};
            while (plp_bisect_next(&too_little)) {
                plp_bisect_narrow(&too_little,
                                  heat_at(correlation, &pipe, too_little.middle) < design->power);
            }
            return too_little.fails;
        }
        low = high;
    }
    return NAN;
}

/* Why the correlation cannot be put to this design at all, if it cannot. */
static plp_reason what_is_missing(const plp_correlation *correlation,
                                  const plp_uniform_pipe *pipe) {
    const plp_design *design = pipe->design;
    if (correlation->needs_chamber && isnan(design->chamber_diameter + design->chamber_length)) {
        return PLP_REASON_FORMULA_NEEDS_CHAMBER;
    }
    if (isnan(pipe->area)) {
        return PLP_REASON_FORMULA_NEEDS_WALL;
    }
    if (!correlation->invertible && isnan(design->source_temperature)) {
        return PLP_REASON_FORMULA_NEEDS_SOURCE;
    }
    return PLP_REASON_NONE;
}

/* Finds the temperature difference and the heat, or why there are none. At a given heat,
 * correlation_factor multiplies the formula's own difference. */
static plp_reason operate(const plp_correlation *correlation, plp_uniform_pipe *pipe,
                          double *difference, double *heat) {
    const plp_design *design = pipe->design;
    const double room = design->fluid->max_temperature - design->sink_temperature;
    const double factor = design->correlation_factor;
    if (plp_sink_outside_range(design) != PLP_REASON_NONE) {
        return plp_sink_outside_range(design);
    }
    if (design->gravity == 0) {
        return PLP_REASON_FORMULA_NO_GRAVITY;
    }
    if (isnan(design->source_temperature)) {
        const double own = difference_for_power(correlation, *pipe);
        if (!(factor * own <= room)) {
            return PLP_REASON_FORMULA_POWER;
        }
        *difference = factor * own;
        *heat = heat_at(correlation, pipe, own);
    } else {
        *difference = design->source_temperature - design->sink_temperature;
        const double own = correlation->invertible ? *difference / factor : *difference;
        if (plp_max(own, *difference) > room) {
            return PLP_REASON_FORMULA_SOURCE;
        }
        *heat = heat_at(correlation, pipe, own) / (correlation->invertible ? 1 : factor);
    }
    return *heat > 0 && isfinite(*heat) ? PLP_REASON_NONE : PLP_REASON_FORMULA_UNDEFINED;
}

static void solve(const plp_correlation *correlation, plp_uniform_pipe *pipe, plp_result *result) {
    const plp_design *design = pipe->design;
    const double sink = design->sink_temperature;
    const bool from_power = isnan(design->source_temperature);
    double difference = NAN;
    double heat = NAN;
    const plp_reason reason = operate(correlation, pipe, &difference, &heat);
    if (reason != PLP_REASON_NONE) {
        plp_result_refuse(result, reason);
        return;
    }
    plp_result_clear(result, PLP_OK, "");
    result->power = result->fluid_power = from_power ? design->power : heat;
    result->evaporator_temperature = sink + difference;
    result->condenser_temperature = sink;
    result->resistance = result->resistance_outer = difference / result->power;
    const bool has_outside = plp_design_has_sink_resistance(design) || !isnan(design->source_htc) ||
                             design->contact_resistance > 0;
    result->resistance_total = has_outside ? NAN : result->resistance;
    result->warnings = (unsigned)(has_outside || plp_design_sets_transient_key(design))
                       << PLP_WARN_KEY_IGNORED;
}

/* What is not known, for want of a solution, is NaN and so counts as inside. */
static void compare_with_range(const plp_correlation *correlation, const plp_uniform_pipe *pipe,
                               plp_correlation_result *found) {
    const plp_design *d = pipe->design;
    const double values[PLP_FIT_INPUTS] = {
        [PLP_FIT_INCLINATION] = tilt(d),
        [PLP_FIT_DIAMETER] = 1e3 * pipe->diameter,
        [PLP_FIT_EVAPORATOR] = 1e3 * d->evaporator_length,
        [PLP_FIT_ADIABATIC] = 1e3 * d->adiabatic_length,
        [PLP_FIT_CONDENSER] = 1e3 * d->condenser_length,
        [PLP_FIT_TURNS] = d->turns,
        [PLP_FIT_FILL] = plp_design_fill_ratio(d),
        [PLP_FIT_CHAMBER] = 1e3 * d->chamber_diameter,
        [PLP_FIT_BORE_RATIO] = pipe->diameter / d->evaporator_length,
        [PLP_FIT_LENGTH_RATIO] =
            1 + (d->adiabatic_length + d->condenser_length) / d->evaporator_length,
        [PLP_FIT_DENSITY_RATIO] = pipe->state.vapor_density / pipe->state.liquid_density,
        [PLP_FIT_TEMPERATURE] = pipe->mean_temperature - PLP_ZERO_CELSIUS,
        [PLP_FIT_POWER] = found->result.power,
        [PLP_FIT_GRAVITY] = d->gravity,
    };
    const double margin = 0.02;
    /* All of them were fitted on round tubes of one bore, on Earth. */
    const plp_fitted_limit earth = {true, PLP_GRAVITY, PLP_GRAVITY};
    found->far_outside = 0;
    found->outside = (unsigned)!fitted_on(correlation, d->fluid) << PLP_FIT_FLUID |
                     (unsigned)!isnan(d->width_1) << PLP_FIT_SHAPE |
                     (unsigned)(pipe->deviation > margin) << PLP_FIT_DEVIATION;
    for (unsigned i = 0; i < PLP_FIT_INPUTS; i++) {
        const plp_fitted_limit *limit = i == PLP_FIT_GRAVITY ? &earth : &correlation->limits[i];
        const double slack = inputs[i].slack > 0 ? inputs[i].slack : margin * values[i];
        if (limit->known && (values[i] < limit->low - slack || values[i] > limit->high + slack)) {
            const bool far = inputs[i].far > 0
                                 ? !plp_within(values[i], limit->low - inputs[i].far,
                                               limit->high + inputs[i].far)
                                 : !plp_within(values[i], limit->low / 2, 2 * limit->high);
            found->outside |= 1U << i;
            found->far_outside |= (unsigned)(far || correlation->steep) << i;
        }
    }
}

void plp_correlation_evaluate(const plp_correlation *correlation, const plp_design *design,
                              plp_correlation_result *found) {
    plp_uniform_pipe pipe = uniform_pipe(correlation, design);
    plp_result *result = &found->result;
    const plp_reason missing = what_is_missing(correlation, &pipe);
    if (missing != PLP_REASON_NONE) {
        plp_result_refuse(result, missing);
    } else {
        solve(correlation, &pipe, result);
    }
    found->heat_flux = result->power / pipe.area;
    compare_with_range(correlation, &pipe, found);
    const bool other_device = !correlation->needs_chamber && !isnan(design->chamber_diameter);
    found->outside |= (unsigned)other_device << PLP_FIT_CHAMBER;
    if (result->status == PLP_OK && found->outside != 0) {
        result->warnings |= 1U << PLP_WARN_CORRELATION_RANGE;
    }
}

void plp_correlation_solve(const plp_correlation *correlation, const plp_design *design,
                           plp_result *result) {
    plp_correlation_result found;
    plp_correlation_evaluate(correlation, design, &found);
    *result = found.result;
}

void plp_correlation_outside(unsigned outside, plp_text *text) {
    const char *separator = "";
    for (unsigned i = 0; i < PLP_FIT_INPUTS; i++) {
        if (outside >> i & 1U) {
            plp_text_add(text, separator);
            plp_text_add(text, inputs[i].name);
            separator = " ";
        }
    }
}

void plp_correlation_objection(const plp_correlation *correlation, const plp_design *design,
                               const plp_correlation_result *found, plp_text *text) {
    if (mismatch(correlation, design) != NULL) {
        plp_text_add(text, mismatch(correlation, design));
    } else if (correlation->gives_limit) {
        plp_text_add(text, "gives the dry-out limit");
    } else if (correlation->closed_end && design->ends != PLP_SEALED) {
        plp_text_add(text, "for a closed-end pipe");
    } else if (found->far_outside != 0) {
        plp_text_add(text, "far outside its range: ");
        plp_correlation_outside(found->far_outside, text);
    }
}

void plp_correlation_range(const plp_correlation *correlation, plp_text *text) {
    for (size_t i = 0; correlation->fluids[i] != NULL; i++) {
        plp_text_printf(text, "%s%s", i > 0 ? ", " : "", correlation->fluids[i]);
    }
    for (size_t i = 0; i < PLP_FIT_INPUTS; i++) {
        const plp_fitted_limit *limit = &correlation->limits[i];
        if (limit->known) {
            plp_text_printf(text, "; %s %g", inputs[i].name, limit->low);
            if (limit->high > limit->low) {
                plp_text_printf(text, " to %g", limit->high);
            }
            plp_text_add(text, inputs[i].unit);
        }
    }
}
