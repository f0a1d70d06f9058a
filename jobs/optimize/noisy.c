/* Optimizes a noisy model. The surrogates choose the design and draw its surroundings. The figures
 * given for it come from fresh seeds, as the solves that made it win are likely to be lucky. */
#include "io/text/units.h"
#include "jobs/optimize/methods.h"
#include "jobs/optimize/optimum.h"
#include "jobs/optimize/study.h"

#include <math.h>
#include <stdlib.h>

enum { MAP_SIDE = 26, MOST_VALUES_SEARCHED = 24 };

static const double doubtful_errors = 2; /* by which a constraint may be missed through scatter */
static const double safe_chance = 0.95;

/* ---- Around the optimum ---- */

static double value_at(const plp_study *study, plp_site site, size_t axis, unsigned level) {
    site.level[axis] = level;
    const plp_candidate candidate = plp_study_candidate(study, &site);
    const plp_design design = plp_candidate_design(study->problem, &candidate, 0);
    return plp_design_get(&design, study->problem->variables[axis].range->key).number;
}

static void add_range(const plp_study *study, const plp_site *best, size_t axis, plp_table *part,
                      plp_table *outcome) {
    const plp_problem *problem = study->problem;
    const plp_key *key = problem->variables[axis].range->key;
    unsigned ends[2];
    plp_posterior_range(study->posterior, best, axis, ends);
    const double first = value_at(study, *best, axis, ends[0]);
    const double last = value_at(study, *best, axis, ends[1]);
    const double values[] = {value_at(study, *best, axis, best->level[axis]), fmin(first, last),
                             fmax(first, last)};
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

static void add_ranges(const plp_study *study, const plp_site *best, plp_table *outcome) {
    static const char *const numbers[] = {"best", "from", "to"};
    const plp_problem *problem = study->problem;
    const plp_candidate candidate = plp_study_candidate(study, best);
    plp_table *part = plp_table_new(PLP_TABLE_PLAIN, 0);
    plp_table_text_column(part, "variable", PLP_USE_MAIN);
    plp_table_text_column(part, "unit", PLP_USE_MAIN);
    for (size_t i = 0; i < PLP_COUNT(numbers); i++) {
        plp_table_number_column(part, numbers[i], PLP_NUMBER, PLP_USE_MAIN);
    }
    for (size_t axis = 0; axis < problem->varied.count; axis++) {
        if (plp_variable_is_numeric(&problem->variables[axis])) {
            add_range(study, best, axis, part, outcome);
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

static void add_constraints(const plp_study *study, const plp_site *site, const plp_candidate *best,
                            plp_table *outcome) {
    bool active[PLP_MOST_CRITERIA] = {false};
    if (find_obstacles(study, site, active)) {
        plp_table_add_note(
            outcome, "The optimum lies next to designs without a solution. Do not build it as "
                     "it is; keep a margin, such as with a higher power in --over.");
    }
    plp_optimum_constraints(study->problem, best, active, outcome);
}

static plp_code add_choices(const plp_study *study, const plp_site *best, plp_table *outcome,
                            plp_error *error) {
    const plp_problem *problem = study->problem;
    plp_candidate *leaders = malloc((problem->combinations + PLP_MOST_VARIABLES) * sizeof *leaders);
    if (leaders == NULL) {
        return PLP_NO_MEMORY(error);
    }
    size_t count = 0;
    for (size_t axis = 0; axis < problem->varied.count; axis++) {
        const unsigned levels = study->experiment.levels[axis];
        for (unsigned level = 0; !problem->variables[axis].continuous && level < levels; level++) {
            plp_site site = *best;
            site.level[axis] = level;
            if (levels <= MOST_VALUES_SEARCHED && plp_parallel_proceed(study->ledger.parallel)) {
                site = plp_posterior_best(study->posterior, axis, level);
            }
            leaders[count++] = plp_study_forecast(study, &site);
        }
    }
    const plp_candidate chosen = plp_study_forecast(study, best);
    const plp_code code = plp_optimum_choices(problem, leaders, count, &chosen, outcome, error);
    free(leaders);
    return code;
}

static plp_code add_map(const plp_study *study, const plp_site *best, plp_table *outcome,
                        plp_error *error) {
    const plp_problem *problem = study->problem;
    const plp_candidate centre = plp_study_candidate(study, best);
    size_t count = 0;
    plp_candidate *candidates = plp_map_candidates(
        problem, &centre, problem->axes == 1 ? PLP_CONTINUOUS_LEVELS : MAP_SIDE, &count);
    if (candidates == NULL) {
        return PLP_NO_MEMORY(error);
    }
    for (size_t i = 0; i < count; i++) {
        plp_site site = *best;
        for (size_t axis = 0; axis < problem->varied.count; axis++) {
            const plp_variable *variable = &problem->variables[axis];
            if (variable->continuous) {
                site.level[axis] = (unsigned)lround(candidates[i].position[variable->axis] *
                                                    (PLP_CONTINUOUS_LEVELS - 1));
            }
        }
        candidates[i] = plp_study_forecast(study, &site);
    }
    plp_optimum_map(problem, candidates, count, outcome);
    free(candidates);
    return PLP_SUCCESS;
}

/* ---- Confirming ---- */

/* Fresh seeds may miss a limit by scatter alone. That is forgiven only where the search found it
 * more likely met than not. */
static bool stands(const plp_study *study, const plp_site *site, const plp_candidate *fresh) {
    const plp_problem *problem = study->problem;
    const plp_forecast forecast = plp_posterior_forecast(study->posterior, site);
    bool fine = plp_candidate_solved(fresh);
    for (size_t i = problem->objectives; fine && i < problem->criteria_count; i++) {
        const plp_criterion *constraint = &problem->criteria[i];
        const double excess = fresh->score[i] - constraint->sign * constraint->condition.limit;
        fine = plp_candidate_meets(problem, fresh, i) ||
               (forecast.meets[i] > 0.5 && excess <= doubtful_errors * fresh->error[i]);
    }
    return fine;
}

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

static bool has_equal_legs(const plp_problem *problem, const plp_candidate *candidate) {
    for (uint64_t point = 0; point < problem->envelope_size; point++) {
        const plp_design design = plp_candidate_design(problem, candidate, point);
        double legs[2];
        plp_design_legs(&design, legs);
        if (legs[0] != legs[1]) {
            return false;
        }
    }
    return true;
}

static plp_code report_optimum(plp_study *study, plp_result *envelope, plp_table **outcome,
                               plp_error *error) {
    const plp_problem *problem = study->problem;
    const plp_site site = plp_posterior_best(study->posterior, PLP_ANY_AXIS, 0);
    plp_finding pair[2];
    pair[0].candidate = pair[1].candidate = plp_study_candidate(study, &site);
    pair[1].candidate.uniform = true;
    const plp_candidate *best = &pair[0].candidate;
    const bool uniform = has_equal_legs(problem, best);
    PLP_TRY(
        plp_study_solve(study, pair, uniform ? 1 : 2, study->confirming_repeats, envelope, error));
    if (!stands(study, &site, best)) {
        *outcome = report_rejected(problem, pair);
        return PLP_SUCCESS;
    }
    if (uniform) {
        pair[1] = pair[0];
        pair[1].candidate.uniform = true;
    }
    *outcome = plp_optimum_rows(problem, PLP_TABLE_OPTIMUM, pair, 1);
    plp_optimum_legs(problem, best, *outcome);
    plp_optimum_gain(problem, &pair[0], &pair[1], *outcome);
    add_ranges(study, &site, *outcome);
    add_constraints(study, &site, best, *outcome);
    note_doubts(problem, pair, 1, *outcome);
    PLP_TRY(add_choices(study, &site, *outcome, error));
    plp_optimum_envelope(problem, best, envelope, *outcome);
    return problem->axes > 0 ? add_map(study, &site, *outcome, error) : PLP_SUCCESS;
}

static int compare_findings(const void *left, const void *right) {
    const double *a = ((const plp_finding *)left)->candidate.score;
    const double *b = ((const plp_finding *)right)->candidate.score;
    const size_t objective = a[0] == b[0];
    return (a[objective] > b[objective]) - (a[objective] < b[objective]);
}

static plp_code report_front(plp_study *study, plp_table **outcome, plp_error *error) {
    plp_site sites[PLP_MOST_CONFIRMED];
    plp_finding fresh[PLP_MOST_CONFIRMED];
    plp_finding front[PLP_MOST_CONFIRMED];
    const size_t count = plp_posterior_front(study->posterior, sites, study->confirmed);
    for (size_t i = 0; i < count; i++) {
        fresh[i].candidate = plp_study_candidate(study, &sites[i]);
    }
    PLP_TRY(plp_study_solve(study, fresh, count, study->confirming_repeats, NULL, error));
    size_t standing = 0;
    for (size_t i = 0; i < count; i++) {
        if (stands(study, &sites[i], &fresh[i].candidate)) {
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
    if (problem->objectives == 2) {
        return report_front(study, outcome, error);
    }
    plp_result *envelope = malloc(2 * problem->envelope_size * sizeof *envelope);
    const plp_code code =
        envelope != NULL ? report_optimum(study, envelope, outcome, error) : PLP_NO_MEMORY(error);
    free(envelope);
    return code;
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
