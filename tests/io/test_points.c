/* Design lists and measurement files. */
#include "io/points/points.h"
#include "io/text/input_limits.h"
#include "tests/scratch.h"

static plp_points *points;

static plp_code open_path(const char *path) {
    plp_points_close(points);
    return plp_points_open(study, NULL, path, &points, &error);
}

static plp_code open_text(const char *text) { return open_path(save("rows.csv", text)); }

static const plp_point *next(void) {
    const plp_point *point = NULL;
    assert_accepted(plp_points_next(points, &point, &error));
    return point;
}

static const plp_point *next_good(void) {
    const plp_point *point = next();
    assert_non_null(point);
    assert_string_equal(point->problem != NULL ? point->problem : "", "");
    return point;
}

static void every_form_gives_the_same_rows(void **state) {
    (void)state;
    static const char *const forms[] = {
        "diameter_1 [mm],power [W]\n1.7,1250\n1.125,15\n",
        "Diameter 1 (mm);Power (W)\r\n1,7;1.250\r\n1,125;15\r\n",
        "diameter_1_mm\tpower_W\r1,7\t1 250\r\r1,125\t15",
        "\"diameter_1, mm\",\"power in W\"\n\"1.7\",\"1,250\"\n,\n\"1.125\",15\n",
        "sep=;\nDIAMETER_1 / mm;POWER（W）;\n1.7;1250;\n1.125;15;\n;;\n",
        "Power\n\nfluid,ethanol\nrun,3\n\ndiameter_1,power\n[mm],[kW]\n1.7,1.25\n1.125,0.015\n",
        "diameter_1 [mm],power\nmm,W\n1.7,1250\n1.125,15\nTotal,1265\n",
        "diameter_1 , power\n1.7 mm , 1.25 kW\n# 3 mm,1\n1125 \xb5m , 15\n",
        "# diameter_1 [mm]   power [W]\n   1.7e0   1250\n 1.125   15\n",
        "```\n| diameter_1 [mm] | power |\n|---|--:|\n| 1.7 | 1250 |\n| 1.125 | 15 |\n```\n",
        "\ufeffdiameter_1 [mm],power\r\r\n1.7,1250\r\r\n\ufeffdiameter_1 [mm],power\n1.125,15\n",
        ",,\n,power,diameter_1 [mm]\n,1250,1.7\n,15,1.125\n",
        "# x,power,diameter_1,turns\ndiameter_1 [mm];power\n# power;turns\n1,7;1250\n1,125;15",
    };
    for (size_t i = 0; i < PLP_COUNT(forms); i++) {
        assert_accepted(open_text(forms[i]));
        assert_int_equal(plp_points_estimate(points), 2);
        assert_null(plp_points_column(points, 2));
        const plp_point *point = next_good();
        assert_true(point->design.diameter_1 == 0.0017 && point->design.power == 1250);
        point = next_good();
        assert_true(point->design.diameter_1 == 0.001125 && point->design.power == 15);
        assert_null(next());
    }
}

static void the_file_says_what_a_lone_mark_means(void **state) {
    (void)state;
    assert_accepted(open_text("power;turns\n1,250;2\n"));
    assert_exactly(next_good()->design.power, 1.25);
    assert_true(has_note("1,250 is read as 1.25"));
    assert_accepted(open_text("power;deviation\n1,250;1.5e-2\n0,5;0,25\n"));
    assert_exactly(next_good()->design.power, 1.25);
    assert_accepted(open_text("Power at one inclination\npower\n1,5\n"));
    assert_exactly(next_good()->design.power, 1.5);
    assert_accepted(open_text("power\tturns\n1,250\t2\n"));
    assert_contains(next()->problem, "ambiguous");
    assert_accepted(open_text("power;deviation\n1,250;0.5\n"));
    assert_contains(next()->problem, "ambiguous");
}

