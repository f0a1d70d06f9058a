/* What the measurements of docs/accuracy.md leave open about a design. */
#ifndef PLP_MODELS_CAVEAT_H
#define PLP_MODELS_CAVEAT_H

#include "base/error.h"
#include "models/design.h"

/* Writes one sentence. False if no caveat applies, or the model is a correlation, which has its
 * own range. */
bool plp_design_caveat(const plp_design *design, plp_error *sentence);

#endif
