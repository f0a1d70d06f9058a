#include "jobs/sweep/run.h"

#include "io/case/case.h"

#include <stdlib.h>
#include <time.h>

enum { MOST_ROWS_BETWEEN_LOOKS = 32, WINDOW_BASE = 48, WINDOW_PER_THREAD = 8 };
static const double SECONDS_BETWEEN_LOOKS = 200e-6;
static const double SECONDS_BETWEEN_MONITORS = 0.05;

void plp_run_fail(plp_run *run, plp_code code, const plp_error *error) {
    if (code != PLP_SUCCESS && !atomic_exchange(&run->failed, true)) {
        run->code = code;
        run->error = *error;
    }
}

static void fail_for_memory(plp_run *run) {
    plp_error error;
    plp_run_fail(run, PLP_NO_MEMORY(&error), &error);
}

static bool is_helping(const plp_run *run) { return run->peers != NULL && run->peers->rank > 0; }

static void report_progress(plp_run *run) {
    if (omp_get_thread_num() != 0 || omp_get_wtime() < run->monitored + SECONDS_BETWEEN_MONITORS) {
        return;
    }
    const uint64_t done = run->rows_done;
    const uint64_t expected = run->plan->expected;
    plp_error error;
    const plp_code code = plp_case_progress(
        run->plan->study, done, expected > 0 && expected < done ? done : expected, &error);
    plp_run_fail(run, code, &error);
    run->monitored = omp_get_wtime();
}

/* The duties of the calling thread, between its rows. True if a peer had something for it. */
static bool look_around(plp_run *run) {
    report_progress(run);
    return omp_get_thread_num() == 0 && run->peers_working > 0 && plp_peers_serve(run);
}

static void idle(plp_run *run) {
    const bool serving = omp_get_thread_num() == 0 && run->peers_working > 0;
    if (!look_around(run)) {
        nanosleep(&(struct timespec){.tv_nsec = serving ? 20000 : 500000}, NULL);
    }
}

static void keep_spare(plp_run *run, plp_block *block) {
    block->next_spare = run->spares;
    run->spares = block;
}

static plp_claim claim_locked(plp_run *run, plp_block **claimed) {
    if (run->failed || plp_block_start(run->next) >= run->plan->end) {
        return PLP_CLAIM_NO_MORE;
    }
    if (run->next - run->oldest == run->width) {
        return PLP_CLAIM_LATER;
    }
    plp_block *block = run->spares != NULL ? run->spares : plp_block_create(run->plan);
    if (block == NULL) {
        fail_for_memory(run);
        return PLP_CLAIM_NO_MORE;
    }
    run->spares = block->next_spare;
    plp_error error;
    plp_run_fail(run, plp_block_read(run->plan, run->next, block, &error), &error);
    if (run->failed || block->rows == 0) {
        keep_spare(run, block);
        return PLP_CLAIM_NO_MORE;
    }
    run->window[run->next++ % run->width] = block;
    *claimed = block;
    return PLP_CLAIM_GRANTED;
}

plp_claim plp_run_claim(plp_run *run, plp_block **block) {
    omp_set_lock(&run->lock);
    const plp_claim claim = claim_locked(run, block);
    omp_unset_lock(&run->lock);
    return claim;
}

static uint64_t rows_in(const plp_tally *tally) {
    uint64_t rows = 0;
    for (size_t i = 0; i < PLP_STATUSES; i++) {
        rows += tally->statuses[i];
    }
    return rows;
}

static void sink_block(plp_run *run, const plp_block *block) {
    plp_progress *progress = &run->progress;
    progress->block = block->index + 1;
    progress->fluids = block->fluids;
    for (size_t i = 0; i < PLP_STATUSES; i++) {
        progress->tally.statuses[i] += block->tally.statuses[i];
    }
    for (size_t i = 0; i < PLP_WARNINGS; i++) {
        progress->tally.warnings[i] += block->tally.warnings[i];
    }
    plp_error error;
    plp_run_fail(run, run->sink(run->context, block, progress, &error), &error);
    run->rows_done = rows_in(&progress->tally);
    report_progress(run);
}

