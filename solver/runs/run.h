/* One run: a state that is marched from sample to sample, watched, and audited. */
#ifndef PLP_SOLVER_RUNS_RUN_H
#define PLP_SOLVER_RUNS_RUN_H

#include "models/result.h"
#include "solver/host.h"
#include "solver/runs/haste.h"
#include "solver/runs/recording.h"
#include "solver/runs/spells.h"

/* The share of the heating with which a stepped start begins. */
#define PLP_FIRST_LEVEL 0.25

typedef struct plp_run {
    plp_state state;
    plp_window window;
    const plp_host *host;     /* may be NULL */
    plp_recording *recording; /* may be NULL */
    plp_reason reason;        /* why it has ended early */
    int steps_a_sample;       /* thermal ones */
    double duration;          /* NaN if it goes on until stationary */
    plp_sample sample;        /* the last */
    double *nodes;            /* their means in that sample */
    plp_spells spells;
    plp_haste haste;
    double level;     /* share of the design's power, or of its source's excess over the coolant */
    double shortfall; /* as plp_shortfall last gave it */
    double speed, vapor_temperature; /* smoothed */
    double hot_seconds;              /* for which the wall has been too hot to wet */
    double peak;                     /* since the start */
    double start_energy, heat_in, heat_out;
    double share_left, share_done, work; /* for the host */
    size_t schedule_row, tilted_row;     /* the latter's gravity is in force */
    long samples;
    double *storage;
} plp_run;

/* Starts at `level`. Leaves a `reason` if it cannot start. Call plp_run_end either way. */
void plp_run_begin(const plp_mesh *mesh, int index, double level, const plp_host *host,
                   plp_recording *recording, plp_run *run);
void plp_run_end(plp_run *run);

static inline double plp_sample_seconds(const plp_run *run) {
    return run->steps_a_sample * run->state.thermal_step;
}

void plp_run_set_level(plp_run *run, double level);

/* Goes on to the next sample. False once the run has a `reason`. */
bool plp_run_advance(plp_run *run);

/* The same for this many samples, which fill one half of the window. */
bool plp_run_fill(plp_run *run, int half, long samples);

/* The largest relative imbalance of mass, gas and volume, and that of energy, since the start. */
typedef struct plp_imbalances {
    double matter, energy;
} plp_imbalances;

plp_imbalances plp_run_imbalances(const plp_run *run);
bool plp_run_is_balanced(const plp_run *run);

/* Whether the reason says nothing about the pipe. */
static inline bool plp_is_fault(plp_reason reason) {
    return reason == PLP_REASON_STOPPED || reason == PLP_REASON_NO_MEMORY ||
           reason == PLP_REASON_UNBALANCED;
}

#endif
