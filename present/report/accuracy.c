/* How far each model was from measured pipes with nothing fitted. */
#include "present/report/accuracy.inc"
#include "present/report/report.h"

#include <string.h>

static const struct {
    const char *model;
    const char *sentence;
} errors[] = {
    {"resolved", "its resistance was " ERROR_RESOLVED_AMMONIA " and " ERROR_RESOLVED_R134A
                 " off on two measured tubes."},
    {"kwon-kim", "its resistance was " ERROR_KWON_KIM_AMMONIA " and " ERROR_KWON_KIM_R134A
                 " off on two measured tubes."},
    {"transient",
     "its resistance was " ERROR_AMMONIA " and " ERROR_R134A
     " off on two measured tubes, its conductance " ERROR_ASETS
     " off on the ASETS-II plates and " ERROR_TILTED
     " off on a tilted plate, and its dry-out power " ERROR_JPL " off on a printed plate."},
};

/* The correlations share one row. */
static const char correlations[] =
    "the best correlation's resistance was " ERROR_CORRELATION_AMMONIA
    " off on the pipe that it was fitted to, "
    "and the best on a second pipe was " ERROR_CORRELATION_R134A " off.";

const char *plp_blind_error(const plp_model *model) {
    for (size_t i = 0; i < PLP_COUNT(errors); i++) {
        if (strcmp(model->name, errors[i].model) == 0) {
            return errors[i].sentence;
        }
    }
    return model->method == PLP_FORMULA ? correlations : NULL;
}
