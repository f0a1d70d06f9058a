/* The sweep through the library: blocks, tables, streams, stopping and resuming. */
#include "jobs/sweep/plan.h"

#include <setjmp.h>
#include <stdarg.h>
#include <stddef.h>

#include <cmocka.h>
#include <math.h>
#include <signal.h>
#include <stdlib.h>
#include <sys/resource.h>
#include <unistd.h>

#define SUCCEEDS(call) assert_int_equal((call), PLP_SUCCESS)

static int open_study(void **state) {
    plp_case *study = plp_case_create();
    *state = study;
    SUCCEEDS(plp_case_read(study, "cases/kwon-kim.ini", NULL));
    SUCCEEDS(plp_case_set(study, "model", "kwon-kim", NULL));
    SUCCEEDS(plp_case_option(study, "threads", "3", NULL));
    SUCCEEDS(plp_case_option(study, "vary", "inclination=0..90 deg n=1000", NULL));
    return 0;
}

static int close_study(void **state) {
    plp_case_free(*state);
    return 0;
}

static void assert_tiles(plp_cut cut) {
    assert_int_equal(plp_cut_start(&cut, 0), 0);
    for (uint64_t index = 0; index < 2000; index++) {
        const uint64_t start = plp_cut_start(&cut, index);
        const uint64_t next = plp_cut_start(&cut, index + 1);
        assert_in_range(next - start, 1, plp_cut_most_rows(&cut));
        assert_int_equal(plp_cut_block_of(&cut, start), index);
        assert_int_equal(plp_cut_block_of(&cut, next - 1), index);
    }
}

static void blocks_tile_the_rows(void **state) {
    (void)state;
    assert_tiles(plp_cut_in_order());
    assert_tiles(plp_cut_single_rows());
    for (uint64_t fluids = 1; fluids < 100000; fluids = 2 * fluids + 1) {
        plp_range items[] = {{.key = plp_key_find("power"), .count = 5000},
                             {.key = plp_key_find("fluid"), .count = fluids}};
        const plp_cut cut = plp_cut_for_grid(&(plp_ranges){.items = items, .count = 2}, false);
        assert_int_equal(cut.stride, fluids < 2048 ? fluids : 1);
        assert_in_range(plp_cut_most_rows(&cut), 256, 4096);
        assert_tiles(cut);
    }
}

/* The caller frees the text. With `kept`, the rows go through a table in memory. */
static char *sweep_text(plp_case *study, const char *format, bool kept) {
    char *text = NULL;
    size_t length = 0;
    FILE *stream = open_memstream(&text, &length);
    plp_table *table = NULL;
    SUCCEEDS(kept ? plp_sweep(study, NULL, &table, NULL)
                  : plp_sweep_write(study, format, NULL, stream, NULL, &table, NULL));
    if (kept) {
        SUCCEEDS(plp_table_write(table, format, NULL, stream, NULL));
    }
    plp_table_free(table);
    assert_int_equal(fclose(stream), 0);
    return text;
}

static void a_kept_sweep_writes_what_a_streamed_one_does(void **state) {
    SUCCEEDS(plp_case_option(*state, "vary", "fluid=ethanol,water", NULL));
    const char *formats[] = {"csv", "json"};
    for (size_t i = 0; i < PLP_COUNT(formats); i++) {
        char *kept = sweep_text(*state, formats[i], true);
        char *streamed = sweep_text(*state, formats[i], false);
        assert_string_equal(kept, streamed);
        free(kept);
        free(streamed);
    }
}

static void each_row_of_a_table_goes_over_the_grid(void **state) {
    plp_table *rows = plp_table_create(3);
    plp_table *result = NULL;
    SUCCEEDS(plp_table_add_numbers(rows, "power", (const double[]){10, -1, 15}, NULL));
    SUCCEEDS(plp_table_add_texts(rows, "rig", (const char *[]){"A", "B", "C"}, NULL));
    SUCCEEDS(plp_sweep(*state, rows, &result, NULL));
    plp_table_free(rows);

    assert_int_equal(plp_table_rows(result), 3000);
    const char *const *status = plp_table_texts(result, "status");
    assert_string_equal(status[0], "no_circulation");
    assert_string_equal(status[1999], "invalid_input");
    assert_true(isnan(plp_table_numbers(result, "resistance")[1999]));
    assert_string_equal(plp_table_texts(result, "rig")[2999], "C");
    assert_true(plp_table_numbers(result, "inclination")[2999] == 90);

    plp_table *alone = NULL; /* the case itself is upright, at 15 W */
    SUCCEEDS(plp_solve(*state, &alone, NULL));
    const double ratio =
        plp_table_numbers(result, "mass_flow")[2999] / plp_table_numbers(alone, "mass_flow")[0];
    assert_true(fabs(ratio - 1) < 1e-5);
    plp_table_free(alone);
    plp_table_free(result);
}

static int stop_at_once(void *total_seen, uint64_t done, uint64_t total) {
    (void)done;
    *(uint64_t *)total_seen = total;
    return 1;
}

static void the_monitor_stops_a_sweep(void **state) {
    uint64_t total = 0;
    plp_table *result = NULL;
    SUCCEEDS(plp_case_option(*state, "vary", "power=1..20 W n=1000", NULL));
    plp_case_monitor(*state, stop_at_once, &total);
    assert_int_equal(plp_sweep(*state, NULL, &result, NULL), PLP_ERROR_CANCELLED);
    assert_null(result);
    assert_int_equal(total, 1000000);
}

static void a_failed_write_is_resumed(void **state) {
    char folder[] = "/tmp/pulseloop-XXXXXX";
    char path[64];
    assert_non_null(mkdtemp(folder));
    plp_format(path, sizeof path, "%s/map.json", folder);
    plp_table *summary = NULL;

    struct rlimit usual;
    assert_int_equal(getrlimit(RLIMIT_FSIZE, &usual), 0);
    (void)signal(SIGXFSZ, SIG_IGN);
    assert_int_equal(setrlimit(RLIMIT_FSIZE, &(struct rlimit){100000, usual.rlim_max}), 0);
    const plp_code code = plp_sweep_write(*state, "json", path, NULL, NULL, &summary, NULL);
    assert_int_equal(setrlimit(RLIMIT_FSIZE, &usual), 0);
    assert_int_equal(code, PLP_ERROR_SYSTEM);

    char *expected = sweep_text(*state, "json", false);
    SUCCEEDS(plp_case_option(*state, "resume", "yes", NULL));
    SUCCEEDS(plp_sweep_write(*state, "json", path, NULL, NULL, &summary, NULL));
    char *found = NULL;
    size_t size = 0;
    FILE *file = fopen(path, "r");
    assert_true(getdelim(&found, &size, '\0', file) > 0);
    assert_string_equal(found, expected);
    assert_int_equal(fclose(file) | remove(path), 0);
    assert_int_equal(rmdir(folder), 0); /* no record is left */
    free(found);
    free(expected);
    plp_table_free(summary);
}

#define WITH_STUDY(test) cmocka_unit_test_setup_teardown(test, open_study, close_study)

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(blocks_tile_the_rows),
        WITH_STUDY(a_kept_sweep_writes_what_a_streamed_one_does),
        WITH_STUDY(each_row_of_a_table_goes_over_the_grid),
        WITH_STUDY(the_monitor_stops_a_sweep),
        WITH_STUDY(a_failed_write_is_resumed),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
