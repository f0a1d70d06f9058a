/* A residual is taken as normal, with the variance of its surrogate plus a scatter of the
 * measurements that is estimated from the misfit, as by Paule and Mandel ("Consensus values and
 * weighting factors"). An interval is where the profile of chi squared stays within t squared of
 * the best fit's. Without noise in the model, that is the usual interval of least squares. */
#include "jobs/calibrate/emulator.h"

#include "base/bisect.h"
#include "jobs/sobol.h"
#include "jobs/statistics.h"

#include <math.h>
#include <nlopt.h>
#include <stdlib.h>

enum {
    START_SHARE = 3,  /* one pass in this many is spread over the whole ranges */
    ROUND = 3,        /* passes between two fits */
    LEAST_VALUES = 3, /* that a residual needs to take part in a fit */
    STARTS_PER_KEY = 32,
    PROFILE_STARTS_PER_KEY = 16,
    EVALUATIONS_PER_KEY = 60,
    SCATTER_UPDATES = 3,
    PROFILE_STEPS = 16,
    PROFILE_HALVINGS = 8,
    SCATTER_HALVINGS = 30
};

static const double usual_length = 0.7;
static const double confidence = 0.95;
static const double least_variance = 1e-10;
static const double first_scatter = 0.1;
static const double resolution = 2e-4; /* of a place */
/* Surrogates with this share of the variance widen an interval by 2.5 %. */
static const double negligible_share = 0.05;

struct plp_emulator {
    const plp_emulation *emulation;
    plp_surrogate **surrogates;
    plp_sobol sobol;
    size_t passes;
};

void plp_emulator_free(plp_emulator *emulator) {
    if (emulator != NULL) {
        for (size_t i = 0; emulator->surrogates != NULL && i < emulator->emulation->residuals;
             i++) {
            plp_surrogate_free(emulator->surrogates[i]);
        }
        free((void *)emulator->surrogates);
        free(emulator);
    }
}

plp_normal plp_emulator_at(const plp_emulator *emulator, size_t residual,
                           const plp_fit_place *place) {
    const plp_surrogate *surrogate = emulator->surrogates[residual];
    return plp_surrogate_chance(surrogate, place->at) >= 0.5
               ? plp_surrogate_at(surrogate, place->at)
               : (plp_normal){NAN, NAN};
}

static plp_fit_place spread_place(const plp_emulator *emulator, size_t index) {
    plp_fit_place place = {{0}};
    for (size_t key = 0; key < emulator->emulation->keys; key++) {
        place.at[key] = plp_sobol_with_ends(&emulator->sobol, (uint32_t)index, key);
    }
    return place;
}

/* ---- Fitting ---- */

typedef struct term {
    const plp_surrogate *surrogate;
    double weight;
    plp_normal estimate; /* at the best place */
} term;

typedef struct fitting {
    const plp_emulator *emulator;
    size_t keys;
    term *terms;
    size_t count;
    double scatter; /* of a measurement of weight 1 */
    bool profiling;
    plp_code code;
    plp_error *error;
} fitting;

static double variance_of(const term *residual, double variance, double scatter) {
    return variance + pow(scatter / residual->weight, 2) + least_variance;
}

/* The pipe worked when it was measured, so a place where the model has no solution is unlikely.
 * The likelihood also prefers places that the surrogates know well. That suits the best fit, but
 * must not narrow an interval: a place is not ruled out for want of solves near it. */
static double deviance(unsigned keys, const double *at, double *gradient, void *context) {
    (void)keys, (void)gradient;
    const fitting *run = context;
    double sum = 0;
    for (const term *residual = run->terms; residual < run->terms + run->count; residual++) {
        const plp_normal estimate = plp_surrogate_at(residual->surrogate, at);
        const double variance = variance_of(residual, estimate.variance, run->scatter);
        sum += estimate.mean * estimate.mean / variance + (run->profiling ? 0 : log(variance)) -
               2 * log(plp_surrogate_chance(residual->surrogate, at));
    }
    return sum;
}

