/* Calibration through a noisy model, on cheap functions with known keys. */
#include "jobs/calibrate/emulator.h"
#include "tests/jobs/random.h"

#include <setjmp.h>
#include <stdarg.h>
#include <stdio.h>

#include <cmocka.h>

enum { ROWS = 6 };

typedef struct rig {
    double (*model)(size_t row, const double *keys); /* a logarithm, or NaN without a solution */
    size_t keys, passes;
    double truth[2];
    double run_scatter, measurement_scatter;
    int trials;
    bool may_end_early;
    double measured[ROWS];
    uint64_t seed;
    size_t taken;
} rig;

static double gentle(size_t row, const double *keys) {
    return (0.8 + 0.2 * (double)row) * keys[0] + 0.5 * keys[0] * keys[0];
}

/* Flat until the key passes a threshold that depends on the row, and without a solution far out. */
static double kinked(size_t row, const double *keys) {
    return keys[0] > 0.95 - 0.03 * (double)row
               ? NAN
               : 1.5 * log1p(exp(12 * (keys[0] - 0.2 - 0.04 * (double)row))) / 8;
}

static double two_keys(size_t row, const double *keys) {
    const double share = (double)row / (ROWS - 1);
    return log(exp(2 * keys[0]) * (0.1 + share) + exp(2 * keys[1]) * (1.1 - share));
}

/* Two resistances in series, which the rows barely tell apart. The fits lie along a narrow valley,
 * which bends and runs out flat where either resistance no longer matters. */
static double in_series(size_t row, const double *keys) {
    const double share = 0.48 + 0.008 * (double)row;
    return log(share * pow(100, -keys[0]) + (1 - share) * pow(100, -keys[1]));
}

/* The same, where the first has most of the resistance and the rows differ more. */
static double lopsided(size_t row, const double *keys) {
    const double load = (double)row / (ROWS - 1);
    return log((5 - 2.5 * load) * pow(100, (0.55 + 0.1 * load) * (0.5 - keys[0])) +
               (1.2 - 0.3 * load) * pow(100, 0.85 * (0.5 - keys[1])) + 1.5 - 1.2 * load);
}

static double blind(size_t row, const double *keys) {
    (void)keys;
    return (double)row;
}

static plp_code measure(void *context, const plp_fit_place *places, size_t count, double *values,
                        double *errors, plp_error *error) {
    (void)error;
    rig *test = context;
    for (size_t i = 0; i < count * ROWS; i++) {
        const double exact = test->model(i % ROWS, places[i / ROWS].at) - test->measured[i % ROWS];
        values[i] = mean_of_runs(exact, test->run_scatter, &test->seed, &errors[i]);
    }
    test->taken += count;
    return PLP_SUCCESS;
}

typedef struct tally {
    double coverage, width, miss, passes; /* means over the keys and trials */
} tally;

static tally run_trials(rig test) {
    static const double weights[ROWS] = {1, 1, 1, 1, 1, 1};
    const double share = 1.0 / test.trials / (double)test.keys;
    tally sum = {0};
    test.seed = 2024;
    for (int trial = 0; trial < test.trials; trial++) {
        for (size_t row = 0; row < ROWS; row++) {
            test.measured[row] =
                test.model(row, test.truth) + test.measurement_scatter * gaussian(&test.seed);
        }
        const plp_emulation emulation = {
            test.keys,           ROWS,  weights, {{0.5, 0.5}}, test.passes, test.may_end_early,
            (uint64_t)trial + 1, &test, measure, NULL};
        plp_emulator *emulator = NULL;
        plp_emulated_fit fit;
        test.taken = 0;
        assert_int_equal(plp_emulator_train(&emulation, &emulator, NULL), PLP_SUCCESS);
        assert_int_equal(plp_emulator_fit(emulator, NULL, &fit, NULL), PLP_SUCCESS);
        assert_true(test.may_end_early || test.taken == test.passes);
        sum.passes += (double)test.taken / test.trials;
        for (size_t key = 0; key < test.keys; key++) {
            const double low = fit.ends[key][0].at[key];
            const double high = fit.ends[key][1].at[key];
            sum.coverage += low <= test.truth[key] && test.truth[key] <= high ? share : 0;
            /* What fits at the end of one key's interval lies within the other's. */
            for (int side = 0; side < 2; side++) {
                const double there = fit.ends[test.keys - 1 - key][side].at[key];
                assert_true(there > low - 0.01 && there < high + 0.01);
            }
            sum.width += (high - low) * share;
            sum.miss += fabs(fit.best.at[key] - test.truth[key]) * share;
        }
        plp_emulator_free(emulator);
    }
    printf("%d trials: coverage %.0f %%, mean width %.3f, mean miss %.3f\n", test.trials,
           100 * sum.coverage, sum.width, sum.miss);
    return sum;
}

