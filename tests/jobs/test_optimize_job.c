/* plp_optimize as a C caller meets it: each kind of outcome, and a stop from the monitor. */
#include "base/error.h"

#include <setjmp.h>
#include <stdarg.h>

#include <cmocka.h>

static int open_study(void **state) {
    static const char *const options[][2] = {
        {"vary", "deviation=0..0.8"},      {"vary", "fill_ratio=0.02..0.9"}, {"vary", "turns=1..2"},
        {"over", "inclination=30,90 deg"}, {"maximize", "mass_flow"},        {"threads", "2"},
    };
    plp_case *study = plp_case_create();
    assert_int_equal(plp_case_read(study, "cases/kwon-kim.ini", NULL), PLP_SUCCESS);
    assert_int_equal(plp_case_set(study, "model", "kwon-kim", NULL), PLP_SUCCESS);
    for (size_t i = 0; i < PLP_COUNT(options); i++) {
        assert_int_equal(plp_case_option(study, options[i][0], options[i][1], NULL), PLP_SUCCESS);
    }
    *state = study;
    return 0;
}

static int close_study(void **state) {
    plp_case_free(*state);
    return 0;
}

static plp_table *optimize_with(plp_case *study, const char *option, const char *value) {
    plp_table *outcome = NULL;
    assert_int_equal(plp_case_option(study, option, value, NULL), PLP_SUCCESS);
    assert_int_equal(plp_optimize(study, &outcome, NULL), PLP_SUCCESS);
    return outcome;
}

static void an_optimum_has_every_part(void **state) {
    static const char *const parts[] = {"gain",     "ranges", "constraints", "choices",
                                        "envelope", "map",    "effort"};
    plp_table *outcome = optimize_with(*state, "require", "resistance<=1.6 K/W");
    assert_true(plp_table_numbers(outcome, "resistance")[0] <= 1.6);
    for (size_t i = 0; i < PLP_COUNT(parts); i++) {
        assert_true(plp_table_rows(plp_table_part(outcome, parts[i])) > 0);
    }
    plp_table_free(outcome);
}

static void a_front_trades_one_objective_for_the_other(void **state) {
    plp_table *outcome = optimize_with(*state, "minimize", "resistance");
    const size_t last = plp_table_rows(outcome) - 1;
    const double *resistance = plp_table_numbers(outcome, "resistance");
    const double *mass_flow = plp_table_numbers(outcome, "mass_flow");
    assert_true(resistance[0] < resistance[last] && mass_flow[0] < mass_flow[last]);
    plp_table_free(outcome);
}

static void an_infeasible_problem_is_no_failure(void **state) {
    plp_table *outcome = optimize_with(*state, "require", "mass_flow>1 kg/s");
    assert_string_equal(plp_table_texts(outcome, "status")[0], "infeasible");
    plp_table_free(outcome);
}

static int stop_at_once(void *context, uint64_t done, uint64_t total) {
    (void)context;
    (void)done;
    (void)total;
    return 1;
}

static void the_monitor_stops_the_search(void **state) {
    plp_case_monitor(*state, stop_at_once, NULL);
    plp_table *outcome = NULL;
    assert_int_equal(plp_optimize(*state, &outcome, NULL), PLP_ERROR_CANCELLED);
    assert_null(outcome);
}

#define WITH_STUDY(test) cmocka_unit_test_setup_teardown(test, open_study, close_study)

int main(void) {
    const struct CMUnitTest tests[] = {
        WITH_STUDY(an_optimum_has_every_part),
        WITH_STUDY(a_front_trades_one_objective_for_the_other),
        WITH_STUDY(an_infeasible_problem_is_no_failure),
        WITH_STUDY(the_monitor_stops_the_search),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
