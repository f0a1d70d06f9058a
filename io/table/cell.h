/* The numbers of a table as text. */
#ifndef PLP_IO_TABLE_CELL_H
#define PLP_IO_TABLE_CELL_H

#include "io/table/table.h"
#include "io/text/digits.h"

#include <math.h>

/* An SI value in `unit`. Rounding in kelvin must not turn 0 degC into 6e-14, nor may zero have a
 * sign. */
static inline double plp_shown_number(const plp_unit *unit, double value) {
    const double shown = plp_from_si(unit, value);
    return fabs(shown) < 1e-13 * unit->offset ? 0 : shown + 0.0;
}

/* The cells of up to a batch of rows, from `row` on, to seven digits. */
void plp_column_digits(const plp_column *column, size_t row, size_t count, plp_digits *digits);

/* Files have seven digits for a sweep, where speed matters, and ten otherwise. */
bool plp_is_sweep(const plp_table *table);
/* Appends a cell with that many digits. False if it is empty. */
bool plp_add_number(plp_text *text, const plp_table *table, const plp_column *column, size_t row);

#endif
