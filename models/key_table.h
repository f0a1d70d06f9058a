/* The table of keys. Only keys.c includes it, whose loops the compiler unrolls over its rows. */
#ifndef PLP_MODELS_KEY_TABLE_H
#define PLP_MODELS_KEY_TABLE_H

#include "base/arithmetic.h"
#include "models/closures/closures.h"
#include "models/model.h"

#include <math.h>

static const char *listed(const char *const *names, size_t count, int index) {
    return index >= 0 && (size_t)index < count ? names[index] : NULL;
}

static const char *hold_name(int index) {
    static const char *const names[] = {"volume", "mean", "diameter_1", "diameter_2"};
    return listed(names, PLP_COUNT(names), index);
}

static const char *direction_name(int index) {
    static const char *const names[] = {"wide-up", "narrow-up", "leg-1-up", "leg-2-up"};
    return listed(names, PLP_COUNT(names), index);
}

static const char *start_name(int index) {
    static const char *const names[] = {"default", "stepped", "sudden"};
    return listed(names, PLP_COUNT(names), index);
}

static const char *ends_name(int index) {
    static const char *const names[] = {"looped", "sealed"};
    return listed(names, PLP_COUNT(names), index);
}

static const char *model_name(int index) {
    return plp_model_at(index) != NULL ? plp_model_at(index)->name : NULL;
}

static const char *closure_name(const plp_closure *(*closure_at)(int), int index) {
    const plp_closure *closure = closure_at(index - 1);
    return index == 0 ? "default" : (closure != NULL ? closure->name : NULL);
}

static const char *boiling_name(int index) { return closure_name(plp_boiling_at, index); }
static const char *condensation_name(int index) { return closure_name(plp_condensation_at, index); }
static const char *friction_name(int index) { return closure_name(plp_friction_at, index); }
static const char *void_name(int index) { return closure_name(plp_void_at, index); }

#define KEY(key, group, kind, measure, low, high, preset_value, sample, text)                      \
    .name = #key, .section = (group), .type = (kind), .dimension = (measure),                      \
    .offset = offsetof(plp_design, key), .minimum = (low), .maximum = (high),                      \
    .fallback = (preset_value), .example = (sample), .help = (text)
#define REAL(key, group, ...) KEY(key, group, PLP_KEY_REAL, __VA_ARGS__)
#define NAMED(key, group, kind, sample, text)                                                      \
    KEY(key, group, kind, PLP_NUMBER, NAN, NAN, NAN, sample, text)
#define CHOICE(key, group, names, sample, text)                                                    \
    NAMED(key, group, PLP_KEY_CHOICE, sample, text), .choice = (names)

/* The keys of a plate's parts, such as heater_2_x. Each part begins with its x and y. */
#define PART(...) RIVAL_PART(NULL, __VA_ARGS__)
#define RIVAL_PART(rival, key, at, measure, low, high, sample, text)                               \
    {                                                                                              \
        .name = (key), .section = "plate", .type = PLP_KEY_REAL, .dimension = (measure),           \
        .offset = (at), .minimum = (low), .maximum = (high), .fallback = NAN, .example = (sample), \
        .help = (text), .replaces = (rival)                                                        \
    }
#define PLACE(key, at, what)                                                                       \
    PART(key "_x", (at) + offsetof(plp_probe, x), PLP_LENGTH, -100, 100, "-20 mm",                 \
         what ", along the legs from the plate's centre"),                                         \
        PART(key "_y", (at) + offsetof(plp_probe, y), PLP_LENGTH, -100, 100, "0 mm",               \
             what ", across the legs from the plate's centre")
#define PATCH(key, at, what)                                                                       \
    PLACE(key, at, "Centre of the " what),                                                         \
        PART(key "_length", (at) + offsetof(plp_patch, length), PLP_LENGTH, 1e-5, 100, "15 mm",    \
             "Size of the " what " along the legs"),                                               \
        PART(key "_width", (at) + offsetof(plp_patch, width), PLP_LENGTH, 1e-5, 100, "15 mm",      \
             "Size of the " what " across the legs")
