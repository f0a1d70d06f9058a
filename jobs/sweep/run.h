/* Solving the blocks of a plan in many threads and processes, and handing them on in order.
 *
 * No thread waits for another while there is work. Each takes the next block, solves it, and leaves
 * it in a window. Whoever finds the oldest block finished passes it to the sink, while the others
 * go on. The width of the window bounds the memory. */
#ifndef PLP_JOBS_SWEEP_RUN_H
#define PLP_JOBS_SWEEP_RUN_H

#include "io/table/write.h"
#include "jobs/sweep/plan.h"

#include <omp.h>
#include <stdatomic.h>

/* How far a sweep has come. It is all whole numbers of 64 bits, which a journal keeps. */
typedef struct plp_progress {
    uint64_t block;  /* the next one for the sink */
    uint64_t fluids; /* as in the block before it */
    plp_tally tally;
} plp_progress;

typedef struct plp_run {
    /* Set by the caller; the rest starts at zero. */
    plp_plan *plan;
    const plp_writer *writer; /* formats each block's text; may be NULL */
    /* Gets the blocks in order, one at a time. `progress` already counts the block. */
    plp_code (*sink)(void *context, const plp_block *block, const plp_progress *progress,
                     plp_error *error);
    void *context;
    const plp_peers *peers; /* NULL for one process */
    uint64_t fingerprint;   /* which peers must share */
    plp_progress progress;

    omp_lock_t lock; /* guards the plan's reading and what follows */
    plp_block **window;
    size_t width;
    uint64_t oldest, next; /* the blocks in the window */
    plp_block *spares;
    bool sinking;
    plp_code code; /* the first failure */
    plp_error error;

    atomic_bool failed;
    _Atomic uint64_t rows_done;
    double monitored; /* when; like the next, for the calling thread only */
    int peers_working;
} plp_run;

plp_code plp_run_sweep(plp_run *run, plp_error *error);

/* ---- Between the threads of a process and its peers ---- */

typedef enum plp_claim { PLP_CLAIM_GRANTED, PLP_CLAIM_LATER, PLP_CLAIM_NO_MORE } plp_claim;

/* Takes the next block of the window. */
plp_claim plp_run_claim(plp_run *run, plp_block **block);
/* Gives a claimed block back with its text and tally. */
void plp_run_finish(plp_run *run, plp_block *block);
/* Keeps the first failure and stops the run. */
void plp_run_fail(plp_run *run, plp_code code, const plp_error *error);

/* Rank 0: answers the peers that have asked. False if none had. */
bool plp_peers_serve(plp_run *run);
/* Other ranks: delivers `block` if it is finished, and reads the next one that rank 0 grants. */
plp_claim plp_peers_exchange(plp_run *run, plp_block *block);
void plp_peers_leave(const plp_run *run);

#endif
