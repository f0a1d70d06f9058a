/* Designs and measurements, one a row, streamed from a CSV file or a table in constant memory. */
#ifndef PLP_IO_POINTS_POINTS_H
#define PLP_IO_POINTS_POINTS_H

#include "models/design.h"
#include "models/result.h"

typedef enum plp_column_role {
    PLP_COLUMN_KEY,
    PLP_COLUMN_MEASURED,    /* measured_OUTPUT */
    PLP_COLUMN_UNCERTAINTY, /* uncertainty_OUTPUT: absolute, or relative if its unit is % */
    PLP_COLUMN_OTHER        /* passes through unchanged */
} plp_column_role;

typedef struct plp_point_column {
    plp_column_role role;
    const char *name; /* the canonical name; for PLP_COLUMN_OTHER the whole heading as written */
    bool numeric;     /* whether its cells have `number`, or else `text` */
    plp_dimension dimension; /* PLP_PERCENT for a relative uncertainty */
    const plp_key *key;
    const plp_output *output;
} plp_point_column;

typedef struct plp_cell {
    double number;    /* SI; NaN if empty or unreadable */
    const char *text; /* never NULL: the canonical name of a choice, else the cell as written */
} plp_cell;

/* Valid until the next row is read. */
typedef struct plp_point {
    plp_design design; /* the case, with the row's keys set over it; not yet checked as a whole */
    const plp_cell *cells;
    uint64_t line;       /* in the file, or the row of the table counted from 1 */
    const char *problem; /* NULL, or where and why the row is bad; later rows still read */
} plp_point;

typedef struct plp_points plp_points;

/* Reads `table`, or the file at `path` if that is NULL. Columns that pass through are named in a
 * note on the case. */
plp_code plp_points_open(plp_case *study, const plp_table *table, const char *path,
                         plp_points **points, plp_error *error);
void plp_points_close(plp_points *points);

/* NULL past the last. */
const plp_point_column *plp_points_column(const plp_points *points, size_t index);

/* The number of rows, for showing progress: an estimate for a file, 0 if unknown. */
uint64_t plp_points_estimate(const plp_points *points);

/* `point` becomes NULL after the last row. */
plp_code plp_points_next(plp_points *points, const plp_point **point, plp_error *error);

#endif
