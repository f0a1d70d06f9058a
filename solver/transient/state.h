/* The state of one run: the ring of bubbles and slugs, and the wall.
 *
 * Every transfer is one subtraction and one addition. Liquid is counted by volume, at one density
 * for the whole pipe. Film is at the temperature of its wall. Vapor has one enthalpy. */
#ifndef PLP_SOLVER_TRANSIENT_STATE_H
#define PLP_SOLVER_TRANSIENT_STATE_H

#include "base/random.h"
#include "models/transient/phase_change.h"
#include "solver/transient/ring.h"

enum { PLP_DEPOSIT_ROWS = 64 };

/* What follows from the pipe's mean temperatures, for one bore. */
typedef struct plp_bore_properties {
    double inertia, resistance; /* of a metre */
    double end_resistance;      /* of one end of a slug */
    double reynolds, capillary; /* of a unit of flow */
    double blasius;             /* plp_blasius_excess of a unit of flow */
    double dynamic;             /* density over the square of the area */
    double capillary_pressure;  /* of a meniscus: midway between advancing and receding */
    double holding_pressure;    /* by which either differs from that */
    double meniscus_length;
    double most_collars;  /* plp_collar_rate of a full bore */
    double rows_per_root; /* of the flow, in the table below */
    /* The film left, over the vapor beside it, by the root of the Reynolds number, at this Laplace
     * number. */
    double laplace, deposit[PLP_DEPOSIT_ROWS + 1];
} plp_bore_properties;

/* And for the whole pipe. */
typedef struct plp_properties {
    plp_saturation liquid;
    double liquid_temperature, vapor_temperature;
    double latent_heat, vapor_enthalpy, pressure;
    plp_film_law film;
    double buoyancy; /* the liquid's density less its vapor's */
    plp_bore_properties bore[2];
    double needed_excess;  /* of pressure, at a site of nucleation_radius */
    double idle_superheat; /* below which too few sites are active to count */
} plp_properties;

/* Sums since they were last taken, each over time. */
typedef struct plp_tally {
    double time, energy_given;
    double net_flow, gross_flow, mass_flow, speed, swings;
    double fluid_heat, latent_heat; /* into the fluid in the heated cells */
} plp_tally;

typedef struct plp_state {
    const plp_mesh *mesh;
    plp_ring ring;
    plp_properties properties;
    plp_drive drive;
    double steepest; /* of the cells' slopes; 0 if gravity acts along none */
    double time, time_step, thermal_step;
    double steps_per_second;
    double liquid_per_watt; /* volume that a watt evaporates in a flow step */
    double most_approach;   /* of liquid to the wall in a thermal step, for stability */
    double most_htc;        /* likewise, between the wall and the fluid */
    int flow_steps;         /* in a thermal step */
    int conduction_steps;   /* likewise */
    bool sluggish;          /* even the most of those needed more heat capacity than the wall has */
    bool capped;            /* most_htc takes much from a factor */
    double unit_volume[2];  /* of a piece of each leg one bore long */
    double least_volume;    /* a hundredth of the smaller */
    double liquid_temperature; /* mean of the slugs, at the last thermal step */

    /* One value a cell; `wall` may be the start of `temperature`. The two ledgers reach the wall at
     * each thermal step. */
    double *wall, *film;
    double *potential, *slope; /* of gravity, J/kg, at its start; and its rise for each m3 */
    double *runoff;            /* see plp_set_runoff */
    double *evaporated;        /* volume of liquid */
    double *sensible;          /* volume times kelvins, given to the wall */
    double *conductance; /* inside a bubble; between flow steps, room for any finite numbers */

    /* One value a node of the wall. */
    double *temperature, *next_temperature;
    double *capacity, *load; /* in use; and the volume of film that adds to it */
    double *gained;          /* J from the fluid */
    double *forcing, *outside;
    double *integral;       /* of temperature over time, with the tally */
    double hastened_energy; /* added by anything but the heater */

    plp_tally tally;
    double origin; /* volume before the first bubble at the start */
    double total_gas;
    double hazard; /* left until the next site is drawn */
    uint64_t random;

    double parcel_volume;
    double *cell_storage, *node_storage;
} plp_state;

/* In the first of the two film steps of a thermal step. The second has the rest, if any. */
static inline int plp_film_flow_steps(const plp_state *state) {
    return (state->flow_steps + 1) / 2;
}

/* Each cell's neighbour towards `side`. */
static inline int plp_next_cell(const plp_state *state, int cell, int side) {
    const int count = state->mesh->count;
    if (side == PLP_HEAD) {
        return cell + 1 < count ? cell + 1 : 0;
    }
    return (cell > 0 ? cell : count) - 1;
}

