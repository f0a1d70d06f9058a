#include "solver/max_power.h"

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
    double carried = result->power;
    double refused = carried;
    /* Short strides keep the warm start and do not jump over a limit. */
    do {
        carried = refused;
        refused *= 1.24;
        solve_at(prober, &trial, refused, &beyond);
    } while (beyond.status == PLP_OK);
    while (refused - carried > 1e-7 * carried) {
        const double middle = 0.5 * (carried + refused);
        plp_result found;
        solve_at(prober, &trial, middle, &found);
        if (found.status == PLP_OK) {
            carried = middle;
        } else {
            refused = middle;
            beyond = found;
        }
    }
    result->max_power = carried;
    result->max_power_limit = plp_loop_limit(&beyond);
}
