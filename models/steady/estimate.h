/* A rough solution from the physics alone, from which the loop models make their first guess. */
#ifndef PLP_MODELS_STEADY_ESTIMATE_H
#define PLP_MODELS_STEADY_ESTIMATE_H

#include "models/steady/pipe.h"

typedef struct plp_turn_estimate {
    double temperature;
    double mass_flow;
    double heat; /* that the fluid carries */
    double quality_in;
    double quality_rise;
    double density_ratio; /* vapor over liquid: the quality at which half the volume is vapor */
} plp_turn_estimate;

/* The temperature is kept at or below `ceiling`. */
plp_turn_estimate plp_estimate_turn(const plp_pipe *pipe, double ceiling);

#endif
