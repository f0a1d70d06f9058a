/* CSV as in RFC 4180, with line feeds. Parts and notes have no place in it. */
#include "io/write.h"

#include <string.h>

enum { SHORT_WORD = PLP_NUMBER_ROOM - 1 };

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

/* Copies a name such as "dry_out", which needs no care and fits the room of a number. Returns NULL
 * for any other text. */
static char *copy_word(char *out, const char *cell) {
    size_t i = 0;
    for (; i < SHORT_WORD && cell[i] >= 'A'; i++) {
        out[i] = cell[i];
    }
    return cell[i] == '\0' ? out + i : NULL;
}

static void write_row(const plp_column *const *columns, size_t count, size_t row,
                      plp_number_writer write_number, plp_text *text) {
    const size_t room = count * (PLP_NUMBER_ROOM + 1);
    if (!plp_text_reserve(text, room)) {
        return;
    }
    char *out = text->data + text->length;
    for (size_t i = 0; i < count; i++) {
        const plp_column *column = columns[i];
        char *end = column->numbers != NULL ? write_number(out, plp_shown_number(column, row))
                                            : copy_word(out, column->texts[row]);
        if (end == NULL) {
            text->length = (size_t)(out - text->data);
            add_cell(text, column->texts[row]);
            if (!plp_text_reserve(text, room)) {
                return;
            }
            end = text->data + text->length;
        }
        *end = ',';
        out = end + 1;
    }
    out[-1] = '\n';
    *out = '\0';
    text->length = (size_t)(out - text->data);
}

static void write_rows(const plp_writer *writer, const plp_rows *rows, plp_text *text) {
    (void)writer;
    const plp_column *const *columns = plp_table_column_list(rows->table);
    const size_t count = plp_table_columns(rows->table);
    const plp_number_writer write_number = plp_number_writer_for(rows->table);
    for (size_t row = rows->from; count > 0 && row < rows->to; row++) {
        write_row(columns, count, row, write_number, text);
    }
}

static void write_tail(const plp_writer *writer, const plp_table *table, plp_text *text) {
    (void)writer;
    (void)table;
    (void)text;
}

const plp_file_format plp_csv_format = {"csv", write_head, write_rows, write_tail};
