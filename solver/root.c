#include "solver/root.h"

#include "models/model.h"
#include "models/steady/limits.h"
#include "solver/continuation.h"

enum { MOST_STEPS = 2000000 }; /* of integration, for one design */

/* The most evaluations for one attempt, and the most probes for one bracketing. */
enum { CORRECTOR_BUDGET = 16, RESTART_BUDGET = 50, NEWTON_BUDGET = 80 };
enum { ROUGH_PROBES = 1000, EXACT_PROBES = 4000 };

static const double rough_tolerance = 2e-2; /* about the error of rough steps */

static void evaluate(void *context, const double *unknowns, double *residuals) {
    plp_loop *loop = context;
    if (loop->steps_left < 0 || unknowns[PLP_WARMTH] > loop->runaway) {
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
    loop->runaway = INFINITY;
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

/* The guess from the physics, at most `share` of the way from the sink to the hottest state. */
static plp_trial first_guess(const plp_loop *p, double share) {
    const double sink = p->pipe.design.sink_temperature;
    plp_trial first = {0};
    p->model->guess(&p->pipe, sink + share * (plp_loop_hottest(&p->pipe) - sink), first.unknowns);
    return first;
}

/* The limit that the latest trial passes, if any. Completes its turn. */
static plp_reason limit_passed(plp_loop *p) {
    complete_turn(p);
    return plp_loop_limit_passed(&p->pipe, &p->turn);
}

/* A root beyond these limits may be a runaway beside the true one. */
static bool is_too_hot(plp_reason reason) {
    return reason == PLP_REASON_TOO_HOT || reason == PLP_REASON_FULL;
}

static bool by_kinsol(plp_loop *p, plp_kinsol *kinsol, double tolerance, int budget) {
    return plp_kinsol_solve(kinsol, &p->equations, tolerance, budget, &p->jacobian, &p->trial) &&
           p->jacobian.stable;
}

static bool finish(plp_loop *p, plp_kinsol *kinsol) {
    return by_kinsol(p, kinsol, PLP_TOLERANCE, NEWTON_BUDGET);
}

/* Comes near a root, and finds its Jacobian, in rough steps where the model takes steps. */
static bool approach(plp_loop *p, plp_kinsol *kinsol, const plp_trial *start, int budget) {
    start_from(p, start);
    p->pipe.rough = true;
    const bool near =
        by_kinsol(p, kinsol, p->pipe.lumped ? PLP_TOLERANCE : rough_tolerance, budget);
    p->pipe.rough = false;
    return near;
}

/* True for a root. Otherwise `reason` is the bound that the search ended on, if it did. */
static bool by_bracketing(plp_loop *p, plp_kinsol *kinsol, const plp_trial *start, bool rough,
                          plp_reason *reason) {
    plp_search search = {.scanned = PLP_FLOW, .budget = rough ? ROUGH_PROBES : EXACT_PROBES};
    plp_loop_bounds(&p->pipe, search.lower, search.upper);
    start_from(p, start);
    p->pipe.rough = rough;
    const bool finished = plp_bracket(&p->equations, &search, &p->trial) && p->steps_left >= 0;
    p->pipe.rough = false;
    start_from(p, &p->trial);
    complete_turn(p);
    for (int i = 0; finished && i < p->equations.size; i++) {
        if (search.sides[i] != 0) {
            *reason = plp_loop_explain(&p->pipe, &p->turn, search.sides);
            return false;
        }
    }
    return finish(p, kinsol);
}

/* At low pressure, flashing makes the equations too steep for a guess. This starts from a pipe that
 * hardly flashes. */
static bool by_continuation(plp_loop *p, plp_kinsol *kinsol) {
    const plp_pipe pipe = p->pipe;
    const double softening = 0.1 / pipe.flashing;
    plp_pipe_soften(&pipe, softening, &p->pipe);
    const plp_trial first = first_guess(p, 0.9);
    plp_reason unused = PLP_REASON_NONE;
    const bool found =
        (approach(p, kinsol, &first, NEWTON_BUDGET) && by_kinsol(p, kinsol, 1e-4, NEWTON_BUDGET)) ||
        by_bracketing(p, kinsol, &first, true, &unused);
    if (found && plp_continue(p, &pipe, softening) && p->jacobian.stable) {
        return true;
    }
    p->pipe = pipe;
    return false;
}

/* The last resort at low pressure: the down leg's condenser as a boundary value problem. Its
 * residuals have kinks on which a search can stall, so it starts from several flows. */
static bool by_straddling(plp_loop *p, plp_kinsol *kinsol, const plp_trial *first) {
    const double falls[] = {0, 1, 2, 0.5, 1.5};
    p->pipe.straddles = true;
    p->steps_left = 0.5 * MOST_STEPS * p->pipe.resolution;
    for (size_t i = 0; i < PLP_COUNT(falls); i++) {
        start_from(p, first);
        p->trial.unknowns[PLP_FLOW] -= falls[i];
        if (finish(p, kinsol)) {
            return true;
        }
    }
    p->pipe.straddles = false;
    return false;
}

/* Near the critical point, or nearly full, a hotter pipe cools worse and so gets hotter still; with
 * slip, the charge can balance at more than one quality. A cooler solution may lie beside what the
 * search found, so it is sought from cooler guesses, and from drier ones with other flows. */
static bool by_other_starts(plp_loop *p, plp_kinsol *kinsol) {
    static const struct {
        double share, dryness, flow;
    } starts[] = {{0.7, 0, 0}, {0.35, 0, 0}, {0.7, 1, -1}, {0.7, 1, 1}, {0.35, 2, 0}};
    const size_t count = p->pipe.slips || p->pipe.lumped ? PLP_COUNT(starts) : 2;
    const double ceiling = 1.01 * p->pipe.design.fluid->max_temperature;
    p->pipe.straddles = false;
    for (size_t i = 0; i < count; i++) {
        plp_trial start = first_guess(p, starts[i].share);
        start.unknowns[PLP_DRYNESS] += starts[i].dryness;
        start.unknowns[PLP_FLOW] += starts[i].flow;
        if (approach(p, kinsol, &start, RESTART_BUDGET) && p->turn.outlet_temperature < ceiling &&
            finish(p, kinsol) && !is_too_hot(limit_passed(p))) {
            return true;
        }
    }
    return false;
}

static void keep_if_faster(plp_loop *p, plp_loop *best) {
    if (p->turn.mass_flow > 1.0001 * best->turn.mass_flow && limit_passed(p) == PLP_REASON_NONE) {
        *best = *p;
        best->found_by = PLP_BY_MORE_FLOW;
    }
}

/* Starts again with more flow than the root has, and moves to any stable root that keeps it. A
 * creeping flow can be a hundredth of its rival, which only a scan from above finds. */
static void seek_more_flow(plp_loop *p, plp_kinsol *kinsol) {
    const double rises[] = {0.4, 0.8};
    plp_loop best = *p;
    p->pipe.straddles = false;
    if (p->pipe.flashing < 20 && plp_is_creeping(&p->pipe, &p->turn, 0.02)) {
        plp_trial start = best.trial;
        start.unknowns[PLP_FLOW] =
            fmax(first_guess(p, 0.9).unknowns[PLP_FLOW], start.unknowns[PLP_FLOW] + 2);
        plp_reason unused = PLP_REASON_NONE;
        if (by_bracketing(p, kinsol, &start, false, &unused)) {
            keep_if_faster(p, &best);
        }
    }
    for (size_t i = 0; i < PLP_COUNT(rises); i++) {
        plp_trial start = best.trial;
        start.unknowns[PLP_FLOW] += rises[i];
        if (approach(p, kinsol, &start, RESTART_BUDGET) &&
            p->turn.mass_flow > 1.03 * best.turn.mass_flow && finish(p, kinsol)) {
            keep_if_faster(p, &best);
        }
    }
    *p = best;
}

/* Notes an attempt that found a root. One that is too hot only gives the reason for a refusal. */
static bool accept(plp_loop *p, plp_attempt attempt, plp_reason *reason) {
    p->found_by = attempt;
    const plp_reason limit = limit_passed(p);
    *reason = is_too_hot(limit) ? limit : *reason;
    return !is_too_hot(limit);
}

static bool by_newton(plp_loop *p, plp_kinsol *kinsol, const plp_trial *first, plp_reason *reason) {
    if (approach(p, kinsol, first, NEWTON_BUDGET) && finish(p, kinsol)) {
        return accept(p, PLP_BY_KINSOL, reason);
    }
    /* A trial that has strayed to a full pipe has probably no root to find. */
    if (p->pipe.flashing <= 1 || limit_passed(p) == PLP_REASON_FULL) {
        return false;
    }
    start_from(p, first);
    if (finish(p, kinsol)) {
        return accept(p, PLP_BY_KINSOL, reason);
    }
    return by_continuation(p, kinsol) && accept(p, PLP_BY_CONTINUATION, reason);
}

/* `reason` stays PLP_REASON_NONE if nothing shows why there is no root. */
static bool search(plp_loop *p, plp_kinsol *kinsol, plp_reason *reason) {
    const plp_trial first = first_guess(p, 0.9);
    const double reserve = p->steps_left / 2; /* for bracketing */
    p->steps_left -= reserve;
    const bool found = by_newton(p, kinsol, &first, reason);
    p->steps_left += reserve;
    if (found) {
        return true;
    }
    /* After a root that is too hot, bracketing can only find a better one. */
    plp_reason bound = PLP_REASON_NONE;
    p->pipe.straddles = false;
    const bool rough = !p->pipe.lumped && (p->pipe.flashing < 20 || *reason != PLP_REASON_NONE);
    if (by_bracketing(p, kinsol, &first, rough, &bound) && accept(p, PLP_BY_BRACKETING, reason)) {
        return true;
    }
    /* Rough steps cannot weigh the legs finely enough to show that nothing circulates. */
    const bool doubtful = bound == PLP_REASON_NONE || bound == PLP_REASON_WALL_CONDUCTS ||
                          bound == PLP_REASON_STALLED;
    if (rough && doubtful && *reason == PLP_REASON_NONE &&
        by_bracketing(p, kinsol, &first, false, &bound) && accept(p, PLP_BY_BRACKETING, reason)) {
        return true;
    }
    *reason = *reason != PLP_REASON_NONE ? *reason : bound;
    if (*reason == PLP_REASON_NONE && p->pipe.flashing > 1 && by_straddling(p, kinsol, &first) &&
        accept(p, PLP_BY_STRADDLING, reason)) {
        return true;
    }
    return (*reason == PLP_REASON_NONE || is_too_hot(*reason)) && by_other_starts(p, kinsol) &&
           accept(p, PLP_BY_OTHER_START, reason);
}

bool plp_root_from_trial(plp_loop *loop) {
    loop->found_by = PLP_BY_CORRECTOR;
    /* Where the root might depend on the start, only the start from the physics counts. */
    return plp_broyden(&loop->equations, loop->equations.size, PLP_TOLERANCE, CORRECTOR_BUDGET,
                       &loop->jacobian, &loop->trial) &&
           loop->jacobian.stable && !is_too_hot(limit_passed(loop)) &&
           !plp_may_have_rivals(&loop->pipe, &loop->turn);
}

bool plp_root_from_physics(plp_loop *loop, plp_kinsol *kinsol, plp_result *result) {
    loop->runaway =
        plp_temperature_warmth(&loop->pipe, 2 * loop->pipe.design.fluid->max_temperature);
    plp_reason reason = PLP_REASON_NONE;
    if (!search(loop, kinsol, &reason)) {
        plp_result_refuse(result,
                          reason != PLP_REASON_NONE ? reason : plp_loop_unexplained(&loop->pipe));
        return false;
    }
    if (plp_may_have_rivals(&loop->pipe, &loop->turn)) {
        seek_more_flow(loop, kinsol);
    }
    return true;
}
