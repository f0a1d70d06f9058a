/* Every built-in fluid and wall, their names, and users' tables. */
#include "base/text.h"
#include "props/catalog.h"

#include <math.h>
#include <setjmp.h>
#include <stdarg.h>
#include <stdint.h>
#include <string.h>

#include <cmocka.h>

#define MEMBER(name) (offsetof(plp_saturation, name) / sizeof(double))

typedef double table_row[1 + PLP_FLUID_COLUMNS];

typedef union state {
    plp_saturation named;
    double values[PLP_FLUID_VALUES];
} state;

static state state_at(const plp_fluid *fluid, double temperature) {
    state result;
    plp_fluid_at(fluid, temperature, &result.named);
    return result;
}

static double temperature_at(const plp_fluid *fluid, double share) {
    return fluid->min_temperature + share * (fluid->max_temperature - fluid->min_temperature);
}

static void assert_near(const char *what, double value, double expected, double tolerance) {
    if (!(fabs(value - expected) <= tolerance)) {
        fail_msg("%s: %.15g is not within %g of %.15g", what, value, tolerance, expected);
    }
}

static plp_fluid *create(const plp_fluid_table *table) {
    plp_fluid *fluid = NULL;
    plp_error error;
    if (plp_fluid_create(table, &fluid, &error) != PLP_SUCCESS) {
        fail_msg("%s: %s", table->name, error.message);
    }
    return fluid;
}

static const plp_builtin_fluid *find(const char *name, const char **note) {
    const plp_builtin_fluid *builtin = NULL;
    assert_int_equal(plp_builtin_fluid_find(name, &builtin, note, NULL), PLP_SUCCESS);
    return builtin;
}

static void check_physical(const plp_fluid *fluid) {
    state before = state_at(fluid, fluid->min_temperature);
    for (int i = 1; i <= 3000; i++) {
        const state now = state_at(fluid, temperature_at(fluid, i / 3000.0));
        for (size_t member = 0; member < PLP_FLUID_COLUMNS; member++) {
            assert_true(now.values[member] > 0 && isfinite(now.values[member]));
        }
        assert_true(now.named.pressure > before.named.pressure);
        assert_true(now.named.vapor_density < now.named.liquid_density);
        assert_true(now.named.vapor_viscosity < now.named.liquid_viscosity);
        before = now;
    }
}

static void check_value_and_slope_are_continuous(const plp_fluid *fluid) {
    for (int i = 1; i < PLP_FLUID_INTERVALS; i++) {
        const double(*left)[PLP_FLUID_VALUES] = fluid->cubic[i - 1];
        const double(*right)[PLP_FLUID_VALUES] = fluid->cubic[i];
        for (size_t m = 0; m < PLP_FLUID_VALUES; m++) {
            const double tolerance = 1e-8 * (fabs(right[0][m]) + fabs(right[1][m]));
            assert_near(fluid->name, left[0][m] + left[1][m] + left[2][m] + left[3][m], right[0][m],
                        tolerance);
            assert_near(fluid->name, left[1][m] + 2 * left[2][m] + 3 * left[3][m], right[1][m],
                        tolerance);
        }
    }
}

static void check_slopes(const plp_fluid *fluid) {
    static const size_t pairs[][2] = {{MEMBER(pressure), MEMBER(pressure_slope)},
                                      {MEMBER(liquid_density), MEMBER(liquid_density_slope)},
                                      {MEMBER(vapor_density), MEMBER(vapor_density_slope)},
                                      {MEMBER(latent_heat), MEMBER(latent_heat_slope)},
                                      {MEMBER(liquid_enthalpy), MEMBER(liquid_heat_capacity)}};
    const double step = 1e-4 / fluid->intervals_per_kelvin;
    assert_true(state_at(fluid, fluid->min_temperature).named.liquid_enthalpy == 0);
    for (int i = 1; i < 701; i++) {
        const double temperature = temperature_at(fluid, i / 701.0);
        const state here = state_at(fluid, temperature);
        const state above = state_at(fluid, temperature + step);
        const state below = state_at(fluid, temperature - step);
        for (size_t p = 0; p < PLP_COUNT(pairs); p++) {
            const size_t value = pairs[p][0];
            const double slope = here.values[pairs[p][1]];
            assert_near(fluid->name, (above.values[value] - below.values[value]) / (2 * step),
                        slope, 1e-8 * fabs(slope) + 1e-15 * here.values[value] / step);
        }
    }
}

