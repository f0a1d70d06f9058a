/* Reads the options of an optimization. */
#include "jobs/optimize/problem.h"

#include "io/case/case.h"
#include "io/table/table.h"
#include "jobs/options.h"
#include "models/model.h"
#include "models/path/check.h"

#include <string.h>

enum { MOST_COMBINATIONS = 10000, LARGEST_ENVELOPE = 1000 };

static const char job[] = "optimize";

static plp_code add_variable(plp_problem *problem, size_t index, plp_error *error) {
    const plp_range *range = &problem->varied.items[index];
    plp_variable *variable = &problem->variables[index];
    variable->range = range;
    variable->continuous = range->key->type == PLP_KEY_REAL && range->list == NULL &&
                           range->step == 0 && range->count != 1;
    if (variable->continuous) {
        variable->axis = problem->axes++;
        return range->first != range->last
                   ? PLP_SUCCESS
                   : PLP_REFUSE(error, "the range of %s has no width; use --set for a fixed value",
                                range->key->name);
    }
    if (range->count > MOST_COMBINATIONS / problem->combinations) {
        return PLP_REFUSE(error,
                          "with %s the listed values make more than %d combinations; list fewer, "
                          "or give plain ranges such as fill_ratio=0.3..0.7",
                          range->key->name, MOST_COMBINATIONS);
    }
    variable->stride = problem->combinations;
    problem->combinations *= range->count;
    return PLP_SUCCESS;
}

static plp_code read_variables(plp_case *study, plp_problem *problem, plp_error *error) {
    PLP_TRY(plp_ranges_read(study, job, "vary", &problem->varied, error));
    if (problem->varied.count == 0) {
        return PLP_REFUSE(error, "say what may change, such as --vary deviation=0..0.8");
    }
    if (problem->varied.count > PLP_MOST_VARIABLES) {
        return PLP_REFUSE(error, "%zu keys vary; optimize at most %d at a time",
                          problem->varied.count, PLP_MOST_VARIABLES);
    }
    problem->combinations = 1;
    for (size_t i = 0; i < problem->varied.count; i++) {
        PLP_TRY(add_variable(problem, i, error));
    }
    return PLP_SUCCESS;
}

static plp_code check_not_varied(const plp_problem *problem, const plp_key *key, plp_error *error) {
    for (size_t i = 0; i < problem->varied.count; i++) {
        const plp_key *varied = problem->varied.items[i].key;
        if (varied == key || plp_key_replaces(key, varied)) {
            return PLP_REFUSE(error,
                              "'vary' sets %s and 'over' sets %s; either choose its value with "
                              "'vary' or take its worst case with 'over'",
                              varied->name, key->name);
        }
    }
    return PLP_SUCCESS;
}

static plp_code read_envelope(plp_case *study, plp_problem *problem, plp_error *error) {
    PLP_TRY(plp_ranges_read(study, job, "over", &problem->envelope, error));
    for (size_t i = 0; i < problem->envelope.count; i++) {
        PLP_TRY(check_not_varied(problem, problem->envelope.items[i].key, error));
    }
    problem->envelope_size = 1;
    if (problem->envelope.count > 0) {
        PLP_TRY(plp_ranges_size(&problem->envelope, &problem->envelope_size, error));
    }
    if (problem->envelope_size > LARGEST_ENVELOPE) {
        return PLP_REFUSE(error,
                          "'over' has %llu points and every design is solved at each; give at most "
                          "%d, such as the ends and the middle of each range",
                          (unsigned long long)problem->envelope_size, LARGEST_ENVELOPE);
    }
    return PLP_SUCCESS;
}

static plp_code read_objectives(const plp_case *study, const char *option, double sign,
                                plp_problem *problem, plp_error *error) {
    const char *name = NULL;
    for (size_t i = 0; (name = plp_case_option_value(study, job, option, i)) != NULL; i++) {
        if (problem->objectives == 2) {
            return PLP_REFUSE(error, "there are more than two objectives, counting any in the case "
                                     "file; turn the others into constraints with --require");
        }
        plp_criterion *objective = &problem->criteria[problem->objectives++];
        objective->sign = sign;
        PLP_TRY(plp_metric_lookup(name, &objective->condition.metric, error));
    }
    problem->criteria_count = problem->objectives;
    return PLP_SUCCESS;
}

