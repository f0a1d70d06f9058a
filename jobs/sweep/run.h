/* Solving the blocks of a plan, on all threads and ranks. */
#ifndef PLP_JOBS_SWEEP_RUN_H
#define PLP_JOBS_SWEEP_RUN_H

#include "io/table/write.h"
#include "jobs/sweep/peers.h"

typedef struct plp_sweep_run {
    plp_block_queue queue;
    plp_ranks ranks;
    const plp_writer *writer; /* formats each block's text; may be NULL */
} plp_sweep_run;

plp_code plp_run_sweep(plp_sweep_run *run, plp_error *error);

#endif
