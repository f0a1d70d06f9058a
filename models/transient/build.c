#include "models/transient/build.h"

#include "models/path/shape.h"
#include "models/shell.h"
#include "models/transient/cells.h"
#include "models/transient/phase_change.h"
#include "models/transient/plate.h"
#include "models/transient/tube.h"
#include "models/transient/wetting.h"

#include <stdlib.h>

static void choose_angles(plp_mesh *mesh) {
    const plp_design *design = &mesh->design;
    plp_saturation s;
    plp_fluid_at(design->fluid, design->sink_temperature, &s);
    mesh->advancing_angle = isnan(design->contact_angle)
                                ? plp_contact_angle(s.surface_tension, mesh->guesses.wall_energy)
                                : design->contact_angle * (PLP_PI / 180);
    mesh->receding_angle = mesh->guesses.receding_share * mesh->advancing_angle;
}

static void choose_corners(plp_mesh *mesh, int index, double width) {
    const double depth = mesh->design.channel_depth;
    const double side = plp_min(width, depth);
    mesh->corner_share[index] =
        mesh->guesses.corner_liquid * plp_corner_share(width, depth, mesh->receding_angle);
    mesh->full_share[index] = 0.25 * PLP_CORNERS_SECTION * side * side / (width * depth);
    mesh->cornered[index] = 2 * side / (width + depth);
}

static void choose_bores(plp_mesh *mesh) {
    const plp_design *design = &mesh->design;
    double size[2];
    plp_design_legs(design, size);
    mesh->one_bore = size[0] == size[1];
    mesh->rectangular = !isnan(design->width_1);
    for (int i = 0; i < 2; i++) {
        mesh->bores[i] = plp_leg_channel(design, size[i]);
        mesh->per_area[i] = 1 / mesh->bores[i].area;
        mesh->area_per_volume[i] = mesh->bores[i].perimeter / mesh->bores[i].area;
        if (mesh->rectangular) {
            choose_corners(mesh, i, size[i]);
        }
    }
    mesh->bore = 0.5 * (mesh->bores[0].diameter + mesh->bores[1].diameter);
    mesh->bore_volume = mesh->bore * 0.5 * (mesh->bores[0].area + mesh->bores[1].area);
}

/* The shortest and the longest way through a heater or a cooler of a tube. */
static void measure_visits(const plp_path *path, double *shortest, double *longest) {
    size_t first = 0;
    while (first + 1 < path->count &&
           path->stretches[first].zone == path->stretches[path->count - 1].zone) {
        first++;
    }
    *shortest = *longest = NAN;
    double length = 0;
    for (size_t i = first; i < first + path->count; i++) {
        const plp_stretch *stretch = &path->stretches[i % path->count];
        length += stretch->length;
        if (stretch->zone != path->stretches[(i + 1) % path->count].zone) {
            *shortest = stretch->zone != PLP_NO_ZONE ? fmin(*shortest, length) : *shortest;
            *longest = stretch->zone != PLP_NO_ZONE ? fmax(*longest, length) : *longest;
            length = 0;
        }
    }
}

/* Cells are three bores long, and resolve the shorter of the heater and the cooler. The step
 * resolves the swing of a slug, whose period goes with the root of the leg's length. */
static void choose_steps(plp_mesh *mesh) {
    const plp_design *design = &mesh->design;
    double shortest = 0;
    if (plp_design_is_plate(design)) {
        shortest = plp_plate_shortest_patch(design);
        mesh->entry_length = mesh->leg_length;
    } else {
        measure_visits(&mesh->path, &shortest, &mesh->entry_length);
        shortest /= 2; /* a visit goes there and back */
    }
    const double cell = plp_clamp(shortest / 5, mesh->bore, 3 * mesh->bore);
    const double step = 1e-3 * plp_clamp(sqrt(mesh->leg_length / 0.2), 0.25, 2);
    mesh->cell_length = isnan(design->cell_length)
                            ? plp_min(cell, mesh->leg_length / 8) / design->resolution
                            : design->cell_length;
    mesh->time_step = isnan(design->time_step) ? step / design->resolution : design->time_step;
    mesh->thermal_step = 8 * step / design->resolution;
    mesh->coarse = mesh->cell_length > 4 * cell || mesh->time_step > 2 * step;
}

/* Everything but the cells and the wall. False without memory. */
static bool measure(const plp_design *design, plp_mesh *mesh) {
    *mesh = (plp_mesh){
        .design = *design, .path = plp_design_path(design), .sealed = design->ends == PLP_SEALED};
    if (mesh->path.stretches == NULL) {
        return false;
    }
    mesh->guesses = design->guesses != NULL ? *design->guesses : plp_default_guesses();
    mesh->design.power = plp_design_power(design);
    if (design->schedule != NULL && design->schedule->sink_temperature != NULL) {
        mesh->design.sink_temperature = design->schedule->sink_temperature[0];
    }
    mesh->leg_length = mesh->path.length / mesh->path.legs;
    mesh->wall_conductivity = plp_design_wall_conductivity(design);
    mesh->wall_heat_capacity = plp_design_wall_heat_capacity(design);
    choose_angles(mesh);
    choose_bores(mesh);
    choose_steps(mesh);
    return true;
}

