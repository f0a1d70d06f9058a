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

static const char *value_text(const plp_problem *problem, const plp_variable *variable,
                              size_t digit, plp_phrase *phrase) {
    const plp_key *key = variable->range->key;
    const plp_value value = plp_range_at(variable->range, digit);
    if (plp_value_name(key, value) != NULL) {
        return plp_value_name(key, value);
    }
    *phrase = plp_phrase_in(&problem->units, value.number, key->dimension);
    return phrase->text;
}

plp_table *plp_choices_open(const plp_problem *problem) {
    plp_table *part = plp_table_new(PLP_TABLE_PLAIN, 0);
    plp_table_text_column(part, "variable", PLP_USE_MAIN);
    plp_table_text_column(part, "value", PLP_USE_MAIN);
    plp_optimum_criterion_columns(problem, 0, problem->criteria[0].condition.metric.name,
                                  PLP_USE_MAIN, part);
    plp_table_number_column(part, "loss", PLP_PERCENT, PLP_USE_MAIN);
    plp_table_text_column(part, "status", PLP_USE_MAIN);
    if (problem->noisy) {
        plp_table_number_column(part, "tried", PLP_NUMBER, PLP_USE_MAIN);
        plp_table_text_column(part, "search", PLP_USE_MAIN);
    }
    return part;
}

static void add_row(const plp_problem *problem, const plp_variable *variable,
                    const plp_choice *choice, const plp_candidate *best, plp_table *part) {
    static const char *const searches[] = {"searched", "rough", "hardly_tried"};
    const plp_candidate *candidate = &choice->candidate;
    const size_t row = plp_table_rows(part);
    const size_t status = plp_table_columns(part) - (problem->noisy ? 3 : 1);
    plp_phrase phrase;
    plp_table_resize(part, row + 1);
    plp_table_set_text(part, 0, row, variable->range->key->name);
    plp_table_set_text(part, 1, row, value_text(problem, variable, choice->digit, &phrase));
    if (candidate->violation == 0) {
        const double loss = plp_candidate_loss(problem, candidate, best);
        plp_optimum_set_criterion(problem, candidate, 0, problem->criteria[0].condition.metric.name,
                                  part, row);
        plp_table_set_number(part, status - 1, row, isfinite(loss) ? fmax(loss, 0) : NAN);
    }
    plp_table_set_text(part, status, row, verdict(candidate));
    if (problem->noisy) {
        plp_table_set_number(part, status + 1, row, (double)choice->tried);
        plp_table_set_text(part, status + 2, row, searches[choice->search]);
    }
}

/* Of the first `count` choices, of which the optimum is the first. */
static void note_doubts(const plp_problem *problem, const plp_variable *variable,
                        const plp_choice *choices, size_t count, plp_table *outcome) {
    const char *key = variable->range->key->name;
    plp_text tied = {0};
    plp_text unsure = {0};
    plp_phrase phrase;
    for (size_t i = 0; i < count; i++) {
        const char *value = value_text(problem, variable, choices[i].digit, &phrase);
        if (i > 0 && choices[i].candidate.violation == 0 &&
            !plp_candidate_clearly_beats(problem, &choices[0].candidate, &choices[i].candidate)) {
            plp_text_printf(&tied, "%s%s", tied.length > 0 ? ", " : "", value);
        }
        if (choices[i].search != PLP_SEARCHED) {
            plp_text_printf(&unsure, "%s%s", unsure.length > 0 ? ", " : "", value);
        }
    }
    if (tied.length > 0) {
        plp_table_add_note(
            outcome, "No clear gain of %s = %s over %s: choose between them on other grounds.", key,
            value_text(problem, variable, choices[0].digit, &phrase), plp_text_string(&tied));
    }
    if (unsure.length > 0) {
        plp_table_add_note(outcome,
                           "With %s = %s, the search may have missed a design over 5 %% better "
                           "than the one shown. Raise --budget, or optimize that value alone.",
                           key, plp_text_string(&unsure));
    }
    plp_text_free(&tied);
    plp_text_free(&unsure);
}

static void swap(plp_choice *a, plp_choice *b) {
    const plp_choice kept = *a;
    *a = *b;
    *b = kept;
}

void plp_choices_add(const plp_problem *problem, const plp_variable *variable, plp_choice *choices,
                     size_t chosen, plp_table *part, plp_table *outcome) {
    const plp_goal goal = {0, INFINITY};
    const size_t count = variable->range->count;
    const size_t shown = count < CHOICES_SHOWN ? count : CHOICES_SHOWN;
    swap(&choices[0], &choices[chosen]);
    for (size_t rank = 0; rank < shown; rank++) {
        for (size_t later = rank + 1; rank > 0 && later < count; later++) {
            if (plp_goal_prefers(&goal, &choices[later].candidate, &choices[rank].candidate)) {
                swap(&choices[later], &choices[rank]);
            }
        }
        add_row(problem, variable, &choices[rank], &choices[0].candidate, part);
    }
    if (problem->noisy) {
        note_doubts(problem, variable, choices, shown, outcome);
    }
}

void plp_choices_close(plp_table *part, plp_table *outcome) {
    plp_table_add_part(outcome, "choices", "The best design found for each listed value", part);
}

static void find_leaders(const plp_variable *variable, const plp_candidate *candidates,
                         size_t count, plp_choice *leaders) {
    const plp_goal goal = {0, INFINITY};
    for (size_t digit = 0; digit < variable->range->count; digit++) {
        leaders[digit] = (plp_choice){.digit = digit};
    }
    for (size_t i = 0; i < count; i++) {
        plp_choice *leader = &leaders[plp_variable_digit(variable, candidates[i].combination)];
        if (leader->tried++ == 0 || plp_goal_prefers(&goal, &candidates[i], &leader->candidate)) {
            leader->candidate = candidates[i];
        }
    }
}

plp_code plp_optimum_choices(const plp_problem *problem, const plp_candidate *candidates,
                             size_t count, const plp_candidate *best, plp_table *outcome,
                             plp_error *error) {
    if (problem->combinations == 1) {
        return PLP_SUCCESS;
    }
    plp_choice *leaders = calloc(problem->combinations, sizeof *leaders);
    if (leaders == NULL) {
        return PLP_NO_MEMORY(error);
    }
    plp_table *part = plp_choices_open(problem);
    for (size_t i = 0; i < problem->varied.count; i++) {
        const plp_variable *variable = &problem->variables[i];
        if (!variable->continuous) {
            const size_t chosen = plp_variable_digit(variable, best->combination);
            find_leaders(variable, candidates, count, leaders);
            leaders[chosen].candidate = *best;
            plp_choices_add(problem, variable, leaders, chosen, part, outcome);
        }
    }
    free(leaders);
    plp_choices_close(part, outcome);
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
