/* The formulas are those of Rasmussen and Williams, "Gaussian Processes for Machine Learning",
 * chapters 2 and 5. Inside, values are centred and divided by their spread. */
#include "jobs/surrogate.h"

#include <math.h>
#include <nlopt.h>
#include <stdlib.h>
#include <string.h>
#include <sundials/sundials_dense.h>

/* The logarithms of these are learned; the lengths of the axes follow them. */
enum { AMPLITUDE, EXTRA_NOISE, LENGTHS, MOST_SETTINGS = LENGTHS + PLP_SURROGATE_AXES };
enum { EVALUATIONS_PER_SETTING = 30 };

static const double prior_reach = 3;     /* how many deviations a setting may leave its prior by */
static const double level_variance = 1;  /* of the unknown constant under the function */
static const double least_noise = 1e-8;  /* a variance that keeps repeated positions solvable */
static const double noise_length = 0.15; /* over which stated errors are averaged */
static const double vote_core = 0.02;    /* nearer observations than this vote alike */
static const double vote_reach = 0.4;    /* from this far, one counts as much as ignorance */

typedef struct observation {
    double position[PLP_SURROGATE_AXES];
    double value;
    double stated; /* the variance that came with it, or NaN */
    double noise;  /* smoothed and scaled, without the extra noise */
} observation;

struct plp_surrogate {
    plp_surrogate_shape shape;
    size_t capacity;
    observation *seen; /* those with a value from the front, the others from the back */
    size_t count, failures;
    size_t expected; /* the last of `count`, which are not real */
    double centre, spread;
    double mean_stated; /* NaN if no error was stated */
    double amplitude_squared, extra_noise, inverse_length[PLP_SURROGATE_AXES];
    double **factor;  /* the columns of the covariance's lower Cholesky factor */
    double *whitened; /* the values, through the inverse of that factor */
};

plp_surrogate *plp_surrogate_create(const plp_surrogate_shape *shape, size_t capacity) {
    plp_surrogate *surrogate = malloc(sizeof *surrogate);
    if (surrogate == NULL) {
        return NULL;
    }
    *surrogate = (plp_surrogate){.shape = *shape,
                                 .capacity = capacity,
                                 .seen = calloc(capacity, sizeof(observation)),
                                 .factor = calloc(capacity, sizeof(double *)),
                                 .whitened = calloc(capacity * (capacity + 1), sizeof(double))};
    if (surrogate->seen == NULL || surrogate->factor == NULL || surrogate->whitened == NULL) {
        plp_surrogate_free(surrogate);
        return NULL;
    }
    for (size_t i = 0; i < capacity; i++) {
        surrogate->factor[i] = surrogate->whitened + (i + 1) * capacity;
    }
    return surrogate;
}

void plp_surrogate_free(plp_surrogate *surrogate) {
    if (surrogate != NULL) {
        free(surrogate->seen);
        free((void *)surrogate->factor);
        free(surrogate->whitened);
        free(surrogate);
    }
}

void plp_surrogate_clear(plp_surrogate *surrogate) {
    surrogate->count = surrogate->failures = surrogate->expected = 0;
}

static bool is_full(const plp_surrogate *surrogate) {
    return surrogate->count + surrogate->failures == surrogate->capacity;
}

void plp_surrogate_add(plp_surrogate *surrogate, const double *position, double value,
                       double standard_error) {
    surrogate->count -= surrogate->expected;
    surrogate->expected = 0;
    if (is_full(surrogate)) {
        return;
    }
    const size_t place =
        isfinite(value) ? surrogate->count++ : surrogate->capacity - ++surrogate->failures;
    observation *added = &surrogate->seen[place];
    *added = (observation){.value = value, .stated = standard_error * standard_error};
    memcpy(added->position, position, surrogate->shape.axes * sizeof *position);
}

size_t plp_surrogate_count(const plp_surrogate *surrogate) {
    return surrogate->count - surrogate->expected;
}

