#include "jobs/optimize/judges.h"

#include <math.h>

uint64_t plp_judges_affordable(const plp_judges *judges) {
    return (judges->limit - judges->solves) / judges->problem->envelope_size;
}

void plp_worker_judge(plp_worker *worker, plp_candidate *candidate) {
    plp_judges *judges = worker->judges;
    if (!plp_parallel_proceed(judges->parallel)) {
        judges->failure = PLP_ERROR_CANCELLED;
    }
    if (judges->failure != PLP_SUCCESS) {
        candidate->violation = INFINITY;
        return;
    }
    if (worker->allowance < worker->problem->envelope_size) {
        judges->refused++;
        candidate->violation = INFINITY;
        return;
    }
    const uint64_t solves = plp_candidate_judge(worker->problem, worker->solver, candidate);
    worker->allowance -= solves;
    judges->solves += solves;
    if (candidate->status == PLP_NOT_CONVERGED) {
        judges->unconverged++;
    }
    plp_parallel_progress(judges->parallel, judges->solves, 0);
}

typedef struct assignment {
    plp_judges *judges;
    plp_task task;
    void *context;
    uint64_t allowance;
} assignment;

static void run_task(void *context, plp_solver *solver, size_t index) {
    const assignment *work = context;
    work->task(&(plp_worker){work->judges, work->judges->problem, solver, work->allowance}, index,
               work->context);
}

plp_code plp_judges_run(plp_judges *judges, size_t count, double share, plp_task task,
                        void *context, plp_error *error) {
    const double left = (double)(judges->limit - judges->solves);
    assignment work = {judges, task, context, (uint64_t)(share * left / fmax((double)count, 1))};
    PLP_TRY(plp_parallel_for(judges->parallel, count, run_task, &work, error));
    switch (atomic_load(&judges->failure)) {
    case PLP_SUCCESS:
        return PLP_SUCCESS;
    case PLP_ERROR_MEMORY:
        return PLP_NO_MEMORY(error);
    default:
        return PLP_FAIL(error, PLP_ERROR_SYSTEM,
                        "NLopt refused a local search; it needs SLSQP and Nelder-Mead built in");
    }
}

static void judge_one(plp_worker *worker, size_t index, void *candidates) {
    plp_worker_judge(worker, (plp_candidate *)candidates + index);
}

plp_code plp_judges_judge(plp_judges *judges, plp_candidate *candidates, size_t count,
                          plp_error *error) {
    return plp_judges_run(judges, count, 1, judge_one, candidates, error);
}
