/* Building tables. Like plp_text, a table remembers a failed allocation and then ignores further
 * changes, as does a NULL table: plp_table_finish makes the one check. */
#ifndef PLP_IO_TABLE_TABLE_H
#define PLP_IO_TABLE_TABLE_H

#include "base/text.h"
#include "io/text/unit_choice.h"
#include "models/design.h"
#include "models/result.h"

#include <math.h>

/* Says which picture and which layout suit the table. */
typedef enum plp_table_kind {
    PLP_TABLE_PLAIN,
    PLP_TABLE_SOLVE,
    PLP_TABLE_GRID,
    PLP_TABLE_POINTS,
    PLP_TABLE_SAMPLE,
    PLP_TABLE_TOLERANCE,
    PLP_TABLE_OPTIMUM,
    PLP_TABLE_PARETO,
    PLP_TABLE_VALIDATION,
    PLP_TABLE_CALIBRATION,
    PLP_TABLE_CORRELATION,
    PLP_TABLE_FLUID,
    PLP_TABLE_REDUCTION
} plp_table_kind;

typedef enum plp_column_use {
    PLP_USE_OTHER,
    PLP_USE_INPUT,     /* a key that varies from row to row */
    PLP_USE_OBJECTIVE, /* an output that the study is about: what to plot and to show first */
    PLP_USE_MAIN,      /* an output shown in every format */
    PLP_USE_DETAIL     /* left out where a table of many rows is shown on a terminal */
} plp_column_use;

/* How a table and its parts show their numbers. */
typedef struct plp_style {
    plp_unit_choice units;
    double temperature_step; /* that people must be able to read, in kelvin; or 0 */
} plp_style;

typedef struct plp_column {
    char *name;
    plp_dimension dimension;
    plp_unit unit;          /* in CSV and JSON */
    const plp_style *style; /* the table's */
    plp_column_use use;
    bool asked;               /* for by name, so that a terminal shows it first */
    double *numbers;          /* SI, NaN where empty; NULL in a column of text */
    const char **texts;       /* "" where empty; NULL in a column of numbers */
    const plp_output *output; /* what plp_table_set_result puts here, or NULL */
    /* A result NAME and its standard error NAME_error point at each other. Else NULL. */
    const struct plp_column *error, *error_of;
} plp_column;

/* The standard error of a cell, or NaN. */
static inline double plp_column_error(const plp_column *column, size_t row) {
    return column->error != NULL ? column->error->numbers[row] : NAN;
}

/* Whether people read this column of errors in the cells of its result, not on its own. */
static inline bool plp_column_is_folded(const plp_column *column) {
    return column->error_of != NULL &&
           (column->error_of->use != PLP_USE_DETAIL || column->use == PLP_USE_DETAIL);
}

/* The key that a column shows, or NULL. An output of the same name is none. */
static inline const plp_key *plp_column_key(const plp_column *column) {
    return column->output == NULL ? plp_key_find(column->name) : NULL;
}

plp_table *plp_table_new(plp_table_kind kind, size_t rows);
plp_table_kind plp_table_kind_of(const plp_table *table);

/* Adds or drops rows at the end, in amortized constant time a row. */
void plp_table_resize(plp_table *table, size_t rows);
/* Makes room, so that the cells stay where they are up to this many rows. */
void plp_table_reserve(plp_table *table, size_t rows);
/* Drops every row and the texts in them, and keeps the columns for reuse. */
void plp_table_rewind(plp_table *table);
/* Appends rows `from` up to `to` of a table that has the same columns. */
void plp_table_append(plp_table *table, const plp_table *source, size_t from, size_t to);

/* Each adds an empty column and returns its index. */
size_t plp_table_number_column(plp_table *table, const char *name, plp_dimension dimension,
                               plp_column_use use);
size_t plp_table_text_column(plp_table *table, const char *name, plp_column_use use);
size_t plp_table_key_column(plp_table *table, const plp_key *key, plp_column_use use);
size_t plp_table_output_column(plp_table *table, const plp_output *output, plp_column_use use);

void plp_table_set_number(plp_table *table, size_t column, size_t row, double value);
void plp_table_set_text(plp_table *table, size_t column, size_t row, const char *text); /* copies */
void plp_table_set_key(plp_table *table, size_t column, size_t row, const plp_key *key,
                       const plp_design *design);

/* Adds the outputs up to `level` and in `scope` that the table lacks, then status, warnings,
 * message and the trailing outputs, and returns the index of the first. plp_table_set_result fills
 * them; `message` may be NULL. */
size_t plp_table_result_columns(plp_table *table, plp_output_level level, unsigned scope);
/* Only the columns of text that end a result: for a table that chose its own outputs. */
void plp_table_status_columns(plp_table *table, unsigned scope);
/* Whether the name is that of one of those columns. */
bool plp_is_status_column(const char *name);
void plp_table_set_result(plp_table *table, size_t first, size_t row, const plp_result *result,
                          const char *message);

/* Whether the table is NULL or has run out of memory. It then shows no columns. */
bool plp_table_failed(const plp_table *table);
size_t plp_table_columns(const plp_table *table);
/* All of them at once, for inner loops. Valid until a column is added. */
const plp_column *const *plp_table_column_list(const plp_table *table);

/* NULL past the last column, or for an unknown name. A column stays where it is for the life of the
 * table; its cells move when the table is resized. */
const plp_column *plp_table_column(const plp_table *table, size_t index);
const plp_column *plp_table_find(const plp_table *table, const char *name);
void plp_table_set_use(plp_table *table, const char *name, plp_column_use use);
void plp_table_mark_asked(plp_table *table, const char *name);

/* A whole sentence for the user. */
void plp_table_add_note(plp_table *table, const char *format, ...) PLP_PRINTF(2, 3);

/* Marks the latest note as the explanation of a status or a warning. The report gives those in a
 * section of their own. */
void plp_table_mark_caution(plp_table *table);
bool plp_table_note_is_caution(const plp_table *table, size_t index);

/* Takes over `part`. One with a title is shown under it on the terminal and in the report; one
 * without is data for plots and programs. */
void plp_table_add_part(plp_table *table, const char *name, const char *title, plp_table *part);
const char *plp_table_title(const plp_table *part);

/* The files that the table and its parts came from, which may not be written over with them. */
void plp_table_set_inputs(plp_table *table, const plp_text *inputs);
plp_code plp_table_spare_inputs(const plp_table *table, const char *path, plp_error *error);

/* For the columns and parts that the table has, and the columns that it gets later. */
void plp_table_set_style(plp_table *table, const plp_style *style);
const plp_style *plp_table_style(const plp_table *table);

/* The units that the study asks for in a job such as "sweep". */
plp_unit_choice plp_case_units(const plp_case *study, const char *job);
/* Gives the table those units, for one that is written before it is finished. */
void plp_table_take_units(plp_table *table, const plp_case *study);

/* Adds the notes, inputs and units of `study` (may be NULL) and hands the table over, or frees it
 * if it failed. */
plp_code plp_table_finish(plp_table *table, const plp_case *study, plp_table **result,
                          plp_error *error);

#endif
