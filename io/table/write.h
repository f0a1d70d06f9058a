/* The output formats. Each writes a head, any number of runs of rows, and a tail, so that a sweep
 * can format its rows in many threads. */
#ifndef PLP_IO_TABLE_WRITE_H
#define PLP_IO_TABLE_WRITE_H

#include "base/text.h"
#include "io/table/cell.h"
#include "io/table/layout.h"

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

    /* In place of those, for a format that needs all rows and suits only some tables. `check` looks
     * at the kind and the columns alone, so it can be asked before the rows exist. */
    plp_code (*check)(const plp_table *table, plp_error *error);
    plp_code (*whole)(const plp_table *table, plp_text *text, plp_error *error);
} plp_file_format;

extern const plp_file_format plp_csv_format, plp_json_format, plp_text_format, plp_none_format,
    plp_dxf_format, plp_modelica_format;

plp_code plp_writer_choose(const char *format, plp_writer *writer, plp_error *error);

#endif
