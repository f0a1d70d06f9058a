#include "jobs/solve/replay.h"

#include "io/case/case.h"
#include "io/points/log.h"
#include "io/points/pauses.h"
#include "models/model.h"

#include <string.h>

/* The keys that follow their columns. */
static const char *const followed[] = {"power", "sink_temperature", "inclination", "gravity"};

static bool is_followed(const plp_point_column *column) {
    for (size_t i = 0; i < PLP_COUNT(followed); i++) {
        if (strcmp(column->name, followed[i]) == 0) {
            return true;
        }
    }
    return false;
}

static bool is_kept(const plp_point_column *column) {
    return is_followed(column) || column->role == PLP_COLUMN_MEASURED;
}

typedef struct replay_reader {
    plp_case *study;
    plp_log *log;
    plp_table *rows;
    double start;        /* the time of the first row */
    double lowest_power; /* or 0 */
    size_t repeats;      /* of the last time */
} replay_reader;

static void note_unused(const replay_reader *reader, const char *name) {
    plp_case_add_note(reader->study,
                      "The column %s of %s is not used: only power, sink_temperature, inclination "
                      "and gravity follow a schedule.",
                      name, plp_log_name(reader->log));
}

static void add_columns(const replay_reader *reader) {
    plp_table_number_column(reader->rows, "time", PLP_TIME, PLP_USE_OTHER);
    const plp_log_quantity *quantity = NULL;
    for (size_t i = 0; (quantity = plp_log_quantity_at(reader->log, i)) != NULL; i++) {
        const plp_point_column *column = &quantity->column;
        if (is_kept(column)) {
            plp_table_number_column(reader->rows, column->name, column->dimension, PLP_USE_OTHER);
        } else if (column->dimension != PLP_VOLTAGE && column->dimension != PLP_CURRENT) {
            note_unused(reader, column->name);
        }
    }
    const plp_key *key = NULL;
    const char *text = NULL;
    for (size_t i = 0; (key = plp_log_text_key(reader->log, i, &text)) != NULL; i++) {
        note_unused(reader, key->name);
    }
}

/* Of rows with one time, the last counts. Two are a way to write a step; more lose something. */
static size_t place_row(replay_reader *reader, double time) {
    const size_t count = plp_table_rows(reader->rows);
    const bool repeated = count > 0 && plp_table_numbers(reader->rows, "time")[count - 1] == time;
    reader->repeats = repeated ? reader->repeats + 1 : 0;
    if (reader->repeats > 1) {
        plp_case_add_note(reader->study,
                          "Several rows of %s share one time, and only the last of them counts.",
                          plp_log_name(reader->log));
    }
    return count - repeated;
}

static plp_code add_row(replay_reader *reader, const plp_log_row *row, plp_error *error) {
    reader->start = plp_table_rows(reader->rows) == 0 ? row->time : reader->start;
    const size_t place = place_row(reader, row->time - reader->start);
    plp_table_resize(reader->rows, place + 1);
    plp_table_set_number(reader->rows, 0, place, row->time - reader->start);
    const plp_log_quantity *quantity = NULL;
    for (size_t i = 0, kept = 1; (quantity = plp_log_quantity_at(reader->log, i)) != NULL; i++) {
        const plp_point_column *column = &quantity->column;
        if (!is_kept(column)) {
            continue;
        }
        double value = row->values[i];
        if (column->key != NULL && column->dimension == PLP_POWER && value <= 0) {
            reader->lowest_power = fmin(reader->lowest_power, value);
            value = 0;
        } else if (column->key != NULL && !isnan(value)) {
            PLP_TRY(plp_key_check_number(column->key, value, error));
        }
        if (reader->repeats == 0 || !isnan(value)) {
            plp_table_set_number(reader->rows, kept, place, value);
        }
        kept++;
    }
    return PLP_SUCCESS;
}

/* A dead reading holds the one before it. At the start the power is off, and any other key has its
 * first value. */
static void fill_gaps(plp_table *rows) {
    for (size_t i = 1; i < plp_table_columns(rows); i++) {
        const plp_column *column = plp_table_column(rows, i);
        double held = column->dimension == PLP_POWER ? 0 : NAN;
        for (size_t row = 0; row < plp_table_rows(rows) && isnan(held); row++) {
            held = column->numbers[row];
        }
        const bool key = plp_key_find(column->name) != NULL;
        for (size_t row = 0; key && row < plp_table_rows(rows); row++) {
            held = isnan(column->numbers[row]) ? held : column->numbers[row];
            plp_table_set_number(rows, i, row, held);
        }
    }
}

