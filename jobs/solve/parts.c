#include "jobs/solve/parts.h"

#include "models/path/shape.h"

#include <stdlib.h>
#include <string.h>

/* A column that is one member of an array of structs. */
typedef struct member_column {
    const char *name;
    plp_dimension dimension;
    size_t offset;
} member_column;

#define FIELD(type, member, dimension)                                                             \
    { #member, dimension, offsetof(type, member) }

#define AXIS(name, type, member)                                                                   \
    { name, PLP_LENGTH, offsetof(type, member) }

static void add_fields(plp_table *part, const void *items, size_t size, const member_column *fields,
                       size_t count) {
    for (size_t i = 0; i < count; i++) {
        const size_t column =
            plp_table_number_column(part, fields[i].name, fields[i].dimension, PLP_USE_MAIN);
        for (size_t row = 0; row < plp_table_rows(part); row++) {
            double value = 0;
            memcpy(&value, (const char *)items + row * size + fields[i].offset, sizeof value);
            plp_table_set_number(part, column, row, value);
        }
    }
}

void plp_add_stations(plp_table *table, const plp_station stations[PLP_STATIONS]) {
    static const member_column fields[] = {FIELD(plp_station, position, PLP_LENGTH),
                                           FIELD(plp_station, pressure, PLP_PRESSURE),
                                           FIELD(plp_station, fluid_temperature, PLP_TEMPERATURE),
                                           FIELD(plp_station, wall_temperature, PLP_TEMPERATURE),
                                           FIELD(plp_station, quality, PLP_NUMBER),
                                           FIELD(plp_station, void_fraction, PLP_NUMBER),
                                           FIELD(plp_station, htc, PLP_HTC)};
    plp_table *part = plp_table_new(PLP_TABLE_PLAIN, PLP_STATIONS);
    const size_t section = plp_table_text_column(part, "section", PLP_USE_OTHER);
    const size_t leg = plp_table_text_column(part, "leg", PLP_USE_OTHER);
    for (size_t row = 0; row < PLP_STATIONS; row++) {
        plp_table_set_text(part, section, row, stations[row].section);
        plp_table_set_text(part, leg, row, stations[row].leg);
    }
    add_fields(part, stations, sizeof *stations, fields, PLP_COUNT(fields));
    plp_table_add_part(table, "profile", NULL, part);
}

/* One row a cell, with its section and its leg. */
static plp_table *cell_table(const plp_mesh *mesh) {
    static const char *const sections[PLP_ZONES] = {"evaporator", "adiabatic", "condenser"};
    plp_table *part = plp_table_new(PLP_TABLE_PLAIN, (size_t)mesh->count);
    const size_t section = plp_table_text_column(part, "section", PLP_USE_OTHER);
    const size_t leg = plp_table_text_column(part, "leg", PLP_USE_OTHER);
    for (size_t row = 0; row < (size_t)mesh->count; row++) {
        plp_table_set_text(part, section, row, sections[mesh->cells[row].zone]);
        plp_table_set_text(part, leg, row, mesh->cells[row].bore == 0 ? "1" : "2");
    }
    return part;
}

/* The film's thickness is the mean over the time for which vapor covers the cell. */
static void add_profile(plp_table *table, const plp_mesh *mesh, const double *means) {
    static const member_column columns[] = {{"position", PLP_LENGTH, 0},
                                            {"pressure", PLP_PRESSURE, 0},
                                            {"fluid_temperature", PLP_TEMPERATURE, 0},
                                            {"wall_temperature", PLP_TEMPERATURE, 0},
                                            {"void_fraction", PLP_NUMBER, 0},
                                            {"film_thickness", PLP_LENGTH, 0},
                                            {"htc", PLP_HTC, 0}};
    plp_table *part = cell_table(mesh);
    const size_t first = plp_table_columns(part);
    for (size_t i = 0; i < PLP_COUNT(columns); i++) {
        plp_table_number_column(part, columns[i].name, columns[i].dimension, PLP_USE_MAIN);
    }
    const size_t count = (size_t)mesh->count;
    for (size_t row = 0; row < count; row++) {
        const plp_cell *cell = &mesh->cells[row];
        const double *mean = means + mesh->wall.count + row;
        const double covered = mean[PLP_VOID * count] + mean[PLP_FILM * count];
        const double htc =
            mean[PLP_WALL_FLUX * count] / (means[cell->node] - mean[PLP_FLUID_TEMPERATURE * count]);
        const double values[PLP_COUNT(columns)] = {
            mesh->places[row].position + 0.5 * plp_cell_length(mesh, cell),
            mean[PLP_LOCAL_PRESSURE * count],
            mean[PLP_FLUID_TEMPERATURE * count],
            means[cell->node],
            mean[PLP_VOID * count],
            covered > 0 ? mean[PLP_FILM * count] / (covered * mesh->area_per_volume[cell->bore])
                        : NAN,
            cell->zone != PLP_INSULATED && htc > 0 && isfinite(htc) ? htc : NAN};
        for (size_t i = 0; i < PLP_COUNT(columns); i++) {
            plp_table_set_number(part, first + i, row, values[i]);
        }
    }
    plp_table_add_part(table, "profile", NULL, part);
}

#define MEASURE(name, dimension, which)                                                            \
    { name, dimension, offsetof(plp_history_row, sample.value[which]) }

static void add_history(plp_table *table, const plp_recording *recording,
                        const plp_replay *replay) {
    static const member_column fields[] = {
        FIELD(plp_history_row, time, PLP_TIME),
        MEASURE("power", PLP_POWER, PLP_HEAT_IN),
        MEASURE("evaporator_temperature", PLP_TEMPERATURE, PLP_EVAPORATOR_OUTER),
        MEASURE("condenser_temperature", PLP_TEMPERATURE, PLP_CONDENSER_OUTER),
        {"peak_temperature", PLP_TEMPERATURE, offsetof(plp_history_row, sample.peak)},
        MEASURE("fluid_temperature", PLP_TEMPERATURE, PLP_VAPOR_TEMPERATURE),
        MEASURE("pressure", PLP_PRESSURE, PLP_VAPOR_PRESSURE),
        MEASURE("mass_flow", PLP_MASS_FLOW, PLP_NET_MASS_FLOW),
        MEASURE("slug_speed", PLP_SPEED, PLP_SLUG_SPEED),
        MEASURE("bubbles", PLP_NUMBER, PLP_BUBBLES)};
    const plp_history_row *rows = recording->history.items;
    plp_table *part = plp_table_new(PLP_TABLE_PLAIN, recording->history.count);
    add_fields(part, rows, sizeof *rows, fields, PLP_COUNT(fields));
    for (int i = 0; i < PLP_MOST_PROBES; i++) {
        char name[32];
        plp_format(name, sizeof name, "probe_%d_temperature", i + 1);
        const member_column probe = {name, PLP_TEMPERATURE,
                                     offsetof(plp_history_row, sample.value) +
                                         (size_t)(PLP_FIRST_PROBE + i) * sizeof(double)};
        add_fields(part, rows, sizeof *rows, &probe, !isnan(recording->mesh.design.probes[i].x));
    }
    const size_t averaged = plp_table_number_column(part, "averaged", PLP_NUMBER, PLP_USE_OTHER);
    for (size_t row = 0; row < plp_table_rows(part); row++) {
        const double middle = rows[row].time - 0.5 * rows[row].sample.seconds;
        plp_table_set_number(part, averaged, row,
                             middle > recording->averaged_from && middle < recording->averaged_to);
    }
    plp_replay_compare(replay, part, table);
    plp_table_add_part(table, "history", NULL, part);
}

static void add_cells(plp_table *table, const plp_mesh *mesh) {
    static const member_column position = FIELD(plp_place, position, PLP_LENGTH);
    static const member_column length = {"length", PLP_LENGTH, 0};
    static const member_column middle[] = {AXIS("x", plp_place, middle[0]),
                                           AXIS("y", plp_place, middle[1]),
                                           AXIS("z", plp_place, middle[2])};
    plp_table *part = cell_table(mesh);
    add_fields(part, mesh->places, sizeof *mesh->places, &position, 1);
    add_fields(part, mesh->lengths, sizeof *mesh->lengths, &length, 1);
    add_fields(part, mesh->places, sizeof *mesh->places, middle, 2);
    const size_t diameter = plp_table_number_column(part, "diameter", PLP_LENGTH, PLP_USE_MAIN);
    for (size_t row = 0; row < plp_table_rows(part); row++) {
        plp_table_set_number(part, diameter, row, plp_cell_bore(mesh, &mesh->cells[row])->diameter);
    }
    add_fields(part, mesh->places, sizeof *mesh->places, &middle[2], 1);
    plp_table_add_part(table, "cells", NULL, part);
}

static void add_buffer(plp_table *table, const char *name, const void *items, size_t rows,
                       size_t size, const member_column *fields, size_t count) {
    if (rows > 0) {
        plp_table *part = plp_table_new(PLP_TABLE_PLAIN, rows);
        add_fields(part, items, size, fields, count);
        plp_table_add_part(table, name, NULL, part);
    }
}

static void add_frames(plp_table *table, const plp_recording *recording) {
    static const member_column cells[] = {FIELD(plp_frame_cell, time, PLP_TIME),
                                          FIELD(plp_frame_cell, wall_temperature, PLP_TEMPERATURE),
                                          FIELD(plp_frame_cell, film_thickness, PLP_LENGTH)};
    static const member_column slugs[] = {FIELD(plp_frame_slug, time, PLP_TIME),
                                          FIELD(plp_frame_slug, start, PLP_LENGTH),
                                          FIELD(plp_frame_slug, end, PLP_LENGTH)};
    static const member_column nodes[] = {FIELD(plp_frame_node, time, PLP_TIME),
                                          FIELD(plp_frame_node, temperature, PLP_TEMPERATURE)};
    add_buffer(table, "frames", recording->frame_cells.items, recording->frame_cells.count,
               sizeof(plp_frame_cell), cells, PLP_COUNT(cells));
    add_buffer(table, "slugs", recording->frame_slugs.items, recording->frame_slugs.count,
               sizeof(plp_frame_slug), slugs, PLP_COUNT(slugs));
    add_buffer(table, "plate_frames", recording->frame_nodes.items, recording->frame_nodes.count,
               sizeof(plp_frame_node), nodes, PLP_COUNT(nodes));
}

static void add_plate(plp_table *table, const plp_wall_grid *grid, const double *means) {
    plp_table *part = plp_table_new(PLP_TABLE_PLAIN, grid->count);
    const size_t x = plp_table_number_column(part, "x", PLP_LENGTH, PLP_USE_MAIN);
    const size_t y = plp_table_number_column(part, "y", PLP_LENGTH, PLP_USE_MAIN);
    for (size_t row = 0; row < grid->count; row++) {
        plp_table_set_number(part, x, row, grid->x[row % grid->columns]);
        plp_table_set_number(part, y, row, grid->y[row / grid->columns]);
    }
    add_fields(part, means, sizeof *means, &(member_column){"temperature", PLP_TEMPERATURE, 0}, 1);
    plp_table_add_part(table, "plate", NULL, part);
}

/* `number` 0 is none. A patch that is not set adds no row. */
static void add_patch(plp_table *part, const char *kind, const char *stem, size_t number,
                      plp_patch patch) {
    if (isnan(patch.x)) {
        return;
    }
    char name[32];
    plp_format(name, sizeof name, number > 0 ? "%s_%zu" : "%s", stem, number);
    const size_t row = plp_table_rows(part);
    plp_table_resize(part, row + 1);
    plp_table_set_text(part, 0, row, kind);
    plp_table_set_text(part, 1, row, name);
    const double values[] = {patch.x, patch.y, patch.length, patch.width};
    for (size_t i = 0; i < PLP_COUNT(values); i++) {
        plp_table_set_number(part, 2 + i, row, values[i]);
    }
}

static plp_patch point(plp_probe probe) { return (plp_patch){probe.x, probe.y, 0, 0}; }

static void add_patches(plp_table *table, const plp_design *design) {
    static const char *const sizes[] = {"x", "y", "length", "width"};
    plp_table *part = plp_table_new(PLP_TABLE_PLAIN, 0);
    plp_table_text_column(part, "kind", PLP_USE_MAIN);
    plp_table_text_column(part, "name", PLP_USE_MAIN);
    for (size_t i = 0; i < PLP_COUNT(sizes); i++) {
        plp_table_number_column(part, sizes[i], PLP_LENGTH, PLP_USE_MAIN);
    }
    add_patch(part, "plate", "plate", 0,
              (plp_patch){0, 0, design->plate_length, design->plate_width});
    for (size_t i = 0; i < PLP_MOST_HEATERS; i++) {
        add_patch(part, "heater", "heater", i + 1, design->heaters[i].patch);
    }
    for (size_t i = 0; i < PLP_MOST_COOLERS; i++) {
        add_patch(part, "cooler", "cooler", i + 1, design->coolers[i].patch);
    }
    add_patch(part, "probe", "evaporator_probe", 0, point(design->evaporator_probe));
    add_patch(part, "probe", "condenser_probe", 0, point(design->condenser_probe));
    for (size_t i = 0; i < PLP_MOST_PROBES; i++) {
        add_patch(part, "probe", "probe", i + 1, point(design->probes[i]));
    }
    plp_table_add_part(table, "patches", NULL, part);
}

static void describe_stretch(plp_table *part, size_t first, size_t row,
                             const plp_stretch *stretch) {
    static const char *const valves[] = {"backward", "", "forward"};
    char zone[PLP_ZONE_NAME_LENGTH];
    plp_zone_name(stretch->zone, zone);
    plp_table_set_number(part, first, row, stretch->bore + 1);
    plp_table_set_text(part, first + 1, row, zone);
    plp_table_set_text(part, first + 2, row, valves[stretch->valve + 1]);
    plp_table_set_number(part, first + 3, row, stretch->valve != 0 ? stretch->valve_at : NAN);
}

void plp_add_path(plp_table *table, const plp_design *design) {
    static const member_column fields[] = {
        AXIS("x", plp_stretch, from[0]),    AXIS("y", plp_stretch, from[1]),
        AXIS("z", plp_stretch, from[2]),    AXIS("end_x", plp_stretch, to[0]),
        AXIS("end_y", plp_stretch, to[1]),  AXIS("end_z", plp_stretch, to[2]),
        AXIS("length", plp_stretch, length)};
    const plp_path path = plp_design_path(design);
    plp_table *part = path.stretches != NULL ? plp_table_new(PLP_TABLE_PLAIN, path.count) : NULL;
    if (part != NULL) {
        add_fields(part, path.stretches, sizeof *path.stretches, fields, PLP_COUNT(fields));
        const size_t first = plp_table_number_column(part, "bore", PLP_NUMBER, PLP_USE_MAIN);
        plp_table_text_column(part, "zone", PLP_USE_MAIN);
        plp_table_text_column(part, "valve", PLP_USE_MAIN);
        plp_table_number_column(part, "valve_at", PLP_NUMBER, PLP_USE_MAIN);
        for (size_t row = 0; row < path.count; row++) {
            describe_stretch(part, first, row, &path.stretches[row]);
        }
    }
    plp_table_add_part(table, "path", NULL, part);
    free(path.stretches);
}

void plp_add_recording(plp_table *table, const plp_recording *recording, const plp_replay *replay) {
    const plp_mesh *mesh = &recording->mesh;
    const double *means = recording->means.items;
    const bool has_means = recording->wants_profile && means != NULL;
    if (has_means) {
        add_profile(table, mesh, means);
    }
    if (recording->history.count > 0) {
        add_history(table, recording, replay);
    }
    add_frames(table, recording);
    const bool plate = has_means && plp_design_is_plate(&mesh->design);
    if (plate || recording->frame_cells.count > 0) {
        add_cells(table, mesh);
    }
    if (plate) {
        add_plate(table, &mesh->wall, means);
        add_patches(table, &mesh->design);
    }
}
