/* Reads measurements into a table and a list of designs. */
#include "jobs/validate/data.h"

#include "base/names.h"
#include "io/case/case.h"
#include "jobs/options.h"
#include "jobs/validate/where.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

bool plp_heading_is(const char *heading, const char *name) {
    char bare[256];
    plp_format(bare, sizeof bare, "%.*s", (int)strcspn(heading, "[("), heading);
    return plp_name_equal(heading, name) || plp_name_equal(bare, name);
}

/* Whether this is a column that validate or calibrate adds, as when their output is read again. */
static bool is_reserved(const char *heading) {
    static const char *const prefixes[] = {"error_", "left_out_", "predicted_"};
    for (size_t i = 0; plp_output_at(i) != NULL; i++) {
        for (size_t p = 0; p < PLP_COUNT(prefixes); p++) {
            char name[64];
            plp_format(name, sizeof name, "%s%s", prefixes[p], plp_output_at(i)->name);
            if (plp_heading_is(heading, name)) {
                return true;
            }
        }
    }
    return false;
}

static void add_column(plp_table *table, const plp_point_column *column) {
    if (column->role == PLP_COLUMN_KEY) {
        plp_table_key_column(table, column->key, PLP_USE_DETAIL);
        return;
    }
    const bool renamed = column->role == PLP_COLUMN_OTHER && is_reserved(column->name);
    const plp_column_use use = column->role == PLP_COLUMN_MEASURED ? PLP_USE_MAIN : PLP_USE_DETAIL;
    plp_text name = {0};
    plp_text_printf(&name, "%s%s", renamed ? "given_" : "", column->name);
    while (!name.failed && plp_table_find(table, plp_text_string(&name)) != NULL) {
        plp_text_printf(&name, "_%zu", plp_table_columns(table) + 1);
    }
    if (!column->numeric) {
        plp_table_text_column(table, plp_text_string(&name), use);
    } else {
        plp_table_number_column(table, plp_text_string(&name), column->dimension, use);
    }
    plp_text_free(&name);
}

static void copy_cells(plp_table *table, const plp_points *points, const plp_point *point,
                       size_t row) {
    plp_table_resize(table, row + 1);
    for (size_t i = 0; plp_points_column(points, i) != NULL; i++) {
        const plp_point_column *column = plp_points_column(points, i);
        if (column->role == PLP_COLUMN_KEY && point->problem == NULL) {
            plp_table_set_key(table, i, row, column->key, &point->design);
        } else if (column->numeric) {
            plp_table_set_number(table, i, row, point->cells[i].number);
        } else {
            plp_table_set_text(table, i, row, point->cells[i].text);
        }
    }
}

static plp_code keep_row(plp_data *data, const plp_point *point, plp_error *error) {
    if (data->count == PLP_MAX_MEASUREMENTS) {
        return PLP_REFUSE(error,
                          "%s takes at most %d rows; average them, or choose some with where",
                          data->job, PLP_MAX_MEASUREMENTS);
    }
    if ((data->count & (data->count - 1)) == 0) {
        plp_measurement *rows = realloc(data->rows, (2 * data->count + 1) * sizeof *rows);
        if (rows == NULL) {
            return PLP_NO_MEMORY(error);
        }
        data->rows = rows;
    }
    plp_measurement *row = &data->rows[data->count++];
    *row = (plp_measurement){.design = point->design, .line = point->line};
    row->design.seed = data->seed;
    if (point->problem != NULL && (row->problem = strdup(point->problem)) == NULL) {
        return PLP_NO_MEMORY(error);
    }
    return PLP_SUCCESS;
}

