#include "jobs/optimize/study.h"

#include "jobs/optimize/optimum.h"

#include <math.h>
#include <stdlib.h>

_Static_assert((int)PLP_MOST_VARIABLES <= (int)PLP_SURROGATE_AXES, "a variable is an axis");
_Static_assert((int)PLP_MOST_CRITERIA <= (int)PLP_MOST_RESPONSES, "a criterion is a response");

/* In designs, each of which is solved at every point of the envelope. */
enum { USUAL_BASE = 12, USUAL_PER_NUMBER = 24, USUAL_PER_NAME = 8, LEAST_BASE = 4, LEAST_EACH = 2 };
enum {
    USUAL_PER_NAME_AND_NUMBER = 12, /* a name gets at least this many for each number that varies */
    USUAL_REPEATS = 4,              /* of a design that is confirmed, at the most */
    LARGE_SEARCH = 48,              /* beyond this many, more designs help more than more runs */
    DESIGNS_PER_FRONT_POINT = 12
};

/* The shares of the designs that go to confirming. */
static const double optimum_share = 2.0 / 9;
static const double largest_share = 1.0 / 3; /* for a front, or for many names */

void plp_study_free(plp_study *study) {
    if (study != NULL) {
        for (size_t i = 0; i < PLP_MOST_VARIABLES; i++) {
            free(study->digits[i]);
        }
        plp_posterior_free(study->posterior);
        free(study);
    }
}

plp_value plp_study_value(const plp_study *study, size_t axis, unsigned level) {
    const plp_variable *variable = &study->problem->variables[axis];
    return variable->continuous ? (plp_value){.number = plp_variable_value(
                                                  variable, level / (PLP_CONTINUOUS_LEVELS - 1.0))}
                                : plp_range_at(variable->range, study->digits[axis][level]);
}

plp_candidate plp_study_candidate(const plp_study *study, const plp_site *site) {
    plp_candidate candidate = {0};
    for (size_t i = 0; i < study->problem->varied.count; i++) {
        const plp_variable *variable = &study->problem->variables[i];
        if (variable->continuous) {
            candidate.position[variable->axis] = site->level[i] / (PLP_CONTINUOUS_LEVELS - 1.0);
        } else {
            candidate.combination += study->digits[i][site->level[i]] * variable->stride;
        }
    }
    return candidate;
}

plp_candidate plp_study_forecast(const plp_study *study, const plp_site *site) {
    const plp_problem *problem = study->problem;
    const plp_forecast forecast = plp_posterior_forecast(study->posterior, site);
    plp_candidate candidate = plp_study_candidate(study, site);
    if (forecast.solves < 0.5) {
        const size_t typical = plp_typical_failure(study->tried, study->tried_count);
        const plp_status status = study->tried[typical].status;
        candidate.status = forecast.valid && status != PLP_OK ? status : PLP_INVALID_INPUT;
        candidate.violation = INFINITY;
        return candidate;
    }
    for (size_t i = 0; i < problem->criteria_count; i++) {
        candidate.score[i] = problem->criteria[i].sign * forecast.value[i];
        candidate.error[i] = forecast.error[i];
    }
    plp_candidate_conclude(problem, &candidate);
    return candidate;
}

/* ---- Solving ---- */

/* Solve number i is of finding i / points, at point i % points of the envelope. */
typedef struct finding_list {
    const plp_problem *problem;
    const plp_finding *findings;
    bool max_power;
} finding_list;

static plp_design design_of(const void *context, size_t index) {
    const finding_list *list = context;
    const uint64_t points = list->problem->envelope_size;
    return plp_candidate_design(list->problem, &list->findings[index / points].candidate,
                                index % points);
}

static void solve_one(const void *context, plp_solver *solver, size_t index,
                      const plp_design *design, plp_result *result) {
    (void)index;
    plp_solver_solve(solver, design, ((const finding_list *)context)->max_power, result, NULL);
}

static void take_results(const plp_problem *problem, const plp_result *results,
                         plp_finding *finding) {
    plp_candidate *candidate = &finding->candidate;
    bool solved = true;
    for (uint64_t point = 0; solved && point < problem->envelope_size; point++) {
        const plp_design design = plp_candidate_design(problem, candidate, point);
        solved = plp_candidate_take(problem, candidate, point, &design, &results[point]);
    }
    if (solved) {
        plp_candidate_conclude(problem, candidate);
    }
    finding->result = results[candidate->worst];
}

static plp_code solve_findings(plp_study *study, plp_finding *findings, size_t count,
                               double repeats, plp_result *envelopes, plp_error *error) {
    const plp_problem *problem = study->problem;
    const bool confirming = study->tried_count == study->experiment.observations;
    const finding_list list = {problem, findings,
                               confirming ? problem->shows_max_power : problem->needs_max_power};
    const plp_batch batch = {count * problem->envelope_size, repeats, &list, design_of, solve_one};
    plp_result *results = NULL;
    const plp_code code = plp_batch_solve(&study->ledger, &batch, &results, error);
    for (size_t i = 0; code == PLP_SUCCESS && i < count; i++) {
        take_results(problem, results + i * problem->envelope_size, &findings[i]);
    }
    for (size_t i = 0; code == PLP_SUCCESS && envelopes != NULL && i < batch.count; i++) {
        envelopes[i] = results[i];
    }
    free(results);
    return code;
}