/* Moves the place to the nearest minimum and returns it. A key below `keys` is held. */
static double descend(fitting *run, plp_fit_place *place, size_t held) {
    if (run->code == PLP_SUCCESS) {
        run->code = plp_poll(run->emulator->emulation->job, run->error);
    }
    if (run->code != PLP_SUCCESS) {
        return INFINITY;
    }
    if (run->keys == 1 && held == 0) {
        return deviance(1, place->at, NULL, run);
    }
    plp_fit_place low;
    plp_fit_place high;
    plp_fit_place step;
    for (size_t key = 0; key < run->keys; key++) {
        low.at[key] = key == held ? place->at[key] : 0;
        high.at[key] = key == held ? place->at[key] : 1;
        step.at[key] = place->at[key] < 0.5 ? 0.05 : -0.05;
    }
    double least = INFINITY;
    nlopt_opt method = nlopt_create(NLOPT_LN_NELDERMEAD, (unsigned)run->keys);
    if (method == NULL || nlopt_set_min_objective(method, deviance, run) < 0 ||
        nlopt_set_lower_bounds(method, low.at) < 0 || nlopt_set_upper_bounds(method, high.at) < 0 ||
        nlopt_set_initial_step(method, step.at) < 0 ||
        nlopt_set_xtol_abs1(method, resolution) < 0 ||
        nlopt_set_maxeval(method, EVALUATIONS_PER_KEY * (int)run->keys) < 0 ||
        nlopt_optimize(method, place->at, &least) == NLOPT_OUT_OF_MEMORY) {
        run->code = PLP_NO_MEMORY(run->error);
    }
    nlopt_destroy(method);
    return least;
}

/* The same from the best of the place and some spread ones. Where a key hardly matters, the
 * surrogates' ripples make many small minima. */
static double search(fitting *run, plp_fit_place *best, size_t held) {
    const size_t starts =
        held < run->keys ? PROFILE_STARTS_PER_KEY * (run->keys - 1) : STARTS_PER_KEY * run->keys;
    double least = starts > 0 ? deviance(0, best->at, NULL, run) : 0;
    for (size_t i = 0; i < starts; i++) {
        plp_fit_place place = spread_place(run->emulator, i);
        if (held < run->keys) {
            place.at[held] = best->at[held];
        }
        const double value = deviance(0, place.at, NULL, run);
        if (value < least) {
            least = value;
            *best = place;
        }
    }
    return descend(run, best, held);
}

static void minimize(fitting *run, plp_fit_place *best) {
    search(run, best, SIZE_MAX);
    for (term *residual = run->terms; residual < run->terms + run->count; residual++) {
        residual->estimate = plp_surrogate_at(residual->surrogate, best->at);
    }
}

static double sum_of_squares(const fitting *run) {
    double sum = 0;
    for (const term *residual = run->terms; residual < run->terms + run->count; residual++) {
        sum += pow(residual->weight * residual->estimate.mean, 2);
    }
    return sum;
}

/* The scatter at which chi squared equals its degrees of freedom, or 0 if it stays below. */
static double estimate_scatter(const fitting *run, size_t freedom) {
    plp_bisection scatter = {.holds = 0,
                             .fails = sqrt(sum_of_squares(run) / (double)freedom),
                             .halvings = SCATTER_HALVINGS};
    while (plp_bisect_next(&scatter)) {
        double chi_squared = 0;
        for (const term *residual = run->terms; residual < run->terms + run->count; residual++) {
            chi_squared += pow(residual->estimate.mean, 2) /
                           variance_of(residual, residual->estimate.variance, scatter.middle);
        }
        plp_bisect_narrow(&scatter, chi_squared > (double)freedom);
    }
    return scatter.fails;
}

/* The place furthest towards `bound` in one key whose deviance is within the ceiling. The walk goes
 * all the way, as the deviance may dip again. */
