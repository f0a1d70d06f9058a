/* Sharing a sweep between processes. Rank 0 keeps the queue and grants each block to whichever
 * thread of whichever rank asks next, so slow rows and slow machines even out. */
#ifndef PLP_JOBS_SWEEP_PEERS_H
#define PLP_JOBS_SWEEP_PEERS_H

#include "jobs/sweep/queue.h"

typedef struct plp_ranks {
    const plp_peers *peers; /* NULL for one process */
    uint64_t fingerprint;   /* which they must share */
    int working;            /* at rank 0: the others that have not left */
} plp_ranks;

/* Rank 0: answers the ranks that have asked. False if none had. */
bool plp_ranks_serve(plp_ranks *ranks, plp_block_queue *queue);

/* Other ranks: delivers `block` if it is finished, and reads into it the next one that rank 0
 * grants. PLP_WORKED means that it granted one. */
plp_work_outcome plp_ranks_exchange(const plp_ranks *ranks, plp_block_queue *queue,
                                    plp_row_block *block);
void plp_ranks_leave(const plp_ranks *ranks);

#endif
