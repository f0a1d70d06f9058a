/* Short transient runs of seeded random designs, and what must hold for each. */
#ifndef PLP_TESTS_SURVEY_TRANSIENT_H
#define PLP_TESTS_SURVEY_TRANSIENT_H

#include "models/transient/build.h"
#include "solver/runs/outcome.h"
#include "tests/survey/random_design.h"

static inline bool chance(design_source *source, double share) {
    return uniform(source, 0, 1) < share;
}

static inline void make_plate(design_source *source, plp_design *d) {
    const double bore = isnan(d->width_1) ? d->diameter_1 : d->width_1;
    d->pitch = bore * uniform(source, 1.5, 3);
    d->channel_length = d->evaporator_length + d->adiabatic_length;
    d->plate_length = d->channel_length * uniform(source, 1, 1.3);
    d->plate_width = 2 * d->turns * d->pitch * uniform(source, 1, 1.5);
    d->plate_thickness = 1.5 * fmax(bore, d->channel_depth) + d->wall_thickness;
    d->heaters[0].patch =
        (plp_patch){uniform(source, -0.4, 0) * d->plate_length, 0, 0.2 * d->plate_length,
                    uniform(source, 0.3, 1) * d->plate_width};
    d->coolers[0].patch =
        (plp_patch){0.35 * d->plate_length, 0, 0.3 * d->plate_length, d->plate_width};
    d->coolers[0].htc = log_uniform(source, 500, 20000);
}

/* Every fluid and wall, fill 0.05 to 0.95, any tilt, 1 to 4 turns; with and without gas, gravity,
 * corners and a plate. The walls are thin and the powers high, so that much happens in a second. */
static inline plp_design random_transient_design(design_source *source, double seconds) {
    plp_design d = random_design(source, "transient");
    size_t walls = 0;
    while (plp_wall_at(walls) != NULL) {
        walls++;
    }
    d.wall = plp_wall_at((size_t)uniform(source, 0, (double)walls));
    d.wall_conductivity = NAN;
    d.wall_thickness = log_uniform(source, 0.03e-3, 1e-3);
    d.turns = floor(uniform(source, 1, 5));
    d.fill_temperature = d.sink_temperature;
    d.fill_ratio = uniform(source, 0.05, 0.95);
    d.inclination = uniform(source, -90, 90);
    d.gravity =
        chance(source, 0.7) ? d.gravity : uniform(source, 0, 1) * (chance(source, 0.5) ? 0 : 100);
    d.power = d.turns * log_uniform(source, 0.5, 100) * pow(d.fluid->max_temperature / 500, 1.5);
    if (chance(source, 0.2)) {
        d.power = NAN;
        d.source_temperature = d.sink_temperature * uniform(source, 1.01, 1.3);
    }
    plp_saturation s;
    plp_fluid_at(d.fluid, d.sink_temperature, &s);
    d.gas_pressure = chance(source, 0.5) ? 0 : s.pressure * log_uniform(source, 1e-3, 1);
    if (chance(source, 0.3)) {
        d.width_1 = d.width_2 = d.diameter_1;
        d.channel_depth = d.width_1 * log_uniform(source, 0.5, 2);
        d.diameter_1 = d.diameter_2 = NAN;
    }
    if (chance(source, 0.15)) {
        make_plate(source, &d);
    }
    d.boiling_factor = chance(source, 0.8) ? 1 : log_uniform(source, 0.01, 100);
    d.condensation_factor = chance(source, 0.8) ? 1 : log_uniform(source, 0.01, 100);
    d.friction_factor = chance(source, 0.8) ? 1 : log_uniform(source, 0.01, 100);
    d.duration = seconds;
    d.runs = 1;
    d.seed = source->state;
    return d;
}

/* What is wrong with a run, or NULL. */
static inline const char *fault_of(const plp_outcome *outcome) {
    if (outcome->reason == PLP_REASON_UNBALANCED) {
        return "not balanced, or not finite";
    }
    if (outcome->reason != PLP_REASON_NONE) {
        return NULL;
    }
    double sum = outcome->mean.peak;
    for (int i = 0; i < PLP_MEASURES; i++) {
        sum += outcome->mean.value[i];
    }
    for (int i = 0; i < PLP_ESTIMATES; i++) {
        sum += outcome->estimates[i].value + outcome->estimates[i].error;
    }
    return isfinite(sum) ? NULL : "an output is not finite";
}

/* False if the design is refused or there is no memory. */
static inline bool run_once(const plp_design *design, plp_outcome *outcome, plp_error *error) {
    if (plp_design_check(design, error) != PLP_SUCCESS) {
        return false;
    }
    plp_mesh mesh;
    const bool built = plp_mesh_create(design, &mesh);
    if (built) {
        plp_make_run(&mesh, 0, NULL, NULL, outcome);
    }
    plp_mesh_free(&mesh);
    return built;
}

#endif
