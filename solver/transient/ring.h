/* The ring of bubbles, each with the slug ahead of it.
 *
 * Bubbles are stored in blocks of PLP_LANES, interleaved: each member is followed by the same
 * member of the block's other bubbles. A loop over a block's lanes therefore compiles to vector
 * instructions, and a pointer to one bubble, which points at its own lane, is used like any other.
 * Only a whole struct cannot be assigned, and the compiler refuses that: use PLP_COPY_LANE.
 *
 * The order in memory is free. Links give the order along the pipe. */
#ifndef PLP_SOLVER_TRANSIENT_RING_H
#define PLP_SOLVER_TRANSIENT_RING_H

#include "models/transient/mesh.h"

#include <string.h>

#define PLP_LANED(type, name)                                                                      \
    _Alignas(8) type name; /* NOLINT(bugprone-macro-parentheses) */                                \
    _Alignas(8) const uint64_t name##_of_others[PLP_LANES - 1]

/* The two ends of anything, in the order of the loop. */
enum { PLP_TAIL, PLP_HEAD };

/* Liquid that moves with its slug, so that its temperature is carried without diffusion. */
typedef struct plp_parcel {
    double volume, temperature;
    struct plp_parcel *link[2];
} plp_parcel;

/* What a slug lies on. */
typedef enum plp_barrier { PLP_NO_BARRIER, PLP_VALVE, PLP_SEAL } plp_barrier;

typedef struct plp_slug {
    PLP_LANED(double, volume); /* of its parcels */
    PLP_LANED(double, flow);
    struct {
        PLP_LANED(plp_parcel *, parcel);
        PLP_LANED(double, bend_drop); /* for flow towards this end */
    } end[2];

    /* From plp_step_liquid, as bend_drop is. */
    struct {
        PLP_LANED(double, length);
        PLP_LANED(double, approach); /* of its liquid to the wall, in a thermal step */
    } bore[2];
    PLP_LANED(double, inertia);
    PLP_LANED(double, holding); /* the pressure that its two contact lines can bear */
    PLP_LANED(double, hottest); /* wall under it */

    PLP_LANED(double, stroke); /* volume by which it has moved since it last turned back */
    PLP_LANED(double, trend);  /* the flow, smoothed */
    PLP_LANED(bool, ahead);    /* whether the flow was last above its trend */
    PLP_LANED(plp_barrier, barrier);
    PLP_LANED(bool, shut); /* its valve */
    PLP_LANED(bool, plug); /* whether it only parts the vapor at its valve, in this step */

    /* Without its ends: see momentum.h. */
    PLP_LANED(double, friction);   /* in this film step */
    PLP_LANED(double, resistance); /* in this flow step, as is the drive */
    PLP_LANED(double, drive);
} plp_slug;

typedef struct plp_meniscus {
    PLP_LANED(int, cell);
    PLP_LANED(double, offset); /* volume from the start of its cell */
    PLP_LANED(double, film);   /* on the bubble's part of that cell; with one cell, the tail's */
    PLP_LANED(double, growth); /* vapor space that the bubble gains here at the next move */

    /* Liquid since plp_settle_slug, of which the parcels know nothing yet. */
    PLP_LANED(double, taken); /* from the slug */
    PLP_LANED(double, given);
    PLP_LANED(double, given_excess); /* that times the kelvins by which it is above this cell */
    PLP_LANED(double, evaporated);   /* in this cell */

    /* Copies of what it needs of its cell and its bore, from plp_look_around. */
    PLP_LANED(double, cell_volume);
    PLP_LANED(double, wall);
    PLP_LANED(double, level); /* the liquid's head at the cell's start, less the capillary's */
    PLP_LANED(double, rise);  /* of the head, for each m3 */
    PLP_LANED(double, bore);  /* 0 or 1 */

    /* In this film step. The first two are film over the vapor beside it. */
    PLP_LANED(double, deposit); /* that it leaves */
    PLP_LANED(double, met);     /* that lies before it */
    PLP_LANED(double, spare);   /* the most that its slug may lose here without being asked again */

    /* In this flow step. */
    PLP_LANED(double, film_conductance);
    PLP_LANED(double, own_conductance);
    PLP_LANED(double, resistance);
    PLP_LANED(double, pressure);
} plp_meniscus;

/* The cells between a bubble's ends, in this film step. */
typedef struct plp_inside {
    PLP_LANED(double, conductance);
    PLP_LANED(double, weighted_wall);       /* the sum of conductance times temperature */
    PLP_LANED(double, exposure);            /* the liquid that a watt has evaporated so far */
    PLP_LANED(double, exposed_temperature); /* that times the bubble's mean temperature */
    PLP_LANED(double, owed); /* liquid that the bubble has gained, and the cells not yet lost */
} plp_inside;

