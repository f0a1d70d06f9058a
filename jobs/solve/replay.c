#include "jobs/solve/replay.h"

#include "io/case/case.h"
#include "io/points/log.h"
#include "models/model.h"

enum { TIME, POWER, FIRST_MEASURED };

static bool is_measured(const plp_log_quantity *quantity) {
    return quantity->column.role == PLP_COLUMN_MEASURED;
}

/* A dead power reading holds the one before it. Of rows with one time, the last counts. */
static void add_row(const plp_log *log, const plp_log_row *row, double start, plp_table *rows) {
    size_t count = plp_table_rows(rows);
    const double *times = plp_table_numbers(rows, "time");
    const double before = count > 0 ? plp_table_numbers(rows, "power")[count - 1] : 0;
    if (count > 0 && times[count - 1] == row->time - start) {
        count--;
    }
    plp_table_resize(rows, count + 1);
    const double power = row->values[plp_log_find(log, "power")];
    plp_table_set_number(rows, TIME, count, row->time - start);
    plp_table_set_number(rows, POWER, count, isnan(power) ? before : fmax(power, 0));
    for (size_t i = 0, column = FIRST_MEASURED; plp_log_quantity_at(log, i) != NULL; i++) {
        if (is_measured(plp_log_quantity_at(log, i))) {
            plp_table_set_number(rows, column++, count, row->values[i]);
        }
    }
}

static plp_code read_rows(plp_case *study, plp_log *log, plp_table *rows, plp_error *error) {
    if (plp_log_find(log, "power") < 0) {
        return PLP_REFUSE(error,
                          "%s has no power: head a column 'power [W]', or name its own heading, as "
                          "in --column 'power [W]=CH4'",
                          plp_log_name(log));
    }
    plp_table_number_column(rows, "time", PLP_TIME, PLP_USE_OTHER);
    plp_table_number_column(rows, "power", PLP_POWER, PLP_USE_OTHER);
    for (size_t i = 0; plp_log_quantity_at(log, i) != NULL; i++) {
        const plp_log_quantity *quantity = plp_log_quantity_at(log, i);
        if (is_measured(quantity)) {
            plp_table_number_column(rows, quantity->column.name, quantity->column.dimension,
                                    PLP_USE_OTHER);
        }
    }
    const plp_log_row *row = NULL;
    double lowest = 0;
    PLP_TRY(plp_log_next(log, &row, error));
    for (const double start = row != NULL ? row->time : 0;
         row != NULL && !plp_table_failed(rows);) {
        add_row(log, row, start, rows);
        lowest = fmin(lowest, row->values[plp_log_find(log, "power")]);
        PLP_TRY(plp_log_next(log, &row, error));
    }
    if (plp_table_failed(rows)) {
        return PLP_NO_MEMORY(error);
    }
    if (lowest < 0) {
        plp_case_add_note(study,
                          "%s has powers down to %.3g W. Those below zero are taken as zero.",
                          plp_log_name(log), lowest);
    }
    if (plp_table_rows(rows) < 2) {
        return PLP_REFUSE(error,
                          "%s has only one time: add a row for the time at which the run ends",
                          plp_log_name(log));
    }
    return PLP_SUCCESS;
}

plp_code plp_replay_read(plp_case *study, plp_design *design, plp_replay *replay,
                         plp_error *error) {
    const char *path = plp_case_option_value(study, "solve", "schedule", 0);
    if (path == NULL) {
        return PLP_SUCCESS;
    }
    if (plp_design_model(design)->method != PLP_TIME_MARCHING) {
        return PLP_REFUSE(error, "schedule: model = %s knows no time: set model = transient",
                          plp_design_model(design)->name);
    }
    plp_log *log = NULL;
    PLP_TRY(plp_log_open(study, "solve", NULL, path, &log, error));
    replay->rows = plp_table_new(PLP_TABLE_PLAIN, 0);
    const plp_code code = read_rows(study, log, replay->rows, error);
    plp_log_close(log);
    PLP_TRY(code);
    replay->schedule = (plp_schedule){.count = plp_table_rows(replay->rows),
                                      .time = plp_table_numbers(replay->rows, "time"),
                                      .power = plp_table_numbers(replay->rows, "power")};
    design->schedule = &replay->schedule;
    design->power = design->source_temperature = NAN;
    return PLP_SUCCESS;
}

/* The mean of the live readings up to `time` that no earlier row took; NaN if there is none. */
static double logged_until(const plp_schedule *schedule, const double *values, double time,
                           size_t *row) {
    const double rounding = 1 + 1e-9;
    double sum = 0;
    double count = 0;
    for (; *row < schedule->count && schedule->time[*row] <= time * rounding; ++*row) {
        sum += isnan(values[*row]) ? 0 : values[*row];
        count += !isnan(values[*row]);
    }
    return count > 0 ? sum / count : NAN;
}

void plp_replay_compare(const plp_replay *replay, plp_table *history, plp_table *result) {
    for (size_t i = FIRST_MEASURED; replay->rows != NULL && i < plp_table_columns(replay->rows);
         i++) {
        const plp_column *measured = plp_table_column(replay->rows, i);
        const size_t column =
            plp_table_number_column(history, measured->name, measured->dimension, PLP_USE_MAIN);
        const char *name = measured->name + sizeof "measured_" - 1;
        const double *times = plp_table_numbers(history, "time");
        const double *predicted = plp_table_numbers(history, name);
        double squares = 0;
        double count = 0;
        for (size_t row = 0, logged = 0; times != NULL && row < plp_table_rows(history); row++) {
            const double value =
                logged_until(&replay->schedule, measured->numbers, times[row], &logged);
            plp_table_set_number(history, column, row, value);
            if (predicted != NULL && !isnan(value)) {
                squares += (predicted[row] - value) * (predicted[row] - value);
                count++;
            }
        }
        if (count > 0 && measured->dimension == PLP_TEMPERATURE) {
            plp_table_add_note(
                result, "The first run's %s is %.2g K from the logged one (root mean square).",
                name, sqrt(squares / count));
        }
    }
}
