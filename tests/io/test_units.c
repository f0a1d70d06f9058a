/* Numbers, units and ranges as people type them. Factors are from NIST Special Publication 811. */
#include "io/case/range.h"
#include "io/text/units.h"
#include "tests/scratch.h"

static double quantity(const char *text, plp_dimension dimension) {
    double value = NAN;
    assert_accepted(plp_parse_quantity(text, dimension, &value, &error));
    return value;
}

static void spellings_of_one_value_give_one_double(void **state) {
    (void)state;
    static const struct {
        plp_dimension dimension;
        double value;
        const char *texts[11];
    } cases[] = {
        {PLP_LENGTH,
         0.0017,
         {"1.7 mm", "1,7 mm", "1.7mm", "+1.70 MM", "0.17 cm", "1700 µm", "1.7e-3 m", ".0017 m",
          " 1.7\u00a0mm ", "1 700 um"}},
        {PLP_TEMPERATURE,
         298.15,
         {"25 °C", "25C", "25 degC", "25 deg C", "25ºC", "25 ℃", "77 degF", "298.15 K", "25. c",
          "25 Â°C"}},
        {PLP_TEMPERATURE, 233.15, {"-40 degC", "−40 °C", "–40 F"}},
        {PLP_NUMBER, 0.5, {"50%", "50 %", "0.5", "0,5", "0,500", "5E-1"}},
        {PLP_ANGLE, 90, {"90°", "90 deg", "90", "90 degrees"}},
        {PLP_POWER, 15, {"1.5e1 W", "15", "15w", "0.015 kW", "15000 mW", "1.5D+01"}},
        {PLP_POWER, 1250500.5, {"1,250,500.5", "1.250.500,5 W", "1'250'500.5", "1 250 500,5"}},
        {PLP_POWER, 1.25, {"1.250", "1,25", "1,2500", "1,250e0"}},
        {PLP_HTC,
         3000,
         {"3000 W/m2/K", "3000 W/(m²·K)", "3000 W/m^2-K", "3 kW/m2K", "3000 W m⁻² K⁻¹"}},
        {PLP_TEMPERATURE_DIFFERENCE, 0.5, {"0.5 K", "0.5 °C", "500 mK"}},
    };
    for (size_t i = 0; i < PLP_COUNT(cases); i++) {
        for (const char *const *text = cases[i].texts; *text != NULL; text++) {
            assert_exactly(quantity(*text, cases[i].dimension), cases[i].value);
        }
    }
}

static void other_systems_of_units_convert(void **state) {
    (void)state;
    assert_within(quantity("0.067 in", PLP_LENGTH), 0.0017018, 1e-15);
    assert_within(quantity("1 rad", PLP_ANGLE), 57.29578, 1e-6);
    assert_within(quantity("1 psi", PLP_PRESSURE), 6894.757, 1e-6);
    assert_within(quantity("1 Torr", PLP_PRESSURE), 133.3224, 1e-6);
    assert_within(quantity("1 Btu/h", PLP_POWER), 0.2930711, 1e-6);
    assert_within(quantity("1 Btu/(h ft2 °F)", PLP_HTC), 5.678263, 1e-6);
    assert_within(quantity("1 Btu/h/ft/degF", PLP_CONDUCTIVITY), 1.730735, 1e-6);
    assert_within(quantity("1 lb/ft3", PLP_DENSITY), 16.01846, 1e-6);
    assert_within(quantity("1 cP", PLP_VISCOSITY), 1e-3, 1e-15);
    assert_within(quantity("1 dyn/cm", PLP_SURFACE_TENSION), 1e-3, 1e-15);
}

static void doubtful_quantities_are_refused_with_the_fix(void **state) {
    (void)state;
    static const struct {
        plp_dimension dimension;
        const char *text;
        const char *message;
    } cases[] = {
        {PLP_LENGTH, "1.7", "'1.7 mm'"},
        {PLP_TEMPERATURE, "25", "'25 degC'"},
        {PLP_POWER, "15 mm", "use W, kW"},
        {PLP_POWER, "15 mw", "not a unit"},
        {PLP_POWER, "1,000 W", "write 1000 or 1.0000"},
        {PLP_POWER, "1,000,5", "not one number"},
        {PLP_POWER, "1.2.3", "not one number"},
        {PLP_POWER, "10 20", "not one number"},
        {PLP_NUMBER, "5-", "not one number"},
        {PLP_LENGTH, "1/16 mm", "not one number"},
        {PLP_POWER, "0x10", "not a unit"},
        {PLP_POWER, "", "not a number"},
        {PLP_POWER, "nan", "not a number"},
        {PLP_POWER, "1e99999999999", "too large"},
    };
    for (size_t i = 0; i < PLP_COUNT(cases); i++) {
        double value = 0;
        assert_refused(plp_parse_quantity(cases[i].text, cases[i].dimension, &value, &error),
                       cases[i].message);
    }
}

