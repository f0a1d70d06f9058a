/* How far each model was from measured pipes with nothing fitted. The figures are those of
 * docs/accuracy.md: renew them together. */
#include "present/report/report.h"

#include <string.h>

static const struct {
    const char *model;
    const char *sentence;
} errors[] = {
    {"resolved",
     "its resistance was 55 % and 78 % off on two measured pipes, and too low on both."},
    {"kwon-kim",
     "its resistance was 53 % and 75 % off on two measured pipes, and too low on both."},
    {"transient", "its resistance was 70 % too low on two measured tubes, and its conductance 27 % "
                  "off on two measured plates."},
};

/* The correlations share one row. */
static const char correlations[] =
    "the best correlation's resistance was 22 % off on the pipe that it was fitted to, "
    "and the best on a second pipe was 98 % off.";

const char *plp_blind_error(const plp_model *model) {
    for (size_t i = 0; i < PLP_COUNT(errors); i++) {
        if (strcmp(model->name, errors[i].model) == 0) {
            return errors[i].sentence;
        }
    }
    return model->method == PLP_FORMULA ? correlations : NULL;
}
