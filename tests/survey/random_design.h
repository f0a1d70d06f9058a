/* Seeded random designs over the range that the engine promises to handle. */
#ifndef PLP_TESTS_RANDOM_DESIGN_H
#define PLP_TESTS_RANDOM_DESIGN_H

#include "base/random.h"
#include "models/model.h"

#include <math.h>

enum { MOST_FLUIDS = 64 };

typedef struct design_source {
    uint64_t state;
    size_t fluid_count;
    plp_fluid *fluids[MOST_FLUIDS];
} design_source;

static inline bool design_source_open(design_source *source, uint64_t seed) {
    *source = (design_source){.state = seed};
    for (; plp_builtin_fluid_at(source->fluid_count) != NULL; source->fluid_count++) {
        if (plp_fluid_create(&plp_builtin_fluid_at(source->fluid_count)->table,
                             &source->fluids[source->fluid_count], NULL) != PLP_SUCCESS) {
            return false;
        }
    }
    return true;
}

static inline void design_source_close(design_source *source) {
    for (size_t i = 0; i < source->fluid_count; i++) {
        plp_fluid_free(source->fluids[i]);
    }
}

static inline double uniform(design_source *source, double low, double high) {
    return low + (high - low) * plp_random_uniform(&source->state);
}

static inline double log_uniform(design_source *source, double low, double high) {
    return low * pow(high / low, uniform(source, 0, 1));
}

/* Every fluid, 0.5 to 4 mm, deviation to 0.8, fill 0.1 to 0.9, 5 to 90 degrees, 1 to 40 turns and
 * 0.5 to 100 W a turn, with the sink in the lower 70 % of the fluid's range. */
static inline plp_design random_design(design_source *source, const char *model) {
    plp_design d = plp_design_default();
    d.model = plp_model_index(model);
    d.fluid = source->fluids[(size_t)uniform(source, 0, (double)source->fluid_count)];
    d.diameter_1 = d.diameter_2 = uniform(source, 0.5e-3, 4e-3);
    d.deviation = uniform(source, 0, 0.8);
    d.wall_thickness = uniform(source, 0.2e-3, 1e-3);
    d.wall_conductivity = log_uniform(source, 1, 400);
    d.evaporator_length = uniform(source, 0.02, 0.1);
    d.adiabatic_length = uniform(source, 0.02, 0.2);
    d.condenser_length = uniform(source, 0.03, 0.1);
    d.turns = floor(uniform(source, 1, 41));
    d.fill_ratio = uniform(source, 0.1, 0.9);
    d.inclination = uniform(source, 5, 90);
    d.power = d.turns * log_uniform(source, 0.5, 100);
    const double span = d.fluid->max_temperature - d.fluid->min_temperature;
    d.sink_temperature = d.fluid->min_temperature + span * uniform(source, 0.02, 0.7);
    if (d.fill_temperature > d.fluid->max_temperature) {
        d.fill_temperature = d.sink_temperature;
    }
    const double sink_htc = log_uniform(source, 500, 20000);
    d.sink_htc = uniform(source, 0, 1) < 0.5 ? sink_htc : NAN;
    return d;
}

/* Moves the sink to where pipes are used: 15 to 45 degC, or the middle of a colder fluid's range.
 */
static inline void usual_sink(design_source *source, plp_design *design) {
    const plp_fluid *fluid = design->fluid;
    const double span = fluid->max_temperature - fluid->min_temperature;
    const double share = uniform(source, 0, 1);
    design->sink_temperature = fluid->max_temperature > 335
                                   ? 288.15 + 30 * share
                                   : fluid->min_temperature + span * (0.2 + 0.4 * share);
    design->fill_temperature = fluid->max_temperature > 335 ? 298.15 : design->sink_temperature;
}

/* Gives a design one of each kind of closure. */
static inline void random_closures(design_source *source, plp_design *design) {
    design->void_fraction = (int)uniform(source, 1, 5);
    design->friction = (int)uniform(source, 1, 5);
    design->boiling = (int)uniform(source, 1, 5);
    design->condensation = (int)uniform(source, 1, 5);
}

#endif
