/* The designs that lost: the best for each listed value, and a map through the optimum. */
#include "jobs/optimize/optimum.h"

#include <math.h>
#include <stdlib.h>

enum { CHOICES_SHOWN = 24 };

static const char *verdict(const plp_candidate *candidate) {
    return candidate->status == PLP_OK && candidate->violation > 0
               ? "infeasible"
               : plp_status_name(candidate->status);
}

static void add_choice(const plp_problem *problem, const plp_variable *variable,
                       const plp_candidate *candidate, const plp_candidate *best, plp_table *part) {
    const plp_key *key = variable->range->key;
    const plp_value value =
        plp_range_at(variable->range, plp_variable_digit(variable, candidate->combination));
    const char *name = plp_value_name(key, value);
    const size_t row = plp_table_rows(part);
    plp_table_resize(part, row + 1);
    plp_table_set_text(part, 0, row, key->name);
    plp_table_set_text(
        part, 1, row,
        name != NULL ? name : plp_phrase_in(&problem->units, value.number, key->dimension).text);
    if (candidate->violation == 0) {
        const double loss = plp_candidate_loss(problem, candidate, best);
        plp_optimum_set_criterion(problem, candidate, 0, problem->criteria[0].condition.metric.name,
                                  part, row);
        plp_table_set_number(part, plp_table_columns(part) - 2, row,
                             isfinite(loss) ? fmax(loss, 0) : NAN);
    }
    plp_table_set_text(part, plp_table_columns(part) - 1, row, verdict(candidate));
}

/* `leaders` has room for one candidate for each value of the variable. */
static void add_choices(const plp_problem *problem, const plp_candidate *candidates, size_t tried,
                        const plp_variable *variable, const plp_candidate *best,
                        const plp_candidate **leaders, plp_table *part) {
    const plp_goal goal = {0, INFINITY};
    const size_t count = variable->range->count;
    for (size_t digit = 0; digit < count; digit++) {
        leaders[digit] = NULL;
    }
    for (size_t i = 0; i < tried; i++) {
        const plp_candidate *candidate = &candidates[i];
        const plp_candidate **leader =
            &leaders[plp_variable_digit(variable, candidate->combination)];
        *leader =
            *leader == NULL || plp_goal_prefers(&goal, candidate, *leader) ? candidate : *leader;
    }
    leaders[plp_variable_digit(variable, best->combination)] = best;
    for (size_t rank = 0; rank < count && rank < CHOICES_SHOWN; rank++) {
        for (size_t later = rank + 1; later < count; later++) {
            if (plp_goal_prefers(&goal, leaders[later], leaders[rank])) {
                const plp_candidate *better = leaders[later];
                leaders[later] = leaders[rank];
                leaders[rank] = better;
            }
        }
        add_choice(problem, variable, leaders[rank], best, part);
    }
}

plp_code plp_optimum_choices(const plp_problem *problem, const plp_candidate *candidates,
                             size_t count, const plp_candidate *best, plp_table *outcome,
                             plp_error *error) {

    if (problem->combinations == 1) {
        return PLP_SUCCESS;
    }
    const plp_candidate **leaders = malloc(problem->combinations * sizeof(const plp_candidate *));
    if (leaders == NULL) {
        return PLP_NO_MEMORY(error);
    }
    const plp_metric *objective = &problem->criteria[0].condition.metric;
    plp_table *part = plp_table_new(PLP_TABLE_PLAIN, 0);
    plp_table_text_column(part, "variable", PLP_USE_MAIN);
    plp_table_text_column(part, "value", PLP_USE_MAIN);
    plp_optimum_criterion_columns(problem, 0, objective->name, PLP_USE_MAIN, part);
    plp_table_number_column(part, "loss", PLP_PERCENT, PLP_USE_MAIN);
    plp_table_text_column(part, "status", PLP_USE_MAIN);
    for (size_t i = 0; i < problem->varied.count; i++) {
        if (!problem->variables[i].continuous) {
            add_choices(problem, candidates, count, &problem->variables[i], best, leaders, part);
        }
    }
    free((void *)leaders);
    plp_table_add_part(outcome, "choices", "The best design found for each listed value", part);
    return PLP_SUCCESS;
}

void plp_optimum_map(const plp_problem *problem, const plp_candidate *candidates, size_t count,
                     plp_table *outcome) {
    plp_table *map = plp_table_new(PLP_TABLE_GRID, count);
    const plp_key *keys[2] = {NULL, NULL};
    for (size_t i = 0; i < problem->varied.count; i++) {
        const plp_variable *variable = &problem->variables[i];
        if (variable->continuous && variable->axis < 2) {
            keys[variable->axis] = variable->range->key;
            plp_table_key_column(map, variable->range->key, PLP_USE_INPUT);
        }
    }
    /* An objective that is also an axis of the map needs a name of its own. */
    const plp_metric *metric = &problem->criteria[0].condition.metric;
    const char *name = plp_table_find(map, metric->name) == NULL ? metric->name : "objective";
    plp_optimum_criterion_columns(problem, 0, name, PLP_USE_OBJECTIVE, map);
    const size_t status = plp_table_text_column(map, "status", PLP_USE_MAIN);
    const size_t feasible = plp_table_text_column(map, "feasible", PLP_USE_MAIN);
    for (size_t row = 0; row < count; row++) {
        const plp_design design = plp_candidate_design(problem, &candidates[row], 0);
        for (size_t axis = 0; axis < 2 && keys[axis] != NULL; axis++) {
            plp_table_set_key(map, axis, row, keys[axis], &design);
        }
        plp_optimum_set_criterion(problem, &candidates[row], 0, name, map, row);
        plp_table_set_text(map, status, row, plp_status_name(candidates[row].status));
        plp_table_set_text(map, feasible, row, candidates[row].violation == 0 ? "yes" : "no");
    }
    plp_table_add_part(outcome, "map", NULL, map);
}

plp_candidate *plp_map_candidates(const plp_problem *problem, const plp_candidate *best,
                                  size_t side, size_t *count) {
    const size_t inner = problem->axes == 1 ? 1 : side;
    *count = side * inner;
    plp_candidate *candidates = malloc(*count * sizeof *candidates);
    for (size_t i = 0; candidates != NULL && i < side; i++) {
        for (size_t j = 0; j < inner; j++) {
            plp_candidate *candidate = &candidates[i * inner + j];
            *candidate = *best;
            candidate->position[0] = (double)i / (double)(side - 1);
            candidate->position[1] = (double)j / (double)(side - 1);
        }
    }
    return candidates;
}
