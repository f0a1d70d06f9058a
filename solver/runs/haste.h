/* Ways to reach a stationary state sooner that leave the heated wall its true heat capacity, and so
 * never make a stall any worse: they move only the slowest modes of its temperature. */
#ifndef PLP_SOLVER_RUNS_HASTE_H
#define PLP_SOLVER_RUNS_HASTE_H

#include "solver/runs/window.h"

/* When a still pipe skips ahead to pure conduction: if its fluid carries little; or even so, as it
 * dries up. */
typedef enum plp_skipping { PLP_NEVER_SKIP, PLP_SKIP_IF_IDLE, PLP_SKIP_IF_STILL } plp_skipping;

typedef struct plp_haste {
    int flow_steps; /* the run's own */
    bool on;
    bool firm;     /* whether the pull to the balance of heat allows for the coolers' wall */
    double growth; /* of the wall's differences of temperature, each second */
    plp_skipping skipping;
    double pulled;       /* kelvins that the whole pipe was given since `growth` was set */
    double *empty;       /* the wall's steady state without fluid */
    double empty_power;  /* for which that holds; NaN if for none */
    bool skipped, woken; /* whether the pipe did skip, and its slugs then began to move */
    plp_sample pending;
} plp_haste;

void plp_haste_begin(plp_haste *haste, plp_state *state, double growth, plp_skipping skipping);
void plp_haste_end(plp_haste *haste, plp_state *state);

/* After each sample. */
void plp_hasten(plp_haste *haste, plp_state *state, const plp_sample *sample);

/* The logarithm of the factor by which the wall's differences of temperature must still grow for
 * it to store no more heat, if the fluid conducts as it did over the full window. */
double plp_shortfall(const plp_haste *haste, const plp_state *state, const plp_window *window);

#endif
