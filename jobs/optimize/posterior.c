#include "jobs/optimize/posterior.h"

#include <math.h>
#include <string.h>

enum { MOST_SWEEPS = 4, LEVELS_SCANNED = 101, POOL_PER_AXIS = 96 };

static const double sure = 0.9;    /* the chance from which a design counts as feasible */
static const double caution = 0.5; /* deviations added to a score, so that guesses do not win */
static const double far_tail = 30; /* deviations; erfc underflows a little beyond */
static const double two_sided_95 = 1.96;

void plp_site_position(const plp_experiment *experiment, const plp_site *site, double *position) {
    for (size_t axis = 0; axis < experiment->axes; axis++) {
        position[axis] = site->level[axis] / fmax(experiment->levels[axis] - 1, 1);
    }
}

bool plp_site_equal(const plp_site *a, const plp_site *b) {
    return memcmp(a->level, b->level, sizeof a->level) == 0;
}

static double score_of(const plp_posterior *posterior, size_t index, double value) {
    const plp_response *response = &posterior->experiment->responses[index];
    return response->sign *
           (posterior->logarithmic[index] ? log(fmax(value - response->origin, 1e-300)) : value);
}

static plp_code update_response(plp_posterior *posterior, size_t index, plp_error *error) {
    const plp_experiment *experiment = posterior->experiment;
    const double origin = experiment->responses[index].origin;
    bool logarithmic = !isnan(origin);
    for (size_t i = 0; i < posterior->count; i++) {
        const plp_observation *observation = &posterior->observations[i];
        logarithmic = logarithmic && (!observation->solved || observation->value[index] > origin);
    }
    posterior->logarithmic[index] = logarithmic;
    plp_surrogate_clear(posterior->surrogates[index]);
    for (size_t i = 0; i < posterior->count; i++) {
        const plp_observation *observation = &posterior->observations[i];
        if (observation->solved) {
            const double value = observation->value[index];
            double position[PLP_SURROGATE_AXES];
            plp_site_position(experiment, &observation->site, position);
            plp_surrogate_add(posterior->surrogates[index], position,
                              score_of(posterior, index, value),
                              observation->error[index] / (logarithmic ? value - origin : 1));
        }
    }
    return plp_surrogate_fit(posterior->surrogates[index], experiment->job, error);
}

plp_code plp_posterior_update(plp_posterior *posterior, plp_error *error) {
    plp_surrogate_clear(posterior->outcomes);
    for (size_t i = 0; i < posterior->count; i++) {
        double position[PLP_SURROGATE_AXES];
        plp_site_position(posterior->experiment, &posterior->observations[i].site, position);
        plp_surrogate_add(posterior->outcomes, position,
                          posterior->observations[i].solved ? 0 : NAN, NAN);
    }
    for (size_t i = 0; i < posterior->experiment->response_count; i++) {
        if (posterior->surrogates[i] != NULL) {
            PLP_TRY(update_response(posterior, i, error));
        }
    }
    return PLP_SUCCESS;
}

double plp_log_chance_below(double score, double deviation, double limit) {
    const double scale = limit != 0 ? fabs(limit) : 1;
    const double excess = score - limit;
    if (excess > far_tail * deviation) {
        const double rounding = 1e-12 * scale;
        return excess <= rounding ? 0 : -far_tail * far_tail * (1 + excess / scale);
    }
    return deviation > 0 ? log(erfc(excess / deviation / M_SQRT2) / 2) : 0;
}

plp_marginal plp_marginal_at(const plp_posterior *posterior, const plp_site *site) {
    const plp_experiment *experiment = posterior->experiment;
    double exact[PLP_MOST_RESPONSES] = {0};
    plp_marginal marginal = {.valid = experiment->screen == NULL ||
                                      experiment->screen(experiment->context, site, exact)};
    plp_site_position(experiment, site, marginal.position);
    marginal.log_solves = log(plp_surrogate_chance(posterior->outcomes, marginal.position));
    marginal.log_feasible = marginal.log_solves;
    for (size_t i = 0; i < experiment->response_count; i++) {
        const plp_normal estimate =
            posterior->surrogates[i] != NULL
                ? plp_surrogate_at(posterior->surrogates[i], marginal.position)
                : (plp_normal){score_of(posterior, i, exact[i]), 0};
        marginal.score[i] = estimate.mean;
        marginal.deviation[i] = sqrt(estimate.variance);
        if (i >= experiment->objectives && !isnan(estimate.mean)) {
            const double limit = score_of(posterior, i, experiment->responses[i].limit);
            marginal.log_meets[i] =
                plp_log_chance_below(estimate.mean, marginal.deviation[i], limit);
            marginal.log_feasible += marginal.log_meets[i];
        }
    }
    return marginal;
}

