#include "solver/transient/ring.h"

#include <stdlib.h>

/* One more block than is needed, since the struct of a later lane reaches into the next. */
static plp_bubble *new_blocks(int bubbles) {
    const size_t line = 64;
    const size_t size = ((size_t)bubbles / PLP_LANES + 2) * sizeof(plp_bubble);
    return aligned_alloc(line, (size + line - 1) / line * line);
}

bool plp_ring_create(int cells, plp_ring *ring) {
    *ring = (plp_ring){.most_bubbles = 2 * cells + 8};
    ring->most_parcels = 3 * (size_t)cells + 4 * (size_t)ring->most_bubbles;
    ring->blocks = new_blocks(ring->most_bubbles);
    ring->other_blocks = new_blocks(ring->most_bubbles);
    ring->listed = malloc(PLP_LISTS * ((size_t)ring->most_bubbles + 1) * sizeof(plp_bubble *));
    ring->parcels = malloc(ring->most_parcels * sizeof *ring->parcels);
    ring->other_parcels = malloc(ring->most_parcels * sizeof *ring->parcels);
    return ring->blocks != NULL && ring->other_blocks != NULL && ring->listed != NULL &&
           ring->parcels != NULL && ring->other_parcels != NULL;
}

void plp_ring_free(plp_ring *ring) {
    free(ring->blocks);
    free(ring->other_blocks);
    free((void *)ring->listed);
    free(ring->parcels);
    free(ring->other_parcels);
}

static plp_bubble *bubble_at(const plp_ring *ring, int index) {
    return plp_lane(&ring->blocks[index / PLP_LANES], index % PLP_LANES);
}

/* A new block is zeroed, since passes over the lanes read all of it. */
static plp_bubble *next_lane(plp_ring *ring) {
    plp_bubble *bubble = bubble_at(ring, ring->lanes_used);
    if (ring->lanes_used++ % PLP_LANES == 0) {
        memset((void *)bubble, 0, sizeof *bubble);
    }
    return bubble;
}

static void link_up(plp_bubble *before, plp_bubble *after) {
    before->link[PLP_HEAD].to = after;
    after->link[PLP_TAIL].to = before;
}

plp_bubble *plp_ring_insert(plp_ring *ring, plp_bubble *before) {
    plp_bubble *bubble = ring->holes;
    if (bubble != NULL) {
        ring->holes = plp_beside(bubble, PLP_TAIL);
    } else if (ring->lanes_used < ring->most_bubbles) {
        bubble = next_lane(ring);
    } else {
        return NULL;
    }
    PLP_CLEAR_LANE(bubble);
    if (before == NULL) {
        link_up(bubble, bubble);
        ring->first = bubble;
    } else {
        link_up(bubble, plp_beside(before, PLP_HEAD));
        link_up(before, bubble);
    }
    ring->count++;
    return bubble;
}

void plp_ring_remove(plp_ring *ring, plp_bubble *bubble) {
    link_up(plp_beside(bubble, PLP_TAIL), plp_beside(bubble, PLP_HEAD));
    if (ring->first == bubble) {
        ring->first = plp_beside(bubble, PLP_HEAD);
    }
    bubble->link[PLP_HEAD].to = NULL;
    bubble->link[PLP_TAIL].to = ring->holes;
    ring->holes = bubble;
    ring->count--;
}

static void move_bubble(plp_ring *ring, plp_bubble *from, plp_bubble *to) {
    PLP_COPY_LANE(to, from);
    const bool alone = ring->count == 1;
    link_up(alone ? to : plp_beside(from, PLP_TAIL), to);
    link_up(to, alone ? to : plp_beside(from, PLP_HEAD));
    ring->first = ring->first == from ? to : ring->first;
    PLP_CLEAR_LANE(from);
}

/* Each hole among the first `count` lanes takes a bubble from beyond them. */
void plp_ring_fill_holes(plp_ring *ring) {
    const plp_bubble *bound = bubble_at(ring, ring->count);
    while (ring->holes != NULL) {
        plp_bubble *hole = ring->holes;
        ring->holes = plp_beside(hole, PLP_TAIL);
        if (hole >= bound) {
            PLP_CLEAR_LANE(hole);
            continue;
        }
        plp_bubble *last = NULL;
        do {
            last = bubble_at(ring, --ring->lanes_used);
        } while (plp_beside(last, PLP_HEAD) == NULL);
        move_bubble(ring, last, hole);
    }
    ring->lanes_used = ring->count;
}

static plp_parcel *copy_parcels(plp_slug *slug, plp_parcel *next) {
    const plp_parcel *parcel = slug->end[PLP_TAIL].parcel;
    plp_parcel *const first = slug->end[PLP_TAIL].parcel = next;
    for (; parcel != NULL; parcel = parcel->link[PLP_HEAD], next++) {
        *next = (plp_parcel){
            parcel->volume, parcel->temperature, {next > first ? next - 1 : NULL, next + 1}};
    }
    slug->end[PLP_HEAD].parcel = next - 1;
    next[-1].link[PLP_HEAD] = NULL;
    return next;
}

void plp_ring_tidy(plp_ring *ring) {
    const plp_ring old = *ring;
    ring->blocks = old.other_blocks;
    ring->other_blocks = old.blocks;
    ring->parcels = old.other_parcels;
    ring->other_parcels = old.parcels;
    ring->first = ring->blocks;
    ring->holes = NULL;
    ring->spare_parcels = NULL;
    ring->lanes_used = 0;
    plp_parcel *next = ring->parcels;
    const plp_bubble *from = old.first;
    plp_bubble *before = ring->first;
    for (int i = 0; i < ring->count; i++, from = plp_beside(from, PLP_HEAD)) {
        plp_bubble *bubble = next_lane(ring);
        PLP_COPY_LANE(bubble, from);
        next = copy_parcels(&bubble->slug, next);
        link_up(before, bubble);
        before = bubble;
    }
    link_up(before, ring->first);
    ring->parcels_used = (size_t)(next - ring->parcels);
}
