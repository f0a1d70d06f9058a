#include "io/points/log_time.h"

#include "base/names.h"
#include "io/case/state.h"

#include <string.h>

/* ---- The columns ---- */

typedef struct survey {
    const plp_named_column *columns;
    size_t count;
} survey;

static bool is_free(const plp_named_column *named) {
    return !named->renamed && !named->column.heading.known;
}

/* The first column that answers to one of `names`, a list that ends in NULL. */
static plp_named_column find_named(const survey *file, const char *const *names) {
    for (; *names != NULL; names++) {
        for (size_t i = 0; i < file->count; i++) {
            plp_named_column found = file->columns[i];
            const plp_heading *own = &file->columns[i].column.heading;
            if (is_free(&found) &&
                plp_heading_match(found.column.text, &(plp_alias){*names, PLP_TIME, true, 0},
                                  &found.column.heading) > 0) {
                if (own->unit_below) {
                    memcpy(found.column.heading.unit, own->unit, sizeof own->unit);
                }
                return found;
            }
        }
    }
    return (plp_named_column){.source = PLP_NO_COLUMN};
}

/* Whether only this heading is a unit, such as `minutes`. Several are the parts of a clock, and a
 * short one may be anything: `min`, `h`, or the `ms` beside a clock. */
static bool alone_names_a_unit(const survey *file, size_t index) {
    for (size_t i = 0; i < file->count; i++) {
        const char *text = file->columns[i].column.text;
        if ((strlen(text) > strlen("min") && plp_unit_find(text, PLP_TIME) != NULL) !=
            (i == index)) {
            return false;
        }
    }
    return true;
}

static plp_named_column guess_time(const survey *file) {
    static const char *const names[] = {
        "time",    "timestamp", "date&time",    "datetime",        "date/time",
        "x_value", "elapsed",   "elapsed time", "scan sweep time", "time_s",
        "t_s",     "seconds",   "time in",      "uhrzeit",         "zeit",
        NULL};
    const plp_named_column found = find_named(file, names);
    for (size_t i = 0; found.source == PLP_NO_COLUMN && i < file->count; i++) {
        const plp_heading *heading = &file->columns[i].column.heading;
        if (is_free(&file->columns[i]) &&
            (strcmp(heading->name, "t") == 0 || alone_names_a_unit(file, i) ||
             (heading->unit[0] != '\0' && plp_unit_find(heading->unit, PLP_TIME) != NULL))) {
            return file->columns[i];
        }
    }
    return found;
}

/* The first column that holds clock times, or else dates without them. */
static plp_named_column find_stamps(const survey *file, bool timed) {
    for (size_t i = 0; i < file->count; i++) {
        const plp_sheet_column *column = &file->columns[i].column;
        bool stamps = is_free(&file->columns[i]);
        for (size_t k = 0; k < (timed ? 2U : 1U); k++) {
            plp_timestamp stamp;
            stamps = stamps && plp_timestamp_scan(column->examples[k], PLP_CLOCK_UNSAID, &stamp) &&
                     stamp.timed == timed;
        }
        if (stamps) {
            return file->columns[i];
        }
    }
    return (plp_named_column){.source = PLP_NO_COLUMN};
}

static plp_code find_columns(plp_log_time *found, const survey *file, plp_error *error) {
    plp_named_column date = find_named(file, (const char *const[]){"date", "datum", NULL});
    plp_named_column time = guess_time(file);
    time = time.source != PLP_NO_COLUMN ? time : find_stamps(file, true);
    if (date.source == PLP_NO_COLUMN && time.source != PLP_NO_COLUMN) {
        date = find_stamps(file, false);
        date.source = date.source + 1 == time.source ? date.source : PLP_NO_COLUMN;
    }
    size_t given = 0;
    for (size_t i = 0; i < file->count; i++) {
        const plp_named_column *named = &file->columns[i];
        if (named->renamed && plp_name_equal(named->column.heading.name, "time")) {
            date = named->joins ? time : date;
            time = *named;
            given++;
        }
    }
    if (given > 2) {
        return PLP_REFUSE(error, "time takes one heading, or two: the date, then the clock time");
    }
    found->date = time.source != PLP_NO_COLUMN ? date.source : PLP_NO_COLUMN;
    time = time.source != PLP_NO_COLUMN ? time : date;
    found->time = time.source;
    found->column = time.column;
    /* Graphtec's loggers */
    const size_t next = find_named(file, (const char *const[]){"ms", NULL}).source;
    found->milliseconds = next > 0 && next == time.source + 1 ? next : PLP_NO_COLUMN;
    return PLP_SUCCESS;
}