plp_forecast plp_posterior_forecast(const plp_posterior *posterior, const plp_site *site) {
    const plp_marginal marginal = plp_marginal_at(posterior, site);
    plp_forecast forecast = {.valid = marginal.valid,
                             .solves = marginal.valid ? exp(marginal.log_solves) : 0,
                             .feasible = marginal.valid ? exp(marginal.log_feasible) : 0};
    for (size_t i = 0; i < posterior->experiment->response_count; i++) {
        const plp_response *response = &posterior->experiment->responses[i];
        const double plain = response->sign * marginal.score[i];
        const bool logarithmic = posterior->logarithmic[i];
        forecast.value[i] = logarithmic ? response->origin + exp(plain) : plain;
        const double slope = logarithmic ? exp(plain) : 1;
        const plp_surrogate *surrogate = posterior->surrogates[i];
        forecast.error[i] = slope * marginal.deviation[i];
        forecast.scatter[i] =
            surrogate != NULL ? slope * sqrt(plp_surrogate_noise(surrogate, marginal.position)) : 0;
        forecast.meets[i] = exp(marginal.log_meets[i]);
    }
    return forecast;
}

plp_rank plp_rank_as_design(const plp_posterior *posterior, const plp_site_goal *goal,
                            const plp_marginal *marginal) {
    (void)posterior;
    const double capped = plp_log_chance_below(marginal->score[1 - goal->objective], 0, goal->cap);
    return (plp_rank){fmax(log(sure) - marginal->log_feasible - capped, 0),
                      marginal->score[goal->objective] +
                          caution * marginal->deviation[goal->objective]};
}

/* ---- Searching the lattice ---- */

typedef struct lattice_search {
    const plp_posterior *posterior;
    const plp_site_goal *goal;
    plp_ranker ranker;
    plp_site best;
    plp_rank rank;
} lattice_search;

static bool try_site(lattice_search *search, plp_site site) {
    if (search->goal->held_axis != PLP_ANY_AXIS) {
        site.level[search->goal->held_axis] = search->goal->held_level;
    }
    const plp_marginal marginal = plp_marginal_at(search->posterior, &site);
    const plp_rank rank = marginal.valid
                              ? search->ranker(search->posterior, search->goal, &marginal)
                              : (plp_rank){INFINITY, INFINITY};
    const bool better = rank.shortfall != search->rank.shortfall
                            ? !(rank.shortfall > search->rank.shortfall)
                            : rank.cost < search->rank.cost;
    if (better) {
        search->best = site;
        search->rank = rank;
    }
    return better;
}

/* A long axis is scanned in strides, which start from another level in each sweep. */
static bool scan_axis(lattice_search *search, size_t axis, unsigned sweep) {
    const unsigned levels = search->posterior->experiment->levels[axis];
    const unsigned stride = (levels + LEVELS_SCANNED - 1) / LEVELS_SCANNED;
    plp_site site = search->best;
    bool moved = false;
    for (unsigned level = sweep % stride; level < levels; level += stride) {
        site.level[axis] = level;
        moved = try_site(search, site) || moved;
    }
    return moved;
}

plp_site plp_lattice_search(const plp_posterior *posterior, const plp_site_goal *goal,
                            plp_ranker ranker) {
    const size_t axes = posterior->experiment->axes;
    lattice_search search = {posterior, goal, ranker, .rank = {NAN, NAN}};
    try_site(&search, posterior->pool[0]);
    for (size_t i = 1; i < posterior->pool_size && i < POOL_PER_AXIS * (axes - 1); i++) {
        try_site(&search, posterior->pool[i]);
    }
    for (size_t i = 0; i < posterior->count; i++) {
        try_site(&search, posterior->observations[i].site);
    }
    for (size_t scan = 0, settled = 0; settled < axes && scan < MOST_SWEEPS * axes; scan++) {
        const size_t axis = scan % axes;
        const bool moved =
            axis != goal->held_axis && scan_axis(&search, axis, (unsigned)(scan / axes));
        settled = moved ? 1 : settled + 1;
    }
    return search.best;
}

