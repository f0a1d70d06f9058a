/* Bayesian optimization of a costly, noisy function on a lattice. It knows nothing of pipes. */
#ifndef PLP_JOBS_OPTIMIZE_BAYESIAN_H
#define PLP_JOBS_OPTIMIZE_BAYESIAN_H

#include "jobs/surrogate.h"

enum { PLP_MOST_RESPONSES = 16, PLP_MOST_OBSERVATIONS = 200 };

/* A point of the lattice. */
typedef struct plp_site {
    unsigned level[PLP_SURROGATE_AXES];
} plp_site;

bool plp_site_equal(const plp_site *a, const plp_site *b);

/* An objective or a constraint. */
typedef struct plp_response {
    double sign;   /* times the value: less is better */
    double limit;  /* of a constraint */
    double origin; /* a value that it changes in proportion to its distance from, or NaN */
    bool exact;    /* known at no cost, from `screen` */
} plp_response;

typedef struct plp_observation {
    plp_site site;
    bool solved;
    double value[PLP_MOST_RESPONSES], error[PLP_MOST_RESPONSES]; /* an unknown error is NaN */
} plp_observation;

typedef struct plp_experiment {
    size_t axes;
    unsigned levels[PLP_SURROGATE_AXES];
    bool unordered[PLP_SURROGATE_AXES];
    plp_response responses[PLP_MOST_RESPONSES]; /* one or two objectives, then the constraints */
    size_t objectives, response_count;
    size_t observations; /* how many to take, at most PLP_MOST_OBSERVATIONS */
    uint64_t seed;

    void *context;
    /* Gives the exact responses, or false for a site that cannot be built. May be NULL. */
    bool (*screen)(void *context, const plp_site *site, double *values);
    /* Completes observations that have their sites. */
    plp_code (*measure)(void *context, plp_observation *observations, size_t count,
                        plp_error *error);
    plp_parallel *job; /* that may stop it, or NULL */
} plp_experiment;

/* What has been learned of an experiment, which must outlive it. */
typedef struct plp_posterior plp_posterior;

/* The levels of all unordered axes together, such as three fluids and two walls. */
size_t plp_experiment_names(const plp_experiment *experiment);

/* Takes the observations: first spread over the lattice, then where they help most, with each name
 * in turn. Their order depends on nothing but the experiment. Free the result even after a failure.
 */
plp_code plp_bayesian_run(const plp_experiment *experiment, plp_posterior **result,
                          plp_error *error);
void plp_posterior_free(plp_posterior *posterior);

/* There are none if no site passed the screen. */
const plp_observation *plp_posterior_observations(const plp_posterior *posterior, size_t *count);

typedef struct plp_forecast {
    bool valid;                                                  /* passes the screen */
    double value[PLP_MOST_RESPONSES], error[PLP_MOST_RESPONSES]; /* NaN if nothing was solved */
    double scatter[PLP_MOST_RESPONSES];                          /* of one observation there */
    double meets[PLP_MOST_RESPONSES]; /* the chance of meeting each constraint */
    double solves, feasible;          /* that of having a value, and of that and meeting all */
} plp_forecast;

plp_forecast plp_posterior_forecast(const plp_posterior *posterior, const plp_site *site);

/* The best site in the first objective that is very likely feasible or, without one, the likeliest
 * to be. Unless `axis` is PLP_ANY_AXIS, only sites at `level` of it count. */
#define PLP_ANY_AXIS SIZE_MAX
plp_site plp_posterior_best(const plp_posterior *posterior, size_t axis, unsigned level);

/* With `axis` held, the greatest chance that any one site is feasible and beats `best` by this
 * share of the first objective. It is small only once that level has been searched. */
double plp_posterior_doubt(const plp_posterior *posterior, const plp_site *best, size_t axis,
                           double share);

/* Up to `most` (two or more) different sites along the Pareto front. Returns how many. */
size_t plp_posterior_front(const plp_posterior *posterior, plp_site *sites, size_t most);

/* The lowest and highest level of one axis, with the others held, at which a site is more likely
 * feasible than not and is not worse than `best` with 95 % confidence. */
void plp_posterior_range(const plp_posterior *posterior, const plp_site *best, size_t axis,
                         unsigned ends[2]);

#endif
