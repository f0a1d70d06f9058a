#include "jobs/optimize/optimum.h"

#include "base/text.h"
#include "io/text/units.h"
#include "models/model.h"

#include <math.h>

static const char built_prefix[] = "built_";

static plp_result solve_point(plp_judges *judges, const plp_design *design, plp_error *why) {
    plp_result result;
    plp_solver_forget(judges->workers->solver);
    plp_solver_solve(judges->workers->solver, design, judges->problem->shows_max_power, &result,
                     why);
    return result;
}

static const plp_key *leg_key(const plp_design *design, size_t leg) {
    static const char *const names[2][2] = {{"diameter_1", "diameter_2"}, {"width_1", "width_2"}};
    return plp_key_find(names[!isnan(design->width_1)][leg]);
}

static void add_range_columns(plp_table *table, const plp_ranges *ranges, plp_column_use use) {
    for (size_t i = 0; i < ranges->count; i++) {
        plp_table_key_column(table, ranges->items[i].key, use);
    }
}

static void set_range_cells(plp_table *table, size_t first, size_t row, const plp_ranges *ranges,
                            const plp_design *design) {
    for (size_t i = 0; i < ranges->count; i++) {
        plp_table_set_key(table, first + i, row, ranges->items[i].key, design);
    }
}

/* Fills a cell of a column by name, adding the column if the table lacks it. */
static void set_named(plp_table *table, const char *name, plp_dimension dimension, size_t row,
                      double value) {
    if (plp_table_find(table, name) == NULL) {
        plp_table_number_column(table, name, dimension, PLP_USE_MAIN);
    }
    const plp_column *column = plp_table_find(table, name);
    if (column != NULL) {
        column->numbers[row] = value;
    }
}

/* Where `deviation` recomputes a leg that is itself a variable, the two need separate columns. */
static void set_legs(plp_table *table, size_t row, const plp_design *design, bool separate) {
    double legs[2];
    plp_design_legs(design, legs);
    for (size_t leg = 0; leg < 2; leg++) {
        char name[32];
        plp_format(name, sizeof name, "%s%s", separate ? built_prefix : "",
                   leg_key(design, leg)->name);
        set_named(table, name, PLP_LENGTH, row, legs[leg]);
    }
}

/* Adds the result columns, with every criterion among those shown. */
static size_t add_result_columns(const plp_problem *problem, plp_table *table) {
    plp_output_level level = problem->shows_max_power ? PLP_OUTPUT_DETAIL : PLP_OUTPUT_USUAL;
    const unsigned scope =
        plp_design_scope(&problem->design) | (problem->shows_max_power ? PLP_SCOPE_MAX_POWER : 0);
    for (size_t i = 0; i < problem->criteria_count; i++) {
        const plp_metric *metric = &problem->criteria[i].condition.metric;
        if (metric->output != NULL && metric->output->level > level) {
            level = metric->output->level;
        }
    }
    const size_t first = plp_table_result_columns(table, level, scope);
    for (size_t i = problem->criteria_count; i-- > 0;) {
        const char *name = problem->criteria[i].condition.metric.name;
        char built[64];
        plp_format(built, sizeof built, "%s%s", built_prefix, name);
        name = plp_table_find(table, built) != NULL ? built : name;
        const plp_column *column = plp_table_find(table, name);
        if (column != NULL && (i < problem->objectives || column->use == PLP_USE_DETAIL)) {
            plp_table_set_use(table, name,
                              i < problem->objectives ? PLP_USE_OBJECTIVE : PLP_USE_MAIN);
        }
    }
    return first;
}

static void set_solved(plp_judges *judges, plp_table *table, size_t first, size_t row,
                       const plp_design *design) {
    plp_error why;
    const plp_result result = solve_point(judges, design, &why);
    plp_table_set_result(table, first, row, &result,
                         result.status == PLP_INVALID_INPUT ? why.message : NULL);
}

