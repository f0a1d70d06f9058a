#include "models/transient/plate.h"

#include "base/arithmetic.h"
#include "models/shell.h"

/* One direction of the grid: equal cells over the channel, and over the margin on each side. */
typedef struct axis {
    double edge, low, high;   /* of the plate, on either side of 0; and of the channel */
    double inner, margins[2]; /* numbers of cells */
} axis;

/* A margin far thinner than a cell would only shorten the steps: the outermost cells take it. */
static axis cut_axis(const plp_mesh *mesh, double whole, double low, double high, double cells) {
    axis a = {0.5 * whole, plp_max(low, -0.5 * whole), plp_min(high, 0.5 * whole), cells, {0}};
    for (int side = 0; side < 2; side++) {
        const double margin = side == 0 ? a.low + a.edge : a.edge - a.high;
        a.margins[side] = margin < 0.25 * (a.high - a.low) / cells ? 0 : plp_cells_in(mesh, margin);
    }
    return a;
}

static double cells_on(const axis *a) { return a->margins[0] + a->inner + a->margins[1]; }

/* The coordinate of the face before cell `index`, from the plate's centre. */
static double face(const axis *a, size_t index) {
    const double inner = (double)index - a->margins[0];
    if (index == 0 || (double)index == cells_on(a)) {
        return index == 0 ? -a->edge : a->edge;
    }
    if (inner < 0) {
        return a->low + inner / a->margins[0] * (a->low + a->edge);
    }
    return inner > a->inner ? a->high + (inner - a->inner) / a->margins[1] * (a->edge - a->high)
                            : a->low + inner / a->inner * (a->high - a->low);
}

/* Across the legs, each has an odd number of rows, so that it runs along the middle of one. */
static axis axis_of(const plp_mesh *mesh, int index) {
    const plp_path *path = &mesh->path;
    const double whole = index == 0 ? mesh->design.plate_length : mesh->design.plate_width;
    const double extent = path->high[index] - path->low[index];
    if (index == path->axis) {
        return cut_axis(mesh, whole, path->low[index], path->high[index],
                        plp_max(plp_cells_in(mesh, extent), 2));
    }
    const double gap = isinf(path->gap) ? plp_max(mesh->cell_length, mesh->bore) : path->gap;
    const double rows = 2 * floor(0.5 * plp_cells_in(mesh, gap)) + 1;
    return cut_axis(mesh, whole, path->low[index] - 0.5 * gap, path->high[index] + 0.5 * gap,
                    plp_max(rows * round(extent / gap + 1), 2));
}

double plp_plate_nodes(const plp_mesh *mesh) {
    const axis x = axis_of(mesh, 0);
    const axis y = axis_of(mesh, 1);
    return cells_on(&x) * cells_on(&y);
}

static double area_of(const plp_patch *patch) { return fmax(patch->length * patch->width, 0); }

/* A patch that passes less of the heat than this shapes neither the cells nor the zones. */
static const double least_share = 0.01;

/* The part of the heat that each heater, and then each cooler, is made for. */
static void patch_shares(const plp_design *design, double shares[PLP_NO_ZONE]) {
    plp_design_heater_shares(design, shares);
    double *coolers = shares + PLP_MOST_HEATERS;
    double sum = 0;
    for (size_t i = 0; i < PLP_MOST_COOLERS; i++) {
        const plp_cooler cooler = plp_design_cooler(design, i);
        coolers[i] = fmax(cooler.htc * area_of(&cooler.patch), 0);
        sum += coolers[i];
    }
    for (size_t i = 0; i < PLP_MOST_COOLERS; i++) {
        coolers[i] /= sum;
    }
}

double plp_plate_shortest_patch(const plp_design *design) {
    double shares[PLP_NO_ZONE];
    patch_shares(design, shares);
    double shortest = design->plate_length;
    for (size_t i = 0; i < PLP_NO_ZONE; i++) {
        const plp_patch *patch = plp_design_patch(design, i);
        if (shares[i] > least_share) {
            shortest = fmin(shortest, fmin(patch->length, patch->width));
        }
    }
    return shortest;
}

