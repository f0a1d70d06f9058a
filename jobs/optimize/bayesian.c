/* Chooses where to take readings. After a Sobol start, each goes where the augmented expected
 * improvement (Huang, Allen, Notz and Zeng, "Global optimization of stochastic black-box systems
 * via sequential kriging meta-models") times the chance of being feasible is greatest. That is a
 * site already read whenever a repeat is worth more than a new one. */
#include "jobs/optimize/beliefs.h"
#include "jobs/sobol.h"

#include <math.h>
#include <stdlib.h>

enum {
    START_SHARE = 3, /* one reading in this many belongs to the start */
    MOST_ROUNDS = 12,
    LEAST_BATCH = 2,
    POOL_DRAWS = 16 * PLP_POOL_SITES
};

static const double usual_length = 0.4;
static const double golden_share = 0.6180339887498949; /* its multiples fill 0..1 evenly */

void plp_bayesian_free(plp_bayesian *learned) {
    if (learned != NULL) {
        for (size_t i = 0; i < PLP_MOST_RESPONSES; i++) {
            plp_surrogate_free(learned->surrogates[i]);
        }
        plp_surrogate_free(learned->outcomes);
        free(learned);
    }
}

const plp_reading *plp_bayesian_readings(const plp_bayesian *learned, size_t *count) {
    *count = learned->count;
    return learned->readings;
}

