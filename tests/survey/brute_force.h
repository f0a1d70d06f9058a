/* Looks for the solutions of a design from a lattice of starting points, without the solver's first
 * guess, continuation or bracketing. */
#ifndef PLP_TESTS_BRUTE_FORCE_H
#define PLP_TESTS_BRUTE_FORCE_H

#include "models/steady/limits.h"
#include "solver/root.h"

/* The mass flow of the stable, physical solution reached from `start`, or 0. */
static inline double flow_from(plp_loop *loop, const plp_trial *start) {
    const plp_equations *equations = &loop->equations;
    plp_jacobian jacobian = {0};
    plp_trial trial = *start;
    if (!plp_broyden(equations, equations->size, PLP_TOLERANCE, 60, &jacobian, &trial)) {
        return 0;
    }
    plp_jacobian_at(equations, equations->size, &trial, &jacobian);
    plp_evaluate(equations, &trial);
    if (loop->model->complete != NULL) {
        loop->model->complete(&loop->pipe, &loop->turn);
    }
    return jacobian.stable && plp_loop_limit_passed(&loop->pipe, &loop->turn) == PLP_REASON_NONE
               ? loop->turn.mass_flow
               : 0;
}

/* The largest such flow from 120 starts, or 0 if there is none. */
static inline double brute_force_flow(const plp_design *design) {
    plp_loop loop;
    plp_loop_pose(&loop, design);
    const double room = design->fluid->max_temperature - design->sink_temperature;
    const double shares[] = {0.02, 0.2, 0.8};
    const double drynesses[] = {-4, -1.5, -0.3, 1.5};
    double largest = 0;
    for (int i = 0; i < 120; i++) {
        const int flow = i / 12;
        plp_trial start = {0};
        start.unknowns[PLP_WARMTH] =
            plp_temperature_warmth(&loop.pipe, design->sink_temperature + room * shares[i % 3]);
        start.unknowns[PLP_DRYNESS] = drynesses[i / 3 % 4];
        start.unknowns[PLP_FLOW] = -14 + flow; /* from 1 MJ to 150 J a kilogram */
        largest = fmax(largest, flow_from(&loop, &start));
    }
    return largest;
}

#endif
