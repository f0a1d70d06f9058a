/* Where the steps of a log begin and end. */
#ifndef PLP_JOBS_REDUCE_STEPS_H
#define PLP_JOBS_REDUCE_STEPS_H

#include "base/array.h"
#include "jobs/reduce/series.h"

enum { PLP_SHORTEST_STEP = 5 }; /* in blocks */

typedef struct plp_step {
    size_t from, to; /* its blocks */
    double power;    /* its rough level; or as listed, where NaN leaves it to the log */
    double weight;   /* the blocks in that level */
} plp_step;

typedef PLP_ARRAY(plp_step) plp_steps;

/* Finds the plateaus among the blocks' powers. Short ramps between them belong to none. */
void plp_steps_find(plp_steps *steps, const double *power, size_t count);

/* Cuts the steps where a setting such as the tilt goes from one constant value to another. */
void plp_steps_cut(plp_steps *steps, const double *setting);

/* Cuts the steps at every pause of the log. */
void plp_steps_cut_at_pauses(plp_steps *steps, const plp_series *series);

/* Takes the steps from the "steps" option, if it is given. */
plp_code plp_steps_read(plp_steps *steps, const plp_case *study, const plp_log *log,
                        const plp_series *series, plp_error *error);

#endif
