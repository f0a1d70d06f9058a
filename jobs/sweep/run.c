#include "jobs/sweep/run.h"

#include "io/case/case.h"

#include <omp.h>

enum { MOST_ROWS_BETWEEN_LOOKS = 32, FEW_ROWS = 64 };
static const double SECONDS_BETWEEN_LOOKS = 200e-6;

/* False if the sweep has stopped meanwhile, which may have cut a row short. */
static bool solve_block(const plp_sweep_run *run, plp_row_block *block, plp_solver *solver) {
    const plp_plan *plan = run->queue.plan;
    size_t count = 1; /* rows between looks at the clock: one if they are slow */
    while (block->solved < block->rows) {
        const double started = omp_get_wtime();
        plp_row_block_solve(plan, block, count, solver);
        if (omp_get_wtime() - started > SECONDS_BETWEEN_LOOKS) {
            count = 1;
        } else if (count < MOST_ROWS_BETWEEN_LOOKS) {
            count *= 2;
        }
        if (!plp_parallel_proceed(plan->parallel)) {
            return false;
        }
    }
    if (run->writer != NULL) {
        const plp_rows rows = {block->table, block->skipped, block->rows,
                               block->start <= plan->first};
        run->writer->format->rows(run->writer, &rows, &block->text);
    }
    if (plp_table_failed(block->table) || block->text.failed) {
        plp_error error;
        plp_parallel_fail(plan->parallel, PLP_NO_MEMORY(&error), &error);
        return false;
    }
    return true;
}

static plp_work_outcome work(void *context, plp_solver *solver) {
    plp_sweep_run *run = context;
    plp_row_block *block = NULL;
    const plp_work_outcome outcome = plp_queue_claim(&run->queue, &block);
    if (outcome == PLP_WORKED && solve_block(run, block, solver)) {
        plp_queue_finish(&run->queue, block);
    }
    const bool must_serve = outcome == PLP_NO_MORE_WORK &&
                            plp_parallel_is_own_thread(run->queue.plan->parallel) &&
                            run->ranks.working > 0;
    return must_serve ? PLP_MUST_WAIT : outcome;
}

static bool serve(void *context) {
    plp_sweep_run *run = context;
    return run->ranks.working > 0 && plp_ranks_serve(&run->ranks, &run->queue);
}

static plp_work_outcome work_for_first_rank(void *context, plp_solver *solver) {
    plp_sweep_run *run = context;
    plp_row_block *block = plp_queue_borrow(&run->queue);
    if (block == NULL) {
        return PLP_NO_MORE_WORK;
    }
    plp_work_outcome outcome = PLP_WORKED;
    while ((outcome = plp_ranks_exchange(&run->ranks, &run->queue, block)) == PLP_WORKED) {
        block->finished = solve_block(run, block, solver);
    }
    plp_queue_give_back(&run->queue, block);
    return outcome;
}

plp_code plp_run_sweep(plp_sweep_run *run, plp_error *error) {
    plp_plan *plan = run->queue.plan;
    const uint64_t first_block = plp_cut_block_of(&plan->cut, plan->first);
    PLP_TRY(plp_plan_skip_to(plan, plp_cut_start(&plan->cut, first_block), error));
    const plp_peers *peers = run->ranks.peers;
    const int ranks = peers != NULL ? peers->count : 1;
    const bool helping = peers != NULL && peers->rank > 0;
    run->ranks.working = helping ? 0 : ranks - 1;
    const size_t threads = (size_t)plp_parallel_threads(plan->parallel) * (size_t)ranks;
    PLP_TRY(plp_queue_open(&run->queue, threads, error));
    const plp_task_source source = {.context = run,
                                    .work = helping ? work_for_first_rank : work,
                                    .attend = serve,
                                    .brief = peers == NULL && !plan->costly &&
                                             plan->end - plan->first < FEW_ROWS};
    const plp_code code = plp_parallel_drain(plan->parallel, &source, error);
    plp_queue_close(&run->queue);
    PLP_TRY(code);
    if (helping) {
        plp_ranks_leave(&run->ranks);
    }
    /* The monitor hears of the end, but it is too late to stop. */
    const uint64_t done = plp_row_total(&run->queue.progress.tally);
    (void)plp_case_progress(plan->study, done, done, NULL);
    return PLP_SUCCESS;
}
