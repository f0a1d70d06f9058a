#include "io/points/log_file.h"

#include "io/case/state.h"
#include "io/points/marks.h"

#include <string.h>

enum { LONGEST_LIST = 500, MOST_NOTED_CHANNELS = 12 };

/* A schedule of fewer rows is a list of settings, and can spare none. */
enum { ROWS_TO_SPARE_ONE = 50 };

/* ---- The columns ---- */

static bool is_read(const plp_named_column *named) {
    const plp_heading *heading = &named->column.heading;
    const plp_point_column column = plp_classify_log_column(heading->name);
    return heading->known && column.role != PLP_COLUMN_UNCERTAINTY &&
           !plp_names_both_bores(heading->name) && (column.numeric || column.key != NULL);
}

static plp_code take_column(plp_log_file *file, const plp_named_column *named, plp_error *error) {
    const plp_point_column column = plp_classify_log_column(named->column.heading.name);
    if (!column.numeric) {
        PLP_ARRAY_ADD(&file->labels, (plp_log_label){.key = column.key, .source = named->source});
        return PLP_SUCCESS;
    }
    plp_log_channel channel = {
        .column = column,
        .heading = *named->column.text != '\0' ? named->column.text : "a column without a heading",
        .source = named->source,
        .renamed = named->renamed,
        .notation = file->rows.notation,
        .last = NAN};
    PLP_TRY(plp_column_check_unit(&named->column, error));
    PLP_TRY(plp_heading_unit(&named->column.heading, &channel.notation.unit, error));
    PLP_ARRAY_ADD(&file->channels, channel);
    return PLP_SUCCESS;
}

static void list_unused(const plp_named_column *named, plp_text *list) {
    if (list->length >= LONGEST_LIST) {
        return;
    }
    const char *joint = list->length > 0 ? ", " : "";
    if (*named->column.text != '\0') {
        plp_text_printf(list, "%s%.60s", joint, named->column.text);
    } else if (named->column.filled > 0) {
        plp_text_printf(list, "%scolumn %zu", joint, named->source + 1);
    }
}

static plp_code take_columns(plp_log_file *file, plp_text *unused, plp_error *error) {
    const plp_log_time *time = &file->time;
    size_t count = 0;
    const plp_named_column *columns = plp_renames_columns(file->rows.renames, &count);
    for (const plp_named_column *named = columns; named < columns + count; named++) {
        if (is_read(named)) {
            PLP_TRY(take_column(file, named, error));
        } else if (named->source != time->time && named->source != time->date &&
                   named->source != time->milliseconds) {
            list_unused(named, unused);
        }
    }
    if (file->channels.failed || file->labels.failed) {
        return PLP_NO_MEMORY(error);
    }
    char headings[LONGEST_LIST];
    plp_renames_list_headings(file->rows.renames, headings, sizeof headings);
    if (file->channels.count == 0) {
        return PLP_REFUSE(error,
                          "no column is a power or a measurement (found: %s); say what they are, "
                          "as in --column 'power [W]=CH4' --column "
                          "'measured_evaporator_temperature=CH1,CH2'",
                          headings);
    }
    if (time->time == PLP_NO_COLUMN) {
        return PLP_REFUSE(error,
                          "no column is the time (found: %s); name it with --column time=HEADING, "
                          "or by its place, as in time=1",
                          headings);
    }
    return PLP_SUCCESS;
}

plp_code plp_log_file_open(plp_log_file *file, plp_case *study, const char *job, plp_rows_kind kind,
                           const plp_table *table, const char *path, plp_error *error) {
    file->study = study;
    file->is_schedule = strcmp(job, "solve") == 0;
    PLP_TRY(plp_reader_open(&file->rows, study, kind, table, path, error));
    PLP_TRY(plp_log_time_find(&file->time, study, job, &file->rows, error));
    file->time.clock.tolerant = !file->is_schedule;
    plp_text unused = {0};
    const plp_code code = take_columns(file, &unused, error);
    if (code == PLP_SUCCESS && unused.length > 0) {
        plp_case_add_note(study, "These columns of %s are not used: %s%s.", file->rows.name,
                          unused.data, unused.length < LONGEST_LIST ? "" : ", ...");
    }
    plp_text_free(&unused);
    return plp_reader_locate(&file->rows, 0, code, error);
}

void plp_log_file_close(plp_log_file *file) {
    plp_reader_close(&file->rows);
    PLP_ARRAY_FREE(&file->channels);
    PLP_ARRAY_FREE(&file->labels);
}

/* ---- The rows ---- */

static void leave_out(const plp_log_file *file, plp_left_out *left_out, const char *text,
                      double number) {
    if (left_out->count++ == 0) {
        left_out->line = file->rows.line;
        if (text != NULL) {
            plp_format(left_out->text, sizeof left_out->text, "%s", text);
        } else {
            plp_format(left_out->text, sizeof left_out->text, "%g", number);
        }
    }
}

static plp_code read_channel(const plp_log_file *file, plp_log_channel *channel, plp_error *error) {
    double written = NAN;
    const char *text = plp_reader_cell(&file->rows, channel->source, &written);
    const plp_dimension dimension = channel->column.dimension;
    const plp_unit *unit = channel->notation.unit;
    channel->reading = written;
    if (plp_log_number(text, dimension, &channel->notation, &channel->reading, error) !=
        PLP_SUCCESS) {
        plp_error_locate(error, "%.60s", channel->heading);
        return PLP_ERROR_INPUT;
    }
    const bool wished = file->is_schedule && channel->column.key != NULL;
    if (wished && isnan(channel->reading) && text != NULL &&
        !plp_cell_is_missing(plp_skip_spaces(text))) {
        leave_out(file, &channel->mistyped, text, written);
    }
    bool live = !isnan(channel->reading) && !plp_number_is_mark(channel->reading, unit);
    if (live && dimension == PLP_TEMPERATURE) {
        channel->last = wished ? NAN : channel->last;
        live = plp_temperature_is_live(channel->reading, unit, &channel->last);
    }
    if (!live) {
        leave_out(file, &channel->dead, text, written);
        channel->reading = NAN;
    }
    return PLP_SUCCESS;
}