static void set_inputs(const plp_problem *problem, plp_table *table, size_t row,
                       const plp_candidate *candidate) {
    const plp_design design = plp_candidate_design(problem, candidate, candidate->worst);
    bool leg_varies = false;
    for (size_t i = 0; i < problem->varied.count; i++) {
        leg_varies |= plp_key_leg(problem->varied.items[i].key) != 0;
    }
    set_range_cells(table, 0, row, &problem->varied, &design);
    set_range_cells(table, problem->varied.count, row, &problem->envelope, &design);
    set_legs(table, row, &design, leg_varies && !isnan(design.deviation));
    for (size_t i = 0; i < problem->objectives; i++) {
        const plp_metric *metric = &problem->criteria[i].condition.metric;
        if (metric->output == NULL && !(leg_varies && plp_key_leg(metric->key) != 0)) {
            set_named(table, metric->name, metric->dimension, row,
                      plp_metric_value(metric, &design, NULL));
        }
    }
}

plp_table *plp_optimum_rows(plp_judges *judges, plp_table_kind kind,
                            const plp_candidate *candidates, size_t count) {
    const plp_problem *problem = judges->problem;
    plp_table *table = plp_table_new(kind, count);
    add_range_columns(table, &problem->varied, PLP_USE_INPUT);
    add_range_columns(table, &problem->envelope, PLP_USE_MAIN);
    for (size_t row = 0; row < count; row++) {
        set_inputs(problem, table, row, &candidates[row]);
    }
    const size_t first = add_result_columns(problem, table);
    for (size_t row = 0; row < count; row++) {
        const plp_design design =
            plp_candidate_design(problem, &candidates[row], candidates[row].worst);
        set_solved(judges, table, first, row, &design);
        const plp_metric *second = &problem->criteria[1].condition.metric;
        if (problem->objectives == 2 && second->output != NULL) { /* may be worst elsewhere */
            set_named(table, second->name, second->dimension, row,
                      plp_candidate_value(problem, &candidates[row], 1));
        }
    }
    return table;
}

void plp_optimum_legs(const plp_problem *problem, const plp_candidate *best, plp_table *outcome) {
    const plp_design design = plp_candidate_design(problem, best, best->worst);
    double legs[2];
    plp_design_legs(&design, legs);
    plp_table_add_note(outcome, "Build %s = %s and %s = %s (deviation %.3f), with fill_ratio = %s.",
                       leg_key(&design, 0)->name, plp_phrase_value(legs[0], PLP_LENGTH).text,
                       leg_key(&design, 1)->name, plp_phrase_value(legs[1], PLP_LENGTH).text,
                       2 * fabs(legs[1] - legs[0]) / (legs[0] + legs[1]),
                       plp_phrase_value(design.fill_ratio, PLP_NUMBER).text);
}

void plp_optimum_envelope(plp_judges *judges, const plp_candidate *best, plp_table *outcome) {
    const plp_problem *problem = judges->problem;
    if (problem->envelope.count == 0) {
        return;
    }
    plp_table *part = plp_table_new(PLP_TABLE_GRID, problem->envelope_size);
    add_range_columns(part, &problem->envelope, PLP_USE_INPUT);
    const size_t first = add_result_columns(problem, part);
    for (size_t point = 0; point < problem->envelope_size; point++) {
        const plp_design design = plp_candidate_design(problem, best, point);
        set_range_cells(part, 0, point, &problem->envelope, &design);
        set_solved(judges, part, first, point, &design);
    }
    plp_table_add_part(outcome, "envelope", "This design over the envelope", part);
}

static void set_comparison(plp_judges *judges, plp_table *part, size_t row,
                           const plp_candidate *candidate) {
    const plp_problem *problem = judges->problem;
    const plp_metric *objective = &problem->criteria[0].condition.metric;
    const plp_design design = plp_candidate_design(problem, candidate, candidate->worst);
    const plp_result result = solve_point(judges, &design, NULL);
    plp_table_set_text(part, 0, row, candidate->uniform ? "uniform" : "best");
    set_legs(part, row, &design, false);
    set_named(part, objective->name, objective->dimension, row,
              plp_candidate_value(problem, candidate, 0));
    set_named(part, "resistance", PLP_RESISTANCE, row, result.resistance);
    set_named(part, "mass_flow", PLP_MASS_FLOW, row, result.mass_flow);
}

