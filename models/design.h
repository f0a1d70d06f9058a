/* A design: the value of every key, in SI. models/keys.c declares the keys. */
#ifndef PLP_MODELS_DESIGN_H
#define PLP_MODELS_DESIGN_H

#include "base/dimension.h"
#include "models/plate.h"
#include "props/catalog.h"

#include <math.h>
#include <stdbool.h>
#include <stdint.h>

enum { PLP_HOLD_VOLUME, PLP_HOLD_MEAN, PLP_HOLD_LEG_1, PLP_HOLD_LEG_2 };
enum { PLP_WIDE_UP, PLP_NARROW_UP, PLP_LEG_1_UP, PLP_LEG_2_UP };
enum { PLP_LOOPED, PLP_SEALED };
enum { PLP_START_DEFAULT, PLP_STEPPED, PLP_SUDDEN };

#define PLP_LATENT_FRACTION 0.8     /* the default, as Kwon and Kim take it */
#define PLP_ROOM_TEMPERATURE 298.15 /* the default fill_temperature and ambient_temperature */
#define PLP_VALVE_LOSS 2.0          /* the default: a swing check valve, after Crane, from memory */

/* An unset number is NaN, an unset pointer NULL. A choice is an index; 0 is its default. Plain
 * data: copy it freely. The fluid and the path belong to the case that they came from. */
typedef struct plp_design {
    double diameter_1, diameter_2, inner_diameter, outer_diameter;
    double width_1, width_2, channel_depth, wall_thickness;
    double evaporator_length, adiabatic_length, condenser_length;
    double chamber_diameter, chamber_length;
    double turns;
    double wall_conductivity;
    double deviation;
    double fill_ratio, charge, charge_volume; /* one of them */
    double fill_temperature;
    double power, source_temperature, source_htc;
    double inclination, sink_temperature, sink_htc, sink_resistance, max_temperature;
    double latent_fraction, fluid_surface_factor;
    double boiling_factor, condensation_factor, friction_factor, contact_resistance;
    double correlation_factor, resolution;
    double gravity, gas_pressure, wall_heat_capacity, nucleation_radius, contact_angle;
    double duration, runs, time_step, cell_length;
    double pitch, bend_radius, condensers, fold_angle, fold_position;
    double check_valves, valve_loss, valve_diodicity;
    double roll, acceleration_x, acceleration_y, acceleration_z, ambient_htc, ambient_temperature;
    double plate_length, plate_width, plate_thickness, effective_thickness, channel_length;
    plp_heater heaters[PLP_MOST_HEATERS];
    plp_cooler coolers[PLP_MOST_COOLERS];
    plp_probe evaporator_probe, condenser_probe, probes[PLP_MOST_PROBES];
    const struct plp_schedule *schedule; /* replaces the power, or is NULL. It is no key */
    const struct plp_guesses *guesses;   /* of the transient model; NULL for its own. No key */
    uint64_t seed; /* of a noisy model's runs. No key: jobs set it from their "seed" option */
    const plp_fluid *fluid;
    const plp_wall *wall;
    const struct plp_path_file *path;
    int hold, model, direction, preset, start, ends;
    int boiling, condensation, friction, void_fraction;
} plp_design;

typedef enum plp_key_type {
    PLP_KEY_REAL,
    PLP_KEY_INTEGER, /* held in a double */
    PLP_KEY_CHOICE,
    PLP_KEY_FLUID,
    PLP_KEY_WALL,
    PLP_KEY_PATH
} plp_key_type;

typedef struct plp_key {
    const char *name;
    const char *section; /* "pipe", "plate", "fluid", "operation" or "model" */
    plp_key_type type;
    plp_dimension dimension;
    size_t offset;           /* in plp_design */
    double minimum, maximum; /* inclusive */
    double fallback;         /* the default, or NaN */
    const char *example;     /* a value as a user would write it */
    const char *help;
    const char *(*choice)(int index); /* the names of a choice; NULL past the last */
    const char *replaces;    /* the next in a ring of keys that unset each other, or NULL */
    const char *other_units; /* a key whose units this name takes too, or NULL */
    bool transient_only;
    bool quiet_default; /* a choice that results show only if it was changed */
} plp_key;

/* NULL past the last key, or for an unknown name. Names match as in base/names.h. */
const plp_key *plp_key_at(size_t index);
const plp_key *plp_key_find(const char *name);

/* The value of one key, of whichever type. */
typedef union plp_value {
    double number;
    int choice;
    const plp_fluid *fluid;
    const plp_wall *wall;
    const struct plp_path_file *path;
} plp_value;

plp_design plp_design_default(void);
plp_value plp_design_get(const plp_design *design, const plp_key *key);
/* NaN restores a number's default. The range is left to plp_design_check. */
void plp_design_set(plp_design *design, const plp_key *key, plp_value value);
/* The name of a choice, fluid, wall or path; "" if unset; NULL for a numeric key. */
const char *plp_value_name(const plp_key *key, plp_value value);

