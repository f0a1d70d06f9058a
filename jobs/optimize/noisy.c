/* Optimizes a noisy model. The surrogates choose the design and draw its surroundings. The figures
 * given for it come from fresh seeds, as the solves that made it win are likely to be lucky. */
#include "jobs/optimize/finalists.h"
#include "jobs/optimize/forecasts.h"
#include "jobs/optimize/methods.h"
#include "jobs/optimize/optimum.h"

#include <math.h>
#include <stdlib.h>

/* ---- Confirming ---- */

static void note_doubts(const plp_problem *problem, const plp_finding *findings, size_t count,
                        plp_table *outcome) {
    for (size_t i = problem->objectives; i < problem->criteria_count; i++) {
        bool missed = false;
        for (size_t j = 0; j < count; j++) {
            missed = missed || !plp_candidate_meets(problem, &findings[j].candidate, i);
        }
        if (missed) {
            plp_table_add_note(
                outcome,
                "The search found %s met, but fresh seeds miss it by less than two "
                "standard errors. Tighten the limit or raise --budget to be sure.",
                plp_phrase_condition(&problem->units, &problem->criteria[i].condition).text);
        }
    }
}

static plp_table *report_rejected(const plp_problem *problem, const plp_finding *finding) {
    if (plp_candidate_solved(&finding->candidate)) {
        return plp_optimum_infeasible(problem, finding);
    }
    char why[sizeof(plp_error)];
    plp_format(why, sizeof why,
               "the best design of the search is unsolved on fresh seeds (%s); narrow the "
               "ranges away from it, or raise the budget",
               finding->result.message);
    const plp_status status = finding->candidate.status;
    return plp_optimum_failure(problem, finding,
                               status == PLP_OK ? "infeasible" : plp_status_name(status), why);
}

static plp_code describe_optimum(const plp_study *study, const plp_finalists *finalists,
                                 plp_table **outcome, plp_error *error) {
    const plp_problem *problem = study->problem;
    const plp_site *site = &finalists->sites[finalists->advised];
    const plp_finding *advised = &finalists->findings[finalists->advised];
    const plp_candidate *best = &advised->candidate;
    if (!plp_finalist_stands(study, site, best)) {
        *outcome = report_rejected(problem, advised);
        return PLP_SUCCESS;
    }
    plp_finding uniform = finalists->findings[finalists->uniform];
    uniform.candidate.uniform = true;
    *outcome = plp_optimum_rows(problem, PLP_TABLE_OPTIMUM, advised, 1);
    plp_optimum_legs(problem, best, *outcome);
    plp_optimum_gain(problem, &finalists->findings[finalists->winner], &uniform, *outcome);
    if (finalists->advised != finalists->winner) {
        plp_table_add_note(*outcome, "Without a clear gain from unequal legs, the result is the "
                                     "uniform pipe, which is easier to make.");
    }
    plp_forecast_ranges(study, site, *outcome);
    plp_forecast_constraints(study, site, best, *outcome);
    note_doubts(problem, advised, 1, *outcome);
    PLP_TRY(plp_finalists_compare(study, finalists, *outcome, error));
    plp_optimum_envelope(problem, best,
                         finalists->envelopes + finalists->advised * problem->envelope_size,
                         *outcome);
    return problem->axes > 0 ? plp_forecast_map(study, site, *outcome, error) : PLP_SUCCESS;
}

static plp_code report_optimum(plp_study *study, plp_table **outcome, plp_error *error) {
    plp_finalists finalists;
    plp_code code = plp_finalists_solve(study, &finalists, error);
    if (code == PLP_SUCCESS) {
        code = describe_optimum(study, &finalists, outcome, error);
    }
    free(finalists.envelopes);
    return code;
}

static int compare_findings(const void *left, const void *right) {
    const double *a = ((const plp_finding *)left)->candidate.score;
    const double *b = ((const plp_finding *)right)->candidate.score;
    const size_t objective = a[0] == b[0];
    return (a[objective] > b[objective]) - (a[objective] < b[objective]);
}

