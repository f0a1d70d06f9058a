/* Plots and reports of synthetic tables, and how gnuplot is run. test_plots.py covers real jobs. */
#include "base/random.h"
#include "io/text/file.h"
#include "present/plot/contour.h"
#include "present/plot/gnuplot.h"
#include "present/plot/plot.h"

#include <math.h>
#include <setjmp.h>
#include <signal.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

#include <cmocka.h>

static char folder[] = "/tmp/pulseloop-plot-XXXXXX";
static char *search_path;

static plp_label inside(const char *name) { return plp_label_of("%s/%s", folder, name); }

static int set_up(void **state) {
    (void)state;
    const char *path = getenv("PATH");
    search_path = strdup(path != NULL ? path : "");
    return mkdtemp(folder) == NULL;
}

static int tear_down(void **state) {
    (void)state;
    free(search_path);
    return rmdir(folder);
}

static int restore_path(void **state) {
    (void)state;
    unlink(inside("gnuplot").text);
    return setenv("PATH", search_path, 1);
}

/* Reads a file and removes it. */
static plp_text take_file(const char *name) {
    plp_text text = {0};
    FILE *file = fopen(inside(name).text, "rb");
    assert_non_null(file);
    char block[4096];
    for (size_t length; (length = fread(block, 1, sizeof block, file)) > 0;) {
        plp_text_append(&text, block, length);
    }
    fclose(file);
    unlink(inside(name).text);
    return text;
}

static void assert_contains(const char *text, const char *part) {
    if (strstr(text, part) == NULL) {
        fail_msg("'%s' is missing", part);
    }
}

/* A bowl whose floor is 1 K/W at deviation 0.25, fill 0.5 and 10 W; dry at the lowest fills. */
static plp_table *bowl(size_t deviations, size_t fills, size_t powers) {
    plp_table *table = plp_table_new(PLP_TABLE_GRID, deviations * fills * powers);
    plp_table_number_column(table, "deviation", PLP_NUMBER, PLP_USE_INPUT);
    plp_table_number_column(table, "fill_ratio", PLP_NUMBER, PLP_USE_INPUT);
    plp_table_number_column(table, "power", PLP_POWER, PLP_USE_INPUT);
    plp_table_number_column(table, "resistance", PLP_RESISTANCE, PLP_USE_MAIN);
    plp_table_text_column(table, "status", PLP_USE_MAIN);
    for (size_t row = 0; row < plp_table_rows(table); row++) {
        const size_t along = row / powers / fills;
        const size_t across = row / powers % fills;
        const double deviation = (double)along / (double)(deviations - 1);
        const double fill = fills > 1 ? (double)across / (double)(fills - 1) : 0.5;
        const double power = 10 + (double)(row % powers);
        const double resistance = pow(deviation - 0.25, 2) + pow(fill - 0.5, 2) + power / 10;
        plp_table_set_number(table, 0, row, deviation);
        plp_table_set_number(table, 1, row, fill);
        plp_table_set_number(table, 2, row, power);
        plp_table_set_number(table, 3, row, fill < 0.2 ? NAN : resistance);
        plp_table_set_text(table, 4, row, fill < 0.2 ? "dry_out" : "ok");
    }
    return table;
}

static plp_text plot_and_free(plp_table *table) {
    plp_error error = {""};
    if (plp_table_plot(table, inside("plot.svg").text, &error) != PLP_SUCCESS) {
        fail_msg("%s", error.message);
    }
    plp_table_free(table);
    return take_file("plot.svg");
}

static bool encloses(const plp_contour *contour, double x, double y) {
    bool enclosed = false;
    for (size_t i = 0; i < contour->count; i++) {
        const double *a = contour->points[i];
        const double *b = contour->points[(i + 1) % contour->count];
        if ((a[1] > y) != (b[1] > y) && x < a[0] + (y - a[1]) / (b[1] - a[1]) * (b[0] - a[0])) {
            enclosed = !enclosed;
        }
    }
    return enclosed;
}

