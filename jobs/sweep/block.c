/* Reading and solving the rows of one block. */
#include "jobs/sweep/plan.h"

#include "io/case/case.h"
#include "jobs/explain.h"

#include <inttypes.h>
#include <math.h>
#include <stdlib.h>

/* Blocks double in size every so often, so that a small sweep still keeps every core busy. */
enum { BLOCKS_OF_A_SIZE = 64, DOUBLINGS = 8 };
_Static_assert(PLP_BLOCK_ROWS == 1 << DOUBLINGS, "blocks grow to their full size");

uint64_t plp_row_block_start(uint64_t index) {
    const uint64_t step = index / BLOCKS_OF_A_SIZE;
    const uint64_t doublings = step < DOUBLINGS ? step : DOUBLINGS;
    const uint64_t size = UINT64_C(1) << doublings;
    return BLOCKS_OF_A_SIZE * (size - 1) + (index - doublings * BLOCKS_OF_A_SIZE) * size;
}

uint64_t plp_row_block_holding(uint64_t row) {
    uint64_t doublings = 0;
    while (doublings < DOUBLINGS &&
           plp_row_block_start((doublings + 1) * BLOCKS_OF_A_SIZE) <= row) {
        doublings++;
    }
    const uint64_t first = doublings * BLOCKS_OF_A_SIZE;
    return first + ((row - plp_row_block_start(first)) >> doublings);
}

plp_row_block *plp_row_block_create(const plp_plan *plan) {
    plp_row_block *block = calloc(1, sizeof *block);
    if (block == NULL) {
        return NULL;
    }
    block->table = plp_plan_table(plan);
    plp_table_reserve(block->table, PLP_BLOCK_ROWS);
    block->listed = plan->points != NULL ? malloc(PLP_BLOCK_ROWS * sizeof *block->listed) : NULL;
    if (plp_table_failed(block->table) || (plan->points != NULL && block->listed == NULL)) {
        plp_row_block_free(block);
        return NULL;
    }
    return block;
}

void plp_row_block_free(plp_row_block *block) {
    if (block != NULL) {
        plp_table_free(block->table);
        plp_text_free(&block->text);
        free(block->listed);
        free(block);
    }
}

/* ---- Reading ---- */

static void notice_fluid(plp_plan *plan, const plp_fluid *fluid) {
    size_t i = 0;
    while (i + 1 < PLP_KNOWN_FLUIDS && plan->known_fluids[i] != NULL &&
           plan->known_fluids[i] != fluid) {
        i++;
    }
    if (fluid != NULL && plan->known_fluids[i] != fluid) {
        plan->known_fluids[i] = fluid;
        plp_digest_fluid(&plan->fluids, fluid);
    }
}

plp_code plp_plan_advance(plp_plan *plan, uint64_t row, plp_error *error) {
    while (plan->points != NULL && plan->points_read * plan->grid < row &&
           plan->points_read * plan->grid < plan->end) {
        PLP_TRY(plp_points_next(plan->points, &plan->point, error));
        if (plan->point == NULL) {
            plan->end = plan->points_read * plan->grid;
        } else {
            plan->points_read++;
            notice_fluid(plan, plan->point->design.fluid);
        }
    }
    return PLP_SUCCESS;
}

static void copy_point(const plp_plan *plan, plp_row_block *block, size_t row) {
    const plp_point *point = plan->point;
    const plp_column *const *columns = plp_table_column_list(block->table);
    block->listed[row] = (plp_listed_design){point->design, point->line, point->problem != NULL};
    for (size_t i = 0; columns != NULL && i < plan->cell_count; i++) {
        if (columns[i]->numbers != NULL) {
            columns[i]->numbers[row] = point->cells[i].number;
        } else {
            plp_table_set_text(block->table, i, row, point->cells[i].text);
        }
    }
    if (point->problem != NULL) {
        plp_table_set_text(block->table, plp_table_columns(block->table) - 1, row, point->problem);
    }
}

plp_code plp_row_block_read(plp_plan *plan, uint64_t index, plp_row_block *block,
                            plp_error *error) {
    const uint64_t start = plp_row_block_start(index);
    const uint64_t stop = plp_row_block_start(index + 1);
    plp_table_rewind(block->table);
    plp_table_resize(block->table, (size_t)(stop - start));
    for (uint64_t row = start; plan->points != NULL && row < stop; row++) {
        PLP_TRY(plp_plan_advance(plan, row + 1, error));
        if (row >= plan->end) {
            break;
        }
        copy_point(plan, block, (size_t)(row - start));
    }
    const uint64_t end = stop < plan->end ? stop : plan->end;
    block->index = index;
    block->start = start;
    block->rows = end > start && end > plan->first ? (size_t)(end - start) : 0;
    block->skipped = plan->first > start ? (size_t)(plan->first - start) : 0;
    block->fluids = plp_digest_value(&plan->fluids);
    block->text.length = 0;
    block->tally = (plp_tally){0};
    block->finished = false;
    return plp_table_failed(block->table) ? PLP_NO_MEMORY(error) : PLP_SUCCESS;
}

