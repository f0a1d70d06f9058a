/* The optimize job: searches, then reports the optimum, the front, or why there is none. */
#include "base/text.h"
#include "jobs/optimize/optimum.h"

#include <math.h>
#include <stdlib.h>

/* Turns row 0 into a failure: its results are emptied, as for any design that is not ok. */
static void mark_infeasible(plp_table *outcome, const char *status, const char *message) {
    size_t first = 0;
    while (first < plp_table_columns(outcome) && plp_table_column(outcome, first)->output == NULL) {
        first++;
    }
    plp_result nothing;
    plp_result_clear(&nothing, PLP_OK, "");
    plp_table_set_result(outcome, first, 0, &nothing, message);
    /* The row ends in status, warnings and message. */
    plp_table_set_text(outcome, plp_table_columns(outcome) - 3, 0, status);
}

static plp_table *report_broken_constraints(plp_judges *judges, const plp_candidate *nearest) {
    const plp_problem *problem = judges->problem;
    plp_text why = {0};
    plp_text_add(&why, "no design in the ranges meets the constraints; the nearest");
    const char *joint = " has";
    for (size_t i = problem->objectives; i < problem->criteria_count; i++) {
        const plp_condition *condition = &problem->criteria[i].condition;
        if (!plp_candidate_meets(problem, nearest, i)) {
            const double value = plp_candidate_value(problem, nearest, i);
            plp_text_printf(&why, "%s %s where %s is required", joint,
                            plp_phrase_value(value, condition->metric.dimension).text,
                            plp_phrase_condition(condition).text);
            joint = ", and";
        }
    }
    plp_text_add(&why, ": relax a constraint or widen the ranges");
    plp_table *outcome = plp_optimum_rows(judges, PLP_TABLE_OPTIMUM, nearest, 1);
    mark_infeasible(outcome, "infeasible", plp_text_string(&why));
    plp_optimum_constraints(problem, nearest, NULL, outcome);
    plp_text_free(&why);
    return outcome;
}

/* A candidate with the commonest status, which is invalid_input only if there is no other. */
static const plp_candidate *typical_failure(const plp_multistart *search) {
    size_t counts[PLP_STATUSES] = {0};
    const plp_candidate *typical = search->candidates;
    for (size_t i = 0; i < search->count; i++) {
        const plp_candidate *candidate = &search->candidates[i];
        counts[candidate->status] += candidate->status != PLP_INVALID_INPUT;
        if (candidate->status == PLP_OK) {
            return candidate;
        }
        typical = counts[candidate->status] > counts[typical->status] ? candidate : typical;
    }
    return typical;
}

/* No candidate has scores: the input is bad, a criterion is never given, or nothing circulates. */
static plp_code report_unsolved(const plp_multistart *search, plp_table **outcome,
                                plp_error *error) {
    const plp_problem *problem = search->judges->problem;
    const plp_candidate *typical = typical_failure(search);
    const plp_design design = plp_candidate_design(problem, typical, typical->worst);
    plp_result result;
    plp_solver_solve(search->judges->workers->solver, &design, false, &result, error);
    if (typical->status == PLP_INVALID_INPUT) {
        return PLP_ERROR_INPUT;
    }
    for (size_t i = 0; typical->status == PLP_OK && i < problem->criteria_count; i++) {
        if (!isfinite(typical->score[i])) {
            return PLP_REFUSE(error,
                              "%s has no value with this case and model; choose another output",
                              problem->criteria[i].condition.metric.name);
        }
    }
    char why[sizeof error->message];
    plp_format(why, sizeof why,
               "none of the %zu designs tried has a solution%s. The commonest reason: %s",
               search->count, problem->envelope.count > 0 ? " over the whole envelope" : "",
               result.message);
    *outcome = plp_optimum_rows(search->judges, PLP_TABLE_OPTIMUM, typical, 1);
    mark_infeasible(*outcome, plp_status_name(typical->status), why);
    return PLP_SUCCESS;
}

static plp_code report_optimum(const plp_multistart *search, const plp_candidate *best,
                               plp_table **outcome, plp_error *error) {
    plp_judges *judges = search->judges;
    *outcome = plp_optimum_rows(judges, PLP_TABLE_OPTIMUM, best, 1);
    plp_optimum_legs(judges->problem, best, *outcome);
    PLP_TRY(plp_optimum_gain(judges, best, *outcome, error));
    PLP_TRY(plp_optimum_surroundings(judges, best, *outcome, error));
    PLP_TRY(plp_optimum_choices(search, best, *outcome, error));
    plp_optimum_envelope(judges, best, *outcome);
    const plp_metric *objective = &judges->problem->criteria[0].condition.metric;
    if (plp_counts_from_sink(objective)) {
        plp_table_add_note(*outcome, "Percentages of %s are of its rise above the sink.",
                           objective->name);
    }
    return plp_optimum_map(judges, best, *outcome, error);
}

