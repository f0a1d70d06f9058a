/* Checks of the solver on seeded random designs, shared by the tests and the long survey. */
#ifndef PLP_TESTS_SURVEY_H
#define PLP_TESTS_SURVEY_H

#include "solver/point.h"
#include "tests/survey/brute_force.h"
#include "tests/survey/random_design.h"

static inline plp_result solve_alone(plp_solver *solver, const plp_design *design) {
    plp_result result;
    plp_solver_forget(solver);
    plp_solver_solve(solver, design, false, &result, NULL);
    return result;
}

/* What finds the design's root from the physics; PLP_ATTEMPTS if nothing does. */
static inline plp_attempt found_by(plp_kinsol *kinsol, const plp_design *design) {
    plp_loop loop;
    plp_result unused;
    plp_loop_pose(&loop, design);
    return plp_root_from_physics(&loop, kinsol, &unused) ? loop.found_by : PLP_ATTEMPTS;
}

/* Whether the vapor pressure at the sink is less than the weight of a leg full of liquid. */
static inline bool is_rarefied(const plp_design *design) {
    plp_pipe pipe;
    plp_saturation state;
    plp_pipe_prepare(plp_design_model(design)->loop, design, &pipe);
    plp_fluid_at(design->fluid, design->sink_temperature, &state);
    return state.pressure < state.liquid_density * pipe.gravity * pipe.length;
}

/* Whether every number is finite in a solved result, and none in any other. */
static inline bool is_well_formed(const plp_result *result) {
    bool good = result->status == PLP_OK ? result->residual <= 1e-6 : result->message[0] != '\0';
    for (size_t i = 0; plp_output_at(i) != NULL; i++) {
        const double value = plp_result_get(result, plp_output_at(i));
        const bool given =
            result->status == PLP_OK && plp_output_in_scope(plp_output_at(i), PLP_SCOPE_STEADY);
        /* A wall that is given by its conductivity alone has none. */
        const bool optional = plp_output_at(i)->offset == offsetof(plp_result, heat_capacity);
        good &= given ? isfinite(value) || (optional && isnan(value)) : isnan(value);
    }
    return good;
}

/* The larger relative difference of mass flow and resistance; infinite if only one is solved. */
static inline double difference(const plp_result *a, const plp_result *b) {
    if (a->status != PLP_OK || b->status != PLP_OK) {
        return (a->status == PLP_OK) == (b->status == PLP_OK) ? 0 : INFINITY;
    }
    return fmax(fabs(a->mass_flow / b->mass_flow - 1), fabs(a->resistance / b->resistance - 1));
}

static inline double resolution_error(plp_solver *solver, plp_design design,
                                      const plp_result *result) {
    design.resolution *= 16;
    const plp_result fine = solve_alone(solver, &design);
    return difference(result, &fine);
}

/* Reaches the design by a short sweep of one of its keys, from either side. */
static inline double sweep_error(plp_solver *solver, const plp_design *design,
                                 const plp_result *result, int variant) {
    const char *const keys[] = {"power", "fill_ratio", "inclination", "deviation"};
    const plp_key *key = plp_key_find(keys[variant % 4]);
    const double stride = variant % 8 < 4 ? 0.02 : -0.02;
    plp_design step = *design;
    plp_result reached;
    plp_solver_forget(solver);
    for (int i = 5; i >= 0; i--) {
        const double value = plp_design_get(design, key).number * (1 + stride * i);
        plp_design_set(&step, key, (plp_value){.number = value});
        plp_solver_solve(solver, &step, false, &reached, NULL);
    }
    return difference(result, &reached);
}

/* Whether brute force finds a stable solution that the result should have been. */
static inline bool is_beaten(const plp_design *design, const plp_result *result) {
    return brute_force_flow(design) > (result->status == PLP_OK ? 1.001 * result->mass_flow : 0);
}

#endif
