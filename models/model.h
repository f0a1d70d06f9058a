/* The table of models: each value of the `model` key, and what the jobs need to know of it. */
#ifndef PLP_MODELS_MODEL_H
#define PLP_MODELS_MODEL_H

#include "models/closures/closures.h"
#include "models/design.h"
#include "models/result.h"

typedef enum plp_method { PLP_ROOT_FINDING, PLP_TIME_MARCHING, PLP_FORMULA } plp_method;

typedef struct plp_model {
    const char *name;
    plp_method method;
    const struct plp_loop_model *loop;         /* for PLP_ROOT_FINDING */
    const struct plp_correlation *correlation; /* for PLP_FORMULA */
    const char *source;                        /* for reports; a correlation holds its own */
    /* Refuses what else this model cannot take; may be NULL. */
    plp_code (*check)(const plp_design *design, plp_error *error);
    bool costly;            /* takes seconds for one design */
    bool noisy;             /* results depend on the seed, and have standard errors */
    bool takes_warm_starts; /* is quicker after a neighbouring design */
    bool needs_gravity;     /* has no answer for a level or top-heated pipe */
    bool takes_shapes;      /* plates, and any path */
} plp_model;

enum { PLP_MOST_MODELS = 32 };

/* NULL past the last. Index 0 is the default. */
const plp_model *plp_model_at(int index);

static inline const plp_model *plp_design_model(const plp_design *design) {
    return plp_model_at(design->model);
}

/* The index of the model with this name, or -1. */
int plp_model_index(const char *name);

/* The closures that the design's model uses; all NULL if it has none. */
plp_closures plp_design_closures(const plp_design *design);

/* The PLP_SCOPE_ bits of the outputs that the design has without being asked. */
unsigned plp_design_scope(const plp_design *design);

#endif