/* ---- Solving ----
 *
 * Names and messages outlive the block, so its table points to them without copying. */

static void store_keys(const plp_plan *plan, const plp_column *const *columns, size_t row,
                       const plp_design *design) {
    for (size_t i = 0; i < plan->key_count; i++) {
        const plp_key *key = plan->keys[i].key;
        plp_value value = plp_design_get(design, key);
        if (plan->keys[i].as_built) {
            const plp_design built = plp_design_as_built(design);
            value = plp_design_get(&built, key);
        }
        if (columns[i]->numbers != NULL) {
            columns[i]->numbers[row] = value.number;
        } else {
            columns[i]->texts[row] = plp_value_name(key, value);
        }
    }
}

static void store_result(const plp_plan *plan, const plp_column *const *columns, size_t row,
                         const plp_result *result) {
    for (size_t i = 0; i < plan->output_count; i++) {
        columns[i]->numbers[row] = plp_result_get(result, columns[i]->output);
    }
    columns += plan->output_count;
    if (plan->max_power) {
        (*columns++)->texts[row] = result->max_power_limit;
    }
    columns[0]->texts[row] = plp_status_name(result->status);
    if (result->status != PLP_INVALID_INPUT) {
        columns[2]->texts[row] = result->message;
    }
}

/* A list's column of power stands for the output too, in the rows that give none. */
static void store_power(const plp_plan *plan, plp_row_block *block, size_t row,
                        const plp_result *result) {
    if (plan->power_cell < plan->cell_count && result->status == PLP_OK) {
        double *power = &plp_table_column(block->table, plan->power_cell)->numbers[row];
        *power = isnan(*power) ? result->power : *power;
    }
}

/* `earlier` are those of the row before, whose text usually serves again. */
static void store_warnings(plp_row_block *block, size_t row, unsigned warnings, unsigned earlier) {
    const size_t column = plp_table_columns(block->table) - 2;
    if (warnings == earlier) {
        const char **texts = plp_table_column(block->table, column)->texts;
        texts[row] = texts[row - 1];
    } else {
        char text[PLP_WARNINGS_LENGTH] = "";
        plp_warnings_text(warnings, text);
        plp_table_set_text(block->table, column, row, text);
    }
}

static void count(plp_tally *tally, const plp_result *result) {
    tally->statuses[result->status]++;
    for (unsigned bits = result->warnings; bits != 0; bits &= bits - 1) {
        tally->warnings[__builtin_ctz(bits)]++;
    }
}

static void solve_row(const plp_plan *plan, plp_row_block *block, size_t row,
                      const plp_design *design, plp_solver *solver, plp_result *result) {
    if (block->listed != NULL && block->listed[row].refused) {
        plp_result_clear(result, PLP_INVALID_INPUT, "");
        return;
    }
    plp_error complaint;
    plp_solver_solve(solver, design, plan->max_power, result, &complaint);
    if (result->status != PLP_INVALID_INPUT) {
        return;
    }
    if (block->listed != NULL) {
        plp_error_locate(&complaint, "%s %" PRIu64, plan->path != NULL ? "line" : "row",
                         block->listed[row].line);
    }
    plp_table_set_text(block->table, plp_table_columns(block->table) - 1, row, complaint.message);
}

void plp_row_block_solve(const plp_plan *plan, plp_row_block *block, size_t from, size_t to,
                         plp_solver *solver) {
    if (from == 0) {
        plp_solver_forget(solver);
    }
    const plp_design *base = plp_case_design(plan->study);
    for (size_t row = from; row < to && !plp_table_failed(block->table); row++) {
        plp_design design = block->listed != NULL ? block->listed[row].design : *base;
        design.seed = plan->seed;
        if (plan->sample != NULL) {
            plp_sample_apply(plan->sample, block->start + row, &design);
        } else if (plan->ranges.count > 0) {
            plp_ranges_apply(&plan->ranges, (block->start + row) % plan->grid, &design);
        }
        const plp_column *const *columns = plp_table_column_list(block->table) + plan->cell_count;
        plp_result result;
        solve_row(plan, block, row, &design, solver, &result);
        store_keys(plan, columns, row, &design);
        store_result(plan, columns + plan->key_count, row, &result);
        store_power(plan, block, row, &result);
        if (result.warnings != 0 && !plp_table_failed(block->table)) {
            store_warnings(block, row, result.warnings, row > 0 ? block->warnings : 0);
        }
        block->warnings = result.warnings;
        if (row >= block->skipped) {
            count(&block->tally, &result);
        }
    }
}