#define HEATER(n)                                                                                  \
    PATCH("heater_" #n, offsetof(plp_design, heaters[(n)-1]), "heater"),                           \
        RIVAL_PART("heater_" #n "_power", "heater_" #n "_share",                                   \
                   offsetof(plp_design, heaters[(n)-1].share), PLP_NUMBER, 0, 1e6, "60 %",         \
                   "Its part of the power, over the sum of all shares; absent means by area"),     \
        RIVAL_PART("heater_" #n "_share", "heater_" #n "_power",                                   \
                   offsetof(plp_design, heaters[(n)-1].power), PLP_POWER, 0, 1e7, "40 W",          \
                   "Its own power, in place of its share and of power"),                           \
        PART("heater_" #n "_resistance", offsetof(plp_design, heaters[(n)-1].resistance),          \
             PLP_RESISTANCE, 0, 1e4, "0.2 K/W",                                                    \
             "From the chip to the plate, besides its part of contact_resistance")
#define COOLER(n)                                                                                  \
    PATCH("cooler_" #n, offsetof(plp_design, coolers[(n)-1]), "cooler"),                           \
        RIVAL_PART("cooler_" #n "_resistance", "cooler_" #n "_htc",                                \
                   offsetof(plp_design, coolers[(n)-1].htc), PLP_HTC, 1e-2, 1e9, "2000 W/m2/K",    \
                   "Coefficient from the plate to its coolant; absent means sink_htc"),            \
        RIVAL_PART("cooler_" #n "_htc", "cooler_" #n "_resistance",                                \
                   offsetof(plp_design, coolers[(n)-1].resistance), PLP_RESISTANCE, 1e-6, 1e6,     \
                   "0.15 K/W", "From the plate to its coolant, in place of its coefficient"),      \
        PART("cooler_" #n "_temperature", offsetof(plp_design, coolers[(n)-1].temperature),        \
             PLP_TEMPERATURE, 0.1, 3000, "25 degC",                                                \
             "Temperature of its coolant; absent means sink_temperature")
#define ACCELERATION(axis, text)                                                                   \
    {                                                                                              \
        REAL(acceleration_##axis, "operation", PLP_ACCELERATION, -1e4, 1e4, NAN, "20 m/s2",        \
             "Of the vehicle, " text)                                                              \
    }
#define PROBE(n) PLACE("probe_" #n, offsetof(plp_design, probes[(n)-1]), "Place of the probe")

static const plp_key keys[] = {
    {REAL(diameter_1, "pipe", PLP_LENGTH, 1e-5, 0.1, NAN, "1.7 mm", "Bore of leg 1"),
     .replaces = "width_1"},
    {REAL(diameter_2, "pipe", PLP_LENGTH, 1e-5, 0.1, NAN, "2.2 mm", "Bore of leg 2"),
     .replaces = "width_2"},
    {REAL(inner_diameter, "pipe", PLP_LENGTH, 1e-5, 0.1, NAN, "2 mm",
          "Sets both diameter_1 and diameter_2")},
    {REAL(outer_diameter, "pipe", PLP_LENGTH, 1e-5, 0.2, NAN, "6 mm",
          "Outer diameter of both legs"),
     .replaces = "wall_thickness"},
    {REAL(width_1, "pipe", PLP_LENGTH, 1e-5, 0.1, NAN, "1 mm",
          "Width of rectangular leg 1, in place of diameter_1"),
     .replaces = "diameter_1"},
    {REAL(width_2, "pipe", PLP_LENGTH, 1e-5, 0.1, NAN, "1.5 mm",
          "Width of rectangular leg 2, in place of diameter_2"),
     .replaces = "diameter_2"},
    {REAL(channel_depth, "pipe", PLP_LENGTH, 1e-5, 0.1, NAN, "1 mm",
          "Depth of both rectangular legs")},
    {REAL(wall_thickness, "pipe", PLP_LENGTH, 1e-6, 0.1, NAN, "0.5 mm",
          "Wall all round each leg, in place of outer_diameter"),
     .replaces = "outer_diameter"},
    {REAL(evaporator_length, "pipe", PLP_LENGTH, 1e-4, 100, NAN, "30 mm",
          "Heated length of each leg")},
    {REAL(adiabatic_length, "pipe", PLP_LENGTH, 0, 100, NAN, "110 mm",
          "Insulated length of each leg")},
    {REAL(condenser_length, "pipe", PLP_LENGTH, 1e-4, 100, NAN, "50 mm",
          "Cooled length of each leg")},
    {KEY(turns, "pipe", PLP_KEY_INTEGER, PLP_NUMBER, 1, 10000, 1, "1",
         "Turns, each one down leg and one up leg")},
    {REAL(chamber_diameter, "pipe", PLP_LENGTH, 1e-4, 1, NAN, "17.5 mm",
          "Bore of the vapor chamber (hemathurin only)")},
    {REAL(chamber_length, "pipe", PLP_LENGTH, 1e-4, 100, NAN, "100 mm",
          "Length of the vapor chamber (hemathurin only)")},
    {NAMED(wall, "pipe", PLP_KEY_WALL, "pyrex", "Wall material")},
    {REAL(wall_conductivity, "pipe", PLP_CONDUCTIVITY, 1e-3, 1e6, NAN, "1.1 W/m/K",
          "Conductivity of the wall; overrides wall")},
    {REAL(wall_heat_capacity, "pipe", PLP_VOLUMETRIC_HEAT_CAPACITY, 1, 1e9, NAN, "1.8 MJ/m3/K",
          "Heat capacity of the wall, per volume; overrides wall (transient only)"),
     .transient_only = true},
    {REAL(deviation, "pipe", PLP_NUMBER, 0, 1.9, NAN, "0.25",
          "Difference of the bores (or widths) over their mean; recomputes both")},
    {CHOICE(hold, "pipe", hold_name, "volume",
            "What deviation keeps unchanged; diameter_1 and diameter_2 also mean the widths")},
    {REAL(bend_radius, "pipe", PLP_LENGTH, 0, 1, NAN, "5 mm",
          "Of the centre line; it adds the bends and the closing channel to the legs, which "
          "otherwise join with no length (transient only)")},
    {KEY(condensers, "pipe", PLP_KEY_INTEGER, PLP_NUMBER, 1, 2, NAN, "2",
         "2 heats the middle of each leg and cools both ends, each with the adiabatic and "
         "condenser length given; absent means 1 (2 is transient only)")},
    {REAL(fold_angle, "pipe", PLP_ANGLE, -180, 180, NAN, "90 deg",
          "Folds a tube across its legs; a positive angle lifts the part beyond the fold "
          "(transient only)")},
    {REAL(fold_position, "pipe", PLP_LENGTH, 0, 100, NAN, "50 mm",
          "Distance of the fold from the heated end; absent means 0")},
    {CHOICE(ends, "pipe", ends_name, "sealed",
            "Whether the channel's ends are joined, or closed (transient and the closed-end "
            "correlations)"),
     .quiet_default = true},
    {KEY(check_valves, "pipe", PLP_KEY_INTEGER, PLP_NUMBER, 0, 10000, NAN, "2",
         "Their number, spread evenly over the turns, on the way from the condenser to the "
         "evaporator")},
    {REAL(valve_loss, "pipe", PLP_NUMBER, 0, 1e4, NAN, "2",
          "Dynamic heads that a valve costs forwards; absent means 2")},
    {REAL(valve_diodicity, "pipe", PLP_NUMBER, 1, 1e6, NAN, "1.5",
          "A valve's loss backwards over that forwards; absent means no way back")},
    {NAMED(path, "pipe", PLP_KEY_PATH, "channel.csv",
           "A CSV file of the centre line, in place of turns and the lengths (transient only)")},

    {REAL(plate_length, "plate", PLP_LENGTH, 1e-3, 100, NAN, "150 mm",
          "Size of the plate along the legs; it makes the wall a plate (transient only)")},
    {REAL(plate_width, "plate", PLP_LENGTH, 1e-4, 100, NAN, "60 mm",
          "Size of the plate across the legs")},
    {REAL(plate_thickness, "plate", PLP_LENGTH, 1e-5, 1, NAN, "2 mm",
          "Thickness of the plate, from which the channel is cut"),
     .replaces = "effective_thickness"},
    {REAL(effective_thickness, "plate", PLP_LENGTH, 1e-6, 1, NAN, "1.5 mm",
          "Thickness of a solid plate that conducts and stores alike, in place of plate_thickness"),
     .replaces = "plate_thickness"},
    {REAL(channel_length, "plate", PLP_LENGTH, 1e-3, 100, NAN, "130 mm",
          "Length of each leg; the channel is centred on the plate")},
    {REAL(pitch, "plate", PLP_LENGTH, 1e-5, 1, NAN, "2 mm",
          "Distance between the middles of neighbouring legs; a tube may have it too")},
    HEATER(1),
    HEATER(2),
    HEATER(3),
    HEATER(4),
    HEATER(5),
    HEATER(6),
    COOLER(1),
    COOLER(2),
    COOLER(3),
    COOLER(4),
    PLACE("evaporator_probe", offsetof(plp_design, evaporator_probe),
          "Where evaporator_temperature is read"),
    PLACE("condenser_probe", offsetof(plp_design, condenser_probe),
          "Where condenser_temperature is read"),
    PROBE(1),
    PROBE(2),
    PROBE(3),
    PROBE(4),

    {NAMED(fluid, "fluid", PLP_KEY_FLUID, "ethanol", "A built-in fluid, or a table file")},
    {REAL(fill_ratio, "fluid", PLP_NUMBER, 1e-3, 1, NAN, "50 %",
          "Share of the volume that is liquid at fill_temperature"),
     .replaces = "charge"},
    {REAL(charge, "fluid", PLP_MASS, 1e-9, 1e3, NAN, "0.5 g",
          "Mass of the fluid, in place of fill_ratio; given a volume, it sets charge_volume"),
     .replaces = "charge_volume", .other_units = "charge_volume"},
    {REAL(charge_volume, "fluid", PLP_VOLUME, 1e-12, 1, NAN, "0.6 ml",
          "Volume of liquid put in at fill_temperature, in place of fill_ratio"),
     .replaces = "fill_ratio"},
    {REAL(fill_temperature, "fluid", PLP_TEMPERATURE, 0.1, 3000, PLP_ROOM_TEMPERATURE, "25 degC",
          "Temperature at which fill_ratio holds; for a cryogen, the default means its normal "
          "boiling point")},
    {REAL(gas_pressure, "fluid", PLP_PRESSURE, 0, 1e7, 0, "2 kPa",
          "Partial pressure of non-condensable gas at fill_temperature (transient only)"),
     .transient_only = true},

    {REAL(power, "operation", PLP_POWER, 1e-6, 1e7, NAN, "15 W", "Heat put into the whole pipe"),
     .replaces = "source_temperature"},
    {REAL(source_temperature, "operation", PLP_TEMPERATURE, 0.1, 3000, NAN, "80 degC",
          "Temperature of the heat source, in place of power"),
     .replaces = "power"},
    {REAL(source_htc, "operation", PLP_HTC, 1e-2, 1e9, NAN, "5000 W/m2/K",
          "Coefficient from the source to the outer wall; absent means perfect")},
    {REAL(inclination, "operation", PLP_ANGLE, -90, 180, 90, "90 deg",
          "Angle from the horizontal; 90 is upright with the heater below")},
    {REAL(gravity, "operation", PLP_ACCELERATION, 0, 1e4, PLP_GRAVITY, "9.80665 m/s2",
          "Acceleration of gravity; 0 is orbit")},
    {REAL(roll, "operation", PLP_ANGLE, -180, 180, NAN, "90 deg",
          "Turns the pipe about its legs; at 90 degrees level legs lie above each other "
          "(transient only)")},
    ACCELERATION(x, "along the legs; a positive one acts as gravity does on an upright pipe"),
    ACCELERATION(y, "across the legs (transient only)"),
    ACCELERATION(z, "normal to the legs' plane"),
    {REAL(ambient_htc, "operation", PLP_HTC, 0, 1e6, NAN, "10 W/m2/K",
          "Coefficient of loss to the room, from every surface but the coolers (transient only)")},
    {REAL(ambient_temperature, "operation", PLP_TEMPERATURE, 0.1, 3000, NAN, "22 degC",
          "Temperature of the room, for ambient_htc; absent means 25 degC")},
    {REAL(sink_temperature, "operation", PLP_TEMPERATURE, 0.1, 3000, NAN, "25 degC",
          "Temperature of the coolant")},
    {REAL(sink_htc, "operation", PLP_HTC, 1e-2, 1e9, NAN, "3000 W/m2/K",
          "Coefficient from the condenser's outer wall, or a cooler's patch, to the coolant; "
          "absent means perfect"),
     .replaces = "sink_resistance"},
    {REAL(sink_resistance, "operation", PLP_RESISTANCE, 1e-6, 1e6, NAN, "0.15 K/W",
          "From the condenser's outer wall to the coolant, in place of sink_htc"),
     .replaces = "sink_htc"},
    {CHOICE(start, "operation", start_name, "stepped",
            "Whether the power rises in steps, as on a test rig, or is all there at once; the "
            "default is stepped, but sudden with a duration (transient only)"),
     .transient_only = true},
    {REAL(max_temperature, "operation", PLP_TEMPERATURE, 0.1, 3000, NAN, "85 degC",
          "max_power is also reached where peak_temperature passes this (transient only)"),
     .transient_only = true},

    {CHOICE(model, "model", model_name, "resolved", "A loop model or an empirical correlation")},
    {CHOICE(direction, "model", direction_name, "wide-up", "The leg in which the fluid rises")},
    {CHOICE(preset, "model", plp_preset_name, "default", "A named set of closures")},
    {CHOICE(boiling, "model", boiling_name, "kandlikar", "Boiling closure")},
    {CHOICE(condensation, "model", condensation_name, "collier", "Condensation closure")},
    {CHOICE(friction, "model", friction_name, "homogeneous", "Two-phase friction closure")},
    {.name = "void",
     .section = "model",
     .type = PLP_KEY_CHOICE,
     .offset = offsetof(plp_design, void_fraction),
     .minimum = NAN,
     .maximum = NAN,
     .fallback = NAN,
     .example = "homogeneous",
     .help = "Void fraction closure",
     .choice = void_name},
    {REAL(boiling_factor, "model", PLP_NUMBER, 1e-3, 1e3, 1, "1",
          "Multiplies the evaporator's coefficient")},
    {REAL(condensation_factor, "model", PLP_NUMBER, 1e-3, 1e3, 1, "1",
          "Multiplies the condenser's coefficient")},
    {REAL(friction_factor, "model", PLP_NUMBER, 1e-3, 1e3, 1, "1", "Multiplies wall friction")},
    {REAL(contact_resistance, "model", PLP_RESISTANCE, 0, 1e4, 0, "0.1 K/W",
          "Between the heater and the evaporator wall, for the whole pipe")},
    {REAL(fluid_surface_factor, "model", PLP_NUMBER, 0.01, 100, 1, "1",
          "Kandlikar's F for the fluid and surface")},
    {REAL(latent_fraction, "model", PLP_NUMBER, 0.01, 1, PLP_LATENT_FRACTION, "0.8",
          "Share of the heat that is latent (kwon-kim only)")},
    {REAL(correlation_factor, "model", PLP_NUMBER, 1e-6, 1e6, 1, "1",
          "Multiplies the resistance that a correlation gives")},
    {REAL(resolution, "model", PLP_NUMBER, 0.5, 64, 1, "1",
          "Multiplies the number of steps along the pipe (resolved), or of cells and time steps "
          "(transient)")},
    {REAL(nucleation_radius, "model", PLP_LENGTH, 1e-9, 1e-3, NAN, "3 um",
          "Radius of the sites where bubbles form; absent means that which gives the superheat of "
          "pool boiling (transient only)"),
     .transient_only = true},
    {REAL(contact_angle, "model", PLP_ANGLE, 0, 120, NAN, "70 deg",
          "Of the liquid as it advances on the dry wall; absent means 0 for most fluids, and about "
          "70 degrees for water (transient only)"),
     .transient_only = true},
    {REAL(duration, "model", PLP_TIME, 1e-3, 1e6, NAN, "60 s",
          "Simulated time from a cold pipe, of which the second half is averaged; absent means "
          "until stationary (transient only)"),
     .transient_only = true},
    {KEY(runs, "model", PLP_KEY_INTEGER, PLP_NUMBER, 1, 1000, 4, "4",
         "Runs from different first arrangements of the slugs (transient only)"),
     .transient_only = true},
    {REAL(time_step, "model", PLP_TIME, 1e-7, 0.1, NAN, "0.5 ms",
          "Overrides the automatic time step (transient only)"),
     .transient_only = true},
    {REAL(cell_length, "model", PLP_LENGTH, 1e-5, 1, NAN, "5 mm",
          "Overrides the automatic length of the wall's cells (transient only)"),
     .transient_only = true},
};

#endif