static void a_bad_row_names_its_line_and_the_rest_go_on(void **state) {
    (void)state;
    static const char *const problems[] = {
        "line 4: power: 'abc'",       "line 5: the row has more cells",
        "line 6: the row has only 2", "line 7: a quote is never closed",
        "line 8: power: '#DIV/0!'",   "line 9: unknown fluid 'etanol'"};
    assert_accepted(open_text("label,power,fluid\n\"two\nlines\",1,water\nb,abc,water\n"
                              "c,1,5,water\nd,1\n\"e,1,water\nf,#DIV/0!,water\ng,1,etanol\n"
                              "\"=1+1, \"\"<b>`x`\",7,H2O\n#3,8,water\n6\" pipe,9,water"));
    assert_string_equal(next_good()->cells[0].text, "two\nlines");
    for (size_t i = 0; i < PLP_COUNT(problems); i++) {
        assert_contains(next()->problem, problems[i]);
    }
    const plp_point *point = next_good();
    assert_string_equal(point->cells[0].text, "=1+1, \"<b>`x`");
    assert_string_equal(point->cells[2].text, "water");
    assert_int_equal(point->line, 10);
    assert_string_equal(next_good()->cells[0].text, "#3");
    assert_string_equal(next_good()->cells[0].text, "6\" pipe");
    assert_null(next());
}

static void each_row_starts_from_the_case(void **state) {
    (void)state;
    assert_accepted(plp_case_set(study, "power", "15 W", &error));
    assert_accepted(plp_case_set(study, "sink_htc", "100", &error));
    assert_accepted(open_text("source_temperature [K],sink_htc\n350,200\n,none\n360,\nnone,1\n"));
    const plp_point *point = next_good();
    assert_true(isnan(point->design.power) && point->design.sink_htc == 200);
    point = next_good();
    assert_true(point->design.power == 15 && isnan(point->design.sink_htc));
    assert_true(isnan(point->design.source_temperature) && isnan(point->cells[0].number));
    assert_exactly(next_good()->design.sink_htc, 100);
    assert_exactly(next_good()->design.power, 15);

    assert_accepted(open_text("source_temperature [K],power\n350,\n,20\n350,20\n"));
    assert_true(isnan(next_good()->design.power));
    assert_exactly(next_good()->design.power, 20);
    assert_contains(next()->problem, "keep one");
}

static void measurements_convert_to_si(void **state) {
    (void)state;
    assert_accepted(
        open_text("Measured resistance (°C/W),uncertainty_resistance [%],"
                  "measured_fluid_temperature [F],uncertainty_fluid_temperature [degC]\n"
                  "0.5,10,77,0.5\nn/a,,-,NaN\n0.5,-1,77,0.5\n"));
    assert_string_equal(plp_points_column(points, 0)->name, "measured_resistance");
    assert_int_equal(plp_points_column(points, 1)->role, PLP_COLUMN_UNCERTAINTY);
    assert_int_equal(plp_points_column(points, 1)->dimension, PLP_PERCENT);
    const plp_point_cell *cells = next_good()->cells;
    assert_true(cells[0].number == 0.5 && cells[1].number == 0.1);
    assert_true(cells[2].number == 298.15 && cells[3].number == 0.5);
    cells = next_good()->cells;
    assert_true(isnan(cells[0].number) && isnan(cells[2].number) && isnan(cells[3].number));
    assert_contains(next()->problem, "negative");
}

static void other_columns_pass_through_under_names_of_their_own(void **state) {
    (void)state;
    static const char *const names[] = {"column_1", "power", "run", "run_4",
                                        "given_pressure [bar]"};
    assert_accepted(
        open_text(",power,run,run,pressure [bar],Filling ratio (%),turn\n0,1,007,,1,,\n"));
    for (size_t i = 0; i < PLP_COUNT(names); i++) {
        assert_string_equal(plp_points_column(points, i)->name, names[i]);
    }
    assert_string_equal(next_good()->cells[2].text, "007");
    assert_true(has_note("unchanged: column_1, run"));
    assert_true(has_note("did you mean 'fill_ratio'") && has_note("did you mean 'turns'"));
}

static void earlier_results_are_left_out(void **state) {
    (void)state;
    assert_accepted(open_text("source_temperature [K],power [W],resistance [K/W],status,warnings,"
                              "message\n350,12.5,1.1,ok,,\n"));
    assert_null(plp_points_column(points, 2));
    const plp_point *point = next_good();
    assert_true(point->design.source_temperature == 350 && isnan(point->design.power));
}

