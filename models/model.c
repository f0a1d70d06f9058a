#include "models/model.h"

#include "models/steady/loop.h"

#define STEADY(equations)                                                                          \
    PLP_ROOT_FINDING, .loop = &(equations), .takes_warm_starts = true, .needs_gravity = true
#define CORRELATION(index) PLP_FORMULA, .correlation = (index)

static const plp_model models[] = {
    {"resolved", STEADY(plp_resolved_model)},
    {"kwon-kim", STEADY(plp_kwon_kim_model)},
    {"kammuang-lue", CORRELATION(0)},
    {"ferreira-tibirica", CORRELATION(1)},
    {"rittidech", CORRELATION(2)},
    {"katpradit", CORRELATION(3)},
    {"sakulchangsatjatai", CORRELATION(4)},
    {"hemathurin", CORRELATION(5)},
    {"haque", CORRELATION(6)},
};

const plp_model *plp_model_at(int index) {
    return index >= 0 && (size_t)index < PLP_COUNT(models) ? &models[index] : NULL;
}

unsigned plp_design_scope(const plp_design *design) {
    return plp_design_model(design)->method == PLP_TIME_MARCHING ? PLP_SCOPE_TRANSIENT
                                                                 : PLP_SCOPE_STEADY;
}
