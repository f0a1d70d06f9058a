/* A design cut into cells and steps: what all runs of it share, and none changes. */
#ifndef PLP_MODELS_TRANSIENT_MESH_H
#define PLP_MODELS_TRANSIENT_MESH_H

#include "models/closures/closures.h"
#include "models/transient/guesses.h"
#include "models/transient/wall.h"

#include <math.h>

/* Cells that are worked on together. */
enum { PLP_LANES = 4 };

typedef enum plp_zone { PLP_HEATED, PLP_INSULATED, PLP_COOLED, PLP_ZONES } plp_zone;

/* The loop starts at the far end of leg 1, runs down it to low x, and comes back up leg 2. Cells
 * are placed by the volume before them, so a change of bore needs no special case. */
typedef struct plp_cell {
    double volume, length;
    double area_per_volume; /* of its wall */
    double position;        /* of its start, along the loop */
    double x, y;            /* of its centre; x runs along the legs */
    double height, rise;    /* of its start, were the pipe upright; and over its volume */
    double before[2];       /* volume of each bore that comes before it */
    int leg;                /* counted from 0; the even ones have bore 1 */
    plp_zone zone;
    size_t node; /* of the wall */
} plp_cell;

typedef struct plp_mesh {
    plp_design design;
    plp_guesses guesses;
    plp_channel bores[2];
    double advancing_angle, receding_angle; /* radians */
    double corner_share[2];
    double bore;        /* mean hydraulic diameter */
    double bore_volume; /* of a piece one bore long */
    double leg_length;
    double entry_length; /* the longest over which liquid is heated or cooled */
    double zone_areas[PLP_ZONES], heated_volume;
    double volume, bore_volumes[2]; /* of the loop, and of its legs of each bore */
    double charge;                  /* kg */
    double wall_conductivity, wall_heat_capacity;
    double cell_length, time_step;      /* the longest */
    bool coarse;                        /* whether either is far longer than the automatic one */
    double heating, cooling;            /* conductance to the source, and to the coolants */
    double common_cooling, own_cooling; /* the sums of the wall's common_sink and own_sink */
    plp_drive drive;                    /* the design's */
    int legs, leg_cells, count;
    plp_cell *cells;
    /* Of each cell's wall and in its corners, with room for a vector beyond the last. */
    double *areas, *corners;
    plp_wall_grid wall;
} plp_mesh;

/* The caps on the size of one run. */
#define PLP_MOST_CELLS 1e5
#define PLP_MOST_NODES 5e5
#define PLP_MOST_STEPS 1e8
#define PLP_MOST_CELL_STEPS 1e11

/* The longest that a run without a `duration` lasts, in seconds. */
#define PLP_LONGEST_RUN 200.0

/* Refuses a design that is otherwise sound, but too large for the caps. */
plp_code plp_mesh_check(const plp_design *design, plp_error *error);

/* `design` must have passed plp_design_check. False without memory; free the mesh either way. */
bool plp_mesh_create(const plp_design *design, plp_mesh *mesh);
void plp_mesh_free(plp_mesh *mesh);

/* The simulated time of a run, or NaN if it goes on until it is stationary. */
double plp_fixed_duration(const plp_design *design);

static inline bool plp_starts_stepped(const plp_design *design) {
    return design->schedule == NULL && (design->start == PLP_STEPPED ||
                                        (design->start != PLP_SUDDEN && isnan(design->duration)));
}

/* The mean of the coolants, by conductance. */
static inline double plp_coolant_temperature(const plp_mesh *mesh, const plp_drive *drive) {
    return (mesh->common_cooling * drive->sink_temperature + mesh->own_cooling) / mesh->cooling;
}

static inline const plp_channel *plp_cell_bore(const plp_mesh *mesh, const plp_cell *cell) {
    return &mesh->bores[cell->leg % 2];
}

/* Cells of at most the mesh's cell length in a stretch of this length. */
static inline double plp_cells_in(const plp_mesh *mesh, double length) {
    return ceil(length / mesh->cell_length - 1e-9);
}

#endif