static void numbers_match_strtod_and_write_back_exactly(void **state) {
    (void)state;
    unsigned short seed[3] = {1, 2, 3};
    for (int i = 0; i < 5000; i++) {
        const double value = (erand48(seed) - 0.3) * pow(10, 30 * erand48(seed) - 15);
        char text[PLP_QUANTITY_LENGTH];
        plp_format(text, sizeof text, "%.*g", 1 + i % 19, value);
        assert_exactly(quantity(text, PLP_NUMBER), strtod(text, NULL));
        const plp_dimension dimension = (plp_dimension)(i % PLP_DIMENSIONS);
        plp_quantity_text(value, dimension, text);
        assert_exactly(quantity(text, dimension), value);
    }
}

static plp_code read_ranges(const char *first, const char *second, plp_ranges *ranges) {
    assert_accepted(plp_case_option(study, "vary", NULL, &error));
    assert_accepted(plp_case_option(study, "vary", first, &error));
    if (second != NULL) {
        assert_accepted(plp_case_option(study, "vary", second, &error));
    }
    return plp_ranges_read(study, "sweep", "vary", ranges, &error);
}

static void ranges_give_clean_values(void **state) {
    (void)state;
    static const struct {
        const char *text;
        uint64_t count;
        double values[7];
    } cases[] = {
        {"deviation=0..0.6 n=7", 7, {0, 0.1, 0.2, 0.3, 0.4, 0.5, 0.6}},
        {"deviation = 0,1 .. 0,7, step = 0,2", 4, {0.1, 0.3, 0.5, 0.7}},
        {"inclination=90..10 deg step=30", 3, {90, 60, 30}},
        {"inclination=-0.3..0.3° N=3", 3, {-0.3, 0, 0.3}},
        {"diameter_1=1.1..1.4 mm step=0.1", 4, {0.0011, 0.0012, 0.0013, 0.0014}},
        {"diameter_1=500 um..1.5 mm step=500 um", 3, {0.0005, 0.001, 0.0015}},
        {"sink_temperature=68..86 degF step=9", 3, {293.15, 298.15, 303.15}},
        {"sink_temperature=20..20.3 degC step=0.1 K", 4, {293.15, 293.25, 293.35, 293.45}},
        {"fill_ratio=30..70 % step=20", 3, {0.3, 0.5, 0.7}},
        {"power=0.1..1000 W n=5 log", 5, {0.1, 1, 10, 100, 1000}},
        {"turns=1..5", 5, {1, 2, 3, 4, 5}},
        {"turns=1..16 log n=5", 5, {1, 2, 4, 8, 16}},
        {"power=10,20, 30.5", 3, {10, 20, 30.5}},
        {"diameter_1=1,5; 2; 0.25 cm; 3 mm", 4, {0.0015, 0.002, 0.0025, 0.003}},
        {"power=1..100 W", 0, {0}},
    };
    for (size_t i = 0; i < PLP_COUNT(cases); i++) {
        plp_ranges ranges;
        assert_accepted(read_ranges(cases[i].text, NULL, &ranges));
        assert_int_equal(ranges.items->count, cases[i].count);
        for (uint64_t j = 0; j < cases[i].count; j++) {
            assert_exactly(plp_range_at(ranges.items, j).number, cases[i].values[j]);
        }
        plp_ranges_free(&ranges);
    }
}