static void contours_paint_every_node_in_its_band(void **state) {
    (void)state;
    enum { WIDTH = 9, HEIGHT = 7 };
    const double levels[] = {0.2, 0.4, 0.6, 0.8};
    uint64_t seed = 1;
    for (int trial = 0; trial < 200; trial++) {
        double values[WIDTH * HEIGHT];
        for (size_t i = 0; i < PLP_COUNT(values); i++) {
            values[i] = pow(plp_random_uniform(&seed), trial % 2 == 0 ? 1 : 0.2);
        }
        plp_figure figure = {0};
        plp_contour *contours = NULL;
        const size_t count =
            plp_contours_trace(&figure, &(plp_contour_field){WIDTH, HEIGHT, values}, levels,
                               PLP_COUNT(levels), &contours);
        for (int y = 1; y < HEIGHT - 1; y++) {
            for (int x = 1; x < WIDTH - 1; x++) {
                size_t painted = 0;
                for (size_t i = 0; i < count; i++) {
                    painted = encloses(&contours[i], x, y) ? contours[i].band : painted;
                }
                assert_int_equal(painted, (size_t)(values[y * WIDTH + x] / 0.2));
            }
        }
        plp_figure_free(&figure);
    }
}

static void the_contour_of_a_cone_is_a_circle(void **state) {
    (void)state;
    enum { SIDE = 41 };
    double values[SIDE * SIDE];
    for (int y = 0; y < SIDE; y++) {
        for (int x = 0; x < SIDE; x++) {
            values[y * SIDE + x] = -hypot(x - 20, y - 20);
        }
    }
    plp_figure figure = {0};
    plp_contour *contours = NULL;
    const plp_contour_field field = {SIDE, SIDE, values};
    assert_int_equal(plp_contours_trace(&figure, &field, &(double){-15.5}, 1, &contours), 1);
    assert_float_equal(contours[0].area / (M_PI * 15.5 * 15.5), 1, 0.002);
    plp_figure_free(&figure);
}

static void a_large_grid_gives_a_small_map_of_a_named_slice(void **state) {
    (void)state;
    plp_table *table = bowl(401, 201, 5);
    plp_figure figure = {0};
    assert_true(plp_plot_draw(&figure, table, 0));
    assert_contains(figure.caption.data, "at power 10 W.");
    assert_contains(figure.caption.data, "161 of the 401 values");
    assert_contains(figure.caption.data, "1 K/W at deviation 0.25");
    plp_text svg = {0};
    assert_int_equal(plp_figure_render(&figure, PLP_SVG, &svg, NULL), PLP_SUCCESS);
    plp_figure_free(&figure);
    plp_table_free(table);
    assert_in_range(svg.length, 5000, 150000);
    assert_contains(svg.data, ">dry_out<");
    plp_text_free(&svg);
}

static void a_long_curve_keeps_a_spike_of_one_point(void **state) {
    (void)state;
    plp_table *table = bowl(100001, 1, 1);
    plp_table_set_number(table, 3, 12345, 7.125);
    plp_figure figure = {0};
    assert_true(plp_plot_draw(&figure, table, 0));
    assert_contains(figure.data.data, "\n0.12345 7.125\n");
    assert_in_range(figure.data.length, 1000, 50000);
    plp_figure_free(&figure);
    plp_table_free(table);
}

static void quoting_leaves_nothing_for_gnuplot_to_act_on(void **state) {
    (void)state;
    static const char *const examples[][2] = {
        {"`a` @b \"c\" \\", "\"\\140a\\140 \\100b \\\"c\\\" \\134\""},
        {"two\nlines", "\"two lines\""},
        {"25 \xC2\xB0 \xB0 \xED\xA0\x80 \xC2", "\"25 \xC2\xB0 ? ??? ?\""}};
    for (size_t i = 0; i < PLP_COUNT(examples); i++) {
        plp_text quoted = {0};
        plp_gnuplot_quote(&quoted, examples[i][0], 100);
        assert_string_equal(quoted.data, examples[i][1]);
        plp_text_free(&quoted);
    }
}

static void without_gnuplot_the_report_says_what_to_install(void **state) {
    (void)state;
    setenv("PATH", folder, 1);
    plp_table *table = bowl(5, 1, 1);
    plp_error error;
    assert_int_equal(plp_table_plot(table, inside("plot.png").text, &error), PLP_ERROR_SYSTEM);
    assert_contains(error.message, "apt install gnuplot");
    assert_int_equal(plp_table_report(table, NULL, NULL, inside("page").text, NULL), PLP_SUCCESS);
    plp_text page = take_file("page");
    assert_contains(page.data, "apt install gnuplot");
    assert_contains(page.data, "<dd>1 K/W</dd>");
    assert_null(strstr(page.data, "<img"));
    plp_text_free(&page);
    plp_table_free(table);
}

