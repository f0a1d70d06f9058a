#include "jobs/sweep/queue.h"

#include <stdlib.h>

enum { LINES_BASE = 48, LINES_PER_THREAD = 5, LEAST_BLOCKS_PER_THREAD = 3 };

uint64_t plp_row_total(const plp_row_counts *tally) {
    uint64_t rows = 0;
    for (size_t i = 0; i < PLP_STATUSES; i++) {
        rows += tally->statuses[i];
    }
    return rows;
}

static void report_progress(const plp_block_queue *queue) {
    const uint64_t done = plp_row_total(&queue->progress.tally);
    const uint64_t expected = queue->plan->expected;
    plp_parallel_progress(queue->plan->parallel, done,
                          expected > 0 && expected < done ? done : expected);
}

bool plp_queue_stopped(const plp_block_queue *queue) {
    return plp_parallel_check(queue->plan->parallel, NULL) != PLP_SUCCESS;
}

static void keep_spare(plp_block_queue *queue, plp_row_block *block) {
    block->next_spare = queue->spares;
    queue->spares = block;
}

static plp_row_block *take_spare(plp_block_queue *queue) {
    plp_row_block *block =
        queue->spares != NULL ? queue->spares : plp_row_block_create(queue->plan);
    if (block == NULL) {
        plp_error error;
        plp_parallel_fail(queue->plan->parallel, PLP_NO_MEMORY(&error), &error);
        return NULL;
    }
    queue->spares = block->next_spare;
    block->finished = false;
    return block;
}

plp_row_block *plp_queue_borrow(plp_block_queue *queue) {
    pthread_mutex_lock(&queue->lock);
    plp_row_block *block = take_spare(queue);
    pthread_mutex_unlock(&queue->lock);
    return block;
}

void plp_queue_give_back(plp_block_queue *queue, plp_row_block *block) {
    pthread_mutex_lock(&queue->lock);
    keep_spare(queue, block);
    pthread_mutex_unlock(&queue->lock);
}

static plp_work_outcome claim_locked(plp_block_queue *queue, plp_row_block **claimed) {
    plp_plan *plan = queue->plan;
    if (plp_queue_stopped(queue) || plp_cut_start(&plan->cut, queue->next) >= plan->end) {
        return PLP_NO_MORE_WORK;
    }
    if (queue->next - queue->oldest == queue->width) {
        return PLP_MUST_WAIT;
    }
    plp_row_block *block = take_spare(queue);
    if (block == NULL) {
        return PLP_NO_MORE_WORK;
    }
    plp_error error;
    plp_parallel_fail(plan->parallel, plp_row_block_read(plan, queue->next, block, &error), &error);
    if (plp_queue_stopped(queue) || block->rows == 0) {
        keep_spare(queue, block);
        return PLP_NO_MORE_WORK;
    }
    queue->blocks[queue->next++ % queue->width] = block;
    *claimed = block;
    return PLP_WORKED;
}

plp_work_outcome plp_queue_claim(plp_block_queue *queue, plp_row_block **block) {
    pthread_mutex_lock(&queue->lock);
    const plp_work_outcome outcome = claim_locked(queue, block);
    pthread_mutex_unlock(&queue->lock);
    return outcome;
}

static void sink_block(plp_block_queue *queue, const plp_row_block *block) {
    plp_parallel *parallel = queue->plan->parallel;
    plp_progress *progress = &queue->progress;
    progress->row = block->start + block->rows;
    progress->fluids = block->fluids;
    for (size_t i = 0; i < PLP_STATUSES; i++) {
        progress->tally.statuses[i] += block->tally.statuses[i];
    }
    for (size_t i = 0; i < PLP_WARNINGS; i++) {
        progress->tally.warnings[i] += block->tally.warnings[i];
    }
    plp_error error;
    plp_parallel_fail(parallel, queue->sink(queue->context, block, progress, &error), &error);
    report_progress(queue);
    plp_parallel_proceed(parallel); /* a slow sink can keep one thread here for long */
}

void plp_queue_finish(plp_block_queue *queue, plp_row_block *block) {
    pthread_mutex_lock(&queue->lock);
    block->finished = true;
    while (!queue->sinking && !plp_queue_stopped(queue) && queue->oldest < queue->next &&
           queue->blocks[queue->oldest % queue->width]->finished) {
        plp_row_block *oldest = queue->blocks[queue->oldest % queue->width];
        queue->sinking = true;
        pthread_mutex_unlock(&queue->lock);
        sink_block(queue, oldest);
        pthread_mutex_lock(&queue->lock);
        queue->sinking = false;
        queue->oldest++;
        keep_spare(queue, oldest);
    }
    pthread_mutex_unlock(&queue->lock);
}

plp_code plp_queue_open(plp_block_queue *queue, size_t threads, plp_error *error) {
    const plp_cut *cut = &queue->plan->cut;
    const size_t lines = LINES_BASE + LINES_PER_THREAD * threads;
    queue->width = LEAST_BLOCKS_PER_THREAD * threads + lines / cut->stride;
    queue->blocks = calloc(queue->width, sizeof(plp_row_block *));
    if (queue->blocks == NULL) {
        return PLP_NO_MEMORY(error);
    }
    queue->oldest = queue->next = plp_cut_block_of(cut, queue->progress.row);
    pthread_mutex_init(&queue->lock, NULL);
    report_progress(queue);
    return PLP_SUCCESS;
}

void plp_queue_close(plp_block_queue *queue) {
    for (uint64_t index = queue->oldest; index < queue->next; index++) {
        plp_row_block_free(queue->blocks[index % queue->width]);
    }
    while (queue->spares != NULL) {
        plp_row_block *block = queue->spares;
        queue->spares = block->next_spare;
        plp_row_block_free(block);
    }
    free(queue->blocks);
    pthread_mutex_destroy(&queue->lock);
}