/* An output without a standard error of its own, such as a chip's temperature, scatters too. It
 * gets the error that the search has learned. */
plp_code plp_study_confirm(plp_study *study, const plp_site *sites, plp_finding *findings,
                           size_t count, plp_result *envelopes, plp_error *error) {
    PLP_TRY(solve_findings(study, findings, count, study->confirming_repeats, envelopes, error));
    const double narrowing = sqrt(study->search_repeats / study->confirming_repeats);
    for (size_t i = 0; i < count; i++) {
        const plp_forecast forecast = plp_posterior_forecast(study->posterior, &sites[i]);
        double *errors = findings[i].candidate.error;
        for (size_t j = 0; j < study->problem->criteria_count; j++) {
            if (isnan(errors[j]) && !study->experiment.responses[j].exact) {
                errors[j] = narrowing * forecast.scatter[j];
            }
        }
    }
    return PLP_SUCCESS;
}

/* ---- What the method calls ---- */

static plp_code measure(void *context, plp_observation *observations, size_t count,
                        plp_error *error) {
    plp_study *study = context;
    const plp_problem *problem = study->problem;
    plp_finding *findings = malloc(count * sizeof *findings);
    if (findings == NULL) {
        return PLP_NO_MEMORY(error);
    }
    for (size_t i = 0; i < count; i++) {
        findings[i].candidate = plp_study_candidate(study, &observations[i].site);
    }
    const plp_code code =
        solve_findings(study, findings, count, study->search_repeats, NULL, error);
    for (size_t i = 0; code == PLP_SUCCESS && i < count; i++) {
        const plp_candidate *candidate = &findings[i].candidate;
        observations[i].solved = plp_candidate_solved(candidate);
        for (size_t j = 0; j < problem->criteria_count; j++) {
            observations[i].value[j] = plp_candidate_value(problem, candidate, j);
            observations[i].error[j] = candidate->error[j];
        }
        study->tried[study->tried_count] = *candidate;
        study->results[study->tried_count++] = findings[i].result;
    }
    free(findings);
    return code;
}

static bool screen(void *context, const plp_site *site, double *values) {
    const plp_study *study = context;
    const plp_problem *problem = study->problem;
    const plp_candidate candidate = plp_study_candidate(study, site);
    for (uint64_t point = 0; point < problem->envelope_size; point++) {
        const plp_design design = plp_candidate_design(problem, &candidate, point);
        if (plp_design_check(&design, NULL) != PLP_SUCCESS) {
            return false;
        }
        for (size_t i = 0; i < problem->criteria_count; i++) {
            const plp_criterion *criterion = &problem->criteria[i];
            if (study->experiment.responses[i].exact) {
                const double value = plp_metric_value(&criterion->condition.metric, &design, NULL);
                const bool worse = point == 0 || criterion->sign * (value - values[i]) > 0;
                values[i] = worse ? value : values[i];
            }
        }
    }
    return true;
}

/* ---- Setting up ---- */

/* Listed numbers are put in rising order, so that neighbouring levels are alike. */
static size_t *order_levels(const plp_variable *variable) {
    const plp_range *range = variable->range;
    const bool sorted = range->list != NULL && plp_variable_is_numeric(variable);
    size_t *digits = malloc(range->count * sizeof *digits);
    for (size_t digit = 0; digits != NULL && digit < range->count; digit++) {
        size_t level = digit;
        for (; sorted && level > 0 &&
               range->list[digits[level - 1]].number > range->list[digit].number;
             level--) {
            digits[level] = digits[level - 1];
        }
        digits[level] = digit;
    }
    return digits;
}

static plp_code set_axes(plp_study *study, plp_error *error) {
    plp_experiment *experiment = &study->experiment;
    for (size_t i = 0; i < experiment->axes; i++) {
        const plp_variable *variable = &study->problem->variables[i];
        experiment->levels[i] =
            variable->continuous ? PLP_CONTINUOUS_LEVELS : (unsigned)variable->range->count;
        experiment->unordered[i] = !plp_variable_is_numeric(variable);
        if (!variable->continuous && (study->digits[i] = order_levels(variable)) == NULL) {
            return PLP_NO_MEMORY(error);
        }
    }
    return PLP_SUCCESS;
}

/* Resistances and rises of temperature scatter in proportion to their size, and those of a pipe
 * that has stopped are many times the rest. */