static void check_inverse(const plp_fluid *fluid) {
    for (int i = 0; i <= 10 * PLP_FLUID_INTERVALS; i++) {
        const double temperature =
            fmin(temperature_at(fluid, i / (10.0 * PLP_FLUID_INTERVALS)), fluid->max_temperature);
        const double pressure = state_at(fluid, temperature).named.pressure;
        assert_near(fluid->name, plp_fluid_saturation_temperature(fluid, pressure), temperature,
                    1e-13 * temperature);
    }
    const double outside[] = {nextafter(fluid->min_pressure, 0),
                              nextafter(fluid->max_pressure, INFINITY), -1, NAN, INFINITY};
    for (size_t i = 0; i < PLP_COUNT(outside); i++) {
        assert_true(isnan(plp_fluid_saturation_temperature(fluid, outside[i])));
    }
}

static void check_all(const plp_fluid *fluid) {
    check_physical(fluid);
    check_value_and_slope_are_continuous(fluid);
    check_slopes(fluid);
    check_inverse(fluid);
}

/* Ties four separately interpolated columns together: dp/dT = h_fg / (T (v_v - v_l)). */
static void check_clapeyron(const plp_fluid *fluid) {
    for (int i = 0; i <= 500; i++) {
        const double temperature = temperature_at(fluid, i / 500.0);
        const plp_saturation s = state_at(fluid, temperature).named;
        const double expansion = 1 / s.vapor_density - 1 / s.liquid_density;
        assert_near(fluid->name, s.pressure_slope * temperature * expansion / s.latent_heat, 1,
                    1e-3);
    }
}

static void builtin_fluids_are_smooth_and_consistent(void **unused) {
    (void)unused;
    size_t count = 0;
    for (const plp_builtin_fluid *builtin; (builtin = plp_builtin_fluid_at(count)); count++) {
        plp_fluid *fluid = create(&builtin->table);
        check_all(fluid);
        check_clapeyron(fluid);
        assert_true(fluid->max_temperature >= 0.89 * builtin->critical_temperature - 1e-9);
        plp_fluid_free(fluid);
    }
    assert_true(count >= 29);
}

static void names_resolve_as_people_type_them(void **unused) {
    (void)unused;
    static const char *const names[][2] = {{"r-134A", "R134a"},
                                           {"R 134a", "R134a"},
                                           {"H2O", "water"},
                                           {"EtOH", "ethanol"},
                                           {"NH3", "ammonia"},
                                           {"R600a", "isobutane"},
                                           {"R600", "butane"},
                                           {"Carbon Dioxide", "CO2"},
                                           {"n2", "nitrogen"},
                                           {"novec 649", "Novec-649"},
                                           {"r1234ze (e)", "R1234ze(E)"},
                                           {"fc72", "FC-72"}};
    const char *note = NULL;
    for (size_t i = 0; i < PLP_COUNT(names); i++) {
        assert_string_equal(find(names[i][0], &note)->table.name, names[i][1]);
        assert_null(note);
    }
    assert_string_equal(find("R1234ze", &note)->table.name, "R1234ze(E)");
    assert_non_null(strstr(note, "R1234ze(Z)"));
}

static void no_alias_is_shared(void **unused) {
    (void)unused;
    const plp_builtin_fluid *builtin = NULL;
    for (size_t i = 0; (builtin = plp_builtin_fluid_at(i)) != NULL; i++) {
        char names[256];
        char *rest = NULL;
        const char *note = NULL;
        plp_format(names, sizeof names, "%s,%s", builtin->table.name, builtin->aliases);
        for (char *name = strtok_r(names, ",", &rest); name; name = strtok_r(NULL, ",", &rest)) {
            assert_ptr_equal(find(name, &note), builtin);
        }
    }
}

