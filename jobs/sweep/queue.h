/* Handing out the blocks of a plan to many threads and processes, and passing them on in order.
 *
 * No thread waits for another while there is work. Each takes the next block, solves it, and leaves
 * it in the queue. Whoever finds the oldest block finished passes it to the sink, while the others
 * go on. The width of the queue bounds the memory. */
#ifndef PLP_JOBS_SWEEP_QUEUE_H
#define PLP_JOBS_SWEEP_QUEUE_H

#include "jobs/sweep/block.h"

#include <pthread.h>

/* How far a sweep has come. It is all whole numbers of 64 bits, which a checkpoint keeps. */
typedef struct plp_progress {
    uint64_t row;    /* the next one for the sink */
    uint64_t fluids; /* as in the block before it */
    plp_row_counts tally;
} plp_progress;

/* Gets the blocks in order, one at a time. `progress` already counts the block. */
typedef plp_code (*plp_block_sink)(void *context, const plp_row_block *block,
                                   const plp_progress *progress, plp_error *error);

/* Failures go to the plan's parallel loop, and stop it. */
typedef struct plp_block_queue {
    /* Set by the caller; the rest starts at zero. */
    plp_plan *plan;
    plp_block_sink sink;
    void *context;
    plp_progress progress;

    pthread_mutex_t lock; /* guards the plan's reading and what follows */
    plp_row_block **blocks;
    size_t width;
    uint64_t oldest, next; /* the blocks in the queue */
    plp_row_block *spares;
    bool sinking;
} plp_block_queue;

/* For so many threads in all processes. Close it unless this fails. */
plp_code plp_queue_open(plp_block_queue *queue, size_t threads, plp_error *error);
void plp_queue_close(plp_block_queue *queue);

/* Takes the next block. PLP_WORKED means that there was one. */
plp_work_outcome plp_queue_claim(plp_block_queue *queue, plp_row_block **block);
/* Gives a claimed block back with its text and tally. */
void plp_queue_finish(plp_block_queue *queue, plp_row_block *block);

/* A block outside the queue, or NULL without memory, and its return. */
plp_row_block *plp_queue_borrow(plp_block_queue *queue);
void plp_queue_give_back(plp_block_queue *queue, plp_row_block *block);

bool plp_queue_stopped(const plp_block_queue *queue);

uint64_t plp_row_total(const plp_row_counts *tally);

#endif
