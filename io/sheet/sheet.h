/* A CSV file as people save it: finds the separator, the header and the decimal mark, and skips
 * titles, comments and empty rows. Design lists, measurements and fluid tables all come this way.
 */
#ifndef PLP_IO_SHEET_SHEET_H
#define PLP_IO_SHEET_SHEET_H

#include "io/sheet/preamble.h"
#include "io/text/heading.h"
#include "io/text/notes.h"

typedef struct plp_sheet_column {
    char *text; /* the heading as written */
    plp_heading heading;
    /* Among the first rows: */
    size_t filled;     /* cells that are not empty */
    size_t numbers;    /* cells that are a number without a unit, in a known column */
    size_t quantities; /* and those with a unit */
} plp_sheet_column;

typedef struct plp_sheet {
    plp_records records;
    plp_notes *notes;
    const plp_vocabulary *vocabulary;
    plp_sheet_column *columns;
    size_t count;
    plp_preamble preamble;
    uint64_t header_line;
    uint64_t estimate;     /* of the number of rows; 0 if unknown */
    plp_notation notation; /* without a unit */
    bool sampled_all;      /* the first rows are all there are */
    bool noted_encoding;
    bool noted_short_row;
    bool noted_comment;
} plp_sheet;

plp_code plp_sheet_open(plp_notes *notes, const char *path, uint64_t limit,
                        const plp_vocabulary *vocabulary, plp_sheet **sheet, plp_error *error);
void plp_sheet_close(plp_sheet *sheet);

static inline const char *plp_sheet_name(const plp_sheet *sheet) {
    return sheet->records.source.name.data;
}

/* The next row of data, with a cell for every column, or NULL after the last. */
plp_code plp_sheet_next(plp_sheet *sheet, const plp_record **row, plp_error *error);

/* Refuses a row whose cells do not line up with the header. Later rows still read. */
plp_code plp_sheet_check_row(plp_sheet *sheet, const plp_record *row, plp_error *error);

/* Refuses a column of lengths or temperatures that has a unit neither above nor in its cells. */
plp_code plp_column_check_unit(const plp_sheet_column *column, plp_error *error);
static inline plp_code plp_sheet_check_unit(const plp_sheet *sheet, size_t column,
                                            plp_error *error) {
    return plp_column_check_unit(&sheet->columns[column], error);
}

/* As plp_source_locate. */
static inline plp_code plp_sheet_locate(const plp_sheet *sheet, uint64_t line, plp_code code,
                                        plp_error *error) {
    return plp_source_locate(&sheet->records.source, line, code, error);
}

#endif