static plp_code read_constraints(const plp_case *study, plp_problem *problem, plp_error *error) {
    const char *text = NULL;
    for (size_t i = 0; (text = plp_case_option_value(study, job, "require", i)) != NULL; i++) {
        if (i == PLP_MOST_CONSTRAINTS) {
            return PLP_REFUSE(error, "there are more than %d constraints", PLP_MOST_CONSTRAINTS);
        }
        plp_criterion *constraint = &problem->criteria[problem->criteria_count++];
        PLP_TRY(plp_condition_parse(text, &constraint->condition, error));
        const plp_comparison comparison = constraint->condition.comparison;
        if (comparison == PLP_EQUAL || comparison == PLP_UNEQUAL) {
            return PLP_REFUSE(error,
                              "condition '%s': a constraint takes <, <=, > or >=; give two to "
                              "hold a value within a band",
                              text);
        }
        constraint->sign = comparison == PLP_BELOW || comparison == PLP_AT_MOST ? 1 : -1;
    }
    return PLP_SUCCESS;
}

static plp_code read_criteria(const plp_case *study, plp_problem *problem, plp_error *error) {
    PLP_TRY(read_objectives(study, "minimize", 1, problem, error));
    PLP_TRY(read_objectives(study, "maximize", -1, problem, error));
    if (problem->objectives == 0) {
        return PLP_REFUSE(
            error, "name an objective, such as --minimize resistance or --maximize mass_flow");
    }
    const char *first = problem->criteria[0].condition.metric.name;
    if (problem->objectives == 2 && first == problem->criteria[1].condition.metric.name) {
        return PLP_REFUSE(error, "%s is named as an objective twice; name it once", first);
    }
    PLP_TRY(read_constraints(study, problem, error));
    for (size_t i = 0; i < problem->criteria_count; i++) {
        const plp_output *output = problem->criteria[i].condition.metric.output;
        problem->needs_max_power |= output != NULL && (output->needs & PLP_SCOPE_MAX_POWER);
    }
    problem->shows_max_power = problem->needs_max_power || plp_case_switch(study, job, "max_power");
    return PLP_SUCCESS;
}

static void take_model(plp_problem *problem, const plp_design *design) {
    problem->noisy = problem->noisy || plp_design_model(design)->noisy;
    problem->scope |= plp_design_scope(design);
}

/* Models in a list take the place of the case's. */
static void take_listed_models(plp_problem *problem, const plp_ranges *ranges) {
    for (size_t i = 0; i < ranges->count; i++) {
        const plp_range *range = &ranges->items[i];
        if (range->key == plp_key_find("model")) {
            plp_design design = problem->design;
            problem->noisy = false;
            problem->scope = 0;
            for (uint64_t index = 0; index < range->count; index++) {
                plp_design_set(&design, range->key, plp_range_at(range, index));
                take_model(problem, &design);
            }
        }
    }
}

static bool lists_models(const plp_ranges *ranges) {
    for (size_t i = 0; i < ranges->count; i++) {
        if (ranges->items[i].key == plp_key_find("model")) {
            return true;
        }
    }
    return false;
}

/* The one shape that a model takes would otherwise win, as if the others had been tried. */
static plp_code check_shapes(const plp_problem *problem, const plp_ranges *ranges,
                             plp_error *error) {
    if (lists_models(&problem->varied) || lists_models(&problem->envelope)) {
        return PLP_SUCCESS;
    }
    for (size_t i = 0; i < ranges->count; i++) {
        const plp_range *range = &ranges->items[i];
        const uint64_t count = range->list != NULL ? range->count : 2;
        for (uint64_t index = 0; index < count; index++) {
            plp_design design = problem->design;
            plp_design_set(&design, range->key,
                           range->list != NULL ? plp_range_at(range, index)
                                               : plp_range_along(range, (double)index));
            PLP_TRY(plp_check_model_takes_shape(&design, error));
        }
    }
    return PLP_SUCCESS;
}

plp_code plp_problem_read(plp_case *study, plp_problem *problem, plp_error *error) {
    *problem = (plp_problem){.design = *plp_case_design(study)};
    PLP_TRY(read_criteria(study, problem, error));
    PLP_TRY(read_variables(study, problem, error));
    PLP_TRY(read_envelope(study, problem, error));
    PLP_TRY(check_shapes(problem, &problem->varied, error));
    PLP_TRY(check_shapes(problem, &problem->envelope, error));
    PLP_TRY(plp_job_seed(study, job, &problem->seed, error));
    PLP_TRY(plp_job_budget(study, job, &problem->budget, error));
    problem->units = plp_case_units(study, job);
    problem->design.seed = problem->seed;
    take_model(problem, &problem->design);
    take_listed_models(problem, &problem->varied);
    take_listed_models(problem, &problem->envelope);
    for (size_t i = 0; problem->noisy && i < problem->criteria_count; i++) {
        plp_criterion *criterion = &problem->criteria[i];
        const plp_output *output = criterion->condition.metric.output;
        criterion->error = output != NULL ? plp_output_error(output) : NULL;
    }
    return PLP_SUCCESS;
}

void plp_problem_free(plp_problem *problem) {
    plp_ranges_free(&problem->varied);
    plp_ranges_free(&problem->envelope);
}
