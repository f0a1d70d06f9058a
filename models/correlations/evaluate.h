/* Published empirical correlations. Each is also a value of the `model` key. */
#ifndef PLP_MODELS_CORRELATIONS_EVALUATE_H
#define PLP_MODELS_CORRELATIONS_EVALUATE_H

#include "base/text.h"
#include "models/correlations/formulas.h"
#include "models/result.h"

/* Whether the correlation can be tried on this orientation, fluid and chamber, or lack of one. */
bool plp_correlation_applies(const plp_correlation *correlation, const plp_design *design);

/* Fills power, the two wall temperatures and the resistances of a checked design. The evaporator
 * is at source_temperature, or wherever `power` puts it; the condenser wall is at the sink. */
void plp_correlation_solve(const plp_correlation *correlation, const plp_design *design,
                           plp_result *result);

/* The same, with what a plp_result has no place for. */
typedef struct plp_correlation_result {
    plp_result result;
    double heat_flux;     /* on the correlation's own area; NaN unless the status is PLP_OK */
    unsigned outside;     /* the inputs beyond the fitted range, for plp_correlation_outside */
    unsigned far_outside; /* those of them that make the result worthless */
} plp_correlation_result;

void plp_correlation_evaluate(const plp_correlation *correlation, const plp_design *design,
                              plp_correlation_result *found);

/* Appends why the result is no estimate for this design; nothing if it is one. */
void plp_correlation_objection(const plp_correlation *correlation, const plp_design *design,
                               const plp_correlation_result *found, plp_text *text);

/* Append the names of the inputs in `outside`, and the whole fitted range in words. */
void plp_correlation_outside(unsigned outside, plp_text *text);
void plp_correlation_range(const plp_correlation *correlation, plp_text *text);

#endif
