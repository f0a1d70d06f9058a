/* How the rows of a sweep are cut into blocks, each of which one thread solves from a cold start.
 *
 * The cut depends on the study alone, so a row's bits do not depend on the thread, rank, shard or
 * resumed run that solves it. Blocks double in size every so often, so that a small sweep still
 * keeps every core busy. */
#ifndef PLP_JOBS_SWEEP_CUT_H
#define PLP_JOBS_SWEEP_CUT_H

#include "io/case/range.h"

typedef struct plp_cut {
    /* Rows so far apart are neighbours on a line, along which each starts from the one before. A
     * block is solved line by line. */
    uint64_t stride;
    uint64_t blocks_of_a_size;
    uint64_t doublings;
} plp_cut;

/* For rows that start best from the row before. */
plp_cut plp_cut_in_order(void);
/* For rows that take seconds. */
plp_cut plp_cut_single_rows(void);
/* For a grid, alone or over each point of a list: lines follow its longest numeric range. */
plp_cut plp_cut_for_grid(const plp_ranges *ranges, bool over_list);

uint64_t plp_cut_start(const plp_cut *cut, uint64_t block);
uint64_t plp_cut_block_of(const plp_cut *cut, uint64_t row);
size_t plp_cut_most_rows(const plp_cut *cut); /* in a block */

#endif
