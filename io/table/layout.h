/* Fitting a table to a terminal: which columns are shown, and how wide. */
#ifndef PLP_IO_TABLE_LAYOUT_H
#define PLP_IO_TABLE_LAYOUT_H

#include "io/table/readable.h"

enum { PLP_SCREEN_WIDTH = 100, PLP_GAP = 2, PLP_MOST_SHOWN = 32 };

typedef struct plp_layout {
    size_t count;
    size_t column[PLP_MOST_SHOWN];
    size_t width[PLP_MOST_SHOWN];
    size_t crowded_out; /* columns that did not fit */
} plp_layout;

/* With `streaming`, allows for rows that are yet to come. */
plp_layout plp_layout_choose(const plp_table *table, bool streaming);

/* Like plp_cell_text, but warnings that need more than `width` become the first and a count:
 * "low_tilt +2". */
const char *plp_cell_to_fit(const plp_column *column, size_t row, size_t width,
                            char buffer[PLP_CELL_BYTES]);

/* The characters in `length` bytes of UTF-8. */
size_t plp_display_width(const char *text, size_t length);

/* The bytes of `text` that go on a line of `width` characters. It breaks after one of `breaks` if
 * it can. */
size_t plp_line_length(const char *text, size_t width, const char *breaks);

#endif
