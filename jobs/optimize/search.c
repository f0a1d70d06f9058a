#include "jobs/optimize/search.h"

#include "jobs/optimize/descent.h"
#include "jobs/sobol.h"

#include <math.h>
#include <stdlib.h>

enum {
    USUAL_SAMPLE = 8192,     /* over all combinations, unless each would get too few */
    LARGEST_RETRY = 1 << 17, /* likewise, when nothing feasible was found */
    SHORTLIST = 128,         /* of each combination, to choose the starts from */
    RETRY_FACTOR = 8,        /* how much larger that second sample is */
    SAMPLE_SHARE = 3,        /* the sample takes one solve in this many of a budget */
    SOLVES_PER_AXIS = 15,    /* that a local search needs to be of use */
    FRONT_LEVELS = PLP_MOST_FRONT_POINTS / 2 - 1 /* caps on each objective */
};

/* How many local searches a goal gets. */
typedef struct effort {
    size_t starts_per_combination, starts, polished;
    double share; /* of what is left of a budget, for each local pass */
} effort;

static const effort effort_on_front = {
    .starts_per_combination = 2, .starts = 8, .polished = 1, .share = 0.7};
static const double rounding_share = 0.2;

static effort effort_for(const plp_problem *problem) {
    enum { FEW_COMBINATIONS = 16 };
    const size_t combinations = problem->combinations;
    const double share = problem->objectives == 1 ? 0.5 : 0.15; /* a front is still to come */
    if (combinations == 1) {
        return (effort){.starts_per_combination = 8, .starts = 8, .polished = 2, .share = share};
    }
    const size_t each = combinations <= FEW_COMBINATIONS ? 3 : 1;
    return (effort){.starts_per_combination = each,
                    .starts = each * combinations,
                    .polished = 4,
                    .share = share};
}

static plp_code make_room(plp_multistart *search, size_t extra, plp_error *error) {
    return PLP_ARRAY_RESERVE(&search->found, extra) ? PLP_SUCCESS : PLP_NO_MEMORY(error);
}

/* ---- The global pass ---- */

/* The sample of one combination doubles with each axis, up to a limit. */
enum { SAMPLE_OF_ONE_AXIS = 64, LARGEST_SAMPLE = 2048, LEAST_PER_AXIS = 8 };

static size_t sample_size(const plp_problem *problem) {
    if (problem->axes == 0) {
        return 1;
    }
    size_t size = SAMPLE_OF_ONE_AXIS;
    for (size_t axis = 1; axis < problem->axes && size < LARGEST_SAMPLE; axis++) {
        size *= 2;
    }
    while (size * problem->combinations > USUAL_SAMPLE && size > LEAST_PER_AXIS * problem->axes) {
        size /= 2;
    }
    return size;
}

static size_t affordable_sample(const plp_multistart *search, size_t size) {
    const plp_evaluator *evaluator = search->evaluator;
    const uint64_t most =
        plp_evaluator_affordable(evaluator) / SAMPLE_SHARE / evaluator->problem->combinations;
    return size <= most ? size : (most > 0 ? most : 1);
}

/* Extends the sample of every combination to `size` Sobol points. */
static plp_code sample(plp_multistart *search, size_t size, plp_error *error) {
    const plp_problem *problem = search->evaluator->problem;
    const size_t added = (size - search->sampled) * problem->combinations;
    PLP_TRY(make_room(search, added, error));
    plp_candidate *candidates = search->found.items + search->found.count;
    search->found.count += added;
    plp_sobol sobol;
    plp_sobol_seed(&sobol, problem->seed);
    for (size_t i = 0; i < added; i++) {
        const uint32_t point = (uint32_t)(search->sampled + i / problem->combinations);
        candidates[i] = (plp_candidate){.combination = i % problem->combinations};
        for (size_t axis = 0; axis < problem->axes; axis++) {
            candidates[i].position[axis] = plp_sobol_with_ends(&sobol, point, axis);
        }
    }
    search->sampled = size;
    return plp_evaluator_batch(search->evaluator, candidates, added, error);
}

/* ---- Starts for the local pass ---- */

typedef struct entry {
    size_t group; /* entries are ranked within their group */
    plp_merit merit;
    size_t candidate;
} entry;

static int compare_entries(const void *left, const void *right) {
    const entry *a = left;
    const entry *b = right;
    if (a->group != b->group) {
        return a->group < b->group ? -1 : 1;
    }
    const int order = plp_merit_compare(a->merit, b->merit);
    return order != 0 ? order : (a->candidate > b->candidate) - (a->candidate < b->candidate);
}

/* Whether a better candidate of the same group lies within `radius`. */
static bool overshadowed(const plp_multistart *search, const entry *group, size_t rank,
                         double radius) {
    const double *position = search->found.items[group[rank].candidate].position;
    for (size_t better = 0; better < rank; better++) {
        const double *other = search->found.items[group[better].candidate].position;
        double square = 0;
        for (size_t axis = 0; axis < search->evaluator->problem->axes; axis++) {
            square += (position[axis] - other[axis]) * (position[axis] - other[axis]);
        }
        if (square <= radius * radius) {
            return true;
        }
    }
    return false;
}

