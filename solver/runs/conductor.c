#include "solver/runs/conductor.h"

#include "base/arithmetic.h"
#include "models/transient/build.h"

#include <stdlib.h>

typedef struct resistances {
    double hot_spot, outer;
} resistances;

static resistances read_wall(const plp_mesh *mesh, const double *temperature) {
    const plp_wall_grid *grid = &mesh->wall;
    const plp_drive *drive = &mesh->drive;
    const double heat = plp_wall_heat_in(grid, drive, temperature);
    double hottest = 0;
    for (size_t i = 0; i < grid->count; i++) {
        hottest = plp_max(hottest, temperature[i]);
    }
    const double difference =
        plp_gauge_read(&grid->gauges[PLP_EVAPORATOR_OUTER], temperature, drive, heat) -
        plp_gauge_read(&grid->gauges[PLP_CONDENSER_OUTER], temperature, drive, heat);
    const double per_watt = heat > 0 ? 1 / heat : NAN;
    return (resistances){(hottest - plp_coolant_temperature(mesh, drive)) * per_watt,
                         difference * per_watt};
}

static resistances conduct(const plp_mesh *mesh) {
    double *temperature = NULL;
    double *block = plp_wall_fields(&mesh->wall, 1, (double **[]){&temperature});
    for (size_t i = 0; block != NULL && i < mesh->wall.count; i++) {
        temperature[i] = plp_coolant_temperature(mesh, &mesh->drive);
    }
    const bool solved =
        block != NULL && plp_wall_empty_state(&mesh->wall, &mesh->drive, temperature);
    const resistances found = solved ? read_wall(mesh, temperature) : (resistances){NAN, NAN};
    free(block);
    return found;
}

double plp_empty_resistance(const plp_mesh *mesh) { return conduct(mesh).hot_spot; }

static double solid_resistance(const plp_mesh *mesh, double conductivity) {
    plp_design solid = mesh->design;
    solid.wall_conductivity = conductivity;
    solid.effective_thickness =
        isnan(solid.plate_thickness) ? solid.effective_thickness : solid.plate_thickness;
    plp_mesh plate;
    const double resistance = plp_mesh_create(&solid, &plate) ? conduct(&plate).outer : NAN;
    plp_mesh_free(&plate);
    return resistance;
}

/* The resistance is nearly linear in the resistivity, so secants find it in two or three steps. */
double plp_solid_conductivity(const plp_mesh *mesh, double resistance) {
    const int most_steps = 8;
    double last = 0;
    double last_resistance = mesh->design.contact_resistance;
    double resistivity = 1 / mesh->wall_conductivity;
    for (int i = 0; i < most_steps && resistivity > 0 && isfinite(resistivity); i++) {
        const double found = solid_resistance(mesh, 1 / resistivity);
        const double step = (resistance - found) * (resistivity - last) / (found - last_resistance);
        last = resistivity;
        last_resistance = found;
        resistivity += step;
        if (fabs(step) < 0.01 * resistivity) {
            return 1 / resistivity;
        }
    }
    return NAN;
}
