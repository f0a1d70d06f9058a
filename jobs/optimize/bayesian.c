/* Chooses where to take observations. After a Sobol start, each goes where the augmented expected
 * improvement (Huang, Allen, Notz and Zeng, "Global optimization of stochastic black-box systems
 * via sequential kriging meta-models") times the chance of being feasible is greatest. That is a
 * site already observed whenever a repeat is worth more than a new one. */
#include "jobs/optimize/posterior.h"
#include "jobs/sobol.h"

#include <math.h>
#include <stdlib.h>

enum {
    START_SHARE = 3, /* one observation in this many belongs to the start */
    MOST_ROUNDS = 12,
    LEAST_BATCH = 2,
    NAMES_PER_FREE_TURN = 4,
    PROBE_SHARE = 3, /* one turn of a name in this many looks round its best site */
    POOL_DRAWS = 16 * PLP_POOL_SITES
};

static const double usual_length = 0.4;
static const double probe_radius = 0.2;
static const double golden_share = 0.6180339887498949; /* its multiples fill 0..1 evenly */

void plp_posterior_free(plp_posterior *posterior) {
    if (posterior != NULL) {
        for (size_t i = 0; i < PLP_MOST_RESPONSES; i++) {
            plp_surrogate_free(posterior->surrogates[i]);
        }
        plp_surrogate_free(posterior->outcomes);
        free(posterior);
    }
}

const plp_observation *plp_posterior_observations(const plp_posterior *posterior, size_t *count) {
    *count = posterior->count;
    return posterior->observations;
}

static bool create_surrogates(plp_posterior *posterior) {
    const plp_experiment *experiment = posterior->experiment;
    posterior->shape =
        (plp_surrogate_shape){.axes = experiment->axes, .usual_length = usual_length};
    for (size_t axis = 0; axis < experiment->axes; axis++) {
        posterior->shape.unordered[axis] = experiment->unordered[axis];
    }
    posterior->outcomes = plp_surrogate_create(&posterior->shape, experiment->observations);
    bool created = posterior->outcomes != NULL;
    for (size_t i = 0; i < experiment->response_count; i++) {
        if (!experiment->responses[i].exact) {
            posterior->surrogates[i] =
                plp_surrogate_create(&posterior->shape, experiment->observations);
            created = created && posterior->surrogates[i] != NULL;
        }
    }
    return created;
}

/* A long axis is drawn a little past its ends and pushed back, as optima often lie on a bound. */
static plp_site draw_site(const plp_experiment *experiment, const plp_sobol *sobol, uint32_t draw) {
    plp_site site = {{0}};
    for (size_t axis = 0; axis < experiment->axes; axis++) {
        const double levels = experiment->levels[axis];
        const double overhang = experiment->unordered[axis] ? 0 : floor(0.06 * levels);
        const double level = plp_sobol_at(sobol, draw, axis) * (levels + 2 * overhang) - overhang;
        site.level[axis] = (unsigned)fmin(fmax(level, 0), levels - 1);
    }
    return site;
}

/* Takes only sites that meet the exact constraints, unless none does. */
static void fill_pool(plp_posterior *posterior) {
    plp_sobol sobol;
    plp_sobol_seed(&sobol, posterior->experiment->seed);
    for (int lenient = 0; lenient <= 1 && posterior->pool_size == 0; lenient++) {
        for (uint32_t draw = 0; draw < POOL_DRAWS && posterior->pool_size < PLP_POOL_SITES;
             draw++) {
            const plp_site site = draw_site(posterior->experiment, &sobol, draw);
            const plp_marginal marginal = plp_marginal_at(posterior, &site);
            if (marginal.valid && (lenient || marginal.log_feasible == 0)) {
                posterior->pool[posterior->pool_size++] = site;
            }
        }
    }
}

