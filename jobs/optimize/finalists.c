#include "jobs/optimize/finalists.h"

#include "jobs/optimize/optimum.h"

#include <math.h>
#include <stdlib.h>

enum { MOST_VALUES_SEARCHED = 24 };

/* Designs of one listed value, for each other variable: the least that counts as a search, and so
 * few with a solution that the posterior may be both sure and wrong. */
enum { BARE_SEARCH = 3, THIN_SEARCH = 6 };

static const double doubtful_errors = 2; /* by which a constraint may be missed through scatter */
static const double worthwhile = 0.05;   /* a gain that a search must not miss */
static const double slight_chance = 0.05;

/* Fresh seeds may miss a limit by scatter alone. That is forgiven only where the search found it
 * more likely met than not. */
bool plp_finalist_stands(const plp_study *study, const plp_site *site, const plp_candidate *fresh) {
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

/* ---- Solving ---- */

static size_t find(const plp_finalists *finalists, const plp_site *site) {
    size_t index = 0;
    while (index < finalists->count && !plp_site_equal(&finalists->sites[index], site)) {
        index++;
    }
    return index;
}

static void enter(const plp_study *study, plp_finalists *finalists, plp_site site) {
    if (find(finalists, &site) == finalists->count) {
        finalists->findings[finalists->count].candidate = plp_study_candidate(study, &site);
        finalists->sites[finalists->count++] = site;
    }
}

static plp_code solve_from(plp_study *study, plp_finalists *finalists, size_t first,
                           plp_error *error) {
    return plp_study_confirm(study, finalists->sites + first, finalists->findings + first,
                             finalists->count - first,
                             finalists->envelopes + first * study->problem->envelope_size, error);
}

static bool stands(const plp_study *study, const plp_finalists *finalists, size_t index) {
    return plp_finalist_stands(study, &finalists->sites[index],
                               &finalists->findings[index].candidate);
}

/* The best of each name, or of all, with the search's own choice first. */
static void enter_leaders(const plp_study *study, plp_finalists *finalists) {
    const plp_experiment *experiment = &study->experiment;
    const plp_site best = plp_posterior_best(study->posterior, PLP_ANY_AXIS, 0);
    enter(study, finalists, best);
    for (size_t axis = 0; study->confirms_names && axis < experiment->axes; axis++) {
        for (unsigned level = 0; experiment->unordered[axis] && level < experiment->levels[axis];
             level++) {
            if (level != best.level[axis]) {
                enter(study, finalists, plp_posterior_best(study->posterior, axis, level));
            }
        }
    }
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

/* Moves a site to its uniform pipe. False if the ranges hold none: that takes a deviation of 0, or
 * else two continuous legs that both reach the common size. */
static bool make_uniform(const plp_study *study, const plp_candidate *uniform, plp_site *site) {
    const plp_problem *problem = study->problem;
    const plp_design design = plp_candidate_design(problem, uniform, 0);
    double size[2];
    plp_design_legs(&design, size);
    plp_site moved = *site;
    size_t free_legs = 0;
    for (size_t axis = 0; axis < problem->varied.count; axis++) {
        const plp_variable *variable = &problem->variables[axis];
        const plp_range *range = variable->range;
        for (unsigned level = 0;
             range->key == plp_key_find("deviation") && level < study->experiment.levels[axis];
             level++) {
            if (plp_study_value(study, axis, level).number == 0) {
                site->level[axis] = level;
                return true;
            }
        }
        if (plp_key_leg(range->key) != 0 && variable->continuous &&
            isnan(problem->design.deviation) &&
            (size[0] - range->first) * (size[0] - range->last) <= 0) {
            free_legs++;
            moved.level[axis] = (unsigned)lround(plp_variable_position(variable, size[0]) *
                                                 (PLP_CONTINUOUS_LEVELS - 1));
        }
    }
    *site = free_legs == 2 ? moved : *site;
    return free_legs == 2;
}

/* Unequal legs are harder to make, so they are advised only for a gain beyond the noise. */
static plp_code try_uniform(plp_study *study, plp_finalists *finalists, plp_error *error) {
    const plp_problem *problem = study->problem;
    const plp_candidate *winner = &finalists->findings[finalists->winner].candidate;
    if (has_equal_legs(problem, winner)) {
        return PLP_SUCCESS;
    }
    const size_t twin = finalists->uniform = finalists->count++;
    plp_candidate *uniform = &finalists->findings[twin].candidate;
    finalists->sites[twin] = finalists->sites[finalists->winner];
    *uniform = plp_study_candidate(study, &finalists->sites[twin]);
    uniform->uniform = true;
    PLP_TRY(solve_from(study, finalists, twin, error));
    if (uniform->violation == 0 && !plp_candidate_clearly_beats(problem, winner, uniform) &&
        make_uniform(study, uniform, &finalists->sites[twin])) {
        finalists->advised = twin;
    }
    return PLP_SUCCESS;
}

plp_code plp_finalists_solve(plp_study *study, plp_finalists *finalists, plp_error *error) {
    finalists->count = finalists->winner = 0;
    finalists->envelopes =
        malloc(study->confirmed * study->problem->envelope_size * sizeof(plp_result));
    if (finalists->envelopes == NULL) {
        return PLP_NO_MEMORY(error);
    }
    enter_leaders(study, finalists);
    PLP_TRY(solve_from(study, finalists, 0, error));
    const plp_finding *findings = finalists->findings;
    for (size_t i = 1; i < finalists->count; i++) {
        if (stands(study, finalists, i) &&
            (!stands(study, finalists, finalists->winner) ||
             findings[i].candidate.score[0] < findings[finalists->winner].candidate.score[0])) {
            finalists->winner = i;
        }
    }
    finalists->uniform = finalists->advised = finalists->winner;
    return stands(study, finalists, finalists->winner) ? try_uniform(study, finalists, error)
                                                       : PLP_SUCCESS;
}

/* ---- Comparing the listed values ---- */

/* Whether fresh seeds show that the posterior was wrong about a site. */
static bool surprises(const plp_study *study, const plp_site *site, const plp_candidate *fresh) {
    const plp_candidate expected = plp_study_forecast(study, site);
    const double loss = plp_candidate_loss(study->problem, fresh, &expected);
    const double error = plp_candidate_loss_error(study->problem, fresh, &expected);
    return !plp_finalist_stands(study, site, fresh) || !plp_candidate_solved(&expected) ||
           loss > fmax(worthwhile, doubtful_errors * error);
}

/* The best finalist with this level, or `count`. The design to build stands for its own. */
static size_t finalist_at(const plp_finalists *finalists, size_t axis, unsigned level) {
    if (finalists->sites[finalists->advised].level[axis] == level) {
        return finalists->advised;
    }
    const plp_goal goal = {0, INFINITY};
    size_t best = finalists->count;
    for (size_t i = 0; i < finalists->count; i++) {
        if (finalists->sites[i].level[axis] == level &&
            (best == finalists->count || plp_goal_prefers(&goal, &finalists->findings[i].candidate,
                                                          &finalists->findings[best].candidate))) {
            best = i;
        }
    }
    return best;
}

static plp_choice choice_at(const plp_study *study, const plp_finalists *finalists, size_t axis,
                            unsigned level) {
    const plp_experiment *experiment = &study->experiment;
    const size_t finalist = finalist_at(finalists, axis, level);
    const bool fresh = finalist == finalists->advised ||
                       (finalist < finalists->count && experiment->unordered[axis]);
    const bool searchable = experiment->levels[axis] <= MOST_VALUES_SEARCHED &&
                            plp_parallel_proceed(study->ledger.parallel);
    plp_site site = finalists->sites[fresh ? finalist : finalists->advised];
    site.level[axis] = level;
    site = searchable && !fresh ? plp_posterior_best(study->posterior, axis, level) : site;
    plp_choice choice = {.candidate = fresh ? finalists->findings[finalist].candidate
                                            : plp_study_forecast(study, &site)};
    if (fresh && stands(study, finalists, finalist)) {
        choice.candidate.violation = 0;
    }
    size_t count = 0;
    size_t solved = 0;
    const plp_observation *seen = plp_posterior_observations(study->posterior, &count);
    for (size_t i = 0; i < count; i++) {
        choice.tried += seen[i].site.level[axis] == level;
        solved += seen[i].site.level[axis] == level && seen[i].solved;
    }
    const size_t others = experiment->axes - 1;
    if (others == 0) {
        choice.search = fresh || choice.tried > 0 ? PLP_SEARCHED : PLP_HARDLY_TRIED;
    } else if (choice.tried < BARE_SEARCH * others) {
        choice.search = PLP_HARDLY_TRIED;
    } else if (!searchable || solved <= THIN_SEARCH * others ||
               (fresh && surprises(study, &site, &choice.candidate)) ||
               plp_posterior_doubt(study->posterior, &site, axis, worthwhile) > slight_chance) {
        choice.search = PLP_ROUGH;
    }
    return choice;
}

/* The design to build, then the other names' best. */
static void add_leaders(const plp_problem *problem, const plp_finalists *finalists,
                        plp_table *outcome) {
    plp_finding leaders[PLP_MOST_FINALISTS] = {finalists->findings[finalists->advised]};
    size_t count = 1;
    for (size_t i = 0; i < finalists->count; i++) {
        if (i != finalists->winner && i != finalists->uniform) {
            leaders[count++] = finalists->findings[i];
        }
    }
    if (count > 1) {
        plp_table *part = plp_optimum_rows(problem, PLP_TABLE_SAMPLE, leaders, count);
        for (size_t i = 0; i < problem->varied.count; i++) {
            plp_table_mark_asked(part, problem->varied.items[i].key->name);
        }
        plp_table_add_part(outcome, "finalists", "Those designs, on fresh seeds", part);
    }
}

plp_code plp_finalists_compare(const plp_study *study, const plp_finalists *finalists,
                               plp_table *outcome, plp_error *error) {
    const plp_problem *problem = study->problem;
    if (problem->combinations == 1) {
        return PLP_SUCCESS;
    }
    plp_choice *choices = malloc(problem->combinations * sizeof *choices);
    if (choices == NULL) {
        return PLP_NO_MEMORY(error);
    }
    plp_table *part = plp_choices_open(problem);
    for (size_t axis = 0; axis < problem->varied.count; axis++) {
        const plp_variable *variable = &problem->variables[axis];
        if (variable->continuous) {
            continue;
        }
        size_t chosen = 0;
        for (unsigned level = 0; level < study->experiment.levels[axis]; level++) {
            const size_t digit = study->digits[axis][level];
            choices[digit] = choice_at(study, finalists, axis, level);
            choices[digit].digit = digit;
            chosen = level == finalists->sites[finalists->advised].level[axis] ? digit : chosen;
        }
        plp_choices_add(problem, variable, choices, chosen, part, outcome);
    }
    free(choices);
    plp_choices_close(part, outcome);
    add_leaders(problem, finalists, outcome);
    return PLP_SUCCESS;
}
