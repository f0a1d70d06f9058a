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
    double
        allowance; /* for the logger's resolution, and for channels that are missing or in doubt */
    double mean, uncertainty;
    double lag; /* that of its ending in the last settled step */
} plp_step_value;

static inline bool plp_is_temperature(const plp_step_value *value) {
    return value->quantity->column.dimension == PLP_TEMPERATURE;
}

typedef struct plp_step_channel {
    double offset;    /* its mean at the end of the step */
    double departure; /* from its quantity, when it was last seen; NaN if it never was */
} plp_step_channel;

typedef enum plp_step_status {
    PLP_STEP_OK,
    PLP_STEP_UNSETTLED,
    PLP_STEP_DRY_OUT,
    PLP_STEP_INVALID
} plp_step_status;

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

/* Kelvin: two thermometers that differ by less may well be at one temperature. */
#define PLP_ALIKE 10.0

typedef struct plp_reduction {
    plp_case *study;
    plp_log *log;
    plp_series series;
    plp_steps steps;
    bool listed; /* the steps are the user's */
    plp_coverage coverage;
    plp_step_value *values;
    size_t value_count;
    plp_step_value *power, *hot, *cold, *sink, *ambient; /* each among those, or NULL */
    bool has_power;                                      /* in the log, or in the list of steps */
    /* Options. The first two are NaN if not given. */
    double conductance, ambient_temperature, drift;
    plp_accuracy power_accuracy, loss_accuracy;
    /* From step to step */
    double *scratch, *spare; /* each has room for a value a block */
    plp_step_channel *channels;
    plp_settled_step settled[PLP_REMEMBERED_STEPS];
    size_t settled_count;
} plp_reduction;

/* ---- options.c ---- */

/* Call it once the log is open and `values` are listed. */
plp_code plp_reduction_read_options(plp_reduction *job, plp_error *error);

/* ---- jumps.c, stuck.c and misfits.c ---- */

/* Each rejects readings of the series: the first two all along it, the last in one step. */
void plp_reject_jumps(plp_reduction *job);
void plp_reject_stuck(plp_reduction *job);
void plp_step_screen(plp_reduction *job, const plp_step *step);

/* ---- response.c ---- */

/* The time of a clear change of the power, at either end of the step, at which the evaporator does
 * not move; NaN if there is none. */
double plp_unanswered_change(plp_reduction *job, const plp_step *step);

/* ---- average.c ---- */

/* One quantity along the step, at equal times. It lies in `scratch`. */
plp_trace plp_step_trace(plp_reduction *job, const plp_step *step, const plp_step_value *value);

/* The block at a place in such a trace. */
size_t plp_step_block(const plp_reduction *job, const plp_step *step, size_t place);

/* Finds each value's ending. */
void plp_step_measure(plp_reduction *job, const plp_step *step);

/* Takes the means over the last `quarters` of the step, and the power from them. */
void plp_step_average(plp_reduction *job, const plp_step *step, size_t quarters,
                      plp_step_result *result);

/* As logged, or else as in the case; NaN if neither. */
double plp_coolant_temperature(const plp_reduction *job);

/* What a temperature rises above: the nearest thing to the condenser that is known. */
double plp_base_temperature(const plp_reduction *job, const plp_step_value *value);

/* ---- doubts.c ---- */

/* Says which sensors are dead, left out or at odds in the result's window, and sets each value's
 * allowance for that. */
void plp_step_doubt(plp_reduction *job, const plp_step *step, plp_step_result *result);

/* Adds a clause to the step's message. */
void plp_step_say(plp_step_result *result, const char *format, ...) PLP_PRINTF(2, 3);

/* ---- verdict.c ---- */

/* Finds the window, means and status of one of the job's `steps`. */
void plp_step_reduce(plp_reduction *job, const plp_step *step, plp_step_result *result);

/* ---- tables.c ---- */

void plp_reduction_add_step(const plp_reduction *job, const plp_step_result *result,
                            plp_table *table);
/* Adds the notes on the steps, and the part "traces". */
void plp_reduction_conclude(const plp_reduction *job, plp_table *table);

#endif