plp_site plp_posterior_best(const plp_posterior *posterior, size_t axis, unsigned level) {
    const plp_site_goal goal = {.cap = INFINITY, .held_axis = axis, .held_level = level};
    return plp_lattice_search(posterior, &goal, plp_rank_as_design);
}

/* Of the first objective's score at one site, less that at the other. */
static plp_normal difference(const plp_posterior *posterior, const plp_marginal *site,
                             const plp_marginal *reference) {
    return posterior->surrogates[0] != NULL
               ? plp_surrogate_difference(posterior->surrogates[0], site->position,
                                          reference->position)
               : (plp_normal){site->score[0] - reference->score[0], 0};
}

/* The cost is the negative logarithm of the chance of being feasible and below the incumbent. */
static plp_rank rank_as_challenger(const plp_posterior *posterior, const plp_site_goal *goal,
                                   const plp_marginal *marginal) {
    const plp_normal loss = difference(posterior, marginal, goal->leader);
    const double needed = goal->incumbent - goal->leader->score[0];
    return (plp_rank){0, -marginal->log_feasible -
                             plp_log_chance_below(loss.mean, sqrt(loss.variance), needed)};
}

double plp_posterior_doubt(const plp_posterior *posterior, const plp_site *best, size_t axis,
                           double share) {
    const plp_marginal leader = plp_marginal_at(posterior, best);
    const double margin = posterior->logarithmic[0] ? log1p(share) : share * fabs(leader.score[0]);
    const plp_site_goal goal = {.cap = INFINITY,
                                .held_axis = axis,
                                .held_level = best->level[axis],
                                .incumbent = leader.score[0] - margin,
                                .leader = &leader};
    const plp_site site = plp_lattice_search(posterior, &goal, rank_as_challenger);
    const plp_marginal challenger = plp_marginal_at(posterior, &site);
    return exp(-rank_as_challenger(posterior, &goal, &challenger).cost);
}

plp_site_goal plp_goal_on_front(const plp_posterior *posterior, double share) {
    plp_site_goal goal = {.objective = share >= 1, .cap = INFINITY, .held_axis = PLP_ANY_AXIS};
    if (share <= 0 || share >= 1) {
        return goal;
    }
    double second[2];
    for (size_t end = 0; end < 2; end++) {
        const plp_site_goal alone = {.objective = end, .cap = INFINITY, .held_axis = PLP_ANY_AXIS};
        const plp_site site = plp_lattice_search(posterior, &alone, plp_rank_as_design);
        second[end] = plp_marginal_at(posterior, &site).score[1];
    }
    goal.cap = second[0] + share * (second[1] - second[0]);
    return goal;
}

size_t plp_posterior_front(const plp_posterior *posterior, plp_site *sites, size_t most) {
    size_t count = 0;
    for (size_t i = 0; i < most; i++) {
        const plp_site_goal goal = plp_goal_on_front(posterior, (double)i / (double)(most - 1));
        sites[count] = plp_lattice_search(posterior, &goal, plp_rank_as_design);
        size_t same = 0;
        while (!plp_site_equal(&sites[same], &sites[count])) {
            same++;
        }
        count += same == count;
    }
    return count;
}

void plp_posterior_range(const plp_posterior *posterior, const plp_site *best, size_t axis,
                         unsigned ends[2]) {
    const plp_marginal reference = plp_marginal_at(posterior, best);
    plp_site site = *best;
    ends[0] = ends[1] = best->level[axis];
    for (unsigned level = 0; level < posterior->experiment->levels[axis]; level++) {
        site.level[axis] = level;
        const plp_marginal marginal = plp_marginal_at(posterior, &site);
        const plp_normal loss = difference(posterior, &marginal, &reference);
        if (marginal.valid && marginal.log_feasible >= log(0.5) &&
            loss.mean <= two_sided_95 * sqrt(loss.variance)) {
            ends[0] = level < ends[0] ? level : ends[0];
            ends[1] = level > ends[1] ? level : ends[1];
        }
    }
}
