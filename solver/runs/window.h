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

/* Adds the newer half to the older, and empties it. */
void plp_window_extend(plp_window *window);
void plp_window_clear(plp_window *window);

plp_sample plp_window_mean(const plp_window *window, int first, int count);

/* One measure less another, over a third. Each but the first may be -1, for none. */
typedef struct plp_ratio {
    int plus, minus, per;
} plp_ratio;

typedef struct plp_estimate {
    double value, error;
} plp_estimate;

double plp_ratio_of(const plp_ratio *ratio, const plp_sample *sample);

/* With a standard error that allows for correlation between the blocks. */
plp_estimate plp_window_estimate(const plp_window *window, plp_ratio ratio);

/* The standard error of the mean of a stationary series. */
double plp_series_error(const double *series, int count);

/* The highest temperature, with an error from those of the two halves. */
plp_estimate plp_window_peak(const plp_window *window);

#endif
