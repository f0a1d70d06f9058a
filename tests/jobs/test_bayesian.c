/* The optimizer for noisy models, on cheap functions whose optima are known. Every check is of a
 * rate or a mean over many seeds. */
#include "jobs/optimize/bayesian.h"
#include "tests/jobs/random.h"

#include <setjmp.h>
#include <stdarg.h>
#include <stdio.h>

#include <cmocka.h>

enum { LEVELS = 101 };

typedef struct landscape {
    /* False where there is no solution. */
    bool (*truth)(const plp_site *site, double values[2]);
    double scatter; /* of one run: relative in the first response, absolute in the second */
    bool hides_errors;
    uint64_t seed;
    size_t taken, failed;
} landscape;

static double along(const plp_site *site, size_t axis) {
    return site->level[axis] / (LEVELS - 1.0);
}

/* Like a pipe's resistance over deviation: a plateau, a drop where it starts to circulate, and a
 * slow rise. The second response is like its circulation. */
static bool valley(const plp_site *site, double values[2]) {
    const double x = along(site, 0);
    values[1] = 0.2 + 0.8 / (1 + exp(-(x - 0.45) / 0.09));
    values[0] = 3.3 - 1.5 / (1 + exp(-(x - 0.38) / 0.04)) + 2.2 * pow(fmax(x - 0.3, 0), 1.2);
    return true;
}

static bool cliff(const plp_site *site, double values[2]) {
    values[0] = 3 - 2 * along(site, 0);
    return along(site, 0) <= 0.6;
}

/* Two continuous axes and three names, of which the middle one is best. */
static bool bowls(const plp_site *site, double values[2]) {
    static const double floors[] = {1.3, 1, 1.6};
    values[0] = floors[site->level[2]] *
                (1 + 2 * pow(along(site, 0) - 0.7, 2) + 3 * pow(along(site, 1) - 0.2, 2));
    return true;
}

/* The front is where the second axis is 0.5. */
static bool conflict(const plp_site *site, double values[2]) {
    const double waste = 4 * pow(along(site, 1) - 0.5, 2);
    values[0] = 1 + along(site, 0) + waste;
    values[1] = pow(1 - along(site, 0), 2) + waste;
    return true;
}

static plp_code measure(void *context, plp_observation *observations, size_t count,
                        plp_error *error) {
    (void)error;
    landscape *land = context;
    for (plp_observation *observation = observations; observation < observations + count;
         observation++) {
        double values[2] = {0, 0};
        observation->solved = land->truth(&observation->site, values);
        for (size_t i = 0; i < 2; i++) {
            observation->value[i] =
                mean_of_runs(values[i], land->scatter * (i == 0 ? values[0] : 1), &land->seed,
                             &observation->error[i]);
            observation->error[i] = land->hides_errors ? NAN : observation->error[i];
        }
        land->taken++;
        land->failed += !observation->solved;
    }
    return PLP_SUCCESS;
}

static plp_experiment experiment_on(landscape *land, size_t axes, size_t observations) {
    return (plp_experiment){.axes = axes,
                            .levels = {LEVELS, LEVELS, 3},
                            .unordered = {false, false, true},
                            .responses = {{.sign = 1, .origin = 0}},
                            .objectives = 1,
                            .response_count = 1,
                            .observations = observations,
                            .context = land,
                            .measure = measure};
}

static plp_posterior *learn(plp_experiment *experiment, uint64_t seed) {
    landscape *land = experiment->context;
    plp_posterior *posterior = NULL;
    experiment->seed = seed;
    land->seed = 1000 * seed;
    land->taken = 0;
    assert_int_equal(plp_bayesian_run(experiment, &posterior, NULL), PLP_SUCCESS);
    assert_int_equal(land->taken, experiment->observations);
    return posterior;
}

static double true_value(const landscape *land, plp_site site, size_t response) {
    double values[2];
    return land->truth(&site, values) ? values[response] : NAN;
}

/* By trying every level of the only axis. */
static plp_site true_best(const landscape *land, double least_second) {
    plp_site best = {{LEVELS - 1}};
    for (plp_site site = {{0}}; site.level[0] < LEVELS; site.level[0]++) {
        if (true_value(land, site, 1) >= least_second &&
            true_value(land, site, 0) < true_value(land, best, 0)) {
            best = site;
        }
    }
    return best;
}

