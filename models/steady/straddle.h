/* Solves the down leg's condenser as a boundary value problem. */
#ifndef PLP_MODELS_STEADY_STRADDLE_H
#define PLP_MODELS_STEADY_STRADDLE_H

#include "models/steady/march.h"

/* Finds the outlet's enthalpy and the inlet's pressure from the other two. */
plp_integrals plp_straddle(const plp_duct *duct, plp_port *inlet, plp_port *outlet, plp_turn *turn,
                           plp_station *stations);

#endif
