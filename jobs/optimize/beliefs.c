#include "jobs/optimize/beliefs.h"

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

static double score_of(const plp_bayesian *learned, size_t index, double value) {
    const plp_response *response = &learned->experiment->responses[index];
    return response->sign *
           (learned->logarithmic[index] ? log(fmax(value - response->origin, 1e-300)) : value);
}

static plp_code update_response(plp_bayesian *learned, size_t index, plp_error *error) {
    const plp_experiment *experiment = learned->experiment;
    const double origin = experiment->responses[index].origin;
    bool logarithmic = !isnan(origin);
    for (size_t i = 0; i < learned->count; i++) {
        const plp_reading *reading = &learned->readings[i];
        logarithmic = logarithmic && (!reading->solved || reading->value[index] > origin);
    }
    learned->logarithmic[index] = logarithmic;
    plp_surrogate_clear(learned->surrogates[index]);
    for (size_t i = 0; i < learned->count; i++) {
        const plp_reading *reading = &learned->readings[i];
        if (reading->solved) {
            const double value = reading->value[index];
            double position[PLP_SURROGATE_AXES];
            plp_site_position(experiment, &reading->site, position);
            plp_surrogate_add(learned->surrogates[index], position, score_of(learned, index, value),
                              reading->error[index] / (logarithmic ? value - origin : 1));
        }
    }
    return plp_surrogate_fit(learned->surrogates[index], experiment->job, error);
}

