#include "io/points/log.h"

#include "base/names.h"
#include "io/case/state.h"
#include "io/points/clock.h"
#include "io/points/log_layout.h"
#include "io/points/marks.h"
#include "io/table/table.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

enum { QUOTED_BYTES = 48, LABEL_BYTES = 256, MOST_NOTED_CHANNELS = 12 };

/* How often something was left out, with the first example. */
typedef struct tally {
    uint64_t count, line;
    char text[QUOTED_BYTES];
} tally;

typedef struct channel_state {
    tally dead;
    double last; /* for plp_temperature_is_live */
} channel_state;

struct plp_log {
    plp_case *study;
    const plp_table *table; /* or NULL, and then */
    plp_sheet *sheet;
    const plp_record *record;
    plp_renames *renames;
    plp_log_layout layout;
    plp_clock clock;
    plp_notation time_notation;
    channel_state *states;
    char (*labels)[LABEL_BYTES];
    double *values, *readings;
    int voltage, current;
    uint64_t line, rows;
    tally skipped;
    plp_error first_skip;
    plp_log_row row;
};

const char *plp_log_name(const plp_log *log) {
    return log->sheet != NULL ? plp_sheet_name(log->sheet) : "the table";
}

static plp_code locate(const plp_log *log, uint64_t line, plp_code code, plp_error *error) {
    if (log->sheet != NULL) {
        return plp_sheet_locate(log->sheet, line, code, error);
    }
    if (code != PLP_SUCCESS && line > 0) {
        plp_error_locate(error, "row %llu", (unsigned long long)line);
    }
    return code;
}

static plp_code read_date_order(const plp_case *study, const char *job, unsigned *orders,
                                plp_error *error) {
    static const char *const names[PLP_DATE_ORDERS] = {"dmy", "mdy", "ymd"};
    const plp_setting *setting = plp_case_setting(study, job, "date_order", 0);
    *orders = 0;
    for (unsigned order = 0; order < PLP_DATE_ORDERS; order++) {
        *orders |=
            setting == NULL || plp_name_equal(setting->value, names[order]) ? 1U << order : 0;
    }
    return *orders != 0
               ? PLP_SUCCESS
               : plp_setting_locate(setting, PLP_REFUSE(error, "write dmy, mdy or ymd"), error);
}

static plp_code start(plp_log *log, const char *job, const char *path, plp_error *error) {
    plp_log_layout *layout = &log->layout;
    PLP_TRY(read_date_order(log->study, job, &log->clock.orders, error));
    PLP_TRY(plp_renames_read(log->study, plp_log_vocabulary(), &log->renames, error));
    PLP_TRY(plp_renames_open(log->renames, log->table, path, &log->sheet, error));
    log->clock.notes = &log->study->notes;
    log->clock.file = plp_log_name(log);
    log->time_notation = log->sheet != NULL ? log->sheet->notation : plp_typed_notation(NULL);
    const plp_code code = plp_log_layout_make(log->study, plp_log_name(log), log->renames,
                                              log->time_notation, layout, error);
    PLP_TRY(locate(log, log->sheet != NULL ? log->sheet->header_line : 0, code, error));
    log->states = calloc(layout->channel_count, sizeof *log->states);
    log->labels = calloc(layout->text_count + 1, sizeof *log->labels);
    log->row.values = log->values = calloc(layout->quantity_count, sizeof *log->values);
    log->row.readings = log->readings = calloc(layout->channel_count, sizeof *log->readings);
    if (!log->states || !log->labels || !log->values || !log->readings) {
        return PLP_NO_MEMORY(error);
    }
    for (size_t i = 0; i < layout->channel_count; i++) {
        log->states[i].last = NAN;
    }
    log->voltage = plp_log_find(log, "voltage");
    log->current = plp_log_find(log, "current");
    return PLP_SUCCESS;
}

plp_code plp_log_open(plp_case *study, const char *job, const plp_table *table, const char *path,
                      plp_log **log, plp_error *error) {
    *log = NULL;
    if (table == NULL && path == NULL) {
        return PLP_REFUSE(error, "%s needs a log: give a CSV file or a table", job);
    }
    plp_log *opened = calloc(1, sizeof *opened);
    if (opened == NULL) {
        return PLP_NO_MEMORY(error);
    }
    opened->study = study;
    opened->table = table;
    const plp_code code = start(opened, job, path, error);
    if (code != PLP_SUCCESS) {
        plp_log_close(opened);
        return code;
    }
    *log = opened;
    return PLP_SUCCESS;
}

