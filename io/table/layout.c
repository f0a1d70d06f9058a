#include "io/table/layout.h"

#include "base/utf8.h"

#include <string.h>

enum {
    NUMBER_WIDTH = 10, /* of a column whose cells are not known yet */
    ERROR_WIDTH = 9,   /* more, for its standard error */
    NAME_WIDTH = 14,
    WARNING_WIDTH = 18,
    PROSE_WIDTH = 22 /* longer texts may be wrapped to this */
};

/* In order of their claim to the screen. */
typedef enum rank {
    ESSENTIAL,
    ROW_NAME, /* the label of a list of designs */
    ASKED,
    LEADING,
    VARIED,
    WARNINGS,
    LISTED, /* a key in a list of designs, which may have many */
    LABEL,
    RESULT,
    OTHER,
    CONSTANT,
    HIDDEN
} rank;

size_t plp_display_width(const char *text, size_t length) {
    size_t width = 0;
    for (size_t i = 0; i < length; i++) {
        width += !plp_utf8_continues(text[i]);
    }
    return width;
}

size_t plp_line_length(const char *text, size_t width, const char *breaks) {
    size_t after_break = 0;
    size_t length = 0;
    for (size_t used = 0; text[length] != '\0'; length++) {
        if (strchr(breaks, text[length]) != NULL) {
            after_break = length + 1;
        }
        if (!plp_utf8_continues(text[length]) && ++used > width && length > 0) {
            return after_break > 0 ? after_break : length;
        }
    }
    return length;
}

static size_t larger(size_t a, size_t b) { return a > b ? a : b; }
static size_t smaller(size_t a, size_t b) { return a < b ? a : b; }

static size_t longest_word(const char *text, const char *breaks) {
    size_t longest = 0;
    while (*text != '\0') {
        const size_t length = strcspn(text, breaks);
        longest = larger(longest, plp_display_width(text, length));
        text += length + (text[length] != '\0');
    }
    return longest;
}

/* What a column needs at the least, and what it takes with nothing wrapped. */
typedef struct column_size {
    size_t least, natural;
    size_t changes; /* from row to row */
    bool empty, constant;
} column_size;

static bool differs_from_previous(const plp_column *column, size_t row) {
    if (column->texts != NULL) {
        return strcmp(column->texts[row], column->texts[row - 1]) != 0;
    }
    return column->numbers[row] != column->numbers[row - 1];
}

static bool is_warnings(const plp_column *column) {
    return column->texts != NULL && strcmp(column->name, "warnings") == 0;
}

const char *plp_cell_to_fit(const plp_column *column, size_t row, size_t width,
                            char buffer[PLP_CELL_BYTES]) {
    const char *cell = plp_cell_text(column, row, buffer);
    if (!is_warnings(column) || strlen(cell) <= width || strchr(cell, ' ') == NULL) {
        return cell;
    }
    int others = 0;
    for (const char *letter = cell; *letter != '\0'; letter++) {
        others += *letter == ' ';
    }
    plp_format(buffer, PLP_CELL_BYTES, "%.*s +%d", (int)strcspn(cell, " "), cell, others);
    return buffer;
}

static column_size measure(const plp_column *column, size_t rows, bool streaming) {
    column_size size = {0};
    size_t word = 0;
    for (size_t row = 0; row < rows; row++) {
        char buffer[PLP_CELL_BYTES];
        const char *cell = plp_cell_text(column, row, buffer);
        size.natural = larger(size.natural, plp_display_width(cell, strlen(cell)));
        word = larger(word, longest_word(cell, column->texts != NULL ? " " : ""));
        size.changes += row > 0 && differs_from_previous(column, row);
    }
    if (streaming) {
        word = column->texts != NULL ? NAME_WIDTH : NUMBER_WIDTH;
        word += column->error != NULL ? ERROR_WIDTH : 0;
        word = is_warnings(column) ? WARNING_WIDTH : word;
        size.natural = is_warnings(column) ? PLP_SCREEN_WIDTH : word;
    }
    size.constant = size.changes == 0 && rows > 1;
    size.changes += size.changes > 0 && column->texts != NULL ? rows : 0; /* names go first */
    size.empty = size.natural == 0 && rows > 0;
    if (is_warnings(column) && size.natural > word) {
        word += strlen(" +1");
    }
    const size_t cells = larger(smaller(word, PROSE_WIDTH), smaller(size.natural, NAME_WIDTH));
    const size_t heading =
        larger(longest_word(column->name, "_ "), strlen(plp_column_screen_unit(column)->name));
    size.least = larger(cells, smaller(heading, PROSE_WIDTH));
    size.natural = larger(size.natural, size.least);
    return size;
}

