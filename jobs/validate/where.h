/* The "where" option: conditions on the columns of a row, or on the keys of its design. */
#ifndef PLP_JOBS_VALIDATE_WHERE_H
#define PLP_JOBS_VALIDATE_WHERE_H

#include "io/points/points.h"

/* Whether `name` is a column's heading, with or without the unit in it. */
bool plp_heading_is(const char *heading, const char *name);

typedef struct plp_filter plp_filter;

/* Release `filter` with free(), even after a failure. */
plp_code plp_filter_open(plp_case *study, const char *job, const plp_points *points,
                         plp_filter **filter, plp_error *error);

/* A bad row is kept unless a cell that could be read rules it out. */
bool plp_filter_keeps(const plp_filter *filter, const plp_point *point);

#endif