static inline int plp_bore_at(const plp_state *state, const plp_meniscus *end) {
    return state->mesh->cells[end->cell].bore;
}

/* Whether the way from one point on to another passes the path's end. */
static inline bool plp_wraps(const plp_meniscus *from, const plp_meniscus *to) {
    return to->cell < from->cell || (to->cell == from->cell && to->offset < from->offset);
}

/* The slug that a bubble's end touches, with that slug's opposite end. */
static inline plp_slug *plp_slug_at(plp_bubble *bubble, int side) {
    return side == PLP_HEAD ? &bubble->slug : &plp_beside(bubble, PLP_TAIL)->slug;
}

static inline double *plp_end_film(plp_bubble *bubble, int side) {
    return &bubble->end[bubble->span > 0 ? side : PLP_TAIL].film;
}

/* The volume of an end's cell that the bubble covers, film included. */
static inline double plp_end_cover(const plp_state *state, const plp_bubble *bubble, int side) {
    const plp_meniscus *tail = &bubble->end[PLP_TAIL];
    const double head = bubble->end[PLP_HEAD].offset;
    if (bubble->span == 0) {
        return head - tail->offset;
    }
    return side == PLP_HEAD ? head : state->mesh->cells[tail->cell].volume - tail->offset;
}

/* The cells between a bubble's ends: from `first` to before `end`, and then, since the loop has an
 * end, from 0 to before `wrapped`. Either stretch may be empty. */
typedef struct plp_stretches {
    int first, end, wrapped;
} plp_stretches;

static inline plp_stretches plp_inside_of(const plp_state *state, const plp_bubble *bubble) {
    const int cells = state->mesh->count;
    const int first = bubble->end[PLP_TAIL].cell + 1;
    const int end = first + bubble->span - 1;
    return (plp_stretches){first, end < cells ? end : cells, end - cells};
}

/* The part of a bubble in one cell. Walk from plp_first_piece while `index` <= span. */
typedef struct plp_piece {
    int index, cell;
    double cover, *film;
} plp_piece;

static inline plp_piece plp_first_piece(const plp_state *state, plp_bubble *bubble) {
    plp_meniscus *tail = &bubble->end[PLP_TAIL];
    return (plp_piece){0, tail->cell, plp_end_cover(state, bubble, PLP_TAIL), &tail->film};
}

static inline plp_piece plp_next_piece(const plp_state *state, plp_bubble *bubble,
                                       plp_piece piece) {
    const int cell = plp_next_cell(state, piece.cell, PLP_HEAD);
    plp_meniscus *head = &bubble->end[PLP_HEAD];
    if (piece.index + 1 == bubble->span) {
        return (plp_piece){bubble->span, cell, head->offset, &head->film};
    }
    return (plp_piece){piece.index + 1, cell, state->mesh->cells[cell].volume, &state->film[cell]};
}

#define PLP_EACH_PIECE(piece, state, bubble)                                                       \
    for (plp_piece piece = plp_first_piece(state, bubble); (piece).index <= (bubble)->span;        \
         (piece) = plp_next_piece(state, bubble, piece))

/* The pressure of the liquid's weight that it takes to come up to a point. */
static inline double plp_head_at(const plp_state *state, int cell, double offset) {
    return state->properties.buoyancy * (state->potential[cell] + state->slope[cell] * offset);
}

/* A place in the channel. */
typedef struct plp_spot {
    int cell;
    double offset; /* volume from the start of the cell */
} plp_spot;

static inline plp_spot plp_spot_of(const plp_meniscus *end) {
    return (plp_spot){end->cell, end->offset};
}

static inline void plp_put_end(plp_meniscus *end, plp_spot spot) {
    end->cell = spot.cell;
    end->offset = spot.offset;
}

/* The volume of the channel before a spot. */
static inline double plp_volume_before(const plp_state *state, plp_spot spot) {
    const double *before = state->mesh->sums[spot.cell].before;
    return before[0] + before[1] + spot.offset;
}

static inline double plp_random(plp_state *state) { return plp_random_uniform(&state->random); }

/* An empty pipe with all the memory that a run needs. False without it; free the state either way.
 */
bool plp_state_create(const plp_mesh *mesh, plp_state *state);
void plp_state_free(plp_state *state);

/* The vapor in a bubble, from its ends and its film. */
double plp_bubble_space(const plp_state *state, plp_bubble *bubble);

#endif
