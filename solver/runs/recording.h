/* What is kept of a design's first run, for tables and pictures. */
#ifndef PLP_SOLVER_RUNS_RECORDING_H
#define PLP_SOLVER_RUNS_RECORDING_H

#include "base/array.h"
#include "solver/runs/sample.h"

typedef struct plp_history_row {
    double time; /* of its end */
    plp_sample sample;
} plp_history_row;

typedef struct plp_frame_cell {
    double time, wall_temperature, film_thickness;
} plp_frame_cell;

typedef struct plp_frame_slug {
    double time, start, end; /* along the loop; a slug across the loop's end is two of these */
} plp_frame_slug;

typedef struct plp_frame_node {
    double time, temperature;
} plp_frame_node;

/* Start from {0} with the wishes set. */
typedef struct plp_recording {
    bool wants_history, wants_profile, wants_frames;
    plp_mesh mesh; /* has no cells if the design was refused */
    PLP_ARRAY(plp_history_row) history;
    PLP_ARRAY(plp_frame_cell) frame_cells;
    PLP_ARRAY(plp_frame_slug) frame_slugs;
    PLP_ARRAY(plp_frame_node) frame_nodes;
    PLP_ARRAY(double) means; /* each node's temperature; with the profile, then the cell fields */
    double averaged_from, averaged_to;
    /* How the run is being recorded. */
    plp_history_row pending;
    double row_seconds, next_frame, frame_seconds;
    int frames;
} plp_recording;

/* The time that the frames cover, at the end of the run. */
#define PLP_FRAME_SECONDS 2.0

void plp_recording_begin(plp_recording *recording, double longest_run);
void plp_recording_add_sample(plp_recording *recording, double time, const plp_sample *sample);

void plp_recording_keep_means(plp_recording *recording, const double *means, size_t count);

/* Frames are taken from this time on, whenever plp_recording_watch finds one due. */
void plp_recording_start_frames(plp_recording *recording, const plp_state *state, double time);
void plp_recording_watch(plp_recording *recording, const plp_state *state);

bool plp_recording_failed(const plp_recording *recording);
void plp_recording_free(plp_recording *recording);

#endif
