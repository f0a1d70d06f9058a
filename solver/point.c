/* Tries the root finders on a loop model, from the fastest to the surest. docs/solver.md says why.
 */
#include "solver/point.h"

#include "models/correlations.h"
#include "models/limits.h"
#include "solver/max_power.h"
#include "solver/predictor.h"

#include <stdlib.h>

struct plp_solver {
    plp_kinsol *kinsol;
    plp_predictor predictor;
    plp_jacobian jacobian;
    const plp_loop_model *model;
    plp_pipe pipe;
    plp_turn turn;
    plp_trial trial;
    bool solved;
};

plp_solver *plp_solver_create(void) {
    plp_solver *solver = calloc(1, sizeof *solver);
    if (solver != NULL) {
        solver->kinsol = plp_kinsol_create();
        if (solver->kinsol == NULL) {
            free(solver);
            return NULL;
        }
    }
    return solver;
}

void plp_solver_free(plp_solver *solver) {
    if (solver != NULL) {
        plp_kinsol_free(solver->kinsol);
        free(solver);
    }
}

void plp_solver_forget(plp_solver *solver) { solver->predictor = (plp_predictor){0}; }

static void evaluate(void *context, const double *unknowns, double *residuals) {
    plp_solver *solver = context;
    solver->model->balance(&solver->pipe, unknowns, residuals, &solver->turn);
}

static void complete_turn(plp_solver *solver) {
    if (solver->model->complete != NULL) {
        solver->model->complete(&solver->pipe, &solver->turn);
    }
}

static bool by_broyden(plp_solver *solver, const plp_equations *equations, int budget) {
    return plp_broyden(equations, equations->size, PLP_TOLERANCE, budget, &solver->jacobian,
                       &solver->trial) &&
           solver->jacobian.stable;
}

static bool by_kinsol(plp_solver *solver, const plp_equations *equations) {
    if (!plp_kinsol_solve(solver->kinsol, equations, &solver->trial)) {
        return false;
    }
    plp_jacobian_at(equations, equations->size, &solver->trial, &solver->jacobian);
    plp_evaluate(equations, &solver->trial);
    return solver->jacobian.stable;
}

/* Gives the result its status if there is no root. */
static bool by_bracketing(plp_solver *solver, const plp_equations *equations, plp_result *result) {
    plp_search search = {.scanned = PLP_FLOW};
    plp_loop_bounds(&solver->pipe, search.lower, search.upper);
    plp_bracket(equations, &search, &solver->trial);
    solver->jacobian.known = false;
    solver->jacobian.stable = true;
    complete_turn(solver);
    for (int i = 0; i < equations->size; i++) {
        if (search.sides[i] != 0) {
            plp_loop_explain(&solver->pipe, &solver->turn, search.sides, result);
            return false;
        }
    }
    if (plp_largest_residual(&solver->trial, equations->size) <= PLP_TOLERANCE ||
        by_kinsol(solver, equations)) {
        return true;
    }
    plp_result_clear(result, PLP_NOT_CONVERGED,
                     "The solver found no solution, and could not show that there is none. Try a "
                     "slightly different design, or a higher resolution.");
    return false;
}

static void report(plp_solver *solver, const plp_equations *equations, plp_result *result) {
    complete_turn(solver);
    plp_loop_report(&solver->pipe, &solver->turn, result);
    if (result->status == PLP_OK) {
        result->residual = plp_largest_residual(&solver->trial, equations->size);
    }
}

static bool find_root(plp_solver *solver, const plp_equations *equations, plp_result *result) {
    if (plp_predictor_guess(&solver->predictor, &solver->pipe.design, solver->trial.unknowns) &&
        by_broyden(solver, equations, 16)) {
        return true;
    }
    plp_trial first = {0};
    solver->model->guess(&solver->pipe, first.unknowns);
    solver->jacobian = (plp_jacobian){.stable = true};
    solver->trial = first;
    if (by_broyden(solver, equations, 80)) {
        return true;
    }
    solver->trial = first;
    if (by_kinsol(solver, equations)) {
        return true;
    }
    solver->trial = first;
    return by_bracketing(solver, equations, result);
}

static void solve_loop(plp_solver *solver, const plp_design *design, plp_result *result) {
    plp_pipe_prepare(design, &solver->pipe);
    solver->model = design->model == PLP_MODEL_KWON_KIM ? &plp_kwon_kim_model : &plp_resolved_model;
    const bool heat_unknown = solver->model->splits_heat || isnan(design->power);
    const plp_equations equations = {heat_unknown ? PLP_UNKNOWNS : PLP_HEAT, evaluate, solver};
    if (plp_loop_rule_out(&solver->pipe, result)) {
        return;
    }
    if (find_root(solver, &equations, result)) {
        plp_predictor_record(&solver->predictor, solver->trial.unknowns);
        report(solver, &equations, result);
        solver->solved = result->status == PLP_OK;
    } else {
        plp_solver_forget(solver);
    }
}

void plp_solver_solve(plp_solver *solver, const plp_design *design, bool max_power,
                      plp_result *result, plp_error *error) {
    solver->solved = false;
    if (plp_design_check(design, error) != PLP_SUCCESS) {
        plp_result_clear(result, PLP_INVALID_INPUT, "The design was refused.");
    } else if (design->model >= PLP_MODEL_FIRST_CORRELATION) {
        plp_correlation_solve(design->model - PLP_MODEL_FIRST_CORRELATION, design, result);
    } else {
        solve_loop(solver, design, result);
        if (max_power && solver->solved) {
            const plp_solver saved = *solver;
            plp_find_max_power(solver, design, result);
            *solver = saved;
        }
    }
}

bool plp_solver_profile(const plp_solver *solver, plp_station stations[PLP_STATIONS]) {
    if (solver->solved) {
        plp_pipe_place_stations(&solver->pipe, stations);
        solver->model->profile(&solver->pipe, solver->trial.unknowns, stations);
    }
    return solver->solved;
}
