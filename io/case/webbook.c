#include "io/case/webbook.h"

#include "base/names.h"
#include "base/text.h"

#include <string.h>

static const struct property {
    const char *written, *name;
    plp_dimension dimension;
} properties[] = {{"Density", "density", PLP_DENSITY},
                  {"Enthalpy", "enthalpy", PLP_SPECIFIC_ENERGY},
                  {"Cp", "heat_capacity", PLP_HEAT_CAPACITY},
                  {"Viscosity", "viscosity", PLP_VISCOSITY},
                  {"Therm. Cond.", "conductivity", PLP_CONDUCTIVITY},
                  {"Surf. Tension", "surface_tension", PLP_SURFACE_TENSION}};

static const struct property *find(const char *name) {
    for (size_t i = 0; i < PLP_COUNT(properties); i++) {
        if (plp_name_equal(name, properties[i].written)) {
            return &properties[i];
        }
    }
    return NULL;
}

bool plp_webbook_knows(const char *name, plp_dimension *dimension) {
    const struct property *property = find(name);
    *dimension = property != NULL ? property->dimension : PLP_DIMENSIONS;
    return property != NULL;
}

void plp_webbook_rename(plp_heading *heading) {
    const struct property *property = find(heading->name);
    const char phase = heading->unit[0];
    if (property == NULL || phase == '\0' || strchr("lLvV", phase) == NULL ||
        heading->unit[1] != ',') {
        return;
    }
    const char *prefix = phase == 'l' || phase == 'L' ? "liquid_" : "vapor_";
    plp_format(heading->name, sizeof heading->name, "%s%s",
               property->dimension == PLP_SURFACE_TENSION ? "" : prefix, property->name);
    const char *unit = plp_skip_spaces(heading->unit + 2);
    memmove(heading->unit, unit, strlen(unit) + 1);
}

bool plp_webbook_has_no_value(const char *cell) {
    return plp_name_equal(cell, "undefined") || plp_name_equal(cell, "infinite");
}
