/* What a sweep is to solve: its designs, its columns, and its cut into blocks.
 *
 * A block is solved in order from a cold start. Where blocks begin depends on the row number alone,
 * so a row's bits do not depend on the thread, rank, shard or resumed run that solves it. */
#ifndef PLP_JOBS_SWEEP_PLAN_H
#define PLP_JOBS_SWEEP_PLAN_H

#include "base/text.h"
#include "io/case/range.h"
#include "io/points/points.h"
#include "io/table/table.h"
#include "io/text/digest.h"
#include "jobs/parallel.h"
#include "jobs/sweep/sample.h"

enum { PLP_BLOCK_ROWS = 256, PLP_KNOWN_FLUIDS = 64 };

#define PLP_UNKNOWN_END UINT64_MAX

/* Rows by status, and by warning. */
typedef struct plp_tally {
    uint64_t statuses[PLP_STATUSES];
    uint64_t warnings[PLP_WARNINGS];
} plp_tally;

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
    bool max_power;
    uint64_t first, end; /* the rows to give; the end of a list is known once it is reached */
    uint64_t expected;   /* their number, or an estimate; 0 if unknown */

    plp_sample *sample;
    plp_ranges ranges;
    uint64_t grid; /* the rows that each point of a list becomes */

    plp_points *points;
    const char *path; /* of the list, unless it is a table */
    bool piped;       /* the list cannot be read again */
    const plp_point *point;
    uint64_t points_read;
    plp_digest fluids; /* of those in the points read so far */
    const plp_fluid *known_fluids[PLP_KNOWN_FLUIDS];

    plp_table *columns; /* without rows */
    plp_key_field *keys;
    size_t power_cell; /* the list's column of that key, or else cell_count */
    size_t cell_count, key_count, output_count;
} plp_plan;

typedef struct plp_listed_design {
    plp_design design;
    uint64_t line;
    bool refused;
} plp_listed_design;

typedef struct plp_row_block {
    uint64_t index, start;
    size_t rows;
    size_t skipped;  /* rows of the shard before, solved only for their warm start */
    uint64_t fluids; /* the plan's digest of that name after these rows */
    plp_listed_design *listed;
    plp_table *table;
    plp_text text;
    plp_tally tally;
    unsigned warnings; /* of the row solved last */
    bool finished;
    struct plp_row_block *next_spare;
} plp_row_block;

/* Call plp_plan_close even after a failure. */
plp_code plp_plan_open(plp_plan *plan, plp_case *study, const plp_table *rows, plp_error *error);
void plp_plan_close(plp_plan *plan);

/* Chooses the columns, for plp_plan_open. */
plp_code plp_plan_columns(plp_plan *plan, plp_error *error);
/* A table with those columns and no rows. */
plp_table *plp_plan_table(const plp_plan *plan);

/* A digest of all that decides the rows, but for the fluids that a list names. */
plp_code plp_plan_fingerprint(const plp_plan *plan, const char *format, uint64_t *fingerprint,
                              plp_error *error);
void plp_digest_fluid(plp_digest *digest, const plp_fluid *fluid);

/* Reads the list of points, if there is one, until it has served the rows before `row`. */
plp_code plp_plan_advance(plp_plan *plan, uint64_t row, plp_error *error);

uint64_t plp_row_block_start(uint64_t index);
uint64_t plp_row_block_holding(uint64_t row);

plp_row_block *plp_row_block_create(const plp_plan *plan); /* NULL without memory */
void plp_row_block_free(plp_row_block *block);

/* Makes `block` that of `index`, with no rows if it is past the end. One thread at a time, and in
 * rising order. */
plp_code plp_row_block_read(plp_plan *plan, uint64_t index, plp_row_block *block, plp_error *error);

/* Solves rows `from` up to `to` into the block's table. Any thread; the rows of a block in order,
 * with one solver. */
void plp_row_block_solve(const plp_plan *plan, plp_row_block *block, size_t from, size_t to,
                         plp_solver *solver);

#endif
