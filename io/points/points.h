/* Designs and measurements, one a row, streamed from a CSV file or a table in constant memory. */
#ifndef PLP_IO_POINTS_POINTS_H
#define PLP_IO_POINTS_POINTS_H

#include "io/points/names.h"

typedef struct plp_point_cell {
    double number;    /* SI; NaN if empty or unreadable */
    double low, high; /* the extremes, where several columns were averaged; else `number` */
    const char *text; /* never NULL: the canonical name of a choice, else the cell as written */
} plp_point_cell;
typedef plp_point_cell plp_cell; /* as jobs/validate/reach.c calls it */

/* Valid until the next row is read. */
typedef struct plp_point {
    plp_design design; /* the case, with the row's keys set over it; not yet checked as a whole */
    const plp_point_cell *cells;
    uint64_t line;       /* in the file, or the row of the table counted from 1 */
    const char *problem; /* NULL, or where and why the row is bad; later rows still read */
    const char *remark;  /* in measurements: what stands in for an empty cell, or "" */
    bool unsteady;       /* a step that `reduce` did not mark ok */
} plp_point;

typedef struct plp_points plp_points;

/* Reads `table`, or the file at `path` if that is NULL. Columns that pass through are named in a
 * note on the case. */
plp_code plp_points_open(plp_case *study, const plp_table *table, const char *path,
                         plp_points **points, plp_error *error);
void plp_points_close(plp_points *points);

/* Reads the rows as measurements. A logger's mark or an empty power then makes a row bad. */
void plp_points_expect_measurements(plp_points *points);

/* NULL past the last. */
const plp_point_column *plp_points_column(const plp_points *points, size_t index);

/* The number of rows, for showing progress: an estimate for a file, 0 if unknown. */
uint64_t plp_points_estimate(const plp_points *points);

/* `point` becomes NULL after the last row. */
plp_code plp_points_next(plp_points *points, const plp_point **point, plp_error *error);

#endif
