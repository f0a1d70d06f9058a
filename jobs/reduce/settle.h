/* Whether one quantity has settled by the end of a step, and how well its mean is known. Values are
 * those of the step's blocks, with NaN for the dead. */
#ifndef PLP_JOBS_REDUCE_SETTLE_H
#define PLP_JOBS_REDUCE_SETTLE_H

#include <stdbool.h>
#include <stddef.h>

enum { PLP_FEWEST_JUDGED = 8, PLP_MOST_QUARTERS = 3, PLP_BATCHES = 8 };

/* Student's t at 95 %, for a line through so many batch means. */
typedef struct plp_coverage {
    double of[PLP_BATCHES + 1];
} plp_coverage;

plp_coverage plp_coverage_make(void);

typedef struct plp_trace {
    const double *values;
    size_t count;
    const plp_coverage *coverage;
} plp_trace;

/* The blocks in the last quarter of a step. */
size_t plp_quarter(size_t count);

typedef struct plp_ending {
    /* Over the last one, two and three quarters. The uncertainty is at 95 % or more, and includes
     * `remaining`. Both are NaN without enough live blocks. */
    double means[PLP_MOST_QUARTERS], uncertainties[PLP_MOST_QUARTERS];
    size_t quarters;      /* how many of them agree within the noise */
    double remaining;     /* how far the trend says that the last quarter's mean still has to go */
    bool trending;        /* that trend stands out of the noise */
    bool accelerating;    /* and it grows */
    double last;          /* the mean of the last few blocks */
    double departure;     /* of that from the last quarter, if it stands out of the noise; else 0 */
    double drift, hidden; /* across the last quarter, and the most that its noise can hide */
    bool level;           /* that quarter agrees with the one before */
    double moved;         /* from the start of the step to its last quarter */
    double blocks, lag;   /* its length, and the time constant of that move in blocks, or 0 */
} plp_ending;

plp_ending plp_judge_ending(plp_trace trace);

/* Whether the last quarter is flatter than an approach with that time constant would leave it. */
bool plp_is_too_flat(const plp_ending *ending, double lag);

/* Where a level end begins, which what comes before cannot have been slowly approaching; 0 if there
 * is none. Beyond its noise, it may drift at a pace of `tolerance` in the length of the trace. */
size_t plp_find_plateau(plp_trace trace, double tolerance);

#endif
