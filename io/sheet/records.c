#include "io/sheet/records.h"

#include "base/names.h"
#include "io/text/number.h"

#include <string.h>

plp_code plp_records_open(plp_records *records, const char *path, uint64_t limit,
                          plp_error *error) {
    records->separator = ',';
    records->store = (plp_text){0};
    csv_init(&records->parser, 0);
    csv_set_blk_size(&records->parser, 16384);
    return plp_source_open(&records->source, path, limit, error);
}

void plp_records_close(plp_records *records) {
    csv_free(&records->parser);
    plp_text_free(&records->store);
    plp_source_close(&records->source);
}

/* Ends the cell, and returns its start past any spaces. */
static inline char *count_cell(plp_record *record, char *cell, size_t length) {
    cell[length] = '\0';
    if (length > 0 && ((signed char)cell[0] <= ' ' || (signed char)cell[length - 1] <= ' ')) {
        cell = plp_trim(cell);
    }
    record->count++;
    record->filled = *cell != '\0' ? record->count : record->filled;
    return cell;
}

/* A line without quotes needs no parser and no copy. */
static void split_unquoted(plp_record *record, plp_text *line, char separator) {
    const char *end = line->data + line->length;
    line->data[line->length] = separator;
    for (char *cell = line->data; cell <= end;) {
        size_t length = 0;
        while (cell[length] != separator) {
            length++;
        }
        if (record->count < PLP_MAX_COLUMNS) {
            const size_t index = record->count;
            record->cells[index] = count_cell(record, cell, length);
        } else {
            record->too_wide = record->too_wide || length > 0;
        }
        cell += length + 1;
    }
}

static void take_cell(void *bytes, size_t length, void *context) {
    plp_records *records = context;
    plp_record *record = &records->record;
    plp_text *store = &records->store;
    if (record->count == PLP_MAX_COLUMNS) {
        record->too_wide = record->too_wide || length > 0;
        return;
    }
    const size_t start = store->length;
    const size_t index = record->count;
    plp_text_append(store, bytes, length);
    plp_text_append(store, "", 1);
    if (!store->failed) {
        records->starts[index] =
            (size_t)(count_cell(record, store->data + start, length) - store->data);
    }
}

static void end_record(int terminator, void *context) {
    (void)terminator;
    ((plp_records *)context)->ended = true;
}

/* False if libcsv refuses the line. */
static bool feed(plp_records *records, plp_text *line, unsigned char strictness) {
    plp_text_append(line, "\n", 1);
    csv_set_opts(&records->parser, (unsigned char)(CSV_REPALL_NL | strictness));
    const size_t taken =
        csv_parse(&records->parser, line->data, line->length, take_cell, end_record, records);
    if (line->failed || csv_error(&records->parser) > CSV_EPARSE) {
        records->store.failed = true;
    }
    return taken == line->length;
}

/* Turns each run of spaces between cells into one tab. "power [W]" stays one cell. */
static void align_columns(plp_text *line) {
    size_t length = 0;
    bool quoted = false;
    int depth = 0;
    for (const char *at = line->data + strspn(line->data, " \t"); *at != '\0';) {
        const size_t spaces = quoted || depth > 0 ? 0 : strspn(at, " \t");
        if (spaces > 0) {
            at += spaces;
            const bool comment = length == 1 && line->data[0] == '#';
            if (*at != '\0' && !comment) {
                line->data[length++] = *at == '[' || *at == '(' ? ' ' : '\t';
            }
            continue;
        }
        quoted = quoted != (*at == '"');
        depth += (*at == '[' || *at == '(') - (depth > 0 && (*at == ']' || *at == ')'));
        line->data[length++] = *at++;
    }
    line->length = length;
}

/* A quoted cell may go on over further lines. Those must follow the quoting rules strictly, or a
 * stray quote would swallow the rows below it; if they do not, they are read again as rows. */
static plp_code finish_quoted_cell(plp_records *records, plp_error *error) {
    const plp_position second_line = records->source.at;
    const size_t count = records->record.count;
    for (int lines = 1; lines < PLP_MAX_RECORD_LINES && !records->ended; lines++) {
        plp_text *line = NULL;
        PLP_TRY(plp_source_line(&records->source, &line, error));
        if (line == NULL || !feed(records, line, CSV_STRICT)) {
            break;
        }
    }
    if (!records->ended) {
        csv_fini(&records->parser, NULL, NULL, NULL);
        records->source.at = second_line;
        records->record.count = count;
        records->record.filled = count;
        records->record.unclosed = true;
    }
    return PLP_SUCCESS;
}

plp_code plp_records_next(plp_records *records, plp_record **record, plp_error *error) {
    *record = NULL;
    plp_text *line = NULL;
    PLP_TRY(plp_source_line(&records->source, &line, error));
    if (line == NULL) {
        return PLP_SUCCESS;
    }
    plp_record *row = &records->record;
    row->count = row->filled = 0;
    row->unclosed = row->too_wide = false;
    row->line = records->source.at.line;
    *record = row;
    char separator = records->separator;
    if (separator == ' ') {
        align_columns(line);
        separator = '\t';
    }
    if (memchr(line->data, '"', line->length) == NULL) {
        split_unquoted(row, line, separator);
        return PLP_SUCCESS;
    }
    records->store.length = 0;
    records->ended = false;
    csv_set_delim(&records->parser, (unsigned char)separator);
    if (feed(records, line, 0) && !records->ended) {
        PLP_TRY(finish_quoted_cell(records, error));
    }
    if (records->store.failed) {
        return PLP_NO_MEMORY(error);
    }
    for (size_t i = 0; i < row->count; i++) {
        row->cells[i] = records->store.data + records->starts[i];
    }
    return PLP_SUCCESS;
}

bool plp_cell_is_missing(const char *text) {
    static const char *const words[] = {"",     "nan",  "na",     "n/a",   "#n/a",
                                        "<na>", "null", "\u2013", "\u2014"};
    for (size_t i = 0; i < PLP_COUNT(words) && !plp_is_digit(*text); i++) {
        if (plp_name_equal(text, words[i])) {
            return true;
        }
    }
    return false;
}