/* Under a heading in minutes or seconds, 10:30 has no hours. */
static plp_clock_style style_of(const plp_sheet_column *column) {
    plp_clock_style style = plp_clock_style_of(column->heading.unit);
    style = style != PLP_CLOCK_UNSAID ? style : plp_clock_style_of(column->text);
    const plp_unit *unit = plp_unit_find(column->heading.unit, PLP_TIME);
    if (style == PLP_CLOCK_UNSAID && unit != NULL) {
        return unit->scale < PLP_HOUR ? PLP_CLOCK_MINUTES : PLP_CLOCK_HOURS;
    }
    return style;
}

static plp_code read_date_order(const plp_case *study, const char *job, plp_clock *clock,
                                plp_error *error) {
    static const char *const names[PLP_DATE_ORDERS] = {"dmy", "mdy", "ymd"};
    const plp_setting *setting = plp_case_setting(study, job, "date_order", 0);
    clock->ordered = setting != NULL;
    for (unsigned order = 0; order < PLP_DATE_ORDERS; order++) {
        clock->orders |=
            setting == NULL || plp_name_equal(setting->value, names[order]) ? 1U << order : 0;
    }
    return clock->orders != 0
               ? PLP_SUCCESS
               : plp_setting_locate(setting, PLP_REFUSE(error, "write dmy, mdy or ymd"), error);
}

plp_code plp_log_time_find(plp_log_time *time, plp_case *study, const char *job,
                           const plp_row_reader *rows, plp_error *error) {
    survey file = {0};
    file.columns = plp_renames_columns(rows->renames, &file.count);
    *time = (plp_log_time){.notation = rows->notation,
                           .clock = {.notes = &study->notes, .file = rows->name}};
    PLP_TRY(read_date_order(study, job, &time->clock, error));
    PLP_TRY(plp_reader_locate(rows, 0, find_columns(time, &file, error), error));
    time->clock.style = time->time != PLP_NO_COLUMN ? style_of(&time->column) : PLP_CLOCK_UNSAID;
    return PLP_SUCCESS;
}

/* ---- Numbers ---- */

/* NaN unless the text is a number without a unit. */
static double bare_number(const char *text) {
    plp_number number;
    return plp_number_scan(text, &number) && *number.rest == '\0' ? plp_number_value(&number, 0)
                                                                  : NAN;
}

static bool is_multiple(double value, double step) {
    return fabs(value - step * round(value / step)) < 1e-3 * step;
}

/* From 1982 to 2064, in a spreadsheet's days. */
static bool is_serial_day(double days) { return days > 30000 && days < 60000; }

/* Days, read as seconds, would put the rows an odd and tiny time apart. */
static bool counts_days(const plp_log_time *time, double first, double step) {
    static const double millisecond = 1e-3;
    const bool brief = step > 0 && step < 0.99 * millisecond;
    if (is_serial_day(first)) {
        return brief || (step < 0.05 && !is_multiple(step, millisecond)) ||
               plp_name_equal(time->column.heading.name, "date");
    }
    return brief && !is_multiple(step, millisecond / 20);
}

/* The unit of numbers under a heading that gives none; NULL if they are no count since 1970 or
 * 1904, and yet too large for seconds. */
static const char *guess_unit(const plp_log_time *time, const plp_row_reader *rows) {
    const plp_sheet_column *column = &time->column;
    const double first = bare_number(column->examples[0]);
    if (isnan(first) || (rows->sheet != NULL && rows->sheet->preamble.labview) ||
        strstr(column->text, "_s") != NULL) {
        return "s";
    }
    /* Counts since 1970 are told by their size. */
    static const char *const units[][2] = {
        {"s", "seconds"}, {"ms", "milliseconds"}, {"us", "microseconds"}, {"ns", "nanoseconds"}};
    const int size = (first > 1e11) + (first > 1e14) + (first > 1e17);
    const double since = first / pow(1000, size);
    if (size > 0 && (since < 9e8 || since > 4.5e9)) {
        return NULL;
    }
    const char *unit = units[size][0];
    const char *meaning = units[size][1];
    if (counts_days(time, first, bare_number(column->examples[1]) - first)) {
        unit = "d";
        meaning = "days, as spreadsheets count time";
    }
    if (rows->sheet != NULL || strcmp(unit, "s") != 0) {
        plp_notes_add(time->clock.notes, "The column '%.60s' has no unit, and is read as %s.",
                      column->text, meaning);
    }
    return unit;
}

