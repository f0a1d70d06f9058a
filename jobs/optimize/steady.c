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

static plp_result solve_again(plp_judges *judges, const plp_candidate *candidate, uint64_t point) {
    const plp_design design = plp_candidate_design(judges->problem, candidate, point);
    plp_solver *solver = plp_parallel_solver(judges->parallel);
    plp_result result;
    plp_solver_forget(solver);
    plp_solver_solve(solver, &design, judges->problem->shows_max_power, &result, NULL);
    judges->solves++;
    judges->limit++;
    return result;
}

static plp_finding find(plp_judges *judges, const plp_candidate *candidate) {
    return (plp_finding){*candidate, solve_again(judges, candidate, candidate->worst)};
}

static plp_code add_gain(plp_judges *judges, const plp_finding *best, plp_table *outcome,
                         plp_error *error) {
    plp_candidate uniform = best->candidate;
    uniform.uniform = true;
    judges->limit += judges->problem->envelope_size;
    PLP_TRY(plp_judges_judge(judges, &uniform, 1, error));
    const plp_finding beside = find(judges, &uniform);
    plp_optimum_gain(judges->problem, best, &beside, outcome);
    return PLP_SUCCESS;
}

static plp_code add_map(plp_judges *judges, const plp_candidate *best, plp_table *outcome,
                        plp_error *error) {
    const plp_problem *problem = judges->problem;
    const bool costly = problem->needs_max_power || problem->envelope_size > 4;
    const double affordable = (double)plp_judges_affordable(judges);
    const double side = problem->axes == 1
                            ? fmin(CURVE_POINTS, affordable)
                            : fmin(costly ? COSTLY_MAP_SIDE : MAP_SIDE, sqrt(affordable));
    if (side < LEAST_MAP_SIDE) {
        plp_table_add_note(outcome, "The budget left no room for a map.");
        return PLP_SUCCESS;
    }
    size_t count = 0;
    plp_candidate *candidates = plp_map_candidates(problem, best, (size_t)side, &count);
    const plp_code code = candidates != NULL ? plp_judges_judge(judges, candidates, count, error)
                                             : PLP_NO_MEMORY(error);
    if (code == PLP_SUCCESS) {
        plp_optimum_map(problem, candidates, count, outcome);
    }
    free(candidates);
    return code;
}

static plp_code describe_optimum(const plp_multistart *search, const plp_finding *best,
                                 const plp_result *envelope, plp_table *outcome, plp_error *error) {
    plp_judges *judges = search->judges;
    const plp_problem *problem = judges->problem;
    plp_optimum_legs(problem, &best->candidate, outcome);
    PLP_TRY(add_gain(judges, best, outcome, error));
    PLP_TRY(plp_optimum_surroundings(judges, &best->candidate, outcome, error));
    PLP_TRY(plp_optimum_choices(problem, search->candidates, search->count, &best->candidate,
                                outcome, error));
    plp_optimum_envelope(problem, &best->candidate, envelope, outcome);
    return problem->axes > 0 ? add_map(judges, &best->candidate, outcome, error) : PLP_SUCCESS;
}

static plp_code report_optimum(const plp_multistart *search, const plp_candidate *best,
                               plp_table **outcome, plp_error *error) {
    const plp_problem *problem = search->judges->problem;
    plp_result *envelope = malloc(problem->envelope_size * sizeof *envelope);
    if (envelope == NULL) {
        return PLP_NO_MEMORY(error);
    }
    for (uint64_t point = 0; point < problem->envelope_size; point++) {
        envelope[point] = solve_again(search->judges, best, point);
    }
    const plp_finding finding = {*best, envelope[best->worst]};
    *outcome = plp_optimum_rows(problem, PLP_TABLE_OPTIMUM, &finding, 1);
    const plp_code code = describe_optimum(search, &finding, envelope, *outcome, error);
    free(envelope);
    return code;
}

static plp_code report_front(const plp_multistart *search, plp_table **outcome, plp_error *error) {
    plp_finding *front = malloc(search->count * sizeof *front);
    if (front == NULL) {
        return PLP_NO_MEMORY(error);
    }
    for (size_t i = 0; i < search->count; i++) {
        front[i] = find(search->judges, &search->candidates[i]);
    }
    *outcome = plp_outcome_front(search->judges->problem, front, search->count);
    free(front);
    return PLP_SUCCESS;
}

static plp_code report(const plp_multistart *search, const plp_candidate *best, plp_table **outcome,
                       plp_error *error) {
    plp_judges *judges = search->judges;
    const plp_problem *problem = judges->problem;
    if (!plp_candidate_solved(best)) {
        const plp_finding typical = find(
            judges, &search->candidates[plp_typical_failure(search->candidates, search->count)]);
        return plp_outcome_unsolved(problem, plp_parallel_solver(judges->parallel), &typical,
                                    search->count, outcome, error);
    }
    if (best->violation > 0) {
        const plp_finding nearest = find(judges, best);
        *outcome = plp_outcome_infeasible(problem, &nearest);
        return PLP_SUCCESS;
    }
    return problem->objectives == 1 ? report_optimum(search, best, outcome, error)
                                    : report_front(search, outcome, error);
}

static plp_code search_and_report(plp_multistart *search, plp_table **outcome, plp_error *error) {
    plp_judges *judges = search->judges;
    plp_candidate best[2];
    PLP_TRY(plp_multistart_best(search, best, error));
    if (best->violation == 0 && judges->problem->objectives == 2) {
        PLP_TRY(plp_multistart_front(search, best, error));
    }
    const uint64_t searched = judges->solves;
    const bool cut_short = judges->refused > 0;
    PLP_TRY(report(search, best, outcome, error));
    if (cut_short) {
        plp_table_add_note(*outcome, "The budget cut the search short; a larger one may find a "
                                     "better design.");
    }
    if (judges->unconverged > 0) {
        plp_table_add_note(
            *outcome, "%llu of %llu solves did not converge and count as infeasible.",
            (unsigned long long)judges->unconverged, (unsigned long long)judges->solves);
    }
    plp_table_add_part(*outcome, "effort", NULL, plp_outcome_effort(searched, judges->solves));
    return PLP_SUCCESS;
}

plp_code plp_optimize_steady(const plp_problem *problem, plp_parallel *parallel,
                             plp_table **outcome, plp_error *error) {
    const uint64_t reserve = reserved_solves(problem);
    const uint64_t designs = problem->combinations * (1 + LEAST_DESIGNS_PER_AXIS * problem->axes);
    PLP_TRY(plp_check_budget(problem, designs * problem->envelope_size + reserve, error));
    plp_judges judges = {.problem = problem,
                         .parallel = parallel,
                         .limit = problem->budget > 0 ? problem->budget - reserve : no_limit};
    plp_multistart search = {.judges = &judges};
    const plp_code code = search_and_report(&search, outcome, error);
    free(search.candidates);
    return code;
}