/* The logarithm of the mean of max(gain + deviation Z, 0) for a standard normal Z. */
static double log_expected_gain(double gain, double deviation) {
    const double z = gain / deviation;
    if (!(deviation > 0) || z > 8) {
        return gain > 0 ? log(gain) : -1e6;
    }
    const double log_density = -z * z / 2 - log(2 * M_PI) / 2;
    if (z < -8) { /* where the two terms below cancel */
        return log(deviation) + log_density - 2 * log(-z);
    }
    return log(deviation * (z * erfc(-z / M_SQRT2) / 2 + exp(log_density)));
}

/* The greatest share of an uncertainty that matters there which one more observation would remove.
 */
static double share_learned(const plp_posterior *posterior, const plp_marginal *marginal) {
    double most = 1e-9;
    for (size_t i = 0; i < posterior->experiment->response_count; i++) {
        if (posterior->surrogates[i] != NULL) {
            const double noise = plp_surrogate_noise(posterior->surrogates[i], marginal->position);
            const double share = 1 - sqrt(noise / (noise + pow(marginal->deviation[i], 2)));
            const double doubt =
                i < posterior->experiment->objectives ? 1 : -expm1(marginal->log_meets[i]);
            most = fmax(most, share * doubt);
        }
    }
    return most;
}

/* The chance of a solution counts twice, as an observation without one teaches little. */
static plp_rank rank_as_observation(const plp_posterior *posterior, const plp_site_goal *goal,
                                    const plp_marginal *marginal) {
    const size_t other = 1 - goal->objective;
    double worth =
        marginal->log_feasible + marginal->log_solves + log(share_learned(posterior, marginal));
    if (isfinite(goal->cap)) {
        worth +=
            plp_log_chance_below(marginal->score[other], marginal->deviation[other], goal->cap);
    }
    if (isfinite(goal->incumbent)) {
        worth += log_expected_gain(goal->incumbent - marginal->score[goal->objective],
                                   marginal->deviation[goal->objective]);
    }
    return (plp_rank){0, -worth};
}

/* The widest gap among the observations near the leader. The names share their lengths, so the
 * surrogate smooths a cliff that only one of them has, and is then sure of a wrong best beside it.
 */
static plp_rank rank_as_probe(const plp_posterior *posterior, const plp_site_goal *goal,
                              const plp_marginal *marginal) {
    const plp_surrogate_shape *shape = &posterior->shape;
    double gap = INFINITY;
    for (size_t i = 0; i < posterior->count; i++) {
        double seen[PLP_SURROGATE_AXES];
        plp_site_position(posterior->experiment, &posterior->observations[i].site, seen);
        gap = fmin(gap, plp_surrogate_separation(shape, marginal->position, seen));
    }
    const double distance =
        sqrt(plp_surrogate_separation(shape, marginal->position, goal->leader->position));
    return (plp_rank){fmax(distance - probe_radius, 0), -log(gap) - marginal->log_feasible};
}

static void expect_observation(plp_posterior *posterior, const plp_site *site) {
    double position[PLP_SURROGATE_AXES];
    plp_site_position(posterior->experiment, site, position);
    for (size_t i = 0; i < posterior->experiment->response_count; i++) {
        if (posterior->surrogates[i] != NULL) {
            plp_surrogate_expect(posterior->surrogates[i], position);
        }
    }
}

size_t plp_experiment_names(const plp_experiment *experiment) {
    size_t names = 0;
    for (size_t axis = 0; axis < experiment->axes; axis++) {
        names += experiment->unordered[axis] ? experiment->levels[axis] : 0;
    }
    return names;
}

/* A name whose first designs were poor would never be tried again, though its best might win. So
 * each name has its turn to improve on its own best. The turns after the last name are free.
 * Returns whether the turn is one for a probe. */