void plp_run_finish(plp_run *run, plp_block *block) {
    omp_set_lock(&run->lock);
    block->finished = true;
    while (!run->sinking && !run->failed && run->oldest < run->next &&
           run->window[run->oldest % run->width]->finished) {
        plp_block *oldest = run->window[run->oldest % run->width];
        run->sinking = true;
        omp_unset_lock(&run->lock);
        sink_block(run, oldest);
        omp_set_lock(&run->lock);
        run->sinking = false;
        run->oldest++;
        keep_spare(run, oldest);
    }
    omp_unset_lock(&run->lock);
}

/* False if the run has failed meanwhile. */
static bool solve_block(plp_run *run, plp_block *block, plp_solver *solver) {
    size_t stride = 1; /* rows between looks at the clock: one if they are slow */
    for (size_t row = 0, to = 0; row < block->rows && !run->failed; row = to) {
        const double started = omp_get_wtime();
        to = row + stride < block->rows ? row + stride : block->rows;
        plp_block_solve(run->plan, block, row, to, solver);
        if (omp_get_wtime() - started > SECONDS_BETWEEN_LOOKS) {
            stride = 1;
        } else if (stride < MOST_ROWS_BETWEEN_LOOKS) {
            stride *= 2;
        }
        look_around(run);
    }
    if (run->writer != NULL && !run->failed) {
        const plp_rows rows = {block->table, block->skipped, block->rows,
                               block->start <= run->plan->first};
        run->writer->format->rows(run->writer, &rows, &block->text);
    }
    if (plp_table_failed(block->table) || block->text.failed) {
        fail_for_memory(run);
    }
    return !run->failed;
}

static void work(plp_run *run, plp_solver *solver) {
    plp_block *block = NULL;
    for (plp_claim claim; (claim = plp_run_claim(run, &block)) != PLP_CLAIM_NO_MORE;) {
        if (claim == PLP_CLAIM_LATER) {
            idle(run);
        } else if (solve_block(run, block, solver)) {
            plp_run_finish(run, block);
        }
    }
    while (omp_get_thread_num() == 0 && run->peers_working > 0 && !run->failed) {
        idle(run);
    }
}

static void help(plp_run *run, plp_solver *solver) {
    plp_block *block = plp_block_create(run->plan);
    if (block == NULL) {
        fail_for_memory(run);
        return;
    }
    for (plp_claim claim; (claim = plp_peers_exchange(run, block)) != PLP_CLAIM_NO_MORE;) {
        if (claim == PLP_CLAIM_LATER) {
            idle(run);
        } else {
            block->finished = solve_block(run, block, solver);
        }
    }
    plp_block_free(block);
}

static void run_threads(plp_run *run, int threads) {
#pragma omp parallel num_threads(threads)
    {
        plp_solver *solver = plp_solver_create();
        if (solver == NULL) {
            fail_for_memory(run);
        } else {
            (is_helping(run) ? help : work)(run, solver);
            plp_solver_free(solver);
        }
    }
}

static void free_blocks(plp_run *run) {
    for (uint64_t index = run->oldest; index < run->next; index++) {
        plp_block_free(run->window[index % run->width]);
    }
    while (run->spares != NULL) {
        plp_block *block = run->spares;
        run->spares = block->next_spare;
        plp_block_free(block);
    }
    free(run->window);
}

plp_code plp_run_sweep(plp_run *run, plp_error *error) {
    const plp_plan *plan = run->plan;
    const int ranks = run->peers != NULL ? run->peers->count : 1;
    const bool few_rows = plan->end - plan->first < (uint64_t)plan->threads;
    const int threads = few_rows ? (int)(plan->end - plan->first) + 1 : plan->threads;
    run->width = WINDOW_BASE + WINDOW_PER_THREAD * (size_t)threads * (size_t)ranks;
    run->window = calloc(run->width, sizeof(plp_block *));
    if (run->window == NULL) {
        return PLP_NO_MEMORY(error);
    }
    run->oldest = run->next = run->progress.block;
    run->rows_done = rows_in(&run->progress.tally);
    run->monitored = -INFINITY;
    run->peers_working = is_helping(run) ? 0 : ranks - 1;
    omp_init_lock(&run->lock);
    run_threads(run, threads);
    omp_destroy_lock(&run->lock);
    free_blocks(run);
    if (run->failed) {
        return PLP_FAIL(error, run->code, "%s", run->error.message);
    }
    if (is_helping(run)) {
        plp_peers_leave(run);
    }
    /* The monitor hears of the end, but it is too late to stop. */
    (void)plp_case_progress(plan->study, run->rows_done, run->rows_done, NULL);
    return PLP_SUCCESS;
}