static void check_valley(bool hides_errors) {
    enum { SEEDS = 50 };
    landscape land = {valley, .scatter = 0.12, .hides_errors = hides_errors};
    plp_experiment experiment = experiment_on(&land, 1, 28);
    const plp_site optimum = true_best(&land, 0);
    int close = 0;
    int in_range = 0;
    int honest = 0;
    unsigned width = 0;
    for (uint64_t seed = 1; seed <= SEEDS; seed++) {
        plp_posterior *posterior = learn(&experiment, seed);
        const plp_site best = plp_posterior_best(posterior, PLP_ANY_AXIS, 0);
        const plp_forecast forecast = plp_posterior_forecast(posterior, &best);
        unsigned ends[2];
        plp_posterior_range(posterior, &best, 0, ends);
        close += true_value(&land, best, 0) <= 1.05 * true_value(&land, optimum, 0);
        in_range += ends[0] <= optimum.level[0] && optimum.level[0] <= ends[1];
        honest += fabs(forecast.value[0] - true_value(&land, best, 0)) <= 2 * forecast.error[0];
        width += ends[1] - ends[0];
        plp_posterior_free(posterior);
    }
    printf("of %d: %d within 5 %%, %d ranges hold the optimum (mean width %u %%), %d forecasts "
           "within two errors\n",
           SEEDS, close, in_range, width / SEEDS, honest);
    assert_true(close >= 45 && in_range >= 44 && honest >= 42 && width < 25 * SEEDS);
}

static void finds_a_noisy_valley(void **state) {
    (void)state;
    check_valley(false);
}

static void learns_noise_that_is_not_stated(void **state) {
    (void)state;
    check_valley(true);
}

static void keeps_to_a_noisy_constraint(void **state) {
    (void)state;
    enum { SEEDS = 20 };
    landscape land = {valley, .scatter = 0.1};
    plp_experiment experiment = experiment_on(&land, 1, 28);
    experiment.responses[experiment.response_count++] = (plp_response){-1, 0.85, NAN, false};
    const double least = true_value(&land, true_best(&land, 0.85), 0);
    int feasible = 0;
    double loss = 0;
    for (uint64_t seed = 1; seed <= SEEDS; seed++) {
        plp_posterior *posterior = learn(&experiment, seed);
        const plp_site best = plp_posterior_best(posterior, PLP_ANY_AXIS, 0);
        feasible += true_value(&land, best, 1) >= 0.85;
        loss += (true_value(&land, best, 0) / least - 1) / SEEDS;
        plp_posterior_free(posterior);
    }
    printf("of %d: %d feasible, mean loss %.1f %%\n", SEEDS, feasible, 100 * loss);
    assert_true(feasible >= 16 && loss < 0.04);
}

static void stops_short_of_a_region_without_solutions(void **state) {
    (void)state;
    enum { SEEDS = 15 };
    landscape land = {cliff, .scatter = 0.1};
    plp_experiment experiment = experiment_on(&land, 1, 28);
    double reach = 0;
    for (uint64_t seed = 1; seed <= SEEDS; seed++) {
        plp_posterior *posterior = learn(&experiment, seed);
        const plp_site best = plp_posterior_best(posterior, PLP_ANY_AXIS, 0);
        assert_true(along(&best, 0) <= 0.6);
        reach += along(&best, 0) / SEEDS;
        plp_posterior_free(posterior);
    }
    printf("mean position %.3f, %zu observations a search failed\n", reach, land.failed / SEEDS);
    assert_true(reach > 0.55 && land.failed < SEEDS * 28 * 0.4);
}

static void chooses_among_names(void **state) {
    (void)state;
    enum { SEEDS = 4 };
    landscape land = {bowls, .scatter = 0.1};
    plp_experiment experiment = experiment_on(&land, 3, 60);
    double loss = 0;
    for (uint64_t seed = 1; seed <= SEEDS; seed++) {
        plp_posterior *posterior = learn(&experiment, seed);
        loss += (true_value(&land, plp_posterior_best(posterior, PLP_ANY_AXIS, 0), 0) - 1) / SEEDS;
        assert_int_equal(plp_posterior_best(posterior, 2, 2).level[2], 2);
        plp_posterior_free(posterior);
    }
    printf("mean loss %.1f %%\n", 100 * loss);
    assert_true(loss < 0.03);
}

/* The first name is best and easy. The second is poor but in one corner, and the third has few
 * solutions. */
static bool hidden_corners(const plp_site *site, double values[2]) {
    const double x = along(site, 0);
    const double y = along(site, 1);
    const double bowl = 1 + pow(x - 0.3, 2) + pow(y - 0.6, 2);
    const double stopped = 2 / (1 + exp((0.35 - x) / 0.04));
    values[0] = bowl * (site->level[2] == 0 ? 1 : 1.6 + (site->level[2] == 1 ? stopped : 0.5));
    return site->level[2] != 2 || x + y > 0.8;
}

