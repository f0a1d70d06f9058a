#include "jobs/sweep/window.h"

#include <stdlib.h>

enum { LINES_BASE = 48, LINES_PER_THREAD = 5, LEAST_BLOCKS_PER_THREAD = 3 };

uint64_t plp_tally_rows(const plp_tally *tally) {
    uint64_t rows = 0;
    for (size_t i = 0; i < PLP_STATUSES; i++) {
        rows += tally->statuses[i];
    }
    return rows;
}

static void report_progress(const plp_window *window) {
    const uint64_t done = plp_tally_rows(&window->progress.tally);
    const uint64_t expected = window->plan->expected;
    plp_parallel_progress(window->plan->parallel, done,
                          expected > 0 && expected < done ? done : expected);
}

bool plp_window_stopped(const plp_window *window) {
    return plp_parallel_check(window->plan->parallel, NULL) != PLP_SUCCESS;
}

static void keep_spare(plp_window *window, plp_row_block *block) {
    block->next_spare = window->spares;
    window->spares = block;
}

static plp_row_block *take_spare(plp_window *window) {
    plp_row_block *block =
        window->spares != NULL ? window->spares : plp_row_block_create(window->plan);
    if (block == NULL) {
        plp_error error;
        plp_parallel_fail(window->plan->parallel, PLP_NO_MEMORY(&error), &error);
        return NULL;
    }
    window->spares = block->next_spare;
    block->finished = false;
    return block;
}

plp_row_block *plp_window_borrow(plp_window *window) {
    pthread_mutex_lock(&window->lock);
    plp_row_block *block = take_spare(window);
    pthread_mutex_unlock(&window->lock);
    return block;
}

void plp_window_give_back(plp_window *window, plp_row_block *block) {
    pthread_mutex_lock(&window->lock);
    keep_spare(window, block);
    pthread_mutex_unlock(&window->lock);
}

static plp_work_outcome claim_locked(plp_window *window, plp_row_block **claimed) {
    plp_plan *plan = window->plan;
    if (plp_window_stopped(window) || plp_cut_start(&plan->cut, window->next) >= plan->end) {
        return PLP_NO_MORE_WORK;
    }
    if (window->next - window->oldest == window->width) {
        return PLP_MUST_WAIT;
    }
    plp_row_block *block = take_spare(window);
    if (block == NULL) {
        return PLP_NO_MORE_WORK;
    }
    plp_error error;
    plp_parallel_fail(plan->parallel, plp_row_block_read(plan, window->next, block, &error),
                      &error);
    if (plp_window_stopped(window) || block->rows == 0) {
        keep_spare(window, block);
        return PLP_NO_MORE_WORK;
    }
    window->blocks[window->next++ % window->width] = block;
    *claimed = block;
    return PLP_WORKED;
}

plp_work_outcome plp_window_claim(plp_window *window, plp_row_block **block) {
    pthread_mutex_lock(&window->lock);
    const plp_work_outcome outcome = claim_locked(window, block);
    pthread_mutex_unlock(&window->lock);
    return outcome;
}

static void sink_block(plp_window *window, const plp_row_block *block) {
    plp_parallel *parallel = window->plan->parallel;
    plp_progress *progress = &window->progress;
    progress->row = block->start + block->rows;
    progress->fluids = block->fluids;
    for (size_t i = 0; i < PLP_STATUSES; i++) {
        progress->tally.statuses[i] += block->tally.statuses[i];
    }
    for (size_t i = 0; i < PLP_WARNINGS; i++) {
        progress->tally.warnings[i] += block->tally.warnings[i];
    }
    plp_error error;
    plp_parallel_fail(parallel, window->sink(window->context, block, progress, &error), &error);
    report_progress(window);
    plp_parallel_proceed(parallel); /* a slow sink can keep one thread here for long */
}

void plp_window_finish(plp_window *window, plp_row_block *block) {
    pthread_mutex_lock(&window->lock);
    block->finished = true;
    while (!window->sinking && !plp_window_stopped(window) && window->oldest < window->next &&
           window->blocks[window->oldest % window->width]->finished) {
        plp_row_block *oldest = window->blocks[window->oldest % window->width];
        window->sinking = true;
        pthread_mutex_unlock(&window->lock);
        sink_block(window, oldest);
        pthread_mutex_lock(&window->lock);
        window->sinking = false;
        window->oldest++;
        keep_spare(window, oldest);
    }
    pthread_mutex_unlock(&window->lock);
}

plp_code plp_window_open(plp_window *window, size_t threads, plp_error *error) {
    const plp_cut *cut = &window->plan->cut;
    const size_t lines = LINES_BASE + LINES_PER_THREAD * threads;
    window->width = LEAST_BLOCKS_PER_THREAD * threads + lines / cut->stride;
    window->blocks = calloc(window->width, sizeof(plp_row_block *));
    if (window->blocks == NULL) {
        return PLP_NO_MEMORY(error);
    }
    window->oldest = window->next = plp_cut_block_of(cut, window->progress.row);
    pthread_mutex_init(&window->lock, NULL);
    report_progress(window);
    return PLP_SUCCESS;
}

void plp_window_close(plp_window *window) {
    for (uint64_t index = window->oldest; index < window->next; index++) {
        plp_row_block_free(window->blocks[index % window->width]);
    }
    while (window->spares != NULL) {
        plp_row_block *block = window->spares;
        window->spares = block->next_spare;
        plp_row_block_free(block);
    }
    free(window->blocks);
    pthread_mutex_destroy(&window->lock);
}
