/* A CSV file as people save it: finds the separator, the header and the decimal mark, and skips
 * titles, comments and empty rows. Design lists, measurements and fluid tables all come this way.
 */
#ifndef PLP_IO_SHEET_SHEET_H
#define PLP_IO_SHEET_SHEET_H

#include "io/sheet/state.h"

plp_code plp_sheet_open(plp_notes *notes, const char *path, uint64_t limit,
                        const plp_vocabulary *vocabulary, plp_sheet **sheet, plp_error *error);
void plp_sheet_close(plp_sheet *sheet);

/* The next row of data, with a cell for every column, or NULL after the last. */
plp_code plp_sheet_next(plp_sheet *sheet, const plp_record **row, plp_error *error);

/* Gives `take` every row that is left, and puts the line before what it refuses. */
typedef plp_code (*plp_row_taker)(void *context, const plp_record *row, plp_error *error);
plp_code plp_sheet_each_row(plp_sheet *sheet, plp_row_taker take, void *context, plp_error *error);

/* Refuses a row whose cells do not line up with the header. Later rows still read. */
plp_code plp_sheet_check_row(plp_sheet *sheet, const plp_record *row, plp_error *error);

/* Refuses a column of lengths or temperatures that has a unit neither above nor in its cells. */
plp_code plp_column_check_unit(const plp_sheet_column *column, plp_error *error);
static inline plp_code plp_sheet_check_unit(const plp_sheet *sheet, size_t column,
                                            plp_error *error) {
    return plp_column_check_unit(&sheet->columns[column], error);
}

/* Keeps the cell if the column still lacks such an example. */
void plp_column_offer_example(plp_sheet_column *column, const char *cell);

#endif
