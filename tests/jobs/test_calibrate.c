/* Calibration on synthetic data: the model's own results with known factors, plus seeded noise. */
#include "io/case/case.h"
#include "jobs/statistics.h"
#include "tests/jobs/random.h"

#include <math.h>
#include <setjmp.h>
#include <stdarg.h>
#include <string.h>

#include <cmocka.h>

enum { ROWS = 6, OUTPUTS = 2, MAX_KEYS = 3 };
static const double powers[ROWS] = {4, 8, 16, 32, 8, 32};
static const double inclinations[ROWS] = {90, 40, 90, 40, 70, 70};

typedef struct experiment {
    const char *model;
    const char *outputs[OUTPUTS]; /* NULL past the last */
    const char *keys[MAX_KEYS];   /* likewise */
    double truth[MAX_KEYS];
    double noise; /* standard deviation of the logarithm */
    int trials;
} experiment;

static void succeed(plp_code code, const plp_error *error) {
    if (code != PLP_SUCCESS) {
        fail_msg("%s", error->message);
    }
}

static plp_case *open_pipe(const experiment *test) {
    plp_error error;
    plp_case *study = plp_case_create();
    succeed(plp_case_read(study, "cases/kwon-kim.ini", &error), &error);
    succeed(plp_case_set(study, "model", test->model, &error), &error);
    succeed(plp_case_option(study, "threads", "1", &error), &error);
    return study;
}

static plp_table *operating_points(void) {
    plp_table *rows = plp_table_create(ROWS);
    assert_int_equal(plp_table_add_numbers(rows, "power", powers, NULL), PLP_SUCCESS);
    assert_int_equal(plp_table_add_numbers(rows, "inclination", inclinations, NULL), PLP_SUCCESS);
    return rows;
}

static void solve_truth(const experiment *test, double exact[OUTPUTS][ROWS]) {
    plp_error error;
    plp_case *study = open_pipe(test);
    for (size_t k = 0; k < MAX_KEYS && test->keys[k] != NULL; k++) {
        succeed(plp_case_set_number(study, test->keys[k], test->truth[k], &error), &error);
    }
    plp_table *rows = operating_points();
    plp_table *result = NULL;
    succeed(plp_sweep(study, rows, &result, &error), &error);
    for (size_t i = 0; i < OUTPUTS && test->outputs[i] != NULL; i++) {
        memcpy(exact[i], plp_table_numbers(result, test->outputs[i]), sizeof exact[i]);
    }
    plp_table_free(result);
    plp_table_free(rows);
    plp_case_free(study);
}

static plp_table *synthetic_rows(const experiment *test, double exact[OUTPUTS][ROWS],
                                 uint64_t *seed) {
    static const char *const source[ROWS] = {"synthetic", "synthetic", "synthetic",
                                             "synthetic", "synthetic", "synthetic"};
    plp_table *rows = operating_points();
    assert_int_equal(plp_table_add_texts(rows, "source", source, NULL), PLP_SUCCESS);
    for (size_t i = 0; i < OUTPUTS && test->outputs[i] != NULL; i++) {
        double noisy[ROWS];
        for (size_t row = 0; row < ROWS; row++) {
            noisy[row] = exact[i][row] * exp(test->noise * gaussian(seed));
        }
        char name[64];
        snprintf(name, sizeof name, "measured_%s", test->outputs[i]);
        assert_int_equal(plp_table_add_numbers(rows, name, noisy, NULL), PLP_SUCCESS);
    }
    return rows;
}

/* Gives each key's share of intervals that hold the truth, and its mean estimate over the truth. */
static void run_trials(const experiment *test, double coverage[MAX_KEYS], double ratio[MAX_KEYS]) {
    plp_error error;
    double exact[OUTPUTS][ROWS] = {{0}};
    solve_truth(test, exact);
    plp_case *study = open_pipe(test);
    succeed(plp_case_option(study, "group", "source", &error), &error); /* one group: one fit */
    size_t keys = 0;
    for (; keys < MAX_KEYS && test->keys[keys] != NULL; keys++) {
        succeed(plp_case_option(study, "fit", test->keys[keys], &error), &error);
    }
    uint64_t seed = 2024;
    for (int trial = 0; trial < test->trials; trial++) {
        plp_table *rows = synthetic_rows(test, exact, &seed);
        plp_table *result = NULL;
        succeed(plp_calibrate(study, rows, &result, &error), &error);
        const plp_table *fitted = plp_table_part(result, "parameters");
        for (size_t k = 0; k < keys; k++) {
            const bool covered = plp_table_numbers(fitted, "low_95")[k] <= test->truth[k] &&
                                 test->truth[k] <= plp_table_numbers(fitted, "high_95")[k];
            coverage[k] += covered ? 1.0 / test->trials : 0;
            ratio[k] += plp_table_numbers(fitted, "value")[k] / test->truth[k] / test->trials;
            succeed(plp_case_set(study, test->keys[k], "none", &error), &error);
        }
        plp_table_free(result);
        plp_table_free(rows);
    }
    plp_case_free(study);
}

