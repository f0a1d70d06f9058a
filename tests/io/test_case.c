/* Case files, options and users' fluid tables. */
#include "io/case/range.h"
#include "io/text/input_limits.h"
#include "tests/scratch.h"

#include <locale.h>
#include <spawn.h>
#include <sys/wait.h>

#define FLUID_HEADER                                                                               \
    "temperature [degC],pressure [kPa],liquid_density,vapour_density,latent_heat [kJ/kg],"         \
    "liquid_heat_capacity,liquid_viscosity [mPa s],vapor_viscosity,liquid_conductivity,"           \
    "surface_tension [mN/m],vapor_heat_capacity,vapor_conductivity"
/* Close to water, but only the numbers themselves matter. */
#define COLD_ROW "20,2.34,998,0.0173,2454,4184,1.0,9.5e-6,0.598,72.7,1906,0.018"
#define HOT_ROW "80,47.4,972,0.294,2308,4197,0.354,1.15e-5,0.667,62.7,2012,0.023"
#define FLUID_TABLE FLUID_HEADER "\n" HOT_ROW "\n" COLD_ROW "\n"

static const plp_design *design(void) { return plp_case_design(study); }

static plp_code read_case(const char *text) {
    return plp_case_read(study, save("pipe.ini", text), &error);
}

static void a_case_reads_however_it_is_laid_out(void **state) {
    (void)state;
    static const char *const forms[] = {
        "[pipe]\ndiameter_1 = 1.7 mm\n[operation]\nsink_temperature = 25 degC\nwall = pyrex\n",
        "Diameter 1: 1,7mm\r\nSINK-TEMPERATURE=25°C\r\nwall=Pyrex",
        "\ufeff[My rig]\rdiameter_1 = 1.7 mm\r  sink_temperature = 25 C\r\t\twall = pyrex\r",
        "diameter_1 = 1.7 mm # bore\nsink_temperature = 25 \260C ; \x93set\x94\nwall=pyrex;\n\x1a",
        "[sweep] # x\ndiameter_1 [mm] = 1.7\nsink_temperature\u00a0= '25 C'\nwall = “pyrex”\n",
    };
    for (size_t i = 0; i < PLP_COUNT(forms); i++) {
        renew_study();
        assert_accepted(read_case(forms[i]));
        assert_exactly(design()->diameter_1, 0.0017);
        assert_exactly(design()->sink_temperature, 298.15);
        assert_string_equal(plp_wall_name(design()->wall), "pyrex");
    }
}

static void mistakes_are_refused_with_file_line_value_and_fix(void **state) {
    (void)state;
    static const char *const cases[][3] = {
        {"fill_ratio = 50", "'50'", "'50 %'"},
        {"diameter_1 = 1.7", "'1.7'", "'1.7 mm'"},
        {"power = 15 mm", "'15 mm'", "use W"},
        {"power = 1,000 W", "'1,000 W'", "write 1000"},
        {"Turns = 4", "'4' and on line 1", "keep one"},
        {"diamter_1 = 2 mm", "2 mm", "did you mean 'diameter_1'"},
        {"width_2 = 1 mm", "diameter_2 and width_2", "keep one"},
        {"fluid = etanol", "'etanol'", "did you mean 'ethanol'"},
        {"model = kwon", "'kwon'", "choose from resolved, kwon-kim"},
        {"power =", "no value", "'15 W'"},
        {"power 15 W", "'power 15 W'", "key = value"},
        {"[pipe", "'[pipe'", "[section]"},
        {"vary = power=1,2", "vary", "[sweep]"},
    };
    for (size_t i = 0; i < PLP_COUNT(cases); i++) {
        char text[128];
        plp_format(text, sizeof text, "turns = 3\ndiameter_2 = 2 mm\n\n%s\n", cases[i][0]);
        assert_refused(read_case(text), "pipe.ini:4: ");
        assert_contains(error.message, cases[i][1]);
        assert_contains(error.message, cases[i][2]);
        assert_true(design()->turns == 1 && isnan(design()->diameter_2));
    }
}