/* This stand-in reads nothing, which through a pipe would kill the host with SIGPIPE. */
static void a_failing_gnuplot_is_quoted_and_spares_the_earlier_file(void **state) {
    (void)state;
    static const char program[] = "#!/bin/sh\necho half\necho unknown terminal >&2\nexit 1\n";
    plp_file_replace(inside("gnuplot").text, program, strlen(program), NULL);
    assert_int_equal(chmod(inside("gnuplot").text, S_IRWXU), 0);
    setenv("PATH", folder, 1);
    plp_file_replace(inside("plot.svg").text, "earlier", strlen("earlier"), NULL);
    plp_table *table = bowl(161, 161, 1);
    plp_error error;
    assert_int_equal(plp_table_plot(table, inside("plot.svg").text, &error), PLP_ERROR_SYSTEM);
    assert_contains(error.message, "(unknown terminal)");
    plp_text kept = take_file("plot.svg");
    assert_string_equal(kept.data, "earlier");
    plp_text_free(&kept);
    plp_table_free(table);
}

static void threads_draw_the_same_bytes_in_a_host_that_ignores_its_children(void **state) {
    (void)state;
    enum { THREADS = 4 };
    plp_table *table = bowl(21, 21, 1);
    plp_code codes[THREADS];
    signal(SIGCHLD, SIG_IGN);
#pragma omp parallel for num_threads(THREADS)
    for (int i = 0; i < THREADS; i++) {
        codes[i] = plp_table_plot(table, inside(plp_label_of("%d.svg", i).text).text, NULL);
    }
    signal(SIGCHLD, SIG_DFL);
    plp_text alone = plot_and_free(table);
    for (int i = 0; i < THREADS; i++) {
        assert_int_equal(codes[i], PLP_SUCCESS);
        plp_text svg = take_file(plp_label_of("%d.svg", i).text);
        assert_string_equal(svg.data, alone.data);
        plp_text_free(&svg);
    }
    plp_text_free(&alone);
}

/* A table of any kind may lack the parts and columns that its job would add. */
static void every_kind_has_a_picture_with_no_row_one_row_or_no_solution(void **state) {
    (void)state;
    for (int kind = PLP_TABLE_SOLVE; kind < PLP_TABLE_FLUID; kind++) {
        for (size_t rows = 0; rows < 3; rows++) {
            plp_table *table = plp_table_new((plp_table_kind)kind, rows);
            plp_table_number_column(table, "resistance", PLP_RESISTANCE, PLP_USE_OBJECTIVE);
            plp_table_text_column(table, "status", PLP_USE_MAIN);
            for (size_t row = 0; row < rows; row++) {
                plp_table_set_number(table, 0, row, rows == 1 ? 1.5 : NAN);
                plp_table_set_text(table, 1, row, rows == 1 ? "ok" : "liquid_full");
            }
            plp_text svg = plot_and_free(table);
            assert_contains(svg.data, rows == 1 ? "Resistance [K/W]" : "No design has a solution");
            plp_text_free(&svg);
        }
    }
}

static void a_wrong_ending_and_a_plain_table_are_refused(void **state) {
    (void)state;
    plp_table *table = plp_table_create(1);
    plp_error error;
    assert_int_equal(plp_table_plot(table, "plot.jpg", &error), PLP_ERROR_INPUT);
    assert_contains(error.message, ".svg, .png or .pdf");
    assert_int_equal(plp_table_plot(table, inside("plot.SVG").text, &error), PLP_ERROR_INPUT);
    assert_contains(error.message, "no picture");
    assert_int_equal(plp_table_plot(NULL, "plot.svg", NULL), PLP_ERROR_INPUT);
    plp_table_free(table);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(contours_paint_every_node_in_its_band),
        cmocka_unit_test(the_contour_of_a_cone_is_a_circle),
        cmocka_unit_test(a_large_grid_gives_a_small_map_of_a_named_slice),
        cmocka_unit_test(a_long_curve_keeps_a_spike_of_one_point),
        cmocka_unit_test(quoting_leaves_nothing_for_gnuplot_to_act_on),
        cmocka_unit_test_teardown(without_gnuplot_the_report_says_what_to_install, restore_path),
        cmocka_unit_test_teardown(a_failing_gnuplot_is_quoted_and_spares_the_earlier_file,
                                  restore_path),
        cmocka_unit_test(threads_draw_the_same_bytes_in_a_host_that_ignores_its_children),
        cmocka_unit_test(every_kind_has_a_picture_with_no_row_one_row_or_no_solution),
        cmocka_unit_test(a_wrong_ending_and_a_plain_table_are_refused),
    };
    return cmocka_run_group_tests(tests, set_up, tear_down);
}