static plp_code report_front(plp_study *study, plp_table **outcome, plp_error *error) {
    plp_site sites[PLP_MOST_FRONT_SITES];
    plp_finding fresh[PLP_MOST_FRONT_SITES];
    plp_finding front[PLP_MOST_FRONT_SITES];
    const size_t count = plp_posterior_front(study->posterior, sites, study->confirmed);
    for (size_t i = 0; i < count; i++) {
        fresh[i].candidate = plp_study_candidate(study, &sites[i]);
    }
    PLP_TRY(plp_study_confirm(study, sites, fresh, count, NULL, error));
    size_t standing = 0;
    for (size_t i = 0; i < count; i++) {
        if (plp_finalist_stands(study, &sites[i], &fresh[i].candidate)) {
            front[standing++] = fresh[i];
        }
    }
    if (standing == 0) {
        *outcome = report_rejected(study->problem, fresh);
        return PLP_SUCCESS;
    }
    qsort(front, standing, sizeof *front, compare_findings);
    size_t kept = 1;
    for (size_t i = 1; i < standing; i++) {
        if (front[i].candidate.score[1] < front[kept - 1].candidate.score[1]) {
            front[kept++] = front[i];
        }
    }
    *outcome = plp_optimum_front(study->problem, front, kept);
    if (kept < count) {
        plp_table_add_note(*outcome,
                           "Of %zu designs along the front, %zu were beaten or infeasible on fresh "
                           "seeds, and are left out.",
                           count, count - kept);
    }
    note_doubts(study->problem, front, kept, *outcome);
    return PLP_SUCCESS;
}

/* ---- The whole ---- */

static plp_finding finding_at(const plp_study *study, size_t index) {
    return (plp_finding){study->tried[index], study->results[index]};
}

static size_t count_unsolved(const plp_study *study) {
    size_t count = 0;
    for (size_t i = 0; i < study->tried_count; i++) {
        count += !plp_candidate_solved(&study->tried[i]);
    }
    return count;
}

static plp_code add_search(const plp_study *study, uint64_t searched, plp_table *outcome,
                           plp_error *error) {
    const plp_problem *problem = study->problem;
    const size_t unsolved = count_unsolved(study);
    if (unsolved > 0 && unsolved < study->tried_count) {
        const size_t typical = plp_typical_failure(study->tried, study->tried_count);
        const plp_status status = study->tried[typical].status;
        plp_table_add_note(outcome, "%zu of the %zu designs tried gave no result, most often %s.",
                           unsolved, study->tried_count,
                           status != PLP_OK ? plp_status_name(status) : "for lack of an output");
    }
    if (study->ledger.solves > searched) {
        plp_table_add_note(outcome,
                           "The search took %llu solves. The results come from %llu more on fresh "
                           "seeds, %llu runs in all; a larger --budget narrows the errors.",
                           (unsigned long long)searched,
                           (unsigned long long)(study->ledger.solves - searched),
                           (unsigned long long)study->ledger.runs);
    }
    plp_finding *findings = malloc(study->tried_count * sizeof *findings);
    if (findings == NULL) {
        return PLP_NO_MEMORY(error);
    }
    for (size_t i = 0; i < study->tried_count; i++) {
        findings[i] = finding_at(study, i);
    }
    plp_table_add_part(outcome, "tried", NULL,
                       plp_optimum_rows(problem, PLP_TABLE_SAMPLE, findings, study->tried_count));
    free(findings);
    plp_table *effort = plp_optimum_effort(searched, study->ledger.solves);
    plp_table_set_number(effort, plp_table_number_column(effort, "runs", PLP_NUMBER, PLP_USE_MAIN),
                         0, (double)study->ledger.runs);
    plp_table_add_part(outcome, "effort", NULL, effort);
    return PLP_SUCCESS;
}

static plp_code report(plp_study *study, plp_table **outcome, plp_error *error) {
    const plp_problem *problem = study->problem;
    if (count_unsolved(study) == study->tried_count) {
        plp_finding typical = {.candidate = {.status = PLP_INVALID_INPUT}};
        if (study->tried_count > 0) {
            typical = finding_at(study, plp_typical_failure(study->tried, study->tried_count));
        } else { /* every design is refused at some point of the envelope */
            for (uint64_t point = 0; point < problem->envelope_size; point++) {
                const plp_design design = plp_candidate_design(problem, &typical.candidate, point);
                PLP_TRY(plp_design_check(&design, error));
            }
            return PLP_REFUSE(error, "nearly every design in the ranges is invalid; narrow them");
        }
        return plp_optimum_unsolved(problem, plp_parallel_solver(study->ledger.parallel), &typical,
                                    study->tried_count, outcome, error);
    }
    return (problem->objectives == 2 ? report_front : report_optimum)(study, outcome, error);
}

plp_code plp_optimize_noisy(const plp_problem *problem, plp_parallel *parallel, plp_table **outcome,
                            plp_error *error) {
    plp_study *study = NULL;
    plp_code code = plp_study_run(problem, parallel, &study, error);
    if (code == PLP_SUCCESS) {
        const uint64_t searched = study->ledger.solves;
        code = report(study, outcome, error);
        code = code == PLP_SUCCESS ? add_search(study, searched, *outcome, error) : code;
    }
    plp_study_free(study);
    return code;
}
