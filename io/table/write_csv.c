/* CSV as in RFC 4180, with line feeds. Parts and notes have no place in it. */
#include "io/table/write.h"

#include <string.h>

enum { MOST_BATCHED_COLUMNS = 64 };

static bool is_signed_number(const char *text) {
    static const char digits[] = "0123456789";
    text += 1 + strspn(text + 1, "0123456789.,");
    if (*text == 'e' || *text == 'E') {
        text += text[1] == '+' || text[1] == '-' ? 2 : 1;
        text += strspn(text, digits);
    }
    return *text == '\0' || strcmp(text, "%") == 0;
}

/* Whether a spreadsheet would run the cell as a formula. */
static bool is_formula(const char *text) {
    text += strspn(text, " \t\r\n");
    return *text == '=' || *text == '@' ||
           ((*text == '+' || *text == '-') && !is_signed_number(text));
}

static void add_cell(plp_text *text, const char *cell) {
    const bool quoted = cell[strcspn(cell, ",;\"\t\r\n")] != '\0';
    plp_text_append(text, "\"", quoted);
    plp_text_append(text, "'", is_formula(cell));
    for (const char *quote = strchr(cell, '"'); quote != NULL; quote = strchr(cell, '"')) {
        plp_text_append(text, cell, (size_t)(quote - cell));
        plp_text_add(text, "\"\"");
        cell = quote + 1;
    }
    plp_text_add(text, cell);
    plp_text_append(text, "\"", quoted);
}

static void write_head(plp_writer *writer, const plp_table *table, plp_text *text) {
    (void)writer;
    plp_text heading = {0};
    for (size_t i = 0; i < plp_table_columns(table); i++) {
        const plp_column *column = plp_table_column(table, i);
        heading.length = 0;
        plp_text_printf(&heading, *column->unit.name != '\0' ? "%s [%s]" : "%s%s", column->name,
                        column->unit.name);
        plp_text_append(text, ",", i > 0);
        add_cell(text, plp_text_string(&heading));
    }
    plp_text_add(text, "\n");
    text->failed = text->failed || heading.failed;
    plp_text_free(&heading);
}

static void write_row(const plp_table *table, size_t row, plp_text *text) {
    for (size_t i = 0; i < plp_table_columns(table); i++) {
        const plp_column *column = plp_table_column(table, i);
        plp_text_append(text, ",", i > 0);
        if (column->numbers != NULL) {
            plp_add_number(text, table, column, row);
        } else {
            add_cell(text, column->texts[row]);
        }
    }
    plp_text_add(text, "\n");
}

/* ---- The same bytes for a sweep, a batch of rows at a time ---- */

/* A column's numbers, or where its last text was written: texts tend to repeat. */
typedef struct batched_column {
    plp_digits digits;
    const char *const *texts;
    const char *last;
    size_t offset, length;
} batched_column;

/* Goes on from `out`, which is within `text`, and leaves `room` after the cell. NULL on failure. */
static char *put_text(batched_column *column, const char *cell, size_t room, char *out,
                      plp_text *text) {
    text->length = (size_t)(out - text->data);
    if (cell != column->last) {
        column->last = cell;
        column->offset = text->length;
        add_cell(text, cell);
        column->length = text->length - column->offset;
        return plp_text_reserve(text, room) ? text->data + text->length : NULL;
    }
    if (text->capacity - text->length <= column->length + room &&
        !plp_text_reserve(text, column->length + room)) {
        return NULL;
    }
    out = memcpy(text->data + text->length, text->data + column->offset, column->length);
    return out + column->length;
}

static void write_batch(batched_column *columns, size_t count, size_t from, size_t rows,
                        plp_text *text) {
    const size_t room = rows * count * (PLP_DIGITS_ROOM + 1);
    if (!plp_text_reserve(text, room)) {
        return;
    }
    char *out = text->data + text->length;
    for (size_t row = 0; row < rows; row++) {
        for (batched_column *column = columns; column < columns + count; column++) {
            if (column->texts == NULL) {
                out = plp_digits_put(out, &column->digits, row);
            } else if (*column->texts[from + row] != '\0') {
                out = put_text(column, column->texts[from + row], room, out, text);
                if (out == NULL) {
                    return;
                }
            }
            *out++ = ',';
        }
        out[-1] = '\n';
    }
    *out = '\0';
    text->length = (size_t)(out - text->data);
}

static void write_batches(const plp_rows *rows, plp_text *text) {
    const plp_column *const *columns = plp_table_column_list(rows->table);
    const size_t count = plp_table_columns(rows->table);
    batched_column batches[MOST_BATCHED_COLUMNS];
    for (size_t i = 0; i < count; i++) {
        batches[i].texts = columns[i]->texts;
        batches[i].last = NULL;
    }
    for (size_t from = rows->from; from < rows->to; from += PLP_DIGITS_BATCH) {
        const size_t size = rows->to - from < PLP_DIGITS_BATCH ? rows->to - from : PLP_DIGITS_BATCH;
        for (size_t i = 0; i < count; i++) {
            if (batches[i].texts == NULL) {
                plp_column_digits(columns[i], from, size, &batches[i].digits);
            }
        }
        write_batch(batches, count, from, size, text);
    }
}

static void write_rows(const plp_writer *writer, const plp_rows *rows, plp_text *text) {
    (void)writer;
    const size_t count = plp_table_columns(rows->table);
    if (plp_is_sweep(rows->table) && count > 0 && count <= MOST_BATCHED_COLUMNS) {
        write_batches(rows, text);
        return;
    }
    for (size_t row = rows->from; row < rows->to; row++) {
        write_row(rows->table, row, text);
    }
}

static void write_tail(const plp_writer *writer, const plp_table *table, plp_text *text) {
    (void)writer;
    (void)table;
    (void)text;
}

const plp_file_format plp_csv_format = {"csv", .head = write_head, .rows = write_rows,
                                        .tail = write_tail};
