#include "models/transient/wall.h"

#include <stdlib.h>

double *plp_wall_fields(const plp_wall_grid *grid, size_t arrays, double **fields[]) {
    return plp_fields(grid->count, grid->columns + PLP_LANES, arrays, fields);
}

bool plp_wall_grid_create(size_t columns, size_t rows, plp_wall_grid *grid) {
    *grid = (plp_wall_grid){.columns = columns, .rows = rows, .count = columns * rows};
    enum { OWN = 16 };
    double **fields[OWN + PLP_GAUGES] = {
        &grid->capacity,    &grid->remote,   &grid->along,  &grid->across,
        &grid->heater,      &grid->drop,     &grid->source, &grid->sink,
        &grid->common_sink, &grid->own_sink, &grid->x,      &grid->y,
        &grid->room,        &grid->seam,     &grid->wetted, &grid->shielded};
    for (size_t i = 0; i < PLP_GAUGES; i++) {
        fields[OWN + i] = &grid->gauges[i].weight;
    }
    grid->storage = plp_wall_fields(grid, PLP_COUNT(fields), fields);
    return grid->storage != NULL;
}

void plp_wall_grid_free(plp_wall_grid *grid) { free(grid->storage); }

void plp_gauge_add(plp_gauge *gauge, size_t node, double weight) {
    if (weight != 0) {
        gauge->first = gauge->end == 0 || node < gauge->first ? node : gauge->first;
        gauge->end = node < gauge->end ? gauge->end : node + 1;
        gauge->weight[node] += weight;
    }
}

double plp_gauge_read(const plp_gauge *gauge, const double *temperature, const plp_drive *drive,
                      double heat_in) {
    return gauge->per_source * drive->source_temperature +
           gauge->per_sink * drive->sink_temperature + gauge->per_heat_in * heat_in +
           gauge->constant +
           plp_field_dot(gauge->weight + gauge->first, temperature + gauge->first,
                         gauge->end - gauge->first);
}

double plp_wall_heat_in(const plp_wall_grid *grid, const plp_drive *drive,
                        const double *temperature) {
    double heat = drive->power;
    for (size_t i = 0; drive->source_temperature > 0 && i < grid->count; i++) {
        heat += grid->source[i] * (drive->source_temperature - temperature[i]);
    }
    return heat;
}

double plp_wall_sink_sum(const plp_wall_grid *grid, const double *temperature) {
    return plp_field_dot(grid->sink, temperature, grid->count);
}

double plp_wall_heat_lost(const plp_wall_grid *grid, const double *temperature) {
    double heat = 0;
    for (size_t i = 0; i < grid->count; i++) {
        heat += grid->room[i] * (temperature[i] - grid->room_temperature);
    }
    return heat;
}

/* The heat that leaves each node, were all that is outside at absolute zero. */
static void find_outflow(const plp_wall_grid *grid, const double *temperature, double *heat) {
    for (size_t i = 0; i < grid->count; i++) {
        heat[i] = plp_outside_conductance(grid, i) * temperature[i] -
                  plp_conducted(grid, temperature, (ptrdiff_t)i);
    }
    for (size_t row = 0; row < grid->seams; row++) {
        heat[row * grid->columns] -= plp_seam_heat(grid, temperature, row);
        heat[(row + 1) * grid->columns - 1] += plp_seam_heat(grid, temperature, row);
    }
}

/* Conjugate gradients, scaled by the diagonal. */
bool plp_wall_empty_state(const plp_wall_grid *grid, const plp_drive *drive, double *temperature) {
    double *residual = NULL;
    double *scaled = NULL;
    double *scale = NULL;
    double *direction = NULL;
    double *response = NULL;
    double *block =
        plp_wall_fields(grid, 5, (double **[]){&residual, &scaled, &scale, &direction, &response});
    if (block == NULL) {
        return false;
    }
    const ptrdiff_t count = (ptrdiff_t)grid->count;
    find_outflow(grid, temperature, response);
    for (ptrdiff_t i = 0; i < count; i++) {
        residual[i] =
            drive->power * grid->heater[i] + plp_wall_forcing(grid, drive, (size_t)i) - response[i];
        scale[i] =
            1 / (plp_neighbour_conductance(grid, i) + plp_outside_conductance(grid, (size_t)i));
        direction[i] = scaled[i] = scale[i] * residual[i];
    }
    double size = plp_field_dot(residual, scaled, grid->count);
    const double enough = 1e-16 * size;
    const size_t most_iterations = 20 * (grid->columns + grid->rows);
    for (size_t iteration = 0; iteration < most_iterations && size > enough; iteration++) {
        find_outflow(grid, direction, response);
        const double step = size / plp_field_dot(direction, response, grid->count);
        for (ptrdiff_t i = 0; i < count; i++) {
            temperature[i] += step * direction[i];
            residual[i] -= step * response[i];
            scaled[i] = scale[i] * residual[i];
        }
        const double previous = size;
        size = plp_field_dot(residual, scaled, grid->count);
        for (ptrdiff_t i = 0; i < count; i++) {
            direction[i] = scaled[i] + size / previous * direction[i];
        }
    }
    free(block);
    return true;
}
