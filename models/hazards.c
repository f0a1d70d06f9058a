#include "models/hazards.h"

#include "base/arithmetic.h"

#include <string.h>

plp_reason plp_sink_outside_range(const plp_design *design) {
    if (design->sink_temperature < design->fluid->min_temperature) {
        return PLP_REASON_SINK_TOO_COLD;
    }
    return design->sink_temperature >= design->fluid->max_temperature ? PLP_REASON_SINK_TOO_HOT
                                                                      : PLP_REASON_NONE;
}

/* Above 0.9 of the critical temperature. A user's table need not give that, so it is taken from
 * Watson's law, by which the latent heat goes as (T_c - T)^0.38. */
static bool is_near_critical(const plp_fluid *fluid, double temperature) {
    plp_saturation s;
    plp_fluid_at(fluid, plp_clamp(temperature, fluid->min_temperature, fluid->max_temperature), &s);
    return -s.latent_heat_slope * temperature * (1 / 0.9 - 1) > 0.38 * s.latent_heat;
}

/* The highest stress in the wider leg's wall, per pascal across it. Round: Lame's hoop stress at
 * the bore. Rectangular: bending and tension in the longer side, as a beam with built-in ends. */
static double stress_per_pascal(const plp_design *design) {
    double size[2];
    plp_design_legs(design, size);
    const double bore = plp_max(size[0], size[1]);
    if (!isnan(design->width_1)) {
        const double span = plp_max(bore, design->channel_depth) / design->wall_thickness;
        const double side = plp_min(bore, design->channel_depth) / design->wall_thickness;
        return 0.5 * (span * span + side);
    }
    const double outer =
        isnan(design->wall_thickness) ? design->outer_diameter : bore + 2 * design->wall_thickness;
    return (outer * outer + bore * bore) / (outer * outer - bore * bore);
}

/* Cautious round figures of our own, from no design code. Annealed copper and aluminium, and a wall
 * known only by its conductivity, have the last. */
static double tolerable_stress(const plp_design *design) {
    static const struct {
        const char *wall;
        double stress;
    } others[] = {
        {"stainless-steel", 100e6}, {"titanium", 60e6}, {"pyrex", 7e6}, {"polyamide", 5e6}};
    for (size_t i = 0; design->wall != NULL && i < PLP_COUNT(others); i++) {
        if (strcmp(plp_wall_name(design->wall), others[i].wall) == 0) {
            return others[i].stress;
        }
    }
    return 20e6;
}

unsigned plp_hazard_warnings(const plp_design *design, double fluid_temperature, double pressure,
                             double condenser_wall) {
    const double atmosphere = 101325;
    const double stress = fabs(pressure - atmosphere) * stress_per_pascal(design);
    const bool unknown_wall = isnan(design->wall_conductivity) &&
                              design->sink_temperature < plp_wall_coldest(design->wall);
    return plp_warning_bit(unknown_wall, PLP_WARN_WALL_RANGE) |
           (unsigned)is_near_critical(design->fluid, fluid_temperature) << PLP_WARN_NEAR_CRITICAL |
           (unsigned)(stress > tolerable_stress(design)) << PLP_WARN_WALL_STRESS |
           (unsigned)(condenser_wall < design->fluid->min_temperature) << PLP_WARN_COLD_WALL;
}

const char *plp_refusal_message(const plp_design *design, const plp_result *result,
                                plp_error *buffer) {
    const plp_reason reason = result->reason;
    if (reason != PLP_REASON_SINK_TOO_COLD && reason != PLP_REASON_SINK_TOO_HOT &&
        reason != PLP_REASON_TOO_COLD && reason != PLP_REASON_TOO_HOT) {
        return result->message;
    }
    const plp_fluid *fluid = design->fluid;
    const double warmest_cryogen = 200;
    const bool cryogen = fluid->max_temperature < warmest_cryogen;
    const double zero = cryogen ? 0 : PLP_ZERO_CELSIUS;
    const char *unit = cryogen ? "K" : "degC";
    plp_error_set(buffer, "The sink is at %g %s, and the range of %s is %.5g to %.5g %s. %s",
                  design->sink_temperature - zero, unit, fluid->name, fluid->min_temperature - zero,
                  fluid->max_temperature - zero, unit, result->message);
    return buffer->message;
}
