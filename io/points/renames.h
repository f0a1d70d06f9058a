/* The "column" option: a file's own headings, read under the names that the program knows. */
#ifndef PLP_IO_POINTS_RENAMES_H
#define PLP_IO_POINTS_RENAMES_H

#include "io/sheet/sheet.h"

/* A column of a file or table, as it is to be read. One may be read under several names. */
typedef struct plp_named_column {
    plp_sheet_column column; /* with the name and unit that hold */
    size_t source;           /* its place in the file */
    bool renamed;
    bool joins;     /* has the name of the one before, and is averaged with it */
    bool displaced; /* its own name went to another column */
} plp_named_column;

typedef struct plp_renames plp_renames;

typedef enum plp_rows_kind {
    PLP_ROWS_OF_POINTS,
    PLP_ROWS_OF_LOG,
    PLP_ROWS_OF_JOINED_LOG /* a heading that it lacks may be in another file */
} plp_rows_kind;

/* Reads the option. The case's values hold for every job; one from plp_case_option replaces that of
 * the same name. Free even after a failure. */
plp_code plp_renames_read(plp_case *study, plp_rows_kind kind, plp_renames **renames,
                          plp_error *error);
void plp_renames_free(plp_renames *renames);

/* Opens the file at `path` as a sheet or, if `table` is not NULL, leaves `sheet` NULL. Gives the
 * columns, which belong to `renames`, in their order. Close the sheet before freeing `renames`. */
plp_code plp_renames_open(plp_renames *renames, const plp_table *table, const char *path,
                          plp_sheet **sheet, plp_error *error);
const plp_named_column *plp_renames_columns(const plp_renames *renames, size_t *count);

/* Refuses a heading that is in none of the joined files, or in two. */
plp_code plp_renames_check_joined(const plp_renames *const *files, size_t count, plp_error *error);

/* The headings of the file, for a message. */
void plp_renames_list_headings(const plp_renames *renames, char *text, size_t size);

#endif
