/* SLSQP on finite differences is quick where the problem is smooth. Nelder-Mead only compares
 * designs, so it copes with kinks and with designs that have no solution.
 *
 * Neither method draws random numbers, and each run has an nlopt_opt of its own, which is all that
 * NLopt asks of threads. */
#include "jobs/optimize/descent.h"

#include "io/text/units.h"

#include <math.h>
#include <nlopt.h>
#include <string.h>

/* Lengths are in positions, where every range is 1 long. */
static const double difference_step = 1e-4; /* the root of the solver's tolerance */
static const double first_step = 0.2;
static const double constraint_margin = 1e-6; /* SLSQP closes in from the wrong side */
static const double worthwhile_gain = 5e-5;   /* relative */

enum {
    MOST_SLSQP_STEPS = 60,
    MOST_BLOCKED_STEPS = 6,
    EDGE_APPROACHES = 4, /* each leaves a tenth of the room of the one before */
    SIMPLEX_STEPS_PER_AXIS = 80,
    MOST_ROUNDS = 8,
    ROUNDING_TRIES = 64
};

typedef struct descent {
    plp_worker *worker;
    const plp_goal *goal;
    plp_candidate *best;
    nlopt_opt method;
    plp_candidate here; /* the last design that NLopt asked for */
    bool has_slopes;    /* at `here` */
    int blocked;        /* designs without a solution met in this run */
    double edge_cap;    /* keeps SLSQP off the edges that can be seen coming */
    double slopes[PLP_MOST_SCORES][PLP_MOST_VARIABLES];
    double scales[PLP_MOST_SCORES];
} descent;

static size_t score_count(const descent *run) {
    return run->worker->problem->criteria_count + PLP_EDGES;
}

static void evaluate(descent *run, plp_candidate *candidate) {
    plp_worker_evaluate(run->worker, candidate);
    if (plp_goal_prefers(run->goal, candidate, run->best)) {
        *run->best = *candidate;
    }
}

static void move_to(descent *run, unsigned axes, const double *position) {
    bool moved = false;
    for (unsigned axis = 0; axis < axes; axis++) {
        const double inside = fmin(fmax(position[axis], 0), 1); /* also replaces NaN */
        moved |= inside != run->here.position[axis];
        run->here.position[axis] = inside;
    }
    if (moved) {
        evaluate(run, &run->here);
        run->has_slopes = false;
        run->blocked += !plp_candidate_solved(&run->here);
    }
}

/* Steps forward, or else back. The slope stays 0 where neither neighbour has a solution. */
static void find_slope(descent *run, size_t axis) {
    for (int side = 1; side >= -1; side -= 2) {
        plp_candidate neighbour = run->here;
        neighbour.position[axis] += side * difference_step;
        if (neighbour.position[axis] < 0 || neighbour.position[axis] > 1) {
            continue;
        }
        evaluate(run, &neighbour);
        if (plp_candidate_solved(&neighbour)) {
            for (size_t i = 0; i < score_count(run); i++) {
                run->slopes[i][axis] =
                    (neighbour.score[i] - run->here.score[i]) / (side * difference_step);
            }
            return;
        }
    }
}

static void find_slopes(descent *run) {
    if (run->has_slopes) {
        return;
    }
    memset(run->slopes, 0, sizeof run->slopes);
    for (size_t axis = 0; plp_candidate_solved(&run->here) && axis < run->worker->problem->axes;
         axis++) {
        find_slope(run, axis);
    }
    run->has_slopes = true;
}

/* Gives every criterion a slope of 1 at the start, whatever its unit. */
static void find_scales(descent *run) {
    const plp_problem *problem = run->worker->problem;
    find_slopes(run);
    for (size_t i = 0; i < score_count(run); i++) {
        double steepness = 1e-3 * fabs(run->here.score[i]);
        for (size_t axis = 0; axis < problem->axes; axis++) {
            steepness = hypot(steepness, run->slopes[i][axis]);
        }
        run->scales[i] = steepness > 0 ? 1 / steepness : 1;
    }
    run->scales[run->goal->objective] *= first_step;
}

static double scaled_score(descent *run, size_t criterion, double *gradient) {
    if (gradient != NULL) {
        find_slopes(run);
        for (size_t axis = 0; axis < run->worker->problem->axes; axis++) {
            gradient[axis] = run->scales[criterion] * run->slopes[criterion][axis];
        }
    }
    return run->scales[criterion] * run->here.score[criterion];
}