static bool take_turn(const plp_experiment *experiment, size_t observation, plp_site_goal *goal) {
    const size_t names = plp_experiment_names(experiment);
    const size_t round = names + 1 + names / NAMES_PER_FREE_TURN;
    size_t turn = observation % round;
    for (size_t axis = 0; experiment->axes > 1 && axis < experiment->axes; axis++) {
        const size_t levels = experiment->unordered[axis] ? experiment->levels[axis] : 0;
        if (turn < levels) {
            goal->held_axis = axis;
            goal->held_level = (unsigned)turn;
            return observation / round % PROBE_SHARE == 0;
        }
        turn -= levels;
    }
    return false;
}

/* With two objectives, each observation serves another point of the front, its ends included. */
static plp_site next_site(const plp_posterior *posterior, size_t observation) {
    const double share = 1.3 * fmod((double)observation * golden_share, 1) - 0.15;
    plp_site_goal goal =
        plp_goal_on_front(posterior, posterior->experiment->objectives == 2 ? share : 0);
    const bool probing = take_turn(posterior->experiment, observation, &goal);
    const plp_site leader = plp_lattice_search(posterior, &goal, plp_rank_as_design);
    const plp_marginal marginal = plp_marginal_at(posterior, &leader);
    const bool feasible = plp_rank_as_design(posterior, &goal, &marginal).shortfall == 0;
    goal.incumbent = feasible ? marginal.score[goal.objective] : INFINITY;
    goal.leader = &marginal;
    return plp_lattice_search(posterior, &goal,
                              probing && feasible ? rank_as_probe : rank_as_observation);
}

/* Each site is chosen as if those before it had been observed, so that a batch spreads out. Sites
 * without a solution count too, or their lasting uncertainty would draw more observations. */
static plp_code choose_batch(plp_posterior *posterior, size_t size, plp_error *error) {
    for (size_t i = 0; i < posterior->count; i++) {
        if (!posterior->observations[i].solved) {
            PLP_TRY(plp_poll(posterior->experiment->job, error));
            expect_observation(posterior, &posterior->observations[i].site);
        }
    }
    for (size_t i = posterior->count; i < posterior->count + size; i++) {
        PLP_TRY(plp_poll(posterior->experiment->job, error));
        posterior->observations[i].site = next_site(posterior, i);
        expect_observation(posterior, &posterior->observations[i].site);
    }
    return PLP_SUCCESS;
}

static plp_code take_batch(plp_posterior *posterior, size_t size, plp_error *error) {
    const plp_experiment *experiment = posterior->experiment;
    plp_observation *batch = posterior->observations + posterior->count;
    if (plp_surrogate_count(posterior->outcomes) < 2) { /* too little to go by */
        for (size_t i = 0; i < size; i++) {
            batch[i].site = posterior->pool[(posterior->count + i) % posterior->pool_size];
        }
    } else {
        PLP_TRY(choose_batch(posterior, size, error));
    }
    PLP_TRY(experiment->measure(experiment->context, batch, size, error));
    posterior->count += size;
    return plp_posterior_update(posterior, error);
}

plp_code plp_bayesian_run(const plp_experiment *experiment, plp_posterior **result,
                          plp_error *error) {
    plp_posterior *posterior = *result = calloc(1, sizeof *posterior);
    if (posterior == NULL) {
        return PLP_NO_MEMORY(error);
    }
    posterior->experiment = experiment;
    if (!create_surrogates(posterior)) {
        return PLP_NO_MEMORY(error);
    }
    fill_pool(posterior);
    if (posterior->pool_size == 0) {
        return PLP_SUCCESS;
    }
    const size_t total = experiment->observations;
    PLP_TRY(take_batch(posterior, (total + START_SHARE - 1) / START_SHARE, error));
    const size_t even = (total - posterior->count + MOST_ROUNDS - 1) / MOST_ROUNDS;
    const size_t batch = even > LEAST_BATCH ? even : LEAST_BATCH;
    while (posterior->count < total) {
        const size_t left = total - posterior->count;
        PLP_TRY(take_batch(posterior, left < batch ? left : batch, error));
    }
    return PLP_SUCCESS;
}