static void names_and_aliases_are_forgiving(void **state) {
    (void)state;
    static const char *const fluids[][2] = {
        {"r-134A", "R134a"}, {"R 134a", "R134a"},    {"H2O", "water"},         {"EtOH", "ethanol"},
        {"NH3", "ammonia"},  {"R600a", "isobutane"}, {"R1234ze", "R1234ze(E)"}};
    for (size_t i = 0; i < PLP_COUNT(fluids); i++) {
        assert_accepted(plp_case_set(study, "fluid", fluids[i][0], &error));
        assert_string_equal(design()->fluid->name, fluids[i][1]);
    }
    assert_true(has_note("R1234ze(E)"));
    assert_accepted(plp_case_set(study, "WALL", "aluminum", &error));
    assert_string_equal(plp_wall_name(design()->wall), "aluminium");
}

static void keys_replace_and_unset(void **state) {
    (void)state;
    assert_accepted(
        read_case("power = 15 W\nturns = 4\nsink_htc = 100\nsource_temperature = none"));
    assert_accepted(read_case("source_temperature = 80 degC\nturns = none\nsink_htc = None"));
    assert_true(isnan(design()->power) && isnan(design()->sink_htc) && design()->turns == 1);
    assert_accepted(plp_case_set_number(study, "power", 12, &error));
    assert_true(design()->power == 12 && isnan(design()->source_temperature));
    assert_refused(plp_case_set_number(study, "diameter_1", 1.7, &error), "plain number is in m");
    assert_refused(plp_case_set_number(study, "power", NAN, &error), "power");
    assert_refused(plp_case_set_number(study, "fluid", 1, &error), "takes a name");
}

static void given_options_hide_those_of_the_file(void **state) {
    (void)state;
    assert_accepted(read_case("[Sweep]\nvary =\n  power=1,5;2 W\n  turns=1..3\nmax-power = True\n"
                              "seed = 9007199254740993\nthreads = 1.5\nturns = 2\n"));
    assert_string_equal(plp_case_option_value(study, "sweep", "vary", 0), "power=1,5;2 W");
    assert_string_equal(plp_case_option_value(study, "sweep", "vary", 1), "turns=1..3");
    assert_null(plp_case_option_value(study, "optimize", "vary", 0));
    assert_true(plp_case_switch(study, "sweep", "max_power") && design()->turns == 2);
    int64_t seed = 0;
    int threads = 0;
    assert_accepted(plp_case_integer(study, "sweep", "seed", 0, INT64_MAX, &seed, &error));
    assert_int_equal(seed, INT64_C(9007199254740993));
    assert_refused(plp_case_threads(study, "sweep", &threads, &error), "pipe.ini:7: threads");

    assert_accepted(plp_case_option(study, "vary", "turns=5", &error));
    assert_null(plp_case_option_value(study, "sweep", "vary", 1));
    assert_accepted(plp_case_option(study, "vary", NULL, &error));
    assert_non_null(plp_case_option_value(study, "sweep", "vary", 1));
    assert_accepted(plp_case_option(study, "threads", "3", &error));
    assert_accepted(plp_case_option(study, "threads", "2", &error));
    assert_accepted(plp_case_threads(study, "sweep", &threads, &error));
    assert_int_equal(threads, 2);
    assert_refused(plp_case_option(study, "tread", "2", &error), "did you mean 'threads'");
    assert_refused(read_case("[sweep]\nseed = 1\nseed = 2"), "pipe.ini:3: seed is given twice");
}

