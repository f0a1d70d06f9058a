/* The wall as a grid of nodes that store and conduct heat. For a tube the columns are the cells of
 * the loop and the rows are layers from the bore outwards; for a plate they run along x and y. */
#ifndef PLP_MODELS_TRANSIENT_WALL_H
#define PLP_MODELS_TRANSIENT_WALL_H

#include "models/design.h"
#include "models/transient/fields.h"

/* What heats and cools the wall at one time. */
typedef struct plp_drive {
    double power;              /* 0 with a source */
    double source_temperature; /* 0 if the power is given */
    double sink_temperature;
} plp_drive;

/* A temperature that is a weighted mean over nodes, with what the drive and the heat put in add. */
typedef struct plp_gauge {
    double *weight;    /* one a node; NULL if the gauge reads no node */
    size_t first, end; /* the nodes that have any */
    double per_source, per_sink, per_heat_in, constant;
} plp_gauge;

enum {
    PLP_EVAPORATOR_INNER,
    PLP_CONDENSER_INNER,
    PLP_EVAPORATOR_OUTER,
    PLP_CONDENSER_OUTER,
    PLP_FIRST_PROBE,
    PLP_FIRST_HEATER = PLP_FIRST_PROBE + PLP_MOST_PROBES,
    PLP_GAUGES = PLP_FIRST_HEATER + PLP_MOST_HEATERS
};

/* Each array has a zero margin of `columns` before and after, so that no node is on an edge. */
typedef struct plp_wall_grid {
    size_t columns, rows, count;
    double *capacity;
    double *wetted;         /* the area of channel wall that it has */
    double *remote;         /* the part of it that is under the skin and far from the heaters */
    double *along, *across; /* conductance to the next column, and to the next row */
    double *heater;         /* share of the power */
    double *drop;        /* from the heated surface over it: per watt, or of the source's excess */
    double *source;      /* conductance to the source, if its temperature is given */
    double *sink;        /* conductance to all coolants */
    double *common_sink; /* the part of it to those at the sink's temperature */
    double *own_sink;    /* the rest, times its coolants' temperatures */
    double *shielded;    /* the share of a rise at the bore that a coolant keeps from it */
    double *room;        /* conductance to the room */
    double *seam;        /* for each row of a looped tube: from its last node to its first */
    double room_temperature;
    size_t seams;
    double *x, *y; /* of each column and row of a plate */
    plp_gauge gauges[PLP_GAUGES];
    double *storage;
} plp_wall_grid;

/* False without memory. Call plp_wall_grid_free either way. */
bool plp_wall_grid_create(size_t columns, size_t rows, plp_wall_grid *grid);
void plp_wall_grid_free(plp_wall_grid *grid);

/* `arrays` fields of one value a node, each with the grid's margins, in one block to free. */
double *plp_wall_fields(const plp_wall_grid *grid, size_t arrays, double **fields[]);

void plp_gauge_add(plp_gauge *gauge, size_t node, double weight);
double plp_gauge_read(const plp_gauge *gauge, const double *temperature, const plp_drive *drive,
                      double heat_in);

/* The heat that conduction brings to a node along its row, but for that across the seam. */
static inline double plp_conducted_along(const plp_wall_grid *grid, const double *temperature,
                                         ptrdiff_t node) {
    return grid->along[node] * (temperature[node + 1] - temperature[node]) +
           grid->along[node - 1] * (temperature[node - 1] - temperature[node]);
}

/* With that from the rows beside it. */
static inline double plp_conducted(const plp_wall_grid *grid, const double *temperature,
                                   ptrdiff_t node) {
    const ptrdiff_t row = (ptrdiff_t)grid->columns;
    return plp_conducted_along(grid, temperature, node) +
           grid->across[node] * (temperature[node + row] - temperature[node]) +
           grid->across[node - row] * (temperature[node - row] - temperature[node]);
}

/* That which goes from the last node of a row to its first. */
static inline double plp_seam_heat(const plp_wall_grid *grid, const double *temperature,
                                   size_t row) {
    const double *first = temperature + row * grid->columns;
    return grid->seam[row] * (first[grid->columns - 1] - first[0]);
}

/* The sum of a node's conductances to its neighbours. */
static inline double plp_neighbour_conductance(const plp_wall_grid *grid, ptrdiff_t node) {
    const bool on_seam = grid->seams > 0 && ((size_t)node + 1) % grid->columns <= 1;
    return grid->along[node] + grid->along[node - 1] + grid->across[node] +
           grid->across[node - (ptrdiff_t)grid->columns] +
           (on_seam ? grid->seam[(size_t)node / grid->columns] : 0);
}

/* To the source, the coolants and the room. */
static inline double plp_outside_conductance(const plp_wall_grid *grid, size_t node) {
    return grid->source[node] + grid->sink[node] + grid->room[node];
}

/* The heat that these would give a node at absolute zero. */
static inline double plp_wall_forcing(const plp_wall_grid *grid, const plp_drive *drive,
                                      size_t node) {
    return grid->source[node] * drive->source_temperature +
           grid->common_sink[node] * drive->sink_temperature + grid->own_sink[node] +
           grid->room[node] * grid->room_temperature;
}

double plp_wall_heat_in(const plp_wall_grid *grid, const plp_drive *drive,
                        const double *temperature);
/* Of each node's temperature times its conductance to the coolants. */
double plp_wall_sink_sum(const plp_wall_grid *grid, const double *temperature);
double plp_wall_heat_lost(const plp_wall_grid *grid, const double *temperature);

/* The steady temperatures of the wall with an empty channel, from the first guess in `temperature`,
 * which has the grid's margins. False without memory. */
bool plp_wall_empty_state(const plp_wall_grid *grid, const plp_drive *drive, double *temperature);

#endif
