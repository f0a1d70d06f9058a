#include "models/caveat.h"

#include "base/arithmetic.h"
#include "base/names.h"
#include "base/text.h"
#include "models/model.h"

/* Those with a measured resistance. The steady models take no plate, so only the tubes' count. */
static bool fluid_was_measured(const plp_design *design, bool marching) {
    static const char *const fluids[] = {"ammonia", "R134a", "butane", "R123"};
    for (size_t i = 0; i < (marching ? PLP_COUNT(fluids) : 2); i++) {
        if (plp_name_equal(design->fluid->name, fluids[i])) {
            return true;
        }
    }
    return false;
}

static const char *tilt_caveat(const plp_design *design) {
    const double level = 0.25; /* of the weight along the legs: 15 degrees */
    const double along = sin(design->inclination * (PLP_PI / 180)) * design->gravity / 9.80665;
    if (along > level) {
        return NULL;
    }
    return along < -level ? "top-heated, the model failed a measured tube that worked"
                          : "level, the model dries out pipes that worked";
}

bool plp_design_caveat(const plp_design *design, plp_error *sentence) {
    const plp_method method = plp_design_model(design)->method;
    const bool marching = method == PLP_TIME_MARCHING;
    double legs[2];
    plp_design_legs(design, legs);
    const bool dual = fabs(legs[0] - legs[1]) > 0.01 * (legs[0] + legs[1]);
    const char *tilt = marching ? tilt_caveat(design) : NULL;
    const bool fluid = !fluid_was_measured(design, marching);
    if (method == PLP_FORMULA || (tilt == NULL && !fluid && !dual)) {
        return false;
    }
    char unchecked[160] = "";
    if (fluid || dual) {
        plp_format(unchecked, sizeof unchecked, "no measured resistance has checked %.60s%s%s",
                   fluid ? design->fluid->name : "", fluid && dual ? " or " : "",
                   dual ? "unequal legs" : "");
    }
    plp_error_set(sentence, "Caveat: %s%s%s.", tilt != NULL ? tilt : "",
                  tilt != NULL && *unchecked != '\0' ? "; " : "", unchecked);
    return true;
}
