/* A grid over one or two keys, as the text file that the CombiTable blocks of the Modelica Standard
 * Library read: the line "#1", then for each output "double NAME(ROWS,COLUMNS)" and its matrix.
 *
 * The first column holds the first key. With two keys, the first row holds the second, after a
 * corner that is not read. Both must rise strictly, and no cell may be empty. */
#include "io/table/write.h"

#include <stdlib.h>
#include <string.h>

/* One value of a key, and how many rows of the sweep lie before it for that key's sake. */
typedef struct tick {
    double value;
    size_t offset;
} tick;

typedef struct grid_axis {
    const plp_column *column; /* NULL for the second of a grid that has one */
    tick *ticks;
    size_t count;
} grid_axis;

static plp_code find_keys(const plp_table *table, grid_axis axes[2], plp_error *error) {
    size_t keys = 0;
    for (size_t i = 0; i < plp_table_columns(table); i++) {
        const plp_column *column = plp_table_column(table, i);
        if (column->use == PLP_USE_INPUT && keys++ < 2) {
            axes[keys - 1].column = column;
        }
    }
    if (plp_table_kind_of(table) != PLP_TABLE_GRID || axes[0].column == NULL || keys > 2) {
        return PLP_REFUSE(error, "a modelica table is a whole grid over one or two keys: give "
                                 "sweep one or two --vary, and no points, sample or shard");
    }
    for (size_t i = 0; i < keys; i++) {
        if (axes[i].column->numbers == NULL) {
            return PLP_REFUSE(error,
                              "a modelica table runs over numbers; --set each %s in turn, and "
                              "write a file for each",
                              axes[i].column->name);
        }
    }
    return PLP_SUCCESS;
}

static plp_code check_grid(const plp_table *table, plp_error *error) {
    return find_keys(table, (grid_axis[2]){{0}}, error);
}

/* SI, as in Modelica, unless the study chose another. */
static plp_unit unit_of(const plp_column *column) {
    const plp_unit *chosen = plp_chosen_unit(&column->style->units, column->dimension);
    return chosen != NULL ? *chosen : (plp_unit){plp_si_unit_name(column->dimension), 1, 0};
}

static void put_number(plp_text *text, const plp_column *column, double value) {
    const plp_unit unit = unit_of(column);
    plp_text_printf(text, " %.15g", plp_shown_number(&unit, value));
}

static void put_name(plp_text *text, const char *role, const plp_column *column) {
    const char *unit = unit_of(column).name;
    plp_text_printf(text, "%s%s [%s]", role, column->name, *unit != '\0' ? unit : "1");
}

static int compare_ticks(const void *left, const void *right) {
    const double a = ((const tick *)left)->value;
    const double b = ((const tick *)right)->value;
    return (a > b) - (a < b);
}

static plp_code sort_axis(grid_axis *axis, size_t stride, plp_error *error) {
    axis->ticks = calloc(axis->count, sizeof *axis->ticks);
    if (axis->ticks == NULL || axis->column == NULL) {
        return axis->ticks != NULL ? PLP_SUCCESS : PLP_NO_MEMORY(error);
    }
    for (size_t i = 0; i < axis->count; i++) {
        axis->ticks[i] = (tick){axis->column->numbers[i * stride], i * stride};
    }
    qsort(axis->ticks, axis->count, sizeof *axis->ticks, compare_ticks);
    for (size_t i = 0; i < axis->count; i++) {
        if (!(axis->ticks[i].value > (i > 0 ? axis->ticks[i - 1].value : -INFINITY))) {
            return PLP_REFUSE(error, "a modelica table takes each value of %s once, and no 'none'",
                              axis->column->name);
        }
    }
    return PLP_SUCCESS;
}

