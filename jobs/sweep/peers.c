#include "jobs/sweep/peers.h"

static const uint64_t NO_BLOCK = UINT64_MAX;

/* To rank 0, followed by the text of the block, if it has any. */
typedef struct request {
    uint64_t fingerprint;
    uint64_t leaving; /* the rank is done, and expects no answer */
    uint64_t block;   /* that it delivers */
    uint64_t fluids;
    uint64_t length;
    plp_row_counts tally;
} request;

typedef struct grant {
    uint64_t claim;
    uint64_t block;
} grant;

static plp_code accept_block(const plp_ranks *ranks, plp_block_queue *queue, int rank,
                             const request *asked, plp_error *error) {
    /* The block's place in the queue is not touched until it is finished. */
    plp_row_block *block =
        asked->block != NO_BLOCK ? queue->blocks[asked->block % queue->width] : NULL;
    if (asked->fingerprint != ranks->fingerprint ||
        (block != NULL && asked->fluids != block->fluids)) {
        return PLP_REFUSE(error,
                          "rank %d has another study than rank 0: every rank needs the same "
                          "version, case, points and fluid tables",
                          rank);
    }
    if (block == NULL) {
        return PLP_SUCCESS;
    }
    if (asked->length > 0) {
        if (!plp_text_reserve(&block->text, asked->length)) {
            return PLP_NO_MEMORY(error);
        }
        ranks->peers->receive(ranks->peers->context, rank, block->text.data, asked->length);
        block->text.length = asked->length;
    }
    block->tally = asked->tally;
    return PLP_SUCCESS;
}

static void serve_rank(plp_ranks *ranks, plp_block_queue *queue, int rank) {
    const plp_peers *peers = ranks->peers;
    request asked;
    plp_error error;
    peers->receive(peers->context, rank, &asked, sizeof asked);
    plp_parallel_fail(queue->plan->parallel, accept_block(ranks, queue, rank, &asked, &error),
                      &error);
    if (plp_queue_stopped(queue) || asked.leaving) {
        ranks->working--;
        return;
    }
    plp_row_block *block = NULL;
    const plp_work_outcome claim = plp_queue_claim(queue, &block);
    const grant reply = {claim, claim == PLP_WORKED ? block->index : NO_BLOCK};
    peers->send(peers->context, rank, &reply, sizeof reply);
    /* After the reply, so that the rank does not wait for a write. */
    if (asked.block != NO_BLOCK) {
        plp_queue_finish(queue, queue->blocks[asked.block % queue->width]);
    }
}

bool plp_ranks_serve(plp_ranks *ranks, plp_block_queue *queue) {
    int served = 0;
    for (; served < ranks->peers->count && !plp_queue_stopped(queue); served++) {
        const int rank = ranks->peers->waiting(ranks->peers->context);
        if (rank < 0) {
            break;
        }
        serve_rank(ranks, queue, rank);
    }
    return served > 0;
}

static plp_work_outcome exchange_locked(const plp_ranks *ranks, plp_plan *plan,
                                        plp_row_block *block) {
    const plp_peers *peers = ranks->peers;
    request asking = {.fingerprint = ranks->fingerprint, .block = NO_BLOCK};
    if (block->finished) {
        asking.block = block->index;
        asking.fluids = block->fluids;
        asking.length = block->text.length;
        asking.tally = block->tally;
        block->finished = false;
    }
    peers->send(peers->context, 0, &asking, sizeof asking);
    if (asking.length > 0) {
        peers->send(peers->context, 0, block->text.data, block->text.length);
    }
    grant reply;
    peers->receive(peers->context, 0, &reply, sizeof reply);
    if (reply.claim == PLP_WORKED) {
        plp_error error;
        plp_parallel_fail(plan->parallel, plp_row_block_read(plan, reply.block, block, &error),
                          &error);
    }
    return (plp_work_outcome)reply.claim;
}

plp_work_outcome plp_ranks_exchange(const plp_ranks *ranks, plp_block_queue *queue,
                                    plp_row_block *block) {
    pthread_mutex_lock(&queue->lock);
    const plp_work_outcome claim =
        plp_queue_stopped(queue) ? PLP_NO_MORE_WORK : exchange_locked(ranks, queue->plan, block);
    pthread_mutex_unlock(&queue->lock);
    return plp_queue_stopped(queue) ? PLP_NO_MORE_WORK : claim;
}

void plp_ranks_leave(const plp_ranks *ranks) {
    const request last = {.fingerprint = ranks->fingerprint, .leaving = 1, .block = NO_BLOCK};
    ranks->peers->send(ranks->peers->context, 0, &last, sizeof last);
}