/* A reader with a fixed buffer would cut such a line, and read the rest as another. */
static void long_lines_read_whole_up_to_the_limit(void **state) {
    (void)state;
    for (size_t times = 55; times < 70; times++) {
        save_repeated("pipe.ini", "[sweep]\nvary = turns=", "1, ", times, "7");
        assert_accepted(plp_case_read(study, "pipe.ini", &error));
        assert_int_equal(strlen(plp_case_option_value(study, "sweep", "vary", 0)), 7 + 3 * times);
    }
    save_repeated("pipe.ini", "#", " ", 5000, "turns = 9");
    assert_accepted(plp_case_read(study, "pipe.ini", &error));
    assert_exactly(design()->turns, 1);
    save_repeated("pipe.ini", "\n#", "x", PLP_MAX_LINE_BYTES, "");
    assert_refused(plp_case_read(study, "pipe.ini", &error), "pipe.ini:2: the line is longer");
    save_repeated("pipe.ini", "", "# comment\n", PLP_MAX_CASE_BYTES / 9, "");
    assert_refused(plp_case_read(study, "pipe.ini", &error), "larger than 1 MiB");
    save_repeated("pipe.ini", "[sweep]\n", "vary = x\n", PLP_MAX_OPTIONS + 1, "");
    assert_refused(plp_case_read(study, "pipe.ini", &error), "limit of 1000 options");
}

static void a_written_case_reads_back_from_another_folder(void **state) {
    (void)state;
    assert_true(mkdir("rig #1", 0700) == 0 && mkdir("out", 0700) == 0);
    save("rig #1/blend.csv", FLUID_TABLE);
    save("rig #1/pipe.ini", "fluid = blend.csv\nhold = mean\n[sweep]\npoints = data\\rows.csv\n"
                            "vary = fluid=water, blend.csv\n");
    assert_int_equal(mkdir("rig #1/data", 0700), 0);
    assert_accepted(plp_case_read(study, "rig #1/pipe.ini", &error));
    assert_accepted(plp_case_set_number(study, "diameter_1", 0.01 / 7, &error));
    assert_accepted(plp_case_set_number(study, "sink_temperature", 1000.0 / 3, &error));
    assert_accepted(plp_case_write(study, "out/copy.ini", &error));
    renew_study();
    assert_accepted(plp_case_read(study, "out/copy.ini", &error));
    assert_exactly(design()->diameter_1, 0.01 / 7);
    assert_exactly(design()->sink_temperature, 1000.0 / 3);
    assert_int_equal(design()->hold, PLP_HOLD_MEAN);
    assert_string_equal(design()->fluid->name, "out/../rig #1/blend.csv");
    assert_string_equal(plp_case_option_value(study, "sweep", "points", 0),
                        "out/../rig #1/data/rows.csv");
    plp_ranges ranges;
    assert_accepted(plp_ranges_read(study, "sweep", "vary", &ranges, &error));
    assert_ptr_equal(ranges.items->list[1].fluid, design()->fluid);
    plp_ranges_free(&ranges);
}

static void a_fluid_table_reads_in_any_units_and_order(void **state) {
    (void)state;
    save("blend.csv",
         "A blend\n" FLUID_HEADER ",molar_mass [g/mol]\n" HOT_ROW ",18\n" COLD_ROW ",\n");
    assert_accepted(plp_case_set(study, "fluid", "blend.csv", &error));
    assert_exactly(design()->fluid->molar_mass, 0.018);
    assert_true(isnan(design()->fluid->critical_pressure));
    const double temperatures[] = {293.15, 353.15, 353.151};
    plp_table *table = NULL;
    assert_accepted(plp_fluid_properties(study, temperatures, 2, &table, &error));
    assert_within(plp_table_numbers(table, "pressure")[0], 2340, 1e-9);
    assert_within(plp_table_numbers(table, "vapor_density")[0], 0.0173, 1e-9);
    assert_within(plp_table_numbers(table, "liquid_viscosity")[1], 0.354e-3, 1e-9);
    assert_within(plp_table_numbers(table, "surface_tension")[1], 0.0627, 1e-9);
    plp_table_free(table);
    assert_refused(plp_fluid_properties(study, temperatures, 3, &table, &error), "out_of_range");
}

