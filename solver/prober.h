/* How a search for a limit solves the designs that it tries. */
#ifndef PLP_SOLVER_PROBER_H
#define PLP_SOLVER_PROBER_H

#include "models/design.h"
#include "models/result.h"
#include "solver/host.h"

typedef struct plp_prober {
    void *context;
    void (*solve)(void *context, const plp_host *host, const plp_design *design,
                  plp_result *result);
    const plp_host *host; /* may be NULL */
} plp_prober;

/* The limits to find besides a design's own result. */
typedef struct plp_searches {
    bool max_power;
    bool onset;       /* of a noisy model only, like the rest */
    bool other_start; /* warn if it ends otherwise; max_power does so too */
    uint64_t budget;  /* the most steps of power in a run; 0 for the default */
} plp_searches;

#endif
