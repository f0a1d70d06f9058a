/* Bayesian optimization of a costly, noisy function on a lattice. It knows nothing of pipes. */
#ifndef PLP_JOBS_OPTIMIZE_BAYESIAN_H
#define PLP_JOBS_OPTIMIZE_BAYESIAN_H

#include "jobs/surrogate.h"

enum { PLP_MOST_RESPONSES = 16, PLP_MOST_READINGS = 200 };

/* A point of the lattice. */
typedef struct plp_site {
    unsigned level[PLP_SURROGATE_AXES];
} plp_site;

/* An objective or a constraint. */
typedef struct plp_response {
    double sign;   /* times the value: less is better */
    double limit;  /* of a constraint */
    double origin; /* a value that it changes in proportion to its distance from, or NaN */
    bool exact;    /* known at no cost, from `screen` */
} plp_response;

typedef struct plp_reading {
    plp_site site;
    bool solved;
    double value[PLP_MOST_RESPONSES], error[PLP_MOST_RESPONSES]; /* an unknown error is NaN */
} plp_reading;

typedef struct plp_experiment {
    size_t axes;
    unsigned levels[PLP_SURROGATE_AXES];
    bool unordered[PLP_SURROGATE_AXES];
    plp_response responses[PLP_MOST_RESPONSES]; /* one or two objectives, then the constraints */
    size_t objectives, response_count;
    size_t readings; /* how many to take, at most PLP_MOST_READINGS */
    uint64_t seed;

    void *context;
    /* Gives the exact responses, or false for a site that cannot be built. May be NULL. */
    bool (*screen)(void *context, const plp_site *site, double *values);
    /* Completes readings that have their sites. */
    plp_code (*measure)(void *context, plp_reading *readings, size_t count, plp_error *error);
    plp_parallel *job; /* that may stop it, or NULL */
} plp_experiment;

/* What has been learned of an experiment, which must outlive it. */
typedef struct plp_bayesian plp_bayesian;

/* Takes the readings: first spread over the lattice, then where they help most. Their order
 * depends on nothing but the experiment. Free the result even after a failure. */
plp_code plp_bayesian_run(const plp_experiment *experiment, plp_bayesian **result,
                          plp_error *error);
void plp_bayesian_free(plp_bayesian *learned);

/* There are none if no site passed the screen. */
const plp_reading *plp_bayesian_readings(const plp_bayesian *learned, size_t *count);

typedef struct plp_forecast {
    bool valid;                                                  /* passes the screen */
    double value[PLP_MOST_RESPONSES], error[PLP_MOST_RESPONSES]; /* NaN if nothing was solved */
    double meets[PLP_MOST_RESPONSES]; /* the chance of meeting each constraint */
    double solves, feasible;          /* that of having a value, and of that and meeting all */
} plp_forecast;

plp_forecast plp_bayesian_forecast(const plp_bayesian *learned, const plp_site *site);

/* The best site in the first objective that is very likely feasible or, without one, the likeliest
 * to be. Unless `axis` is PLP_ANY_AXIS, only sites at `level` of it count. */
#define PLP_ANY_AXIS SIZE_MAX
plp_site plp_bayesian_best(const plp_bayesian *learned, size_t axis, unsigned level);

/* Up to `most` (two or more) different sites along the Pareto front. Returns how many. */
size_t plp_bayesian_front(const plp_bayesian *learned, plp_site *sites, size_t most);

/* The lowest and highest level of one axis, with the others held, at which a site is more likely
 * feasible than not and is not worse than `best` with 95 % confidence. */
void plp_bayesian_range(const plp_bayesian *learned, const plp_site *best, size_t axis,
                        unsigned ends[2]);

#endif
