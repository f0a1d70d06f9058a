#include "solver/transient/state.h"

#include <stdlib.h>

static bool allocate(plp_state *state) {
    const plp_mesh *mesh = state->mesh;
    double **cell_fields[] = {&state->wall,     &state->film,       &state->evaporated,
                              &state->sensible, &state->potential,  &state->slope,
                              &state->runoff,   &state->conductance};
    state->cell_storage =
        plp_fields((size_t)mesh->count, PLP_LANES, PLP_COUNT(cell_fields), cell_fields);
    double **node_fields[] = {&state->temperature, &state->next_temperature, &state->capacity,
                              &state->load,        &state->gained,           &state->forcing,
                              &state->outside,     &state->integral};
    state->node_storage = plp_wall_fields(&mesh->wall, PLP_COUNT(node_fields), node_fields);
    return state->cell_storage != NULL && state->node_storage != NULL;
}

bool plp_state_create(const plp_mesh *mesh, plp_state *state) {
    *state = (plp_state){.mesh = mesh, .parcel_volume = mesh->volume / mesh->count};
    for (int i = 0; i < 2; i++) {
        state->unit_volume[i] = mesh->bores[i].area * mesh->bores[i].diameter;
    }
    state->least_volume = 0.01 * plp_min(state->unit_volume[0], state->unit_volume[1]);
    return plp_ring_create(mesh->count, &state->ring) && allocate(state);
}

void plp_state_free(plp_state *state) {
    free(state->cell_storage);
    free(state->node_storage);
    plp_ring_free(&state->ring);
}

double plp_bubble_space(const plp_state *state, plp_bubble *bubble) {
    double space = 0;
    PLP_EACH_PIECE(piece, state, bubble) { space += piece.cover - *piece.film; }
    return space;
}
