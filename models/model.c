#include "models/model.h"

#include "base/names.h"
#include "models/correlations/formulas.h"
#include "models/steady/loop.h"
#include "models/transient/build.h"

#define STEADY(equations)                                                                          \
    PLP_ROOT_FINDING, .loop = &(equations), .takes_warm_starts = true, .needs_gravity = true
#define CORRELATION(formula) PLP_FORMULA, .correlation = &(formula)
#define KWON_KIM "Kwon and Kim, \"Analysis of pulsating heat pipe with a dual-diameter tube\""

static const plp_model models[] = {
    {"resolved", STEADY(plp_resolved_model),
     .source = "Pressure and enthalpy integrated round the loop with local properties; an "
               "extension of " KWON_KIM},
    {"kwon-kim", STEADY(plp_kwon_kim_model),
     .source = "The lumped equations of " KWON_KIM ", as printed"},
    {"transient", PLP_TIME_MARCHING, .check = plp_mesh_check, .costly = true, .noisy = true,
     .takes_shapes = true,
     .source = "Slugs, bubbles and films followed in time, after Nikolayev, \"A dynamic film model "
               "of the pulsating heat pipe\""},
    {"kammuang-lue", CORRELATION(plp_kammuang_lue_correlation)},
    {"ferreira-tibirica", CORRELATION(plp_ferreira_tibirica_correlation)},
    {"rittidech", CORRELATION(plp_rittidech_correlation)},
    {"katpradit", CORRELATION(plp_katpradit_correlation)},
    {"sakulchangsatjatai", CORRELATION(plp_sakulchangsatjatai_correlation)},
    {"hemathurin", CORRELATION(plp_hemathurin_correlation)},
    {"haque", CORRELATION(plp_haque_correlation)},
};

_Static_assert(PLP_COUNT(models) <= PLP_MOST_MODELS, "raise PLP_MOST_MODELS");

const plp_model *plp_model_at(int index) {
    return index >= 0 && (size_t)index < PLP_COUNT(models) ? &models[index] : NULL;
}

int plp_model_index(const char *name) {
    for (size_t i = 0; i < PLP_COUNT(models); i++) {
        if (plp_name_equal(name, models[i].name)) {
            return (int)i;
        }
    }
    return -1;
}

plp_closures plp_design_closures(const plp_design *design) {
    const plp_loop_model *loop = plp_design_model(design)->loop;
    return loop != NULL ? loop->closures(design) : (plp_closures){0};
}
