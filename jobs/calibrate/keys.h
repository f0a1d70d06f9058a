/* The keys that a calibration fits, and the case that it leaves behind. */
#ifndef PLP_JOBS_CALIBRATE_KEYS_H
#define PLP_JOBS_CALIBRATE_KEYS_H

#include "io/case/condition.h"
#include "jobs/validate/data.h"

enum { PLP_MAX_PARAMETERS = 16 };

/* The fit moves a coordinate in which a step of 1 is a large change: the logarithm of the value,
 * or, for a key that may be zero, the value over `typical`. */
typedef struct plp_parameter {
    const plp_key *key;
    double low, high, start;
    double typical;      /* 0 for a logarithmic coordinate */
    const char *acts_in; /* where the key has an effect, for when the data show none */
} plp_parameter;

typedef struct plp_parameters {
    plp_parameter items[PLP_MAX_PARAMETERS];
    size_t count;
    bool noisy; /* some row's model is */
} plp_parameters;

/* Reads the "fit" option: keys separated by commas, each with optional bounds, KEY=LOW..HIGH. */
plp_code plp_parameters_read(plp_data *data, plp_parameters *parameters, plp_error *error);

double plp_parameter_coordinate(const plp_parameter *parameter, double value);
/* Within the bounds, and exactly on one where the coordinate is. */
double plp_parameter_value(const plp_parameter *parameter, double coordinate);

/* A key's value for a note, in the units that the user reads. */
plp_phrase plp_parameter_phrase(const plp_data *data, const plp_key *key, double value);

/* Makes the case a whole design: keys that all usable rows share are set in it, and those that it
 * still lacks come from a row that was solved. */
plp_code plp_data_carry_over(plp_data *data, const plp_result *results, plp_error *error);

#endif
