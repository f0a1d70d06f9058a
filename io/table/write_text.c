/* Tables for people, in 100 columns. A result of one row is listed from top to bottom. */
#include "io/table/write.h"

#include <string.h>

enum { NAME_WIDTH = 25, HALF_WIDTH = PLP_SCREEN_WIDTH / 2, LONG_LIST = 12 };

static void add_spaces(plp_text *text, size_t count) {
    if (plp_text_reserve(text, count)) {
        memset(text->data + text->length, ' ', count);
        text->length += count;
        text->data[text->length] = '\0';
    }
}

static void end_line(plp_text *text) {
    while (text->length > 0 && text->data[text->length - 1] == ' ') {
        text->length--;
    }
    plp_text_add(text, "\n");
}

/* Control characters in a label would move the cursor, so they become spaces. */
static void add_printable(plp_text *text, const char *bytes, size_t length) {
    const size_t start = text->length;
    plp_text_append(text, bytes, length);
    for (size_t i = start; i < text->length; i++) {
        if ((unsigned char)text->data[i] < ' ') {
            text->data[i] = ' ';
        }
    }
}

/* Writes as much of `cell` as fits, padded to `width`, and returns the rest. */
static const char *add_piece(plp_text *text, const char *cell, size_t width, const char *breaks,
                             bool to_the_right) {
    const size_t taken = plp_line_length(cell, width, breaks);
    const size_t length = taken - (cell[taken] != '\0' && strchr(breaks, cell[taken - 1]) != NULL);
    const size_t used = plp_display_width(cell, length);
    const size_t padding = used < width ? width - used : 0;
    add_spaces(text, to_the_right ? padding : 0);
    add_printable(text, cell, length);
    add_spaces(text, to_the_right ? 0 : padding);
    return cell + taken;
}

/* The first line goes on from what is there, which is `indent` wide. */
static void add_paragraph(plp_text *text, const char *words, size_t indent) {
    for (bool first = true; *words != '\0'; first = false) {
        add_spaces(text, first ? 0 : indent);
        words = add_piece(text, words, PLP_SCREEN_WIDTH - indent, " ", false);
        end_line(text);
    }
}

/* One cell for each shown column, on as many lines as the longest needs. */
static void add_cells(const plp_layout *layout, const plp_table *table, const char **cells,
                      const char *breaks, plp_text *text) {
    for (bool more = true; more;) {
        more = false;
        for (size_t i = 0; i < layout->count; i++) {
            const bool numeric = plp_table_column(table, layout->column[i])->numbers != NULL;
            const size_t length = plp_display_width(cells[i], strlen(cells[i]));
            const bool overflows = numeric && *breaks == ' ' && length > layout->width[i];
            add_spaces(text, i > 0 ? PLP_GAP : 0);
            cells[i] =
                add_piece(text, cells[i], overflows ? length : layout->width[i], breaks, numeric);
            more = more || *cells[i] != '\0';
        }
        end_line(text);
    }
}

static void add_headings(const plp_layout *layout, const plp_table *table, plp_text *text) {
    const char *names[PLP_MOST_SHOWN];
    const char *units[PLP_MOST_SHOWN];
    bool any_unit = false;
    for (size_t i = 0; i < layout->count; i++) {
        const plp_column *column = plp_table_column(table, layout->column[i]);
        names[i] = column->name;
        units[i] = plp_column_screen_unit(column)->name;
        any_unit = any_unit || *units[i] != '\0';
    }
    add_cells(layout, table, names, "_ ", text);
    if (any_unit) {
        add_cells(layout, table, units, " ", text);
    }
    for (size_t i = 0; i < layout->count; i++) {
        add_spaces(text, i > 0 ? PLP_GAP : 0);
        for (size_t dash = 0; dash < layout->width[i]; dash++) {
            plp_text_add(text, "-");
        }
    }
    end_line(text);
}

