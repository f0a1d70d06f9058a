/* The optimize job: reads the problem, and hands it to the method that suits the model. */
#include "io/case/case.h"
#include "jobs/optimize/methods.h"
#include "jobs/optimize/optimum.h"

#include <string.h>

static void note_problem(const plp_problem *problem, plp_table *outcome) {
    const plp_metric *objective = &problem->criteria[0].condition.metric;
    if (plp_counts_from_sink(objective) && plp_table_part(outcome, "gain") != NULL) {
        plp_table_add_note(outcome, "Percentages of %s are of its rise above the sink.",
                           objective->name);
    }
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
}

static bool seeks_cooling(const plp_problem *problem) {
    for (size_t i = 0; i < problem->objectives; i++) {
        const plp_metric *metric = &problem->criteria[i].condition.metric;
        if (problem->criteria[i].sign > 0 && metric->output != NULL &&
            (metric->dimension == PLP_RESISTANCE || metric->dimension == PLP_TEMPERATURE)) {
            return true;
        }
    }
    return false;
}

/* Ends a sentence on what varies that makes a pipe circulate. NULL if nothing does. */
static const char *means_of_circulation(const plp_problem *problem) {
    bool legs = false;
    bool valves = false;
    for (size_t i = 0; i < problem->varied.count; i++) {
        const plp_key *key = problem->varied.items[i].key;
        legs = legs || key == plp_key_find("deviation") || plp_key_leg(key) != 0;
        valves = valves || key == plp_key_find("check_valves");
    }
    if (valves) {
        return legs ? "unequal legs and valves cause. Choose them"
                    : "valves cause. Choose their number";
    }
    return legs ? "unequal legs cause. Choose the legs" : NULL;
}

static void add_flag(plp_text *command, const char *name, const char *value) {
    const char *quote = value[strcspn(value, " <>%()")] != '\0' ? "'" : "";
    plp_text_printf(command, " --%s %s%s%s", name, quote, value, quote);
}

/* The command leaves out what only a steady model gives. */
static void note_steady_limit(const plp_case *study, const plp_problem *problem,
                              plp_table *outcome) {
    static const char *const repeated[] = {"vary", "over"};
    const char *means = means_of_circulation(problem);
    if ((problem->scope & PLP_SCOPE_TRANSIENT) != 0 || means == NULL || !seeks_cooling(problem)) {
        return;
    }
    plp_text flags = {0};
    for (size_t i = 0; i < problem->criteria_count; i++) {
        const plp_criterion *criterion = &problem->criteria[i];
        const plp_metric *metric = &criterion->condition.metric;
        if (metric->output != NULL && (metric->output->needs & PLP_SCOPE_STEADY) != 0) {
            continue;
        }
        if (i < problem->objectives) {
            add_flag(&flags, criterion->sign > 0 ? "minimize" : "maximize", metric->name);
        } else {
            add_flag(&flags, "require",
                     plp_case_option_value(study, "optimize", "require", i - problem->objectives));
        }
    }
    for (size_t i = 0; i < PLP_COUNT(repeated); i++) {
        const char *value = NULL;
        for (size_t j = 0; (value = plp_case_option_value(study, "optimize", repeated[i], j));
             j++) {
            add_flag(&flags, repeated[i], value);
        }
    }
    plp_table_add_note(
        outcome,
        "A steady model assumes that the fluid circulates, so it cannot see the gain "
        "from the circulation that %s with the "
        "transient model: pulseloop optimize CASE --set model=transient%s",
        means, plp_text_string(&flags));
    plp_text_free(&flags);
}

static plp_code solve_problem(const plp_case *study, const plp_problem *problem,
                              plp_table **outcome, plp_error *error) {
    plp_parallel *parallel = NULL;
    PLP_TRY(plp_parallel_open(study, "optimize", &parallel, error));
    plp_parallel_progress(parallel, 0, 0);
    plp_code code = (problem->noisy ? plp_optimize_noisy : plp_optimize_steady)(problem, parallel,
                                                                                outcome, error);
    if (code == PLP_SUCCESS) {
        code = plp_parallel_check(parallel, error);
        note_problem(problem, *outcome);
        note_steady_limit(study, problem, *outcome);
    }
    plp_parallel_close(parallel);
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
