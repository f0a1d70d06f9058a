/* What is known of an open sheet: its columns, and how its numbers are written. */
#ifndef PLP_IO_SHEET_STATE_H
#define PLP_IO_SHEET_STATE_H

#include "io/sheet/preamble.h"
#include "io/text/heading.h"
#include "io/text/notes.h"

enum { PLP_EXAMPLE_LENGTH = 64 };

typedef struct plp_sheet_column {
    char *text; /* the heading as written */
    plp_heading heading;
    /* Among the first rows: */
    size_t filled;     /* cells that are not empty */
    size_t numbers;    /* cells that are a number without a unit, in a known column */
    size_t quantities; /* and those with a unit */
    char examples[2][PLP_EXAMPLE_LENGTH]; /* the first cell with a digit, and the next other one */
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

static inline const char *plp_sheet_name(const plp_sheet *sheet) {
    return sheet->records.source.name.data;
}

/* As plp_source_locate. */
static inline plp_code plp_sheet_locate(const plp_sheet *sheet, uint64_t line, plp_code code,
                                        plp_error *error) {
    return plp_source_locate(&sheet->records.source, line, code, error);
}

#endif