/* The share of 95 % intervals that hold the truth is binomial: allow three standard deviations. */
static void check_recovery(const experiment *test, double bias) {
    double coverage[MAX_KEYS] = {0};
    double ratio[MAX_KEYS] = {0};
    run_trials(test, coverage, ratio);
    for (size_t k = 0; k < MAX_KEYS && test->keys[k] != NULL; k++) {
        print_message("%s, %s: covered in %.1f %% of %d trials, mean %.4f of the truth\n",
                      test->model, test->keys[k], 100 * coverage[k], test->trials, ratio[k]);
        assert_true(fabs(coverage[k] - 0.95) < 3 * sqrt(0.95 * 0.05 / test->trials));
        assert_true(fabs(ratio[k] - 1) < bias);
    }
}

/* With four degrees of freedom, intervals from the normal distribution would cover only 88 %. */
static void few_rows_cover_as_claimed(void **state) {
    (void)state;
    check_recovery(&(experiment){"kwon-kim",
                                 {"resistance_outer"},
                                 {"boiling_factor", "contact_resistance"},
                                 {0.6, 0.8},
                                 0.01,
                                 300},
                   0.02);
}

static void three_factors_cover_as_claimed(void **state) {
    (void)state;
    check_recovery(&(experiment){"kwon-kim",
                                 {"resistance", "mass_flow"},
                                 {"boiling_factor", "condensation_factor", "friction_factor"},
                                 {0.5, 1.5, 1.3},
                                 0.02,
                                 150},
                   0.03);
}

static void resolved_model_covers_as_claimed(void **state) {
    (void)state;
    check_recovery(&(experiment){"resolved",
                                 {"resistance", "mass_flow"},
                                 {"condensation_factor", "friction_factor"},
                                 {0.7, 1.4},
                                 0.05,
                                 20},
                   0.03);
}

/* Two-sided 95 % points, as in any table of the distribution. */
static void student_t_matches_the_table(void **state) {
    (void)state;
    static const struct {
        size_t freedom;
        double t;
    } table[] = {{1, 12.706}, {2, 4.303}, {3, 3.182}, {4, 2.776}, {9, 2.262}, {100000, 1.960}};
    for (size_t i = 0; i < PLP_COUNT(table); i++) {
        assert_true(fabs(plp_student_t(0.95, table[i].freedom) - table[i].t) < 6e-4);
    }
}

static int stop_in_the_folds(void *context, uint64_t done, uint64_t total) {
    (void)context, (void)total;
    return done >= 2;
}

static void a_cancelled_fit_leaves_the_case_alone(void **state) {
    (void)state;
    const experiment test = {"kwon-kim", {"resistance"}, {"boiling_factor"}, {0.5}, 0, 1};
    double exact[OUTPUTS][ROWS] = {{0}};
    solve_truth(&test, exact);
    plp_table *rows = synthetic_rows(&test, exact, &(uint64_t){1});
    plp_case *study = open_pipe(&test);
    assert_int_equal(plp_case_option(study, "fit", "boiling_factor", NULL), PLP_SUCCESS);
    plp_case_monitor(study, stop_in_the_folds, NULL);
    plp_table *result = NULL;
    assert_int_equal(plp_calibrate(study, rows, &result, NULL), PLP_ERROR_CANCELLED);
    assert_null(result);
    assert_true(plp_case_design(study)->boiling_factor == 1);

    plp_case_monitor(study, NULL, NULL);
    assert_int_equal(plp_calibrate(study, rows, &result, NULL), PLP_SUCCESS);
    assert_true(fabs(plp_case_design(study)->boiling_factor - 0.5) < 1e-5);
    plp_table_free(result);
    plp_table_free(rows);
    plp_case_free(study);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(student_t_matches_the_table),
        cmocka_unit_test(few_rows_cover_as_claimed),
        cmocka_unit_test(three_factors_cover_as_claimed),
        cmocka_unit_test(resolved_model_covers_as_claimed),
        cmocka_unit_test(a_cancelled_fit_leaves_the_case_alone),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