static double least_with_name(const landscape *land, unsigned name) {
    double least = INFINITY;
    for (unsigned i = 0; i < LEVELS * LEVELS; i++) {
        least = fmin(least, true_value(land, (plp_site){{i / LEVELS, i % LEVELS, name}}, 0));
    }
    return least;
}

/* How many names have a best within 5 % of their true one, and how many others are in doubt. */
static void search_names(size_t observations, int seeds, int *close, int *doubted) {
    landscape land = {hidden_corners, .scatter = 0.04};
    plp_experiment experiment = experiment_on(&land, 3, observations);
    for (int seed = 1; seed <= seeds; seed++) {
        plp_posterior *posterior = learn(&experiment, (uint64_t)seed);
        for (unsigned name = 0; name < 3; name++) {
            const plp_site best = plp_posterior_best(posterior, 2, name);
            const bool found = true_value(&land, best, 0) <= 1.05 * least_with_name(&land, name);
            *close += found;
            *doubted += !found && plp_posterior_doubt(posterior, &best, 2, 0.05) > 0.05;
        }
        plp_posterior_free(posterior);
    }
    printf("%zu observations: of %d names, %d within 5 %%, %d others in doubt\n", observations,
           3 * seeds, *close, *doubted);
}

static void searches_each_name_or_doubts_it(void **state) {
    (void)state;
    int close = 0;
    int doubted = 0;
    search_names(54, 2, &close, &doubted);
    assert_true(close >= 5);
    close = doubted = 0;
    search_names(15, 8, &close, &doubted);
    assert_true(doubted >= 2 && close + doubted >= 20);
}

static void spreads_along_a_front(void **state) {
    (void)state;
    enum { SEEDS = 2, POINTS = 6 };
    landscape land = {conflict, .scatter = 0.05};
    plp_experiment experiment = experiment_on(&land, 2, 48);
    experiment.responses[1] = (plp_response){.sign = 1, .origin = NAN};
    experiment.objectives = experiment.response_count = 2;
    double waste = 0;
    for (uint64_t seed = 1; seed <= SEEDS; seed++) {
        plp_posterior *posterior = learn(&experiment, seed);
        plp_site front[POINTS];
        assert_int_equal(plp_posterior_front(posterior, front, POINTS), POINTS);
        assert_true(along(&front[0], 0) < 0.1 && along(&front[POINTS - 1], 0) > 0.7);
        for (size_t i = 0; i < POINTS; i++) {
            waste += 4 * pow(along(&front[i], 1) - 0.5, 2) / (SEEDS * POINTS);
        }
        plp_posterior_free(posterior);
    }
    printf("mean distance from the front %.3f\n", waste);
    assert_true(waste < 0.02);
}

/* The first response is the position itself, and sites below level 10 cannot be built. */
static bool screen(void *context, const plp_site *site, double *values) {
    (void)context;
    values[0] = along(site, 0);
    return site->level[0] >= 10;
}

static void minimizes_what_is_known_exactly(void **state) {
    (void)state;
    enum { SEEDS = 20 };
    landscape land = {valley, .scatter = 0.1};
    plp_experiment experiment = experiment_on(&land, 1, 20);
    experiment.screen = screen;
    experiment.responses[0] = (plp_response){.sign = 1, .origin = NAN, .exact = true};
    experiment.responses[experiment.response_count++] = (plp_response){-1, 0.6, NAN, false};
    double mean = 0;
    for (uint64_t seed = 1; seed <= SEEDS; seed++) {
        plp_posterior *posterior = learn(&experiment, seed);
        const plp_site best = plp_posterior_best(posterior, PLP_ANY_AXIS, 0);
        mean += along(&best, 0) / SEEDS;
        size_t count = 0;
        const plp_observation *observations = plp_posterior_observations(posterior, &count);
        for (size_t i = 0; i < count; i++) {
            assert_true(observations[i].site.level[0] >= 10);
        }
        plp_posterior_free(posterior);
    }
    assert_true(mean > 0.45 && mean < 0.48); /* the second response passes 0.6 at 0.45 */
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(finds_a_noisy_valley),
        cmocka_unit_test(learns_noise_that_is_not_stated),
        cmocka_unit_test(keeps_to_a_noisy_constraint),
        cmocka_unit_test(stops_short_of_a_region_without_solutions),
        cmocka_unit_test(chooses_among_names),
        cmocka_unit_test(searches_each_name_or_doubts_it),
        cmocka_unit_test(spreads_along_a_front),
        cmocka_unit_test(minimizes_what_is_known_exactly),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
