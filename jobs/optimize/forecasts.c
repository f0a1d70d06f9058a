#include "jobs/optimize/forecasts.h"

#include "io/text/units.h"
#include "jobs/optimize/optimum.h"

#include <math.h>
#include <stdlib.h>

enum { MAP_SIDE = 26 };

static const double safe_chance = 0.95;

static void add_range(const plp_study *study, const plp_site *best, size_t axis, plp_table *part,
                      plp_table *outcome) {
    const plp_problem *problem = study->problem;
    const plp_key *key = problem->variables[axis].range->key;
    unsigned ends[2];
    plp_posterior_range(study->posterior, best, axis, ends);
    const double first = plp_study_value(study, axis, ends[0]).number;
    const double last = plp_study_value(study, axis, ends[1]).number;
    const double values[] = {plp_study_value(study, axis, best->level[axis]).number,
                             fmin(first, last), fmax(first, last)};
    const plp_unit *unit = plp_file_unit(&problem->units, key->dimension);
    const size_t row = plp_table_rows(part);
    plp_table_resize(part, row + 1);
    plp_table_set_text(part, 0, row, key->name);
    plp_table_set_text(part, 1, row, unit->name);
    for (size_t i = 0; i < PLP_COUNT(values); i++) {
        plp_table_set_number(part, 2 + i, row, plp_from_si(unit, values[i]));
    }
    if (ends[0] != ends[1]) {
        plp_table_add_note(outcome, "These runs cannot tell %s = %s from values between %s and %s.",
                           key->name,
                           plp_phrase_in(&problem->units, values[0], key->dimension).text,
                           plp_phrase_in(&problem->units, values[1], key->dimension).text,
                           plp_phrase_in(&problem->units, values[2], key->dimension).text);
    }
}

void plp_forecast_ranges(const plp_study *study, const plp_site *site, plp_table *outcome) {
    static const char *const numbers[] = {"best", "from", "to"};
    const plp_problem *problem = study->problem;
    const plp_candidate candidate = plp_study_candidate(study, site);
    plp_table *part = plp_table_new(PLP_TABLE_PLAIN, 0);
    plp_table_text_column(part, "variable", PLP_USE_MAIN);
    plp_table_text_column(part, "unit", PLP_USE_MAIN);
    for (size_t i = 0; i < PLP_COUNT(numbers); i++) {
        plp_table_number_column(part, numbers[i], PLP_NUMBER, PLP_USE_MAIN);
    }
    for (size_t axis = 0; axis < problem->varied.count; axis++) {
        if (plp_variable_is_numeric(&problem->variables[axis])) {
            add_range(study, site, axis, part, outcome);
            plp_optimum_bound(problem, &candidate, &problem->variables[axis], outcome);
        }
    }
    if (!plp_table_failed(part) && plp_table_rows(part) == 0) {
        plp_table_free(part);
        return;
    }
    plp_table_add_part(outcome, "ranges",
                       "Not shown to be worse than the best, one variable at a time", part);
}

/* Marks the constraints that a better neighbour is unsure to meet. Returns whether one is unsure to
 * have a solution. */
static bool find_obstacles(const plp_study *study, const plp_site *best, bool *active) {
    const plp_problem *problem = study->problem;
    const plp_forecast here = plp_posterior_forecast(study->posterior, best);
    bool edge = false;
    for (size_t axis = 0; axis < problem->varied.count; axis++) {
        for (unsigned level = 0; level < study->experiment.levels[axis]; level++) {
            plp_site site = *best;
            site.level[axis] = level;
            if (!study->experiment.unordered[axis] &&
                abs((int)level - (int)best->level[axis]) != 1) {
                continue;
            }
            const plp_forecast there = plp_posterior_forecast(study->posterior, &site);
            if (there.valid && problem->criteria[0].sign * (there.value[0] - here.value[0]) < 0) {
                edge = edge || (!study->experiment.unordered[axis] && there.solves < safe_chance);
                for (size_t i = problem->objectives; i < problem->criteria_count; i++) {
                    active[i] = active[i] || there.meets[i] < safe_chance;
                }
            }
        }
    }
    return edge;
}

void plp_forecast_constraints(const plp_study *study, const plp_site *site,
                              const plp_candidate *best, plp_table *outcome) {
    bool active[PLP_MOST_CRITERIA] = {false};
    if (find_obstacles(study, site, active)) {
        plp_table_add_note(
            outcome, "The optimum lies next to designs without a solution. Do not build it as "
                     "it is; keep a margin, such as with a higher power in --over.");
    }
    plp_optimum_constraints(study->problem, best, active, outcome);
}

plp_code plp_forecast_map(const plp_study *study, const plp_site *site, plp_table *outcome,
                          plp_error *error) {
    const plp_problem *problem = study->problem;
    const plp_candidate centre = plp_study_candidate(study, site);
    size_t count = 0;
    plp_candidate *candidates = plp_map_candidates(
        problem, &centre, problem->axes == 1 ? PLP_CONTINUOUS_LEVELS : MAP_SIDE, &count);
    if (candidates == NULL) {
        return PLP_NO_MEMORY(error);
    }
    for (size_t i = 0; i < count; i++) {
        plp_site there = *site;
        for (size_t axis = 0; axis < problem->varied.count; axis++) {
            const plp_variable *variable = &problem->variables[axis];
            if (variable->continuous) {
                there.level[axis] = (unsigned)lround(candidates[i].position[variable->axis] *
                                                     (PLP_CONTINUOUS_LEVELS - 1));
            }
        }
        candidates[i] = plp_study_forecast(study, &there);
    }
    plp_optimum_map(problem, candidates, count, outcome);
    free(candidates);
    return PLP_SUCCESS;
}
