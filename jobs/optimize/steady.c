/* Optimizes a steady model, and reports the optimum, the front, or why there is none. */
#include "jobs/optimize/methods.h"
#include "jobs/optimize/optimum.h"
#include "jobs/optimize/search.h"
#include "jobs/optimize/surroundings.h"

#include <math.h>
#include <stdlib.h>

enum { CURVE_POINTS = 101, MAP_SIDE = 33, COSTLY_MAP_SIDE = 17, LEAST_MAP_SIDE = 9 };
enum { LEAST_DESIGNS_PER_AXIS = 6 };

static const uint64_t no_limit = UINT64_C(1) << 52;

/* What the report solves again, for all its outputs. It is kept back from a budget. */
static uint64_t reserved_solves(const plp_problem *problem) {
    if (problem->objectives == 2) {
        return problem->axes > 0 ? PLP_MOST_FRONT_POINTS : problem->combinations;
    }
    return 2 * problem->envelope_size + 1;
}

static plp_result solve_again(plp_evaluator *evaluator, const plp_candidate *candidate,
                              uint64_t point) {
    const plp_design design = plp_candidate_design(evaluator->problem, candidate, point);
    plp_solver *solver = plp_parallel_solver(evaluator->parallel);
    plp_result result;
    plp_solver_forget(solver);
    plp_solver_solve(solver, &design, evaluator->problem->shows_max_power, &result, NULL);
    evaluator->solves++;
    evaluator->limit++;
    return result;
}

static plp_finding find(plp_evaluator *evaluator, const plp_candidate *candidate) {
    return (plp_finding){*candidate, solve_again(evaluator, candidate, candidate->worst)};
}

static plp_code add_gain(plp_evaluator *evaluator, const plp_finding *best, plp_table *outcome,
                         plp_error *error) {
    plp_candidate uniform = best->candidate;
    uniform.uniform = true;
    evaluator->limit += evaluator->problem->envelope_size;
    PLP_TRY(plp_evaluator_batch(evaluator, &uniform, 1, error));
    const plp_finding beside = find(evaluator, &uniform);
    plp_optimum_gain(evaluator->problem, best, &beside, outcome);
    return PLP_SUCCESS;
}

static plp_code add_map(plp_evaluator *evaluator, const plp_candidate *best, plp_table *outcome,
                        plp_error *error) {
    const plp_problem *problem = evaluator->problem;
    const bool costly = problem->needs_max_power || problem->envelope_size > 4;
    const double affordable = (double)plp_evaluator_affordable(evaluator);
    const double side = problem->axes == 1
                            ? fmin(CURVE_POINTS, affordable)
                            : fmin(costly ? COSTLY_MAP_SIDE : MAP_SIDE, sqrt(affordable));
    if (side < LEAST_MAP_SIDE) {
        plp_table_add_note(outcome, "The budget left no room for a map.");
        return PLP_SUCCESS;
    }
    size_t count = 0;
    plp_candidate *candidates = plp_map_candidates(problem, best, (size_t)side, &count);
    const plp_code code = candidates != NULL
                              ? plp_evaluator_batch(evaluator, candidates, count, error)
                              : PLP_NO_MEMORY(error);
    if (code == PLP_SUCCESS) {
        plp_optimum_map(problem, candidates, count, outcome);
    }
    free(candidates);
    return code;
}

static plp_code describe_optimum(const plp_multistart *search, const plp_finding *best,
                                 const plp_result *envelope, plp_table *outcome, plp_error *error) {
    plp_evaluator *evaluator = search->evaluator;
    const plp_problem *problem = evaluator->problem;
    plp_optimum_legs(problem, &best->candidate, outcome);
    PLP_TRY(add_gain(evaluator, best, outcome, error));
    PLP_TRY(plp_optimum_surroundings(evaluator, &best->candidate, outcome, error));
    PLP_TRY(plp_optimum_choices(problem, search->found.items, search->found.count, &best->candidate,
                                outcome, error));
    plp_optimum_envelope(problem, &best->candidate, envelope, outcome);
    return problem->axes > 0 ? add_map(evaluator, &best->candidate, outcome, error) : PLP_SUCCESS;
}

