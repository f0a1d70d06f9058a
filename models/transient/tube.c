/* Only a thin skin of glass or polymer follows the slugs, so such a wall has layers that thicken
 * outwards. The first node is on the bore; a metal wall needs no other. */
#include "models/transient/tube.h"

#include "base/arithmetic.h"
#include "models/shell.h"

enum { MOST_LAYERS = 5, SKIN_LAYERS = 2 };

/* The second node lies as deep as heat diffuses in this many seconds. */
static const double skin_time = 0.04;

/* Per length of one leg. */
typedef struct layers {
    double area[MOST_LAYERS];       /* that each node stands for */
    double resistance[MOST_LAYERS]; /* to the next node, or from the last to the outer surface */
    double outer_perimeter;
} layers;

static void zone_lengths(const plp_design *design, double lengths[PLP_ZONES]) {
    lengths[PLP_HEATED] = design->evaporator_length;
    lengths[PLP_INSULATED] = design->adiabatic_length;
    lengths[PLP_COOLED] = design->condenser_length;
}

/* An insulated stretch far shorter than a cell would only shorten the steps: its neighbours take
 * its length. */
static void cut_zones(const plp_mesh *mesh, double lengths[PLP_ZONES], double cells[PLP_ZONES]) {
    zone_lengths(&mesh->design, lengths);
    if (lengths[PLP_INSULATED] < 0.1 * plp_min(mesh->cell_length, mesh->bore)) {
        lengths[PLP_COOLED] += lengths[PLP_INSULATED];
        lengths[PLP_INSULATED] = 0;
    }
    for (int zone = 0; zone < PLP_ZONES; zone++) {
        cells[zone] = lengths[zone] > 0 ? plp_max(plp_cells_in(mesh, lengths[zone]), 2) : 0;
    }
}

double plp_tube_leg_cells(const plp_mesh *mesh) {
    double lengths[PLP_ZONES];
    double cells[PLP_ZONES];
    cut_zones(mesh, lengths, cells);
    return cells[PLP_HEATED] + cells[PLP_INSULATED] + cells[PLP_COOLED];
}

static void place_cells(plp_mesh *mesh) {
    double lengths[PLP_ZONES];
    double cells[PLP_ZONES];
    cut_zones(mesh, lengths, cells);
    const double spacing = 3 * (mesh->bore + plp_shell_thickness(&mesh->design, mesh->bore));
    plp_cell *cell = mesh->cells;
    for (int leg = 0; leg < mesh->legs; leg++) {
        for (int step = 0; step < PLP_ZONES; step++) {
            const plp_zone zone = leg % 2 == 0 ? PLP_COOLED - step : step;
            for (int i = 0; i < (int)cells[zone]; i++, cell++) {
                cell->zone = zone;
                cell->length = lengths[zone] / cells[zone];
                cell->y = (leg - 0.5 * (mesh->legs - 1)) * spacing; /* for pictures only */
                cell->node = (size_t)(cell - mesh->cells);
            }
        }
    }
}

/* The depths of the nodes, as shares of the wall's thickness. */
static size_t choose_depths(const plp_mesh *mesh, double depths[MOST_LAYERS + 1]) {
    const double thickness = plp_shell_thickness(&mesh->design, mesh->bore);
    const double skin = sqrt(skin_time * mesh->wall_conductivity / mesh->wall_heat_capacity) /
                        sqrt(mesh->design.resolution);
    size_t count = 1;
    depths[0] = 0;
    for (double gap = skin / thickness; count + 1 < MOST_LAYERS && depths[count - 1] + gap < 0.6;
         count++) {
        depths[count] = depths[count - 1] + gap;
        gap *= 2.5;
    }
    /* Nearly on the outer surface, so that a perfect sink still has a finite conductance. */
    if (skin < thickness) {
        depths[count++] = 0.999;
    }
    depths[count] = 1;
    return count;
}

static layers layers_of(const plp_mesh *mesh, const plp_channel *bore, const double *depths,
                        size_t count) {
    const plp_design *design = &mesh->design;
    const double thickness = plp_shell_thickness(design, bore->diameter);
    layers result = {.outer_perimeter = plp_shell_of(design, bore, thickness).outer_perimeter};
    double area = 0;
    double resistance = 0;
    for (size_t i = 0; i < count; i++) {
        const double border = i + 1 < count ? 0.5 * (depths[i] + depths[i + 1]) : 1;
        result.area[i] = plp_shell_of(design, bore, border * thickness).area - area;
        area += result.area[i];
        const double shape = plp_shell_of(design, bore, depths[i + 1] * thickness).shape;
        result.resistance[i] = 1 / (mesh->wall_conductivity * shape) - resistance;
        resistance += result.resistance[i];
    }
    return result;
}

