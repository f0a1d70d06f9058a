/* The columns, parts and notes that set predictions beside measurements. */
#ifndef PLP_JOBS_VALIDATE_TABLES_H
#define PLP_JOBS_VALIDATE_TABLES_H

#include "jobs/validate/score.h"

/* Adds a column `prefix`X for each measured output X, and for a noisy model `prefix`X_error. */
void plp_add_predictions(plp_data *data, const char *prefix, plp_column_use use,
                         const plp_result *results);

/* Adds a column error_X for each measured output X. */
void plp_add_errors(plp_data *data, const plp_result *results);

/* Adds regime where the model has one, status, warnings and message, the part "unsolved", and notes
 * on what was not scored. */
void plp_add_statuses(plp_data *data, const plp_result *results);

/* Adds the part "groups", if the rows are grouped. */
plp_code plp_add_groups(plp_data *data, const char *title, const plp_result *results,
                        plp_error *error);

/* Ranks models, closures and correlations in the parts "comparison" and "combinations". `given`
 * holds the results of the rows as they stand. */
plp_code plp_add_comparison(plp_data *data, const plp_result *given, plp_error *error);

/* Hands the table over as the job's result. */
plp_code plp_data_finish(plp_data *data, plp_table **result, plp_error *error);

#endif
