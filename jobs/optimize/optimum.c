#include "jobs/optimize/optimum.h"

#include "base/text.h"
#include "io/text/units.h"
#include "models/caveat.h"

#include <math.h>

static const char built_prefix[] = "built_";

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
    if (column != NULL && row < plp_table_rows(table)) {
        column->numbers[row] = value;
    }
}

static plp_dimension error_dimension(plp_dimension dimension) {
    return dimension == PLP_TEMPERATURE ? PLP_TEMPERATURE_DIFFERENCE : dimension;
}

static void set_error(plp_table *table, const char *name, plp_dimension dimension, size_t row,
                      double error) {
    char heading[64];
    plp_format(heading, sizeof heading, "%s_error", name);
    set_named(table, heading, error_dimension(dimension), row, error);
}

void plp_optimum_criterion_columns(const plp_problem *problem, size_t criterion, const char *name,
                                   plp_column_use use, plp_table *table) {
    const plp_metric *metric = &problem->criteria[criterion].condition.metric;
    plp_table_number_column(table, name, metric->dimension, use);
    if (problem->noisy && metric->output != NULL) {
        set_error(table, name, metric->dimension, 0, NAN);
    }
}

void plp_optimum_set_criterion(const plp_problem *problem, const plp_candidate *candidate,
                               size_t criterion, const char *name, plp_table *table, size_t row) {
    const plp_metric *metric = &problem->criteria[criterion].condition.metric;
    set_named(table, name, metric->dimension, row,
              plp_candidate_value(problem, candidate, criterion));
    if (problem->noisy && metric->output != NULL) {
        set_error(table, name, metric->dimension, row,
                  plp_candidate_solved(candidate) ? candidate->error[criterion] : NAN);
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
    const unsigned scope = problem->scope | (problem->shows_max_power ? PLP_SCOPE_MAX_POWER : 0);
    for (size_t i = 0; i < problem->criteria_count; i++) {
        const plp_metric *metric = &problem->criteria[i].condition.metric;
        if (metric->output != NULL && metric->output->level > level) {
            level = metric->output->level;
        }
        const plp_output *error = problem->criteria[i].error;
        level = error != NULL && error->level > level ? error->level : level;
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

plp_table *plp_optimum_rows(const plp_problem *problem, plp_table_kind kind,
                            const plp_finding *findings, size_t count) {
    plp_table *table = plp_table_new(kind, count);
    add_range_columns(table, &problem->varied, PLP_USE_INPUT);
    add_range_columns(table, &problem->envelope, PLP_USE_MAIN);
    for (size_t row = 0; row < count; row++) {
        set_inputs(problem, table, row, &findings[row].candidate);
    }
    const size_t first = add_result_columns(problem, table);
    for (size_t row = 0; row < count; row++) {
        const plp_candidate *candidate = &findings[row].candidate;
        plp_table_set_result(table, first, row, &findings[row].result, NULL);
        const plp_criterion *second = &problem->criteria[1];
        const plp_metric *metric = &second->condition.metric;
        if (problem->objectives == 2 && metric->output != NULL) { /* may be worst elsewhere */
            set_named(table, metric->name, metric->dimension, row,
                      plp_candidate_value(problem, candidate, 1));
            if (second->error != NULL && plp_candidate_solved(candidate)) {
                set_error(table, metric->name, metric->dimension, row, candidate->error[1]);
            }
        }
    }
    return table;
}

void plp_optimum_legs(const plp_problem *problem, const plp_candidate *best, plp_table *outcome) {
    const plp_design design = plp_candidate_design(problem, best, best->worst);
    double legs[2];
    plp_design_legs(&design, legs);
    double mass = NAN;
    double volume = NAN;
    plp_design_filling(&design, &mass, &volume);
    char charge[sizeof(plp_phrase) + 32] = "";
    if (isfinite(mass)) {
        plp_format(charge, sizeof charge, ", a charge of %s",
                   plp_phrase_in(&problem->units, mass, PLP_MASS).text);
    }
    plp_table_add_note(
        outcome, "Build %s = %s and %s = %s (deviation %.3f), with fill_ratio = %s%s.",
        leg_key(&design, 0)->name, plp_phrase_in(&problem->units, legs[0], PLP_LENGTH).text,
        leg_key(&design, 1)->name, plp_phrase_in(&problem->units, legs[1], PLP_LENGTH).text,
        2 * fabs(legs[1] - legs[0]) / (legs[0] + legs[1]),
        plp_phrase_in(&problem->units, plp_design_fill_ratio(&design), PLP_NUMBER).text, charge);
    plp_error caveat;
    if (plp_design_caveat(&design, &caveat)) {
        plp_table_add_note(outcome, "%s", caveat.message);
    }
}

void plp_optimum_bound(const plp_problem *problem, const plp_candidate *best,
                       const plp_variable *variable, plp_table *outcome) {
    /* Shares of the range. A noisy search seldom lands on the very end of a slope. */
    const double exact = 1e-4;
    const double margin = problem->noisy && variable->continuous ? 0.04 : exact;
    const plp_range *range = variable->range;
    if (!plp_variable_is_numeric(variable) || range->list != NULL || range->count == 1) {
        return;
    }
    const double position =
        variable->continuous
            ? best->position[variable->axis]
            : (double)plp_variable_digit(variable, best->combination) / (double)(range->count - 1);
    if (position > margin && position < 1 - margin) {
        return;
    }
    const double end =
        variable->continuous ? range->last : plp_range_at(range, range->count - 1).number;
    const double bound = position < 0.5 ? range->first : end;
    const bool lower = (position < 0.5) == (range->first < range->last);
    const bool movable = bound > range->key->minimum && bound < range->key->maximum;
    plp_table_add_note(outcome, "The optimum lies %s the %s bound of %s (%s)%s.",
                       fmin(position, 1 - position) <= exact ? "on" : "near",
                       lower ? "lower" : "upper", range->key->name,
                       plp_phrase_in(&problem->units, bound, range->key->dimension).text,
                       movable ? "; a wider range may hold a better design" : "");
}

void plp_optimum_envelope(const plp_problem *problem, const plp_candidate *best,
                          const plp_result *results, plp_table *outcome) {
    if (problem->envelope.count == 0) {
        return;
    }
    plp_table *part = plp_table_new(PLP_TABLE_GRID, problem->envelope_size);
    add_range_columns(part, &problem->envelope, PLP_USE_INPUT);
    const size_t first = add_result_columns(problem, part);
    for (size_t point = 0; point < problem->envelope_size; point++) {
        const plp_design design = plp_candidate_design(problem, best, point);
        set_range_cells(part, 0, point, &problem->envelope, &design);
        plp_table_set_result(part, first, point, &results[point], NULL);
    }
    plp_table_add_part(outcome, "envelope", "This design over the envelope", part);
}

static void set_comparison(const plp_problem *problem, plp_table *part, size_t row,
                           const plp_finding *finding) {
    const plp_candidate *candidate = &finding->candidate;
    const plp_design design = plp_candidate_design(problem, candidate, candidate->worst);
    plp_table_set_text(part, 0, row, candidate->uniform ? "uniform" : "best");
    set_legs(part, row, &design, false);
    plp_optimum_set_criterion(problem, candidate, 0, problem->criteria[0].condition.metric.name,
                              part, row);
    const char *const shown[] = {"resistance", problem->noisy ? "circulation" : "mass_flow"};
    for (size_t i = 0; i < PLP_COUNT(shown); i++) {
        const plp_output *output = plp_output_find(shown[i]);
        set_named(part, shown[i], output->dimension, row, plp_result_get(&finding->result, output));
        if (problem->noisy) {
            set_error(part, shown[i], output->dimension, row,
                      plp_result_get(&finding->result, plp_output_error(output)));
        }
    }
}

/* Two standard errors tell a difference from none. */
static void note_change(const plp_problem *problem, const plp_candidate *best,
                        const plp_candidate *uniform, const char *same, plp_table *outcome) {
    const plp_metric *metric = &problem->criteria[0].condition.metric;
    const double loss = plp_candidate_loss(problem, best, uniform);
    const double error = plp_candidate_loss_error(problem, best, uniform);
    char scatter[48] = "";
    if (error > 0) {
        plp_format(scatter, sizeof scatter, " (standard error %.2g %%)", 100 * error);
    }
    plp_table_add_note(
        outcome, "%s over the uniform pipe of the same %s: %s is %s against %s, %.3g %% %s%s%s.",
        fabs(loss) < 2 * error ? "No clear gain" : (loss < 0 ? "Gain" : "No gain"), same,
        metric->name,
        plp_phrase_in(&problem->units, plp_candidate_value(problem, best, 0), metric->dimension)
            .text,
        plp_phrase_in(&problem->units, plp_candidate_value(problem, uniform, 0), metric->dimension)
            .text,
        100 * fabs(loss), problem->criteria[0].sign * loss > 0 ? "higher" : "lower", scatter,
        uniform->violation > 0 ? "; the uniform pipe breaks a constraint" : "");
}

static void note_gain(const plp_problem *problem, const plp_candidate *best,
                      const plp_candidate *uniform, plp_table *outcome) {
    static const char *const kept[] = {"volume", "mean bore", "leg 1", "leg 2"};
    const char *same = kept[plp_candidate_design(problem, best, best->worst).hold];
    if (!plp_candidate_solved(uniform)) {
        plp_table_add_note(outcome, "The uniform pipe of the same %s is unsolved (%s).", same,
                           plp_status_name(uniform->status));
        return;
    }
    const double loss = plp_candidate_loss(problem, best, uniform);
    if (isfinite(loss) && fabs(loss) >= 5e-5) {
        note_change(problem, best, uniform, same, outcome);
    } else if (uniform->violation > 0) {
        plp_table_add_note(outcome, "The uniform pipe of the same %s breaks a constraint.", same);
    } else if (isfinite(loss)) {
        plp_table_add_note(outcome, "There is no gain in %s over the uniform pipe of the same %s.",
                           problem->criteria[0].condition.metric.name, same);
    }
}

void plp_optimum_gain(const plp_problem *problem, const plp_finding *best,
                      const plp_finding *uniform, plp_table *outcome) {
    plp_table *part = plp_table_new(PLP_TABLE_PLAIN, 2);
    plp_table_text_column(part, "design", PLP_USE_MAIN);
    set_comparison(problem, part, 0, best);
    set_comparison(problem, part, 1, uniform);
    const plp_candidate *dual = &best->candidate;
    const plp_candidate *plain = &uniform->candidate;
    const double loss =
        plp_candidate_solved(plain) ? plp_candidate_loss(problem, dual, plain) : NAN;
    set_named(part, "gain", PLP_PERCENT, 0, isfinite(loss) ? 0 - loss : NAN);
    if (problem->noisy) {
        set_error(part, "gain", PLP_PERCENT, 0,
                  isfinite(loss) && loss != 0 ? plp_candidate_loss_error(problem, dual, plain)
                                              : NAN);
    }
    plp_table_add_part(outcome, "gain", "Beside the uniform pipe, all else equal", part);
    note_gain(problem, dual, plain, outcome);
}

/* A noisy design that stands as the optimum may miss a limit by less than two standard errors. */
static const char *constraint_state(const plp_problem *problem, const plp_candidate *best,
                                    size_t index, const bool *active) {
    if (!plp_candidate_meets(problem, best, index)) {
        return active != NULL ? "doubtful" : "broken";
    }
    if (active == NULL) {
        return best->violation > 0 ? "slack" : "met";
    }
    return active[index] ? "active" : "slack";
}

void plp_optimum_constraints(const plp_problem *problem, const plp_candidate *best,
                             const bool *active, plp_table *outcome) {
    if (problem->criteria_count == problem->objectives) {
        return;
    }
    plp_table *part = plp_table_new(PLP_TABLE_PLAIN, problem->criteria_count - problem->objectives);
    const size_t text = plp_table_text_column(part, "constraint", PLP_USE_MAIN);
    const size_t value = plp_table_number_column(part, "value", PLP_NUMBER, PLP_USE_MAIN);
    const size_t error =
        problem->noisy ? plp_table_number_column(part, "value_error", PLP_NUMBER, PLP_USE_MAIN) : 0;
    const size_t state = plp_table_text_column(part, "state", PLP_USE_MAIN);
    for (size_t i = problem->objectives, row = 0; i < problem->criteria_count; i++, row++) {
        const plp_condition *condition = &problem->criteria[i].condition;
        const plp_phrase phrase = plp_phrase_condition(&problem->units, condition);
        const plp_unit *unit = plp_screen_unit(&problem->units, condition->metric.dimension);
        const bool binds = active != NULL && active[i];
        plp_table_set_text(part, text, row, phrase.text);
        plp_table_set_number(part, value, row,
                             plp_from_si(unit, plp_candidate_value(problem, best, i)));
        if (problem->noisy) {
            plp_table_set_number(part, error, row, best->error[i] / unit->scale);
        }
        plp_table_set_text(part, state, row, constraint_state(problem, best, i, active));
        if (binds) {
            plp_table_add_note(outcome, "The constraint %s is active: it holds the optimum back.",
                               phrase.text);
        }
    }
    plp_table_add_part(outcome, "constraints", "Constraints", part);
}