static void bad_ranges_are_refused(void **state) {
    (void)state;
    static const char *const cases[][3] = {
        {"deviation", NULL, "KEY=RANGE"},
        {"devation=0..1", NULL, "did you mean 'deviation'"},
        {"deviation=0...6", NULL, "two dots"},
        {"deviation=0:0.6:0.1", NULL, "FIRST..LAST"},
        {"deviation=0..", NULL, "both ends"},
        {"deviation=0..0.6 n=0", NULL, "whole number from 1"},
        {"deviation=0..0.6 n=1e30", NULL, "whole number from 1"},
        {"deviation=0..0.6 step=0", NULL, "positive"},
        {"deviation=0..0.6 step=1e-300", NULL, "limit"},
        {"deviation=0..0.6 step=1", NULL, "wider than the range"},
        {"deviation=0..0.6 n=3 step=0.1", NULL, "keep one"},
        {"deviation=0..0.6 n=3 log", NULL, "above zero"},
        {"diameter_1=1..2 n=3", NULL, "needs a unit"},
        {"diameter_1=1,5, 2,5 mm", NULL, "semicolons"},
        {"power=500,1,000 W", NULL, "semicolons"},
        {"fill_ratio=30..70 n=3", NULL, "'70 %'"},
        {"turns=1..2.5", NULL, "whole number"},
        {"turns=1..4 n=9", NULL, "from 1 to 4"},
        {"turns=1..10 n=9 log", NULL, "twice"},
        {"fluid=water,etanol", NULL, "did you mean"},
        {"fluid=water,,ethanol", NULL, "no value"},
        {"power=10,20", "Power=30", "twice"},
        {"power=10,20", "source_temperature=80 degC", "keep one"},
    };
    for (size_t i = 0; i < PLP_COUNT(cases); i++) {
        plp_ranges ranges;
        assert_refused(read_ranges(cases[i][0], cases[i][1], &ranges), cases[i][2]);
    }
}

static void the_last_range_of_a_grid_changes_fastest(void **state) {
    (void)state;
    plp_ranges ranges;
    uint64_t size = 0;
    plp_design design = plp_design_default();
    assert_accepted(read_ranges("fluid=ethanol,water", "power=1..5e6 n=4999999001", &ranges));
    assert_accepted(plp_ranges_size(&ranges, &size, &error));
    assert_int_equal(size, UINT64_C(9999998002));
    plp_ranges_apply(&ranges, 1, &design);
    assert_string_equal(design.fluid->name, "ethanol");
    assert_exactly(design.power, 1.001);
    plp_ranges_apply(&ranges, size - 2, &design);
    assert_string_equal(design.fluid->name, "water");
    assert_exactly(design.power, 4999999.999);
    plp_ranges_free(&ranges);
}

static void a_grid_needs_counts_and_has_a_limit(void **state) {
    (void)state;
    plp_ranges ranges;
    uint64_t size = 0;
    assert_accepted(read_ranges("deviation=0..1", NULL, &ranges));
    assert_refused(plp_ranges_size(&ranges, &size, &error), "n=11");
    plp_ranges_free(&ranges);
    /* 2^32 times 2^32 wraps round to zero. */
    assert_accepted(read_ranges("deviation=0..1 n=4294967296", "power=1..2 n=4294967296", &ranges));
    assert_refused(plp_ranges_size(&ranges, &size, &error), "1.84e+19 points");
    plp_ranges_free(&ranges);
}

static void whole_numbers_get_equal_shares(void **state) {
    (void)state;
    plp_ranges ranges;
    assert_accepted(read_ranges("turns=3..6", "power=1..100 log", &ranges));
    int hits[7] = {0};
    for (int i = 0; i < 100; i++) {
        hits[(int)plp_range_along(&ranges.items[0], (i + 0.5) / 100).number]++;
    }
    assert_true(hits[3] == 25 && hits[4] == 25 && hits[5] == 25 && hits[6] == 25);
    assert_exactly(plp_range_along(&ranges.items[0], 1).number, 6);
    assert_within(plp_range_along(&ranges.items[1], 0.5).number, 10, 1e-14);
    plp_ranges_free(&ranges);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(spellings_of_one_value_give_one_double),
        cmocka_unit_test(other_systems_of_units_convert),
        cmocka_unit_test(doubtful_quantities_are_refused_with_the_fix),
        cmocka_unit_test(numbers_match_strtod_and_write_back_exactly),
        SCRATCH_TEST(ranges_give_clean_values),
        SCRATCH_TEST(bad_ranges_are_refused),
        SCRATCH_TEST(the_last_range_of_a_grid_changes_fastest),
        SCRATCH_TEST(a_grid_needs_counts_and_has_a_limit),
        SCRATCH_TEST(whole_numbers_get_equal_shares),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
