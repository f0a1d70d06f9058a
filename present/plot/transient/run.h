/* The parts of a transient solve, and their panels. docs/c-library.md lists the parts' columns. */
#ifndef PLP_PRESENT_PLOT_TRANSIENT_RUN_H
#define PLP_PRESENT_PLOT_TRANSIENT_RUN_H

#include "io/table/shape.h"
#include "present/plot/data.h"

/* The cells of the closed loop, in order. */
typedef struct plp_loop_cells {
    size_t count; /* 0 if the result has none */
    const double *position, *length, *x, *y, *diameter;
    const char *const *section, *const *leg;
    double loop_length;
} plp_loop_cells;

/* The first cell of the leg after that of `cell`, or `count`. */
size_t plp_next_leg(const plp_loop_cells *cells, size_t cell);

/* Rows of slugs, frame after frame. */
typedef struct plp_slug_rows {
    size_t count;
    const double *time, *start, *end;
} plp_slug_rows;

/* The plate's nodes, which may come in any order. */
typedef struct plp_plate_grid {
    size_t count; /* 0 without a plate */
    plp_factor x, y;
    const double *temperature;
} plp_plate_grid;

typedef struct plp_patch_rows {
    size_t count;
    const char *const *kind, *const *name;
    const double *x, *y, *length, *width;
} plp_patch_rows;

/* The 2 of "heater_2", or 0 if its name ends in no number. */
unsigned long plp_patch_number(const plp_patch_rows *patches, size_t row);

typedef struct plp_run_parts {
    const plp_table *history;
    plp_loop_cells cells;
    plp_shape shape; /* unless it is plain, the cells do not lie in straight legs */
    plp_slug_rows slugs;
    plp_plate_grid plate;
    plp_patch_rows patches;
    double plate_edges[2][2]; /* [x or y][low or high] */
} plp_run_parts;

/* Whether the run ended early. Its plate and profile are then of its last moment, not means. */
bool plp_history_failed(const plp_table *history);

/* What is missing or incomplete has a count of 0. `figure` owns the memory. */
plp_run_parts plp_run_parts_read(plp_figure *figure, const plp_table *result);

/* Each draws one panel, of a height that it chooses, in a figure of one column. */
void plp_panel_plate(plp_figure *figure, const plp_run_parts *run);
void plp_panel_slugs(plp_figure *figure, const plp_run_parts *run);

#endif
