/* Tables, numbers as text, and the files that they go into. */
#include "io/table/write.h"
#include "io/text/digest.h"
#include "io/text/file.h"

#include <setjmp.h>
#include <stdarg.h>
#include <stddef.h>

#include <cmocka.h>
#include <float.h>
#include <stdlib.h>
#include <sys/stat.h>
#include <unistd.h>

static const char *digits_of(const plp_digits *digits, size_t index, char text[32]) {
    *plp_digits_put(text, digits, index) = '\0';
    return text;
}

static void assert_like_printf(const double *values, size_t count) {
    plp_digits digits;
    plp_digits_make(values, count, &digits);
    for (size_t i = 0; i < count; i++) {
        char ours[32];
        char expected[32];
        (void)snprintf(expected, sizeof expected, "%.7g", values[i]);
        assert_string_equal(digits_of(&digits, i, ours), expected);
    }
}

static void random_numbers_match_printf(void **state) {
    (void)state;
    unsigned short seed[3] = {1, 2, 3};
    for (int round = 0; round < 6000; round++) {
        double values[PLP_DIGITS_BATCH];
        const size_t count = 1 + (size_t)round % PLP_DIGITS_BATCH;
        for (size_t i = 0; i < count; i++) {
            const double wide = (erand48(seed) - 0.5) * pow(10, 80 * erand48(seed) - 40);
            const double value = round % 3 == 0 ? pow(10, 7 * erand48(seed)) : wide;
            char shortened[32];
            (void)snprintf(shortened, sizeof shortened, "%.*g", 1 + (int)i % 7, value);
            values[i] = i % 2 == 0 ? value : strtod(shortened, NULL);
        }
        assert_like_printf(values, count);
    }
}

static void edges_match_printf(void **state) {
    (void)state;
    for (int power = -120; power <= 120; power++) {
        const double ten = pow(10, power);
        const double two = ldexp(1, power);
        const double values[] = {ten,  nextafter(ten, 0),  ten * 0.99999996,  ten * 0.99999994,
                                 -ten, two * 1.0000001234, two * 0.9999998765};
        for (size_t i = 0; i < PLP_COUNT(values); i++) {
            assert_like_printf(&values[i], 1);
        }
    }
    assert_like_printf((const double[]){0, DBL_MAX, -DBL_MIN, 5e-324, 1}, 5);

    plp_digits digits;
    char text[32];
    plp_digits_make((const double[]){NAN, INFINITY, -0.0}, 3, &digits);
    assert_string_equal(digits_of(&digits, 0, text), "");
    assert_string_equal(digits_of(&digits, 1, text), "");
    assert_string_equal(digits_of(&digits, 2, text), "0");
}

static void assert_written(const plp_table *table, const char *format, const char *expected) {
    char *text = NULL;
    size_t length = 0;
    FILE *stream = open_memstream(&text, &length);
    assert_int_equal(plp_table_write(table, format, NULL, stream, NULL), PLP_SUCCESS);
    assert_int_equal(fclose(stream), 0);
    assert_string_equal(text, expected);
    free(text);
}

static plp_table *labelled_table(plp_table_kind kind, const char *const *labels, size_t rows) {
    plp_table *table = plp_table_new(kind, rows);
    assert_int_equal(plp_table_add_texts(table, "label", labels, NULL), PLP_SUCCESS);
    plp_table_number_column(table, "wall", PLP_TEMPERATURE, PLP_USE_MAIN);
    plp_table_set_number(table, 1, 0, 298.15);
    plp_table_set_number(table, 1, 1, nextafter(273.15, 300));
    return table;
}

static void csv_keeps_labels_as_text(void **state) {
    (void)state;
    const char *labels[] = {"=1+1", "a \"b\", c", "a \"b\", c", "-1.5e-3", "-2+3", "@x", "a\nb"};
    const plp_table_kind kinds[] = {PLP_TABLE_PLAIN, PLP_TABLE_POINTS};
    for (size_t i = 0; i < PLP_COUNT(kinds); i++) {
        plp_table *table = labelled_table(kinds[i], labels, PLP_COUNT(labels));
        assert_written(table, "csv",
                       "label,wall [degC]\n'=1+1,25\n\"a \"\"b\"\", c\",0\n\"a \"\"b\"\", c\",\n"
                       "-1.5e-3,\n'-2+3,\n'@x,\n\"a\nb\",\n");
        plp_table_free(table);
    }
}

