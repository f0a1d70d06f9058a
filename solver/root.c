#include "solver/root.h"

#include "models/model.h"
#include "models/steady/limits.h"
#include "solver/continuation.h"

enum { MOST_STEPS = 2000000 };

static void evaluate(void *context, const double *unknowns, double *residuals) {
    plp_loop *loop = context;
    if (loop->steps_left < 0) {
        for (int i = 0; i < loop->equations.size; i++) {
            residuals[i] = NAN;
        }
        return;
    }
    loop->model->balance(&loop->pipe, unknowns, residuals, &loop->turn);
    loop->steps_left -= (double)loop->turn.steps;
}

void plp_loop_pose(plp_loop *loop, const plp_design *design) {
    loop->model = plp_design_model(design)->loop;
    plp_pipe_prepare(loop->model, design, &loop->pipe);
    loop->turn.steps = 0;
    loop->steps_left = MOST_STEPS * loop->pipe.resolution;
    const bool heat_unknown = !loop->model->lumped || isnan(design->power);
    loop->equations = (plp_equations){heat_unknown ? PLP_UNKNOWNS : PLP_HEAT, evaluate, loop};
}

static void complete_turn(plp_loop *p) {
    if (p->model->complete != NULL) {
        p->model->complete(&p->pipe, &p->turn);
    }
}

static void start_from(plp_loop *p, const plp_trial *trial) {
    p->trial = *trial;
    p->jacobian.known = false;
    p->jacobian.stable = true;
}

/* Starts from the physics, at most `share` of the way from the sink to the hottest state. */
static plp_trial start_from_guess(plp_loop *p, double share) {
    const double sink = p->pipe.design.sink_temperature;
    plp_trial first = {0};
    p->model->guess(&p->pipe, sink + share * (plp_loop_hottest(&p->pipe) - sink), first.unknowns);
    start_from(p, &first);
    return first;
}

static bool by_broyden(plp_loop *p, double tolerance, int budget) {
    return plp_broyden(&p->equations, p->equations.size, tolerance, budget, &p->jacobian,
                       &p->trial) &&
           p->jacobian.stable;
}

static bool by_kinsol(plp_loop *p, plp_kinsol *kinsol) {
    if (!plp_kinsol_solve(kinsol, &p->equations, &p->trial)) {
        return false;
    }
    plp_jacobian_at(&p->equations, p->equations.size, &p->trial, &p->jacobian);
    plp_evaluate(&p->equations, &p->trial);
    return p->jacobian.stable;
}

typedef enum verdict { FOUND, NONE_EXISTS, UNKNOWN } verdict;

static verdict by_bracketing(plp_loop *p, int budget, plp_result *result) {
    plp_search search = {.scanned = PLP_FLOW, .budget = budget};
    plp_loop_bounds(&p->pipe, search.lower, search.upper);
    const bool finished = plp_bracket(&p->equations, &search, &p->trial) && p->steps_left >= 0;
    start_from(p, &p->trial);
    complete_turn(p);
    for (int i = 0; finished && i < p->equations.size; i++) {
        if (search.sides[i] != 0) {
            plp_loop_explain(&p->pipe, &p->turn, search.sides, result);
            return NONE_EXISTS;
        }
    }
    return by_broyden(p, PLP_TOLERANCE, 30) ? FOUND : UNKNOWN;
}

/* At low pressure, flashing makes the equations too steep for a guess. This starts from a pipe that
 * hardly flashes. */
static bool by_continuation(plp_loop *p) {
    const plp_pipe pipe = p->pipe;
    const double softening = 0.1 / pipe.flashing;
    plp_pipe_soften(&pipe, softening, &p->pipe);
    const plp_trial first = start_from_guess(p, 0.9);
    bool found = by_broyden(p, 1e-4, 50);
    if (!found) {
        plp_result unused;
        start_from(p, &first);
        found = by_bracketing(p, 1000, &unused) == FOUND;
    }
    if (found && plp_continue(p, &pipe, softening) && p->jacobian.stable) {
        return true;
    }
    p->pipe = pipe;
    return false;
}

