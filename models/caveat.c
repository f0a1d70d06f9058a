#include "models/caveat.h"

#include "base/arithmetic.h"
#include "base/names.h"
#include "base/text.h"
#include "models/model.h"
#include "models/path/shape.h"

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

/* The middle of the heaters, or of the coolers. */
static void find_middle(const plp_design *design, const plp_path *path, int first, int end,
                        double middle[3]) {
    double size = 0;
    for (int zone = first; zone < end; zone++) {
        const plp_patch *patch = plp_design_patch(design, (size_t)zone);
        const double area = fmax(patch->length * patch->width, 0);
        size += area + plp_zone_length(path, zone);
        for (int i = 0; i < 3; i++) {
            middle[i] += path->moments[zone][i] +
                         (area > 0 && i < 2 ? area * (i == 0 ? patch->x : patch->y) : 0);
        }
    }
    for (int i = 0; i < 3; i++) {
        middle[i] /= size;
    }
}

/* By the weight along the line from the heaters to the coolers. Coolers on both sides give none. */
static const char *tilt_caveat(const plp_design *design) {
    const double level = 0.25; /* of the earth's gravity: 15 degrees */
    const plp_path path = plp_design_outline(design);
    double heaters[3] = {0};
    double coolers[3] = {0};
    double up[3];
    find_middle(design, &path, 0, PLP_FIRST_COOLER, heaters);
    find_middle(design, &path, PLP_FIRST_COOLER, PLP_NO_ZONE, coolers);
    plp_design_up(design, up);
    const double distance = plp_max(plp_distance(heaters, coolers), 0.25 * path.length / path.legs);
    const double along = (plp_dot(up, coolers) - plp_dot(up, heaters)) / (distance * PLP_GRAVITY);
    if (along > level) {
        return NULL;
    }
    return along < -level
               ? "top-heated, the model failed a measured tube that worked"
               : "without gravity's help, as when level, the model dries out pipes that worked";
}

bool plp_design_caveat(const plp_design *design, plp_error *sentence) {
    const plp_method method = plp_design_model(design)->method;
    const bool marching = method == PLP_TIME_MARCHING;
    double legs[2];
    plp_design_legs(design, legs);
    const bool dual = fabs(legs[0] - legs[1]) > 0.01 * (legs[0] + legs[1]);
    const char *tilt = marching ? tilt_caveat(design) : NULL;
    const bool shaped = plp_design_shaping_key(design) != NULL;
    const char *const unchecked[] = {fluid_was_measured(design, marching) ? NULL
                                                                          : design->fluid->name,
                                     dual ? "unequal legs" : NULL, shaped ? "this shape" : NULL,
                                     design->check_valves > 0 ? "check valves" : NULL};
    plp_text text = {0};
    plp_text_add(&text, tilt != NULL ? tilt : "");
    const char *joint = tilt != NULL ? "; none of pulseloop's own rig data has checked "
                                     : "none of pulseloop's own rig data has checked ";
    for (size_t i = 0; i < PLP_COUNT(unchecked); i++) {
        if (unchecked[i] != NULL) {
            plp_text_printf(&text, "%s%.60s", joint, unchecked[i]);
            joint = " or ";
        }
    }
    plp_error_set(sentence, "Caveat: %s.", plp_text_string(&text));
    const bool applies = method != PLP_FORMULA && text.length > 0;
    plp_text_free(&text);
    return applies;
}
