#include "models/steady/pipe.h"

#include "models/shell.h"
#include "models/steady/loop.h"

static void prepare_legs(const plp_design *design, plp_pipe *pipe) {
    double size[2];
    plp_design_legs(design, size);
    const int up = plp_design_rising_leg(design);
    const double conductivity = plp_design_wall_conductivity(design);
    plp_shell walls[2];
    for (int side = PLP_DOWN; side <= PLP_UP; side++) {
        plp_leg *leg = &pipe->legs[side];
        const double across = size[side == PLP_UP ? up : 1 - up];
        leg->channel = plp_leg_channel(design, across);
        walls[side] = plp_shell_of(design, &leg->channel, plp_shell_thickness(design, across));
        leg->wall_resistance = 1 / (conductivity * walls[side].shape);
    }
    const double perimeter = walls[PLP_DOWN].outer_perimeter + walls[PLP_UP].outer_perimeter;
    const double sink_htc =
        plp_design_sink_htc(design, design->turns * perimeter * design->condenser_length);
    for (int side = PLP_DOWN; side <= PLP_UP; side++) {
        pipe->legs[side].sink_resistance =
            plp_surface_resistance(sink_htc, walls[side].outer_perimeter);
    }
    pipe->legs[PLP_DOWN].outer_share = walls[PLP_DOWN].outer_perimeter / perimeter;
    pipe->legs[PLP_UP].outer_share = 1 - pipe->legs[PLP_DOWN].outer_share;
    pipe->condenser_resistance = 1 / (conductivity * design->condenser_length *
                                      (walls[PLP_DOWN].shape + walls[PLP_UP].shape));
    pipe->sink_resistance = plp_surface_resistance(sink_htc, perimeter * design->condenser_length);
    pipe->source_resistance =
        plp_surface_resistance(design->source_htc, perimeter * design->evaporator_length);
    pipe->axial_conductance = conductivity * (walls[PLP_DOWN].area + walls[PLP_UP].area) /
                              (0.5 * (pipe->length + design->adiabatic_length));
}

static double flashing_at_sink(const plp_pipe *pipe) {
    const plp_fluid *fluid = pipe->design.fluid;
    const double sink = pipe->design.sink_temperature;
    plp_saturation s;
    plp_fluid_at(fluid, plp_clamp(sink, fluid->min_temperature, fluid->max_temperature), &s);
    return plp_swelling(&s) * s.liquid_density * s.liquid_density * pipe->gravity *
           pipe->design.condenser_length;
}

/* To a straight pipe an acceleration is only another gravity and tilt. */
static void take_acceleration(plp_design *design) {
    if (!isnan(design->acceleration_x) || !isnan(design->acceleration_z)) {
        double up[3];
        design->gravity = plp_design_up(design, up);
        design->inclination = atan2(up[0], fabs(up[2])) * (180 / PLP_PI);
    }
}

void plp_pipe_prepare(const plp_loop_model *model, const plp_design *design, plp_pipe *pipe) {
    pipe->design = *design;
    pipe->closures = model->closures(design);
    pipe->lumped = model->lumped;
    pipe->slips = pipe->closures.void_fraction != plp_void_at(0);
    pipe->plain = !pipe->slips && pipe->closures.friction == plp_friction_at(0) &&
                  pipe->closures.condensation == plp_condensation_at(0);
    pipe->length = design->evaporator_length + design->adiabatic_length + design->condenser_length;
    take_acceleration(&pipe->design);
    const double tilt = plp_min(pipe->design.inclination, 180 - pipe->design.inclination);
    pipe->gravity = pipe->design.gravity * sin(tilt * (PLP_PI / 180));
    pipe->valve_loss = design->check_valves > 0
                           ? plp_design_valve_loss(design) * design->check_valves / design->turns
                           : 0;
    pipe->inertia = 1;
    pipe->rough = pipe->straddles = false;
    pipe->heat = design->power / design->turns;
    pipe->contact_resistance = design->contact_resistance * design->turns;
    prepare_legs(design, pipe);

    pipe->charge_density = plp_design_charge_density(design);
    pipe->flashing = model->lumped ? 0 : flashing_at_sink(pipe);
    const double steepness = pipe->flashing / (pipe->flashing + 50);
    pipe->resolution = design->resolution * (1 + steepness);
    pipe->rough_resolution = 0.4 * design->resolution * (1 + 0.3 * steepness);
}

void plp_pipe_soften(const plp_pipe *pipe, double factor, plp_pipe *softened) {
    *softened = *pipe;
    softened->gravity *= factor;
    softened->inertia *= factor;
    softened->design.friction_factor *= factor;
}

plp_section plp_pipe_section(const plp_pipe *pipe, size_t index) {
    static const struct {
        plp_section_kind kind;
        int side;
    } order[PLP_SECTIONS] = {{PLP_ADIABATIC, PLP_DOWN}, {PLP_EVAPORATOR, PLP_DOWN},
                             {PLP_EVAPORATOR, PLP_UP},  {PLP_ADIABATIC, PLP_UP},
                             {PLP_CONDENSER, PLP_UP},   {PLP_CONDENSER, PLP_DOWN}};
    const double lengths[] = {pipe->design.adiabatic_length, pipe->design.evaporator_length,
                              pipe->design.condenser_length};
    return (plp_section){order[index].kind, order[index].side, lengths[order[index].kind]};
}

void plp_pipe_place_stations(const plp_pipe *pipe, plp_station stations[PLP_STATIONS]) {
    static const char *const kinds[] = {"adiabatic", "evaporator", "condenser"};
    double start = 0;
    for (size_t index = 0; index < PLP_SECTIONS; index++) {
        const plp_section section = plp_pipe_section(pipe, index);
        for (int i = 0; i < PLP_SECTION_STATIONS; i++, stations++) {
            stations->section = kinds[section.kind];
            stations->leg = section.side == PLP_UP ? "up" : "down";
            stations->position = start + section.length * i / (PLP_SECTION_STATIONS - 1);
        }
        start += section.length;
    }
}
