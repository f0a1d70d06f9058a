#include "io/points/log.h"

#include "io/case/state.h"
#include "io/points/log_join.h"

#include <string.h>

/* Where a channel of the log comes from. */
typedef struct origin {
    const plp_log_channel *channel; /* NULL for the product of voltage and current */
    const plp_log_join *join;
} origin;

struct plp_log {
    plp_case *study;
    plp_log_file *files;
    plp_log_join *joins; /* one a file; that of `own` is idle */
    size_t file_count;
    plp_log_file *own; /* whose rows are the log's: the first with a measurement */
    PLP_ARRAY(plp_log_quantity) quantities;
    PLP_ARRAY(origin) origins;
    plp_text *names; /* of the quantities */
    double *values, *readings;
    int voltage, current;
    plp_log_row row;
};

/* ---- Opening ---- */

static bool is_measuring(const plp_log_file *file) {
    for (size_t i = 0; i < file->channels.count; i++) {
        if (file->channels.items[i].column.role == PLP_COLUMN_MEASURED) {
            return true;
        }
    }
    return false;
}

static plp_code open_files(plp_log *log, const char *job, const plp_table *table, const char *path,
                           plp_error *error) {
    size_t count = 1;
    while (strcmp(job, "reduce") == 0 &&
           plp_case_option_value(log->study, job, "join", count - 1)) {
        count++;
    }
    if (count > PLP_MAX_JOINED_LOGS) {
        return PLP_REFUSE(error, "more than the limit of %d logs are joined", PLP_MAX_JOINED_LOGS);
    }
    log->own = log->files = calloc(count, sizeof *log->files);
    log->joins = calloc(count, sizeof *log->joins);
    if (log->files == NULL || log->joins == NULL) {
        return PLP_NO_MEMORY(error);
    }
    log->file_count = count;
    const plp_renames *renames[PLP_MAX_JOINED_LOGS];
    const plp_rows_kind kind = count > 1 ? PLP_ROWS_OF_JOINED_LOG : PLP_ROWS_OF_LOG;
    for (size_t i = 0; i < count; i++) {
        plp_log_file *file = log->joins[i].file = &log->files[i];
        path = i > 0 ? plp_case_option_value(log->study, job, "join", i - 1) : path;
        PLP_TRY(plp_log_file_open(file, log->study, job, kind, i > 0 ? NULL : table, path, error));
        renames[i] = file->rows.renames;
        log->own = is_measuring(file) && !is_measuring(log->own) ? file : log->own;
    }
    return count > 1 ? plp_renames_check_joined(renames, count, error) : PLP_SUCCESS;
}

static bool is_same_quantity(const plp_point_column *a, const plp_point_column *b) {
    return a->role == b->role && a->key == b->key && a->output == b->output &&
           a->dimension == b->dimension;
}

/* Gives it the channels of every file. Those of a --column are averaged; others must be alone. */
static plp_code add_quantity(plp_log *log, plp_point_column column, plp_error *error) {
    plp_text *name = &log->names[log->quantities.count];
    if (column.name != NULL) {
        plp_text_add(name, column.name);
    } else {
        plp_add_column_name(name, &column);
    }
    column.name = plp_text_string(name);
    plp_log_quantity quantity = {column, log->origins.count, 0};
    bool renamed = true;
    for (const plp_log_join *join = log->joins; join < log->joins + log->file_count; join++) {
        for (size_t i = 0; i < join->file->channels.count; i++) {
            const plp_log_channel *channel = &join->file->channels.items[i];
            if (is_same_quantity(&channel->column, &column)) {
                quantity.count += PLP_ARRAY_ADD(&log->origins, (origin){channel, join});
                renamed = renamed && channel->renamed;
            }
        }
    }
    if (quantity.count == 0) {
        quantity.count = PLP_ARRAY_ADD(&log->origins, (origin){NULL, NULL});
    }
    if (!PLP_ARRAY_ADD(&log->quantities, quantity) || log->origins.failed || name->failed) {
        return PLP_NO_MEMORY(error);
    }
    if (quantity.count == 1 || renamed) {
        return PLP_SUCCESS;
    }
    const plp_row_reader *first = &log->origins.items[quantity.first].join->file->rows;
    const plp_row_reader *second = &log->origins.items[quantity.first + 1].join->file->rows;
    const plp_code code =
        first == second
            ? PLP_REFUSE(error,
                         "%s has two columns; keep one, or give them headings of their own and "
                         "average them with --column",
                         column.name)
            : PLP_REFUSE(error,
                         "%s is also in %s; keep one. If one log continues the other, put them end "
                         "to end in one file",
                         column.name, first->name);
    return plp_reader_locate(second, 0, code, error);
}

static bool has_quantity(const plp_log *log, const plp_point_column *column) {
    for (size_t i = 0; i < log->quantities.count; i++) {
        if (is_same_quantity(&log->quantities.items[i].column, column)) {
            return true;
        }
    }
    return false;
}

static plp_code derive_power(plp_log *log, plp_error *error) {
    log->voltage = plp_log_find(log, "voltage");
    log->current = plp_log_find(log, "current");
    if (log->voltage < 0 && log->current < 0) {
        return PLP_SUCCESS;
    }
    if (log->voltage < 0 || log->current < 0) {
        plp_case_add_note(log->study, "The %s is not used, since the log has no %s.",
                          log->voltage < 0 ? "current" : "voltage",
                          log->voltage < 0 ? "voltage" : "current");
    } else if (plp_log_find(log, "power") >= 0) {
        plp_case_add_note(log->study, "The power is the power column, not voltage times current.");
    } else {
        return add_quantity(log, plp_classify_column("power"), error);
    }
    return PLP_SUCCESS;
}

