/* Numbers as people read them, on the terminal and in the report. */
#ifndef PLP_IO_TABLE_READABLE_H
#define PLP_IO_TABLE_READABLE_H

#include "io/table/table.h"

enum { PLP_CELL_BYTES = 48 };

static inline const plp_unit *plp_column_screen_unit(const plp_column *column) {
    return plp_screen_unit(&column->style->units, column->dimension);
}

/* Writes an SI value in `unit` with `digits` significant digits, or more for a temperature that
 * needs them. With a positive `error` it writes "0.84 ± 0.05", rounded to what the error supports.
 * Returns `buffer`, which is empty for NaN. */
const char *plp_readable_number(const plp_style *style, plp_dimension dimension,
                                const plp_unit *unit, double value, double error, int digits,
                                char buffer[PLP_CELL_BYTES]);

/* A cell in its screen unit, with its standard error. A number is written into `buffer`. */
const char *plp_cell_text(const plp_column *column, size_t row, char buffer[PLP_CELL_BYTES]);

/* What the reader needs to know of a table in which a shown cell has "±", or else NULL. */
const char *plp_error_legend(const plp_table *table);

#endif