static void bad_fluid_tables_are_refused(void **state) {
    (void)state;
    static const char *const cases[][2] = {
        {"temperature [K],pressure\n300,1\n", "blend.csv:1: the fluid table lacks 'liquid_density"},
        {FLUID_HEADER "\n" COLD_ROW, "two or more temperatures"},
        {FLUID_HEADER ",pressure\n", "two columns"},
        {FLUID_TABLE "90,70,,1,1,1,1,1,1,1,1,1", "blend.csv:4: liquid_density: there is no value"},
        {FLUID_TABLE "90,70,-1,1,1,1,1,1,1,1,1,1", "blend.csv:4: liquid_density: '-1'"},
        {FLUID_TABLE HOT_ROW, "blend.csv: "},
        {FLUID_HEADER ",molar_mass\n" COLD_ROW ",0.018\n" HOT_ROW ",0.02", "differs"},
        {"PK\x03\x04", "save the sheet as CSV"},
    };
    for (size_t i = 0; i < PLP_COUNT(cases); i++) {
        assert_refused(plp_case_set(study, "fluid", save("blend.csv", cases[i][0]), &error),
                       cases[i][1]);
    }
    save_repeated("blend.csv", FLUID_TABLE, "1,1,1,1,1,1,1,1,1,1,1,1\n", PLP_MAX_FLUID_ROWS, "");
    assert_refused(plp_case_set(study, "fluid", "blend.csv", &error), "limit of 100000 rows");
}

/* Compiles a locale with German numbers, as few machines have de_DE installed. */
static bool use_decimal_commas(void) {
    save("numbers",
         "LC_NUMERIC\ndecimal_point \",\"\nthousands_sep \".\"\ngrouping 3\nEND LC_NUMERIC\n");
    save("letters", "<escape_char> /\nCHARMAP\n<U0000>..<U007F> /x00\nEND CHARMAP\n");
    char *command[] = {"sh", "-c", "localedef -c -i ./numbers -f ./letters ./de_DE 2>/dev/null",
                       NULL};
    pid_t child = 0;
    if (posix_spawnp(&child, command[0], NULL, NULL, command, (char *[]){NULL}) == 0) {
        waitpid(child, NULL, 0);
    }
    setenv("LOCPATH", scratch, 1);
    return setlocale(LC_NUMERIC, "de_DE") != NULL;
}

static void the_locale_of_the_host_changes_nothing(void **state) {
    (void)state;
    if (!use_decimal_commas()) {
        skip();
    }
    assert_string_equal(localeconv()->decimal_point, ",");
    const plp_code code = read_case("fill_ratio = 0.93\npower = 0.93000000000000000001e1");
    plp_text text = {0};
    plp_case_text(study, &text);
    assert_non_null(setlocale(LC_ALL, "C"));
    assert_accepted(code);
    assert_contains(text.data, "fill_ratio = 0.93\n");
    assert_contains(text.data, "power = 9.3 W\n");
    plp_text_free(&text);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        SCRATCH_TEST(a_case_reads_however_it_is_laid_out),
        SCRATCH_TEST(mistakes_are_refused_with_file_line_value_and_fix),
        SCRATCH_TEST(names_and_aliases_are_forgiving),
        SCRATCH_TEST(keys_replace_and_unset),
        SCRATCH_TEST(given_options_hide_those_of_the_file),
        SCRATCH_TEST(long_lines_read_whole_up_to_the_limit),
        SCRATCH_TEST(a_written_case_reads_back_from_another_folder),
        SCRATCH_TEST(a_fluid_table_reads_in_any_units_and_order),
        SCRATCH_TEST(bad_fluid_tables_are_refused),
        SCRATCH_TEST(the_locale_of_the_host_changes_nothing),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
