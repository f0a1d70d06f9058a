/* Reads measurements into a table and a list of designs. */
#include "jobs/validate/data.h"

#include "io/case/case.h"
#include "jobs/options.h"
#include "jobs/validate/reach.h"
#include "jobs/validate/where.h"
#include "models/model.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

enum { ROWS_BETWEEN_MONITORS = 4096 };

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

static plp_code keep_row(plp_data *data, const plp_points *points, const plp_point *point,
                         plp_error *error) {
    if (data->count == PLP_MAX_MEASUREMENTS) {
        return PLP_REFUSE(error,
                          "%s takes at most %d rows; turn a log into steady points with reduce, or "
                          "choose some rows with where",
                          data->job, PLP_MAX_MEASUREMENTS);
    }
    if (!PLP_ARRAY_RESERVE(&data->store, 1)) {
        return PLP_NO_MEMORY(error);
    }
    data->rows = data->store.items;
    data->store.count++;
    plp_measurement *row = &data->rows[data->count++];
    *row = (plp_measurement){
        .design = point->design, .line = point->line, .first_alike = data->count - 1, .alike = 1};
    row->design.seed = data->seed;
    const char *problem = point->problem;
    const char *doubt = NULL;
    plp_error cause;
    if (problem == NULL && plp_check_reach(points, point, &doubt, &cause) != PLP_SUCCESS) {
        plp_error_locate(&cause, "line %llu", (unsigned long long)point->line);
        problem = cause.message;
    }
    plp_text remark = {0};
    if (*point->remark != '\0') {
        plp_text_add(&remark, point->remark);
    }
    if (doubt != NULL) {
        plp_text_printf(&remark, "%s%s", remark.length > 0 ? "; " : "", doubt);
        plp_case_add_note(data->study, "In some rows, %s.", doubt);
    }
    row->remark = remark.data;
    if (remark.failed || (problem != NULL && (row->problem = strdup(problem)) == NULL)) {
        return PLP_NO_MEMORY(error);
    }
    return PLP_SUCCESS;
}

static plp_code review_choice(plp_data *data, size_t seen, size_t unsteady, plp_error *error) {
    if (seen == 0) {
        return PLP_REFUSE(error, "there are no measurements; add a row below the headings");
    }
    if (unsteady == seen) {
        return PLP_REFUSE(error, "no step has the status ok; hold each power for longer, or reduce "
                                 "the log with a larger --drift");
    }
    if (data->count == 0) {
        return PLP_REFUSE(error, "none of the %zu rows meets every where condition",
                          seen - unsteady);
    }
    if (unsteady > 0) {
        plp_table_add_note(data->table,
                           "%zu of %zu steps are left out, since their status is not ok.", unsteady,
                           seen);
    }
    if (data->count + unsteady < seen) {
        plp_table_add_note(data->table, "The where conditions leave out %zu of %zu rows.",
                           seen - unsteady - data->count, seen - unsteady);
    }
    return plp_table_failed(data->table) ? PLP_NO_MEMORY(error) : PLP_SUCCESS;
}

static plp_code read_rows(plp_data *data, plp_points *points, const plp_filter *filter,
                          plp_error *error) {
    for (size_t i = 0; plp_points_column(points, i) != NULL; i++) {
        add_column(data->table, plp_points_column(points, i));
    }
    plp_points_expect_measurements(points);
    size_t unsteady = 0;
    for (size_t seen = 0;; seen++) {
        const plp_point *point = NULL;
        PLP_TRY(plp_points_next(points, &point, error));
        if (point == NULL) {
            return review_choice(data, seen, unsteady, error);
        }
        if ((seen + 1) % ROWS_BETWEEN_MONITORS == 0) {
            PLP_TRY(plp_case_progress(data->study, seen, 0, error));
        }
        unsteady += point->unsteady;
        if (!point->unsteady && plp_filter_keeps(filter, point)) {
            copy_cells(data->table, points, point, data->count);
            PLP_TRY(keep_row(data, points, point, error));
        }
    }
}

/* Lets the caller match the results to its own rows, where some were left out. */
static void list_kept_rows(plp_data *data) {
    plp_table *part = plp_table_new(PLP_TABLE_PLAIN, data->count);
    const size_t column = plp_table_number_column(part, "row", PLP_NUMBER, PLP_USE_MAIN);
    for (size_t row = 0; row < data->count; row++) {
        plp_table_set_number(part, column, row, (double)data->rows[row].line);
    }
    plp_table_add_part(data->table, "kept", NULL, part);
}

/* With a costly model, the note would come after hours. */
static plp_code review_log(plp_data *data, plp_error *error) {
    static const char advice[] = "`pulseloop reduce` turns a log into one steady row a power step";
    if (!plp_looks_like_log(data->table)) {
        return PLP_SUCCESS;
    }
    if (plp_design_model(&data->rows[0].design)->costly) {
        return PLP_REFUSE(error,
                          "the %zu rows look like a log against time, not like steady points; %s",
                          data->count, advice);
    }
    plp_table_add_note(
        data->table,
        "The %zu rows look like a log against time, but each is scored as a steady point. %s.",
        data->count, advice);
    return PLP_SUCCESS;
}

static void find_alike(plp_data *data) {
    const bool compared = plp_case_switch(data->study, data->job, "compare_costly");
    plp_measurement *rows = data->rows;
    for (size_t row = 0; row < data->count; row++) {
        const bool costly =
            rows[row].problem == NULL && (compared || plp_design_model(&rows[row].design)->costly);
        for (size_t first = 0; costly && first < row; first++) {
            if (rows[first].problem == NULL &&
                plp_same_design(&rows[first].design, &rows[row].design)) {
                rows[row].first_alike = first;
                rows[first].alike++;
                break;
            }
        }
    }
    for (size_t row = 0; row < data->count; row++) {
        rows[row].alike = rows[rows[row].first_alike].alike;
    }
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

/* A terminal shows the keys that tell the rows apart, and the first few even before the results. */
static void show_varying_keys(plp_data *data) {
    enum { FIRST_FEW = 3 };
    for (size_t i = 0, shown = 0; i < plp_table_columns(data->table); i++) {
        const plp_column *column = plp_table_column(data->table, i);
        if (plp_key_find(column->name) != NULL && varies(column, data->count)) {
            plp_table_set_use(data->table, column->name, PLP_USE_MAIN);
            if (shown++ < FIRST_FEW) {
                plp_table_mark_asked(data->table, column->name);
            }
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
    data->path = rows == NULL ? path : NULL;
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
    if (rows != NULL && data->count < plp_table_rows(rows)) {
        list_kept_rows(data);
    }
    PLP_TRY(review_log(data, error));
    if (plp_table_find(data->table, "heat_loss") != NULL &&
        plp_case_design(data->study)->ambient_htc > 0) {
        plp_table_add_note(data->table,
                           "The rows' power is already less their heat_loss, and ambient_htc "
                           "takes the loss to the room off again: leave out one of the two.");
    }
    PLP_TRY(plp_data_complete(data, error));
    find_alike(data);
    show_varying_keys(data);
    PLP_TRY(find_groupings(data, error));
    return plp_parallel_open(data->study, data->job, &data->parallel, error);
}

void plp_data_free(plp_data *data) {
    plp_parallel_close(data->parallel);
    for (size_t row = 0; row < data->count; row++) {
        free(data->rows[row].problem);
        free(data->rows[row].remark);
    }
    PLP_ARRAY_FREE(&data->store);
    plp_table_free(data->table);
}