static void bad_files_are_refused_at_once(void **state) {
    (void)state;
    static const char *const cases[][2] = {
        {"", "no header"},
        {"power\n\n", "no rows"},
        {"10,20\n30,40\n", "no column is a key"},
        {"power,diamter_1 [mm]\n1,2\n",
         "rows.csv:1: unknown column 'diamter_1 [mm]'; did you mean"},
        {"power,diameter_1\n1,2\n", "'diameter_1 [mm]'"},
        {"power [mm]\n1\n", "not a unit of a power"},
        {"power [W],Power (kW)\n1,2\n", "two columns"},
        {"power [W]\nkW\n1\n", "contradicts"},
        {"PK\x03\x04", "(.xlsx, .ods)"},
        {"\xd0\xcf\x11\xe0", "save it as CSV"},
    };
    for (size_t i = 0; i < PLP_COUNT(cases); i++) {
        assert_refused(open_text(cases[i][0]), cases[i][1]);
    }
    assert_refused(open_path(save_bytes("rows.csv", "power\n1\0 5\n", 11)), "rows.csv:2: ");
    save_repeated("rows.csv", "power", ",x", PLP_MAX_COLUMNS, "\n1\n");
    assert_refused(open_path("rows.csv"), "limit of 1000 columns");
    assert_int_equal(open_path("."), PLP_ERROR_SYSTEM);
    assert_int_equal(open_path("absent.csv"), PLP_ERROR_SYSTEM);
}

/* Rows of 13 bytes put every kind of byte at the edge of some block that the reader takes. */
static void long_files_lose_nothing_between_blocks(void **state) {
    (void)state;
    enum { ROWS = 70000 };
    assert_accepted(
        open_path(save_repeated("rows.csv", "name,power\r\n", "\"€é\",1.5\r\n", ROWS, "")));
    assert_in_range(plp_points_estimate(points), ROWS - ROWS / 100, ROWS + ROWS / 100);
    for (uint64_t row = 0; row < ROWS; row++) {
        const plp_point *point = next_good();
        assert_true(point->line == row + 2 && point->design.power == 1.5);
        assert_string_equal(point->cells[0].text, "€é");
    }
    assert_null(next());
}

static void tables_in_memory_are_si_unless_they_say_otherwise(void **state) {
    (void)state;
    plp_table *table = plp_table_create(3);
    plp_table_add_numbers(table, "diameter_1", (const double[]){0.0017, NAN, 1.7}, NULL);
    plp_table_add_numbers(table, "diameter_2 [mm]", (const double[]){2.5, 3, 3}, NULL);
    plp_table_add_texts(table, "sink_temperature", (const char *[]){"25 °C", "", "300 K"}, NULL);
    plp_table_add_numbers(table, "run", (const double[]){7, 8, 9}, NULL);
    plp_points_close(points);
    assert_accepted(plp_points_open(study, table, NULL, &points, &error));
    const plp_point *point = next_good();
    assert_true(point->design.diameter_1 == 0.0017 && point->design.diameter_2 == 0.0025);
    assert_true(point->design.sink_temperature == 298.15 && point->cells[3].number == 7);
    assert_true(plp_points_column(points, 3)->numeric && isnan(next_good()->design.diameter_1));
    assert_contains(next()->problem, "row 3: diameter_1: 1.7 m is outside");
    assert_null(next());
    plp_table_free(table);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        SCRATCH_TEST(every_form_gives_the_same_rows),
        SCRATCH_TEST(the_file_says_what_a_lone_mark_means),
        SCRATCH_TEST(a_bad_row_names_its_line_and_the_rest_go_on),
        SCRATCH_TEST(each_row_starts_from_the_case),
        SCRATCH_TEST(measurements_convert_to_si),
        SCRATCH_TEST(other_columns_pass_through_under_names_of_their_own),
        SCRATCH_TEST(earlier_results_are_left_out),
        SCRATCH_TEST(bad_files_are_refused_at_once),
        SCRATCH_TEST(long_files_lose_nothing_between_blocks),
        SCRATCH_TEST(tables_in_memory_are_si_unless_they_say_otherwise),
    };
    const int failed = cmocka_run_group_tests(tests, NULL, NULL);
    plp_points_close(points);
    return failed;
}