static plp_fit_place interval_end(fitting *run, const plp_fit_place *best, size_t key, double bound,
                                  double ceiling) {
    const double stride = (bound - best->at[key]) / PROFILE_STEPS;
    plp_fit_place inside = *best;
    plp_fit_place walker = *best;
    for (int step = 1; stride != 0 && step <= PROFILE_STEPS; step++) {
        walker.at[key] = step == PROFILE_STEPS ? bound : best->at[key] + step * stride;
        inside = search(run, &walker, key) <= ceiling ? walker : inside;
    }
    if (inside.at[key] == bound) {
        return inside;
    }
    plp_bisection end = {
        .holds = inside.at[key], .fails = inside.at[key] + stride, .halvings = PROFILE_HALVINGS};
    while (plp_bisect_next(&end)) {
        plp_fit_place middle = inside;
        middle.at[key] = end.middle;
        inside = plp_bisect_narrow(&end, descend(run, &middle, key) <= ceiling) ? middle : inside;
    }
    inside.at[key] = fmin(fmax(end.fails, 0), 1); /* rounded outwards */
    return inside;
}

/* Where one key's interval ends, the others have values that fit too. A walk that lost a narrow,
 * bent valley goes on from there. */
static void join_intervals(fitting *run, plp_emulated_fit *fit, double ceiling) {
    for (size_t key = 0; key < run->keys; key++) {
        for (size_t other = 0; other < 2 * run->keys; other++) {
            const plp_fit_place known = fit->ends[other / 2][other % 2];
            const int side = known.at[key] > fit->ends[key][1].at[key];
            if (side == 1 || known.at[key] < fit->ends[key][0].at[key]) {
                fit->ends[key][side] = interval_end(run, &known, key, side, ceiling);
            }
        }
    }
}

static double own_share_at(const fitting *run, const plp_fit_place *place) {
    double share = 0;
    for (const term *residual = run->terms; residual < run->terms + run->count; residual++) {
        const double own = plp_surrogate_at(residual->surrogate, place->at).variance;
        share += own / variance_of(residual, own, run->scatter);
    }
    return share / (double)run->count;
}

static void fit_terms(fitting *run, plp_emulated_fit *fit) {
    const size_t freedom = run->count > run->keys ? run->count - run->keys : 0;
    run->scatter = freedom > 0 ? first_scatter : 0;
    minimize(run, &fit->best);
    for (int update = 0; freedom > 0 && update < SCATTER_UPDATES; update++) {
        run->scatter = estimate_scatter(run, freedom);
        minimize(run, &fit->best);
    }
    fit->sum_of_squares = sum_of_squares(run);
    for (const term *residual = run->terms; residual < run->terms + run->count; residual++) {
        fit->model_error =
            hypot(fit->model_error, sqrt(residual->estimate.variance / (double)run->count));
    }
    /* Without freedom there is no interval to report, but its ends still guide the passes. */
    const double t = plp_student_t(confidence, freedom > 0 ? freedom : PLP_MOST_PASSES);
    run->profiling = true;
    const double ceiling = deviance(0, fit->best.at, NULL, run) + t * t;
    for (size_t key = 0; key < run->keys; key++) {
        for (int side = 0; side < 2; side++) {
            fit->ends[key][side] = interval_end(run, &fit->best, key, side, ceiling);
        }
    }
    join_intervals(run, fit, ceiling);
    fit->own_share = own_share_at(run, &fit->best);
    for (size_t end = 0; end < 2 * run->keys; end++) {
        fit->own_share = fmax(fit->own_share, own_share_at(run, &fit->ends[end / 2][end % 2]));
    }
}

plp_code plp_emulator_fit(const plp_emulator *emulator, const bool *included, plp_emulated_fit *fit,
                          plp_error *error) {
    const plp_emulation *emulation = emulator->emulation;
    fitting run = {emulator, emulation->keys, malloc(emulation->residuals * sizeof(term)),
                   .error = error};
    if (run.terms == NULL) {
        return PLP_NO_MEMORY(error);
    }
    for (size_t i = 0; i < emulation->residuals; i++) {
        if (emulation->weights[i] > 0 && (included == NULL || included[i]) &&
            plp_surrogate_count(emulator->surrogates[i]) >= LEAST_VALUES) {
            run.terms[run.count++] =
                (term){emulator->surrogates[i], .weight = emulation->weights[i]};
        }
    }
    *fit = (plp_emulated_fit){.best = emulation->start, .observations = run.count, .own_share = 1};
    if (run.count > 0) {
        fit_terms(&run, fit);
    }
    free(run.terms);
    return run.code;
}

