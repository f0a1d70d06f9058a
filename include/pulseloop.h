/* pulseloop: thermal resistance and mass flow of pulsating heat pipes.
 *
 * Describe a pipe in a plp_case, run a job on it, and read the plp_table that comes back.
 *
 * - Numbers are SI, with angles in degrees. Text is UTF-8 and independent of the locale.
 * - A function that can fail returns a plp_code and explains it in `error`, which may be NULL.
 * - The library never prints, exits or keeps global state. Use a handle from one thread at a time;
 *   different handles are independent.
 *
 * SPDX-License-Identifier: MIT */
#ifndef PULSELOOP_H
#define PULSELOOP_H

#include <stddef.h>
#include <stdint.h>
#include <stdio.h>

#ifdef __cplusplus
extern "C" {
#endif

#if defined(__GNUC__)
#define PLP_API __attribute__((visibility("default")))
#else
#define PLP_API
#endif

typedef enum plp_code {
    PLP_SUCCESS = 0,
    PLP_ERROR_INPUT = 1,    /* a value, file or option was refused */
    PLP_ERROR_SYSTEM = 2,   /* a read or write failed, or a helper program is missing */
    PLP_ERROR_MEMORY = 3,   /* out of memory */
    PLP_ERROR_CANCELLED = 4 /* the monitor asked to stop */
} plp_code;

/* Says where, what, and how to fix it. Owned by the caller; written only on failure. */
typedef struct plp_error {
    char message[1024];
} plp_error;

typedef struct plp_case plp_case;   /* a pipe, its operating point and the options of a study */
typedef struct plp_table plp_table; /* named columns, with notes and further named tables */

PLP_API const char *plp_version(void);

/* ---- Cases ---- */

/* A case with every default set, or NULL without memory. */
PLP_API plp_case *plp_case_create(void);
PLP_API void plp_case_free(plp_case *study);

/* Reads an INI file over what the case holds. A refused file leaves the case unchanged. */
PLP_API plp_code plp_case_read(plp_case *study, const char *path, plp_error *error);

/* Writes a case file that reads back to the same case. */
PLP_API plp_code plp_case_write(const plp_case *study, const char *path, plp_error *error);

/* Sets a key from text with its unit, such as "1.7 mm" or "ethanol". "none" unsets it. */
PLP_API plp_code plp_case_set(plp_case *study, const char *key, const char *text, plp_error *error);

/* Sets a numeric key in SI. */
PLP_API plp_code plp_case_set_number(plp_case *study, const char *key, double value,
                                     plp_error *error);

/* Gives a study option, named like the program's flag: ("vary", "deviation=0..0.6 n=61"). A switch
 * takes "yes". Repeatable options add up, and replace those from the case file. A NULL value
 * withdraws the option. */
PLP_API plp_code plp_case_option(plp_case *study, const char *name, const char *value,
                                 plp_error *error);

/* Called now and then during long jobs, on the thread that started the job. `total` is 0 where it
 * is not known. Return nonzero to stop the job with PLP_ERROR_CANCELLED. */
typedef int (*plp_monitor)(void *context, uint64_t done, uint64_t total);
PLP_API void plp_case_monitor(plp_case *study, plp_monitor monitor, void *context);

/* ---- Jobs ----
 *
 * Each returns a new table in `result` (NULL on failure). A design without a solution is no
 * failure: its row says so in `status` and `message`, and its results are NaN. `rows` holds one
 * design or measurement a row; pass NULL to read the file that the "points" option names. */

PLP_API plp_code plp_solve(plp_case *study, plp_table **result, plp_error *error);
PLP_API plp_code plp_sweep(plp_case *study, const plp_table *rows, plp_table **result,
                           plp_error *error);
PLP_API plp_code plp_optimize(plp_case *study, plp_table **result, plp_error *error);
PLP_API plp_code plp_validate(plp_case *study, const plp_table *rows, plp_table **result,
                              plp_error *error);
/* Also sets the fitted keys in `study`, with a record of the fit, ready for plp_case_write or
 * another job. */
PLP_API plp_code plp_calibrate(plp_case *study, const plp_table *rows, plp_table **result,
                               plp_error *error);
PLP_API plp_code plp_correlate(plp_case *study, const plp_table *rows, plp_table **result,
                               plp_error *error);

/* Sets in `study` the design of one row of plp_optimize's result, with its legs as built, and at
 * the point of the envelope that the row shows. */
PLP_API plp_code plp_case_take_optimum(plp_case *study, const plp_table *optimum, size_t row,
                                       plp_error *error);

/* Turns a logger's time series into one row a power step, ready for plp_validate. */
PLP_API plp_code plp_reduce(plp_case *study, const plp_table *rows, plp_table **result,
                            plp_error *error);

/* Saturation properties of the case's fluid, one row a temperature. With `temperatures` NULL they
 * are those of the "temperature" option, or else cover the fluid's range. */
PLP_API plp_code plp_fluid_properties(plp_case *study, const double *temperatures, size_t count,
                                      plp_table **result, plp_error *error);

/* Lists "keys", "outputs", "options", "statuses", "warnings", "closures", "fluids" or "walls". */
PLP_API plp_code plp_reference(const char *topic, plp_table **result, plp_error *error);

/* ---- Tables ---- */

/* An empty table to fill with plp_table_add_numbers and plp_table_add_texts, which copy. */
PLP_API plp_table *plp_table_create(size_t rows);
PLP_API plp_code plp_table_add_numbers(plp_table *table, const char *name, const double *values,
                                       plp_error *error);
PLP_API plp_code plp_table_add_texts(plp_table *table, const char *name, const char *const *values,
                                     plp_error *error);
PLP_API void plp_table_free(plp_table *table);

PLP_API size_t plp_table_rows(const plp_table *table);

/* What the following return belongs to the table. Each gives NULL for what does not exist. */
PLP_API const char *plp_table_name(const plp_table *table, size_t column);
PLP_API const char *plp_table_unit(const plp_table *table, const char *name);
PLP_API const double *plp_table_numbers(const plp_table *table, const char *name);
PLP_API const char *const *plp_table_texts(const plp_table *table, const char *name);
PLP_API const char *plp_table_note(const plp_table *table, size_t index);
PLP_API const char *plp_table_part_name(const plp_table *table, size_t index);
PLP_API const plp_table *plp_table_part(const plp_table *table, const char *name);

/* ---- Files ---- */

/* Writes "table", "csv" or "json" to `path`, or to `stream` if `path` is NULL. An earlier file is
 * replaced only once the new one is whole. The format "none" has no rows, only the summaries and
 * notes of "table". "dxf" draws the pipe of a solve, and "modelica" gives a sweep's grid as tables
 * for Modelica's CombiTable blocks. */
PLP_API plp_code plp_table_write(const plp_table *table, const char *format, const char *path,
                                 FILE *stream, plp_error *error);

/* The format that the ending of `path` stands for: "csv" unless it is .json, .txt or .dxf. Refuses
 * the endings of well-known formats that are not written, such as .xlsx and .step. */
PLP_API plp_code plp_format_for_path(const char *path, const char **format, plp_error *error);

/* Messages between the processes that share a sweep, as MPI carries them: whole, and in order
 * between two ranks. Any thread may call the functions, but only one at a time does. */
typedef struct plp_peers {
    int rank;  /* of this process, from 0 */
    int count; /* of processes */
    void *context;
    void (*send)(void *context, int rank, const void *bytes, size_t size);
    void (*receive)(void *context, int rank, void *bytes, size_t size);
    int (*waiting)(void *context); /* a rank whose message has come, or at once -1 */
} plp_peers;

/* plp_sweep and plp_table_write in one, in constant memory. With a `path`, the "resume" option
 * finishes an interrupted run. `summary` gets the notes and the parts.
 *
 * `peers` is NULL for one process. Otherwise every rank makes this call on the same study, and
 * rank 0 alone writes and gets a summary. If the call fails on one rank, end the others. */
PLP_API plp_code plp_sweep_write(plp_case *study, const char *format, const char *path,
                                 FILE *stream, const plp_peers *peers, plp_table **summary,
                                 plp_error *error);

/* Draws the picture that suits a job's result, as SVG, PNG or PDF by the ending of `path`. */
PLP_API plp_code plp_table_plot(const plp_table *result, const char *path, plp_error *error);

/* Writes a job's result as one self-contained HTML page. `command` reproduces it, or is NULL. */
PLP_API plp_code plp_table_report(const plp_table *result, const plp_case *study,
                                  const char *command, const char *path, plp_error *error);

#ifdef __cplusplus
}
#endif

#endif
