#include "solver/runs/recording.h"

#include "models/transient/build.h"

#include <stdlib.h>

static const double most_history_rows = 10000;
static const double most_frames = 200;
static const double least_frames = 10;
static const double most_frame_cells = 3e5;
enum { FRAMES_A_PLATE_FRAME = 10 };

void plp_recording_begin(plp_recording *recording, double longest_run) {
    recording->row_seconds = longest_run / most_history_rows;
    recording->next_frame = INFINITY;
    recording->averaged_from = recording->averaged_to = INFINITY;
}

void plp_recording_add_sample(plp_recording *recording, double time, const plp_sample *sample) {
    if (recording->wants_history) {
        recording->pending.time = time;
        plp_sample_merge(&recording->pending.sample, sample);
        if (recording->pending.sample.seconds > 0.999 * recording->row_seconds) {
            PLP_ARRAY_ADD(&recording->history, recording->pending);
            recording->pending = (plp_history_row){0};
        }
    }
}

void plp_recording_keep_means(plp_recording *recording, const double *means, size_t count) {
    for (size_t i = 0; i < count; i++) {
        PLP_ARRAY_ADD(&recording->means, means[i]);
    }
}

void plp_recording_start_frames(plp_recording *recording, const plp_state *state, double time) {
    if (recording->wants_frames) {
        const double frames =
            plp_clamp(most_frame_cells / state->mesh->count, least_frames, most_frames);
        recording->next_frame = time;
        recording->frame_seconds =
            state->thermal_step * ceil(PLP_FRAME_SECONDS / frames / state->thermal_step - 1e-6);
    }
}

static double position_of(const plp_mesh *mesh, const plp_meniscus *end) {
    const plp_cell *cell = &mesh->cells[end->cell];
    return mesh->places[end->cell].position +
           plp_cell_length(mesh, cell) * end->offset / cell->volume;
}

static void add_slugs(plp_recording *recording, const plp_state *state) {
    const plp_mesh *mesh = state->mesh;
    PLP_EACH_BUBBLE(bubble, state) {
        plp_frame_slug slug = {state->time, position_of(mesh, &bubble->end[PLP_HEAD]),
                               position_of(mesh, &plp_beside(bubble, PLP_HEAD)->end[PLP_TAIL])};
        if (slug.end < slug.start) {
            const plp_frame_slug wrapped = {slug.time, 0, slug.end};
            PLP_ARRAY_ADD(&recording->frame_slugs, wrapped);
            slug.end = mesh->path.length;
        }
        PLP_ARRAY_ADD(&recording->frame_slugs, slug);
    }
}

/* A cell that two bubbles share shows the film of the later one. */
static void add_cells(plp_recording *recording, const plp_state *state) {
    const plp_mesh *mesh = state->mesh;
    const size_t start = recording->frame_cells.count;
    for (int i = 0; i < mesh->count; i++) {
        const plp_frame_cell cell = {state->time, state->wall[i], 0};
        PLP_ARRAY_ADD(&recording->frame_cells, cell);
    }
    if (recording->frame_cells.failed) {
        return;
    }
    plp_frame_cell *cells = recording->frame_cells.items + start;
    PLP_EACH_BUBBLE(bubble, state) {
        PLP_EACH_PIECE(piece, state, bubble) {
            const double area = piece.cover * mesh->area_per_volume[mesh->cells[piece.cell].bore];
            cells[piece.cell].film_thickness = area > 0 ? plp_max(*piece.film, 0) / area : 0;
        }
    }
}

void plp_recording_watch(plp_recording *recording, const plp_state *state) {
    if (state->time + 0.5 * state->thermal_step < recording->next_frame) {
        return;
    }
    recording->next_frame = state->time + recording->frame_seconds;
    add_cells(recording, state);
    add_slugs(recording, state);
    if (plp_design_is_plate(&state->mesh->design) &&
        recording->frames++ % FRAMES_A_PLATE_FRAME == 0) {
        for (size_t i = 0; i < state->mesh->wall.count; i++) {
            const plp_frame_node node = {state->time, state->temperature[i]};
            PLP_ARRAY_ADD(&recording->frame_nodes, node);
        }
    }
}

bool plp_recording_failed(const plp_recording *recording) {
    return recording->history.failed || recording->frame_cells.failed ||
           recording->frame_slugs.failed || recording->frame_nodes.failed ||
           recording->means.failed;
}

void plp_recording_free(plp_recording *recording) {
    plp_mesh_free(&recording->mesh);
    PLP_ARRAY_FREE(&recording->history);
    PLP_ARRAY_FREE(&recording->frame_cells);
    PLP_ARRAY_FREE(&recording->frame_slugs);
    PLP_ARRAY_FREE(&recording->frame_nodes);
    PLP_ARRAY_FREE(&recording->means);
}