static void note_front(const plp_multistart *search, plp_table *outcome) {
    const plp_problem *problem = search->judges->problem;
    if (search->count == 1) {
        plp_table_add_note(outcome, "The objectives do not conflict: one design is best in both.");
        return;
    }
    plp_phrase ends[2][2];
    for (size_t i = 0; i < 2; i++) {
        for (size_t end = 0; end < 2; end++) {
            const plp_candidate *candidate = &search->candidates[end * (search->count - 1)];
            ends[i][end] = plp_phrase_value(plp_candidate_value(problem, candidate, i),
                                            problem->criteria[i].condition.metric.dimension);
        }
    }
    plp_table_add_note(outcome,
                       "Along the Pareto front, %s worsens from %s to %s while %s improves from %s "
                       "to %s.",
                       problem->criteria[0].condition.metric.name, ends[0][0].text, ends[0][1].text,
                       problem->criteria[1].condition.metric.name, ends[1][0].text,
                       ends[1][1].text);
}

static void note_search(const plp_judges *judges, uint64_t searched, plp_table *outcome) {
    const plp_problem *problem = judges->problem;
    for (size_t i = 0; i < problem->varied.count; i++) {
        const plp_variable *variable = &problem->variables[i];
        if (variable->continuous && variable->range->count > 0) {
            plp_table_add_note(outcome,
                               "%s may take any value in its range; step= or a list restricts it, "
                               "n= does not.",
                               variable->range->key->name);
        }
    }
    if (problem->envelope.count > 0) {
        plp_table_add_note(
            outcome,
            "Objectives and constraints count at their worst over the %llu points of "
            "the envelope. Results are shown where %s is worst.",
            (unsigned long long)problem->envelope_size, problem->criteria[0].condition.metric.name);
    }
    if (judges->unconverged > 0) {
        plp_table_add_note(outcome, "%llu of %llu solves did not converge and count as infeasible.",
                           (unsigned long long)judges->unconverged,
                           (unsigned long long)judges->solves);
    }
    plp_table *part = plp_table_new(PLP_TABLE_PLAIN, 1);
    plp_table_number_column(part, "search_solves", PLP_NUMBER, PLP_USE_MAIN);
    plp_table_number_column(part, "all_solves", PLP_NUMBER, PLP_USE_MAIN);
    plp_table_set_number(part, 0, 0, (double)searched);
    plp_table_set_number(part, 1, 0, (double)judges->solves);
    plp_table_add_part(outcome, "effort", NULL, part);
}

static plp_code search_and_report(plp_multistart *search, plp_table **outcome, plp_error *error) {
    plp_judges *judges = search->judges;
    plp_candidate best[2];
    PLP_TRY(plp_multistart_best(search, best, error));
    uint64_t searched = judges->solves;
    if (!plp_candidate_solved(best)) {
        PLP_TRY(report_unsolved(search, outcome, error));
    } else if (best->violation > 0) {
        *outcome = report_broken_constraints(judges, best);
    } else if (judges->problem->objectives == 1) {
        PLP_TRY(report_optimum(search, best, outcome, error));
    } else {
        PLP_TRY(plp_multistart_front(search, best, error));
        searched = judges->solves;
        *outcome = plp_optimum_rows(judges, PLP_TABLE_PARETO, search->candidates, search->count);
        note_front(search, *outcome);
    }
    note_search(judges, searched, *outcome);
    return PLP_SUCCESS;
}

static plp_code solve_problem(const plp_case *study, const plp_problem *problem,
                              plp_table **outcome, plp_error *error) {
    plp_judges judges;
    plp_multistart search = {.judges = &judges};
    plp_code code = plp_judges_create(study, problem, &judges, error);
    if (code == PLP_SUCCESS) {
        code = search_and_report(&search, outcome, error);
    }
    free(search.candidates);
    plp_judges_free(&judges);
    return code;
}

plp_code plp_optimize(plp_case *study, plp_table **result, plp_error *error) {
    if (result != NULL) {
        *result = NULL;
    }
    if (study == NULL || result == NULL) {
        return PLP_REFUSE(error, "plp_optimize needs a case and a place for the result");
    }
    plp_problem problem;
    plp_table *outcome = NULL;
    plp_code code = plp_problem_read(study, &problem, error);
    if (code == PLP_SUCCESS) {
        code = solve_problem(study, &problem, &outcome, error);
    }
    plp_problem_free(&problem);
    if (code != PLP_SUCCESS) {
        plp_table_free(outcome);
        return code;
    }
    return plp_table_finish(outcome, study, result, error);
}
