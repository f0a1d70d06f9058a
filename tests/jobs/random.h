/* Seeded noise for synthetic data. */
#ifndef PLP_TESTS_JOBS_RANDOM_H
#define PLP_TESTS_JOBS_RANDOM_H

#include "base/random.h"

#include <math.h>

static inline double gaussian(uint64_t *seed) {
    const double radius = sqrt(-2 * log(plp_random_uniform(seed)));
    return radius * cos(2 * M_PI * plp_random_uniform(seed));
}

/* The mean of four draws, as of a solve's runs, and the standard error that they suggest. */
static inline double mean_of_runs(double truth, double deviation, uint64_t *seed, double *error) {
    enum { RUNS = 4 };
    double sum = 0;
    double squares = 0;
    for (int run = 0; run < RUNS; run++) {
        const double draw = deviation * gaussian(seed);
        sum += draw;
        squares += draw * draw;
    }
    *error = sqrt(fmax(squares - sum * sum / RUNS, 0) / (RUNS - 1) / RUNS);
    return truth + sum / RUNS;
}

#endif