/* The thickness of solid sheet that stores like the plate at one node, and conducts like it along x
 * and along y. */
typedef struct sheet {
    double stores, conducts[2];
} sheet;

static bool within(const axis *a, size_t index) {
    return (double)index >= a->margins[0] && (double)index < a->margins[0] + a->inner;
}

/* The channel is spread evenly over the rectangle round it. Along the legs the metal between them
 * conducts side by side with that over and under them; across the legs, in series. */
static sheet sheet_at(const plp_mesh *mesh, const axis *x, const axis *y, size_t i, size_t j) {
    const plp_design *design = &mesh->design;
    const double solid = design->effective_thickness;
    if (!isnan(solid)) {
        return (sheet){solid, {solid, solid}};
    }
    const double thickness = design->plate_thickness;
    const double depth = isnan(design->width_1) ? PLP_PI / 4 * mesh->bore : design->channel_depth;
    const double spread = mesh->volume / ((x->high - x->low) * (y->high - y->low));
    const double open = within(x, i) && within(y, j) ? plp_min(spread / depth, 1) : 0;
    sheet found = {.stores = thickness - open * depth};
    found.conducts[mesh->path.axis] = found.stores;
    found.conducts[!mesh->path.axis] = 1 / ((1 - open) / thickness + open / (thickness - depth));
    return found;
}

static void connect_nodes(plp_mesh *mesh, const axis *x, const axis *y) {
    plp_wall_grid *grid = &mesh->wall;
    for (size_t node = 0; node < grid->count; node++) {
        const size_t i = node % grid->columns;
        const size_t j = node / grid->columns;
        const double dx = face(x, i + 1) - face(x, i);
        const double dy = face(y, j + 1) - face(y, j);
        const sheet here = sheet_at(mesh, x, y, i, j);
        grid->x[i] = face(x, i) + 0.5 * dx;
        grid->y[j] = face(y, j) + 0.5 * dy;
        grid->capacity[node] = mesh->wall_heat_capacity * here.stores * dx * dy;
        if (i + 1 < grid->columns) {
            const double beyond =
                (face(x, i + 2) - face(x, i + 1)) / sheet_at(mesh, x, y, i + 1, j).conducts[0];
            grid->along[node] = 2 * mesh->wall_conductivity * dy / (dx / here.conducts[0] + beyond);
        }
        if (j + 1 < grid->rows) {
            const double beyond =
                (face(y, j + 2) - face(y, j + 1)) / sheet_at(mesh, x, y, i, j + 1).conducts[1];
            grid->across[node] =
                2 * mesh->wall_conductivity * dx / (dy / here.conducts[1] + beyond);
        }
    }
}

static double overlap(const axis *a, size_t index, double centre, double size) {
    return plp_max(plp_min(face(a, index + 1), centre + 0.5 * size) -
                       plp_max(face(a, index), centre - 0.5 * size),
                   0);
}

/* The area of a node that a patch covers; 0 for a patch that is not set. */
static double covered(const plp_patch *patch, const axis *x, const axis *y, size_t node) {
    const size_t columns = (size_t)cells_on(x);
    return isnan(patch->length) ? 0
                                : overlap(x, node % columns, patch->x, patch->length) *
                                      overlap(y, node / columns, patch->y, patch->width);
}

