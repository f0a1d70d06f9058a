/* Locating a threshold from trials whose outcome, close to it, is a matter of chance.
 *
 * The chance of an outcome beyond the threshold is taken as logistic in the logarithm of the level,
 * with an unknown middle and width. Bayes' rule on a grid of both gives the middle and its error,
 * as in the QUEST method of psychophysics. */
#ifndef PLP_SOLVER_THRESHOLD_H
#define PLP_SOLVER_THRESHOLD_H

#include <stdbool.h>
#include <stddef.h>

enum { PLP_MOST_OUTCOMES = 256 };

typedef struct plp_outcome {
    double level; /* above 0 */
    bool beyond;
} plp_outcome;

typedef struct plp_threshold {
    double level;          /* at which half of all trials would lie beyond */
    double relative_error; /* the standard error of its logarithm */
} plp_threshold;

/* The threshold is taken to lie between `lowest` and `highest`, which are at most a factor of 1000
 * apart. Outcomes outside them are left out. */
plp_threshold plp_threshold_estimate(const plp_outcome *outcomes, size_t count, double lowest,
                                     double highest);

#endif