static plp_code choose_unit(plp_log_time *time, const plp_row_reader *rows, plp_error *error) {
    const char *unit = time->column.heading.unit;
    if (*unit == '\0' && plp_unit_find(time->column.text, PLP_TIME) != NULL) {
        unit = time->column.text;
    } else if (*unit == '\0' || strchr(unit, ':') != NULL) {
        /* A spreadsheet keeps a time in days, whatever pattern it shows it in. */
        unit = guess_unit(time, rows);
    }
    if (unit == NULL) {
        return PLP_REFUSE(error,
                          "the time '%.40s' is no count since 1970; put its unit in the heading, "
                          "or write it as text such as 2025-03-04 10:30:00",
                          time->column.examples[0]);
    }
    if (plp_unit_lookup(unit, PLP_TIME, &time->notation.unit, error) != PLP_SUCCESS) {
        plp_error_locate(error, "%.60s", time->column.text);
        return PLP_ERROR_INPUT;
    }
    time->in_days = time->notation.unit->scale == PLP_DAY;
    return PLP_SUCCESS;
}

/* In seconds, if the time is a part of a day and its date a spreadsheet's number; else 0. */
static double serial_date(const plp_log_time *time, const plp_row_reader *rows) {
    double day = NAN;
    const char *text = time->date != PLP_NO_COLUMN ? plp_reader_cell(rows, time->date, &day) : NULL;
    day = text != NULL ? bare_number(text) : day;
    return is_serial_day(day) ? PLP_DAY * floor(day) : 0;
}

/* ---- A row ---- */

static bool scan_stamp(const plp_log_time *time, const plp_row_reader *rows, const char *text,
                       plp_timestamp *stamp) {
    const plp_clock *clock = &time->clock;
    if (text == NULL || !plp_timestamp_scan(text, clock->style, stamp)) {
        return false;
    }
    double number = NAN;
    const char *date =
        time->date != PLP_NO_COLUMN ? plp_reader_cell(rows, time->date, &number) : NULL;
    if (date != NULL && stamp->orders == 0 && (clock->ticks == 0 || clock->first.orders != 0)) {
        plp_timestamp day;
        if (plp_timestamp_scan(date, PLP_CLOCK_UNSAID, &day)) {
            stamp->orders = day.orders;
            stamp->changeover = day.changeover;
            memcpy(stamp->day, day.day, sizeof day.day);
        } else if (clock->ticks > 0) {
            return false;
        }
    }
    if (time->milliseconds != PLP_NO_COLUMN) {
        const char *rest = plp_reader_cell(rows, time->milliseconds, &number);
        (void)plp_log_number(rest, PLP_NUMBER, &(plp_notation){0}, &number, NULL);
        stamp->seconds += number >= 0 && number < 1000 ? number / 1000 : 0;
    }
    return true;
}

/* The first row that has a time decides whether times are numbers. */
plp_code plp_log_time_read(plp_log_time *time, const plp_row_reader *rows, bool *timed,
                           plp_error *error) {
    plp_clock *clock = &time->clock;
    clock->line = rows->line;
    double written = NAN;
    const char *text = plp_reader_cell(rows, time->time, &written);
    plp_timestamp stamp;
    if (clock->ticks == 0 || clock->stamped) {
        *timed = scan_stamp(time, rows, text, &stamp);
        if (*timed || clock->ticks > 0) {
            return *timed ? plp_clock_stamp(clock, &stamp, error) : PLP_SUCCESS;
        }
    }
    if (text != NULL && *text == '\0' && rows->sheet != NULL &&
        rows->sheet->preamble.interval > 0) {
        *timed = true;
        return plp_clock_number(clock, (double)clock->ticks * rows->sheet->preamble.interval, false,
                                error);
    }
    double seconds = written;
    PLP_TRY(plp_log_number(text, PLP_TIME, &time->notation, &seconds, error));
    if (clock->ticks == 0 && isfinite(seconds)) {
        PLP_TRY(choose_unit(time, rows, error));
        seconds = written;
        PLP_TRY(plp_log_number(text, PLP_TIME, &time->notation, &seconds, error));
    }
    if (time->in_days) { /* to the millisecond, as a spreadsheet means them */
        seconds = round(1000 * seconds) / 1000 + (seconds < PLP_DAY ? serial_date(time, rows) : 0);
    }
    *timed = fabs(seconds) < 1e15;
    return *timed ? plp_clock_number(clock, seconds, time->in_days, error) : PLP_SUCCESS;
}