static void json_is_valid_whatever_the_bytes(void **state) {
    (void)state;
    plp_table *table =
        labelled_table(PLP_TABLE_PLAIN, (const char *[]){"\"\\\n", "\xC2\xB0", "\xB0\xE2\x82"}, 3);
    plp_table_add_note(table, "Twice.");
    plp_table_add_note(table, "Twice.");
    assert_written(table, "json",
                   "{\"units\": {\"wall\": \"degC\"},\n\"rows\": [\n"
                   "{\"label\": \"\\\"\\\\\\u000a\", \"wall\": 25},\n"
                   "{\"label\": \"\xC2\xB0\", \"wall\": 0},\n"
                   "{\"label\": \"\\ufffd\\ufffd\\ufffd\", \"wall\": null}\n"
                   "],\n\"notes\": [\"Twice.\"],\n\"parts\": {}}\n");
    plp_table_free(table);
}

static void terminal_tables_align_by_character(void **state) {
    (void)state;
    plp_table *table = labelled_table(PLP_TABLE_PLAIN, (const char *[]){"90\xC2\xB0", "a\tb"}, 2);
    assert_written(table, "table",
                   "label  wall\n       degC\n-----  ----\n90\xC2\xB0      25\n"
                   "a b       0\n");
    plp_table_free(table);
}

static void tables_grow_and_refuse_a_second_column_of_a_name(void **state) {
    (void)state;
    plp_table *table = plp_table_create(1);
    assert_int_equal(plp_table_add_numbers(table, "power", &(double){15}, NULL), PLP_SUCCESS);
    assert_int_equal(plp_table_add_numbers(table, "power", &(double){1}, NULL), PLP_ERROR_INPUT);
    plp_table_resize(table, 1000);
    assert_true(plp_table_numbers(table, "power")[0] == 15);
    assert_true(isnan(plp_table_numbers(table, "power")[999]));
    assert_string_equal(plp_table_unit(table, "power"), "W");
    assert_null(plp_table_texts(table, "power"));
    assert_null(plp_table_name(table, 1));

    plp_table_resize(table, SIZE_MAX / 4);
    plp_table *result = table;
    assert_int_equal(plp_table_finish(table, NULL, &result, NULL), PLP_ERROR_MEMORY);
    assert_null(result);
}

static uint64_t digest_in_two(const char *bytes, size_t length, size_t cut) {
    plp_digest digest = {0};
    plp_digest_add(&digest, bytes, cut);
    plp_digest_add(&digest, bytes + cut, length - cut);
    return plp_digest_value(&digest);
}

static void digest_ignores_cuts_and_sees_every_byte(void **state) {
    (void)state;
    char bytes[101] = {0};
    const uint64_t whole = digest_in_two(bytes, sizeof bytes, 0);
    for (size_t i = 0; i < sizeof bytes; i++) {
        bytes[i] = 1;
        const uint64_t changed = digest_in_two(bytes, sizeof bytes, 0);
        assert_true(changed != whole && changed == digest_in_two(bytes, sizeof bytes, 100 - i));
        bytes[i] = 0;
        assert_true(digest_in_two(bytes, i, 0) != whole);
    }
}

static void replacing_keeps_links_and_permissions(void **state) {
    (void)state;
    char folder[] = "/tmp/pulseloop-XXXXXX";
    char path[64];
    char link[64];
    assert_non_null(mkdtemp(folder));
    plp_format(path, sizeof path, "%s/result", folder);
    plp_format(link, sizeof link, "%s/link", folder);
    assert_int_equal(plp_file_replace(path, "old", 3, NULL), PLP_SUCCESS);
    assert_int_equal(chmod(path, 0600) | symlink(path, link), 0);
    assert_int_equal(plp_file_replace(link, "newer", 5, NULL), PLP_SUCCESS);

    plp_file file;
    assert_int_equal(plp_file_open(&file, path, NULL, NULL), PLP_SUCCESS);
    assert_int_equal(plp_file_write(&file, "x", 1, NULL), PLP_SUCCESS);
    assert_int_equal(plp_file_close(&file, PLP_ERROR_CANCELLED, NULL), PLP_ERROR_CANCELLED);

    struct stat status;
    assert_int_equal(stat(path, &status), 0);
    assert_int_equal(status.st_size, 5);
    assert_int_equal(status.st_mode & 0777, 0600);
    assert_int_equal(remove(link) | remove(path), 0);
    assert_int_equal(rmdir(folder), 0); /* no draft is left */
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(random_numbers_match_printf),
        cmocka_unit_test(edges_match_printf),
        cmocka_unit_test(csv_keeps_labels_as_text),
        cmocka_unit_test(json_is_valid_whatever_the_bytes),
        cmocka_unit_test(terminal_tables_align_by_character),
        cmocka_unit_test(tables_grow_and_refuse_a_second_column_of_a_name),
        cmocka_unit_test(digest_ignores_cuts_and_sees_every_byte),
        cmocka_unit_test(replacing_keeps_links_and_permissions),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