static void unknown_names_get_advice(void **unused) {
    (void)unused;
    static const char *const fluids[][2] = {{"etanol", "did you mean 'ethanol'"},
                                            {"carbon dioxyde", "did you mean 'CO2'"},
                                            {"R1234ze(Z)", "table file"},
                                            {"R134", "did you mean 'R134a'"},
                                            {"R22", "'R22'; `pulseloop fluids` lists"},
                                            {"", "table file"}};
    plp_error error;
    for (size_t i = 0; i < PLP_COUNT(fluids); i++) {
        const plp_builtin_fluid *builtin = NULL;
        const char *note = NULL;
        assert_int_equal(plp_builtin_fluid_find(fluids[i][0], &builtin, &note, &error),
                         PLP_ERROR_INPUT);
        assert_non_null(strstr(error.message, fluids[i][1]));
    }
    const plp_wall *wall = NULL;
    assert_int_equal(plp_wall_find("coper", &wall, &error), PLP_ERROR_INPUT);
    assert_non_null(strstr(error.message, "did you mean 'copper'"));
    assert_int_equal(plp_wall_find("granite", &wall, &error), PLP_ERROR_INPUT);
    assert_non_null(strstr(error.message, "alsi10mg, or set wall_conductivity"));
    assert_int_equal(plp_wall_find("aluminium-6082", &wall, &error), PLP_ERROR_INPUT);
    assert_null(strstr(error.message, "did you mean"));
}

static void walls_match_their_sources(void **unused) {
    (void)unused;
    /* The sources, evaluated between the stored rows. */
    static const struct {
        const char *name;
        double temperature, conductivity;
    } cases[] = {{"Cu", 20, 1368},
                 {"Cu", 77, 515.1},
                 {"Cu", 293, 392.8},
                 {"aluminum", 77, 290.2},
                 {"aluminum", 293, 211.8},
                 {"Stainless Steel", 4.2, 0.2907},
                 {"Stainless Steel", 77, 7.921},
                 {"Stainless Steel", 293, 15.12},
                 {"nylon", 293, 0.3376},
                 {"Pyrex", 298, 1.1},
                 {"silicon", 400, 98.9},
                 {"aluminium-6061", 77, 83.5},
                 {"Al 6061-T6", 300, 155.3},
                 {"aluminium-6063", 77, 239.6},
                 {"6063", 300, 200.5},
                 {"AlSi10Mg", 300, 160},
                 {"titanium", 300, 21.9}};
    for (size_t i = 0; i < PLP_COUNT(cases); i++) {
        const plp_wall *wall = NULL;
        assert_int_equal(plp_wall_find(cases[i].name, &wall, NULL), PLP_SUCCESS);
        assert_near(cases[i].name, plp_wall_conductivity(wall, cases[i].temperature),
                    cases[i].conductivity, 0.01 * cases[i].conductivity);
    }
}

static void walls_are_positive_and_continuous_everywhere(void **unused) {
    (void)unused;
    const plp_wall *wall = NULL;
    for (size_t i = 0; (wall = plp_wall_at(i)) != NULL; i++) {
        double before = plp_wall_conductivity(wall, -1);
        for (int step = 0; step < 8000; step++) {
            const double now = plp_wall_conductivity(wall, exp(step * 1e-3));
            assert_near(plp_wall_name(wall), now, before, 0.005 * now);
            before = now;
        }
        assert_true(plp_wall_conductivity(wall, NAN) > 0);
    }
}