/* Lists in `chosen`, best first, the solved candidates that are the best within
 * `radius`, as in multi-level single linkage. `ranked` is scratch. Each has room for all
 * candidates. */
static size_t choose(const plp_multistart *search, const plp_goal *goal, double radius,
                     size_t per_combination, entry *ranked, entry *chosen) {
    size_t solved = 0;
    for (size_t i = 0; i < search->found.count; i++) {
        const plp_candidate *candidate = &search->found.items[i];
        if (plp_candidate_solved(candidate)) {
            ranked[solved++] = (entry){candidate->combination, plp_goal_merit(goal, candidate), i};
        }
    }
    qsort(ranked, solved, sizeof *ranked, compare_entries);
    size_t count = 0;
    for (size_t i = 0, first = 0, taken = 0; i < solved; i++) {
        if (ranked[i].group != ranked[first].group) {
            first = i;
            taken = 0;
        }
        if (taken < per_combination && i - first < SHORTLIST &&
            !overshadowed(search, ranked + first, i - first, radius)) {
            chosen[count++] = (entry){0, ranked[i].merit, ranked[i].candidate};
            taken++;
        }
    }
    qsort(chosen, count, sizeof *chosen, compare_entries);
    return count;
}

/* ---- The local pass ---- */

typedef void (*local_method)(plp_worker *worker, const plp_goal *goal, plp_candidate *candidate);

typedef struct local_pass {
    local_method method;
    double radius;
    size_t per_combination, per_goal;
    double slack;           /* how far a start may trail the best, relative to its score */
    double share;           /* of what is left of a budget */
    const plp_goal **goals; /* of each start */
    plp_candidate *candidates;
} local_pass;

static void run_start(plp_worker *worker, size_t index, void *context) {
    const local_pass *pass = context;
    pass->method(worker, pass->goals[index], &pass->candidates[index]);
}

/* Improves copies of the chosen candidates, all goals at once, and adds them to the search. */
static plp_code improve(plp_multistart *search, const plp_goal *goals, size_t goal_count,
                        local_pass pass, plp_error *error) {
    const double affordable = pass.share * (double)plp_evaluator_affordable(search->evaluator);
    const size_t each = SOLVES_PER_AXIS * (search->evaluator->problem->axes + 1) * goal_count;
    pass.per_goal = (size_t)fmin((double)pass.per_goal, fmax(affordable / (double)each, 1));
    if (pass.method == plp_descend && goal_count == 1 &&
        pass.per_goal < pass.per_combination * search->evaluator->problem->combinations) {
        search->neglects_values = search->evaluator->problem->combinations > 1;
    }
    const size_t known = search->found.count;
    PLP_TRY(make_room(search, goal_count * pass.per_goal, error));
    pass.candidates = search->found.items + known;
    pass.goals = malloc(goal_count * pass.per_goal * sizeof(const plp_goal *));
    entry *ranked = malloc((2 * known + 1) * sizeof *ranked);
    const bool allocated = pass.goals != NULL && ranked != NULL;
    size_t starts = 0;
    for (size_t g = 0; allocated && g < goal_count; g++) {
        entry *chosen = ranked + known;
        const size_t count =
            choose(search, &goals[g], pass.radius, pass.per_combination, ranked, chosen);
        for (size_t i = 0; i < count && i < pass.per_goal; i++, starts++) {
            const plp_merit leader = chosen[0].merit;
            if (chosen[i].merit.violation == 0 &&
                chosen[i].merit.score - leader.score > pass.slack * fabs(leader.score)) {
                break;
            }
            pass.candidates[starts] = search->found.items[chosen[i].candidate];
            pass.goals[starts] = &goals[g];
        }
    }
    search->found.count += starts;
    const plp_code code = allocated ? plp_evaluator_run(search->evaluator, starts, pass.share,
                                                        run_start, &pass, error)
                                    : PLP_NO_MEMORY(error);
    free(ranked);
    free((void *)pass.goals);
    return code;
}

static plp_code pursue(plp_multistart *search, const plp_goal *goals, size_t count, effort spend,
                       plp_candidate *best, plp_error *error) {
    const size_t axes = search->evaluator->problem->axes;
    if (axes > 0) {
        const double spacing = 1.2 * pow((double)search->sampled, -1.0 / (double)axes);
        const local_pass quick = {.method = plp_descend,
                                  .radius = axes == 1 ? 2 * spacing : spacing,
                                  .per_combination = spend.starts_per_combination,
                                  .per_goal = spend.starts,
                                  .slack = INFINITY,
                                  .share = spend.share};
        const local_pass thorough = {.method = plp_polish,
                                     .radius = spacing,
                                     .per_combination = 2,
                                     .per_goal = spend.polished,
                                     .slack = 0.1,
                                     .share = spend.share};
        PLP_TRY(improve(search, goals, count, quick, error));
        PLP_TRY(improve(search, goals, count, thorough, error));
    }
    for (size_t g = 0; g < count; g++) {
        best[g] = search->found.items[0];
        for (size_t i = 1; i < search->found.count; i++) {
            if (plp_goal_prefers(&goals[g], &search->found.items[i], &best[g])) {
                best[g] = search->found.items[i];
            }
        }
    }
    return PLP_SUCCESS;
}

