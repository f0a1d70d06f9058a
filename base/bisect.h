/* The one bisection. It finds where a condition stops holding, and the caller keeps the loop:
 *
 *     plp_bisection root = {.holds = 1, .fails = 2, .halvings = 30};
 *     while (plp_bisect_next(&root)) {
 *         plp_bisect_narrow(&root, root.middle * root.middle < 2);
 *     }
 */
#ifndef PLP_BASE_BISECT_H
#define PLP_BASE_BISECT_H

#include <math.h>
#include <stdbool.h>

/* With neither `halvings` nor `tolerance`, it goes on until the ends are neighbouring numbers. */
typedef struct plp_bisection {
    double holds, fails; /* the ends, in either order */
    int halvings;        /* the most to make */
    double tolerance;    /* the width at which to stop, relative to the end nearer to zero */
    bool logarithmic;    /* halve the ratio of positive ends, instead of their difference */
    double middle;       /* the value to try */
    int made;            /* halvings so far */
} plp_bisection;

/* Sets `middle`, or returns false if the search is over. */
static inline bool plp_bisect_next(plp_bisection *search) {
    const double a = search->holds;
    const double b = search->fails;
    const double middle = search->logarithmic ? sqrt(a * b) : 0.5 * (a + b);
    const bool between = (a < middle && middle < b) || (b < middle && middle < a);
    const double nearer = fabs(a) < fabs(b) ? fabs(a) : fabs(b);
    if (!between || (search->halvings > 0 && search->made == search->halvings) ||
        fabs(a - b) <= search->tolerance * nearer) {
        return false;
    }
    search->middle = middle;
    search->made++;
    return true;
}

/* Moves one end to `middle`, by whether the condition holds there. Returns `holds`. */
static inline bool plp_bisect_narrow(plp_bisection *search, bool holds) {
    *(holds ? &search->holds : &search->fails) = search->middle;
    return holds;
}

#endif
