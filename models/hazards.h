/* What can go wrong with a pipe whichever model solves it. Designs must have passed
 * plp_design_check. */
#ifndef PLP_MODELS_HAZARDS_H
#define PLP_MODELS_HAZARDS_H

#include "models/design.h"
#include "models/result.h"

/* PLP_REASON_SINK_TOO_COLD or PLP_REASON_SINK_TOO_HOT if the sink is outside the fluid's range,
 * else PLP_REASON_NONE. */
plp_reason plp_sink_outside_range(const plp_design *design);

/* The bits of near_critical, wall_stress and cold_wall. `fluid_temperature` is the saturation
 * temperature at `pressure`, less any gas; `condenser_wall` is the mean of that inner wall. */
unsigned plp_hazard_warnings(const plp_design *design, double fluid_temperature, double pressure,
                             double condenser_wall);

/* The message of a refused design, with its own figures where they say more. It may be written to
 * `buffer`. */
const char *plp_refusal_message(const plp_design *design, const plp_result *result,
                                plp_error *buffer);

#endif
