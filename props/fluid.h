/* Saturation properties as smooth functions of temperature. */
#ifndef PLP_PROPS_FLUID_H
#define PLP_PROPS_FLUID_H

#include "base/error.h"

/* The saturated state at one temperature. Slopes are per kelvin along the saturation line. */
typedef struct plp_saturation {
    double pressure;
    double liquid_density;
    double vapor_density;
    double latent_heat;
    double liquid_heat_capacity;
    double liquid_viscosity;
    double vapor_viscosity;
    double liquid_conductivity;
    double surface_tension;
    double vapor_heat_capacity;
    double vapor_conductivity;
    double liquid_enthalpy; /* the integral of liquid_heat_capacity from the lowest temperature */
    double pressure_slope;
    double liquid_density_slope;
    double vapor_density_slope;
    double latent_heat_slope;
} plp_saturation;

enum {
    PLP_FLUID_COLUMNS = 11, /* the members of plp_saturation that a table supplies */
    PLP_FLUID_VALUES = 16,
    PLP_FLUID_INTERVALS = 256,
    PLP_FLUID_BUCKETS = 2048
};

/* Immutable once made, so threads share it. */
typedef struct plp_fluid {
    /* Cubics in the position within each of the equal intervals: [interval][power][member]. */
    _Alignas(64) double cubic[PLP_FLUID_INTERVALS][4][PLP_FLUID_VALUES];
    double min_temperature;
    double max_temperature;
    double intervals_per_kelvin;
    double critical_pressure; /* NaN if a user's table does not give it */
    double molar_mass;        /* kg/mol; NaN likewise */
    const char *name;         /* the built-in name, or the path of the table */
    double min_pressure;
    double max_pressure;
    /* The first interval that may hold a pressure, by the pressure's leading bits. */
    int bucket_shift;
    unsigned char bucket_interval[PLP_FLUID_BUCKETS];
} plp_fluid;

/* The cubics of one temperature's interval, and the position within it. */
typedef struct plp_fluid_place {
    const double (*cubic)[PLP_FLUID_VALUES];
    double t;
} plp_fluid_place;

static inline plp_fluid_place plp_fluid_locate(const plp_fluid *fluid, double temperature) {
    const double position = (temperature - fluid->min_temperature) * fluid->intervals_per_kelvin;
    const int last = PLP_FLUID_INTERVALS - 1;
    const int interval = position > 0 ? (position < last ? (int)position : last) : 0;
    return (plp_fluid_place){fluid->cubic[interval], position - interval};
}

static inline double plp_fluid_value(plp_fluid_place at, size_t i) {
    return at.cubic[0][i] +
           at.t * (at.cubic[1][i] + at.t * (at.cubic[2][i] + at.t * at.cubic[3][i]));
}

/* One member of plp_saturation, for loops that need few. */
#define PLP_FLUID_MEMBER(at, member)                                                               \
    plp_fluid_value(at, offsetof(plp_saturation, member) / sizeof(double))

/* Properties at `temperature`, which the caller keeps within the fluid's range. */
static inline void plp_fluid_at(const plp_fluid *fluid, double temperature, plp_saturation *out) {
    const plp_fluid_place at = plp_fluid_locate(fluid, temperature);
    union {
        double values[PLP_FLUID_VALUES];
        plp_saturation named;
    } state;
#pragma omp simd
    for (int i = 0; i < PLP_FLUID_VALUES; i++) {
        state.values[i] = plp_fluid_value(at, (size_t)i);
    }
    *out = state.named;
}

/* The exact inverse of the interpolated pressure; NaN outside the fluid's range. */
double plp_fluid_saturation_temperature(const plp_fluid *fluid, double pressure);

/* The name of a table's column: 0 is the temperature. NULL past the last. */
const char *plp_fluid_column_name(size_t column);

/* Two or more rows of rising temperature, in SI: the temperature, then the first
 * PLP_FLUID_COLUMNS members. */
typedef struct plp_fluid_table {
    const char *name;
    size_t rows;
    const double (*values)[1 + PLP_FLUID_COLUMNS];
    double critical_pressure;
    double molar_mass;
} plp_fluid_table;

/* Built-in and users' tables both become fluids here; the fluid keeps its own copy of everything.
 * Refuses a table that is not physical, naming the row by its temperature but not the table.
 * Every member is C1 in temperature, and the slopes and the enthalpy are exact for the cubics. */
plp_code plp_fluid_create(const plp_fluid_table *table, plp_fluid **fluid, plp_error *error);
void plp_fluid_free(plp_fluid *fluid);

#endif
