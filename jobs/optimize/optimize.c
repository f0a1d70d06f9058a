/* The optimize job: searches, then answers with the optimum, the front, or why there is none. */
#include "base/text.h"
#include "jobs/optimize/optimum.h"

#include <math.h>
#include <stdlib.h>

/* Turns row 0 into a failure: its results are emptied, as for any design that is not ok. */
static void mark_infeasible(plp_table *answer, const char *status, const char *message) {
    size_t first = 0;
    while (first < plp_table_columns(answer) && plp_table_column(answer, first)->output == NULL) {
        first++;
    }
    plp_result nothing;
    plp_result_clear(&nothing, PLP_OK, "");
    plp_table_set_result(answer, first, 0, &nothing, message);
    /* The row ends in status, warnings and message. */
    plp_table_set_text(answer, plp_table_columns(answer) - 3, 0, status);
}

static plp_table *answer_broken_constraints(plp_crew *crew, const plp_trial *nearest) {
    const plp_problem *problem = crew->problem;
    plp_text why = {0};
    plp_text_add(&why, "no design in the ranges meets the constraints; the nearest");
    const char *joint = " has";
    for (size_t i = problem->objectives; i < problem->criteria_count; i++) {
        const plp_condition *condition = &problem->criteria[i].condition;
        if (!plp_trial_meets(problem, nearest, i)) {
            const double value = plp_trial_value(problem, nearest, i);
            plp_text_printf(&why, "%s %s where %s is required", joint,
                            plp_phrase_value(value, condition->metric.dimension).text,
                            plp_phrase_condition(condition).text);
            joint = ", and";
        }
    }
    plp_text_add(&why, ": relax a constraint or widen the ranges");
    plp_table *answer = plp_answer_rows(crew, PLP_TABLE_OPTIMUM, nearest, 1);
    mark_infeasible(answer, "infeasible", plp_text_string(&why));
    plp_answer_constraints(problem, nearest, 0, answer);
    plp_text_free(&why);
    return answer;
}

/* A trial with the commonest status, which is invalid_input only if there is no other. */
static const plp_trial *typical_failure(const plp_search *search) {
    size_t counts[PLP_STATUSES] = {0};
    const plp_trial *typical = search->trials;
    for (size_t i = 0; i < search->count; i++) {
        const plp_trial *trial = &search->trials[i];
        counts[trial->status] += trial->status != PLP_INVALID_INPUT;
        if (trial->status == PLP_OK) {
            return trial;
        }
        typical = counts[trial->status] > counts[typical->status] ? trial : typical;
    }
    return typical;
}

/* No trial has scores: the input is bad, a criterion is never given, or nothing circulates. */
static plp_code answer_unsolved(const plp_search *search, plp_table **answer, plp_error *error) {
    const plp_problem *problem = search->crew->problem;
    const plp_trial *typical = typical_failure(search);
    const plp_design design = plp_trial_design(problem, typical, typical->worst);
    plp_result result;
    plp_solver_solve(search->crew->workers->solver, &design, false, &result, error);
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
    *answer = plp_answer_rows(search->crew, PLP_TABLE_OPTIMUM, typical, 1);
    mark_infeasible(*answer, plp_status_name(typical->status), why);
    return PLP_SUCCESS;
}

static plp_code answer_optimum(const plp_search *search, const plp_trial *best, plp_table **answer,
                               plp_error *error) {
    plp_crew *crew = search->crew;
    *answer = plp_answer_rows(crew, PLP_TABLE_OPTIMUM, best, 1);
    plp_answer_legs(crew->problem, best, *answer);
    PLP_TRY(plp_answer_gain(crew, best, *answer, error));
    PLP_TRY(plp_answer_surroundings(crew, best, *answer, error));
    PLP_TRY(plp_answer_choices(search, best, *answer, error));
    plp_answer_envelope(crew, best, *answer);
    const plp_metric *objective = &crew->problem->criteria[0].condition.metric;
    if (plp_counts_from_sink(objective)) {
        plp_table_add_note(*answer, "Percentages of %s are of its rise above the sink.",
                           objective->name);
    }
    return plp_answer_map(crew, best, *answer, error);
}

