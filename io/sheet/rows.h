/* Tells the data of a sheet from what else stands below its header. */
#ifndef PLP_IO_SHEET_ROWS_H
#define PLP_IO_SHEET_ROWS_H

#include "io/sheet/state.h"

static inline bool plp_column_is_numeric(const plp_sheet_column *column) {
    return column->heading.known && column->heading.dimension != PLP_DIMENSIONS;
}

/* Whether the row is empty, a comment, a rule, a sum or the header again. */
bool plp_row_is_filler(plp_sheet *sheet, const plp_record *row);

/* Whether the row holds the units, as data loggers and papers put them below the names. */
bool plp_row_holds_units(const plp_sheet *sheet, const plp_record *row);

/* Refuses a later header or row of units that would change the meaning of the rows below it. */
plp_code plp_row_holds_data(plp_sheet *sheet, const plp_record *row, bool *data, plp_error *error);

#endif
