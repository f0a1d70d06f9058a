#include "io/sheet/rows.h"

#include "base/names.h"

#include <string.h>

/* Such as #DIV/0!, #N/A or #####, in any language. #NV is German for #N/A. */
static bool is_error_cell(const plp_record *row) {
    const char *cell = row->cells[0];
    if (cell[strspn(cell, "#ABCDEFGHIJKLMNOPQRSTUVWXYZ/0!?")] == '\0') {
        return strpbrk(cell, "/!?") != NULL || row->filled > 1 || strcmp(cell, "#NV") == 0;
    }
    return strchr(cell, ' ') == NULL && strchr("!?", cell[strlen(cell) - 1]) != NULL;
}

/* Whether a number stands in one of the numeric columns. */
static bool has_number(const plp_sheet *sheet, const plp_record *row) {
    for (size_t i = 0; i < sheet->count && i < row->filled; i++) {
        plp_number number;
        if (plp_column_is_numeric(&sheet->columns[i]) &&
            (plp_is_digit(*row->cells[i]) || plp_number_scan(row->cells[i], &number))) {
            return true;
        }
    }
    return false;
}

/* "#3" may be a label and "#DIV/0!" is a spreadsheet's error: neither row may vanish unsaid. */
static bool is_comment(plp_sheet *sheet, const plp_record *row) {
    if (row->count == 0 || row->cells[0][0] != '#') {
        return false;
    }
    const bool labelled = row->filled > 1 && row->count == sheet->count && row->cells[0][1] != ' ';
    if (sheet->columns[0].heading.known ? is_error_cell(row) : labelled) {
        return false;
    }
    if (!sheet->noted_comment && has_number(sheet, row)) {
        plp_notes_add(sheet->notes,
                      "Line %llu of %s holds numbers but starts with #; such rows are skipped "
                      "as comments.",
                      (unsigned long long)row->line, plp_sheet_name(sheet));
        sheet->noted_comment = true;
    }
    return true;
}

/* As where files were joined end to end. */
static bool repeats_header(const plp_sheet *sheet, const plp_record *row) {
    for (size_t i = 0; i < sheet->count; i++) {
        if (strcmp(i < row->count ? row->cells[i] : "", sheet->columns[i].text) != 0) {
            return false;
        }
    }
    return true;
}

/* A line drawn across the table, as in ---|--- or -,-,-, or a Markdown fence around it. */
static bool is_rule(const plp_record *row) {
    for (size_t i = 0; i < row->filled; i++) {
        const char *cell = row->cells[i];
        if (plp_is_digit(*cell) || cell[strspn(cell, "-=_:+")] != '\0') {
            return row->filled == 1 && strncmp(cell, "```", 3) == 0;
        }
    }
    return row->filled > 1 || (row->filled == 1 && strlen(row->cells[0]) >= 3);
}

/* The place in `words` of the row's first text, or -1. */
static int find_label(const plp_record *row, const char *const *words, size_t count) {
    size_t first = 0;
    while (first < row->filled && row->cells[first][0] == '\0') {
        first++;
    }
    for (size_t i = 0; i < count && first < row->filled && !plp_is_digit(*row->cells[first]); i++) {
        if ((*row->cells[first] | ' ') == *words[i] &&
            plp_name_equal(row->cells[first], words[i])) {
            return (int)i;
        }
    }
    return -1;
}

/* A row of sums is no design. One of averages may be, so it stays, with a note. */
static bool is_total(const plp_sheet *sheet, const plp_record *row) {
    static const char *const words[] = {"average", "avg",    "mean",     "total",
                                        "totals",  "total:", "subtotal", "grand total",
                                        "sum",     "summe",  "gesamt"};
    enum { FIRST_SUM = 3 };
    const int word = find_label(row, words, PLP_COUNT(words));
    if (word >= FIRST_SUM) {
        plp_notes_add(sheet->notes, "Rows of %s labelled '%s' are taken for sums and skipped.",
                      plp_sheet_name(sheet), words[word]);
    } else if (word >= 0 && !sheet->columns[0].heading.known) {
        plp_notes_add(sheet->notes,
                      "Rows of %s labelled '%s' are read like any other; remove "
                      "them if they only sum up the rest.",
                      plp_sheet_name(sheet), words[word]);
    }
    return word >= FIRST_SUM;
}

