#include "solver/transient/state.h"

#include <stdlib.h>

static bool allocate(plp_state *state) {
    const plp_mesh *mesh = state->mesh;
    const size_t stride = (size_t)mesh->count + PLP_LANES;
    double **cell_fields[] = {&state->wall,       &state->film,      &state->evaporated,
                              &state->sensible,   &state->potential, &state->slope,
                              &state->conductance};
    /* The packed conductances come last: each bubble pads its own to whole vectors. */
    state->cell_storage =
        calloc(PLP_COUNT(cell_fields) * stride + PLP_LANES * state->most_bubbles, sizeof(double));
    for (size_t i = 0; state->cell_storage != NULL && i < PLP_COUNT(cell_fields); i++) {
        *cell_fields[i] = state->cell_storage + i * stride;
    }
    double **node_fields[] = {&state->temperature, &state->next_temperature, &state->capacity,
                              &state->load,        &state->gained,           &state->forcing,
                              &state->outside,     &state->integral};
    state->node_storage = plp_wall_fields(&mesh->wall, PLP_COUNT(node_fields), node_fields);
    state->bubbles = malloc(state->most_bubbles * sizeof *state->bubbles);
    state->parcels = malloc(state->most_parcels * sizeof *state->parcels);
    state->other_bubbles = malloc(state->most_bubbles * sizeof *state->bubbles);
    state->other_parcels = malloc(state->most_parcels * sizeof *state->parcels);
    return state->other_bubbles != NULL && state->other_parcels != NULL &&
           state->cell_storage != NULL && state->node_storage != NULL && state->bubbles != NULL &&
           state->parcels != NULL;
}

bool plp_state_create(const plp_mesh *mesh, plp_state *state) {
    *state = (plp_state){.mesh = mesh, .parcel_volume = mesh->volume / mesh->count};
    state->most_bubbles = 2 * (size_t)mesh->count + 8;
    state->most_parcels = 3 * (size_t)mesh->count + 4 * state->most_bubbles;
    for (int i = 0; i < 2; i++) {
        state->unit_volume[i] = mesh->bores[i].area * mesh->bores[i].diameter;
    }
    return allocate(state);
}

void plp_state_free(plp_state *state) {
    free(state->cell_storage);
    free(state->node_storage);
    free(state->bubbles);
    free(state->parcels);
    free(state->other_bubbles);
    free(state->other_parcels);
}

plp_bubble *plp_bubble_insert(plp_state *state, plp_bubble *before) {
    plp_bubble *bubble = state->spare_bubbles;
    if (bubble != NULL) {
        state->spare_bubbles = bubble->link[PLP_HEAD];
    } else if (state->bubbles_used < state->most_bubbles) {
        bubble = &state->bubbles[state->bubbles_used++];
    } else {
        return NULL;
    }
    if (before == NULL) {
        *bubble = (plp_bubble){.link = {bubble, bubble}};
        state->first = bubble;
    } else {
        *bubble = (plp_bubble){.link = {before, before->link[PLP_HEAD]}};
        before->link[PLP_HEAD]->link[PLP_TAIL] = bubble;
        before->link[PLP_HEAD] = bubble;
    }
    state->count++;
    return bubble;
}

void plp_bubble_remove(plp_state *state, plp_bubble *bubble) {
    bubble->link[PLP_TAIL]->link[PLP_HEAD] = bubble->link[PLP_HEAD];
    bubble->link[PLP_HEAD]->link[PLP_TAIL] = bubble->link[PLP_TAIL];
    if (state->first == bubble) {
        state->first = bubble->link[PLP_HEAD];
    }
    bubble->link[PLP_HEAD] = state->spare_bubbles;
    state->spare_bubbles = bubble;
    state->count--;
}

static plp_parcel *copy_parcels(plp_slug *slug, plp_parcel *next) {
    const plp_parcel *parcel = slug->end[PLP_TAIL];
    slug->end[PLP_TAIL] = next;
    for (; parcel != NULL; parcel = parcel->link[PLP_HEAD], next++) {
        *next = (plp_parcel){parcel->volume,
                             parcel->temperature,
                             {next > slug->end[PLP_TAIL] ? next - 1 : NULL, next + 1}};
    }
    slug->end[PLP_HEAD] = next - 1;
    next[-1].link[PLP_HEAD] = NULL;
    return next;
}

void plp_state_tidy(plp_state *state) {
    plp_bubble *bubbles = state->other_bubbles;
    plp_parcel *parcels = state->other_parcels;
    plp_parcel *next = parcels;
    const plp_bubble *old = state->first;
    for (int i = 0, count = state->count; i < count; i++, old = old->link[PLP_HEAD]) {
        bubbles[i] = *old;
        bubbles[i].link[PLP_TAIL] = &bubbles[(i > 0 ? i : count) - 1];
        bubbles[i].link[PLP_HEAD] = &bubbles[i + 1 < count ? i + 1 : 0];
        next = copy_parcels(&bubbles[i].slug, next);
    }
    state->other_bubbles = state->bubbles;
    state->other_parcels = state->parcels;
    state->first = state->bubbles = bubbles;
    state->parcels = parcels;
    state->spare_bubbles = NULL;
    state->spare_parcels = NULL;
    state->bubbles_used = (size_t)state->count;
    state->parcels_used = (size_t)(next - parcels);
}

double plp_bubble_space(const plp_state *state, plp_bubble *bubble) {
    double space = 0;
    PLP_EACH_PIECE(piece, state, bubble) { space += piece.cover - *piece.film; }
    return space;
}
