/* The outcomes other than one optimum: a front, or why there is no optimum. */
#include "base/text.h"
#include "jobs/optimize/optimum.h"

#include <math.h>
#include <string.h>

plp_table *plp_optimum_failure(const plp_problem *problem, const plp_finding *finding,
                               const char *status, const char *message) {
    plp_table *outcome = plp_optimum_rows(problem, PLP_TABLE_OPTIMUM, finding, 1);
    size_t first = 0;
    while (first < plp_table_columns(outcome) && plp_table_column(outcome, first)->output == NULL) {
        first++;
    }
    plp_result nothing;
    plp_result_clear(&nothing, PLP_OK, "");
    plp_table_set_result(outcome, first, 0, &nothing, message);
    for (size_t i = first; i < plp_table_columns(outcome); i++) {
        if (strcmp(plp_table_name(outcome, i), "status") == 0) {
            plp_table_set_text(outcome, i, 0, status);
        }
    }
    return outcome;
}

plp_table *plp_optimum_infeasible(const plp_problem *problem, const plp_finding *finding) {
    const plp_candidate *nearest = &finding->candidate;
    plp_text why = {0};
    plp_text_add(&why, "no design found in the ranges meets the constraints; the nearest");
    const char *joint = " has";
    for (size_t i = problem->objectives; i < problem->criteria_count; i++) {
        const plp_condition *condition = &problem->criteria[i].condition;
        if (!plp_candidate_meets(problem, nearest, i)) {
            const double value = plp_candidate_value(problem, nearest, i);
            plp_text_printf(&why, "%s %s where %s is required", joint,
                            plp_phrase_in(&problem->units, value, condition->metric.dimension).text,
                            plp_phrase_condition(&problem->units, condition).text);
            joint = ", and";
        }
    }
    plp_text_add(&why, ": relax a constraint or widen the ranges");
    plp_table *outcome = plp_optimum_failure(problem, finding, "infeasible", plp_text_string(&why));
    plp_optimum_constraints(problem, nearest, NULL, outcome);
    plp_text_free(&why);
    return outcome;
}

size_t plp_typical_failure(const plp_candidate *candidates, size_t count) {
    size_t counts[PLP_STATUSES] = {0};
    size_t typical = 0;
    for (size_t i = 0; i < count; i++) {
        const plp_status status = candidates[i].status;
        if (!plp_candidate_solved(&candidates[i]) && status == PLP_OK) {
            return i;
        }
        counts[status] += status != PLP_INVALID_INPUT && status != PLP_OK;
        typical = counts[status] > counts[candidates[typical].status] ? i : typical;
    }
    return typical;
}

plp_code plp_refuse_criterion(const plp_criterion *criterion, plp_error *error) {
    return PLP_REFUSE(error, "%s has no value with this case and model; choose another output",
                      criterion->condition.metric.name);
}

plp_code plp_optimum_unsolved(const plp_problem *problem, plp_solver *solver,
                              const plp_finding *typical, size_t tried, plp_table **outcome,
                              plp_error *error) {
    const plp_candidate *candidate = &typical->candidate;
    if (candidate->status == PLP_INVALID_INPUT) {
        const plp_design design = plp_candidate_design(problem, candidate, candidate->worst);
        plp_result refused;
        plp_solver_solve(solver, &design, false, &refused, error);
        return PLP_ERROR_INPUT;
    }
    for (size_t i = 0; candidate->status == PLP_OK && i < problem->criteria_count; i++) {
        if (!isfinite(candidate->score[i])) {
            return plp_refuse_criterion(&problem->criteria[i], error);
        }
    }
    char why[sizeof error->message];
    plp_format(why, sizeof why,
               "none of the %zu designs tried has a solution%s. The commonest reason: %s", tried,
               problem->envelope.count > 0 ? " over the whole envelope" : "",
               typical->result.message);
    *outcome = plp_optimum_failure(problem, typical, plp_status_name(candidate->status), why);
    return PLP_SUCCESS;
}

plp_table *plp_optimum_front(const plp_problem *problem, const plp_finding *front, size_t count) {
    plp_table *outcome = plp_optimum_rows(problem, PLP_TABLE_PARETO, front, count);
    if (count == 1) {
        plp_table_add_note(outcome, "The objectives do not conflict: one design is best in both.");
        return outcome;
    }
    plp_phrase ends[2][2];
    for (size_t i = 0; i < 2; i++) {
        for (size_t end = 0; end < 2; end++) {
            const plp_candidate *candidate = &front[end * (count - 1)].candidate;
            ends[i][end] =
                plp_phrase_in(&problem->units, plp_candidate_value(problem, candidate, i),
                              problem->criteria[i].condition.metric.dimension);
        }
    }
    plp_table_add_note(outcome,
                       "Along the Pareto front, %s worsens from %s to %s while %s improves from %s "
                       "to %s.",
                       problem->criteria[0].condition.metric.name, ends[0][0].text, ends[0][1].text,
                       problem->criteria[1].condition.metric.name, ends[1][0].text,
                       ends[1][1].text);
    return outcome;
}

plp_table *plp_optimum_effort(uint64_t search_solves, uint64_t all_solves) {
    plp_table *part = plp_table_new(PLP_TABLE_PLAIN, 1);
    plp_table_number_column(part, "search_solves", PLP_NUMBER, PLP_USE_MAIN);
    plp_table_number_column(part, "all_solves", PLP_NUMBER, PLP_USE_MAIN);
    plp_table_set_number(part, 0, 0, (double)search_solves);
    plp_table_set_number(part, 1, 0, (double)all_solves);
    return part;
}

plp_code plp_check_budget(const plp_problem *problem, uint64_t least, plp_error *error) {
    if (problem->budget > 0 && problem->budget < least) {
        return PLP_REFUSE(error,
                          "a budget of %llu is too small for this problem; give at least %llu "
                          "solves, or fewer variables, listed values or points of 'over'",
                          (unsigned long long)problem->budget, (unsigned long long)least);
    }
    return PLP_SUCCESS;
}