static void round_one(plp_worker *worker, size_t index, void *candidates) {
    plp_candidate *candidate = (plp_candidate *)candidates + index;
    if (candidate->violation == 0 && worker->problem->axes > 0) {
        plp_round_candidate(worker, candidate);
    }
}

plp_code plp_multistart_best(plp_multistart *search, plp_candidate best[2], plp_error *error) {
    const plp_problem *problem = search->evaluator->problem;
    const plp_goal goals[2] = {{0, INFINITY}, {1, INFINITY}};
    const size_t combinations = problem->combinations;
    const effort spend = effort_for(problem);
    const size_t size = affordable_sample(search, sample_size(problem));
    PLP_TRY(sample(search, size, error));
    PLP_TRY(pursue(search, goals, problem->objectives, spend, best, error));
    if (best[0].violation > 0 && problem->axes > 0 &&
        RETRY_FACTOR * size * combinations <= LARGEST_RETRY &&
        affordable_sample(search, RETRY_FACTOR * size) == RETRY_FACTOR * size) {
        PLP_TRY(sample(search, RETRY_FACTOR * size, error));
        PLP_TRY(pursue(search, goals, problem->objectives, spend, best, error));
    }
    return plp_evaluator_run(search->evaluator, problem->objectives, rounding_share, round_one,
                             best, error);
}

/* ---- The Pareto front ---- */

static int compare_scores(const void *left, const void *right) {
    const plp_candidate *a = left;
    const plp_candidate *b = right;
    for (size_t i = 0; i < 2; i++) {
        if (a->score[i] != b->score[i]) {
            return a->score[i] < b->score[i] ? -1 : 1;
        }
    }
    return (a->combination > b->combination) - (a->combination < b->combination);
}

/* Keeps the feasible candidates that no other beats in both objectives. Scores closer than `noise`
 * count as equal. */
static void keep_front(plp_multistart *search, const double noise[2]) {
    plp_candidate *candidates = search->found.items;
    size_t feasible = 0;
    for (size_t i = 0; i < search->found.count; i++) {
        if (candidates[i].violation == 0) {
            candidates[feasible++] = candidates[i];
        }
    }
    qsort(candidates, feasible, sizeof *candidates, compare_scores);
    size_t kept = 0;
    for (size_t i = 0; i < feasible; i++) {
        if (kept > 0 && candidates[i].score[1] >= candidates[kept - 1].score[1] - noise[1]) {
            continue;
        }
        kept -= kept > 0 && candidates[i].score[0] <= candidates[kept - 1].score[0] + noise[0];
        candidates[kept++] = candidates[i];
    }
    search->found.count = kept;
}

/* The epsilon-constraint method, which also finds the concave stretches of a front. Capping each
 * objective in turn puts points on its steep and its shallow stretches alike. */
plp_code plp_multistart_front(plp_multistart *search, const plp_candidate ends[2],
                              plp_error *error) {
    double noise[2] = {0, 0};
    if (search->evaluator->problem->axes > 0) {
        plp_goal goals[2 * FRONT_LEVELS];
        for (size_t capped = 0; capped < 2; capped++) {
            const double least = ends[capped].score[capped];
            const double span = fabs(ends[1 - capped].score[capped] - least);
            noise[capped] = 1e-4 * span + 1e-5 * fabs(least);
            for (size_t level = 0; level < FRONT_LEVELS; level++) {
                const double cap = least + span * (double)level / FRONT_LEVELS;
                goals[capped * FRONT_LEVELS + level] =
                    (plp_goal){1 - capped, cap + (level == 0 ? noise[capped] / 2 : 0)};
            }
        }
        plp_candidate found[PLP_COUNT(goals) + 2] = {ends[0], ends[1]};
        PLP_TRY(pursue(search, goals, PLP_COUNT(goals), effort_on_front, found + 2, error));
        PLP_TRY(
            plp_evaluator_run(search->evaluator, PLP_COUNT(goals), 1, round_one, found + 2, error));
        search->found.count = 0;
        PLP_TRY(make_room(search, PLP_COUNT(found), error));
        for (size_t i = 0; i < PLP_COUNT(found); i++) {
            search->found.items[search->found.count++] = found[i];
        }
    }
    keep_front(search, noise);
    return PLP_SUCCESS;
}
