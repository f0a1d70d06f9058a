#include "jobs/optimize/search.h"

#include "jobs/optimize/descent.h"
#include "jobs/sobol.h"

#include <math.h>
#include <stdlib.h>

enum {
    USUAL_SAMPLE = 8192,     /* over all combinations, unless each would get too few */
    LARGEST_RETRY = 1 << 17, /* likewise, when nothing feasible was found */
    CANDIDATES = 128,        /* of each combination, to choose the starts from */
    FRONT_LEVELS = 15        /* caps on each objective */
};

/* How many local searches a goal gets. */
typedef struct effort {
    size_t starts_per_combination, starts, polished;
} effort;

static plp_code grow(plp_search *search, size_t extra, plp_error *error) {
    plp_trial *trials = realloc(search->trials, (search->count + extra + 1) * sizeof *trials);
    if (trials == NULL) {
        return PLP_NO_MEMORY(error);
    }
    search->trials = trials;
    search->count += extra;
    return PLP_SUCCESS;
}

/* ---- The global pass ---- */

static size_t sample_size(const plp_problem *problem) {
    if (problem->axes == 0) {
        return 1;
    }
    size_t size = (size_t)32 << (problem->axes < 6 ? problem->axes : 6);
    while (size * problem->combinations > USUAL_SAMPLE && size > 8 * problem->axes) {
        size /= 2;
    }
    return size;
}

/* Extends the sample of every combination to `size` Sobol points. They are spread a little past
 * the ranges and pushed back, as optima so often lie on a bound. */
static plp_code sample(plp_search *search, size_t size, plp_error *error) {
    const plp_problem *problem = search->crew->problem;
    const size_t added = (size - search->sampled) * problem->combinations;
    PLP_TRY(grow(search, added, error));
    plp_trial *trials = search->trials + search->count - added;
    plp_sobol sobol;
    plp_sobol_seed(&sobol, problem->seed);
    for (size_t i = 0; i < added; i++) {
        const uint32_t point = (uint32_t)(search->sampled + i / problem->combinations);
        trials[i] = (plp_trial){.combination = i % problem->combinations};
        for (size_t axis = 0; axis < problem->axes; axis++) {
            const double spread = 1.2 * plp_sobol_at(&sobol, point, axis) - 0.1;
            trials[i].position[axis] = fmin(fmax(spread, 0), 1);
        }
    }
    search->sampled = size;
    return plp_crew_judge(search->crew, trials, added, error);
}

/* ---- Starts for the local pass ---- */

typedef struct entry {
    size_t group; /* entries are ranked within their group */
    plp_merit merit;
    size_t trial;
} entry;

static int compare_entries(const void *left, const void *right) {
    const entry *a = left;
    const entry *b = right;
    if (a->group != b->group) {
        return a->group < b->group ? -1 : 1;
    }
    const int order = plp_merit_compare(a->merit, b->merit);
    return order != 0 ? order : (a->trial > b->trial) - (a->trial < b->trial);
}

/* Whether a better trial of the same group lies within `radius`. */
static bool overshadowed(const plp_search *search, const entry *group, size_t rank, double radius) {
    const double *position = search->trials[group[rank].trial].position;
    for (size_t better = 0; better < rank; better++) {
        const double *other = search->trials[group[better].trial].position;
        double square = 0;
        for (size_t axis = 0; axis < search->crew->problem->axes; axis++) {
            square += (position[axis] - other[axis]) * (position[axis] - other[axis]);
        }
        if (square <= radius * radius) {
            return true;
        }
    }
    return false;
}

/* Lists in `chosen`, best first, the solved trials that are the best within
 * `radius`, as in multi-level single linkage. `ranked` is scratch. Each has room for all trials. */
static size_t choose(const plp_search *search, const plp_goal *goal, double radius,
                     size_t per_combination, entry *ranked, entry *chosen) {
    size_t solved = 0;
    for (size_t i = 0; i < search->count; i++) {
        const plp_trial *trial = &search->trials[i];
        if (plp_trial_solved(trial)) {
            ranked[solved++] = (entry){trial->combination, plp_goal_merit(goal, trial), i};
        }
    }
    qsort(ranked, solved, sizeof *ranked, compare_entries);
    size_t count = 0;
    for (size_t i = 0, first = 0, taken = 0; i < solved; i++) {
        if (ranked[i].group != ranked[first].group) {
            first = i;
            taken = 0;
        }
        if (taken < per_combination && i - first < CANDIDATES &&
            !overshadowed(search, ranked + first, i - first, radius)) {
            chosen[count++] = (entry){0, ranked[i].merit, ranked[i].trial};
            taken++;
        }
    }
    qsort(chosen, count, sizeof *chosen, compare_entries);
    return count;
}

/* ---- The local pass ---- */

typedef void (*local_method)(plp_worker *worker, const plp_goal *goal, plp_trial *trial);

typedef struct local_pass {
    local_method method;
    double radius;
    size_t per_combination, per_goal;
    double slack;           /* how far a start may trail the best, relative to its score */
    const plp_goal **goals; /* of each start */
    plp_trial *trials;
} local_pass;

static void run_start(plp_worker *worker, size_t index, void *context) {
    const local_pass *pass = context;
    pass->method(worker, pass->goals[index], &pass->trials[index]);
}

