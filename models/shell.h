/* One leg of a tube, and the wall round it. */
#ifndef PLP_MODELS_SHELL_H
#define PLP_MODELS_SHELL_H

#include "base/arithmetic.h"
#include "models/closures/closures.h"

typedef struct plp_shell {
    double shape; /* conductance across it, per length and conductivity */
    double area;
    double outer_perimeter;
} plp_shell;

/* `size` is the leg's diameter or width. */
static inline plp_channel plp_leg_channel(const plp_design *design, double size) {
    return isnan(design->width_1) ? plp_channel_round(size)
                                  : plp_channel_rectangular(size, design->channel_depth);
}

static inline double plp_design_wall_conductivity(const plp_design *design) {
    return isnan(design->wall_conductivity)
               ? plp_wall_conductivity(design->wall, design->sink_temperature)
               : design->wall_conductivity;
}

/* J/m3/K; NaN if the wall is given by its conductivity alone. */
static inline double plp_design_wall_heat_capacity(const plp_design *design) {
    return isnan(design->wall_heat_capacity) && design->wall != NULL
               ? plp_wall_heat_capacity(design->wall, design->sink_temperature)
               : design->wall_heat_capacity;
}

static inline double plp_shell_thickness(const plp_design *design, double bore) {
    return isnan(design->wall_thickness) ? 0.5 * (design->outer_diameter - bore)
                                         : design->wall_thickness;
}

static inline double plp_shell_area(const plp_design *design, const plp_channel *channel,
                                    double thickness) {
    return thickness * (channel->perimeter + (isnan(design->width_1) ? PLP_PI : 4) * thickness);
}

/* The wall out to `thickness`. A rectangle has four plane walls, and four edges with Langmuir's
 * shape factor of 0.54. */
static inline plp_shell plp_shell_of(const plp_design *design, const plp_channel *channel,
                                     double thickness) {
    if (!isnan(design->width_1)) {
        return (plp_shell){.shape = channel->perimeter / thickness + 4 * 0.54,
                           .area = plp_shell_area(design, channel, thickness),
                           .outer_perimeter = channel->perimeter + 8 * thickness};
    }
    const double bore = channel->diameter;
    const double outer = bore + 2 * thickness;
    return (plp_shell){.shape = 2 * PLP_PI / log(outer / bore),
                       .area = PLP_PI / 4 * (outer * outer - bore * bore),
                       .outer_perimeter = PLP_PI * outer};
}

static inline void plp_design_shells(const plp_design *design, plp_shell shells[2]) {
    double size[2];
    plp_design_legs(design, size);
    for (int i = 0; i < 2; i++) {
        const plp_channel channel = plp_leg_channel(design, size[i]);
        shells[i] = plp_shell_of(design, &channel, plp_shell_thickness(design, channel.diameter));
    }
}

/* 1 / (htc area), or 0 for a coefficient that is not set. */
static inline double plp_surface_resistance(double htc, double area) {
    return isnan(htc) ? 0 : 1 / (htc * area);
}

#endif
