#include "jobs/optimize/campaign.h"

#include "jobs/optimize/optimum.h"
#include "jobs/sobol.h"
#include "models/model.h"

#include <math.h>
#include <stdatomic.h>
#include <stdlib.h>

_Static_assert((int)PLP_MOST_VARIABLES <= (int)PLP_SURROGATE_AXES, "a variable is an axis");
_Static_assert((int)PLP_MOST_CRITERIA <= (int)PLP_MOST_RESPONSES, "a criterion is a response");

/* In designs, each of which is solved at every point of the envelope. */
enum { USUAL_BASE = 12, USUAL_PER_NUMBER = 24, USUAL_PER_NAME = 8, LEAST_BASE = 4, LEAST_EACH = 2 };
enum {
    CONFIRMING_SHARE = 9, /* the best design and the uniform pipe each get one solve in this many */
    FRONT_SHARE = 3,      /* the points of a front together get one in this many */
    DESIGNS_PER_FRONT_POINT = 12
};

void plp_campaign_free(plp_campaign *campaign) {
    if (campaign != NULL) {
        for (size_t i = 0; i < PLP_MOST_VARIABLES; i++) {
            free(campaign->digits[i]);
        }
        plp_bayesian_free(campaign->learned);
        free(campaign);
    }
}

plp_candidate plp_campaign_candidate(const plp_campaign *campaign, const plp_site *site) {
    plp_candidate candidate = {0};
    for (size_t i = 0; i < campaign->problem->varied.count; i++) {
        const plp_variable *variable = &campaign->problem->variables[i];
        if (variable->continuous) {
            candidate.position[variable->axis] = site->level[i] / (PLP_CONTINUOUS_LEVELS - 1.0);
        } else {
            candidate.combination += campaign->digits[i][site->level[i]] * variable->stride;
        }
    }
    return candidate;
}

