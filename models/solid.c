#include "models/solid.h"

#include "models/path/shape.h"
#include "models/shell.h"

static double tube_wall_volume(const plp_design *design) {
    double size[2];
    double lengths[2];
    plp_design_legs(design, size);
    plp_design_bore_lengths(design, lengths);
    double sum = 0;
    for (int i = 0; i < 2; i++) {
        const plp_channel leg = plp_leg_channel(design, size[i]);
        sum += lengths[i] * plp_shell_area(design, &leg, plp_shell_thickness(design, leg.diameter));
    }
    return sum;
}

/* No bar stands for a pipe with bends of real length, two condensers or a path of its own. */
double plp_bar_conductivity(const plp_design *design, double resistance) {
    if (design->path != NULL || design->condensers == 2 || design->bend_radius > 0) {
        return NAN;
    }
    const double section =
        (tube_wall_volume(design) + plp_design_volume(design)) / plp_design_leg_length(design);
    const double length =
        design->adiabatic_length + 0.5 * (design->evaporator_length + design->condenser_length);
    return resistance > 0 ? length / (resistance * section) : NAN;
}

static double wall_volume(const plp_design *design) {
    if (!plp_design_is_plate(design)) {
        return tube_wall_volume(design);
    }
    const double face = design->plate_length * design->plate_width;
    return isnan(design->effective_thickness)
               ? face * design->plate_thickness - plp_design_volume(design)
               : face * design->effective_thickness;
}

double plp_design_heat_capacity(const plp_design *design, double charge) {
    const plp_fluid_place at = plp_fluid_locate(design->fluid, design->sink_temperature);
    return wall_volume(design) * plp_design_wall_heat_capacity(design) +
           charge * PLP_FLUID_MEMBER(at, liquid_heat_capacity);
}
