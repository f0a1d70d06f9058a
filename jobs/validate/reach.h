/* Readings that no working pipe can give, and files that are no steady points. */
#ifndef PLP_JOBS_VALIDATE_REACH_H
#define PLP_JOBS_VALIDATE_REACH_H

#include "io/points/points.h"

/* Refuses a row with a temperature or a pressure that its fluid cannot reach. Points `doubt` at a
 * static text if a reading is only unlikely. */
plp_code plp_check_reach(const plp_points *points, const plp_point *point, const char **doubt,
                         plp_error *error);

/* Whether the table has many rows, of which most repeat the keys of the one before. */
bool plp_looks_like_log(const plp_table *table);

#endif
