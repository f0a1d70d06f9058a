/* Where the steps of a log begin and end. */
#ifndef PLP_JOBS_REDUCE_STEPS_H
#define PLP_JOBS_REDUCE_STEPS_H

#include "jobs/reduce/series.h"

enum { PLP_SHORTEST_STEP = 5 }; /* in blocks */

typedef struct plp_step {
    size_t from, to; /* its blocks */
    double power;    /* its rough level; or as listed, where NaN leaves it to the log */
    double weight;   /* the blocks in that level */
} plp_step;

/* Start from {0}, and free `items`. */
typedef struct plp_steps {
    plp_step *items;
    size_t count;
    bool listed;
    bool failed; /* for lack of memory */
} plp_steps;

void plp_steps_add(plp_steps *steps, plp_step step);

/* Finds the plateaus among the blocks' powers. Ramps between them belong to none. */
void plp_steps_find(plp_steps *steps, const double *power, size_t count);

/* Cuts the steps where a setting such as the tilt goes from one constant value to another. */
void plp_steps_cut(plp_steps *steps, const double *setting);

/* Takes the steps from the "steps" option. */
plp_code plp_steps_read(plp_steps *steps, const plp_case *study, const plp_log *log,
                        const plp_series *series, plp_error *error);

#endif