static double smooth_objective(unsigned axes, const double *position, double *gradient,
                               void *context) {
    descent *run = context;
    move_to(run, axes, position);
    if (run->blocked >= MOST_BLOCKED_STEPS) {
        nlopt_force_stop(run->method);
    }
    const double score = scaled_score(run, run->goal->objective, gradient);
    return plp_candidate_solved(&run->here) ? score : HUGE_VAL; /* SLSQP then shortens its step */
}

/* The largest score that a criterion may have; infinite for an objective without a cap. */
static double limit_of(const descent *run, size_t criterion) {
    const plp_problem *problem = run->worker->problem;
    if (criterion < problem->objectives) {
        return criterion == run->goal->objective ? INFINITY : run->goal->cap;
    }
    if (criterion >= problem->criteria_count) {
        return run->edge_cap;
    }
    return problem->criteria[criterion].sign * problem->criteria[criterion].condition.limit;
}

static void smooth_constraints(unsigned count, double *values, unsigned axes,
                               const double *position, double *gradients, void *context) {
    descent *run = context;
    move_to(run, axes, position);
    for (size_t criterion = 0, row = 0; row < count; criterion++) {
        const double limit = limit_of(run, criterion);
        if (isfinite(limit)) {
            double *gradient = gradients != NULL ? gradients + row * axes : NULL;
            const double over =
                scaled_score(run, criterion, gradient) - run->scales[criterion] * limit;
            /* A score that sits on its limit, as a fixed key may, needs no margin. */
            values[row++] =
                plp_candidate_solved(&run->here) && over != 0 ? over + constraint_margin : 0;
        }
    }
}

/* One number that ranks designs as plp_goal_prefers does. */
static double ranked_objective(unsigned axes, const double *position, double *gradient,
                               void *context) {
    (void)gradient;
    descent *run = context;
    move_to(run, axes, position);
    const plp_merit merit = plp_goal_merit(run->goal, &run->here);
    return merit.violation == 0 ? merit.score : 1e100 * fmin(merit.violation, 1e100);
}

static bool begin(descent *run, nlopt_algorithm algorithm, nlopt_func objective, int evaluations,
                  double tolerance) {
    run->blocked = 0;
    run->method = nlopt_create(algorithm, (unsigned)run->worker->problem->axes);
    return run->method != NULL && nlopt_set_min_objective(run->method, objective, run) > 0 &&
           nlopt_set_lower_bounds1(run->method, 0) > 0 &&
           nlopt_set_upper_bounds1(run->method, 1) > 0 &&
           nlopt_set_xtol_abs1(run->method, tolerance) > 0 &&
           nlopt_set_maxeval(run->method, evaluations) > 0;
}

/* Round-off, a forced stop and a plain failure only end the run: the best design is already kept,
 * and it was evaluated here, not by NLopt. Setting up can fail only for lack of memory. */
static void finish(descent *run, bool ready) {
    plp_candidate start = run->here;
    double least = 0;
    const nlopt_result outcome =
        ready ? nlopt_optimize(run->method, start.position, &least) : NLOPT_OUT_OF_MEMORY;
    nlopt_destroy(run->method);
    move_to(run, (unsigned)run->worker->problem->axes, start.position);
    if (outcome == NLOPT_OUT_OF_MEMORY || outcome == NLOPT_INVALID_ARGS) {
        run->worker->evaluator->failure =
            outcome == NLOPT_OUT_OF_MEMORY ? PLP_ERROR_MEMORY : PLP_ERROR_SYSTEM;
    }
}

static void start_from_best(descent *run) {
    run->here = *run->best;
    run->has_slopes = false;
}

static void run_slsqp(descent *run) {
    unsigned constraints = 0;
    for (size_t i = 0; i < score_count(run); i++) {
        constraints += isfinite(limit_of(run, i)) != 0;
    }
    const bool ready = begin(run, NLOPT_LD_SLSQP, smooth_objective, MOST_SLSQP_STEPS, 1e-6) &&
                       nlopt_add_inequality_mconstraint(run->method, constraints,
                                                        smooth_constraints, run, NULL) > 0;
    find_scales(run);
    finish(run, ready);
}

/* A step along a curved edge crosses it, unless there is room. So the optimum is found
 * at a distance first, and then followed to the edge. */
