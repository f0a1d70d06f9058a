/* Seeded noise for synthetic data. */
#ifndef PLP_TESTS_JOBS_RANDOM_H
#define PLP_TESTS_JOBS_RANDOM_H

#include <math.h>
#include <stdint.h>

static inline double uniform(uint64_t *seed) {
    *seed = *seed * 6364136223846793005ULL + 1442695040888963407ULL;
    return ((double)(*seed >> 11) + 0.5) / 9007199254740992.0;
}

static inline double gaussian(uint64_t *seed) {
    const double radius = sqrt(-2 * log(uniform(seed)));
    return radius * cos(2 * M_PI * uniform(seed));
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