void plp_log_close(plp_log *log) {
    if (log == NULL) {
        return;
    }
    plp_log_layout_free(&log->layout);
    plp_sheet_close(log->sheet);
    plp_renames_free(log->renames);
    free(log->states);
    free(log->labels);
    free(log->values);
    free(log->readings);
    free(log);
}

/* The text of a cell in the current row, or else NULL and its number. */
static inline const char *cell(const plp_log *log, size_t source, double *number) {
    *number = NAN;
    if (log->record != NULL) {
        return log->record->cells[source];
    }
    const plp_column *column = plp_table_column(log->table, source);
    if (column->numbers == NULL) {
        return plp_skip_spaces(column->texts[log->line - 1]);
    }
    *number = column->numbers[log->line - 1];
    return NULL;
}

static void count(const plp_log *log, tally *left_out, const char *text, double number) {
    if (left_out->count++ == 0) {
        left_out->line = log->line;
        if (text != NULL) {
            plp_format(left_out->text, sizeof left_out->text, "%s", text);
        } else {
            plp_format(left_out->text, sizeof left_out->text, "%g", number);
        }
    }
}

/* NaN for what is no number. One that may be either of two is refused: leaving it out would leave
 * out only the readings of one size. */
static inline plp_code read_number(const char *text, plp_dimension dimension,
                                   const plp_notation *notation, double *value, plp_error *error) {
    plp_number number;
    if (text == NULL) {
        *value = notation->unit != NULL ? plp_to_si(notation->unit, *value) : *value;
    } else if (plp_parse_noted_quantity(text, dimension, notation, value, NULL) != PLP_SUCCESS &&
               plp_number_scan(text, &number) && number.ambiguous && *number.rest == '\0') {
        return plp_parse_noted_quantity(text, dimension, notation, value, error);
    }
    return PLP_SUCCESS;
}

static bool scan_stamp(const plp_log *log, const char *text, plp_timestamp *stamp) {
    double number = NAN;
    if (text == NULL || !plp_timestamp_scan(text, stamp)) {
        return false;
    }
    const plp_log_layout *layout = &log->layout;
    const char *date = layout->date != PLP_NO_COLUMN ? cell(log, layout->date, &number) : NULL;
    if (date != NULL && stamp->orders == 0 && (log->rows == 0 || log->clock.first.orders != 0)) {
        plp_timestamp day;
        if (plp_timestamp_scan(date, &day)) {
            stamp->orders = day.orders;
            memcpy(stamp->day, day.day, sizeof day.day);
        } else if (log->rows > 0) {
            return false;
        }
    }
    if (layout->milliseconds != PLP_NO_COLUMN) {
        const char *rest = cell(log, layout->milliseconds, &number);
        (void)read_number(rest, PLP_NUMBER, &(plp_notation){0}, &number, NULL);
        stamp->seconds += number >= 0 && number < 1000 ? number / 1000 : 0;
    }
    return true;
}

static plp_code choose_time_unit(plp_log *log, const char *text, plp_error *error) {
    const plp_sheet_column *column = &log->layout.time_column;
    plp_number number;
    if (column->heading.unit[0] != '\0') {
        const plp_code code =
            plp_unit_lookup(column->heading.unit, PLP_TIME, &log->time_notation.unit, error);
        if (code != PLP_SUCCESS) {
            plp_error_locate(error, "%.60s", column->text);
        }
        return code;
    }
    if (log->sheet != NULL && !log->sheet->preamble.labview && plp_number_scan(text, &number) &&
        *number.rest == '\0' && strstr(column->text, "_s") == NULL) {
        plp_case_add_note(log->study, "The column '%.60s' has no unit, and is read as seconds.",
                          column->text);
    }
    return PLP_SUCCESS;
}