static void follow_slopes(descent *run) {
    const double *edges = &run->here.score[run->worker->problem->criteria_count];
    double room = 0.05;
    start_from_best(run);
    for (int stage = 0; stage < EDGE_APPROACHES; stage++) {
        run->edge_cap = 1 - room;
        run_slsqp(run);
        if (!plp_candidate_solved(&run->here) || fmax(edges[0], edges[1]) < 1 - 2 * room) {
            return;
        }
        room /= 10;
    }
}

/* Each round turns the first simplex another way, so that one that stalled is not repeated. A row
 * is a round; the axes take its three signs in turn. */
static const double simplex_turns[MOST_ROUNDS][3] = {{1, 1, 1},   {-1, -1, -1}, {-1, 1, 1},
                                                     {1, -1, -1}, {1, -1, 1},   {-1, 1, -1},
                                                     {-1, -1, 1}, {1, 1, -1}};

static void tumble_simplex(descent *run, double size, double tolerance, unsigned round) {
    const size_t axes = run->worker->problem->axes;
    double steps[PLP_MOST_VARIABLES];
    start_from_best(run);
    for (size_t axis = 0; axis < axes; axis++) {
        const double step = size * simplex_turns[round][axis % 3];
        const double reached = run->best->position[axis] + step;
        steps[axis] = reached >= 0 && reached <= 1 ? step : -step;
    }
    finish(run, begin(run, NLOPT_LN_NELDERMEAD, ranked_objective,
                      SIMPLEX_STEPS_PER_AXIS * (int)axes, tolerance) &&
                    nlopt_set_initial_step(run->method, steps) > 0);
}

void plp_descend(plp_worker *worker, const plp_goal *goal, plp_candidate *candidate) {
    descent run = {.worker = worker, .goal = goal, .best = candidate};
    follow_slopes(&run);
    if (run.blocked >= MOST_BLOCKED_STEPS) {
        tumble_simplex(&run, 0.1, 5e-3, 0);
    }
}

static bool gained(plp_merit before, plp_merit after) {
    return before.violation > 0 ? after.violation < 0.99 * before.violation
                                : before.score - after.score > worthwhile_gain * fabs(before.score);
}

void plp_polish(plp_worker *worker, const plp_goal *goal, plp_candidate *candidate) {
    descent run = {.worker = worker, .goal = goal, .best = candidate};
    int idle = 0;
    for (unsigned round = 0; round < MOST_ROUNDS; round++) {
        const plp_merit before = plp_goal_merit(goal, candidate);
        tumble_simplex(&run, round % 3 == 2 ? 0.01 : 0.1, 5e-5, round);
        follow_slopes(&run);
        idle = gained(before, plp_goal_merit(goal, candidate)) ? 0 : idle + 1;
        /* A simplex stalls easily against an edge, so it takes more to be sure there. */
        if (idle >= (run.blocked > 0 && worker->problem->axes > 1 ? 2 : 1)) {
            return;
        }
    }
}

/* Rounds to six digits in the unit of the files, `offset` units of the last digit away. */
static double rounded_position(const plp_problem *problem, const plp_variable *variable,
                               double position, double offset) {
    const plp_unit *unit = plp_file_unit(&problem->units, variable->range->key->dimension);
    const double shown = plp_from_si(unit, plp_variable_value(variable, position));
    if (position < 1e-9 || position > 1 - 1e-9 || shown == 0) {
        return shown == 0 ? position : round(position);
    }
    const double last_digit = pow(10, floor(log10(fabs(shown))) - 5);
    const double rounded = round(shown / last_digit + offset) * last_digit;
    return plp_variable_position(variable, rounded * unit->scale + unit->offset);
}

void plp_round_candidate(plp_worker *worker, plp_candidate *candidate) {
    const plp_problem *problem = worker->problem;
    for (int attempt = 0; attempt < ROUNDING_TRIES; attempt++) {
        plp_candidate rounded = *candidate;
        for (size_t i = 0; i < problem->varied.count; i++) {
            const plp_variable *variable = &problem->variables[i];
            if (variable->continuous) {
                /* Each axis swings at a rate of its own, ever wider. */
                const double offset = (1 + attempt / 8.0) * sin(attempt * sqrt(5.0 + (double)i));
                double *position = &rounded.position[variable->axis];
                *position = rounded_position(problem, variable, *position, offset);
            }
        }
        plp_worker_evaluate(worker, &rounded);
        if (rounded.violation == 0 && plp_candidate_loss(problem, &rounded, candidate) < 1e-4) {
            *candidate = rounded;
            return;
        }
    }
}