/* The slopes at the truth are 1.1 to 2.1, of length 4.0. With an exact model, least squares gives a
 * mean width of 2 t(5) c4 sigma / 4.0, where t(5) = 2.57 and c4 = 0.95. */
static const double exact_width = 2 * 2.57 * 0.95 * 0.05 / 4.0;

static void matches_least_squares_without_noise(void **state) {
    (void)state;
    const tally sum = run_trials((rig){gentle, 1, 14, {0.3}, 0, 0.05, .trials = 100});
    assert_true(sum.coverage > 0.88 && fabs(sum.width / exact_width - 1) < 0.12);
}

static void covers_with_noise_in_model_and_measurements(void **state) {
    (void)state;
    const tally sum = run_trials((rig){gentle, 1, 14, {0.3}, 0.1, 0.05, .trials = 100});
    assert_true(sum.coverage > 0.88 && sum.width < 1.5 * exact_width);
}

static void covers_with_noise_in_the_model_alone(void **state) {
    (void)state;
    const tally sum = run_trials((rig){gentle, 1, 14, {0.3}, 0.2, 0, .trials = 100});
    assert_true(sum.coverage > 0.88 && sum.width < 0.1);
}

static void covers_a_truth_on_the_bound(void **state) {
    (void)state;
    assert_true(run_trials((rig){gentle, 1, 14, {0}, 0.1, 0.05, .trials = 50}).coverage > 0.88);
}

static void covers_past_kinks_and_failures(void **state) {
    (void)state;
    const tally sum = run_trials((rig){kinked, 1, 14, {0.6}, 0.15, 0.05, .trials = 100});
    assert_true(sum.coverage > 0.88 && sum.width < 0.1);
}

static void covers_two_keys(void **state) {
    (void)state;
    const tally sum = run_trials((rig){two_keys, 2, 22, {0.7, 0.4}, 0.1, 0.03, .trials = 20});
    assert_true(sum.coverage > 0.85 && sum.width < 0.3);
}

static void follows_a_bent_valley(void **state) {
    (void)state;
    const tally sum = run_trials((rig){in_series, 2, 22, {0.35, 0.7}, 0.06, 0.05, .trials = 10});
    assert_true(sum.coverage > 0.85);
}

/* Of 60 intervals that hold 95 % of the time, fewer than 53 do so once in a hundred tests. */
static void covers_where_the_surrogates_err_more_than_the_measurements(void **state) {
    (void)state;
    const tally sum = run_trials((rig){lopsided, 2, 22, {0.4, 0.75}, 0.06, 0.01, .trials = 30});
    assert_true(sum.coverage > 52.5 / 60 && sum.width < 0.6);
}

static void ends_early_only_where_the_measurements_scatter_more(void **state) {
    (void)state;
    rig test = {gentle, 1, 14, {0.3}, 0.01, 0.05, .trials = 100, .may_end_early = true};
    const tally rough = run_trials(test);
    assert_true(rough.passes < 10 && rough.coverage > 0.88);
    assert_true(fabs(rough.width / exact_width - 1) < 0.12);
    test.run_scatter = 0.2;
    test.trials = 10;
    assert_true(run_trials(test).passes > 13.9);
}

static void admits_that_it_cannot_see_a_key(void **state) {
    (void)state;
    assert_true(run_trials((rig){blind, 1, 14, {0.3}, 0.1, 0.05, .trials = 20}).width > 0.9);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(matches_least_squares_without_noise),
        cmocka_unit_test(covers_with_noise_in_model_and_measurements),
        cmocka_unit_test(covers_with_noise_in_the_model_alone),
        cmocka_unit_test(covers_a_truth_on_the_bound),
        cmocka_unit_test(covers_past_kinks_and_failures),
        cmocka_unit_test(covers_two_keys),
        cmocka_unit_test(follows_a_bent_valley),
        cmocka_unit_test(covers_where_the_surrogates_err_more_than_the_measurements),
        cmocka_unit_test(ends_early_only_where_the_measurements_scatter_more),
        cmocka_unit_test(admits_that_it_cannot_see_a_key),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
