/* Published empirical correlations. Each is also a value of the `model` key. */
#ifndef PLP_MODELS_CORRELATIONS_H
#define PLP_MODELS_CORRELATIONS_H

#include "models/design.h"
#include "models/result.h"

/* NULL past the last. */
const char *plp_correlation_name(int index);
const char *plp_correlation_source(int index);

/* Whether the correlation is meant for this orientation, fluid and kind of device at all. */
bool plp_correlation_applies(int index, const plp_design *design);

/* Fills power, the two wall temperatures and the resistances of a checked design. The evaporator
 * is at source_temperature, or wherever `power` puts it; the condenser wall is at the sink. */
void plp_correlation_solve(int index, const plp_design *design, plp_result *result);

#endif
