/* Sharing a sweep between processes. Rank 0 keeps the window and grants each block to whichever
 * thread of whichever rank asks next, so slow rows and slow machines even out. */
#include "jobs/sweep/run.h"

static const uint64_t NO_BLOCK = UINT64_MAX;

/* To rank 0, followed by the text of the block, if it has any. */
typedef struct request {
    uint64_t fingerprint;
    uint64_t leaving; /* the rank is done, and expects no answer */
    uint64_t block;   /* that it delivers */
    uint64_t fluids;
    uint64_t length;
    plp_tally tally;
} request;

typedef struct answer {
    uint64_t claim;
    uint64_t block;
} answer;

static plp_code accept_block(plp_run *run, int rank, const request *asked, plp_error *error) {
    /* The block's place in the window is not touched until it is finished. */
    plp_block *block = asked->block != NO_BLOCK ? run->window[asked->block % run->width] : NULL;
    if (asked->fingerprint != run->fingerprint ||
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
        run->peers->receive(run->peers->context, rank, block->text.data, asked->length);
        block->text.length = asked->length;
    }
    block->tally = asked->tally;
    return PLP_SUCCESS;
}

static void serve_rank(plp_run *run, int rank) {
    const plp_peers *peers = run->peers;
    request asked;
    plp_error error;
    peers->receive(peers->context, rank, &asked, sizeof asked);
    plp_run_fail(run, accept_block(run, rank, &asked, &error), &error);
    if (run->failed || asked.leaving) {
        run->peers_working--;
        return;
    }
    plp_block *block = NULL;
    const plp_claim claim = plp_run_claim(run, &block);
    const answer reply = {claim, claim == PLP_CLAIM_GRANTED ? block->index : NO_BLOCK};
    peers->send(peers->context, rank, &reply, sizeof reply);
    if (asked.block !=
        NO_BLOCK) { /* after the answer, so that the rank does not wait for a write */
        plp_run_finish(run, run->window[asked.block % run->width]);
    }
}

bool plp_peers_serve(plp_run *run) {
    int served = 0;
    for (; served < run->peers->count && !run->failed; served++) {
        const int rank = run->peers->waiting(run->peers->context);
        if (rank < 0) {
            break;
        }
        serve_rank(run, rank);
    }
    return served > 0;
}

static plp_claim exchange_locked(plp_run *run, plp_block *block) {
    const plp_peers *peers = run->peers;
    request asking = {.fingerprint = run->fingerprint, .block = NO_BLOCK};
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
    answer reply;
    peers->receive(peers->context, 0, &reply, sizeof reply);
    if (reply.claim == PLP_CLAIM_GRANTED) {
        plp_error error;
        plp_run_fail(run, plp_block_read(run->plan, reply.block, block, &error), &error);
    }
    return (plp_claim)reply.claim;
}

plp_claim plp_peers_exchange(plp_run *run, plp_block *block) {
    omp_set_lock(&run->lock);
    const plp_claim claim = run->failed ? PLP_CLAIM_NO_MORE : exchange_locked(run, block);
    omp_unset_lock(&run->lock);
    return run->failed ? PLP_CLAIM_NO_MORE : claim;
}

void plp_peers_leave(const plp_run *run) {
    const request last = {.fingerprint = run->fingerprint, .leaving = 1, .block = NO_BLOCK};
    run->peers->send(run->peers->context, 0, &last, sizeof last);
}
