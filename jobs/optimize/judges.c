#include "jobs/optimize/judges.h"

#include "io/case/case.h"

#include <math.h>
#include <omp.h>
#include <stdlib.h>

static const double report_seconds = 0.1;

plp_code plp_crew_create(const plp_case *study, const plp_problem *problem, plp_crew *crew,
                         plp_error *error) {
    *crew = (plp_crew){.study = study, .problem = problem};
    PLP_TRY(plp_case_threads(study, "optimize", &crew->threads, error));
    crew->workers = calloc((size_t)crew->threads, sizeof *crew->workers);
    if (crew->workers == NULL) {
        return PLP_NO_MEMORY(error);
    }
    for (int i = 0; i < crew->threads; i++) {
        crew->workers[i] = (plp_worker){crew, problem, plp_solver_create()};
        if (crew->workers[i].solver == NULL) {
            return PLP_NO_MEMORY(error);
        }
    }
    return PLP_SUCCESS;
}

void plp_crew_free(plp_crew *crew) {
    for (int i = 0; crew->workers != NULL && i < crew->threads; i++) {
        if (crew->workers[i].solver != NULL) {
            plp_solver_free(crew->workers[i].solver);
        }
    }
    free(crew->workers);
}

static void report_progress(plp_crew *crew) {
    const double now = omp_get_wtime();
    if (now >= crew->next_report) {
        crew->next_report = now + report_seconds;
        if (plp_case_progress(crew->study, crew->solves, 0, NULL) != PLP_SUCCESS) {
            crew->failure = PLP_ERROR_CANCELLED;
        }
    }
}

void plp_worker_judge(plp_worker *worker, plp_trial *trial) {
    plp_crew *crew = worker->crew;
    if (crew->failure != PLP_SUCCESS) {
        trial->violation = INFINITY;
        return;
    }
    crew->solves += plp_trial_judge(worker->problem, worker->solver, trial);
    if (trial->status == PLP_NOT_CONVERGED) {
        crew->unconverged++;
    }
    if (worker == crew->workers) {
        report_progress(crew);
    }
}

plp_code plp_crew_run(plp_crew *crew, size_t count, plp_task task, void *context,
                      plp_error *error) {
    report_progress(crew);
#pragma omp parallel for schedule(dynamic) num_threads(crew->threads) if (count > 1)
    for (size_t index = 0; index < count; index++) {
        task(&crew->workers[omp_get_thread_num()], index, context);
    }
    switch (atomic_load(&crew->failure)) {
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

static void judge_one(plp_worker *worker, size_t index, void *trials) {
    plp_worker_judge(worker, (plp_trial *)trials + index);
}

plp_code plp_crew_judge(plp_crew *crew, plp_trial *trials, size_t count, plp_error *error) {
    return plp_crew_run(crew, count, judge_one, trials, error);
}