static void note_front(const plp_search *search, plp_table *answer) {
    const plp_problem *problem = search->crew->problem;
    if (search->count == 1) {
        plp_table_add_note(answer, "The objectives do not conflict: one design is best in both.");
        return;
    }
    plp_phrase ends[2][2];
    for (size_t i = 0; i < 2; i++) {
        for (size_t end = 0; end < 2; end++) {
            const plp_trial *trial = &search->trials[end * (search->count - 1)];
            ends[i][end] = plp_phrase_value(plp_trial_value(problem, trial, i),
                                            problem->criteria[i].condition.metric.dimension);
        }
    }
    plp_table_add_note(answer,
                       "Along the Pareto front, %s worsens from %s to %s while %s improves from %s "
                       "to %s.",
                       problem->criteria[0].condition.metric.name, ends[0][0].text, ends[0][1].text,
                       problem->criteria[1].condition.metric.name, ends[1][0].text,
                       ends[1][1].text);
}

static void note_search(const plp_crew *crew, uint64_t searched, plp_table *answer) {
    const plp_problem *problem = crew->problem;
    for (size_t i = 0; i < problem->varied.count; i++) {
        const plp_variable *variable = &problem->variables[i];
        if (variable->continuous && variable->range->count > 0) {
            plp_table_add_note(answer,
                               "%s may take any value in its range; step= or a list restricts it, "
                               "n= does not.",
                               variable->range->key->name);
        }
    }
    if (problem->envelope.count > 0) {
        plp_table_add_note(
            answer,
            "Objectives and constraints count at their worst over the %llu points of "
            "the envelope. Results are shown where %s is worst.",
            (unsigned long long)problem->envelope_size, problem->criteria[0].condition.metric.name);
    }
    if (crew->unconverged > 0) {
        plp_table_add_note(answer, "%llu of %llu solves did not converge and count as infeasible.",
                           (unsigned long long)crew->unconverged, (unsigned long long)crew->solves);
    }
    plp_table *part = plp_table_new(PLP_TABLE_PLAIN, 1);
    plp_table_number_column(part, "search_solves", PLP_NUMBER, PLP_USE_MAIN);
    plp_table_number_column(part, "all_solves", PLP_NUMBER, PLP_USE_MAIN);
    plp_table_set_number(part, 0, 0, (double)searched);
    plp_table_set_number(part, 1, 0, (double)crew->solves);
    plp_table_add_part(answer, "effort", NULL, part);
}

static plp_code search_and_answer(plp_search *search, plp_table **answer, plp_error *error) {
    plp_crew *crew = search->crew;
    plp_trial best[2];
    PLP_TRY(plp_search_best(search, best, error));
    uint64_t searched = crew->solves;
    if (!plp_trial_solved(best)) {
        PLP_TRY(answer_unsolved(search, answer, error));
    } else if (best->violation > 0) {
        *answer = answer_broken_constraints(crew, best);
    } else if (crew->problem->objectives == 1) {
        PLP_TRY(answer_optimum(search, best, answer, error));
    } else {
        PLP_TRY(plp_search_front(search, best, error));
        searched = crew->solves;
        *answer = plp_answer_rows(crew, PLP_TABLE_PARETO, search->trials, search->count);
        note_front(search, *answer);
    }
    note_search(crew, searched, *answer);
    return PLP_SUCCESS;
}

static plp_code solve_problem(const plp_case *study, const plp_problem *problem, plp_table **answer,
                              plp_error *error) {
    plp_crew crew;
    plp_search search = {.crew = &crew};
    plp_code code = plp_crew_create(study, problem, &crew, error);
    if (code == PLP_SUCCESS) {
        code = search_and_answer(&search, answer, error);
    }
    free(search.trials);
    plp_crew_free(&crew);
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
    plp_table *answer = NULL;
    plp_code code = plp_problem_read(study, &problem, error);
    if (code == PLP_SUCCESS) {
        code = solve_problem(study, &problem, &answer, error);
    }
    plp_problem_free(&problem);
    if (code != PLP_SUCCESS) {
        plp_table_free(answer);
        return code;
    }
    return plp_table_finish(answer, study, result, error);
}