/* The message of a bad row is shown even where messages are not: it says what to mend. */
static void add_complaint(const plp_table *table, size_t row, plp_text *text) {
    const plp_column *message = plp_table_find(table, "message");
    const char *const *status = plp_table_texts(table, "status");
    if (status != NULL && message != NULL && message->texts != NULL &&
        message->use == PLP_USE_DETAIL && *message->texts[row] != '\0' &&
        strcmp(status[row], plp_status_name(PLP_INVALID_INPUT)) == 0) {
        add_spaces(text, PLP_GAP);
        add_paragraph(text, message->texts[row], PLP_GAP);
    }
}

static void add_rows(const plp_layout *layout, const plp_rows *rows, plp_text *text) {
    for (size_t row = rows->from; row < rows->to; row++) {
        char buffers[PLP_MOST_SHOWN][PLP_CELL_BYTES];
        const char *cells[PLP_MOST_SHOWN];
        for (size_t i = 0; i < layout->count; i++) {
            const plp_column *column = plp_table_column(rows->table, layout->column[i]);
            cells[i] = plp_cell_to_fit(column, row, layout->width[i], buffers[i]);
        }
        add_cells(layout, rows->table, cells, " ", text);
        add_complaint(rows->table, row, text);
    }
}

/* ---- One row ---- */

typedef enum group { INPUTS, RESULTS, DETAILS, GROUPS } group;

static group group_of(const plp_column *column) {
    if (column->use == PLP_USE_OBJECTIVE || column->use == PLP_USE_MAIN) {
        return RESULTS;
    }
    return column->use == PLP_USE_DETAIL ? DETAILS : INPUTS;
}

/* The index-th column of a group that has something to show, or NULL. */
static const plp_column *entry_at(const plp_table *table, group wanted, size_t index) {
    for (size_t i = 0; i < plp_table_columns(table); i++) {
        const plp_column *column = plp_table_column(table, i);
        char buffer[PLP_CELL_BYTES];
        const bool in_notes =
            plp_table_kind_of(table) == PLP_TABLE_SOLVE && strcmp(column->name, "message") == 0;
        if (group_of(column) == wanted && !in_notes && !plp_column_is_folded(column) &&
            *plp_cell_text(column, 0, buffer) != '\0' && index-- == 0) {
            return column;
        }
    }
    return NULL;
}

static void entry_text(const plp_column *column, plp_text *entry) {
    char buffer[PLP_CELL_BYTES];
    entry->length = 0;
    plp_text_printf(entry, "%-*s %s %s", NAME_WIDTH - 1, column->name,
                    plp_cell_text(column, 0, buffer), plp_column_screen_unit(column)->name);
}

/* A long group goes in two halves, side by side. */
static void add_group(const plp_table *table, group shown, plp_text *entry, plp_text *text) {
    size_t count = 0;
    for (; entry_at(table, shown, count) != NULL; count++) {
    }
    const size_t lines = count > LONG_LIST && shown != RESULTS ? (count + 1) / 2 : count;
    for (size_t line = 0; line < lines; line++) {
        const plp_column *right = entry_at(table, shown, lines + line);
        entry_text(entry_at(table, shown, line), entry);
        if (right != NULL && entry->length <= HALF_WIDTH) {
            add_piece(text, plp_text_string(entry), HALF_WIDTH, " ", false);
            entry_text(right, entry);
            add_paragraph(text, plp_text_string(entry), HALF_WIDTH);
            continue;
        }
        const char *rest = add_piece(text, plp_text_string(entry), PLP_SCREEN_WIDTH, " ", false);
        end_line(text);
        add_spaces(text, *rest != '\0' ? NAME_WIDTH : 0);
        add_paragraph(text, rest, NAME_WIDTH);
        if (right != NULL) {
            entry_text(right, entry);
            add_paragraph(text, plp_text_string(entry), 0);
        }
    }
}

static void add_list(const plp_table *table, plp_text *text) {
    plp_text entry = {0};
    bool first = true;
    for (group shown = INPUTS; shown < GROUPS; shown++) {
        if (entry_at(table, shown, 0) != NULL) {
            plp_text_add(text, first ? "" : "\n");
            add_group(table, shown, &entry, text);
            first = false;
        }
    }
    text->failed = text->failed || entry.failed;
    plp_text_free(&entry);
}

/* ---- The whole ---- */

