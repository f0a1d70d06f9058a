/* What a sweep is to solve: its designs, its columns, and its cut into blocks. */
#ifndef PLP_JOBS_SWEEP_PLAN_H
#define PLP_JOBS_SWEEP_PLAN_H

#include "base/text.h"
#include "io/case/range.h"
#include "io/points/points.h"
#include "io/table/table.h"
#include "io/text/digest.h"
#include "jobs/parallel.h"
#include "jobs/sweep/cut.h"
#include "jobs/sweep/sample.h"

enum { PLP_KNOWN_FLUIDS = 64 };

#define PLP_UNKNOWN_END UINT64_MAX

/* Rows by status, and by warning. */
typedef struct plp_row_counts {
    uint64_t statuses[PLP_STATUSES];
    uint64_t warnings[PLP_WARNINGS];
} plp_row_counts;

/* A column that shows the design. Cells of the list of points come before these, outputs after. */
typedef struct plp_key_field {
    const plp_key *key;
    bool as_built; /* with `deviation` applied */
} plp_key_field;

typedef struct plp_plan {
    plp_case *study;
    plp_table_kind kind;
    plp_parallel *parallel;
    uint64_t seed; /* of every row */
    plp_searches searches;
    unsigned scope;     /* the PLP_SCOPE_ bits of all its designs together */
    bool costly, noisy; /* whether any of their models is */
    bool unforeseen;    /* a piped list names models, which the above leave out */
    plp_cut cut;
    uint64_t first, end; /* the rows to give; the end of a list is known once it is reached */
    uint64_t resumed;    /* the row at which an earlier run left off, else 0 */
    uint64_t expected;   /* their number, or an estimate; 0 if unknown */

    plp_sampler *sample;
    plp_ranges ranges;
    uint64_t grid;         /* the rows that each point of a list becomes */
    bool grid_unsets_keys; /* it lists "none", which brings back a key that another replaced */

    plp_points *points;
    const char *path; /* of the list, unless it is a table */
    bool piped;       /* the list cannot be read again */
    const plp_point *point;
    uint64_t points_read;
    plp_digest fluids;          /* of those, and the paths, in the points read so far */
    plp_digest released_fluids; /* the same as version 0.1.0 took it, if `resuming` */
    bool resuming;
    const plp_fluid *known_fluids[PLP_KNOWN_FLUIDS];

    plp_table *columns; /* without rows */
    plp_key_field *keys;
    size_t power_cell; /* the list's column of that key, or else cell_count */
    size_t cell_count, key_count, output_count;
    size_t message_column, trailing_count; /* the last of the statuses, and the outputs after it */
} plp_plan;

/* Call plp_plan_close even after a failure. */
plp_code plp_plan_open(plp_plan *plan, plp_case *study, const plp_table *rows, plp_error *error);
void plp_plan_close(plp_plan *plan);

/* Gives a design the values that the sample or the grid has in this row. */
void plp_plan_vary(const plp_plan *plan, uint64_t row, plp_design *design);

/* A table with its columns and no rows. */
plp_table *plp_plan_table(const plp_plan *plan);

/* Reads the list of points, if there is one, until it has served the rows before `row`. */
plp_code plp_plan_advance(plp_plan *plan, uint64_t row, plp_error *error);
/* The same before the threads start, where the monitor may stop it. */
plp_code plp_plan_skip_to(plp_plan *plan, uint64_t row, plp_error *error);

#endif