/* The loop's two ends meet in the cooler, where no heat that matters flows along the wall. */
static void connect_layers(plp_mesh *mesh, const layers walls[2]) {
    plp_wall_grid *grid = &mesh->wall;
    for (size_t i = 0; i < grid->count; i++) {
        const size_t layer = i / grid->columns;
        const plp_cell *cell = &mesh->cells[i % grid->columns];
        const layers *wall = &walls[cell->leg % 2];
        grid->capacity[i] = mesh->wall_heat_capacity * wall->area[layer] * cell->length;
        grid->remote[i] = layer >= SKIN_LAYERS && cell->zone != PLP_HEATED ? grid->capacity[i] : 0;
        if (layer + 1 < grid->rows) {
            grid->across[i] = cell->length / wall->resistance[layer];
        }
        if ((i + 1) % grid->columns != 0) {
            const double beyond = cell[1].length / walls[cell[1].leg % 2].area[layer];
            grid->along[i] =
                2 * mesh->wall_conductivity / (cell->length / wall->area[layer] + beyond);
        }
    }
}

/* A wire or a block heats the outside, so a given power is an even flux on that. */
static void heat_and_cool(plp_mesh *mesh, const layers walls[2]) {
    const plp_design *design = &mesh->design;
    plp_wall_grid *grid = &mesh->wall;
    double lengths[PLP_ZONES];
    double cells[PLP_ZONES];
    cut_zones(mesh, lengths, cells);
    const double perimeter = design->turns * (mesh->bores[0].perimeter + mesh->bores[1].perimeter);
    const double outer = design->turns * (walls[0].outer_perimeter + walls[1].outer_perimeter);
    const double to_source =
        plp_surface_resistance(design->source_htc, outer * lengths[PLP_HEATED]);
    const double cooled = outer * lengths[PLP_COOLED];
    const double to_sink = plp_surface_resistance(plp_design_sink_htc(design, cooled), cooled);
    const bool powered = isnan(design->source_temperature);
    plp_gauge *heater = &grid->gauges[PLP_EVAPORATOR_OUTER];
    for (size_t i = 0; i < grid->columns; i++) {
        const plp_cell *cell = &mesh->cells[i];
        const layers *wall = &walls[cell->leg % 2];
        const size_t node = grid->count - grid->columns + i;
        const double part = cell->length / lengths[cell->zone];
        const double share = part * plp_cell_bore(mesh, cell)->perimeter / perimeter;
        const double outer_share = part * wall->outer_perimeter / outer;
        const double across = wall->resistance[grid->rows - 1] / cell->length;
        if (cell->zone == PLP_COOLED) {
            plp_gauge_add(&grid->gauges[PLP_CONDENSER_INNER], i, share);
            grid->sink[node] = 1 / (across + to_sink / outer_share);
            grid->common_sink[node] = grid->sink[node];
        } else if (cell->zone == PLP_HEATED) {
            plp_gauge_add(&grid->gauges[PLP_EVAPORATOR_INNER], i, share);
            const double surface = across + design->contact_resistance / outer_share;
            grid->heater[node] = powered ? outer_share : 0;
            grid->source[node] = powered ? 0 : 1 / (surface + to_source / outer_share);
            grid->drop[node] = (grid->heater[node] + grid->source[node]) * surface;
            plp_gauge_add(heater, node, powered ? outer_share : 0);
            heater->per_heat_in += outer_share * grid->drop[node];
        }
    }
    if (!powered) {
        heater->per_source = 1;
        heater->per_heat_in = -to_source;
    }
    grid->gauges[PLP_CONDENSER_OUTER].per_sink = 1;
    grid->gauges[PLP_CONDENSER_OUTER].per_heat_out = to_sink;
}

bool plp_tube_build(plp_mesh *mesh) {
    double depths[MOST_LAYERS + 1];
    const size_t count = choose_depths(mesh, depths);
    if (!plp_wall_grid_create((size_t)mesh->count, count, &mesh->wall)) {
        return false;
    }
    const layers walls[2] = {layers_of(mesh, &mesh->bores[0], depths, count),
                             layers_of(mesh, &mesh->bores[1], depths, count)};
    place_cells(mesh);
    connect_layers(mesh, walls);
    heat_and_cool(mesh, walls);
    return true;
}
