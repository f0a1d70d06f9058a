/* JSON: {"units": {...}, "rows": [{...}, ...], "notes": [...], "parts": {...}}, one row a line. A
 * part has the same members, and perhaps a "title". An empty number is null. */
#include "base/utf8.h"
#include "io/table/write.h"

/* Stops also at what is not UTF-8, as in a path in another encoding or a message cut short. */
static size_t plain_length(const char *string) {
    size_t length = 0;
    while ((unsigned char)string[length] >= ' ' && string[length] != '"' &&
           string[length] != '\\' && plp_utf8_character_length(string + length) > 0) {
        length += plp_utf8_character_length(string + length);
    }
    return length;
}

static void add_string(plp_text *text, const char *string) {
    plp_text_add(text, "\"");
    for (;;) {
        const size_t plain = plain_length(string);
        plp_text_append(text, string, plain);
        const unsigned char special = (unsigned char)string[plain];
        if (special == '\0') {
            break;
        }
        if (special == '"' || special == '\\') {
            plp_text_printf(text, "\\%c", special);
        } else {
            plp_text_printf(text, "\\u%04x", special < ' ' ? special : 0xFFFDU);
        }
        string += plain + 1;
    }
    plp_text_add(text, "\"");
}

static void add_name(plp_text *text, const char *name, bool first) {
    plp_text_add(text, first ? "" : ", ");
    add_string(text, name);
    plp_text_add(text, ": ");
}

static void write_head(plp_writer *writer, const plp_table *table, plp_text *text) {
    (void)writer;
    plp_text_add(text, "{");
    if (plp_table_title(table) != NULL) {
        add_name(text, "title", true);
        add_string(text, plp_table_title(table));
        plp_text_add(text, ",\n");
    }
    plp_text_add(text, "\"units\": {");
    bool first = true;
    for (size_t i = 0; i < plp_table_columns(table); i++) {
        const plp_column *column = plp_table_column(table, i);
        if (column->numbers != NULL) {
            add_name(text, column->name, first);
            add_string(text, column->unit.name);
            first = false;
        }
    }
    plp_text_add(text, "},\n\"rows\": [");
}

static void write_rows(const plp_writer *writer, const plp_rows *rows, plp_text *text) {
    (void)writer;
    for (size_t row = rows->from; row < rows->to; row++) {
        plp_text_add(text, rows->opening && row == rows->from ? "\n{" : ",\n{");
        for (size_t i = 0; i < plp_table_columns(rows->table); i++) {
            const plp_column *column = plp_table_column(rows->table, i);
            add_name(text, column->name, i == 0);
            if (column->numbers == NULL) {
                add_string(text, column->texts[row]);
            } else if (!plp_add_number(text, rows->table, column, row)) {
                plp_text_add(text, "null");
            }
        }
        plp_text_add(text, "}");
    }
}

static void add_notes_and_parts(const plp_table *table, plp_text *text) {
    plp_text_add(text, "\n],\n\"notes\": [");
    for (size_t i = 0; plp_table_note(table, i) != NULL; i++) {
        plp_text_add(text, i > 0 ? ",\n" : "");
        add_string(text, plp_table_note(table, i));
    }
    plp_text_add(text, "],\n\"parts\": {");
    for (size_t i = 0; plp_table_part_name(table, i) != NULL; i++) {
        const plp_table *part = plp_table_part(table, plp_table_part_name(table, i));
        add_name(text, plp_table_part_name(table, i), i == 0);
        write_head(NULL, part, text);
        write_rows(NULL, &(plp_rows){part, 0, plp_table_rows(part), true}, text);
        add_notes_and_parts(part, text);
    }
    plp_text_add(text, "}}");
}

static void write_tail(const plp_writer *writer, const plp_table *table, plp_text *text) {
    (void)writer;
    add_notes_and_parts(table, text);
    plp_text_add(text, "\n");
}

const plp_file_format plp_json_format = {"json", .head = write_head, .rows = write_rows,
                                         .tail = write_tail};