/* J/mol/K from the JANAF tables, over the molar volume. */
static void wall_heat_capacities_match_janaf(void **unused) {
    (void)unused;
    const struct {
        const char *name;
        double temperature, capacity;
    } cases[] = {{"Cu", 100, 16.01 / 7.092e-6},  {"Cu", 200, 22.63 / 7.092e-6},
                 {"Cu", 500, 25.91 / 7.092e-6},  {"Al", 100, 13.00 / 9.993e-6},
                 {"Al", 200, 21.34 / 9.993e-6},  {"Al", 500, 26.84 / 9.993e-6},
                 {"Si", 200, 15.64 / 12.056e-6}, {"Si", 500, 23.33 / 12.056e-6}};
    for (size_t i = 0; i < PLP_COUNT(cases); i++) {
        const plp_wall *wall = NULL;
        assert_int_equal(plp_wall_find(cases[i].name, &wall, NULL), PLP_SUCCESS);
        assert_near(cases[i].name, plp_wall_heat_capacity(wall, cases[i].temperature),
                    cases[i].capacity, 0.05 * cases[i].capacity);
    }
}

/* J/kg/K from NIST's fits, times the density. */
static void wall_heat_capacities_match_nist_in_the_cold(void **unused) {
    (void)unused;
    const struct {
        const char *name;
        double temperature, capacity;
    } cases[] = {{"Cu", 10, 0.857 * 8960},   {"Cu", 20, 7.51 * 8960},  {"Cu", 50, 96.3 * 8960},
                 {"Al", 10, 1.57 * 2700},    {"Al", 20, 8.85 * 2700},  {"6061", 50, 148.8 * 2700},
                 {"nylon", 20, 99.9 * 1150}, {"nylon", 77, 574 * 1150}};
    const plp_wall *wall = NULL;
    for (size_t i = 0; i < PLP_COUNT(cases); i++) {
        assert_int_equal(plp_wall_find(cases[i].name, &wall, NULL), PLP_SUCCESS);
        assert_near(cases[i].name, plp_wall_heat_capacity(wall, cases[i].temperature),
                    cases[i].capacity, 0.02 * cases[i].capacity);
        assert_true(plp_wall_coldest(wall) < cases[i].temperature);
    }
    assert_int_equal(plp_wall_find("pyrex", &wall, NULL), PLP_SUCCESS);
    assert_true(plp_wall_coldest(wall) > 77);
}

static void wall_heat_capacities_are_positive_and_fall_in_the_cold(void **unused) {
    (void)unused;
    const plp_wall *wall = NULL;
    for (size_t i = 0; (wall = plp_wall_at(i)) != NULL; i++) {
        double before = plp_wall_heat_capacity(wall, -1);
        assert_true(before > 0 && plp_wall_heat_capacity(wall, NAN) > 0);
        for (int step = 0; step < 8000; step++) {
            const double now = plp_wall_heat_capacity(wall, exp(step * 1e-3));
            assert_near(plp_wall_name(wall), now, before, 0.005 * now);
            before = now;
        }
        const double warm = plp_wall_heat_capacity(wall, 300);
        assert_true(warm > 1.5e6 && warm < 4e6);
        assert_true(plp_wall_heat_capacity(wall, 4.2) < 0.01 * warm);
    }
}

static plp_fluid_table sample_water(const double *temperatures, size_t count, table_row *rows) {
    const char *note = NULL;
    plp_fluid *water = create(&find("water", &note)->table);
    for (size_t i = 0; i < count; i++) {
        const state sample = state_at(water, temperatures[i]);
        rows[i][0] = temperatures[i];
        memcpy(&rows[i][1], sample.values, PLP_FLUID_COLUMNS * sizeof(double));
    }
    plp_fluid_free(water);
    return (plp_fluid_table){"mine", count, (const table_row *)rows, NAN, NAN};
}

