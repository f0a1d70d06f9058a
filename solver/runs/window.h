/* The part of a run that is averaged, in a fixed number of blocks however long it grows. */
#ifndef PLP_SOLVER_RUNS_WINDOW_H
#define PLP_SOLVER_RUNS_WINDOW_H

#include "solver/runs/sample.h"

enum { PLP_BLOCKS = 16, PLP_HALF_BLOCKS = PLP_BLOCKS / 2 };

typedef struct plp_window {
    plp_sample blocks[PLP_BLOCKS]; /* the older half, then the newer */
    double *fields[2];             /* of each half: values times seconds */
    size_t field_count;
} plp_window;

/* Each empties the newer half: after adding it to the older, or after putting it in its place. */
void plp_window_extend(plp_window *window);
void plp_window_slide(plp_window *window);
void plp_window_clear(plp_window *window);

plp_sample plp_window_mean(const plp_window *window, int first, int count);

/* The sum of measures times weights, over another measure, or over 1 if `per` is negative. */
typedef struct plp_ratio {
    int plus, minus, per; /* each may be -1 */
    double offset;        /* taken from the sum */
} plp_ratio;

typedef struct plp_estimate {
    double value, error;
} plp_estimate;

double plp_ratio_of(const plp_ratio *ratio, const plp_sample *sample);

/* With a standard error that allows for correlation between the blocks. */
plp_estimate plp_window_estimate(const plp_window *window, plp_ratio ratio);

/* The standard error of the mean of a stationary series. */
double plp_series_error(const double *series, int count);

#endif