static double gap(const plp_surrogate_shape *shape, const double *a, const double *b, size_t axis) {
    return shape->unordered[axis] ? a[axis] != b[axis] : a[axis] - b[axis];
}

double plp_surrogate_separation(const plp_surrogate_shape *shape, const double *a,
                                const double *b) {
    double square = 0;
    for (size_t axis = 0; axis < shape->axes; axis++) {
        square += gap(shape, a, b, axis) * gap(shape, a, b, axis);
    }
    return square;
}

static double covariance(const plp_surrogate *surrogate, const double *a, const double *b) {
    double square = 0;
    for (size_t axis = 0; axis < surrogate->shape.axes; axis++) {
        const double scaled = gap(&surrogate->shape, a, b, axis) * surrogate->inverse_length[axis];
        square += scaled * scaled;
    }
    const double r = sqrt(5 * square);
    return level_variance + surrogate->amplitude_squared * (1 + r + r * r / 3) * exp(-r);
}

/* An error from a few runs is itself very rough, and is far too small whenever they happen to
 * settle alike. So neighbours are averaged, with the mean of all as one more. */
static double smoothed_noise(const plp_surrogate *surrogate, const double *position) {
    if (isnan(surrogate->mean_stated)) {
        return 0;
    }
    const double width = 2 * noise_length * noise_length * (double)surrogate->shape.axes;
    double sum = surrogate->mean_stated;
    double weights = 1;
    for (size_t i = 0; i < surrogate->count; i++) {
        const observation *other = &surrogate->seen[i];
        if (isfinite(other->stated)) {
            const double weight = exp(
                -plp_surrogate_separation(&surrogate->shape, position, other->position) / width);
            sum += weight * other->stated;
            weights += weight;
        }
    }
    return sum / weights / (surrogate->spread * surrogate->spread);
}

static void standardize(plp_surrogate *surrogate) {
    double sum = 0;
    double stated_sum = 0;
    double stated_count = 0;
    for (size_t i = 0; i < surrogate->count; i++) {
        sum += surrogate->seen[i].value;
        if (isfinite(surrogate->seen[i].stated)) {
            stated_sum += surrogate->seen[i].stated;
            stated_count++;
        }
    }
    surrogate->centre = sum / (double)surrogate->count;
    surrogate->mean_stated = stated_count > 0 ? stated_sum / stated_count : NAN;
    double squares = 0;
    for (size_t i = 0; i < surrogate->count; i++) {
        squares += pow(surrogate->seen[i].value - surrogate->centre, 2);
    }
    const double spread = sqrt(fmax(squares / (double)surrogate->count, surrogate->mean_stated));
    const double rounding = 1e-9 * fabs(surrogate->centre);
    surrogate->spread = fmax(spread, rounding > 0 ? rounding : 1e-30);
    for (size_t i = 0; i < surrogate->count; i++) {
        surrogate->seen[i].noise = smoothed_noise(surrogate, surrogate->seen[i].position);
    }
}

/* Solves L x = vector in place, and returns the square of x's length. */
static double whiten(const plp_surrogate *surrogate, double *vector) {
    double square = 0;
    for (size_t j = 0; j < surrogate->count; j++) {
        const double *column = surrogate->factor[j];
        const double x = vector[j] / column[j];
        vector[j] = x;
        square += x * x;
        for (size_t i = j + 1; i < surrogate->count; i++) {
            vector[i] -= column[i] * x;
        }
    }
    return square;
}

