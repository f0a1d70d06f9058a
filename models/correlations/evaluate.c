/* Puts a design to a correlation, in either direction, and compares it with the fitted range. */
#include "models/correlations/evaluate.h"

#include "models/closures/channel.h"

#include <string.h>

/* A limit is passed once the input is beyond it by 2 % or, where one is given, by the slack. */
static const struct fitted_input {
    const char *name;
    const char *unit;
    double slack;
} inputs[PLP_FIT_INPUTS] = {
    [PLP_FIT_FLUID] = {"fluid", "", 0},
    [PLP_FIT_SHAPE] = {"shape", "", 0},
    [PLP_FIT_DEVIATION] = {"deviation", "", 0},
    [PLP_FIT_INCLINATION] = {"inclination", " deg", 1},
    [PLP_FIT_DIAMETER] = {"diameter", " mm", 0},
    [PLP_FIT_EVAPORATOR] = {"evaporator_length", " mm", 0},
    [PLP_FIT_ADIABATIC] = {"adiabatic_length", " mm", 0},
    [PLP_FIT_CONDENSER] = {"condenser_length", " mm", 0},
    [PLP_FIT_TURNS] = {"turns", "", 0.5},
    [PLP_FIT_FILL] = {"fill_ratio", "", 0},
    [PLP_FIT_CHAMBER] = {"chamber_diameter", " mm", 0},
    [PLP_FIT_BORE_RATIO] = {"diameter/evaporator_length", "", 0},
    [PLP_FIT_LENGTH_RATIO] = {"leg_length/evaporator_length", "", 0},
    [PLP_FIT_DENSITY_RATIO] = {"vapor_density/liquid_density", "", 0},
    [PLP_FIT_TEMPERATURE] = {"mean_temperature", " degC", 5},
    [PLP_FIT_POWER] = {"power", " W", 0},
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

bool plp_correlation_applies(const plp_correlation *correlation, const plp_design *design) {
    const double level = 5; /* degrees from the horizontal that still count as it */
    const bool has_chamber = !isnan(design->chamber_diameter);
    if (correlation->needs_chamber != has_chamber ||
        (correlation->one_fluid && !fitted_on(correlation, design->fluid))) {
        return false;
    }
    if (correlation->orientation == PLP_FOR_HORIZONTAL) {
        return fabs(tilt(design)) <= level;
    }
    return correlation->orientation == PLP_FOR_ANY_TILT || tilt(design) > level;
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
        double high = widest * step / steps;
        if (heat_at(correlation, &pipe, high) >= design->power) {
            while (high > low * (1 + 1e-11)) {
                const double middle = sqrt(low * high);
                if (heat_at(correlation, &pipe, middle) < design->power) {
                    low = middle;
                } else {
                    high = middle;
                }
            }
            return high;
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

static void solve(const plp_correlation *correlation, plp_uniform_pipe *pipe, plp_result *result) {
    const plp_design *design = pipe->design;
    const double sink = design->sink_temperature;
    const bool from_power = isnan(design->source_temperature);
    if (!plp_within(sink, design->fluid->min_temperature, design->fluid->max_temperature) ||
        design->source_temperature > design->fluid->max_temperature) {
        plp_result_refuse(result, PLP_REASON_FORMULA_TEMPERATURES);
        return;
    }
    const double difference =
        from_power ? difference_for_power(correlation, *pipe) : design->source_temperature - sink;
    if (isnan(difference)) {
        plp_result_refuse(result, PLP_REASON_FORMULA_POWER);
        return;
    }
    const double heat = heat_at(correlation, pipe, difference);
    if (!(heat > 0 && isfinite(heat))) {
        plp_result_refuse(result, PLP_REASON_FORMULA_UNDEFINED);
        return;
    }
    plp_result_clear(result, PLP_OK, "");
    result->power = result->fluid_power = from_power ? design->power : heat;
    result->evaporator_temperature = sink + difference;
    result->condenser_temperature = sink;
    result->resistance = result->resistance_outer = difference / result->power;
    const bool has_outside =
        !isnan(design->sink_htc) || !isnan(design->source_htc) || design->contact_resistance > 0;
    result->resistance_total = has_outside ? NAN : result->resistance;
    result->warnings = (unsigned)has_outside << PLP_WARN_KEY_IGNORED;
}

/* What is not known, for want of a solution, is NaN and so counts as inside. */
static unsigned outside_range(const plp_correlation *correlation, const plp_uniform_pipe *pipe,
                              double power) {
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
        [PLP_FIT_POWER] = power,
    };
    const double margin = 0.02;
    /* All of them were fitted on round tubes of one bore. */
    unsigned outside = (unsigned)!fitted_on(correlation, d->fluid) << PLP_FIT_FLUID |
                       (unsigned)!isnan(d->width_1) << PLP_FIT_SHAPE |
                       (unsigned)(pipe->deviation > margin) << PLP_FIT_DEVIATION;
    for (unsigned i = 0; i < PLP_FIT_INPUTS; i++) {
        const plp_fitted_limit *limit = &correlation->limits[i];
        const double slack = inputs[i].slack > 0 ? inputs[i].slack : margin * values[i];
        if (limit->known && (values[i] < limit->low - slack || values[i] > limit->high + slack)) {
            outside |= 1U << i;
        }
    }
    return outside;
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
    found->outside = outside_range(correlation, &pipe, result->power);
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
