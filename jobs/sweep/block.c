#include "jobs/sweep/block.h"

#include "io/case/case.h"
#include "jobs/explain.h"

#include <inttypes.h>
#include <math.h>
#include <stdlib.h>

plp_row_block *plp_row_block_create(const plp_plan *plan) {
    plp_row_block *block = calloc(1, sizeof *block);
    if (block == NULL) {
        return NULL;
    }
    block->table = plp_plan_table(plan);
    const size_t rows = plp_cut_most_rows(&plan->cut);
    plp_table_reserve(block->table, rows);
    const size_t points = rows / plan->grid + 2; /* a block may begin and end within one */
    block->listed = plan->points != NULL ? malloc(points * sizeof *block->listed) : NULL;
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

static plp_listed_design *listed_for(const plp_plan *plan, const plp_row_block *block, size_t row) {
    return &block->listed[plan->grid == 1 ? row : (block->start % plan->grid + row) / plan->grid];
}

static void copy_point(const plp_plan *plan, plp_row_block *block, size_t row) {
    const plp_point *point = plan->point;
    const plp_column *const *columns = plp_table_column_list(block->table);
    if (row == 0 || (block->start + row) % plan->grid == 0) {
        plp_listed_design *listed = listed_for(plan, block, row);
        listed->design = point->design;
        listed->line = point->line;
        listed->refused = point->problem != NULL;
    }
    for (size_t i = 0; columns != NULL && i < plan->cell_count; i++) {
        if (columns[i]->numbers != NULL) {
            columns[i]->numbers[row] = point->cells[i].number;
        } else {
            plp_table_set_text(block->table, i, row, point->cells[i].text);
        }
    }
    if (point->problem != NULL) {
        plp_table_set_text(block->table, plan->message_column, row, point->problem);
    }
}

plp_code plp_row_block_read(plp_plan *plan, uint64_t index, plp_row_block *block,
                            plp_error *error) {
    /* Another version may have left off within a block. */
    const uint64_t cut = plp_cut_start(&plan->cut, index);
    const uint64_t start = cut > plan->resumed ? cut : plan->resumed;
    const uint64_t stop = plp_cut_start(&plan->cut, index + 1);
    block->start = start;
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
    block->rows = end > start && end > plan->first ? (size_t)(end - start) : 0;
    block->skipped = plan->first > start ? (size_t)(plan->first - start) : 0;
    block->fluids = plp_digest_value(&plan->fluids);
    block->text.length = 0;
    block->tally = (plp_row_counts){0};
    block->solved = block->next_row = 0;
    block->warnings = 0;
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
    if (plan->scope & PLP_SCOPE_TRANSIENT) {
        (*columns++)->texts[row] = plp_regime_name(result->regime);
    }
    if (plan->searches.max_power) {
        (*columns++)->texts[row] = result->max_power_limit;
    }
    columns[0]->texts[row] = plp_status_name(result->status);
    if (result->status != PLP_INVALID_INPUT) {
        columns[2]->texts[row] = result->message;
    }
    for (size_t i = 3; i < 3 + plan->trailing_count; i++) {
        columns[i]->numbers[row] = plp_result_get(result, columns[i]->output);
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

/* The text of an earlier row usually serves again. */
static void store_warnings(plp_row_block *block, size_t column, size_t row, unsigned warnings) {
    const char **texts = plp_table_column(block->table, column)->texts;
    if (warnings != block->warnings) {
        char text[PLP_WARNINGS_LENGTH] = "";
        plp_warnings_text(warnings, text);
        plp_table_set_text(block->table, column, row, text);
        block->warnings = warnings;
        block->warnings_text = texts[row];
    }
    texts[row] = block->warnings_text;
}

static void add_to_tally(plp_row_counts *tally, const plp_result *result) {
    tally->statuses[result->status]++;
    for (unsigned bits = result->warnings; bits != 0; bits &= bits - 1) {
        tally->warnings[__builtin_ctz(bits)]++;
    }
}

static void solve_row(const plp_plan *plan, plp_row_block *block, size_t row,
                      const plp_design *design, plp_solver *solver, plp_result *result) {
    const plp_listed_design *listed = block->listed != NULL ? listed_for(plan, block, row) : NULL;
    if (listed != NULL && listed->refused) {
        plp_result_clear(result, PLP_INVALID_INPUT, "");
        return;
    }
    plp_error complaint;
    plp_solver_search(solver, design, &plan->searches, result, &complaint);
    if (result->status != PLP_INVALID_INPUT) {
        return;
    }
    if (listed != NULL) {
        plp_error_locate(&complaint, "%s %" PRIu64, plan->path != NULL ? "line" : "row",
                         listed->line);
    }
    plp_table_set_text(block->table, plan->message_column, row, complaint.message);
}

/* `scratch` holds the case's design or that of an earlier row. A design is large, so it is copied
 * only where a row does not simply set the same keys again. */
static const plp_design *design_of(const plp_plan *plan, plp_row_block *block, size_t row,
                                   plp_design *scratch) {
    plp_design *design = block->listed != NULL ? &listed_for(plan, block, row)->design : scratch;
    if (plan->sample != NULL || plan->grid_unsets_keys) {
        *scratch = block->listed != NULL ? *design : *plp_case_design(plan->study);
        design = scratch;
    }
    plp_plan_vary(plan, block->start + row, design);
    design->seed = plan->seed;
    return design;
}

/* Along a line, then back to the start of the next. */
static size_t take_row(const plp_plan *plan, plp_row_block *block) {
    const size_t stride = (size_t)plan->cut.stride;
    const size_t row = block->next_row;
    block->next_row = row + stride < block->rows ? row + stride : row % stride + 1;
    block->solved++;
    return row;
}

void plp_row_block_solve(const plp_plan *plan, plp_row_block *block, size_t count,
                         plp_solver *solver) {
    if (block->solved == 0) {
        plp_solver_forget(solver);
    }
    plp_design scratch = *plp_case_design(plan->study);
    for (; count > 0 && block->solved < block->rows; count--) {
        const size_t row = take_row(plan, block);
        if (plp_table_failed(block->table)) {
            continue;
        }
        const plp_design *design = design_of(plan, block, row, &scratch);
        const plp_column *const *columns = plp_table_column_list(block->table) + plan->cell_count;
        plp_result result;
        solve_row(plan, block, row, design, solver, &result);
        store_keys(plan, columns, row, design);
        store_result(plan, columns + plan->key_count, row, &result);
        store_power(plan, block, row, &result);
        if (result.warnings != 0 && !plp_table_failed(block->table)) {
            store_warnings(block, plan->message_column - 1, row, result.warnings);
        }
        if (row >= block->skipped) {
            add_to_tally(&block->tally, &result);
        }
    }
}