/* Returns the negative logarithm of the marginal likelihood, less a constant. */
static double factorize(plp_surrogate *surrogate) {
    const observation *seen = surrogate->seen;
    for (size_t j = 0; j < surrogate->count; j++) {
        for (size_t i = j; i < surrogate->count; i++) {
            surrogate->factor[j][i] = covariance(surrogate, seen[i].position, seen[j].position);
        }
        surrogate->factor[j][j] += seen[j].noise + surrogate->extra_noise;
        surrogate->whitened[j] = (seen[j].value - surrogate->centre) / surrogate->spread;
    }
    /* The least noise keeps the matrix positive definite, so this cannot fail. */
    (void)SUNDlsMat_densePOTRF(surrogate->factor, (sunindextype)surrogate->count);
    double misfit = whiten(surrogate, surrogate->whitened) / 2;
    for (size_t j = 0; j < surrogate->count; j++) {
        misfit += log(surrogate->factor[j][j]);
    }
    return misfit;
}

/* ---- Learning the settings ---- */

typedef struct learning {
    plp_surrogate *surrogate;
    double usual[MOST_SETTINGS], deviation[MOST_SETTINGS]; /* normal priors on the logarithms */
    nlopt_opt method;
    plp_parallel *job; /* that may stop it, or NULL */
    plp_code code;
    plp_error *error;
} learning;

static void set_priors(learning *run) {
    const plp_surrogate_shape *shape = &run->surrogate->shape;
    run->usual[AMPLITUDE] = 0;
    run->deviation[AMPLITUDE] = 0.8;
    run->usual[EXTRA_NOISE] = log(isnan(run->surrogate->mean_stated) ? 0.3 : 0.05);
    run->deviation[EXTRA_NOISE] = 1.5;
    for (size_t axis = 0; axis < shape->axes; axis++) {
        const double length = shape->unordered[axis] ? 1 : shape->usual_length;
        run->usual[LENGTHS + axis] = log(length * sqrt((double)shape->axes));
        run->deviation[LENGTHS + axis] = 0.7;
    }
}

static double adopt(plp_surrogate *surrogate, const double *settings) {
    surrogate->amplitude_squared = exp(2 * settings[AMPLITUDE]);
    surrogate->extra_noise = exp(2 * settings[EXTRA_NOISE]) + least_noise;
    for (size_t axis = 0; axis < surrogate->shape.axes; axis++) {
        surrogate->inverse_length[axis] = exp(-settings[LENGTHS + axis]);
    }
    return factorize(surrogate);
}

static double implausibility(unsigned count, const double *settings, double *gradient,
                             void *context) {
    (void)gradient;
    learning *run = context;
    if (run->code == PLP_SUCCESS) {
        run->code = plp_poll(run->job, run->error);
    }
    if (run->code != PLP_SUCCESS) {
        nlopt_force_stop(run->method);
        return HUGE_VAL;
    }
    double sum = adopt(run->surrogate, settings);
    for (unsigned i = 0; i < count; i++) {
        sum += pow((settings[i] - run->usual[i]) / run->deviation[i], 2) / 2;
    }
    return sum;
}

plp_code plp_surrogate_fit(plp_surrogate *surrogate, plp_parallel *job, plp_error *error) {
    surrogate->count -= surrogate->expected;
    surrogate->expected = 0;
    if (surrogate->count == 0) {
        return PLP_SUCCESS;
    }
    standardize(surrogate);
    const unsigned count = LENGTHS + (unsigned)surrogate->shape.axes;
    learning run = {surrogate, .method = nlopt_create(NLOPT_LN_BOBYQA, count), .job = job,
                    .error = error};
    set_priors(&run);
    double settings[MOST_SETTINGS] = {0};
    double low[MOST_SETTINGS];
    double high[MOST_SETTINGS];
    for (unsigned i = 0; i < count; i++) {
        settings[i] = run.usual[i];
        low[i] = run.usual[i] - prior_reach * run.deviation[i];
        high[i] = run.usual[i] + prior_reach * run.deviation[i];
    }
    double least = 0;
    const bool ran = run.method != NULL &&
                     nlopt_set_min_objective(run.method, implausibility, &run) > 0 &&
                     nlopt_set_lower_bounds(run.method, low) > 0 &&
                     nlopt_set_upper_bounds(run.method, high) > 0 &&
                     nlopt_set_initial_step(run.method, run.deviation) > 0 &&
                     nlopt_set_xtol_abs1(run.method, 0.05) > 0 &&
                     nlopt_set_maxeval(run.method, EVALUATIONS_PER_SETTING * (int)count) > 0 &&
                     nlopt_optimize(run.method, settings, &least) != NLOPT_OUT_OF_MEMORY;
    nlopt_destroy(run.method);
    adopt(surrogate, settings);
    return ran ? run.code : PLP_NO_MEMORY(error);
}

