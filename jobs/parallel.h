/* The one parallel loop of every job: its threads, their solvers, progress and cancellation.
 *
 * A thread without a task takes runs of the designs that others are solving. The monitor is called
 * on the job's own thread alone, whether that is between tasks, deep in a long design or idle. */
#ifndef PLP_JOBS_PARALLEL_H
#define PLP_JOBS_PARALLEL_H

#include "solver/point.h"

typedef struct plp_parallel plp_parallel;

/* Reads the job's "threads" option. The calling thread becomes the job's own. */
plp_code plp_parallel_open(const plp_case *study, const char *job, plp_parallel **parallel,
                           plp_error *error);
/* Ends the job's threads, and no others, so that the process may fork. Takes NULL. */
void plp_parallel_close(plp_parallel *parallel);

/* As many as were asked for; fewer may run. No result may depend on this number. */
int plp_parallel_threads(const plp_parallel *parallel);

/* The solver of the job's own thread, for use between loops. A long design still spreads over all
 * threads and can be stopped, so call plp_parallel_check before trusting its result. */
plp_solver *plp_parallel_solver(plp_parallel *parallel);

/* Runs tasks 0 to count - 1 in any order, each with a solver that has no warm start. Each writes
 * only to what is its own. If this fails, some have not run or were cut short. Loops do not nest.
 */
typedef void (*plp_parallel_task)(void *context, plp_solver *solver, size_t index);
plp_code plp_parallel_for(plp_parallel *parallel, size_t count, plp_parallel_task task,
                          void *context, plp_error *error);

/* A loop whose tasks are not known beforehand. */
typedef enum plp_work_outcome { PLP_WORKED, PLP_MUST_WAIT, PLP_NO_MORE_WORK } plp_work_outcome;
typedef struct plp_task_source {
    void *context;
    /* Takes one task and does it. Every thread calls this until it has no more work. */
    plp_work_outcome (*work)(void *context, plp_solver *solver);
    /* May be NULL. Called often on the job's own thread, also from inside a long design. True if
     * it found something to do. */
    bool (*attend)(void *context);
    bool brief; /* likely to end before other threads are of use, so they start late */
} plp_task_source;
plp_code plp_parallel_drain(plp_parallel *parallel, const plp_task_source *source,
                            plp_error *error);

/* ---- On any thread ---- */

/* What the monitor is told from now on. Until the first call, it is told the thousandths of one
 * design that are done. */
void plp_parallel_progress(plp_parallel *parallel, uint64_t done, uint64_t total);

/* False once the job is stopped or has failed. A task of many solves calls this between them. */
bool plp_parallel_proceed(plp_parallel *parallel);

/* Keeps the first failure and stops the job. Ignores PLP_SUCCESS. */
void plp_parallel_fail(plp_parallel *parallel, plp_code code, const plp_error *error);

/* That failure, which lasts; PLP_ERROR_CANCELLED if the monitor asked to stop. */
plp_code plp_parallel_check(plp_parallel *parallel, plp_error *error);

bool plp_parallel_is_own_thread(const plp_parallel *parallel);

#endif
