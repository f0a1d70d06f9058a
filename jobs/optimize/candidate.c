/* Turns a candidate into designs, evaluates it, and ranks it against others. */
#include "jobs/optimize/problem.h"

#include <float.h>
#include <math.h>

bool plp_variable_is_numeric(const plp_variable *variable) {
    const plp_key_type type = variable->range->key->type;
    return type == PLP_KEY_REAL || type == PLP_KEY_INTEGER;
}

double plp_variable_value(const plp_variable *variable, double position) {
    const plp_range *range = variable->range;
    if (position <= 0 || position >= 1) {
        return position <= 0 ? range->first : range->last;
    }
    return plp_range_along(range, position).number;
}

double plp_variable_position(const plp_variable *variable, double value) {
    const plp_range *range = variable->range;
    const double position = range->logarithmic
                                ? log(value / range->first) / log(range->last / range->first)
                                : (value - range->first) / (range->last - range->first);
    return fmin(fmax(position, 0), 1);
}

size_t plp_variable_digit(const plp_variable *variable, size_t combination) {
    return combination / variable->stride % variable->range->count;
}

plp_design plp_candidate_design(const plp_problem *problem, const plp_candidate *candidate,
                                uint64_t point) {
    plp_design design = problem->design;
    for (size_t i = 0; i < problem->varied.count; i++) {
        const plp_variable *variable = &problem->variables[i];
        const plp_value value =
            variable->continuous
                ? (plp_value){.number =
                                  plp_variable_value(variable, candidate->position[variable->axis])}
                : plp_range_at(variable->range,
                               plp_variable_digit(variable, candidate->combination));
        plp_design_set(&design, variable->range->key, value);
    }
    plp_ranges_apply(&problem->envelope, point, &design);
    if (candidate->uniform) {
        design.deviation = 0;
    }
    return design;
}

/* Relative to the limit, so that constraints in different units add up. Never zero. */
static double excess(double score, double limit) {
    return fmax((score - limit) / (limit != 0 ? fabs(limit) : 1), DBL_EPSILON);
}

static bool take_scores(const plp_problem *problem, plp_candidate *candidate, uint64_t point,
                        const plp_design *design, const plp_result *result) {
    for (size_t i = 0; i < problem->criteria_count; i++) {
        const plp_criterion *criterion = &problem->criteria[i];
        const double score =
            criterion->sign * plp_metric_value(&criterion->condition.metric, design, result);
        if (point == 0 || !(score <= candidate->score[i])) {
            candidate->score[i] = score;
            candidate->error[i] =
                criterion->error != NULL ? plp_result_get(result, criterion->error) : NAN;
            candidate->worst = i == 0 ? point : candidate->worst;
        }
        if (!isfinite(score)) {
            return false;
        }
    }
    return true;
}

bool plp_candidate_take(const plp_problem *problem, plp_candidate *candidate, uint64_t point,
                        const plp_design *design, const plp_result *result) {
    candidate->status = result->status;
    if (result->status != PLP_OK || !take_scores(problem, candidate, point, design, result)) {
        candidate->violation = INFINITY;
        candidate->worst = point;
        return false;
    }
    const plp_fluid *fluid = design->fluid;
    const double warmth = (result->fluid_temperature - fluid->min_temperature) /
                          (fluid->max_temperature - fluid->min_temperature);
    double *edges = &candidate->score[problem->criteria_count];
    edges[0] = fmax(result->quality_out, point == 0 ? 0 : edges[0]);
    edges[1] = fmax(warmth, point == 0 ? 0 : edges[1]);
    return true;
}

void plp_candidate_conclude(const plp_problem *problem, plp_candidate *candidate) {
    candidate->violation = 0;
    for (size_t i = problem->objectives; i < problem->criteria_count; i++) {
        const plp_criterion *constraint = &problem->criteria[i];
        if (!plp_candidate_meets(problem, candidate, i)) {
            candidate->violation +=
                excess(candidate->score[i], constraint->sign * constraint->condition.limit);
        }
    }
}

uint64_t plp_candidate_evaluate(const plp_problem *problem, plp_solver *solver,
                                plp_candidate *candidate) {
    for (uint64_t point = 0; point < problem->envelope_size; point++) {
        const plp_design design = plp_candidate_design(problem, candidate, point);
        plp_result result;
        plp_solver_forget(solver);
        plp_solver_solve(solver, &design, problem->needs_max_power, &result, NULL);
        if (!plp_candidate_take(problem, candidate, point, &design, &result)) {
            return point + 1;
        }
    }
    plp_candidate_conclude(problem, candidate);
    return problem->envelope_size;
}

bool plp_candidate_solved(const plp_candidate *candidate) { return isfinite(candidate->violation); }

double plp_candidate_value(const plp_problem *problem, const plp_candidate *candidate,
                           size_t criterion) {
    return isinf(candidate->violation)
               ? NAN
               : problem->criteria[criterion].sign * candidate->score[criterion];
}

bool plp_candidate_meets(const plp_problem *problem, const plp_candidate *candidate,
                         size_t constraint) {
    const plp_criterion *criterion = &problem->criteria[constraint];
    return plp_condition_accepts(&criterion->condition,
                                 criterion->sign * candidate->score[constraint]);
}

bool plp_counts_from_sink(const plp_metric *metric) {
    return metric->dimension == PLP_TEMPERATURE && metric->output != NULL;
}

/* The size of the first objective, which losses are fractions of. */
static double loss_basis(const plp_problem *problem, const plp_candidate *candidate) {
    double basis = plp_candidate_value(problem, candidate, 0);
    if (plp_counts_from_sink(&problem->criteria[0].condition.metric)) {
        basis -= plp_candidate_design(problem, candidate, candidate->worst).sink_temperature;
    }
    return fabs(basis);
}

double plp_candidate_loss(const plp_problem *problem, const plp_candidate *candidate,
                          const plp_candidate *reference) {
    if (!plp_candidate_solved(candidate)) {
        return NAN;
    }
    const double difference = candidate->score[0] - reference->score[0];
    return difference == 0 ? 0 : difference / loss_basis(problem, reference);
}

double plp_candidate_loss_error(const plp_problem *problem, const plp_candidate *candidate,
                                const plp_candidate *reference) {
    const double basis = loss_basis(problem, reference);
    const double ratio = loss_basis(problem, candidate) / basis;
    return hypot(candidate->error[0], ratio * reference->error[0]) / basis;
}

bool plp_candidate_clearly_beats(const plp_problem *problem, const plp_candidate *candidate,
                                 const plp_candidate *reference) {
    return -plp_candidate_loss(problem, candidate, reference) >
           2 * fmax(plp_candidate_loss_error(problem, candidate, reference), 0);
}

plp_merit plp_goal_merit(const plp_goal *goal, const plp_candidate *candidate) {
    if (!plp_candidate_solved(candidate)) {
        return (plp_merit){INFINITY, 0};
    }
    const double other = candidate->score[1 - goal->objective];
    return (plp_merit){candidate->violation + (other > goal->cap ? excess(other, goal->cap) : 0),
                       candidate->score[goal->objective]};
}

int plp_merit_compare(plp_merit a, plp_merit b) {
    if (a.violation != b.violation) {
        return a.violation < b.violation ? -1 : 1;
    }
    return (a.score > b.score) - (a.score < b.score);
}

bool plp_goal_prefers(const plp_goal *goal, const plp_candidate *a, const plp_candidate *b) {
    return plp_merit_compare(plp_goal_merit(goal, a), plp_goal_merit(goal, b)) < 0;
}