bool plp_row_is_filler(plp_sheet *sheet, const plp_record *row) {
    return (row->filled == 0 && !row->unclosed && !row->too_wide) || is_comment(sheet, row) ||
           repeats_header(sheet, row) || is_rule(row) || is_total(sheet, row) ||
           plp_preamble_repeats(&sheet->preamble, row);
}

bool plp_row_holds_units(const plp_sheet *sheet, const plp_record *row) {
    bool any = false;
    for (size_t i = 0; i < sheet->count && i < row->filled; i++) {
        const plp_sheet_column *column = &sheet->columns[i];
        any = any || (plp_column_is_numeric(column) && !plp_cell_is_missing(row->cells[i]) &&
                      plp_unit_find(row->cells[i], column->heading.dimension) != NULL);
    }
    return any && !has_number(sheet, row);
}

static bool same_unit(const char *unit, const plp_heading *heading) {
    return plp_unit_find(unit, heading->dimension) ==
           plp_unit_find(heading->unit, heading->dimension);
}

static bool repeats_units(const plp_sheet *sheet, const plp_record *row) {
    for (size_t i = 0; i < sheet->count && i < row->filled; i++) {
        const plp_sheet_column *column = &sheet->columns[i];
        if (plp_column_is_numeric(column) && !plp_cell_is_missing(row->cells[i]) &&
            !same_unit(row->cells[i], &column->heading)) {
            return false;
        }
    }
    return true;
}

/* Whether the row has a name where numbers belong, and if so whether it means what the header does.
 */
static bool is_header(const plp_sheet *sheet, const plp_record *row, bool *same) {
    bool any = false;
    *same = true;
    for (size_t i = 0; i < sheet->count; i++) {
        const plp_heading *first = &sheet->columns[i].heading;
        plp_heading later;
        plp_heading_split(i < row->filled ? row->cells[i] : "", sheet->vocabulary, &later);
        any = any || (later.known && plp_column_is_numeric(&sheet->columns[i]));
        if (first->known || later.known) {
            const bool unit_follows = first->unit_below && later.unit[0] == '\0';
            *same = *same && plp_name_equal(later.name, first->name) &&
                    (!plp_column_is_numeric(&sheet->columns[i]) || unit_follows ||
                     same_unit(later.unit, first));
        }
    }
    return any;
}

/* Whether any numeric column is filled. */
static bool fills_numeric(const plp_sheet *sheet, const plp_record *row) {
    for (size_t i = 0; i < sheet->count && i < row->filled; i++) {
        if (plp_column_is_numeric(&sheet->columns[i]) && row->cells[i][0] != '\0') {
            return true;
        }
    }
    return false;
}

plp_code plp_row_holds_data(plp_sheet *sheet, const plp_record *row, bool *data, plp_error *error) {
    *data = !plp_row_is_filler(sheet, row);
    if (!*data || has_number(sheet, row) || !fills_numeric(sheet, row)) {
        return PLP_SUCCESS;
    }
    bool same = true;
    if (is_header(sheet, row, &same)) {
        *data = false;
    } else if (plp_row_holds_units(sheet, row)) {
        *data = false;
        same = repeats_units(sheet, row);
    }
    if (*data || same) {
        return PLP_SUCCESS;
    }
    const plp_code code = PLP_REFUSE(error,
                                     "this row gives other columns or units than the header on "
                                     "line %llu; make them alike, or split the file here",
                                     (unsigned long long)sheet->header_line);
    return plp_sheet_locate(sheet, row->line, code, error);
}