plp_candidate plp_campaign_forecast(const plp_campaign *campaign, const plp_site *site) {
    const plp_problem *problem = campaign->problem;
    const plp_forecast forecast = plp_bayesian_forecast(campaign->learned, site);
    plp_candidate candidate = plp_campaign_candidate(campaign, site);
    if (forecast.solves < 0.5) {
        const size_t typical = plp_typical_failure(campaign->tried, campaign->tried_count);
        const plp_status status = campaign->tried[typical].status;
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

typedef struct batch {
    plp_campaign *campaign;
    const plp_finding *findings;
    unsigned repeats;
    plp_result *results; /* of each finding at each point of the envelope */
    atomic_uint_least64_t ended;
} batch;

static plp_design design_of(const batch *work, size_t index) {
    const plp_problem *problem = work->campaign->problem;
    plp_design design =
        plp_candidate_design(problem, &work->findings[index / problem->envelope_size].candidate,
                             index % problem->envelope_size);
    design.runs = fmin(design.runs * work->repeats, plp_key_find("runs")->maximum);
    design.seed = plp_derived_seed(problem->seed, work->campaign->seeds_used + index);
    return design;
}

static void solve_one(void *context, plp_solver *solver, size_t index) {
    batch *work = context;
    const plp_campaign *campaign = work->campaign;
    const plp_design design = design_of(work, index);
    const bool confirming = campaign->tried_count == campaign->experiment.readings;
    const plp_problem *problem = campaign->problem;
    plp_solver_solve(solver, &design,
                     confirming ? problem->shows_max_power : problem->needs_max_power,
                     &work->results[index], NULL);
    const uint64_t ended = atomic_fetch_add(&work->ended, 1) + 1;
    plp_parallel_progress(campaign->parallel, campaign->solves + ended * work->repeats,
                          campaign->planned);
}

static void judge(const batch *work, size_t which, plp_finding *finding) {
    const plp_problem *problem = work->campaign->problem;
    const size_t first = which * problem->envelope_size;
    bool solved = true;
    for (uint64_t point = 0; point < problem->envelope_size; point++) {
        const plp_design design = design_of(work, first + point);
        solved = solved && plp_candidate_take(problem, &finding->candidate, point, &design,
                                              &work->results[first + point]);
        work->campaign->runs += plp_design_model(&design)->noisy ? (uint64_t)design.runs : 0;
    }
    if (solved) {
        plp_candidate_conclude(problem, &finding->candidate);
    }
    finding->result = work->results[first + finding->candidate.worst];
}

plp_code plp_campaign_solve(plp_campaign *campaign, plp_finding *findings, size_t count,
                            unsigned repeats, plp_result *envelope, plp_error *error) {
    const size_t points = campaign->problem->envelope_size;
    batch work = {campaign, findings, repeats, malloc(count * points * sizeof(plp_result)), 0};
    if (work.results == NULL) {
        return PLP_NO_MEMORY(error);
    }
    const plp_code code =
        plp_parallel_for(campaign->parallel, count * points, solve_one, &work, error);
    for (size_t i = 0; code == PLP_SUCCESS && i < count; i++) {
        judge(&work, i, &findings[i]);
    }
    for (size_t point = 0; code == PLP_SUCCESS && envelope != NULL && point < points; point++) {
        envelope[point] = work.results[point];
    }
    campaign->seeds_used += count * points;
    campaign->solves += count * points * repeats;
    free(work.results);
    return code;
}

/* ---- What the method calls ---- */

static plp_code measure(void *context, plp_reading *readings, size_t count, plp_error *error) {
    plp_campaign *campaign = context;
    const plp_problem *problem = campaign->problem;
    plp_finding *findings = malloc(count * sizeof *findings);
    if (findings == NULL) {
        return PLP_NO_MEMORY(error);
    }
    for (size_t i = 0; i < count; i++) {
        findings[i].candidate = plp_campaign_candidate(campaign, &readings[i].site);
    }
    const plp_code code =
        plp_campaign_solve(campaign, findings, count, campaign->search_repeats, NULL, error);
    for (size_t i = 0; code == PLP_SUCCESS && i < count; i++) {
        const plp_candidate *candidate = &findings[i].candidate;
        readings[i].solved = plp_candidate_solved(candidate);
        for (size_t j = 0; j < problem->criteria_count; j++) {
            readings[i].value[j] = plp_candidate_value(problem, candidate, j);
            readings[i].error[j] = candidate->error[j];
        }
        campaign->tried[campaign->tried_count] = *candidate;
        campaign->results[campaign->tried_count++] = findings[i].result;
    }
    free(findings);
    return code;
}

static bool screen(void *context, const plp_site *site, double *values) {
    const plp_campaign *campaign = context;
    const plp_problem *problem = campaign->problem;
    const plp_candidate candidate = plp_campaign_candidate(campaign, site);
    for (uint64_t point = 0; point < problem->envelope_size; point++) {
        const plp_design design = plp_candidate_design(problem, &candidate, point);
        if (plp_design_check(&design, NULL) != PLP_SUCCESS) {
            return false;
        }
        for (size_t i = 0; i < problem->criteria_count; i++) {
            const plp_criterion *criterion = &problem->criteria[i];
            if (campaign->experiment.responses[i].exact) {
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

static plp_code set_axes(plp_campaign *campaign, plp_error *error) {
    plp_experiment *experiment = &campaign->experiment;
    for (size_t i = 0; i < experiment->axes; i++) {
        const plp_variable *variable = &campaign->problem->variables[i];
        experiment->levels[i] =
            variable->continuous ? PLP_CONTINUOUS_LEVELS : (unsigned)variable->range->count;
        experiment->unordered[i] = !plp_variable_is_numeric(variable);
        if (!variable->continuous && (campaign->digits[i] = order_levels(variable)) == NULL) {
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

static plp_code set_responses(plp_campaign *campaign, plp_error *error) {
    const plp_problem *problem = campaign->problem;
    for (size_t i = 0; i < problem->criteria_count; i++) {
        const plp_criterion *criterion = &problem->criteria[i];
        const plp_metric *metric = &criterion->condition.metric;
        const bool given =
            metric->output == NULL ||
            plp_output_in_scope(metric->output, problem->scope | PLP_SCOPE_MAX_POWER);
        if (!given) {
            return plp_refuse_criterion(criterion, error);
        }
        campaign->experiment.responses[i] = (plp_response){.sign = criterion->sign,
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

static plp_code share_budget(plp_campaign *campaign, plp_error *error) {
    const plp_problem *problem = campaign->problem;
    plp_experiment *experiment = &campaign->experiment;
    const uint64_t points = problem->envelope_size;
    PLP_TRY(plp_check_budget(problem, points * designs_for(experiment, LEAST_BASE, LEAST_EACH, 1),
                             error));
    const uint64_t designs =
        problem->budget > 0 ? problem->budget / points
                            : designs_for(experiment, USUAL_BASE, USUAL_PER_NUMBER, USUAL_PER_NAME);
    const bool front = problem->objectives == 2;
    const uint64_t front_points = designs / DESIGNS_PER_FRONT_POINT;
    campaign->confirmed =
        front ? (size_t)fmin(fmax((double)front_points, 3), PLP_MOST_CONFIRMED) : 2;
    const uint64_t each = designs / (front ? FRONT_SHARE * campaign->confirmed : CONFIRMING_SHARE);
    const double most_repeats =
        fmax(floor(plp_key_find("runs")->maximum / problem->design.runs), 1);
    campaign->confirming_repeats = (unsigned)fmin(fmax((double)each, 1), most_repeats);
    const uint64_t confirming = campaign->confirmed * campaign->confirming_repeats;
    const double searching = (double)(designs - confirming);
    campaign->search_repeats = (unsigned)fmin(ceil(searching / PLP_MOST_READINGS), most_repeats);
    experiment->readings = (size_t)fmin(searching / campaign->search_repeats, PLP_MOST_READINGS);
    campaign->planned = points * (experiment->readings * campaign->search_repeats + confirming);
    return PLP_SUCCESS;
}

plp_code plp_campaign_run(const plp_problem *problem, plp_parallel *parallel, plp_campaign **result,
                          plp_error *error) {
    plp_campaign *campaign = *result = calloc(1, sizeof *campaign);
    if (campaign == NULL) {
        return PLP_NO_MEMORY(error);
    }
    campaign->problem = problem;
    campaign->parallel = parallel;
    campaign->experiment = (plp_experiment){.axes = problem->varied.count,
                                            .objectives = problem->objectives,
                                            .response_count = problem->criteria_count,
                                            .seed = problem->seed,
                                            .context = campaign,
                                            .screen = screen,
                                            .measure = measure,
                                            .job = parallel};
    PLP_TRY(set_axes(campaign, error));
    PLP_TRY(set_responses(campaign, error));
    PLP_TRY(share_budget(campaign, error));
    plp_parallel_progress(parallel, 0, campaign->planned);
    return plp_bayesian_run(&campaign->experiment, &campaign->learned, error);
}