plp_code plp_beliefs_update(plp_bayesian *learned, plp_error *error) {
    plp_surrogate_clear(learned->outcomes);
    for (size_t i = 0; i < learned->count; i++) {
        double position[PLP_SURROGATE_AXES];
        plp_site_position(learned->experiment, &learned->readings[i].site, position);
        plp_surrogate_add(learned->outcomes, position, learned->readings[i].solved ? 0 : NAN, NAN);
    }
    for (size_t i = 0; i < learned->experiment->response_count; i++) {
        if (learned->surrogates[i] != NULL) {
            PLP_TRY(update_response(learned, i, error));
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

plp_belief plp_belief_at(const plp_bayesian *learned, const plp_site *site) {
    const plp_experiment *experiment = learned->experiment;
    double exact[PLP_MOST_RESPONSES] = {0};
    plp_belief belief = {.valid = experiment->screen == NULL ||
                                  experiment->screen(experiment->context, site, exact)};
    plp_site_position(experiment, site, belief.position);
    belief.log_solves = log(plp_surrogate_chance(learned->outcomes, belief.position));
    belief.log_feasible = belief.log_solves;
    for (size_t i = 0; i < experiment->response_count; i++) {
        const plp_estimate estimate =
            learned->surrogates[i] != NULL
                ? plp_surrogate_at(learned->surrogates[i], belief.position)
                : (plp_estimate){score_of(learned, i, exact[i]), 0};
        belief.score[i] = estimate.mean;
        belief.deviation[i] = sqrt(estimate.variance);
        if (i >= experiment->objectives && !isnan(estimate.mean)) {
            const double limit = score_of(learned, i, experiment->responses[i].limit);
            belief.log_meets[i] = plp_log_chance_below(estimate.mean, belief.deviation[i], limit);
            belief.log_feasible += belief.log_meets[i];
        }
    }
    return belief;
}

plp_forecast plp_bayesian_forecast(const plp_bayesian *learned, const plp_site *site) {
    const plp_belief belief = plp_belief_at(learned, site);
    plp_forecast forecast = {.valid = belief.valid,
                             .solves = belief.valid ? exp(belief.log_solves) : 0,
                             .feasible = belief.valid ? exp(belief.log_feasible) : 0};
    for (size_t i = 0; i < learned->experiment->response_count; i++) {
        const plp_response *response = &learned->experiment->responses[i];
        const double plain = response->sign * belief.score[i];
        const bool logarithmic = learned->logarithmic[i];
        forecast.value[i] = logarithmic ? response->origin + exp(plain) : plain;
        forecast.error[i] = belief.deviation[i] * (logarithmic ? exp(plain) : 1);
        forecast.meets[i] = exp(belief.log_meets[i]);
    }
    return forecast;
}

plp_rank plp_rank_as_design(const plp_bayesian *learned, const plp_quest *quest,
                            const plp_belief *belief) {
    (void)learned;
    const double capped = plp_log_chance_below(belief->score[1 - quest->objective], 0, quest->cap);
    return (plp_rank){fmax(log(sure) - belief->log_feasible - capped, 0),
                      belief->score[quest->objective] +
                          caution * belief->deviation[quest->objective]};
}

/* ---- Searching the lattice ---- */

typedef struct lattice_search {
    const plp_bayesian *learned;
    const plp_quest *quest;
    plp_ranker ranker;
    plp_site best;
    plp_rank rank;
} lattice_search;

static bool try_site(lattice_search *search, plp_site site) {
    if (search->quest->held_axis != PLP_ANY_AXIS) {
        site.level[search->quest->held_axis] = search->quest->held_level;
    }
    const plp_belief belief = plp_belief_at(search->learned, &site);
    const plp_rank rank = belief.valid ? search->ranker(search->learned, search->quest, &belief)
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
    const unsigned levels = search->learned->experiment->levels[axis];
    const unsigned stride = (levels + LEVELS_SCANNED - 1) / LEVELS_SCANNED;
    plp_site site = search->best;
    bool moved = false;
    for (unsigned level = sweep % stride; level < levels; level += stride) {
        site.level[axis] = level;
        moved = try_site(search, site) || moved;
    }
    return moved;
}

plp_site plp_lattice_search(const plp_bayesian *learned, const plp_quest *quest,
                            plp_ranker ranker) {
    const size_t axes = learned->experiment->axes;
    lattice_search search = {learned, quest, ranker, .rank = {NAN, NAN}};
    try_site(&search, learned->pool[0]);
    for (size_t i = 1; i < learned->pool_size && i < POOL_PER_AXIS * (axes - 1); i++) {
        try_site(&search, learned->pool[i]);
    }
    for (size_t i = 0; i < learned->count; i++) {
        try_site(&search, learned->readings[i].site);
    }
    for (size_t scan = 0, settled = 0; settled < axes && scan < MOST_SWEEPS * axes; scan++) {
        const size_t axis = scan % axes;
        const bool moved =
            axis != quest->held_axis && scan_axis(&search, axis, (unsigned)(scan / axes));
        settled = moved ? 1 : settled + 1;
    }
    return search.best;
}

plp_site plp_bayesian_best(const plp_bayesian *learned, size_t axis, unsigned level) {
    const plp_quest quest = {.cap = INFINITY, .held_axis = axis, .held_level = level};
    return plp_lattice_search(learned, &quest, plp_rank_as_design);
}

plp_quest plp_quest_on_front(const plp_bayesian *learned, double share) {
    plp_quest quest = {.objective = share >= 1, .cap = INFINITY, .held_axis = PLP_ANY_AXIS};
    if (share <= 0 || share >= 1) {
        return quest;
    }
    double second[2];
    for (size_t end = 0; end < 2; end++) {
        const plp_quest alone = {.objective = end, .cap = INFINITY, .held_axis = PLP_ANY_AXIS};
        const plp_site site = plp_lattice_search(learned, &alone, plp_rank_as_design);
        second[end] = plp_belief_at(learned, &site).score[1];
    }
    quest.cap = second[0] + share * (second[1] - second[0]);
    return quest;
}

size_t plp_bayesian_front(const plp_bayesian *learned, plp_site *sites, size_t most) {
    size_t count = 0;
    for (size_t i = 0; i < most; i++) {
        const plp_quest quest = plp_quest_on_front(learned, (double)i / (double)(most - 1));
        sites[count] = plp_lattice_search(learned, &quest, plp_rank_as_design);
        size_t same = 0;
        while (!plp_site_equal(&sites[same], &sites[count])) {
            same++;
        }
        count += same == count;
    }
    return count;
}

void plp_bayesian_range(const plp_bayesian *learned, const plp_site *best, size_t axis,
                        unsigned ends[2]) {
    const plp_belief reference = plp_belief_at(learned, best);
    plp_site site = *best;
    ends[0] = ends[1] = best->level[axis];
    for (unsigned level = 0; level < learned->experiment->levels[axis]; level++) {
        site.level[axis] = level;
        const plp_belief belief = plp_belief_at(learned, &site);
        const plp_estimate loss =
            learned->surrogates[0] != NULL
                ? plp_surrogate_difference(learned->surrogates[0], belief.position,
                                           reference.position)
                : (plp_estimate){belief.score[0] - reference.score[0], 0};
        if (belief.valid && belief.log_feasible >= log(0.5) &&
            loss.mean <= two_sided_95 * sqrt(loss.variance)) {
            ends[0] = level < ends[0] ? level : ends[0];
            ends[1] = level > ends[1] ? level : ends[1];
        }
    }
}