/* The last key changes fastest. */
static plp_code read_axes(const plp_table *table, grid_axis axes[2], plp_error *error) {
    const size_t rows = plp_table_rows(table);
    const double *first = axes[1].column != NULL ? axes[0].column->numbers : NULL;
    axes[1].count = 1;
    while (first != NULL && axes[1].count < rows &&
           !islessgreater(first[axes[1].count], first[0])) {
        axes[1].count++;
    }
    axes[0].count = rows / axes[1].count;
    PLP_TRY(sort_axis(&axes[0], axes[1].count, error));
    return sort_axis(&axes[1], 1, error);
}

static plp_code check_solved(const plp_table *table, const grid_axis axes[2], plp_error *error) {
    const char *const *status = plp_table_texts(table, "status");
    for (size_t row = 0; status != NULL && row < plp_table_rows(table); row++) {
        if (strcmp(status[row], plp_status_name(PLP_OK)) == 0) {
            continue;
        }
        plp_text place = {0};
        for (size_t i = 0; i < 2 && axes[i].column != NULL; i++) {
            char cell[PLP_CELL_BYTES];
            const char *unit = plp_column_screen_unit(axes[i].column)->name;
            plp_text_printf(&place, "%s%s = %s%s%s", i > 0 ? " and " : "", axes[i].column->name,
                            plp_cell_text(axes[i].column, row, cell), *unit != '\0' ? " " : "",
                            unit);
        }
        plp_error_set(error,
                      "a modelica table has no gaps, but the status is %s at %s; narrow the ranges "
                      "to the designs that have a solution",
                      status[row], plp_text_string(&place));
        plp_text_free(&place);
        return PLP_ERROR_INPUT;
    }
    return PLP_SUCCESS;
}

static void put_matrix(const grid_axis axes[2], const plp_column *output, plp_text *text) {
    const bool two = axes[1].column != NULL;
    plp_text_printf(text, "double %s(%zu,%zu)", output->name, axes[0].count + two,
                    axes[1].count + 1);
    put_name(text, "  # ", output);
    plp_text_add(text, two ? "\n 0" : "");
    for (size_t j = 0; two && j < axes[1].count; j++) {
        put_number(text, axes[1].column, axes[1].ticks[j].value);
    }
    for (const tick *row = axes[0].ticks; row < axes[0].ticks + axes[0].count; row++) {
        plp_text_add(text, "\n");
        put_number(text, axes[0].column, row->value);
        for (size_t j = 0; j < axes[1].count; j++) {
            put_number(text, output, output->numbers[row->offset + axes[1].ticks[j].offset]);
        }
    }
    plp_text_add(text, "\n");
}

static bool is_complete(const plp_column *column, size_t rows) {
    size_t row = 0;
    while (row < rows && isfinite(column->numbers[row])) {
        row++;
    }
    return row == rows;
}

static void put_tables(const plp_table *table, const grid_axis axes[2], plp_text *text) {
    plp_text_printf(text, "#1\n# pulseloop %s\n", plp_version());
    put_name(text, axes[1].column != NULL ? "# u1: " : "# u: ", axes[0].column);
    if (axes[1].column != NULL) {
        put_name(text, "\n# u2: ", axes[1].column);
    }
    plp_text_add(text, "\n");
    for (size_t i = 0; i < plp_table_columns(table); i++) {
        const plp_column *column = plp_table_column(table, i);
        if (column->numbers == NULL || column->use == PLP_USE_INPUT) {
            continue;
        }
        if (is_complete(column, plp_table_rows(table))) {
            put_matrix(axes, column, text);
        } else {
            plp_text_printf(text, "# %s is left out: some designs have none\n", column->name);
        }
    }
}

static plp_code write_tables(const plp_table *table, plp_text *text, plp_error *error) {
    grid_axis axes[2] = {{0}};
    PLP_TRY(find_keys(table, axes, error));
    plp_code code = read_axes(table, axes, error);
    if (code == PLP_SUCCESS) {
        code = check_solved(table, axes, error);
    }
    if (code == PLP_SUCCESS) {
        put_tables(table, axes, text);
    }
    free(axes[0].ticks);
    free(axes[1].ticks);
    return code;
}

const plp_file_format plp_modelica_format = {"modelica", .check = check_grid,
                                             .whole = write_tables};
