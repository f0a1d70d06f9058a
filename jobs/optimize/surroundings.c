#include "jobs/optimize/surroundings.h"

#include "base/bisect.h"
#include "io/text/units.h"
#include "jobs/optimize/optimum.h"

#include <math.h>

enum { BANDS = 2, HALVINGS = 12 };

static const double band_losses[BANDS] = {0.01, 0.05};

/* As shares of a variable's range. */
static const double probe_step = 1e-3;
static const double walk_step = 1.0 / 32;
static const double flat_share = 1.0 / 3;

typedef struct leeway {
    double ends[BANDS][2]; /* the least and the greatest value within each band */
    bool flat;
    bool active[PLP_MOST_CRITERIA]; /* each constraint that a neighbour breaks */
    plp_status edge;                /* of a neighbour without a solution, else PLP_OK */
} leeway;

typedef struct neighbourhood {
    const plp_candidate *best;
    leeway leeways[PLP_MOST_VARIABLES];
} neighbourhood;

static bool within(const plp_problem *problem, const plp_candidate *candidate,
                   const plp_candidate *best, size_t band) {
    return candidate->violation == 0 &&
           plp_candidate_loss(problem, candidate, best) <= band_losses[band];
}

/* Marks the constraints that keep the optimum from moving to a better neighbour. */
static void mark_blocking(const plp_problem *problem, const plp_candidate *candidate,
                          const plp_candidate *best, bool *active) {
    if (plp_candidate_solved(candidate) && candidate->score[0] < best->score[0]) {
        for (size_t i = problem->objectives; i < problem->criteria_count; i++) {
            active[i] = active[i] || !plp_candidate_meets(problem, candidate, i);
        }
    }
}

static plp_candidate moved(plp_worker *worker, const plp_candidate *best, size_t axis,
                           double position) {
    plp_candidate candidate = *best;
    candidate.position[axis] = fmin(fmax(position, 0), 1);
    plp_worker_evaluate(worker, &candidate);
    return candidate;
}

/* Walks from `inside` towards the bound `end`, and returns the last position within the band. */
static double walk(plp_worker *worker, const plp_candidate *best, size_t axis, size_t band,
                   double inside, double end) {
    while (inside != end) {
        const plp_candidate next =
            moved(worker, best, axis, inside + copysign(walk_step, end - inside));
        if (!within(worker->problem, &next, best, band)) {
            end = next.position[axis];
            break;
        }
        inside = next.position[axis];
    }
    plp_bisection edge = {.holds = inside, .fails = end, .halvings = HALVINGS};
    while (plp_bisect_next(&edge)) {
        const plp_candidate middle = moved(worker, best, axis, edge.middle);
        plp_bisect_narrow(&edge, within(worker->problem, &middle, best, band));
    }
    return edge.holds;
}

static void survey_continuous(plp_worker *worker, const plp_variable *variable,
                              const plp_candidate *best, leeway *found) {
    const double centre = best->position[variable->axis];
    const bool falling = variable->range->first > variable->range->last;
    double width = 0;
    for (int side = 0; side < 2; side++) {
        const plp_candidate probe =
            moved(worker, best, variable->axis, centre + (side == 0 ? -probe_step : probe_step));
        mark_blocking(worker->problem, &probe, best, found->active);
        found->edge = probe.status != PLP_OK ? probe.status : found->edge;
        double position = centre;
        for (size_t band = 0; band < BANDS; band++) {
            position = walk(worker, best, variable->axis, band, position, side);
            found->ends[band][side != falling] = plp_variable_value(variable, position);
            width += band == 0 ? fabs(position - centre) : 0;
        }
    }
    found->flat = width >= flat_share;
}

static void survey_enumerated(plp_worker *worker, const plp_variable *variable,
                              const plp_candidate *best, leeway *found) {
    const size_t count = variable->range->count;
    const size_t chosen = plp_variable_digit(variable, best->combination);
    size_t close = 0;
    *found = (leeway){.ends = {{NAN, NAN}, {NAN, NAN}}};
    for (size_t digit = 0; digit < count; digit++) {
        plp_candidate candidate = *best;
        candidate.combination =
            best->combination + digit * variable->stride - chosen * variable->stride;
        plp_worker_evaluate(worker, &candidate);
        if (!plp_variable_is_numeric(variable) || digit + 1 == chosen || digit == chosen + 1) {
            mark_blocking(worker->problem, &candidate, best, found->active);
        }
        close += within(worker->problem, &candidate, best, 0);
        for (size_t band = 0; plp_variable_is_numeric(variable) && band < BANDS; band++) {
            if (within(worker->problem, &candidate, best, band)) {
                const double value = plp_range_at(variable->range, digit).number;
                found->ends[band][0] = fmin(found->ends[band][0], value);
                found->ends[band][1] = fmax(found->ends[band][1], value);
            }
        }
    }
    found->flat = plp_variable_is_numeric(variable) && close > 1 &&
                  (double)(close - 1) >= flat_share * (double)(count - 1);
}

