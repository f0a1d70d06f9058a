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

static void connect_layers(plp_mesh *mesh, const layers walls[2]) {
    plp_wall_grid *grid = &mesh->wall;
    grid->seams = mesh->sealed ? 0 : grid->rows;
    for (size_t i = 0; i < grid->count; i++) {
        const size_t layer = i / grid->columns;
        const plp_cell *cell = &mesh->cells[i % grid->columns];
        const plp_cell *next = &mesh->cells[(i + 1) % grid->columns];
        const layers *wall = &walls[cell->bore];
        grid->capacity[i] =
            mesh->wall_heat_capacity * wall->area[layer] * plp_cell_length(mesh, cell);
        grid->remote[i] = layer >= SKIN_LAYERS && cell->zone != PLP_HEATED ? grid->capacity[i] : 0;
        if (layer + 1 < grid->rows) {
            grid->across[i] = plp_cell_length(mesh, cell) / wall->resistance[layer];
        }
        const double beyond = plp_cell_length(mesh, next) / walls[next->bore].area[layer];
        *(next > cell ? &grid->along[i] : &grid->seam[layer]) =
            2 * mesh->wall_conductivity /
            (plp_cell_length(mesh, cell) / wall->area[layer] + beyond);
    }
}

/* The heaters and coolers, as the cells have them. */
typedef struct zones {
    double inner[PLP_NO_ZONE + 1], outer[PLP_NO_ZONE + 1]; /* areas */
    double weight[PLP_NO_ZONE]; /* in the mean of its kind; a heater's is its share of the power */
    double contact;             /* resistance of a unit of area */
    plp_cooler coolers[PLP_MOST_COOLERS];
} zones;

/* A cooler counts by its conductance, so that a leak counts little; and by its area if one is
 * perfect. contact_resistance has its value in the evaporator's mean. */
static zones measure_zones(const plp_mesh *mesh, const layers walls[2]) {
    zones z = {0};
    for (int i = 0; i < mesh->count; i++) {
        const plp_cell *cell = &mesh->cells[i];
        z.inner[mesh->places[i].patch] += mesh->areas[i];
        z.outer[mesh->places[i].patch] +=
            walls[cell->bore].outer_perimeter * plp_cell_length(mesh, cell);
    }
    plp_design_heater_shares(&mesh->design, z.weight);
    double per_area = 0;
    for (size_t i = 0; i < PLP_MOST_HEATERS; i++) {
        per_area += z.weight[i] > 0 ? z.weight[i] * z.weight[i] / z.outer[i] : 0;
    }
    z.contact = mesh->design.contact_resistance / per_area;
    const double perfect = 1e9; /* W/m2/K */
    double sum = 0;
    for (size_t i = 0; i < PLP_MOST_COOLERS; i++) {
        z.coolers[i] = plp_design_cooler(&mesh->design, i);
        sum += z.weight[PLP_FIRST_COOLER + i] =
            z.outer[PLP_FIRST_COOLER + i] * fmin(z.coolers[i].htc, perfect);
    }
    for (size_t i = PLP_FIRST_COOLER; i < PLP_NO_ZONE; i++) {
        z.weight[i] /= sum;
    }
    return z;
}

/* The outermost node over a cell. */
typedef struct surface {
    size_t node;
    int zone;
    double area, across; /* and the resistance from the node to it */
} surface;

/* A wire or a block heats the outside, so a given power is an even flux on that. */
static void heat(plp_mesh *mesh, const zones *z, surface s) {
    const plp_design *design = &mesh->design;
    plp_wall_grid *grid = &mesh->wall;
    const double part = s.area / z->outer[s.zone];
    const double to_block = s.across + z->contact / s.area;
    const double to_chip = to_block + fmax(design->heaters[s.zone].resistance, 0) / part;
    if (isnan(design->source_temperature)) {
        grid->heater[s.node] = z->weight[s.zone] * part;
    } else {
        grid->source[s.node] = 1 / (to_chip + plp_surface_resistance(design->source_htc, s.area));
    }
    grid->drop[s.node] = (grid->heater[s.node] + grid->source[s.node]) * to_chip;
    const struct {
        plp_gauge *gauge;
        double weight, resistance;
    } readings[] = {{&grid->gauges[PLP_EVAPORATOR_OUTER], z->weight[s.zone] * part, to_block},
                    {&grid->gauges[PLP_FIRST_HEATER + s.zone], part, to_chip}};
    for (size_t i = 0; i < PLP_COUNT(readings); i++) {
        const double held = grid->source[s.node] * readings[i].resistance;
        plp_gauge_add(readings[i].gauge, s.node, readings[i].weight * (1 - held));
        readings[i].gauge->per_source += readings[i].weight * held;
        readings[i].gauge->per_heat_in +=
            readings[i].weight * grid->heater[s.node] * readings[i].resistance;
    }
}

