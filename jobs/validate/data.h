/* The measurements that validate and calibrate work on, held in memory. */
#ifndef PLP_JOBS_VALIDATE_DATA_H
#define PLP_JOBS_VALIDATE_DATA_H

#include "base/array.h"
#include "io/table/table.h"
#include "jobs/parallel.h"

enum { PLP_MAX_MEASUREMENTS = 1000000, PLP_MAX_QUANTITIES = 80, PLP_MAX_GROUPINGS = 8 };

typedef struct plp_measurement {
    plp_design design;
    uint64_t line;
    char *problem; /* NULL, or where and why the row cannot be used */
    char *remark;  /* NULL, or what is doubtful in it, such as an empty cell */
    /* A costly model solves each design once, for the first row that has it. */
    size_t first_alike; /* that row; else this one */
    size_t alike;       /* the rows that share the solution; else 1 */
} plp_measurement;

/* An output that was measured. The cells belong to the table. */
typedef struct plp_quantity {
    const plp_output *output;
    double *measured;    /* NaN where the row has none */
    double *uncertainty; /* absolute; NULL without such a column */
    bool in_resistance;  /* a wall temperature that measured_resistance_outer was made from */
} plp_quantity;

typedef struct plp_data {
    plp_case *study;
    const char *job;
    const char *path;      /* of the rows, unless they came in a table */
    plp_table *table;      /* the columns as read; the job adds its own and returns it */
    plp_measurement *rows; /* those of `store`, which grows while they are read */
    size_t count;
    PLP_ARRAY(plp_measurement) store;
    plp_quantity quantities[PLP_MAX_QUANTITIES];
    size_t quantity_count;
    const plp_column *groupings[PLP_MAX_GROUPINGS];
    size_t grouping_count;
    plp_parallel *parallel;
    uint64_t seed;        /* of every row */
    uint64_t done, total; /* what the monitor is told */
    bool counts_solves;   /* in those two, and not whole fits or candidates */
} plp_data;

/* Reads the rows that meet the job's "where" options, from `rows` or the "points" file. Start from
 * {.study, .job, .table}, and call plp_data_free even after a failure. */
plp_code plp_data_read(plp_data *data, const plp_table *rows, plp_error *error);
void plp_data_free(plp_data *data);

/* Finds the quantities among the columns, derives what follows from them and checks each row. */
plp_code plp_data_complete(plp_data *data, plp_error *error);

/* Whether two designs have the same value for every key, and the same seed. */
bool plp_same_design(const plp_design *a, const plp_design *b);

/* Whether the row's measurement is also what the model is given, as when the condenser's
 * temperature serves as the sink's. */
bool plp_data_is_input(const plp_data *data, const plp_quantity *quantity, size_t row);

/* The quantity of an output, or NULL if that was not measured. */
const plp_quantity *plp_data_quantity(const plp_data *data, const char *output);

/* Whether the output is above zero by its nature, like a resistance. */
bool plp_output_is_positive(const plp_output *output);

/* What a row's errors are relative to: the measured value or, for a temperature, the row's largest
 * measured distance from the sink. NaN without a measurement, if that is zero, or if the model is
 * given it. */
double plp_data_scale(const plp_data *data, const plp_quantity *quantity, size_t row);

#endif
