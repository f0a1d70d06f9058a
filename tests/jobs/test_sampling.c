/* Conditions, the Sobol sequence and the statistics of a sample. */
#include "io/case/condition.h"
#include "jobs/sobol.h"
#include "jobs/statistics.h"

#include <math.h>
#include <setjmp.h>
#include <stdarg.h>
#include <string.h>

#include <cmocka.h>

static void conditions_accept_the_right_side(void **state) {
    (void)state;
    static const struct {
        const char *text;
        double limit;
        bool below, at, above;
    } cases[] = {
        {"quality_out<=0.3", 0.3, true, true, false},
        {" Quality Out \u2264 30 % ", 0.3, true, true, false},
        {"quality_in>=-0.01", -0.01, false, true, true},
        {"evaporator_temperature<80 degC", 353.15, true, false, false},
        {"inclination>0 deg", 0, false, false, true},
        {"diameter_1=1.7 mm", 0.0017, false, true, false},
        {"sink_temperature==77 degF", 298.15, false, true, false},
        {"turns!=3", 3, true, false, true},
    };
    for (size_t i = 0; i < PLP_COUNT(cases); i++) {
        plp_condition condition;
        assert_int_equal(plp_condition_parse(cases[i].text, &condition, NULL), PLP_SUCCESS);
        assert_int_equal(plp_condition_accepts(&condition, cases[i].limit - 1e-9), cases[i].below);
        assert_int_equal(plp_condition_accepts(&condition, cases[i].limit), cases[i].at);
        assert_int_equal(plp_condition_accepts(&condition, cases[i].limit + 1e-9), cases[i].above);
        assert_false(plp_condition_accepts(&condition, NAN));
    }
}

static void bad_conditions_say_how_to_mend_them(void **state) {
    (void)state;
    static const char *const cases[][2] = {
        {"", "a comparison"},
        {"quality_out", "in quotes"},
        {" <=3", "a name"},
        {"qualty_out<1", "did you mean 'quality_out'"},
        {"0.1<quality_out<0.3", "two comparisons"},
        {"fluid>3", "not a number"},
        {"evaporator_temperature<80", "evaporator_temperature<80"},
        {"resistance<", "resistance<"},
    };
    for (size_t i = 0; i < PLP_COUNT(cases); i++) {
        plp_condition condition;
        plp_error error;
        assert_int_equal(plp_condition_parse(cases[i][0], &condition, &error), PLP_ERROR_INPUT);
        assert_non_null(strstr(error.message, cases[i][1]));
    }
}

static void conditions_see_the_legs_as_built(void **state) {
    (void)state;
    plp_design design = plp_design_default();
    design.diameter_1 = design.diameter_2 = 0.002;
    design.hold = PLP_HOLD_MEAN;
    design.deviation = 0.5;
    plp_condition condition;
    assert_int_equal(plp_condition_parse("diameter_2=2.5 mm", &condition, NULL), PLP_SUCCESS);
    assert_true(
        plp_condition_accepts(&condition, plp_metric_value(&condition.metric, &design, NULL)));
    design.deviation = NAN;
    design.diameter_2 = 0.003;
    assert_int_equal(plp_condition_parse("deviation=0.4", &condition, NULL), PLP_SUCCESS);
    assert_true(
        plp_condition_accepts(&condition, plp_metric_value(&condition.metric, &design, NULL)));
}

/* Any 2^m points in a row put one in each of 2^m equal cells, in every dimension. */
static void sobol_points_fill_every_cell_once(void **state) {
    (void)state;
    enum { CELLS = 512 };
    static plp_sobol sobol;
    for (uint64_t seed = 0; seed < 3; seed++) {
        plp_sobol_seed(&sobol, seed);
        for (size_t dimension = 0; dimension < PLP_SOBOL_DIMENSIONS; dimension++) {
            bool filled[CELLS] = {false};
            for (uint32_t i = 0; i < CELLS; i++) {
                const int cell = (int)(CELLS * plp_sobol_at(&sobol, UINT32_MAX - i, dimension));
                assert_in_range(cell, 0, CELLS - 1);
                assert_false(filled[cell]);
                filled[cell] = true;
            }
        }
    }
    assert_null(plp_key_at(PLP_SOBOL_DIMENSIONS - 1)); /* every key can have a dimension */
}

/* Ishigami's function has known first-order indices; its third input acts only with the first. */
static void variance_shares_match_ishigami(void **state) {
    (void)state;
    enum { SIZE = 4096, BINS = 32 };
    static plp_sobol sobol;
    static double values[SIZE];
    static unsigned char bins[3][SIZE];
    plp_sobol_seed(&sobol, 1);
    for (uint32_t i = 0; i < SIZE; i++) {
        double x[3];
        for (size_t input = 0; input < 3; input++) {
            x[input] = M_PI * (2 * plp_sobol_at(&sobol, i, input) - 1);
            bins[input][i] = (unsigned char)(BINS * plp_sobol_at(&sobol, i, input));
        }
        values[i] = sin(x[0]) * (1 + 0.1 * pow(x[2], 4)) + 7 * pow(sin(x[1]), 2);
    }
    static const double exact[] = {0.3139, 0.4424, 0};
    for (size_t input = 0; input < 3; input++) {
        assert_true(fabs(plp_variance_share(values, bins[input], SIZE) - exact[input]) < 0.01);
    }
}

static void percentiles_leave_out_what_is_missing(void **state) {
    (void)state;
    const double values[] = {4, NAN, 1, 2, NAN};
    double sorted[PLP_COUNT(values)];
    assert_int_equal(plp_sort_values(values, PLP_COUNT(values), sorted), 3);
    assert_true(plp_percentile(sorted, 3, 0) == 1);
    assert_true(plp_percentile(sorted, 3, 75) == 3);
    assert_true(plp_percentile(sorted, 3, 100) == 4);
    assert_true(plp_percentile(sorted, 1, 50) == 1);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(conditions_accept_the_right_side),
        cmocka_unit_test(bad_conditions_say_how_to_mend_them),
        cmocka_unit_test(conditions_see_the_legs_as_built),
        cmocka_unit_test(sobol_points_fill_every_cell_once),
        cmocka_unit_test(variance_shares_match_ishigami),
        cmocka_unit_test(percentiles_leave_out_what_is_missing),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
