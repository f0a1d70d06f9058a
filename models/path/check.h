/* Whether a design's path can be built, and whether its model takes it. */
#ifndef PLP_MODELS_PATH_CHECK_H
#define PLP_MODELS_PATH_CHECK_H

#include "models/design.h"

/* Refuses, by name, a key of shape or surroundings that the design's model cannot take. */
plp_code plp_check_model_takes_shape(const plp_design *design, plp_error *error);

/* For a design that has all its required keys. */
plp_code plp_check_shape(const plp_design *design, plp_error *error);

#endif
