/* Reading and solving the rows of one block. */
#ifndef PLP_JOBS_SWEEP_BLOCK_H
#define PLP_JOBS_SWEEP_BLOCK_H

#include "jobs/sweep/plan.h"

typedef struct plp_listed_design {
    plp_design design;
    uint64_t line;
    bool refused;
} plp_listed_design;

typedef struct plp_row_block {
    uint64_t index, start;
    size_t rows;
    size_t skipped;            /* rows of the shard before, solved only for their warm start */
    uint64_t fluids;           /* the plan's digest of that name after these rows */
    plp_listed_design *listed; /* the points of a list that these rows come from */
    plp_table *table;
    plp_text text;
    plp_row_counts tally;
    size_t solved, next_row;
    unsigned warnings;         /* the last that a row had */
    const char *warnings_text; /* theirs, in the table */
    bool finished;
    struct plp_row_block *next_spare;
} plp_row_block;

plp_row_block *plp_row_block_create(const plp_plan *plan); /* NULL without memory */
void plp_row_block_free(plp_row_block *block);

/* Makes `block` that of `index`, with no rows if it is past the end. One thread at a time, and in
 * rising order. */
plp_code plp_row_block_read(plp_plan *plan, uint64_t index, plp_row_block *block, plp_error *error);

/* Solves up to `count` more rows into the block's table. Any thread; one solver for a block. */
void plp_row_block_solve(const plp_plan *plan, plp_row_block *block, size_t count,
                         plp_solver *solver);

#endif