static bool create_surrogates(plp_bayesian *learned) {
    const plp_experiment *experiment = learned->experiment;
    learned->shape = (plp_surrogate_shape){.axes = experiment->axes, .usual_length = usual_length};
    for (size_t axis = 0; axis < experiment->axes; axis++) {
        learned->shape.unordered[axis] = experiment->unordered[axis];
    }
    learned->outcomes = plp_surrogate_create(&learned->shape, experiment->readings);
    bool created = learned->outcomes != NULL;
    for (size_t i = 0; i < experiment->response_count; i++) {
        if (!experiment->responses[i].exact) {
            learned->surrogates[i] = plp_surrogate_create(&learned->shape, experiment->readings);
            created = created && learned->surrogates[i] != NULL;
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
static void fill_pool(plp_bayesian *learned) {
    plp_sobol sobol;
    plp_sobol_seed(&sobol, learned->experiment->seed);
    for (int lenient = 0; lenient <= 1 && learned->pool_size == 0; lenient++) {
        for (uint32_t draw = 0; draw < POOL_DRAWS && learned->pool_size < PLP_POOL_SITES; draw++) {
            const plp_site site = draw_site(learned->experiment, &sobol, draw);
            const plp_belief belief = plp_belief_at(learned, &site);
            if (belief.valid && (lenient || belief.log_feasible == 0)) {
                learned->pool[learned->pool_size++] = site;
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

/* The greatest share of an uncertainty that matters there which one more reading would remove. */
static double share_learned(const plp_bayesian *learned, const plp_belief *belief) {
    double most = 1e-9;
    for (size_t i = 0; i < learned->experiment->response_count; i++) {
        if (learned->surrogates[i] != NULL) {
            const double noise = plp_surrogate_noise(learned->surrogates[i], belief->position);
            const double share = 1 - sqrt(noise / (noise + pow(belief->deviation[i], 2)));
            const double doubt =
                i < learned->experiment->objectives ? 1 : -expm1(belief->log_meets[i]);
            most = fmax(most, share * doubt);
        }
    }
    return most;
}

/* The chance of a solution counts twice, as a reading without one teaches little. */
static plp_rank rank_as_reading(const plp_bayesian *learned, const plp_quest *quest,
                                const plp_belief *belief) {
    const size_t other = 1 - quest->objective;
    double worth = belief->log_feasible + belief->log_solves + log(share_learned(learned, belief));
    if (isfinite(quest->cap)) {
        worth += plp_log_chance_below(belief->score[other], belief->deviation[other], quest->cap);
    }
    if (isfinite(quest->incumbent)) {
        worth += log_expected_gain(quest->incumbent - belief->score[quest->objective],
                                   belief->deviation[quest->objective]);
    }
    return (plp_rank){0, -worth};
}

static void expect_reading(plp_bayesian *learned, const plp_site *site) {
    double position[PLP_SURROGATE_AXES];
    plp_site_position(learned->experiment, site, position);
    for (size_t i = 0; i < learned->experiment->response_count; i++) {
        if (learned->surrogates[i] != NULL) {
            plp_surrogate_expect(learned->surrogates[i], position);
        }
    }
}

/* With two objectives, each reading serves another point of the front, its ends included. */
static plp_quest quest_for(const plp_bayesian *learned, size_t reading) {
    const double share = 1.3 * fmod((double)reading * golden_share, 1) - 0.15;
    plp_quest quest = plp_quest_on_front(learned, learned->experiment->objectives == 2 ? share : 0);
    const plp_site leader = plp_lattice_search(learned, &quest, plp_rank_as_design);
    const plp_belief belief = plp_belief_at(learned, &leader);
    const bool feasible = plp_rank_as_design(learned, &quest, &belief).shortfall == 0;
    quest.incumbent = feasible ? belief.score[quest.objective] : INFINITY;
    return quest;
}

/* Each site is chosen as if those before it had been read, so that a batch spreads out. Sites
 * without a solution count as read too, or their lasting uncertainty would draw more readings. */
static plp_code choose_batch(plp_bayesian *learned, size_t size, plp_error *error) {
    for (size_t i = 0; i < learned->count; i++) {
        if (!learned->readings[i].solved) {
            PLP_TRY(plp_poll(learned->experiment->job, error));
            expect_reading(learned, &learned->readings[i].site);
        }
    }
    for (size_t i = learned->count; i < learned->count + size; i++) {
        PLP_TRY(plp_poll(learned->experiment->job, error));
        const plp_quest quest = quest_for(learned, i);
        learned->readings[i].site = plp_lattice_search(learned, &quest, rank_as_reading);
        expect_reading(learned, &learned->readings[i].site);
    }
    return PLP_SUCCESS;
}

static plp_code take_batch(plp_bayesian *learned, size_t size, plp_error *error) {
    const plp_experiment *experiment = learned->experiment;
    plp_reading *batch = learned->readings + learned->count;
    if (plp_surrogate_count(learned->outcomes) < 2) { /* too little to go by */
        for (size_t i = 0; i < size; i++) {
            batch[i].site = learned->pool[(learned->count + i) % learned->pool_size];
        }
    } else {
        PLP_TRY(choose_batch(learned, size, error));
    }
    PLP_TRY(experiment->measure(experiment->context, batch, size, error));
    learned->count += size;
    return plp_beliefs_update(learned, error);
}

plp_code plp_bayesian_run(const plp_experiment *experiment, plp_bayesian **result,
                          plp_error *error) {
    plp_bayesian *learned = *result = calloc(1, sizeof *learned);
    if (learned == NULL) {
        return PLP_NO_MEMORY(error);
    }
    learned->experiment = experiment;
    if (!create_surrogates(learned)) {
        return PLP_NO_MEMORY(error);
    }
    fill_pool(learned);
    if (learned->pool_size == 0) {
        return PLP_SUCCESS;
    }
    const size_t total = experiment->readings;
    PLP_TRY(take_batch(learned, (total + START_SHARE - 1) / START_SHARE, error));
    const size_t even = (total - learned->count + MOST_ROUNDS - 1) / MOST_ROUNDS;
    const size_t batch = even > LEAST_BATCH ? even : LEAST_BATCH;
    while (learned->count < total) {
        const size_t left = total - learned->count;
        PLP_TRY(take_batch(learned, left < batch ? left : batch, error));
    }
    return PLP_SUCCESS;
}
