/* A data logger's time series, streamed from files or a table in constant memory. */
#ifndef PLP_IO_POINTS_LOG_H
#define PLP_IO_POINTS_LOG_H

#include "io/points/names.h"

/* Something that was logged: a numeric key, a measured_ output, voltage, current or
 * ambient_temperature. Where voltage and current stand in for it, their product is `power`. */
typedef struct plp_log_quantity {
    plp_point_column column; /* with the canonical name */
    size_t first, count;     /* its channels, which are averaged */
} plp_log_quantity;

/* Valid until the next row is read. Readings are SI, and NaN where they are dead. */
typedef struct plp_log_row {
    double time;            /* s. Numbers stand as they are; dates and clock times start from 0. It
                               never falls, but may stand still */
    const double *values;   /* one a quantity: the mean of its live channels */
    const double *readings; /* one a channel */
} plp_log_row;

typedef struct plp_log plp_log;

/* Reads `table`, or the file at `path` if that is NULL, through the "column" options and the job's
 * "date_order". For reduce, the files of "join" add their columns. Refuses a file without a time
 * or without any quantity. */
plp_code plp_log_open(plp_case *study, const char *job, const plp_table *table, const char *path,
                      plp_log **log, plp_error *error);
void plp_log_close(plp_log *log);

/* `row` becomes NULL after the last. The case then gets notes on what was left out, and a log
 * without a row, or with a quantity that is dead throughout, is refused. */
plp_code plp_log_next(plp_log *log, const plp_log_row **row, plp_error *error);

/* NULL past the last. */
const plp_log_quantity *plp_log_quantity_at(const plp_log *log, size_t index);
/* The index of a quantity such as "power" or "measured_evaporator_temperature", or -1. */
int plp_log_find(const plp_log *log, const char *name);

/* The heading of a channel; NULL past the last. */
const char *plp_log_heading(const plp_log *log, size_t channel);

/* A key such as `fluid` with the one name that its column holds, or NULL past the last. */
const plp_key *plp_log_text_key(const plp_log *log, size_t index, const char **text);

/* The file's name, and an estimate of its rows that is 0 if unknown. */
const char *plp_log_name(const plp_log *log);
uint64_t plp_log_estimate(const plp_log *log);

/* Puts the file and the line of the last row in front of the message; has the value of `code`. */
plp_code plp_log_locate(const plp_log *log, plp_code code, plp_error *error);

/* As plp_clock_place, once the rows are read. */
plp_code plp_log_place(const plp_log *log, const char *text, double after, double *seconds,
                       plp_error *error);

#endif
