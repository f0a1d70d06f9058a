/* The inside of a Bayesian optimization: its posterior at a site, and the search for good ones. */
#ifndef PLP_JOBS_OPTIMIZE_POSTERIOR_H
#define PLP_JOBS_OPTIMIZE_POSTERIOR_H

#include "jobs/optimize/bayesian.h"

enum { PLP_POOL_SITES = 512 };

struct plp_posterior {
    const plp_experiment *experiment;
    plp_surrogate_shape shape;
    plp_observation observations[PLP_MOST_OBSERVATIONS];
    size_t count;
    plp_site pool[PLP_POOL_SITES]; /* spread evenly, in every first part too; all can be built */
    size_t pool_size;
    plp_surrogate *surrogates[PLP_MOST_RESPONSES]; /* of the scores; NULL for an exact response */
    bool logarithmic[PLP_MOST_RESPONSES];
    plp_surrogate *outcomes; /* only of where observations were solved */
};

/* A score is a value on the scale of its surrogate, signed so that less is better. */
typedef struct plp_marginal {
    bool valid;
    double position[PLP_SURROGATE_AXES];
    double score[PLP_MOST_RESPONSES], deviation[PLP_MOST_RESPONSES];
    double log_meets[PLP_MOST_RESPONSES], log_solves, log_feasible; /* logarithms of chances */
} plp_marginal;

void plp_site_position(const plp_experiment *experiment, const plp_site *site, double *position);

/* Fits the surrogates to the observations. */
plp_code plp_posterior_update(plp_posterior *posterior, plp_error *error);

plp_marginal plp_marginal_at(const plp_posterior *posterior, const plp_site *site);

/* The logarithm of the chance that a normal score is at most `limit`. Where that chance is nil, it
 * still falls with the distance. */
double plp_log_chance_below(double score, double deviation, double limit);

/* What a search of the lattice looks for. */
typedef struct plp_site_goal {
    size_t objective;
    double cap;       /* on the score of the other objective; infinite for none */
    size_t held_axis; /* or PLP_ANY_AXIS */
    unsigned held_level;
    double incumbent; /* the score to improve on; infinite while no site is surely feasible */
    const plp_marginal *leader; /* the site to beat, for a ranker that compares with one */
} plp_site_goal;

/* Sites rank by shortfall, then by cost. */
typedef struct plp_rank {
    double shortfall, cost;
} plp_rank;

typedef plp_rank (*plp_ranker)(const plp_posterior *posterior, const plp_site_goal *goal,
                               const plp_marginal *marginal);

/* Ranks sites as designs to build. The shortfall is 0 for those that are very likely feasible. */
plp_rank plp_rank_as_design(const plp_posterior *posterior, const plp_site_goal *goal,
                            const plp_marginal *marginal);

/* The best of the pool and the observations, improved along one axis at a time. */
plp_site plp_lattice_search(const plp_posterior *posterior, const plp_site_goal *goal,
                            plp_ranker ranker);

/* The goal for the point a `share` of the way along the Pareto front. */
plp_site_goal plp_goal_on_front(const plp_posterior *posterior, double share);

#endif