static plp_code read_label(const plp_log_file *file, plp_log_label *label, plp_error *error) {
    double number = NAN;
    const char *text = plp_reader_cell(&file->rows, label->source, &number);
    text = text != NULL ? plp_skip_spaces(text) : "";
    if (label->text[0] == '\0') {
        plp_format(label->text, sizeof label->text, "%s", text);
    }
    return *text == '\0' || strcmp(text, label->text) == 0
               ? PLP_SUCCESS
               : PLP_REFUSE(error, "%s changes to '%.60s'; split the log here", label->key->name,
                            text);
}

static plp_code read_row(plp_log_file *file, bool *taken, plp_error *error) {
    plp_error *why = file->skipped.count == 0 ? &file->first_skip : NULL;
    *taken = plp_reader_check_row(&file->rows, why) == PLP_SUCCESS;
    if (*taken) {
        PLP_TRY(plp_log_time_read(&file->time, &file->rows, taken, error));
        if (!*taken) {
            double number = NAN;
            const char *text = plp_reader_cell(&file->rows, file->time.time, &number);
            plp_error_set(why, "'%.60s' is not a time", text != NULL ? text : "");
        }
    }
    if (!*taken) {
        leave_out(file, &file->skipped, "", 0);
        return PLP_SUCCESS;
    }
    for (size_t i = 0; i < file->channels.count; i++) {
        PLP_TRY(read_channel(file, &file->channels.items[i], error));
    }
    for (size_t i = 0; i < file->labels.count; i++) {
        PLP_TRY(read_label(file, &file->labels.items[i], error));
    }
    return PLP_SUCCESS;
}

static void note_dead_readings(const plp_log_file *file) {
    size_t noted = 0;
    for (size_t i = 0; i < file->channels.count; i++) {
        const plp_left_out *dead = &file->channels.items[i].dead;
        if (dead->count > 0 && ++noted <= MOST_NOTED_CHANNELS) {
            plp_case_add_note(file->study,
                              "%llu of %llu readings of '%.60s' are dead and left out, the first "
                              "on %s %llu ('%s').",
                              (unsigned long long)dead->count,
                              (unsigned long long)file->time.clock.ticks,
                              file->channels.items[i].heading, file->rows.place,
                              (unsigned long long)dead->line, dead->text);
        }
    }
    if (noted > MOST_NOTED_CHANNELS) {
        plp_case_add_note(file->study, "%zu more channels have dead readings.",
                          noted - MOST_NOTED_CHANNELS);
    }
}

static plp_code check_settings(const plp_log_file *file, plp_error *error) {
    for (size_t i = 0; i < file->channels.count && file->time.clock.ticks < ROWS_TO_SPARE_ONE;
         i++) {
        const plp_log_channel *channel = &file->channels.items[i];
        if (channel->mistyped.count > 0) {
            const plp_code code = PLP_REFUSE(
                error,
                "%.60s: '%s' is not a number; write one, or leave the cell empty to hold the last",
                channel->heading, channel->mistyped.text);
            return plp_reader_locate(&file->rows, channel->mistyped.line, code, error);
        }
    }
    return PLP_SUCCESS;
}

static plp_code finish(const plp_log_file *file, plp_error *error) {
    const plp_left_out *skipped = &file->skipped;
    const plp_clock *clock = &file->time.clock;
    const uint64_t spare =
        file->is_schedule ? clock->ticks / ROWS_TO_SPARE_ONE : clock->ticks / 4 + 4;
    if (skipped->count > spare || (skipped->count > 0 && clock->ticks == 0)) {
        const plp_code code =
            PLP_REFUSE(error, "%s. %llu %s cannot be read", file->first_skip.message,
                       (unsigned long long)skipped->count, skipped->count == 1 ? "row" : "rows");
        return plp_reader_locate(&file->rows, skipped->line, code, error);
    }
    if (clock->ticks == 0) {
        return PLP_REFUSE(error, "%s has no rows below its header", file->rows.name);
    }
    PLP_TRY(check_settings(file, error));
    if (skipped->count > 0) {
        plp_case_add_note(file->study, "%llu rows of %s are left out, the first at %s %llu: %s.",
                          (unsigned long long)skipped->count, file->rows.name, file->rows.place,
                          (unsigned long long)skipped->line, file->first_skip.message);
    }
    if (clock->first.whole_minutes && clock->first.orders == 0) {
        plp_case_add_note(file->study, "A time such as 10:30 is read as hours and minutes. For "
                                       "minutes and seconds, put (mm:ss) in its heading.");
    }
    if (clock->first.four_fields) {
        plp_case_add_note(file->study,
                          "A time such as 01:10:30:25 is read as ending in hundredths. "
                          "If it starts with days, put (dd:hh:mm:ss) in its heading.");
    }
    note_dead_readings(file);
    return PLP_SUCCESS;
}

plp_code plp_log_file_next(plp_log_file *file, bool *found, plp_error *error) {
    for (bool taken = false; !taken;) {
        PLP_TRY(plp_reader_next(&file->rows, found, error));
        if (!*found) {
            return finish(file, error);
        }
        if (read_row(file, &taken, error) != PLP_SUCCESS) {
            return plp_reader_locate(&file->rows, file->rows.line, PLP_ERROR_INPUT, error);
        }
    }
    return PLP_SUCCESS;
}