/* Improves copies of the chosen trials, all goals at once, and adds them to the search. */
static plp_code improve(plp_search *search, const plp_goal *goals, size_t goal_count,
                        local_pass pass, plp_error *error) {
    const size_t known = search->count;
    PLP_TRY(grow(search, goal_count * pass.per_goal, error));
    search->count = known;
    pass.trials = search->trials + known;
    pass.goals = malloc(goal_count * pass.per_goal * sizeof(const plp_goal *));
    entry *ranked = malloc(2 * known * sizeof *ranked);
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
            pass.trials[starts] = search->trials[chosen[i].trial];
            pass.goals[starts] = &goals[g];
        }
    }
    search->count += starts;
    const plp_code code = allocated ? plp_crew_run(search->crew, starts, run_start, &pass, error)
                                    : PLP_NO_MEMORY(error);
    free(ranked);
    free((void *)pass.goals);
    return code;
}

static plp_code pursue(plp_search *search, const plp_goal *goals, size_t count, effort spend,
                       plp_trial *best, plp_error *error) {
    const size_t axes = search->crew->problem->axes;
    if (axes > 0) {
        const double spacing = 1.2 * pow((double)search->sampled, -1.0 / (double)axes);
        const local_pass quick = {.method = plp_descend,
                                  .radius = axes == 1 ? 2 * spacing : spacing,
                                  .per_combination = spend.starts_per_combination,
                                  .per_goal = spend.starts,
                                  .slack = INFINITY};
        const local_pass thorough = {.method = plp_polish,
                                     .radius = spacing,
                                     .per_combination = 2,
                                     .per_goal = spend.polished,
                                     .slack = 0.1};
        PLP_TRY(improve(search, goals, count, quick, error));
        PLP_TRY(improve(search, goals, count, thorough, error));
    }
    for (size_t g = 0; g < count; g++) {
        best[g] = search->trials[0];
        for (size_t i = 1; i < search->count; i++) {
            if (plp_goal_prefers(&goals[g], &search->trials[i], &best[g])) {
                best[g] = search->trials[i];
            }
        }
    }
    return PLP_SUCCESS;
}

static void round_one(plp_worker *worker, size_t index, void *trials) {
    plp_trial *trial = (plp_trial *)trials + index;
    if (trial->violation == 0 && worker->problem->axes > 0) {
        plp_round_trial(worker, trial);
    }
}

plp_code plp_search_best(plp_search *search, plp_trial best[2], plp_error *error) {
    const plp_problem *problem = search->crew->problem;
    const plp_goal goals[2] = {{0, INFINITY}, {1, INFINITY}};
    const size_t combinations = problem->combinations;
    const size_t starts = combinations == 1 ? 8 : (combinations <= 16 ? 3 : 1);
    const effort spend = {starts, starts * combinations, combinations == 1 ? 2 : 4};
    const size_t size = sample_size(problem);
    PLP_TRY(sample(search, size, error));
    PLP_TRY(pursue(search, goals, problem->objectives, spend, best, error));
    if (best[0].violation > 0 && problem->axes > 0 && 8 * size * combinations <= LARGEST_RETRY) {
        PLP_TRY(sample(search, 8 * size, error));
        PLP_TRY(pursue(search, goals, problem->objectives, spend, best, error));
    }
    return plp_crew_run(search->crew, problem->objectives, round_one, best, error);
}

/* ---- The Pareto front ---- */

static int compare_scores(const void *left, const void *right) {
    const plp_trial *a = left;
    const plp_trial *b = right;
    for (size_t i = 0; i < 2; i++) {
        if (a->score[i] != b->score[i]) {
            return a->score[i] < b->score[i] ? -1 : 1;
        }
    }
    return (a->combination > b->combination) - (a->combination < b->combination);
}

/* Keeps the feasible trials that no other beats in both objectives. Scores closer than `noise`
 * count as equal. */
static void keep_front(plp_search *search, const double noise[2]) {
    plp_trial *trials = search->trials;
    size_t feasible = 0;
    for (size_t i = 0; i < search->count; i++) {
        if (trials[i].violation == 0) {
            trials[feasible++] = trials[i];
        }
    }
    qsort(trials, feasible, sizeof *trials, compare_scores);
    size_t kept = 0;
    for (size_t i = 0; i < feasible; i++) {
        if (kept > 0 && trials[i].score[1] >= trials[kept - 1].score[1] - noise[1]) {
            continue;
        }
        kept -= kept > 0 && trials[i].score[0] <= trials[kept - 1].score[0] + noise[0];
        trials[kept++] = trials[i];
    }
    search->count = kept;
}

/* The epsilon-constraint method, which also finds the concave stretches of a front. Capping each
 * objective in turn puts points on its steep and its shallow stretches alike. */
plp_code plp_search_front(plp_search *search, const plp_trial ends[2], plp_error *error) {
    double noise[2] = {0, 0};
    if (search->crew->problem->axes > 0) {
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
        plp_trial found[PLP_COUNT(goals) + 2] = {ends[0], ends[1]};
        PLP_TRY(pursue(search, goals, PLP_COUNT(goals), (effort){2, 8, 1}, found + 2, error));
        PLP_TRY(plp_crew_run(search->crew, PLP_COUNT(goals), round_one, found + 2, error));
        search->count = 0;
        PLP_TRY(grow(search, PLP_COUNT(found), error));
        for (size_t i = 0; i < PLP_COUNT(found); i++) {
            search->trials[i] = found[i];
        }
    }
    keep_front(search, noise);
    return PLP_SUCCESS;
}
