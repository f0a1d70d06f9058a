#include "jobs/optimize/evaluator.h"

#include <math.h>

uint64_t plp_evaluator_affordable(const plp_evaluator *evaluator) {
    return (evaluator->limit - evaluator->solves) / evaluator->problem->envelope_size;
}

void plp_worker_evaluate(plp_worker *worker, plp_candidate *candidate) {
    plp_evaluator *evaluator = worker->evaluator;
    if (!plp_parallel_proceed(evaluator->parallel)) {
        evaluator->failure = PLP_ERROR_CANCELLED;
    }
    if (evaluator->failure != PLP_SUCCESS) {
        candidate->violation = INFINITY;
        return;
    }
    if (worker->allowance < worker->problem->envelope_size) {
        evaluator->refused++;
        candidate->violation = INFINITY;
        return;
    }
    const uint64_t solves = plp_candidate_evaluate(worker->problem, worker->solver, candidate);
    worker->allowance -= solves;
    evaluator->solves += solves;
    if (candidate->status == PLP_NOT_CONVERGED) {
        evaluator->unconverged++;
    }
    plp_parallel_progress(evaluator->parallel, evaluator->solves, 0);
}

typedef struct shared_task {
    plp_evaluator *evaluator;
    plp_task task;
    void *context;
    uint64_t allowance;
} shared_task;

static void run_task(void *context, plp_solver *solver, size_t index) {
    const shared_task *work = context;
    work->task(&(plp_worker){work->evaluator, work->evaluator->problem, solver, work->allowance},
               index, work->context);
}

plp_code plp_evaluator_run(plp_evaluator *evaluator, size_t count, double share, plp_task task,
                           void *context, plp_error *error) {
    const double left = (double)(evaluator->limit - evaluator->solves);
    shared_task work = {evaluator, task, context,
                        (uint64_t)(share * left / fmax((double)count, 1))};
    PLP_TRY(plp_parallel_for(evaluator->parallel, count, run_task, &work, error));
    switch (atomic_load(&evaluator->failure)) {
    case PLP_SUCCESS:
        return PLP_SUCCESS;
    case PLP_ERROR_MEMORY:
        return PLP_NO_MEMORY(error);
    default:
        return PLP_FAIL(error, PLP_ERROR_SYSTEM,
                        "NLopt refused a local search; it needs SLSQP and Nelder-Mead built in");
    }
}

static void evaluate_one(plp_worker *worker, size_t index, void *candidates) {
    plp_worker_evaluate(worker, (plp_candidate *)candidates + index);
}

plp_code plp_evaluator_batch(plp_evaluator *evaluator, plp_candidate *candidates, size_t count,
                             plp_error *error) {
    return plp_evaluator_run(evaluator, count, 1, evaluate_one, candidates, error);
}
