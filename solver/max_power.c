#include "solver/max_power.h"

#include "base/bisect.h"
#include "models/steady/limits.h"

/* A point that merely fails to converge is no limit, so a slightly different power is tried too. */
static void solve_at(const plp_prober *prober, plp_design *design, double power,
                     plp_result *result) {
    if (prober->host != NULL && !prober->host->proceed(prober->host->context, 0)) {
        plp_result_clear(result, PLP_NOT_CONVERGED, "The search was stopped.");
        return;
    }
    design->power = power;
    prober->solve(prober->context, prober->host, design, result);
    if (result->status == PLP_NOT_CONVERGED) {
        design->power = power * (1 + 1e-7);
        prober->solve(prober->context, prober->host, design, result);
    }
}

void plp_find_max_power(const plp_prober *prober, const plp_design *design, plp_result *result) {
    plp_design trial = *design;
    trial.source_temperature = NAN;
    plp_result beyond;
    plp_bisection carried = {.fails = result->power, .tolerance = 1e-7};
    /* Short strides keep the warm start and do not jump over a limit. */
    do {
        carried.holds = carried.fails;
        carried.fails *= 1.24;
        solve_at(prober, &trial, carried.fails, &beyond);
    } while (beyond.status == PLP_OK);
    while (plp_bisect_next(&carried)) {
        plp_result found;
        solve_at(prober, &trial, carried.middle, &found);
        if (!plp_bisect_narrow(&carried, found.status == PLP_OK)) {
            beyond = found;
        }
    }
    result->max_power = carried.holds;
    result->max_power_limit = plp_loop_limit(&beyond);
}