/* ---- Predicting ---- */

/* Of a sum of values of the function, given its covariances with the observations. */
static plp_normal condition(const plp_surrogate *surrogate, double *covariances, double prior) {
    if (surrogate->count == 0) {
        return (plp_normal){NAN, NAN};
    }
    const double explained = whiten(surrogate, covariances);
    double mean = 0;
    for (size_t i = 0; i < surrogate->count; i++) {
        mean += covariances[i] * surrogate->whitened[i];
    }
    const double spread = surrogate->spread;
    return (plp_normal){spread * mean, spread * spread * fmax(prior - explained, 0)};
}

plp_normal plp_surrogate_at(const plp_surrogate *surrogate, const double *position) {
    double covariances[PLP_SURROGATE_CAPACITY];
    for (size_t i = 0; i < surrogate->count; i++) {
        covariances[i] = covariance(surrogate, position, surrogate->seen[i].position);
    }
    plp_normal estimate =
        condition(surrogate, covariances, level_variance + surrogate->amplitude_squared);
    estimate.mean += surrogate->centre;
    return estimate;
}

plp_normal plp_surrogate_difference(const plp_surrogate *surrogate, const double *position,
                                    const double *reference) {
    double covariances[PLP_SURROGATE_CAPACITY];
    for (size_t i = 0; i < surrogate->count; i++) {
        const double *seen = surrogate->seen[i].position;
        covariances[i] =
            covariance(surrogate, position, seen) - covariance(surrogate, reference, seen);
    }
    const double own = level_variance + surrogate->amplitude_squared;
    return condition(surrogate, covariances,
                     2 * (own - covariance(surrogate, position, reference)));
}

double plp_surrogate_noise(const plp_surrogate *surrogate, const double *position) {
    return (smoothed_noise(surrogate, position) + surrogate->extra_noise) * surrogate->spread *
           surrogate->spread;
}

void plp_surrogate_expect(plp_surrogate *surrogate, const double *position) {
    if (surrogate->count == 0 || is_full(surrogate)) {
        return;
    }
    observation imagined = {.value = plp_surrogate_at(surrogate, position).mean,
                            .stated = NAN,
                            .noise = smoothed_noise(surrogate, position)};
    memcpy(imagined.position, position, surrogate->shape.axes * sizeof *position);
    surrogate->seen[surrogate->count++] = imagined;
    surrogate->expected++;
    factorize(surrogate);
}

/* Shepard's weights, steep enough that the many far observations do not outvote the near ones. */
static double vote(const plp_surrogate_shape *shape, double separation) {
    return pow(separation + vote_core * vote_core, -2 - (double)shape->axes / 2);
}

static double votes(const plp_surrogate *surrogate, const observation *voters, size_t count,
                    const double *position) {
    const plp_surrogate_shape *shape = &surrogate->shape;
    double sum = vote(shape, vote_reach * vote_reach * (double)shape->axes) / 2;
    for (size_t i = 0; i < count; i++) {
        sum += vote(shape, plp_surrogate_separation(shape, position, voters[i].position));
    }
    return sum;
}

double plp_surrogate_chance(const plp_surrogate *surrogate, const double *position) {
    if (surrogate->failures == 0) {
        return 1;
    }
    const observation *failed = surrogate->seen + surrogate->capacity - surrogate->failures;
    const double solved =
        votes(surrogate, surrogate->seen, plp_surrogate_count(surrogate), position);
    return solved / (solved + votes(surrogate, failed, surrogate->failures, position));
}