/* The first numeric key whose value is outside its range, or NULL. */
const plp_key *plp_design_stray_key(const plp_design *design);

/* Whether a number or a choice differs from its default. */
bool plp_key_is_set(const plp_design *design, const plp_key *key);

/* Counts the keys that are set but have no effect, and lists the first `most` of them. */
size_t plp_ignored_keys(const plp_design *design, const plp_key *keys[], size_t most);

/* Whether a key that only the transient model reads differs from its default. */
bool plp_design_sets_transient_key(const plp_design *design);

/* Refuses missing keys, values out of range and keys that contradict each other. */
plp_code plp_design_check(const plp_design *design, plp_error *error);

/* The diameters, or widths, of legs 1 and 2 once `deviation` and `hold` are applied. On a path
 * of one bore, both are that. */
void plp_design_legs(const plp_design *design, double size[2]);

static inline bool plp_design_is_plate(const plp_design *design) {
    return !isnan(design->plate_length);
}

/* Whether any key of the section "plate" but pitch is set; and whether one is that a tube's heaters
 * and coolers do not share. */
bool plp_design_sets_plate_key(const plp_design *design);
bool plp_design_sets_plate_size(const plp_design *design);

/* Parts of plp_design_check for a design that has all its required keys: whether everything fits on
 * a plate, and the keys of the heaters and coolers of a plate or a tube. */
plp_code plp_design_check_plate(const plp_design *design, plp_error *error);
plp_code plp_design_check_zones(const plp_design *design, plp_error *error);

/* Of a serpentine, without its bends. */
static inline double plp_design_leg_length(const plp_design *design) {
    const double ends = design->condensers == 2 ? 2 : 1;
    return plp_design_is_plate(design)
               ? design->channel_length
               : design->evaporator_length + ends * design->adiabatic_length +
                     ends * design->condenser_length;
}

/* The leg, 0 or 1, in which `direction` lets the fluid rise. */
int plp_design_rising_leg(const plp_design *design);

/* Gravity and the vehicle's acceleration together, as a vector that points up; and its size. */
double plp_design_up(const plp_design *design, double up[3]);

static inline double plp_design_valve_loss(const plp_design *design) {
    return isnan(design->valve_loss) ? PLP_VALVE_LOSS : design->valve_loss;
}

static inline double plp_design_room_temperature(const plp_design *design) {
    return isnan(design->ambient_temperature) ? PLP_ROOM_TEMPERATURE : design->ambient_temperature;
}

/* The outer area of each heater and then each cooler; 0 for one that is not there. */
void plp_design_zone_areas(const plp_design *design,
                           double areas[PLP_MOST_HEATERS + PLP_MOST_COOLERS]);

/* Of the heaters and then the coolers, whether set or not. */
static inline const plp_patch *plp_design_patch(const plp_design *design, size_t index) {
    return index < PLP_MOST_HEATERS ? &design->heaters[index].patch
                                    : &design->coolers[index - PLP_MOST_HEATERS].patch;
}

/* `power`, or else the sum of the heaters' own; NaN if there is neither. */
double plp_design_power(const plp_design *design);

/* The part of the power that each heater takes; 0 for one that is not set. */
void plp_design_heater_shares(const plp_design *design, double shares[PLP_MOST_HEATERS]);

/* Whether anything resists between the condenser's outer wall and the coolant. */
static inline bool plp_design_has_sink_resistance(const plp_design *design) {
    return !isnan(design->sink_htc) || !isnan(design->sink_resistance);
}

/* `sink_htc`, or that which gives `sink_resistance` on this whole area; NaN for a perfect sink. */
static inline double plp_design_sink_htc(const plp_design *design, double area) {
    return isnan(design->sink_resistance) ? design->sink_htc : 1 / (design->sink_resistance * area);
}

/* With the sink's coefficient and temperature where it has none of its own. */
plp_cooler plp_design_cooler(const plp_design *design, size_t index);

/* ---- models/charge.c; for a design that has passed plp_design_check ---- */

/* Inside the whole pipe, m3. */
double plp_design_volume(const plp_design *design);

/* The temperature at which the fill holds. A cryogen has no liquid at the default one, and takes
 * its normal boiling point instead. */
double plp_design_fill_temperature(const plp_design *design);

/* The mass of liquid and vapor over the pipe's volume, kg/m3. */
double plp_design_charge_density(const plp_design *design);

/* fill_ratio, or that which the charge gives. */
double plp_design_fill_ratio(const plp_design *design);

/* What to put in the empty pipe: the mass, and its volume as liquid at the fill temperature. */
void plp_design_filling(const plp_design *design, double *mass, double *liquid_volume);

#endif