static void note_first_pause(const replay_reader *reader) {
    const double *times = plp_table_numbers(reader->rows, "time");
    const size_t count = plp_table_rows(reader->rows);
    for (size_t row = 1; row < count; row++) {
        if (plp_is_pause(times, count, row)) {
            plp_case_add_note(
                reader->study,
                "%s has no rows from %g s to %g s; the row before holds all that time.",
                plp_log_name(reader->log), times[row - 1], times[row]);
            return;
        }
    }
}

static bool has_followed_key(const plp_log *log) {
    for (size_t i = 0; i < PLP_COUNT(followed); i++) {
        if (plp_log_find(log, followed[i]) >= 0) {
            return true;
        }
    }
    return false;
}

/* For a schedule of the tilt alone, say. */
static void hold_power(const replay_reader *reader, double power) {
    const size_t column = plp_table_number_column(reader->rows, "power", PLP_POWER, PLP_USE_OTHER);
    for (size_t row = 0; row < plp_table_rows(reader->rows); row++) {
        plp_table_set_number(reader->rows, column, row, power);
    }
    plp_case_add_note(reader->study, "%s has no power, so that of the case holds: %g W.",
                      plp_log_name(reader->log), power);
}

static plp_code read_rows(replay_reader *reader, double power, plp_error *error) {
    const char *name = plp_log_name(reader->log);
    const bool has_power = plp_log_find(reader->log, "power") >= 0;
    if (!has_power && (isnan(power) || !has_followed_key(reader->log))) {
        return PLP_REFUSE(error,
                          "%s has no power: head a column 'power [W]', or name its own heading, as "
                          "in --column 'power [W]=CH4'",
                          name);
    }
    add_columns(reader);
    const plp_log_row *row = NULL;
    PLP_TRY(plp_log_next(reader->log, &row, error));
    while (row != NULL && !plp_table_failed(reader->rows)) {
        PLP_TRY(plp_log_locate(reader->log, add_row(reader, row, error), error));
        PLP_TRY(plp_log_next(reader->log, &row, error));
    }
    if (!has_power) {
        hold_power(reader, power);
    }
    if (plp_table_failed(reader->rows)) {
        return PLP_NO_MEMORY(error);
    }
    if (plp_table_rows(reader->rows) < 2) {
        return PLP_REFUSE(
            error, "%s has only one time: add a row for the time at which the run ends", name);
    }
    if (reader->lowest_power < 0) {
        plp_case_add_note(reader->study,
                          "%s has powers down to %.3g W. Those below zero are taken as zero.", name,
                          reader->lowest_power);
    }
    fill_gaps(reader->rows);
    note_first_pause(reader);
    return PLP_SUCCESS;
}

/* The design is checked, built and shown with the first row's value. */
static const double *follow(const plp_table *rows, const char *name, double *value) {
    const double *values = plp_table_numbers(rows, name);
    *value = values != NULL ? values[0] : *value;
    return values;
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
    replay_reader reader = {.study = study};
    PLP_TRY(plp_log_open(study, "solve", NULL, path, &reader.log, error));
    const plp_table *rows = replay->rows = reader.rows = plp_table_new(PLP_TABLE_PLAIN, 0);
    const plp_code code = read_rows(&reader, design->power, error);
    plp_log_close(reader.log);
    PLP_TRY(code);
    replay->schedule = (plp_schedule){
        .count = plp_table_rows(rows),
        .time = plp_table_numbers(rows, "time"),
        .power = plp_table_numbers(rows, "power"),
        .sink_temperature = follow(rows, "sink_temperature", &design->sink_temperature),
        .inclination = follow(rows, "inclination", &design->inclination),
        .gravity = follow(rows, "gravity", &design->gravity)};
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
    for (size_t i = 1; replay->rows != NULL && i < plp_table_columns(replay->rows); i++) {
        const plp_column *measured = plp_table_column(replay->rows, i);
        if (plp_key_find(measured->name) != NULL) {
            continue;
        }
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