static void add_omissions(const plp_layout *layout, plp_text *text) {
    if (layout->crowded_out > 0) {
        plp_text_add(text, "(CSV and JSON have more columns.)\n");
    }
}

static void add_notes(const plp_table *table, plp_text *text) {
    for (size_t i = 0; plp_table_note(table, i) != NULL; i++) {
        plp_text_add(text, "Note: ");
        add_paragraph(text, plp_table_note(table, i), strlen("Note: "));
    }
}

/* Measurements by the thousand would bury their summaries. */
static size_t rows_to_show(const plp_table *result, size_t rows) {
    enum { MOST_ROWS = 150, FIRST_ROWS = 30 };
    const plp_table_kind kind = plp_table_kind_of(result);
    const bool capped = kind == PLP_TABLE_VALIDATION || kind == PLP_TABLE_CALIBRATION ||
                        kind == PLP_TABLE_REDUCTION;
    return capped && rows > MOST_ROWS ? FIRST_ROWS : rows;
}

static void add_part(const plp_table *result, const plp_table *part, plp_text *text) {
    const size_t shown = rows_to_show(result, plp_table_rows(part));
    const plp_layout layout = plp_layout_choose(part, false);
    add_paragraph(text, plp_table_title(part), 0);
    if (plp_table_rows(part) == 1 && layout.crowded_out > 0) {
        add_list(part, text);
    } else {
        add_headings(&layout, part, text);
        add_rows(&layout, &(plp_rows){part, 0, shown, true}, text);
    }
    if (shown < plp_table_rows(part)) {
        plp_text_printf(text, "(JSON has %zu more rows.)\n", plp_table_rows(part) - shown);
    }
    add_notes(part, text);
}

static void add_summaries(const plp_table *table, bool first, plp_text *text) {
    for (size_t i = 0; plp_table_part_name(table, i) != NULL; i++) {
        const plp_table *part = plp_table_part(table, plp_table_part_name(table, i));
        if (plp_table_title(part) != NULL) {
            plp_text_add(text, first ? "" : "\n");
            add_part(table, part, text);
            first = false;
        }
    }
    plp_text_add(text, first || plp_table_note(table, 0) == NULL ? "" : "\n");
    add_notes(table, text);
}

/* Leaves the layout empty where no rows are to follow. A tolerance study is its summaries. */
static void write_head(plp_writer *writer, const plp_table *table, plp_text *text) {
    if (plp_table_kind_of(table) == PLP_TABLE_TOLERANCE) {
        return;
    }
    if (plp_table_rows(table) == 1 && !writer->streaming) {
        add_list(table, text);
        return;
    }
    writer->layout = plp_layout_choose(table, writer->streaming);
    add_headings(&writer->layout, table, text);
}

static void write_rows(const plp_writer *writer, const plp_rows *rows, plp_text *text) {
    if (writer->layout.count > 0) {
        plp_rows shown = *rows;
        const size_t most = rows_to_show(rows->table, plp_table_rows(rows->table));
        shown.to = shown.to < most ? shown.to : most;
        add_rows(&writer->layout, &shown, text);
    }
}

static void write_tail(const plp_writer *writer, const plp_table *table, plp_text *text) {
    const size_t hidden = plp_table_rows(table) - rows_to_show(table, plp_table_rows(table));
    if (hidden > 0 && writer->layout.count > 0) {
        plp_text_printf(text, "(CSV and JSON have %zu more rows.)\n", hidden);
    }
    add_omissions(&writer->layout, text);
    const bool rows_shown =
        writer->format != &plp_none_format && plp_table_kind_of(table) != PLP_TABLE_TOLERANCE;
    if (rows_shown && plp_error_legend(table) != NULL) {
        plp_text_printf(text, "(%s)\n", plp_error_legend(table));
    }
    add_summaries(table, !rows_shown, text);
}

static void write_no_head(plp_writer *writer, const plp_table *table, plp_text *text) {
    (void)writer;
    (void)table;
    (void)text;
}

const plp_file_format plp_text_format = {"table", .head = write_head, .rows = write_rows,
                                         .tail = write_tail};
const plp_file_format plp_none_format = {"none", .head = write_no_head, .rows = write_rows,
                                         .tail = write_tail};
