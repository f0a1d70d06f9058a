/* Numbers as people read them: with their standard errors, and with enough digits. */
#include "io/table/readable.h"
#include "tests/scratch.h"

static void the_error_sets_the_last_digit(void **state) {
    (void)state;
    static const struct {
        double value, error;
        const char *text;
    } examples[] = {{0.84321, 0.0468, "0.84 ± 0.05"}, {0.84321, 0.0123, "0.843 ± 0.012"},
                    {0.84321, 0.0968, "0.84 ± 0.10"}, {128497, 3456, "128000 ± 3000"},
                    {-0.004, 0.4, "0.0 ± 0.4"},       {5.6123e-4, 4.2e-5, "(5.6 ± 0.4)e-04"},
                    {2.5, 1e-15, "2.5 ± 1e-15"},      {0.84321, 0, "0.8432"},
                    {0.84321, NAN, "0.8432"},         {NAN, 0.1, ""}};
    for (size_t i = 0; i < PLP_COUNT(examples); i++) {
        char text[PLP_CELL_BYTES];
        assert_string_equal(plp_readable_number(&(plp_style){0}, PLP_NUMBER,
                                                plp_shown_unit(PLP_NUMBER), examples[i].value,
                                                examples[i].error, 4, text),
                            examples[i].text);
    }
}

static char *written(const plp_table *table, const char *format) {
    char *text = NULL;
    size_t length = 0;
    FILE *stream = open_memstream(&text, &length);
    assert_int_equal(plp_table_write(table, format, NULL, stream, NULL), PLP_SUCCESS);
    fclose(stream);
    return text;
}

static void people_get_one_cell_and_files_two_columns(void **state) {
    (void)state;
    for (size_t rows = 1; rows <= 2; rows++) { /* a list, and a table */
        plp_table *table = plp_table_new(PLP_TABLE_GRID, rows);
        plp_table_number_column(table, "peak_temperature", PLP_TEMPERATURE, PLP_USE_MAIN);
        plp_table_number_column(table, "peak_temperature_error", PLP_TEMPERATURE_DIFFERENCE,
                                PLP_USE_MAIN);
        plp_table_set_number(table, 0, 0, 373.15);
        plp_table_set_number(table, 1, 0, 0.5);
        plp_style style = {0};
        assert_int_equal(plp_unit_choose(&style.units, "temperature=degF", NULL), PLP_SUCCESS);
        plp_table_set_style(table, &style);
        char *screen = written(table, "table");
        char *file = written(table, "csv");
        assert_non_null(strstr(screen, "212.0 ± 0.9"));
        assert_null(strstr(screen, "_error"));
        assert_non_null(
            strstr(file, "peak_temperature [degF],peak_temperature_error [degF]\n212,0.9\n"));
        free(screen);
        free(file);
        plp_table_free(table);
    }
}

static void a_users_own_columns_are_not_joined(void **state) {
    (void)state;
    plp_table *table = plp_table_create(1);
    plp_table_add_numbers(table, "voltage", &(double){12}, NULL);
    plp_table_add_numbers(table, "voltage_error", &(double){0.5}, NULL);
    char *screen = written(table, "table");
    assert_non_null(strstr(screen, "voltage_error"));
    assert_null(strstr(screen, "±"));
    free(screen);
    plp_table_free(table);
}

int main(void) {
    const struct CMUnitTest tests[] = {cmocka_unit_test(the_error_sets_the_last_digit),
                                       cmocka_unit_test(people_get_one_cell_and_files_two_columns),
                                       cmocka_unit_test(a_users_own_columns_are_not_joined)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