static plp_code list_quantities(plp_log *log, plp_error *error) {
    size_t most = 1;
    for (size_t i = 0; i < log->file_count; i++) {
        most += log->files[i].channels.count;
    }
    log->names = calloc(most, sizeof *log->names);
    log->row.values = log->values = calloc(most, sizeof *log->values);
    log->row.readings = log->readings = calloc(most, sizeof *log->readings);
    if (log->names == NULL || log->values == NULL || log->readings == NULL) {
        return PLP_NO_MEMORY(error);
    }
    for (const plp_log_file *file = log->files; file < log->files + log->file_count; file++) {
        for (size_t i = 0; i < file->channels.count; i++) {
            const plp_point_column *column = &file->channels.items[i].column;
            PLP_TRY(has_quantity(log, column) ? PLP_SUCCESS : add_quantity(log, *column, error));
        }
    }
    return derive_power(log, error);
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
    plp_code code = open_files(opened, job, table, path, error);
    code = code == PLP_SUCCESS ? list_quantities(opened, error) : code;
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
    for (size_t i = 0; i < log->file_count; i++) {
        plp_log_file_close(&log->files[i]);
        free(log->joins[i].channels);
    }
    for (size_t i = 0; i < log->quantities.count; i++) {
        plp_text_free(&log->names[i]);
    }
    PLP_ARRAY_FREE(&log->quantities);
    PLP_ARRAY_FREE(&log->origins);
    free(log->files);
    free(log->joins);
    free(log->names);
    free(log->values);
    free(log->readings);
    free(log);
}

/* ---- The rows ---- */

static double reading_of(const plp_log *log, const origin *from) {
    if (from->channel == NULL) {
        return log->values[log->voltage] * log->values[log->current];
    }
    const plp_log_file *file = from->join->file;
    return file == log->own ? from->channel->reading
                            : from->join->channels[from->channel - file->channels.items].value;
}

static plp_code check_life(const plp_log *log, const plp_log_quantity *quantity, plp_error *error) {
    const origin *first = &log->origins.items[quantity->first];
    for (const origin *from = first; from < first + quantity->count; from++) {
        if (from->channel == NULL ||
            from->channel->dead.count < from->join->file->time.clock.ticks) {
            return PLP_SUCCESS;
        }
    }
    const plp_code code = PLP_REFUSE(
        error, "'%.60s' has no live reading for %s, only such as '%s'; check its heading and unit",
        first->channel->heading, quantity->column.name, first->channel->dead.text);
    return plp_reader_locate(&first->join->file->rows, first->channel->dead.line, code, error);
}

plp_code plp_log_next(plp_log *log, const plp_log_row **row, plp_error *error) {
    *row = NULL;
    bool found = false;
    PLP_TRY(plp_log_file_next(log->own, &found, error));
    const plp_clock *clock = &log->own->time.clock;
    for (plp_log_join *join = log->joins; join < log->joins + log->file_count; join++) {
        if (join->file != log->own) {
            PLP_TRY(found ? plp_log_join_follow(join, clock, error)
                          : plp_log_join_finish(join, clock, error));
        }
    }
    for (size_t q = 0; q < log->quantities.count; q++) {
        const plp_log_quantity *quantity = &log->quantities.items[q];
        if (!found) {
            PLP_TRY(check_life(log, quantity, error));
            continue;
        }
        double sum = 0;
        int live = 0;
        for (size_t i = quantity->first; i < quantity->first + quantity->count; i++) {
            log->readings[i] = reading_of(log, &log->origins.items[i]);
            sum += isnan(log->readings[i]) ? 0 : log->readings[i];
            live += !isnan(log->readings[i]);
        }
        log->values[q] = live > 0 ? sum / live : NAN;
    }
    log->row.time = clock->now;
    *row = found ? &log->row : NULL;
    return PLP_SUCCESS;
}

/* ---- What it holds ---- */

const plp_log_quantity *plp_log_quantity_at(const plp_log *log, size_t index) {
    return index < log->quantities.count ? &log->quantities.items[index] : NULL;
}

int plp_log_find(const plp_log *log, const char *name) {
    for (size_t i = 0; i < log->quantities.count; i++) {
        if (strcmp(log->quantities.items[i].column.name, name) == 0) {
            return (int)i;
        }
    }
    return -1;
}

const char *plp_log_heading(const plp_log *log, size_t channel) {
    if (channel >= log->origins.count) {
        return NULL;
    }
    const origin *from = &log->origins.items[channel];
    return from->channel != NULL ? from->channel->heading : "voltage times current";
}

const plp_key *plp_log_text_key(const plp_log *log, size_t index, const char **text) {
    for (const plp_log_file *file = log->files; file < log->files + log->file_count; file++) {
        if (index < file->labels.count) {
            *text = file->labels.items[index].text;
            return file->labels.items[index].key;
        }
        index -= file->labels.count;
    }
    return NULL;
}

const char *plp_log_name(const plp_log *log) { return log->own->rows.name; }

uint64_t plp_log_estimate(const plp_log *log) { return log->own->rows.estimate; }

plp_code plp_log_locate(const plp_log *log, plp_code code, plp_error *error) {
    return plp_reader_locate(&log->own->rows, log->own->rows.line, code, error);
}

plp_code plp_log_place(const plp_log *log, const char *text, double after, double *seconds,
                       plp_error *error) {
    return plp_clock_place(&log->own->time.clock, text, after, seconds, error);
}
