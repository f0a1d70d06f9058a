/* The measurements that validate and calibrate work on, held in memory. */
#ifndef PLP_JOBS_VALIDATE_DATA_H
#define PLP_JOBS_VALIDATE_DATA_H

#include "io/table/table.h"
#include "jobs/parallel.h"

enum { PLP_MAX_MEASUREMENTS = 1000000, PLP_MAX_QUANTITIES = 80, PLP_MAX_GROUPINGS = 8 };

typedef struct plp_measurement {
    plp_design design;
    uint64_t line;
    char *problem; /* NULL, or where and why the row cannot be used */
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
    plp_table *table; /* the columns as read; the job adds its own and returns it */
    plp_measurement *rows;
    size_t count;
    plp_quantity quantities[PLP_MAX_QUANTITIES];
    size_t quantity_count;
    const plp_column *groupings[PLP_MAX_GROUPINGS];
    size_t grouping_count;
    plp_parallel *parallel;
    uint64_t seed;        /* of every row */
    uint64_t done, total; /* what the monitor is told */
} plp_data;

/* Reads the rows that meet the job's "where" options, from `rows` or the "points" file. Start from
 * {.study, .job, .table}, and call plp_data_free even after a failure. */
plp_code plp_data_read(plp_data *data, const plp_table *rows, plp_error *error);
void plp_data_free(plp_data *data);

/* Finds the quantities among the columns, derives what follows from them and checks each row. */
plp_code plp_data_complete(plp_data *data, plp_error *error);

/* Whether `name` is a column's heading, with or without the unit in it. */
bool plp_heading_is(const char *heading, const char *name);

/* The quantity of an output, or NULL if that was not measured. */
const plp_quantity *plp_data_quantity(const plp_data *data, const char *output);

/* Whether the output is above zero by its nature, like a resistance. */
bool plp_output_is_positive(const plp_output *output);

/* What a row's errors are relative to: the measured value or, for a temperature, the row's largest
 * measured distance from the sink. NaN without a measurement, or if that is zero. */
double plp_data_scale(const plp_data *data, const plp_quantity *quantity, size_t row);

#endif