/* Completes the turn of a root, and says whether the root is too hot to be believed at once. */
static bool too_hot(plp_loop *p) {
    plp_result result;
    complete_turn(p);
    return plp_loop_beyond_limits(&p->pipe, &p->turn, &result) && plp_loop_too_hot(&result);
}

bool plp_root_from_trial(plp_loop *loop) {
    /* Where the answer might depend on the start, only the start from the physics counts. */
    return by_broyden(loop, PLP_TOLERANCE, 16) && !too_hot(loop) &&
           !plp_may_have_rivals(&loop->pipe, &loop->turn);
}

/* Starts again with more flow than the root has, and moves to any stable root that keeps it. */
static void seek_more_flow(plp_loop *p) {
    const double rises[] = {0.4, 0.8};
    plp_loop best = *p;
    for (size_t i = 0; i < PLP_COUNT(rises); i++) {
        start_from(p, &best.trial);
        p->trial.unknowns[PLP_FLOW] += rises[i];
        plp_result unused;
        if (by_broyden(p, PLP_TOLERANCE, 50) && p->turn.mass_flow > 1.0001 * best.turn.mass_flow &&
            !plp_loop_beyond_limits(&p->pipe, &p->turn, &unused)) {
            best = *p;
        }
    }
    *p = best;
}

/* Near the critical point, or nearly full, a hotter pipe cools worse and so gets hotter still. A
 * cooler solution may lie beside that runaway, so it is sought from the cool side. */
static bool from_cool_side(plp_loop *p) {
    const double shares[] = {0.7, 0.35};
    p->pipe.straddles = false;
    for (size_t i = 0; i < PLP_COUNT(shares); i++) {
        (void)start_from_guess(p, shares[i]);
        if (by_broyden(p, PLP_TOLERANCE, 50) && !too_hot(p)) {
            return true;
        }
    }
    return false;
}

/* Whether Newton's methods have strayed to where there is probably no root for them to find. */
static bool hopeless(plp_loop *p) {
    plp_result result;
    complete_turn(p);
    return plp_loop_beyond_limits(&p->pipe, &p->turn, &result) && result.status == PLP_LIQUID_FULL;
}

static verdict search(plp_loop *p, plp_kinsol *kinsol, plp_result *result) {
    const plp_trial first = start_from_guess(p, 0.9);
    if (by_broyden(p, PLP_TOLERANCE, 80)) {
        return FOUND;
    }
    const bool steep = p->pipe.flashing > 1;
    const double steps = p->steps_left;
    p->steps_left /= 2; /* the other half is for bracketing */
    if (!hopeless(p)) {
        start_from(p, &first);
        if (by_kinsol(p, kinsol) || (steep && by_continuation(p))) {
            return FOUND;
        }
    }
    p->steps_left += steps / 2;
    start_from(p, &first);
    verdict outcome = by_bracketing(p, 4000, result);
    if (outcome == UNKNOWN && by_kinsol(p, kinsol)) {
        return FOUND;
    }
    if (outcome == UNKNOWN && steep) {
        p->pipe.straddles = true;
        start_from(p, &first);
        outcome = by_broyden(p, PLP_TOLERANCE, 80) ? FOUND : UNKNOWN;
    }
    return outcome;
}

bool plp_root_from_physics(plp_loop *loop, plp_kinsol *kinsol, plp_result *result) {
    const verdict outcome = search(loop, kinsol, result);
    if (outcome == FOUND) {
        if (!too_hot(loop)) {
            if (plp_may_have_rivals(&loop->pipe, &loop->turn)) {
                seek_more_flow(loop);
            }
            return true;
        }
        (void)plp_loop_beyond_limits(&loop->pipe, &loop->turn, result);
    } else if (outcome == UNKNOWN) {
        plp_result_refuse(result, PLP_REASON_NO_ROOT);
    }
    return (outcome == UNKNOWN || plp_loop_too_hot(result)) && from_cool_side(loop);
}