typedef struct plp_bubble {
    struct {
        PLP_LANED(struct plp_bubble *, to);
    } link[2];
    PLP_LANED(int, span); /* faces between its ends; the film of the cells between is the state's */
    PLP_LANED(double, single); /* 1 if the span is 0, from plp_look_around */
    PLP_LANED(double, volume); /* of vapor: without the film, and without growth */
    PLP_LANED(double, mass);
    PLP_LANED(double, gas);
    PLP_LANED(double, temperature);
    PLP_LANED(double, pressure);

    /* In this flow step: its vapor. */
    PLP_LANED(double, vapor_pressure);
    PLP_LANED(double, vapor_density);
    PLP_LANED(double, pressure_slope);
    PLP_LANED(double, density_slope);
    /* How much it warms, less `cooling` for each m3/s by which it expands. */
    PLP_LANED(double, warming);
    PLP_LANED(double, cooling);
    PLP_LANED(double, stiffness);
    /* Of the elimination. */
    PLP_LANED(double, solved);
    PLP_LANED(double, coupling);
    PLP_LANED(double, closing);
    PLP_LANED(double, entering); /* the flow of the slug behind */
    PLP_LANED(double, unmoved);  /* above 0 if it collapses or has growth left */

    plp_inside inside;
    plp_meniscus end[2];
    plp_slug slug;
} plp_bubble;

enum { PLP_LISTS = 5 };

typedef struct plp_ring {
    plp_bubble *first;
    int count;
    plp_bubble *blocks, *other_blocks; /* the latter is room for plp_ring_tidy */
    plp_bubble *holes;                 /* left by bubbles that were removed */
    int lanes_used, most_bubbles;
    plp_bubble **listed; /* room for PLP_LISTS lists of all bubbles and one more */
    plp_parcel *parcels, *other_parcels, *spare_parcels;
    size_t parcels_used, parcels_held, most_parcels;
} plp_ring;

static inline plp_bubble *plp_beside(const plp_bubble *bubble, int side) {
    return bubble->link[side].to;
}

/* The volume of vapor once both ends have moved. */
static inline double plp_grown_volume(const plp_bubble *bubble) {
    return bubble->volume + bubble->end[PLP_TAIL].growth + bubble->end[PLP_HEAD].growth;
}

static inline plp_bubble *plp_lane(plp_bubble *block, int lane) {
    return (plp_bubble *)((uint64_t *)block + lane);
}

static inline void plp_copy_lane(void *to, const void *from, size_t size) {
    for (size_t at = 0; at < size; at += PLP_LANES * sizeof(uint64_t)) {
        memcpy((char *)to + at, (const char *)from + at, sizeof(uint64_t));
    }
}

static inline void plp_clear_lane(void *own, size_t size) {
    for (size_t at = 0; at < size; at += PLP_LANES * sizeof(uint64_t)) {
        memset((char *)own + at, 0, sizeof(uint64_t));
    }
}

/* These take pointers to bubbles, menisci or slugs. */
#define PLP_COPY_LANE(to, from) plp_copy_lane(to, from, sizeof *(to))
#define PLP_CLEAR_LANE(own) plp_clear_lane(own, sizeof *(own))

/* The next bubble round the ring, or NULL after the last. */
static inline plp_bubble *plp_ring_next(const plp_ring *ring, const plp_bubble *bubble) {
    return plp_beside(bubble, PLP_HEAD) != ring->first ? plp_beside(bubble, PLP_HEAD) : NULL;
}

static inline const plp_bubble *plp_blocks_end(const plp_ring *ring) {
    return ring->blocks + (unsigned)(ring->lanes_used + PLP_LANES - 1) / PLP_LANES;
}

/* Round the ring once. The body may add bubbles, but not remove any. */
#define PLP_EACH_BUBBLE(bubble, state)                                                             \
    for (plp_bubble * (bubble) = (state)->ring.first; (bubble) != NULL;                            \
         (bubble) = plp_ring_next(&(state)->ring, bubble))

/* Every lane of every block in use, with vector instructions; the body's bubble is plp_lane(block,
 * lane). Some lanes hold no bubble, so the body may only do arithmetic on its own lane. */
// NOLINTBEGIN(bugprone-macro-parentheses): OpenMP takes none round a loop's variable
#define PLP_EACH_LANE(block, lane, state)                                                          \
    for (plp_bubble * (block) = (state)->ring.blocks; (block) < plp_blocks_end(&(state)->ring);    \
         (block)++)                                                                                \
    _Pragma("omp simd") for (int lane = 0; lane < PLP_LANES; lane++)
// NOLINTEND(bugprone-macro-parentheses)

/* An empty ring for a pipe of so many cells. False without memory; free the ring either way. */
bool plp_ring_create(int cells, plp_ring *ring);
void plp_ring_free(plp_ring *ring);

/* Puts a zeroed bubble in the ring after `before`, or as the first. NULL if there is no room. */
plp_bubble *plp_ring_insert(plp_ring *ring, plp_bubble *before);

/* A removed bubble has NULL beside its head, until its place is used again. */
void plp_ring_remove(plp_ring *ring, plp_bubble *bubble);

/* These two change no number, but pointers. The first moves the last bubbles in memory into the
 * holes. The second lays all bubbles and parcels out in the order of the ring, which a pipe too
 * large for the caches needs. */
void plp_ring_fill_holes(plp_ring *ring);
void plp_ring_tidy(plp_ring *ring);

#endif
