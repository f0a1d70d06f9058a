/* The built-in fluids and wall materials, by name. */
#ifndef PLP_PROPS_CATALOG_H
#define PLP_PROPS_CATALOG_H

#include "props/fluid.h"

typedef struct plp_builtin_fluid {
    plp_fluid_table table;
    double critical_temperature;
    const char *aliases; /* separated by commas */
    const char *source;
} plp_builtin_fluid;

/* NULL past the last one. */
const plp_builtin_fluid *plp_builtin_fluid_at(size_t index);

/* `note` becomes a sentence for the user if the name was ambiguous, else NULL. */
plp_code plp_builtin_fluid_find(const char *name, const plp_builtin_fluid **fluid,
                                const char **note, plp_error *error);

typedef struct plp_wall plp_wall;

/* NULL past the last one. */
const plp_wall *plp_wall_at(size_t index);
plp_code plp_wall_find(const char *name, const plp_wall **wall, plp_error *error);
const char *plp_wall_name(const plp_wall *wall);
const char *plp_wall_source(const plp_wall *wall);
/* The temperature below which its conductivity or heat capacity is not known. */
double plp_wall_coldest(const plp_wall *wall);

/* W/m/K at `temperature`: finite, positive and continuous for any temperature. */
double plp_wall_conductivity(const plp_wall *wall, double temperature);
/* Per volume, J/m3/K; likewise. */
double plp_wall_heat_capacity(const plp_wall *wall, double temperature);

#endif