/* The first row that has a time decides whether times are numbers. */
static plp_code read_time(plp_log *log, bool *timed, plp_error *error) {
    double written = NAN;
    const char *text = cell(log, log->layout.time, &written);
    plp_timestamp stamp;
    if (log->rows == 0 || log->clock.stamped) {
        *timed = scan_stamp(log, text, &stamp);
        if (*timed || log->rows > 0) {
            return *timed ? plp_clock_stamp(&log->clock, &stamp, error) : PLP_SUCCESS;
        }
    }
    if (text != NULL && *text == '\0' && log->sheet != NULL && log->sheet->preamble.interval > 0) {
        *timed = true;
        return plp_clock_number(&log->clock, (double)log->rows * log->sheet->preamble.interval,
                                error);
    }
    double seconds = written;
    PLP_TRY(read_number(text, PLP_TIME, &log->time_notation, &seconds, error));
    if (log->rows == 0 && isfinite(seconds)) {
        PLP_TRY(choose_time_unit(log, text, error));
        seconds = written;
        PLP_TRY(read_number(text, PLP_TIME, &log->time_notation, &seconds, error));
    }
    *timed = fabs(seconds) < 1e15;
    return *timed ? plp_clock_number(&log->clock, seconds, error) : PLP_SUCCESS;
}

static plp_code read_channel(plp_log *log, const plp_point_column *column, size_t index,
                             plp_error *error) {
    const plp_log_channel *channel = &log->layout.channels[index];
    double *reading = &log->readings[index];
    if (channel->source == PLP_NO_COLUMN) {
        *reading = log->values[log->voltage] * log->values[log->current];
        return PLP_SUCCESS;
    }
    double written = NAN;
    const char *text = cell(log, channel->source, &written);
    const plp_unit *unit = channel->notation.unit;
    *reading = written;
    if (read_number(text, column->dimension, &channel->notation, reading, error) != PLP_SUCCESS) {
        plp_error_locate(error, "%.60s", channel->heading);
        return PLP_ERROR_INPUT;
    }
    if (isnan(*reading) || plp_number_is_mark(*reading, unit) ||
        (column->dimension == PLP_TEMPERATURE &&
         !plp_temperature_is_live(*reading, unit, &log->states[index].last))) {
        count(log, &log->states[index].dead, text, written);
        *reading = NAN;
    }
    return PLP_SUCCESS;
}

static plp_code read_labels(plp_log *log, plp_error *error) {
    for (size_t i = 0; i < log->layout.text_count; i++) {
        double number = NAN;
        const char *text = cell(log, log->layout.texts[i].source, &number);
        if (text != NULL && log->labels[i][0] == '\0') {
            plp_format(log->labels[i], LABEL_BYTES, "%s", text);
        }
        if (text != NULL && *text != '\0' && strcmp(text, log->labels[i]) != 0) {
            return PLP_REFUSE(error, "%s changes to '%.60s'; split the log here",
                              log->layout.texts[i].key->name, text);
        }
    }
    return PLP_SUCCESS;
}

static plp_code read_row(plp_log *log, bool *taken, plp_error *error) {
    plp_error *why = log->skipped.count == 0 ? &log->first_skip : NULL;
    *taken =
        log->record == NULL || plp_sheet_check_row(log->sheet, log->record, why) == PLP_SUCCESS;
    if (*taken) {
        PLP_TRY(read_time(log, taken, error));
        double number = NAN;
        const char *text = cell(log, log->layout.time, &number);
        if (!*taken) {
            plp_error_set(why, "'%.60s' is not a time", text != NULL ? text : "");
        }
    }
    if (!*taken) {
        count(log, &log->skipped, "", 0);
        return PLP_SUCCESS;
    }
    for (size_t q = 0; q < log->layout.quantity_count; q++) {
        const plp_log_quantity *quantity = &log->layout.quantities[q];
        double sum = 0;
        int live = 0;
        for (size_t i = quantity->first; i < quantity->first + quantity->count; i++) {
            PLP_TRY(read_channel(log, &quantity->column, i, error));
            sum += isnan(log->readings[i]) ? 0 : log->readings[i];
            live += !isnan(log->readings[i]);
        }
        log->values[q] = live > 0 ? sum / live : NAN;
    }
    log->rows++;
    log->row.time = log->clock.now;
    return read_labels(log, error);
}