static double origin_of(const plp_problem *problem, const plp_metric *metric) {
    if (plp_counts_from_sink(metric)) {
        return problem->design.sink_temperature;
    }
    return metric->output != NULL && metric->dimension == PLP_RESISTANCE ? 0 : NAN;
}

static plp_code set_responses(plp_study *study, plp_error *error) {
    const plp_problem *problem = study->problem;
    for (size_t i = 0; i < problem->criteria_count; i++) {
        const plp_criterion *criterion = &problem->criteria[i];
        const plp_metric *metric = &criterion->condition.metric;
        const bool given =
            metric->output == NULL ||
            plp_output_in_scope(metric->output, problem->scope | PLP_SCOPE_MAX_POWER);
        if (!given) {
            return plp_refuse_criterion(criterion, error);
        }
        study->experiment.responses[i] = (plp_response){.sign = criterion->sign,
                                                        .limit = criterion->condition.limit,
                                                        .origin = origin_of(problem, metric),
                                                        .exact = metric->output == NULL};
    }
    return PLP_SUCCESS;
}

static uint64_t designs_for(const plp_experiment *experiment, uint64_t base, uint64_t per_number,
                            uint64_t per_name) {
    uint64_t designs = base;
    for (size_t i = 0; i < experiment->axes; i++) {
        const uint64_t as_names = per_name * experiment->levels[i];
        designs += experiment->unordered[i] || as_names < per_number ? as_names : per_number;
    }
    return designs * experiment->objectives;
}

static uint64_t usual_designs(const plp_experiment *experiment) {
    uint64_t numbers = 0;
    for (size_t i = 0; i < experiment->axes; i++) {
        numbers += !experiment->unordered[i];
    }
    const uint64_t together = designs_for(experiment, USUAL_BASE, USUAL_PER_NUMBER, USUAL_PER_NAME);
    const uint64_t apart = USUAL_PER_NAME_AND_NUMBER * numbers * plp_experiment_names(experiment);
    return (uint64_t)fmax((double)together, fmin((double)apart, PLP_MOST_OBSERVATIONS));
}

/* Returns the designs that this takes. */
static double plan_confirming(plp_study *study, double designs) {
    const plp_problem *problem = study->problem;
    const size_t names = plp_experiment_names(&study->experiment);
    double share = largest_share;
    if (problem->objectives == 2) {
        study->confirmed =
            (size_t)fmin(fmax(designs / DESIGNS_PER_FRONT_POINT, 3), PLP_MOST_FRONT_SITES);
    } else {
        study->confirms_names =
            names > 0 && names < PLP_MOST_FINALISTS && (double)names + 1 <= largest_share * designs;
        study->confirmed = 1 + (study->confirms_names ? names : 1);
        share = optimum_share;
    }
    const double each = share * designs / (double)study->confirmed + 1e-9;
    study->confirming_repeats = plp_possible_repeats(
        &problem->design, problem->budget > 0 ? each : fmin(each, USUAL_REPEATS));
    return (double)study->confirmed * study->confirming_repeats;
}

static plp_code share_budget(plp_study *study, plp_error *error) {
    const plp_problem *problem = study->problem;
    plp_experiment *experiment = &study->experiment;
    const uint64_t points = problem->envelope_size;
    PLP_TRY(plp_check_budget(problem, points * designs_for(experiment, LEAST_BASE, LEAST_EACH, 1),
                             error));
    const uint64_t designs =
        problem->budget > 0 ? problem->budget / points : usual_designs(experiment);
    const double confirming = plan_confirming(study, (double)designs);
    const double searching = (double)designs - confirming;
    const double repeats =
        plp_possible_repeats(&problem->design, ceil(searching / PLP_MOST_OBSERVATIONS));
    experiment->observations = (size_t)fmin(searching / repeats, PLP_MOST_OBSERVATIONS);
    const bool large = problem->budget == 0 && repeats == 1 && searching > LARGE_SEARCH;
    study->search_repeats = large ? 0.5 : repeats;
    study->ledger.planned =
        points * (uint64_t)((double)experiment->observations * repeats + confirming);
    return PLP_SUCCESS;
}

plp_code plp_study_run(const plp_problem *problem, plp_parallel *parallel, plp_study **result,
                       plp_error *error) {
    plp_study *study = *result = calloc(1, sizeof *study);
    if (study == NULL) {
        return PLP_NO_MEMORY(error);
    }
    study->problem = problem;
    study->ledger = (plp_ledger){.parallel = parallel, .seed = problem->seed};
    study->experiment = (plp_experiment){.axes = problem->varied.count,
                                         .objectives = problem->objectives,
                                         .response_count = problem->criteria_count,
                                         .seed = problem->seed,
                                         .context = study,
                                         .screen = screen,
                                         .measure = measure,
                                         .job = parallel};
    PLP_TRY(set_axes(study, error));
    PLP_TRY(set_responses(study, error));
    PLP_TRY(share_budget(study, error));
    return plp_bayesian_run(&study->experiment, &study->posterior, error);
}