static plp_code report_optimum(const plp_multistart *search, const plp_candidate *best,
                               plp_table **outcome, plp_error *error) {
    const plp_problem *problem = search->evaluator->problem;
    plp_result *envelope = malloc(problem->envelope_size * sizeof *envelope);
    if (envelope == NULL) {
        return PLP_NO_MEMORY(error);
    }
    for (uint64_t point = 0; point < problem->envelope_size; point++) {
        envelope[point] = solve_again(search->evaluator, best, point);
    }
    const plp_finding finding = {*best, envelope[best->worst]};
    *outcome = plp_optimum_rows(problem, PLP_TABLE_OPTIMUM, &finding, 1);
    const plp_code code = describe_optimum(search, &finding, envelope, *outcome, error);
    free(envelope);
    return code;
}

static plp_code report_front(const plp_multistart *search, plp_table **outcome, plp_error *error) {
    plp_finding *front = malloc(search->found.count * sizeof *front);
    if (front == NULL) {
        return PLP_NO_MEMORY(error);
    }
    for (size_t i = 0; i < search->found.count; i++) {
        front[i] = find(search->evaluator, &search->found.items[i]);
    }
    *outcome = plp_optimum_front(search->evaluator->problem, front, search->found.count);
    free(front);
    return PLP_SUCCESS;
}

static plp_code report(const plp_multistart *search, const plp_candidate *best, plp_table **outcome,
                       plp_error *error) {
    plp_evaluator *evaluator = search->evaluator;
    const plp_problem *problem = evaluator->problem;
    if (!plp_candidate_solved(best)) {
        const plp_finding typical = find(
            evaluator,
            &search->found.items[plp_typical_failure(search->found.items, search->found.count)]);
        return plp_optimum_unsolved(problem, plp_parallel_solver(evaluator->parallel), &typical,
                                    search->found.count, outcome, error);
    }
    if (best->violation > 0) {
        const plp_finding nearest = find(evaluator, best);
        *outcome = plp_optimum_infeasible(problem, &nearest);
        return PLP_SUCCESS;
    }
    return problem->objectives == 1 ? report_optimum(search, best, outcome, error)
                                    : report_front(search, outcome, error);
}

static plp_code search_and_report(plp_multistart *search, plp_table **outcome, plp_error *error) {
    plp_evaluator *evaluator = search->evaluator;
    plp_candidate best[2];
    PLP_TRY(plp_multistart_best(search, best, error));
    if (best->violation == 0 && evaluator->problem->objectives == 2) {
        PLP_TRY(plp_multistart_front(search, best, error));
    }
    const uint64_t searched = evaluator->solves;
    const bool cut_short = evaluator->refused > 0;
    PLP_TRY(report(search, best, outcome, error));
    if (cut_short) {
        plp_table_add_note(*outcome, "The budget cut the search short; a larger one may find a "
                                     "better design.");
    }
    if (search->neglects_values) {
        plp_table_add_note(*outcome, "The budget paid for local searches from the best samples "
                                     "only, so a listed value may be better than choices shows.");
    }
    if (evaluator->unconverged > 0) {
        plp_table_add_note(
            *outcome, "%llu of %llu solves did not converge and count as infeasible.",
            (unsigned long long)evaluator->unconverged, (unsigned long long)evaluator->solves);
    }
    plp_table_add_part(*outcome, "effort", NULL, plp_optimum_effort(searched, evaluator->solves));
    return PLP_SUCCESS;
}

plp_code plp_optimize_steady(const plp_problem *problem, plp_parallel *parallel,
                             plp_table **outcome, plp_error *error) {
    const uint64_t reserve = reserved_solves(problem);
    const uint64_t designs = problem->combinations * (1 + LEAST_DESIGNS_PER_AXIS * problem->axes);
    PLP_TRY(plp_check_budget(problem, designs * problem->envelope_size + reserve, error));
    plp_evaluator evaluator = {.problem = problem,
                               .parallel = parallel,
                               .limit = problem->budget > 0 ? problem->budget - reserve : no_limit};
    plp_multistart search = {.evaluator = &evaluator};
    const plp_code code = search_and_report(&search, outcome, error);
    PLP_ARRAY_FREE(&search.found);
    return code;
}
