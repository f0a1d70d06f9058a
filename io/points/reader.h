/* The rows of a CSV file or of a table, under the names of the "column" option. Design lists,
 * measurements, logs and schedules all come this way. */
#ifndef PLP_IO_POINTS_READER_H
#define PLP_IO_POINTS_READER_H

#include "io/points/renames.h"
#include "io/table/table.h"

#include <math.h>

typedef struct plp_row_reader {
    const plp_table *table; /* or NULL, and then */
    plp_sheet *sheet;
    plp_renames *renames;
    const char *name;      /* for messages */
    const char *place;     /* "line" or "row", likewise */
    plp_notation notation; /* without a unit */
    uint64_t estimate;     /* of the number of rows; 0 if unknown */
    /* The current row: */
    const plp_record *record; /* NULL in a table */
    uint64_t line;            /* in the file, or the row of the table counted from 1 */
} plp_row_reader;

/* Reads `table`, or the file at `path` if that is NULL. Close the reader even after a failure. */
plp_code plp_reader_open(plp_row_reader *reader, plp_case *study, plp_rows_kind kind,
                         const plp_table *table, const char *path, plp_error *error);
void plp_reader_close(plp_row_reader *reader);

plp_code plp_reader_next(plp_row_reader *reader, bool *found, plp_error *error);

/* Refuses a row whose cells do not line up with the header. Later rows still read. */
static inline plp_code plp_reader_check_row(const plp_row_reader *reader, plp_error *error) {
    return reader->record != NULL ? plp_sheet_check_row(reader->sheet, reader->record, error)
                                  : PLP_SUCCESS;
}

/* The text of a cell in the current row, or else NULL and its number. */
static inline const char *plp_reader_cell(const plp_row_reader *reader, size_t source,
                                          double *number) {
    *number = NAN;
    if (reader->record != NULL) {
        return reader->record->cells[source];
    }
    const plp_column *column = plp_table_column(reader->table, source);
    if (column->numbers == NULL) {
        return column->texts[reader->line - 1];
    }
    *number = column->numbers[reader->line - 1];
    return NULL;
}

/* Puts the place in front of the message, and has the value of `code`. Line 0 is the header. */
plp_code plp_reader_locate(const plp_row_reader *reader, uint64_t line, plp_code code,
                           plp_error *error);

#endif