static plp_code check_size(const plp_mesh *mesh, plp_error *error) {
    const plp_design *design = &mesh->design;
    const double cells = plp_count_cells(mesh);
    if (cells > PLP_MOST_CELLS) {
        return PLP_REFUSE(
            error,
            "the pipe would have %.0f cells of %.3g mm, and the transient model takes "
            "%.0f: give fewer turns, a lower resolution or a longer cell_length",
            cells, mesh->cell_length * 1e3, PLP_MOST_CELLS);
    }
    const double nodes = plp_design_is_plate(design) ? plp_plate_nodes(mesh) : cells;
    if (nodes > PLP_MOST_NODES) {
        return PLP_REFUSE(error,
                          "the plate would have %.0f cells, and the transient model takes %.0f: "
                          "give a smaller plate, a lower resolution or a longer cell_length",
                          nodes, PLP_MOST_NODES);
    }
    const double duration = plp_fixed_duration(design);
    const double steps = (isnan(duration) ? PLP_LONGEST_RUN : duration) / mesh->time_step;
    if (steps > PLP_MOST_STEPS || steps * nodes > PLP_MOST_CELL_STEPS) {
        return PLP_REFUSE(error,
                          "a run could take %.3g steps of %.3g ms on %.0f cells, and the transient "
                          "model takes %g steps, or %g steps times cells: give a shorter duration, "
                          "a longer time_step or fewer turns",
                          steps, mesh->time_step * 1e3, nodes, PLP_MOST_STEPS, PLP_MOST_CELL_STEPS);
    }
    return PLP_SUCCESS;
}

plp_code plp_mesh_check(const plp_design *design, plp_error *error) {
    plp_mesh mesh;
    const plp_code code = measure(design, &mesh) ? check_size(&mesh, error) : PLP_NO_MEMORY(error);
    plp_mesh_free(&mesh);
    return code;
}

static void sum_zones(plp_mesh *mesh) {
    for (int i = 0; i < mesh->count; i++) {
        const plp_cell *cell = &mesh->cells[i];
        mesh->heated[i] = cell->zone == PLP_HEATED;
        mesh->heated_volume += mesh->heated[i] * cell->volume;
        mesh->zone_areas[cell->zone] += mesh->areas[i];
        mesh->shares_nodes |= mesh->wall.wetted[cell->node] > 0;
        mesh->wall.wetted[cell->node] += mesh->areas[i];
    }
}

static void sum_surroundings(plp_mesh *mesh) {
    const plp_wall_grid *grid = &mesh->wall;
    for (size_t i = 0; i < grid->count; i++) {
        mesh->heating += grid->source[i];
        mesh->cooling += grid->sink[i];
        mesh->bore_cooling += grid->sink[i] * (1 - grid->shielded[i]);
        mesh->losing += grid->room[i];
        mesh->common_cooling += grid->common_sink[i];
        mesh->own_cooling += grid->own_sink[i];
    }
    const plp_design *design = &mesh->design;
    mesh->drive = (plp_drive){fmax(design->power, 0), fmax(design->source_temperature, 0),
                              design->sink_temperature};
}

bool plp_mesh_create(const plp_design *design, plp_mesh *mesh) {
    if (!measure(design, mesh)) {
        return false;
    }
    mesh->count = (int)plp_count_cells(mesh);
    mesh->cells = calloc((size_t)mesh->count, sizeof *mesh->cells);
    mesh->sums = calloc((size_t)mesh->count + 1, sizeof *mesh->sums);
    mesh->places = calloc((size_t)mesh->count, sizeof *mesh->places);
    double **fields[] = {&mesh->areas, &mesh->lengths, &mesh->full_corners, &mesh->cornered_shares,
                         &mesh->heated};
    mesh->storage = plp_fields((size_t)mesh->count, PLP_LANES, PLP_COUNT(fields), fields);
    if (mesh->cells == NULL || mesh->sums == NULL || mesh->places == NULL ||
        mesh->storage == NULL) {
        return false;
    }
    plp_cut_cells(mesh);
    if (!(plp_design_is_plate(design) ? plp_plate_build(mesh) : plp_tube_build(mesh))) {
        return false;
    }
    mesh->wall.room_temperature = plp_design_room_temperature(design);
    sum_zones(mesh);
    sum_surroundings(mesh);
    mesh->charge = mesh->volume * plp_design_charge_density(design);
    return true;
}

void plp_mesh_free(plp_mesh *mesh) {
    free(mesh->path.stretches);
    free(mesh->cells);
    free(mesh->sums);
    free(mesh->places);
    free(mesh->storage);
    plp_wall_grid_free(&mesh->wall);
}