/* One chip, with `resistance` to the plate under it. Where chips overlap, the hottest counts. */
static void add_heater(plp_mesh *mesh, const axis *x, const axis *y, size_t index, double share,
                       double resistance) {
    const plp_design *design = &mesh->design;
    plp_wall_grid *grid = &mesh->wall;
    const plp_patch *patch = &design->heaters[index].patch;
    const bool powered = isnan(design->source_temperature);
    const double nearly_perfect = 1e-6; /* K/W; the nodes under a perfect source need some */
    const double whole = resistance + nearly_perfect / share +
                         plp_surface_resistance(design->source_htc, area_of(patch));
    const double held = powered ? 0 : resistance / whole; /* of the source's excess, by the chip */
    plp_gauge *chip = &grid->gauges[PLP_FIRST_HEATER + index];
    for (size_t node = 0; node < grid->count; node++) {
        const double part = covered(patch, x, y, node) / area_of(patch);
        if (part > 0) {
            grid->heater[node] += powered ? share * part : 0;
            grid->source[node] += powered ? 0 : part / whole;
            grid->drop[node] = plp_max(grid->drop[node], powered ? share * resistance : held);
            plp_gauge_add(chip, node, part * (1 - held));
            plp_gauge_add(&grid->gauges[PLP_EVAPORATOR_INNER], node, share * part);
        }
    }
    chip->per_heat_in = powered ? share * resistance : 0;
    chip->per_source = held;
}

/* The evaporator's mean is weighted by the heaters' shares, so that an idle one counts for nothing.
 * contact_resistance is the same for each unit of area, and has its value in that mean. */
static void add_heaters(plp_mesh *mesh, const axis *x, const axis *y) {
    const plp_design *design = &mesh->design;
    double shares[PLP_MOST_HEATERS];
    plp_design_heater_shares(design, shares);
    double per_area = 0;
    for (size_t i = 0; i < PLP_MOST_HEATERS; i++) {
        per_area += shares[i] > 0 ? shares[i] * shares[i] / area_of(&design->heaters[i].patch) : 0;
    }
    for (size_t i = 0; i < PLP_MOST_HEATERS; i++) {
        const plp_heater *heater = &design->heaters[i];
        if (!isnan(heater->patch.x)) {
            const double contact = design->contact_resistance / per_area / area_of(&heater->patch);
            add_heater(mesh, x, y, i, shares[i], contact + fmax(heater->resistance, 0));
        }
    }
}

/* The condenser's mean is weighted by each cooler's coefficient, so that a leak counts little. */
static void add_coolers(plp_mesh *mesh, const axis *x, const axis *y) {
    const plp_design *design = &mesh->design;
    plp_wall_grid *grid = &mesh->wall;
    double total = 0;
    for (size_t i = 0; i < PLP_MOST_COOLERS; i++) {
        const plp_cooler cooler = plp_design_cooler(design, i);
        for (size_t node = 0; node < grid->count; node++) {
            const double area = covered(&cooler.patch, x, y, node);
            const double conductance = area > 0 ? area * cooler.htc : 0;
            const bool common = isnan(design->coolers[i].temperature);
            grid->sink[node] += conductance;
            grid->common_sink[node] += common ? conductance : 0;
            grid->own_sink[node] += common ? 0 : conductance * cooler.temperature;
            total += conductance;
        }
    }
    for (size_t node = 0; node < grid->count; node++) {
        plp_gauge_add(&grid->gauges[PLP_CONDENSER_INNER], node, grid->sink[node] / total);
    }
}

/* Both faces and the rim lose heat, but for the coolers' patches. */
static void add_room(plp_mesh *mesh, const axis *x, const axis *y) {
    const plp_design *design = &mesh->design;
    plp_wall_grid *grid = &mesh->wall;
    const double thickness = fmax(design->plate_thickness, design->effective_thickness);
    for (size_t node = 0; design->ambient_htc > 0 && node < grid->count; node++) {
        const size_t i = node % grid->columns;
        const size_t j = node / grid->columns;
        const double dx = face(x, i + 1) - face(x, i);
        const double dy = face(y, j + 1) - face(y, j);
        double area = 2 * dx * dy + thickness * ((i == 0 || i + 1 == grid->columns ? dy : 0) +
                                                 (j == 0 || j + 1 == grid->rows ? dx : 0));
        for (size_t k = 0; k < PLP_MOST_COOLERS; k++) {
            area -= covered(&design->coolers[k].patch, x, y, node);
        }
        grid->room[node] = design->ambient_htc * plp_max(area, 0);
    }
}