typedef struct columns_seen {
    bool of_list;
    bool asked;             /* some column so far was, and its warnings belong with it */
    size_t results, labels; /* seen so far */
} columns_seen;

static rank rank_of(const plp_column *column, column_size size, columns_seen *seen) {
    seen->asked = seen->asked || column->asked;
    if (column->use == PLP_USE_DETAIL || size.empty || plp_column_is_folded(column)) {
        return HIDDEN;
    }
    if (strcmp(column->name, "status") == 0) {
        return ESSENTIAL;
    }
    if (is_warnings(column)) {
        return seen->asked ? ASKED : WARNINGS;
    }
    if (column->asked && column->use != PLP_USE_OBJECTIVE) {
        return ASKED;
    }
    const bool searched = column->output != NULL && (column->output->needs & PLP_SCOPE_SEARCHES);
    if (searched || strncmp(column->name, "measured_", 9) == 0 ||
        strncmp(column->name, "max_power", 9) == 0 || strcmp(column->name, "regime") == 0) {
        return LEADING;
    }
    switch (column->use) {
    case PLP_USE_OBJECTIVE:
        return ESSENTIAL;
    case PLP_USE_MAIN:
        return seen->results++ == 0 || strcmp(column->name, "mass_flow") == 0 ? LEADING : RESULT;
    case PLP_USE_INPUT:
        return size.constant ? CONSTANT : (seen->of_list ? LISTED : VARIED);
    default:
        if (column->texts != NULL && seen->labels++ == 0) {
            return seen->of_list ? ROW_NAME : LABEL;
        }
        return size.constant ? CONSTANT : OTHER;
    }
}

/* Wider tables have their later columns left to CSV and JSON, except those of a result. */
enum { MOST_CANDIDATES = 128, LEADING_CANDIDATES = 80 };

typedef struct column_bid {
    size_t column;
    column_size size;
    rank rank;
    bool shown;
} column_bid;

static size_t list_candidates(const plp_table *table, bool streaming, column_bid *candidates) {
    const size_t columns = plp_table_columns(table);
    const size_t count = smaller(columns, MOST_CANDIDATES);
    columns_seen seen = {.of_list = plp_table_kind_of(table) == PLP_TABLE_POINTS};
    for (size_t i = 0; i < count; i++) {
        const size_t index = i < LEADING_CANDIDATES ? i : i + columns - count;
        const plp_column *column = plp_table_column(table, index);
        const size_t rows = column->use == PLP_USE_DETAIL ? 0 : plp_table_rows(table);
        const column_size size = measure(column, rows, streaming);
        candidates[i] = (column_bid){index, size, rank_of(column, size, &seen), false};
    }
    return count;
}

/* Of the inputs, those that change most often tell the rows apart best. */
static bool comes_before(const column_bid *a, const column_bid *b) {
    return a->rank != b->rank
               ? a->rank < b->rank
               : (a->rank == VARIED || a->rank == LISTED) && a->size.changes > b->size.changes;
}

static column_bid *next_in_line(column_bid *candidates, size_t count) {
    column_bid *best = NULL;
    for (column_bid *next = candidates; next < candidates + count; next++) {
        if (next->rank != HIDDEN && (best == NULL || comes_before(next, best))) {
            best = next;
        }
    }
    return best;
}

/* Returns the width that is left over. */
static size_t admit(column_bid *candidates, size_t count, plp_layout *layout) {
    size_t spare = PLP_SCREEN_WIDTH + PLP_GAP;
    size_t shown = 0;
    for (column_bid *next; (next = next_in_line(candidates, count)) != NULL; next->rank = HIDDEN) {
        next->shown = next->size.least + PLP_GAP <= spare && shown < PLP_MOST_SHOWN;
        spare -= next->shown ? next->size.least + PLP_GAP : 0;
        shown += next->shown;
        layout->crowded_out += !next->shown;
    }
    return spare;
}

plp_layout plp_layout_choose(const plp_table *table, bool streaming) {
    column_bid candidates[MOST_CANDIDATES];
    const size_t count = list_candidates(table, streaming, candidates);
    plp_layout layout = {.crowded_out = plp_table_columns(table) - count};
    size_t spare = admit(candidates, count, &layout);
    size_t natural[PLP_MOST_SHOWN] = {0};
    for (size_t i = 0; i < count; i++) {
        if (candidates[i].shown) {
            natural[layout.count] = candidates[i].size.natural;
            layout.column[layout.count] = candidates[i].column;
            layout.width[layout.count++] = candidates[i].size.least;
        }
    }
    for (size_t round = 0; round < PLP_SCREEN_WIDTH; round++) {
        for (size_t i = 0; i < layout.count && spare > 0; i++) {
            const bool grows = layout.width[i] < natural[i];
            layout.width[i] += grows;
            spare -= grows;
        }
    }
    return layout;
}
