/* A log to replay: the operating point against time, and the temperatures that were measured with
 * it. */
#ifndef PLP_JOBS_SOLVE_REPLAY_H
#define PLP_JOBS_SOLVE_REPLAY_H

#include "io/table/table.h"
#include "models/schedule.h"

/* Start from {0}. */
typedef struct plp_replay {
    plp_schedule schedule;
    plp_table *rows; /* time, then each key and each measured quantity; NULL without a log */
} plp_replay;

/* Reads the file of the "schedule" option, if there is one, and gives it to the design in place of
 * its own values. Free `rows` either way. */
plp_code plp_replay_read(plp_case *study, plp_design *design, plp_replay *replay, plp_error *error);

/* Adds the measured columns to a history, at its times, and notes in `result` how far they are
 * from the predicted ones. */
void plp_replay_compare(const plp_replay *replay, plp_table *history, plp_table *result);

#endif
