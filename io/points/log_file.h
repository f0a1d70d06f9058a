/* One file or table of a log: its channels, and their readings row by row. */
#ifndef PLP_IO_POINTS_LOG_FILE_H
#define PLP_IO_POINTS_LOG_FILE_H

#include "base/array.h"
#include "io/points/log_time.h"
#include "io/points/names.h"

/* How often something was left out, with the first example. */
typedef struct plp_left_out {
    uint64_t count, line;
    char text[48];
} plp_left_out;

typedef struct plp_log_channel {
    plp_point_column column; /* its name is NULL if it has a key or an output */
    const char *heading;
    size_t source;
    bool renamed;
    plp_notation notation;
    double reading; /* in the current row: SI, or NaN if it is dead */
    double last;    /* for plp_temperature_is_live */
    plp_left_out dead;
    plp_left_out mistyped; /* those of the dead that are words where a schedule sets a key */
} plp_log_channel;

/* A key such as `fluid`, with the one name that its column holds. */
typedef struct plp_log_label {
    const plp_key *key;
    size_t source;
    char text[256];
} plp_log_label;

typedef struct plp_log_file {
    plp_case *study;
    bool is_schedule; /* written by hand, perhaps: every row counts, and a key may jump to 0 */
    plp_row_reader rows;
    plp_log_time time;
    PLP_ARRAY(plp_log_channel) channels;
    PLP_ARRAY(plp_log_label) labels;
    plp_left_out skipped;
    plp_error first_skip;
} plp_log_file;

/* Start from {0}, and close the file even after a failure. Names the unused columns in a note. */
plp_code plp_log_file_open(plp_log_file *file, plp_case *study, const char *job, plp_rows_kind kind,
                           const plp_table *table, const char *path, plp_error *error);
void plp_log_file_close(plp_log_file *file);

/* Sets the readings and the clock. After the last row, the case gets notes on what was left out,
 * and a file without a row is refused. */
plp_code plp_log_file_next(plp_log_file *file, bool *found, plp_error *error);

#endif