static void survey_variable(plp_worker *worker, size_t index, void *context) {
    neighbourhood *around = context;
    const plp_variable *variable = &worker->problem->variables[index];
    (variable->continuous ? survey_continuous : survey_enumerated)(worker, variable, around->best,
                                                                   &around->leeways[index]);
}

static void add_ranges(const plp_problem *problem, const neighbourhood *around,
                       const plp_design *design, plp_table *outcome) {
    static const char *const names[] = {"best", "from_1_percent", "to_1_percent", "from_5_percent",
                                        "to_5_percent"};
    plp_table *part = plp_table_new(PLP_TABLE_PLAIN, 0);
    plp_table_text_column(part, "variable", PLP_USE_MAIN);
    plp_table_text_column(part, "unit", PLP_USE_MAIN);
    for (size_t i = 0; i < PLP_COUNT(names); i++) {
        plp_table_number_column(part, names[i], PLP_NUMBER, PLP_USE_MAIN);
    }
    for (size_t i = 0, row = 0; i < problem->varied.count; i++) {
        if (!plp_variable_is_numeric(&problem->variables[i])) {
            continue;
        }
        const plp_key *key = problem->variables[i].range->key;
        const plp_unit *unit = plp_file_unit(&problem->units, key->dimension);
        plp_table_resize(part, row + 1);
        plp_table_set_text(part, 0, row, key->name);
        plp_table_set_text(part, 1, row, unit->name);
        plp_table_set_number(part, 2, row, plp_from_si(unit, plp_design_get(design, key).number));
        for (size_t end = 0; end + 1 < PLP_COUNT(names); end++) {
            const double value = around->leeways[i].ends[end / 2][end % 2];
            plp_table_set_number(part, 3 + end, row, plp_from_si(unit, value));
        }
        row++;
    }
    if (!plp_table_failed(part) && plp_table_rows(part) == 0) {
        plp_table_free(part);
        return;
    }
    plp_table_add_part(outcome, "ranges",
                       "Feasible and within 1 % and 5 % of the best, one variable at a time", part);
}

static void note_variable(const plp_problem *problem, size_t index, const neighbourhood *around,
                          plp_table *outcome) {
    const plp_variable *variable = &problem->variables[index];
    const plp_key *key = variable->range->key;
    const leeway *found = &around->leeways[index];
    if (found->flat) {
        plp_table_add_note(outcome,
                           "The optimum is flat in %s: %s stays within 1 %% of its best from %s to "
                           "%s, so choose %s on other grounds.",
                           key->name, problem->criteria[0].condition.metric.name,
                           plp_phrase_in(&problem->units, found->ends[0][0], key->dimension).text,
                           plp_phrase_in(&problem->units, found->ends[0][1], key->dimension).text,
                           key->name);
    }
    plp_optimum_bound(problem, around->best, variable, outcome);
    if (found->edge == PLP_INVALID_INPUT) {
        plp_table_add_note(outcome,
                           "The optimum lies on the edge of the valid designs, such as where "
                           "a bore reaches outer_diameter.");
    } else if (found->edge != PLP_OK) {
        plp_table_add_note(outcome,
                           "The optimum lies on the edge of the designs that have a solution: a "
                           "slight change gives %s. Do not build it as it is; keep a margin with a "
                           "constraint, such as one on quality_out or max_power.",
                           plp_status_name(found->edge));
    }
}

plp_code plp_optimum_surroundings(plp_evaluator *evaluator, const plp_candidate *best,
                                  plp_table *outcome, plp_error *error) {
    const plp_problem *problem = evaluator->problem;
    neighbourhood around = {.best = best};
    const uint64_t refused = evaluator->refused;
    PLP_TRY(
        plp_evaluator_run(evaluator, problem->varied.count, 1, survey_variable, &around, error));
    if (evaluator->refused > refused) {
        plp_table_add_note(outcome, "The budget left no room to find the ranges near the optimum.");
        for (size_t i = 0; i < problem->varied.count; i++) {
            plp_optimum_bound(problem, best, &problem->variables[i], outcome);
        }
        plp_optimum_constraints(problem, best, NULL, outcome);
        return PLP_SUCCESS;
    }
    const plp_design design = plp_candidate_design(problem, best, best->worst);
    bool active[PLP_MOST_CRITERIA] = {false};
    for (size_t i = 0; i < problem->varied.count; i++) {
        note_variable(problem, i, &around, outcome);
        for (size_t j = 0; j < problem->criteria_count; j++) {
            active[j] = active[j] || around.leeways[i].active[j];
        }
    }
    add_ranges(problem, &around, &design, outcome);
    plp_optimum_constraints(problem, best, active, outcome);
    return PLP_SUCCESS;
}
