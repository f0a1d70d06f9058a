/* Checks a design, hands it to its model, and keeps the warm start. */
#include "solver/point.h"

#include "models/correlations/evaluate.h"
#include "models/model.h"
#include "models/solid.h"
#include "models/steady/limits.h"
#include "solver/max_power.h"
#include "solver/predictor.h"
#include "solver/root.h"
#include "solver/runs/ensemble.h"
#include "solver/runs/limits.h"

#include <stdlib.h>

struct plp_solver {
    plp_kinsol *kinsol;
    plp_predictor predictor;
    plp_loop loop;
    const plp_host *host;
    const plp_design *recorded;
    plp_recording *recording;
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

void plp_solver_host(plp_solver *solver, const plp_host *host) { solver->host = host; }

void plp_solver_record(plp_solver *solver, const plp_design *design, plp_recording *recording) {
    solver->recorded = design;
    solver->recording = recording;
}

void plp_solver_forget(plp_solver *solver) { solver->predictor = (plp_predictor){0}; }

static void solve_loop(plp_solver *solver, const plp_design *design, plp_result *result) {
    plp_loop *loop = &solver->loop;
    plp_loop_pose(loop, design);
    const plp_model *model = plp_design_model(design);
    if (model->needs_gravity && loop->pipe.gravity <= 0) {
        plp_result_refuse(result, PLP_REASON_NO_GRAVITY);
        return;
    }
    if (plp_loop_rule_out(&loop->pipe, result)) {
        return;
    }
    const bool warm = model->takes_warm_starts &&
                      plp_predictor_guess(&solver->predictor, design, loop->trial.unknowns) &&
                      plp_root_from_trial(loop);
    if (!warm && !plp_root_from_physics(loop, solver->kinsol, result)) {
        plp_solver_forget(solver);
        return;
    }
    plp_predictor_record(&solver->predictor, loop->trial.unknowns);
    plp_loop_report(&loop->pipe, &loop->turn, result);
    solver->solved = result->status == PLP_OK;
    if (solver->solved) {
        result->residual = plp_largest_residual(&loop->trial, loop->equations.size);
    }
}

static void march(plp_solver *solver, const plp_design *design, const plp_searches *searches,
                  plp_result *result) {
    plp_recording *recording = design == solver->recorded ? solver->recording : NULL;
    if (searches->max_power || searches->onset || searches->other_start) {
        plp_transient_limits(design, searches, solver->host, recording, result);
    } else {
        plp_transient_solve(design, solver->host, recording, result);
    }
}

static void solve_design(plp_solver *solver, const plp_design *design, const plp_searches *searches,
                         plp_result *result, plp_error *error) {
    solver->solved = false;
    if (plp_design_check(design, error) != PLP_SUCCESS) {
        plp_result_clear(result, PLP_INVALID_INPUT, "The design was refused.");
        return;
    }
    const plp_model *model = plp_design_model(design);
    switch (model->method) {
    case PLP_ROOT_FINDING:
        solve_loop(solver, design, result);
        plp_loop_blame_sink(&solver->loop.pipe, result);
        break;
    case PLP_FORMULA:
        plp_correlation_solve(model->correlation, design, result);
        break;
    case PLP_TIME_MARCHING:
        march(solver, design, searches, result);
        break;
    }
    if (result->status == PLP_OK && model->method != PLP_FORMULA) {
        plp_design_filling(design, &result->fill_mass, &result->fill_volume);
        result->heat_capacity = plp_design_heat_capacity(design, result->fill_mass);
        if (!plp_design_is_plate(design)) {
            result->effective_conductivity = plp_bar_conductivity(design, result->resistance_outer);
        }
    }
    if (result->status == PLP_INVALID_INPUT) {
        plp_error_set(error, "%s", result->message);
    }
}

static void probe(void *context, const plp_host *host, const plp_design *design,
                  plp_result *result) {
    plp_solver *solver = context;
    const plp_host *own = solver->host;
    solver->host = host;
    solve_design(solver, design, &(plp_searches){0}, result, NULL);
    solver->host = own;
}

void plp_solver_search(plp_solver *solver, const plp_design *design, const plp_searches *searches,
                       plp_result *result, plp_error *error) {
    const plp_prober prober = {solver, probe, solver->host};
    solve_design(solver, design, searches, result, error);
    if (searches->max_power && solver->solved) {
        const plp_solver saved = *solver;
        plp_find_max_power(&prober, design, result);
        *solver = saved;
    }
}

void plp_solver_solve(plp_solver *solver, const plp_design *design, bool max_power,
                      plp_result *result, plp_error *error) {
    plp_solver_search(solver, design, &(plp_searches){.max_power = max_power}, result, error);
}

bool plp_solver_profile(const plp_solver *solver, plp_station stations[PLP_STATIONS]) {
    if (solver->solved) {
        plp_pipe_place_stations(&solver->loop.pipe, stations);
        solver->loop.model->profile(&solver->loop.pipe, solver->loop.trial.unknowns, stations);
    }
    return solver->solved;
}