static void cool(plp_mesh *mesh, const zones *z, surface s) {
    plp_wall_grid *grid = &mesh->wall;
    const plp_cooler *cooler = &z->coolers[s.zone - PLP_FIRST_COOLER];
    const bool common = isnan(mesh->design.coolers[s.zone - PLP_FIRST_COOLER].temperature);
    const double outside = plp_surface_resistance(cooler->htc, s.area);
    const double conductance = grid->sink[s.node] = 1 / (s.across + outside);
    grid->common_sink[s.node] = common ? conductance : 0;
    grid->own_sink[s.node] = common ? 0 : conductance * cooler->temperature;
    plp_gauge *gauge = &grid->gauges[PLP_CONDENSER_OUTER];
    const double weight = z->weight[s.zone] * s.area / z->outer[s.zone];
    plp_gauge_add(gauge, s.node, weight * conductance * outside);
    gauge->per_sink += common ? weight * conductance * s.across : 0;
    gauge->constant += common ? 0 : weight * conductance * s.across * cooler->temperature;
}

/* The steady temperatures across a cooled wall. */
static void shield(plp_wall_grid *grid, size_t cell) {
    const size_t outermost = grid->count - grid->columns + cell;
    double resistance = 0;
    for (size_t node = cell; node < outermost; node += grid->columns) {
        grid->shielded[node + grid->columns] = resistance += 1 / grid->across[node];
    }
    for (size_t node = cell; node <= outermost; node += grid->columns) {
        grid->shielded[node] *= grid->sink[outermost] / (1 + grid->sink[outermost] * resistance);
    }
}

static void heat_and_cool(plp_mesh *mesh, const layers walls[2], const zones *z) {
    plp_wall_grid *grid = &mesh->wall;
    for (size_t i = 0; i < grid->columns; i++) {
        const plp_cell *cell = &mesh->cells[i];
        const layers *wall = &walls[cell->bore];
        const surface s = {grid->count - grid->columns + i, mesh->places[i].patch,
                           wall->outer_perimeter * plp_cell_length(mesh, cell),
                           wall->resistance[grid->rows - 1] / plp_cell_length(mesh, cell)};
        const bool heater = s.zone < PLP_FIRST_COOLER;
        if (s.zone != PLP_NO_ZONE) {
            plp_gauge_add(&grid->gauges[heater ? PLP_EVAPORATOR_INNER : PLP_CONDENSER_INNER], i,
                          z->weight[s.zone] * mesh->areas[i] / z->inner[s.zone]);
            (heater ? heat : cool)(mesh, z, s);
            shield(grid, i);
        }
        if (grid->sink[s.node] == 0 && mesh->design.ambient_htc > 0) {
            grid->room[s.node] = 1 / (s.across + 1 / (mesh->design.ambient_htc * s.area));
        }
    }
}

static void assign_cells(plp_mesh *mesh, const zones *z) {
    mesh->cells_are_nodes = true;
    for (int i = 0; i < mesh->count; i++) {
        const int zone = mesh->places[i].patch;
        const bool idle = zone == PLP_NO_ZONE || z->weight[zone] == 0;
        mesh->cells[i].node = (uint32_t)i;
        mesh->cells[i].zone =
            idle ? PLP_INSULATED : (zone < PLP_FIRST_COOLER ? PLP_HEATED : PLP_COOLED);
    }
}

bool plp_tube_build(plp_mesh *mesh) {
    double depths[MOST_LAYERS + 1];
    const size_t count = choose_depths(mesh, depths);
    if (!plp_wall_grid_create((size_t)mesh->count, count, &mesh->wall)) {
        return false;
    }
    const layers walls[2] = {layers_of(mesh, &mesh->bores[0], depths, count),
                             layers_of(mesh, &mesh->bores[1], depths, count)};
    const zones z = measure_zones(mesh, walls);
    assign_cells(mesh, &z);
    connect_layers(mesh, walls);
    heat_and_cool(mesh, walls, &z);
    return true;
}