static plp_code review_channels(plp_log *log, const plp_log_quantity *quantity, size_t *noted,
                                plp_error *error) {
    const char *place = log->sheet != NULL ? "line" : "row";
    size_t lifeless = 0;
    for (size_t i = quantity->first; i < quantity->first + quantity->count; i++) {
        const tally *dead = &log->states[i].dead;
        lifeless += dead->count == log->rows;
        if (dead->count > 0 && ++*noted <= MOST_NOTED_CHANNELS) {
            plp_case_add_note(log->study,
                              "%llu of %llu readings of '%.60s' are dead and left out, the first "
                              "on %s %llu ('%s').",
                              (unsigned long long)dead->count, (unsigned long long)log->rows,
                              log->layout.channels[i].heading, place,
                              (unsigned long long)dead->line, dead->text);
        }
    }
    if (lifeless < quantity->count) {
        return PLP_SUCCESS;
    }
    const tally *dead = &log->states[quantity->first].dead;
    const plp_code code = PLP_REFUSE(
        error, "'%.60s' has no live reading for %s, only such as '%s'; check its heading and unit",
        log->layout.channels[quantity->first].heading, quantity->column.name, dead->text);
    return locate(log, dead->line, code, error);
}

static plp_code finish(plp_log *log, plp_error *error) {
    const tally *skipped = &log->skipped;
    if (skipped->count > log->rows / 4 + 4 || (skipped->count > 0 && log->rows == 0)) {
        const plp_code code =
            PLP_REFUSE(error, "%s. %llu rows cannot be read", log->first_skip.message,
                       (unsigned long long)skipped->count);
        return locate(log, skipped->line, code, error);
    }
    if (log->rows == 0) {
        return PLP_REFUSE(error, "%s has no rows below its header", plp_log_name(log));
    }
    if (skipped->count > 0) {
        plp_case_add_note(log->study, "%llu rows of %s are left out, the first at %s %llu: %s.",
                          (unsigned long long)skipped->count, plp_log_name(log),
                          log->sheet != NULL ? "line" : "row", (unsigned long long)skipped->line,
                          log->first_skip.message);
    }
    if (log->clock.first.whole_minutes && log->clock.first.orders == 0) {
        plp_case_add_note(log->study, "A time such as 10:30 is read as hours and minutes.");
    }
    size_t noted = 0;
    for (size_t q = 0; q < log->layout.quantity_count; q++) {
        PLP_TRY(review_channels(log, &log->layout.quantities[q], &noted, error));
    }
    if (noted > MOST_NOTED_CHANNELS) {
        plp_case_add_note(log->study, "%zu more channels have dead readings.",
                          noted - MOST_NOTED_CHANNELS);
    }
    return PLP_SUCCESS;
}

plp_code plp_log_next(plp_log *log, const plp_log_row **row, plp_error *error) {
    *row = NULL;
    for (bool taken = false; !taken;) {
        if (log->sheet != NULL) {
            PLP_TRY(plp_sheet_next(log->sheet, &log->record, error));
        }
        if (log->sheet != NULL ? log->record == NULL : log->line == plp_table_rows(log->table)) {
            return finish(log, error);
        }
        log->line = log->record != NULL ? log->record->line : log->line + 1;
        PLP_TRY(locate(log, log->line, read_row(log, &taken, error), error));
    }
    *row = &log->row;
    return PLP_SUCCESS;
}

const plp_log_quantity *plp_log_quantity_at(const plp_log *log, size_t index) {
    return index < log->layout.quantity_count ? &log->layout.quantities[index] : NULL;
}

int plp_log_find(const plp_log *log, const char *name) {
    return plp_log_layout_find(&log->layout, name);
}

const char *plp_log_heading(const plp_log *log, size_t channel) {
    return channel < log->layout.channel_count ? log->layout.channels[channel].heading : NULL;
}

const plp_key *plp_log_label(const plp_log *log, size_t index, const char **text) {
    *text = index < log->layout.text_count ? log->labels[index] : NULL;
    return *text != NULL ? log->layout.texts[index].key : NULL;
}

uint64_t plp_log_estimate(const plp_log *log) {
    return log->sheet != NULL ? log->sheet->estimate : plp_table_rows(log->table);
}

plp_code plp_log_place(const plp_log *log, const char *text, double after, double *seconds,
                       plp_error *error) {
    return plp_clock_place(&log->clock, text, after, seconds, error);
}
