/* The output formats. Each writes a head, any number of runs of rows, and a tail, so that a sweep
 * can format its rows in many threads. */
#ifndef PLP_IO_TABLE_WRITE_H
#define PLP_IO_TABLE_WRITE_H

#include "base/text.h"
#include "io/table/layout.h"
#include "io/text/digits.h"

#include <math.h>

/* Rows `from` up to `to` of a table with the columns of the head. */
typedef struct plp_rows {
    const plp_table *table;
    size_t from, to;
    bool opening; /* no row comes before them in the file */
} plp_rows;

typedef struct plp_writer {
    const struct plp_file_format *format;
    bool streaming; /* the head is written without seeing the rows */
    plp_layout layout;
} plp_writer;

typedef struct plp_file_format {
    const char *name;
    void (*head)(plp_writer *writer, const plp_table *table, plp_text *text);
    void (*rows)(const plp_writer *writer, const plp_rows *rows, plp_text *text);
    void (*tail)(const plp_writer *writer, const plp_table *table, plp_text *text);
} plp_file_format;

extern const plp_file_format plp_csv_format, plp_json_format, plp_text_format, plp_none_format;

plp_code plp_writer_choose(const char *format, plp_writer *writer, plp_error *error);

/* A cell in its shown unit. Rounding in kelvin must not turn 0 degC into 6e-14. */
static inline double plp_shown_number(const plp_column *column, size_t row) {
    const double shown = plp_from_si(&column->unit, column->numbers[row]);
    return fabs(shown) < 1e-13 * column->unit.offset ? 0 : shown;
}

/* The cells of up to a batch of rows, from `row` on, to seven digits. */
void plp_column_digits(const plp_column *column, size_t row, size_t count, plp_digits *digits);

/* Files have seven digits for a sweep, where speed matters, and ten otherwise. */
bool plp_is_sweep(const plp_table *table);
/* Appends a cell with that many digits. False if it is empty. */
bool plp_add_number(plp_text *text, const plp_table *table, const plp_column *column, size_t row);

#endif
