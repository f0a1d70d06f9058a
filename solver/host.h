/* What a job lends to a model that takes seconds for one design. */
#ifndef PLP_SOLVER_HOST_H
#define PLP_SOLVER_HOST_H

#include <stdbool.h>
#include <stddef.h>

typedef void (*plp_subtask)(void *argument, size_t index);

typedef struct plp_host {
    void *context;
    /* Called every few milliseconds, on whichever thread is working, with the share of the design's
     * work done since the last call. The shares add up to 1. False abandons the design. */
    bool (*proceed)(void *context, double share);
    /* Runs subtasks 0 to count - 1, on idle threads too, and returns when all have ended. */
    void (*spread)(void *context, size_t count, plp_subtask subtask, void *argument);
} plp_host;

/* Without a host, one after the other. */
void plp_host_spread(const plp_host *host, size_t count, plp_subtask subtask, void *argument);

typedef struct plp_part_host {
    plp_host host;
    const plp_host *whole;
    double share;
} plp_part_host;

/* A host for `share` of the work of `whole`, which lives in `part`. NULL if `whole` is. */
const plp_host *plp_host_part(const plp_host *whole, double share, plp_part_host *part);

#endif