/* The node at or before `at`, and the weight of the one after it. */
static size_t bracket(const double *centres, size_t count, double at, double *weight) {
    size_t index = 0;
    while (index + 2 < count && centres[index + 1] < at) {
        index++;
    }
    *weight = plp_clamp((at - centres[index]) / (centres[index + 1] - centres[index]), 0, 1);
    return index;
}

static void place_probe(plp_wall_grid *grid, const plp_probe *probe, plp_gauge *gauge) {
    double u = 0;
    double v = 0;
    const size_t i = bracket(grid->x, grid->columns, probe->x, &u);
    const size_t node = i + grid->columns * bracket(grid->y, grid->rows, probe->y, &v);
    plp_gauge_add(gauge, node, (1 - u) * (1 - v));
    plp_gauge_add(gauge, node + 1, u * (1 - v));
    plp_gauge_add(gauge, node + grid->columns, (1 - u) * v);
    plp_gauge_add(gauge, node + grid->columns + 1, u * v);
}

static void place_probes(plp_mesh *mesh) {
    const plp_design *design = &mesh->design;
    plp_wall_grid *grid = &mesh->wall;
    plp_gauge *gauges = grid->gauges;
    if (isnan(design->evaporator_probe.x)) {
        gauges[PLP_EVAPORATOR_OUTER] = gauges[PLP_EVAPORATOR_INNER];
        gauges[PLP_EVAPORATOR_OUTER].per_heat_in = design->contact_resistance;
    } else {
        place_probe(grid, &design->evaporator_probe, &gauges[PLP_EVAPORATOR_OUTER]);
    }
    if (isnan(design->condenser_probe.x)) {
        gauges[PLP_CONDENSER_OUTER] = gauges[PLP_CONDENSER_INNER];
    } else {
        place_probe(grid, &design->condenser_probe, &gauges[PLP_CONDENSER_OUTER]);
    }
    for (size_t i = 0; i < PLP_MOST_PROBES; i++) {
        if (!isnan(design->probes[i].x)) {
            place_probe(grid, &design->probes[i], &gauges[PLP_FIRST_PROBE + i]);
        }
    }
}

static plp_zone zone_at(const plp_design *design, const double shares[PLP_NO_ZONE], const axis *x,
                        const axis *y, size_t node) {
    for (size_t i = 0; i < PLP_NO_ZONE; i++) {
        if (shares[i] > least_share && covered(plp_design_patch(design, i), x, y, node) > 0) {
            return i < PLP_MOST_HEATERS ? PLP_HEATED : PLP_COOLED;
        }
    }
    return PLP_INSULATED;
}

static size_t index_under(const axis *a, double at) {
    const double inner = floor((at - a->low) / (a->high - a->low) * a->inner);
    return (size_t)(a->margins[0] + plp_clamp(inner, 0, a->inner - 1));
}

static void place_cells(plp_mesh *mesh, const axis *x, const axis *y) {
    double shares[PLP_NO_ZONE];
    patch_shares(&mesh->design, shares);
    for (int i = 0; i < mesh->count; i++) {
        plp_cell *cell = &mesh->cells[i];
        const double *middle = mesh->places[i].middle;
        cell->node =
            (uint32_t)(index_under(y, middle[1]) * mesh->wall.columns + index_under(x, middle[0]));
        cell->zone = zone_at(&mesh->design, shares, x, y, cell->node);
    }
}

bool plp_plate_build(plp_mesh *mesh) {
    const axis x = axis_of(mesh, 0);
    const axis y = axis_of(mesh, 1);
    if (!plp_wall_grid_create((size_t)cells_on(&x), (size_t)cells_on(&y), &mesh->wall)) {
        return false;
    }
    connect_nodes(mesh, &x, &y);
    add_heaters(mesh, &x, &y);
    add_coolers(mesh, &x, &y);
    add_room(mesh, &x, &y);
    place_probes(mesh);
    place_cells(mesh, &x, &y);
    return true;
}