static void note_gain(const plp_problem *problem, const plp_candidate *best,
                      const plp_candidate *uniform, plp_table *outcome) {
    static const char *const kept[] = {"volume", "mean bore", "leg 1", "leg 2"};
    const plp_criterion *objective = &problem->criteria[0];
    const plp_metric *metric = &objective->condition.metric;
    const char *same = kept[plp_candidate_design(problem, best, best->worst).hold];
    if (!plp_candidate_solved(uniform)) {
        plp_table_add_note(outcome, "The uniform pipe of the same %s has no solution (%s).", same,
                           plp_status_name(uniform->status));
        return;
    }
    const double change = objective->sign * plp_candidate_loss(problem, best, uniform);
    if (fabs(change) < 5e-5 || !isfinite(change)) {
        if (uniform->violation > 0) {
            plp_table_add_note(outcome, "The uniform pipe of the same %s breaks a constraint.",
                               same);
        } else if (isfinite(change)) {
            plp_table_add_note(outcome,
                               "There is no gain in %s over the uniform pipe of the same %s.",
                               metric->name, same);
        }
        return;
    }
    plp_table_add_note(
        outcome, "%s over the uniform pipe of the same %s: %s is %s against %s, %.3g %% %s%s.",
        objective->sign * change < 0 ? "Gain" : "No gain", same, metric->name,
        plp_phrase_value(plp_candidate_value(problem, best, 0), metric->dimension).text,
        plp_phrase_value(plp_candidate_value(problem, uniform, 0), metric->dimension).text,
        100 * fabs(change), change > 0 ? "higher" : "lower",
        uniform->violation > 0 ? "; the uniform pipe breaks a constraint" : "");
}

plp_code plp_optimum_gain(plp_judges *judges, const plp_candidate *best, plp_table *outcome,
                          plp_error *error) {
    plp_candidate uniform = *best;
    uniform.uniform = true;
    PLP_TRY(plp_judges_judge(judges, &uniform, 1, error));
    plp_table *part = plp_table_new(PLP_TABLE_PLAIN, 2);
    plp_table_text_column(part, "design", PLP_USE_MAIN);
    set_comparison(judges, part, 0, best);
    set_comparison(judges, part, 1, &uniform);
    const double loss =
        plp_candidate_solved(&uniform) ? plp_candidate_loss(judges->problem, best, &uniform) : NAN;
    set_named(part, "gain", PLP_PERCENT, 0, isfinite(loss) ? 0 - loss : NAN);
    plp_table_add_part(outcome, "gain", "Beside the uniform pipe, all else equal", part);
    note_gain(judges->problem, best, &uniform, outcome);
    return PLP_SUCCESS;
}

void plp_optimum_constraints(const plp_problem *problem, const plp_candidate *best,
                             const bool *active, plp_table *outcome) {
    if (problem->criteria_count == problem->objectives) {
        return;
    }
    plp_table *part = plp_table_new(PLP_TABLE_PLAIN, problem->criteria_count - problem->objectives);
    const size_t text = plp_table_text_column(part, "constraint", PLP_USE_MAIN);
    const size_t value = plp_table_number_column(part, "value", PLP_NUMBER, PLP_USE_MAIN);
    const size_t state = plp_table_text_column(part, "state", PLP_USE_MAIN);
    for (size_t i = problem->objectives, row = 0; i < problem->criteria_count; i++, row++) {
        const plp_condition *condition = &problem->criteria[i].condition;
        const plp_phrase phrase = plp_phrase_condition(condition);
        const bool binds = active != NULL && active[i];
        plp_table_set_text(part, text, row, phrase.text);
        plp_table_set_number(part, value, row,
                             plp_from_si(plp_shown_unit(condition->metric.dimension),
                                         plp_candidate_value(problem, best, i)));
        plp_table_set_text(part, state, row,
                           plp_candidate_meets(problem, best, i) ? (binds ? "active" : "slack")
                                                                 : "broken");
        if (binds) {
            plp_table_add_note(outcome, "The constraint %s is active: it holds the optimum back.",
                               phrase.text);
        }
    }
    plp_table_add_part(outcome, "constraints", "Constraints", part);
}