/* ---- Training ---- */

static plp_code take_passes(plp_emulator *emulator, const plp_fit_place *places, size_t count,
                            plp_error *error) {
    const plp_emulation *emulation = emulator->emulation;
    const size_t size = count * emulation->residuals;
    double *values = malloc(2 * size * sizeof *values);
    if (values == NULL) {
        return PLP_NO_MEMORY(error);
    }
    double *errors = values + size;
    plp_code code = emulation->measure(emulation->context, places, count, values, errors, error);
    for (size_t i = 0; code == PLP_SUCCESS && i < emulation->residuals; i++) {
        for (size_t pass = 0; pass < count; pass++) {
            const size_t at = pass * emulation->residuals + i;
            plp_surrogate_add(emulator->surrogates[i], places[pass].at, values[at], errors[at]);
        }
        code = plp_surrogate_fit(emulator->surrogates[i], emulation->job, error);
    }
    emulator->passes += count;
    free(values);
    return code;
}

/* The next passes go to the best place, and to the ends of one key's interval, which they pin down
 * or push in. Returns how many places there are. */
static size_t next_places(const plp_emulator *emulator, const plp_emulated_fit *fit,
                          plp_fit_place *places) {
    const plp_emulation *emulation = emulator->emulation;
    const size_t key = emulator->passes / ROUND % emulation->keys;
    places[0] = fit->best;
    places[1] = fit->ends[key][0];
    places[2] = fit->ends[key][1];
    for (size_t i = 0; fit->observations == 0 && i < ROUND; i++) {
        places[i] = spread_place(emulator, emulator->passes + i);
    }
    const size_t left = emulation->passes - emulator->passes;
    return left < ROUND ? left : ROUND;
}

static bool create_surrogates(plp_emulator *emulator) {
    const plp_emulation *emulation = emulator->emulation;
    const plp_surrogate_shape shape = {.axes = emulation->keys, .usual_length = usual_length};
    emulator->surrogates = calloc(emulation->residuals, sizeof(plp_surrogate *));
    bool created = emulator->surrogates != NULL;
    for (size_t i = 0; created && i < emulation->residuals; i++) {
        emulator->surrogates[i] = plp_surrogate_create(&shape, emulation->passes);
        created = emulator->surrogates[i] != NULL;
    }
    return created;
}

plp_code plp_emulator_train(const plp_emulation *emulation, plp_emulator **result,
                            plp_error *error) {
    plp_emulator *emulator = *result = calloc(1, sizeof *emulator);
    if (emulator == NULL) {
        return PLP_NO_MEMORY(error);
    }
    emulator->emulation = emulation;
    if (!create_surrogates(emulator)) {
        return PLP_NO_MEMORY(error);
    }
    plp_sobol_seed(&emulator->sobol, emulation->seed);
    plp_fit_place places[PLP_MOST_PASSES] = {emulation->start};
    const size_t share = (emulation->passes + START_SHARE - 1) / START_SHARE;
    const size_t first = share > emulation->keys + 2 ? share : emulation->keys + 2;
    for (size_t i = 1; i < first; i++) {
        places[i] = spread_place(emulator, i - 1);
    }
    PLP_TRY(take_passes(emulator, places, first, error));
    while (emulator->passes < emulation->passes) {
        plp_emulated_fit fit;
        PLP_TRY(plp_emulator_fit(emulator, NULL, &fit, error));
        const bool all_ends_tried = emulator->passes >= first + ROUND * emulation->keys;
        if (emulation->may_end_early && all_ends_tried && fit.own_share < negligible_share) {
            break;
        }
        PLP_TRY(take_passes(emulator, places, next_places(emulator, &fit, places), error));
    }
    return PLP_SUCCESS;
}
