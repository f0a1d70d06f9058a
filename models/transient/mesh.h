/* A design cut into cells and steps: what all runs of it share, and none changes. */
#ifndef PLP_MODELS_TRANSIENT_MESH_H
#define PLP_MODELS_TRANSIENT_MESH_H

#include "models/closures/closures.h"
#include "models/path/path.h"
#include "models/schedule.h"
#include "models/transient/guesses.h"
#include "models/transient/wall.h"

#include <math.h>

typedef enum plp_zone { PLP_HEATED, PLP_INSULATED, PLP_COOLED, PLP_ZONES } plp_zone;

/* Cells follow the path. They are placed by the volume before them, so a change of bore needs no
 * special case. This is the little that every step reads of them. */
typedef struct plp_cell {
    double volume;
    uint32_t node; /* of the wall; on a plate, several cells may share one */
    uint8_t bore;
    uint8_t zone; /* a plp_zone */
} plp_cell;

/* Running sums over the path up to a cell. What acts at a point, as a corner or a valve does, is on
 * the face at a cell's start, and counts in that cell's sums. */
typedef struct plp_sums {
    double before[2]; /* the volume of each bore */
    double drop[2];   /* the pressure lost towards the start and towards the end, over density times
                         the square of the flow */
    int valves;       /* that let nothing back */
} plp_sums;

/* Where a cell lies. */
typedef struct plp_place {
    double position; /* of its start, along the path */
    double start[3], middle[3], end[3];
    int patch; /* its zone on the path */
} plp_place;

typedef struct plp_mesh {
    plp_design design;
    plp_guesses guesses;
    plp_channel bores[2];
    double advancing_angle, receding_angle; /* radians */
    double per_area[2];                     /* 1 / that of their sections */
    double area_per_volume[2];              /* of their walls */
    bool rectangular, one_bore;             /* the latter if both are alike */
    double corner_share[2];                 /* of the section, behind a slow meniscus */
    double full_share[2];                   /* of the section, when the corners meet */
    double cornered[2];                     /* share of the wall that they then cover */
    double bore;                            /* mean hydraulic diameter */
    double bore_volume;                     /* of a piece one bore long */
    plp_path path;
    double leg_length;   /* the path's, over its legs */
    double entry_length; /* the longest over which liquid is heated or cooled */
    double zone_areas[PLP_ZONES], heated_volume;
    double volume, bore_volumes[2]; /* of the channel, and of its parts of each bore */
    double charge;                  /* kg */
    double wall_conductivity, wall_heat_capacity;
    double cell_length, time_step, thermal_step; /* the longest */
    bool coarse;                        /* whether either is far longer than the automatic one */
    double heating, cooling, losing;    /* conductance to the source, the coolants and the room */
    double bore_cooling;                /* to the coolants from the bore, through the wall */
    double common_cooling, own_cooling; /* the sums of the wall's common_sink and own_sink */
    plp_drive drive;                    /* the design's */
    int count;
    int valves, valve_direction; /* that let nothing back; as in a stretch */
    double most_bores;           /* in the length of a cell */
    bool sealed, shares_nodes;
    bool cells_are_nodes; /* the first of the wall's, in order */
    plp_cell *cells;
    plp_sums *sums; /* one a cell, and then those of the whole path */
    plp_place *places;
    /* Of each cell, with a margin of one vector. */
    double *areas, *lengths, *full_corners, *cornered_shares;
    double *heated; /* 1 or 0 */
    double *storage;
    plp_wall_grid wall;
} plp_mesh;

/* The longest that a run without a `duration` lasts, in seconds. */
#define PLP_LONGEST_RUN 200.0

/* The simulated time of a run, or NaN if it goes on until it is stationary. */
static inline double plp_fixed_duration(const plp_design *design) {
    return isnan(design->duration) && design->schedule != NULL ? plp_schedule_end(design->schedule)
                                                               : design->duration;
}

static inline bool plp_starts_stepped(const plp_design *design) {
    return design->schedule == NULL && (design->start == PLP_STEPPED ||
                                        (design->start != PLP_SUDDEN && isnan(design->duration)));
}

/* The mean of the coolants, by conductance. */
static inline double plp_coolant_temperature(const plp_mesh *mesh, const plp_drive *drive) {
    return (mesh->common_cooling * drive->sink_temperature + mesh->own_cooling) / mesh->cooling;
}

static inline const plp_channel *plp_cell_bore(const plp_mesh *mesh, const plp_cell *cell) {
    return &mesh->bores[cell->bore];
}

static inline double plp_cell_length(const plp_mesh *mesh, const plp_cell *cell) {
    return mesh->lengths[cell - mesh->cells];
}

/* Cells of at most the mesh's cell length in a stretch of this length. */
static inline double plp_cells_in(const plp_mesh *mesh, double length) {
    return ceil(length / mesh->cell_length - 1e-9);
}

#endif
