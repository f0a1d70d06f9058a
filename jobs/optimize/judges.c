#include "jobs/optimize/judges.h"

#include "io/case/case.h"

#include <math.h>
#include <omp.h>
#include <stdlib.h>

static const double report_seconds = 0.1;

plp_code plp_judges_create(const plp_case *study, const plp_problem *problem, plp_judges *judges,
                           plp_error *error) {
    *judges = (plp_judges){.study = study, .problem = problem};
    PLP_TRY(plp_case_threads(study, "optimize", &judges->threads, error));
    judges->workers = calloc((size_t)judges->threads, sizeof *judges->workers);
    if (judges->workers == NULL) {
        return PLP_NO_MEMORY(error);
    }
    for (int i = 0; i < judges->threads; i++) {
        judges->workers[i] = (plp_worker){judges, problem, plp_solver_create()};
        if (judges->workers[i].solver == NULL) {
            return PLP_NO_MEMORY(error);
        }
    }
    return PLP_SUCCESS;
}

void plp_judges_free(plp_judges *judges) {
    for (int i = 0; judges->workers != NULL && i < judges->threads; i++) {
        if (judges->workers[i].solver != NULL) {
            plp_solver_free(judges->workers[i].solver);
        }
    }
    free(judges->workers);
}

static void report_progress(plp_judges *judges) {
    const double now = omp_get_wtime();
    if (now >= judges->next_report) {
        judges->next_report = now + report_seconds;
        if (plp_case_progress(judges->study, judges->solves, 0, NULL) != PLP_SUCCESS) {
            judges->failure = PLP_ERROR_CANCELLED;
        }
    }
}

void plp_worker_judge(plp_worker *worker, plp_candidate *candidate) {
    plp_judges *judges = worker->judges;
    if (judges->failure != PLP_SUCCESS) {
        candidate->violation = INFINITY;
        return;
    }
    judges->solves += plp_candidate_judge(worker->problem, worker->solver, candidate);
    if (candidate->status == PLP_NOT_CONVERGED) {
        judges->unconverged++;
    }
    if (worker == judges->workers) {
        report_progress(judges);
    }
}

plp_code plp_judges_run(plp_judges *judges, size_t count, plp_task task, void *context,
                        plp_error *error) {
    report_progress(judges);
#pragma omp parallel for schedule(dynamic) num_threads(judges->threads) if (count > 1)
    for (size_t index = 0; index < count; index++) {
        task(&judges->workers[omp_get_thread_num()], index, context);
    }
    switch (atomic_load(&judges->failure)) {
    case PLP_SUCCESS:
        return PLP_SUCCESS;
    case PLP_ERROR_CANCELLED:
        return PLP_FAIL(error, PLP_ERROR_CANCELLED, "the optimization was stopped");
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
    return plp_judges_run(judges, count, judge_one, candidates, error);
}