static void few_uneven_rows_interpolate_well(void **unused) {
    (void)unused;
    static const struct {
        size_t count;
        double temperatures[6];
        double tolerance;
    } cases[] = {{2, {300, 340}, 0.02},
                 {3, {290, 310, 370}, 0.01},
                 {6, {280, 300, 301, 345, 373, 450}, 0.01}};
    const char *note = NULL;
    plp_fluid *water = create(&find("water", &note)->table);
    for (size_t i = 0; i < PLP_COUNT(cases); i++) {
        table_row rows[6];
        const plp_fluid_table table = sample_water(cases[i].temperatures, cases[i].count, rows);
        plp_fluid *fluid = create(&table);
        check_all(fluid);
        for (int step = 0; step <= 100; step++) {
            const double temperature = temperature_at(fluid, step / 100.0);
            for (size_t m = 0; m < PLP_FLUID_COLUMNS; m++) {
                const double exact = state_at(water, temperature).values[m];
                assert_near(plp_fluid_column_name(m + 1), state_at(fluid, temperature).values[m],
                            exact, cases[i].tolerance * exact);
            }
        }
        plp_fluid_free(fluid);
    }
    plp_fluid_free(water);
}

static void scatter_in_close_rows_does_not_overshoot(void **unused) {
    (void)unused;
    table_row rows[5];
    const plp_fluid_table table = sample_water((double[]){280, 330, 332, 400, 450}, 5, rows);
    const size_t column = 1 + MEMBER(liquid_conductivity);
    rows[2][column] *= 1.1;
    plp_fluid *fluid = create(&table);
    for (int step = 0; step <= 1000; step++) {
        const state here = state_at(fluid, temperature_at(fluid, step / 1000.0));
        assert_true(here.named.liquid_conductivity < 1.01 * rows[2][column]);
        assert_true(here.named.liquid_conductivity > 0.99 * rows[0][column]);
    }
    plp_fluid_free(fluid);
}

static void assert_refused(const plp_fluid_table *table, const char *expected) {
    plp_fluid *fluid = NULL;
    plp_error error;
    assert_int_equal(plp_fluid_create(table, &fluid, &error), PLP_ERROR_INPUT);
    assert_null(fluid);
    if (strstr(error.message, expected) == NULL) {
        fail_msg("'%s' lacks '%s'", error.message, expected);
    }
}

static void unphysical_tables_are_refused(void **unused) {
    (void)unused;
    static const struct {
        size_t column;
        double value;
        const char *message;
    } cases[] = {{0, 300, "has two rows"},
                 {0, 300.001, "pressure changes too abruptly"},
                 {1 + MEMBER(pressure), 1, "pressure does not rise"},
                 {1 + MEMBER(vapor_density), 2000, "not below liquid_density"},
                 {1 + MEMBER(surface_tension), 0, "surface_tension is 0 in the row for 350 K"},
                 {1 + MEMBER(latent_heat), NAN, "latent_heat is nan"}};
    const double temperatures[] = {280, 300, 350, 400};
    table_row rows[4];
    for (size_t i = 0; i < PLP_COUNT(cases); i++) {
        const plp_fluid_table table = sample_water(temperatures, 4, rows);
        rows[2][cases[i].column] = cases[i].value;
        assert_refused(&table, cases[i].message);
    }
    plp_fluid_table table = sample_water(temperatures, 4, rows);
    table.molar_mass = 18;
    assert_refused(&table, "molar_mass");
    table.critical_pressure = 22;
    assert_refused(&table, "critical_pressure");
    table.rows = 1;
    assert_refused(&table, "at least 2 rows");
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(builtin_fluids_are_smooth_and_consistent),
        cmocka_unit_test(names_resolve_as_people_type_them),
        cmocka_unit_test(no_alias_is_shared),
        cmocka_unit_test(unknown_names_get_advice),
        cmocka_unit_test(walls_match_their_sources),
        cmocka_unit_test(wall_heat_capacities_match_janaf),
        cmocka_unit_test(wall_heat_capacities_match_nist_in_the_cold),
        cmocka_unit_test(wall_heat_capacities_are_positive_and_fall_in_the_cold),
        cmocka_unit_test(walls_are_positive_and_continuous_everywhere),
        cmocka_unit_test(few_uneven_rows_interpolate_well),
        cmocka_unit_test(scatter_in_close_rows_does_not_overshoot),
        cmocka_unit_test(unphysical_tables_are_refused),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
