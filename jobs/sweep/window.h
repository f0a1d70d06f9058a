/* Handing out the blocks of a plan to many threads and processes, and passing them on in order.
 *
 * No thread waits for another while there is work. Each takes the next block, solves it, and leaves
 * it in the window. Whoever finds the oldest block finished passes it to the sink, while the others
 * go on. The width of the window bounds the memory. */
#ifndef PLP_JOBS_SWEEP_WINDOW_H
#define PLP_JOBS_SWEEP_WINDOW_H

#include "jobs/sweep/block.h"

#include <pthread.h>

/* How far a sweep has come. It is all whole numbers of 64 bits, which a checkpoint keeps. */
typedef struct plp_progress {
    uint64_t row;    /* the next one for the sink */
    uint64_t fluids; /* as in the block before it */
    plp_tally tally;
} plp_progress;

/* Gets the blocks in order, one at a time. `progress` already counts the block. */
typedef plp_code (*plp_block_sink)(void *context, const plp_row_block *block,
                                   const plp_progress *progress, plp_error *error);

/* Failures go to the plan's parallel loop, and stop it. */
typedef struct plp_window {
    /* Set by the caller; the rest starts at zero. */
    plp_plan *plan;
    plp_block_sink sink;
    void *context;
    plp_progress progress;

    pthread_mutex_t lock; /* guards the plan's reading and what follows */
    plp_row_block **blocks;
    size_t width;
    uint64_t oldest, next; /* the blocks in the window */
    plp_row_block *spares;
    bool sinking;
} plp_window;

/* For so many threads in all processes. Close it unless this fails. */
plp_code plp_window_open(plp_window *window, size_t threads, plp_error *error);
void plp_window_close(plp_window *window);

/* Takes the next block. PLP_WORKED means that there was one. */
plp_work_outcome plp_window_claim(plp_window *window, plp_row_block **block);
/* Gives a claimed block back with its text and tally. */
void plp_window_finish(plp_window *window, plp_row_block *block);

/* A block outside the window, or NULL without memory, and its return. */
plp_row_block *plp_window_borrow(plp_window *window);
void plp_window_give_back(plp_window *window, plp_row_block *block);

bool plp_window_stopped(const plp_window *window);

uint64_t plp_tally_rows(const plp_tally *tally);

#endif
