/* What the files of the reduce job share. */
#ifndef PLP_JOBS_REDUCE_REDUCTION_H
#define PLP_JOBS_REDUCE_REDUCTION_H

#include "io/table/table.h"
#include "jobs/reduce/settle.h"
#include "jobs/reduce/steps.h"

/* A sensor's own error: an amount, and a share of the reading. */
typedef struct plp_accuracy {
    double amount, share;
} plp_accuracy;

/* One of the log's quantities, in the step at hand. */
typedef struct plp_step_value {
    const plp_log_quantity *quantity;
    plp_accuracy accuracy;
    plp_ending ending;
    double allowance; /* for the logger's resolution, and for channels that are missing */
    double mean, uncertainty;
    double lag; /* that of its ending in the last settled step */
} plp_step_value;

typedef enum plp_step_status { PLP_STEP_OK, PLP_STEP_UNSETTLED, PLP_STEP_DRY_OUT } plp_step_status;

typedef struct plp_step_result {
    size_t from, to; /* the blocks of its window */
    plp_step_status status;
    double heater_power, heat_loss, power, power_uncertainty;
    uint64_t dead; /* readings in the window */
    plp_text message;
} plp_step_result;

/* A settled step that later ones are held against. */
typedef struct plp_settled_step {
    double power, resistance;
} plp_settled_step;

enum { PLP_REMEMBERED_STEPS = 64 };

typedef struct plp_reduction {
    plp_case *study;
    plp_log *log;
    plp_series series;
    plp_steps steps;
    plp_step_value *values;
    size_t value_count;
    plp_step_value *power, *hot, *cold, *sink, *ambient; /* each among those, or NULL */
    bool has_power;                                      /* in the log, or in the list of steps */
    /* Options. The first two are NaN if not given. */
    double conductance, ambient_temperature, drift;
    plp_accuracy power_accuracy, loss_accuracy;
    /* From step to step */
    double *scratch;    /* room for a value a block */
    double *offsets;    /* of each channel: its mean at the end of the step */
    double *departures; /* of each channel from its quantity, when last seen */
    uint64_t spikes;
    plp_settled_step settled[PLP_REMEMBERED_STEPS];
    size_t settled_count;
} plp_reduction;

/* ---- options.c ---- */

/* Call it once the log is open and `values` are listed. */
plp_code plp_reduction_read_options(plp_reduction *job, plp_error *error);

/* ---- average.c ---- */

/* Removes the step's spikes from the series, and finds each value's ending. */
void plp_step_measure(plp_reduction *job, const plp_step *step, plp_step_result *result);

/* Takes the means over the last `quarters` of the step, and the power from them. */
void plp_step_average(plp_reduction *job, const plp_step *step, size_t quarters,
                      plp_step_result *result);

/* Adds a clause to the step's message. */
void plp_step_say(plp_step_result *result, const char *format, ...) PLP_PRINTF(2, 3);

/* ---- verdict.c ---- */

/* Finds the step's window, means and status. */
void plp_step_reduce(plp_reduction *job, const plp_step *step, plp_step_result *result);

/* ---- tables.c ---- */

void plp_reduction_add_step(const plp_reduction *job, const plp_step_result *result,
                            plp_table *table);
/* Adds the notes on the steps, and the part "traces". */
void plp_reduction_conclude(const plp_reduction *job, plp_table *table);

#endif
