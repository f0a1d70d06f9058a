/* Splitting the lines of a source into rows of cells, with libcsv. */
#ifndef PLP_IO_SHEET_RECORDS_H
#define PLP_IO_SHEET_RECORDS_H

#include "io/text/input_limits.h"
#include "io/text/source.h"

#include <csv.h>

typedef struct plp_record {
    const char *cells[PLP_MAX_COLUMNS]; /* trimmed */
    size_t count;
    size_t filled; /* the cells up to the last that is not empty */
    uint64_t line; /* on which it starts */
    bool unclosed; /* a quote is never closed; the cells are those of the first line */
    bool too_wide; /* cells past the limit were dropped, and not all were empty */
} plp_record;

typedef struct plp_records {
    plp_source source;
    char separator; /* may change between rows; ' ' stands for any run of spaces and tabs */
    plp_record record;
    struct csv_parser parser;
    plp_text store; /* the cells, end to end */
    size_t starts[PLP_MAX_COLUMNS];
    bool ended;
} plp_records;

/* As for a source, close even after a failure. */
plp_code plp_records_open(plp_records *records, const char *path, uint64_t limit, plp_error *error);
void plp_records_close(plp_records *records);

/* The next row, empty ones too, or NULL after the last. Valid until the next call. */
plp_code plp_records_next(plp_records *records, plp_record **record, plp_error *error);

/* Whether a cell is one of the usual ways to say "no value", such as NaN, N/A or a dash. */
bool plp_cell_is_missing(const char *text);

#endif