static plp_code read_rows(plp_data *data, plp_points *points, const plp_filter *filter,
                          plp_error *error) {
    for (size_t i = 0; plp_points_column(points, i) != NULL; i++) {
        add_column(data->table, plp_points_column(points, i));
    }
    size_t seen = 0;
    for (;; seen++) {
        const plp_point *point = NULL;
        PLP_TRY(plp_points_next(points, &point, error));
        if (point == NULL) {
            break;
        }
        if (plp_filter_keeps(filter, point)) {
            copy_cells(data->table, points, point, data->count);
            PLP_TRY(keep_row(data, point, error));
        }
    }
    if (seen == 0) {
        return PLP_REFUSE(error, "there are no measurements; add a row below the headings");
    }
    if (data->count == 0) {
        return PLP_REFUSE(error, "none of the %zu rows meets every where condition", seen);
    }
    if (data->count < seen) {
        plp_table_add_note(data->table, "The where conditions leave out %zu of %zu rows.",
                           seen - data->count, seen);
    }
    return plp_table_failed(data->table) ? PLP_NO_MEMORY(error) : PLP_SUCCESS;
}

static bool varies(const plp_column *column, size_t rows) {
    for (size_t row = 1; row < rows; row++) {
        const bool same = column->numbers != NULL
                              ? !islessgreater(column->numbers[row], column->numbers[0])
                              : strcmp(column->texts[row], column->texts[0]) == 0;
        if (!same) {
            return true;
        }
    }
    return false;
}

/* A terminal shows the keys that tell the rows apart. */
static void show_varying_keys(plp_data *data) {
    for (size_t i = 0; i < plp_table_columns(data->table); i++) {
        const plp_column *column = plp_table_column(data->table, i);
        if (plp_key_find(column->name) != NULL && varies(column, data->count)) {
            plp_table_set_use(data->table, column->name, PLP_USE_MAIN);
        }
    }
}

static plp_code find_grouping(plp_data *data, const char *name, plp_error *error) {
    for (size_t i = 0; i < plp_table_columns(data->table); i++) {
        const plp_column *column = plp_table_column(data->table, i);
        if (plp_heading_is(column->name, name)) {
            plp_table_set_use(data->table, column->name,
                              data->grouping_count == 0 ? PLP_USE_INPUT : PLP_USE_MAIN);
            data->groupings[data->grouping_count++] = column;
            return PLP_SUCCESS;
        }
    }
    plp_text names = {0};
    for (size_t i = 0; i < plp_table_columns(data->table); i++) {
        plp_text_printf(&names, "%s%s", i > 0 ? ", " : "", plp_table_name(data->table, i));
    }
    plp_error_set(error, "group '%s' is not a column; choose from %s", name,
                  plp_text_string(&names));
    plp_text_free(&names);
    return PLP_ERROR_INPUT;
}

static plp_code find_groupings(plp_data *data, plp_error *error) {
    const char *name = NULL;
    for (size_t i = 0; (name = plp_case_option_value(data->study, data->job, "group", i)); i++) {
        if (i == PLP_MAX_GROUPINGS) {
            return PLP_REFUSE(error, "group by at most %d columns", PLP_MAX_GROUPINGS);
        }
        PLP_TRY(find_grouping(data, name, error));
    }
    return PLP_SUCCESS;
}

plp_code plp_data_read(plp_data *data, const plp_table *rows, plp_error *error) {
    const char *path = plp_case_option_value(data->study, data->job, "points", 0);
    if (rows == NULL && path == NULL) {
        return PLP_REFUSE(error, "%s needs measurements: give a CSV file or a table", data->job);
    }
    PLP_TRY(plp_job_seed(data->study, data->job, &data->seed, error));
    plp_points *points = NULL;
    PLP_TRY(plp_points_open(data->study, rows, path, &points, error));
    plp_filter *filter = NULL;
    plp_code code = plp_filter_open(data->study, data->job, points, &filter, error);
    if (code == PLP_SUCCESS) {
        code = read_rows(data, points, filter, error);
    }
    free(filter);
    plp_points_close(points);
    PLP_TRY(code);
    PLP_TRY(plp_data_complete(data, error));
    show_varying_keys(data);
    PLP_TRY(find_groupings(data, error));
    return plp_parallel_open(data->study, data->job, &data->parallel, error);
}

void plp_data_free(plp_data *data) {
    plp_parallel_close(data->parallel);
    for (size_t row = 0; row < data->count; row++) {
        free(data->rows[row].problem);
    }
    free(data->rows);
    plp_table_free(data->table);
}
