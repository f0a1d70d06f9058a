/* The table of models: each value of the `model` key, and what the jobs need to know of it. */
#ifndef PLP_MODELS_MODEL_H
#define PLP_MODELS_MODEL_H

#include "models/design.h"
#include "models/result.h"

typedef enum plp_method { PLP_ROOT_FINDING, PLP_TIME_MARCHING, PLP_FORMULA } plp_method;

typedef struct plp_model {
    const char *name;
    plp_method method;
    const struct plp_loop_model *loop; /* for PLP_ROOT_FINDING */
    int correlation;                   /* for PLP_FORMULA: its index */
    bool costly;                       /* takes seconds for one design */
    bool noisy;                        /* results depend on the seed, and have standard errors */
    bool takes_warm_starts;            /* is quicker after a neighbouring design */
    bool needs_gravity;                /* has no answer for a level or top-heated pipe */
} plp_model;

/* NULL past the last. Index 0 is the default. */
const plp_model *plp_model_at(int index);

static inline const plp_model *plp_design_model(const plp_design *design) {
    return plp_model_at(design->model);
}

/* The PLP_SCOPE_ bits of the outputs that the design has without being asked. */
unsigned plp_design_scope(const plp_design *design);

#endif
