/* The scatter of one key: `diameter_1=0.05 mm` or `boiling_factor=30 %`. */
#ifndef PLP_JOBS_SWEEP_TOLERANCE_H
#define PLP_JOBS_SWEEP_TOLERANCE_H

#include "io/case/condition.h"

/* Uniform from the nominal value less `amount` to the nominal value plus `amount`. */
typedef struct plp_tolerance {
    plp_metric metric; /* always a real key */
    double amount;
    bool relative; /* `amount` is a fraction of the nominal value */
} plp_tolerance;

/* `design` supplies the nominal value. */
plp_code plp_tolerance_parse(const char *text, const plp_design *design, plp_tolerance *tolerance,
                             plp_error *error);

/* The ends of the scatter about a design, cut to the range of the key. True if they were cut. */
bool plp_tolerance_band(const plp_tolerance *tolerance, const plp_design *design, double band[2]);

/* Sets the key a fraction 0..1 of the way through its band. */
void plp_tolerance_apply(const plp_tolerance *tolerance, double fraction, plp_design *design);

#endif
