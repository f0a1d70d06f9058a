/* Access to a design through its keys. */
#include "base/names.h"
#include "models/key_table.h"
#include "models/model.h"
#include "models/path/path.h"

#include <math.h>

const plp_key *plp_key_at(size_t index) { return index < PLP_COUNT(keys) ? &keys[index] : NULL; }

const plp_key *plp_key_find(const char *name) {
    for (size_t i = 0; i < PLP_COUNT(keys); i++) {
        if (plp_name_equal(name, keys[i].name)) {
            return &keys[i];
        }
    }
    return NULL;
}

static bool is_numeric(const plp_key *key) {
    return key->type == PLP_KEY_REAL || key->type == PLP_KEY_INTEGER;
}

static double *number_in(plp_design *design, const plp_key *key) {
    return (double *)((char *)design + key->offset);
}

plp_design plp_design_default(void) {
    plp_design design = {.seed = 1};
    for (size_t i = 0; i < PLP_COUNT(keys); i++) {
        if (is_numeric(&keys[i])) {
            *number_in(&design, &keys[i]) = keys[i].fallback;
        }
    }
    return design;
}

plp_value plp_design_get(const plp_design *design, const plp_key *key) {
    const void *member = (const char *)design + key->offset;
    switch (key->type) {
    case PLP_KEY_CHOICE:
        return (plp_value){.choice = *(const int *)member};
    case PLP_KEY_FLUID:
        return (plp_value){.fluid = design->fluid};
    case PLP_KEY_WALL:
        return (plp_value){.wall = design->wall};
    case PLP_KEY_PATH:
        return (plp_value){.path = design->path};
    default:
        return (plp_value){.number = *(const double *)member};
    }
}

static void set_number(plp_design *design, const plp_key *key, double value) {
    double *number = number_in(design, key);
    /* Of a ring at most one is set, so only a key that was unset has one to replace. */
    if (key->replaces != NULL && isnan(*number)) {
        for (const plp_key *other = plp_key_find(key->replaces); other != key;
             other = plp_key_find(other->replaces)) {
            *number_in(design, other) = NAN;
        }
    }
    *number = value;
}

static bool is_of_plate(const plp_key *key) {
    return key->offset >= offsetof(plp_design, plate_length) &&
           key->offset < offsetof(plp_design, schedule);
}

/* inner_diameter holds only while both bores have it, and a heater's power ends the common one. */
static void follow(plp_design *design, const plp_key *key) {
    if (key->offset == offsetof(plp_design, inner_diameter) && !isnan(design->inner_diameter)) {
        design->diameter_1 = design->diameter_2 = design->inner_diameter;
        design->width_1 = design->width_2 = NAN;
    } else if (design->diameter_1 != design->inner_diameter ||
               design->diameter_2 != design->inner_diameter) {
        design->inner_diameter = NAN;
    }
    if (key->dimension == PLP_POWER && is_of_plate(key) && !isnan(*number_in(design, key))) {
        design->power = design->source_temperature = NAN;
    }
}

void plp_design_set(plp_design *design, const plp_key *key, plp_value value) {
    if (key->type == PLP_KEY_CHOICE) {
        *(int *)((char *)design + key->offset) = value.choice;
    } else if (key->type == PLP_KEY_FLUID) {
        design->fluid = value.fluid;
    } else if (key->type == PLP_KEY_WALL) {
        design->wall = value.wall;
    } else if (key->type == PLP_KEY_PATH) {
        design->path = value.path;
    } else {
        if (isnan(value.number)) {
            *number_in(design, key) = key->fallback;
        } else {
            set_number(design, key, value.number);
        }
        follow(design, key);
    }
}

const char *plp_value_name(const plp_key *key, plp_value value) {
    switch (key->type) {
    case PLP_KEY_CHOICE:
        return key->choice(value.choice);
    case PLP_KEY_FLUID:
        return value.fluid != NULL ? value.fluid->name : "";
    case PLP_KEY_WALL:
        return value.wall != NULL ? plp_wall_name(value.wall) : "";
    case PLP_KEY_PATH:
        return value.path != NULL ? value.path->name : "";
    default:
        return NULL;
    }
}

bool plp_design_sets_plate_key(const plp_design *design) {
    bool set = false;
#pragma GCC unroll 256
    for (size_t i = 0; i < PLP_COUNT(keys); i++) {
        set |= is_of_plate(&keys[i]) && !isnan(plp_design_get(design, &keys[i]).number);
    }
    return set;
}

bool plp_design_sets_plate_size(const plp_design *design) {
    for (size_t i = 0; i < PLP_COUNT(keys); i++) {
        if (is_of_plate(&keys[i]) && keys[i].dimension == PLP_LENGTH &&
            plp_key_is_set(design, &keys[i])) {
            return true;
        }
    }
    return false;
}

const plp_key *plp_design_stray_key(const plp_design *design) {
    /* Unrolled, this is two comparisons a key: it runs for every point of a sweep. */
    const bool plate = plp_design_model(design)->takes_shapes;
#pragma GCC unroll 256
    for (size_t i = 0; i < PLP_COUNT(keys); i++) {
        const bool counts = is_numeric(&keys[i]) && (plate || !is_of_plate(&keys[i]));
        const double value = counts ? plp_design_get(design, &keys[i]).number : NAN;
        if (value < keys[i].minimum || value > keys[i].maximum) {
            return &keys[i];
        }
    }
    return NULL;
}

bool plp_key_is_set(const plp_design *design, const plp_key *key) {
    const plp_value value = plp_design_get(design, key);
    if (is_numeric(key)) {
        return !isnan(value.number) && value.number != key->fallback;
    }
    return key->type == PLP_KEY_CHOICE ? value.choice != 0 : *plp_value_name(key, value) != '\0';
}

bool plp_design_sets_transient_key(const plp_design *design) {
    bool set = false;
#pragma GCC unroll 256
    for (size_t i = 0; i < PLP_COUNT(keys); i++) {
        set |= keys[i].transient_only && plp_key_is_set(design, &keys[i]);
    }
    return set;
}
