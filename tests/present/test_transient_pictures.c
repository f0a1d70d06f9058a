/* Pictures of made-up transient results. test_animation.py plays the real ones in a browser. */
#include "present/plot/colours.h"
#include "present/plot/plot.h"
#include "present/report/report.h"
#include "tests/present/made_up_run.h"
#include "tests/scratch.h"

enum { MOST_POINTS = 20000, CIRCULATING_COLOUR = 0x00855F, STOPPED_COLOUR = 0x595959 };

/* The rows of numbers in the layers of one colour, as gnuplot gets them. A break is NaN. */
typedef struct layer {
    size_t count;
    double rows[MOST_POINTS][4];
} layer;

static layer found;
static plp_figure figure;

static void draw(plp_table *table) {
    plp_figure_free(&figure);
    figure = (plp_figure){0};
    assert_true(plp_plot_draw(&figure, table, 0));
    plp_figure_close_panel(&figure);
    plp_table_free(table);
}

static void read_block(unsigned long number) {
    const char *line = strstr(figure.data.data, plp_label_of("$layer%lu <<", number).text);
    for (line = strchr(line, '\n') + 1; *line != 'E'; line = strchr(line, '\n') + 1) {
        assert_true(found.count < MOST_POINTS);
        double *row = found.rows[found.count++];
        char *rest = (char *)line;
        for (int i = 0; i < 4; i++) {
            row[i] = *rest == '\n' ? NAN : strtod(rest, &rest);
        }
    }
}

static void find_layers(const char *style, unsigned colour) {
    found.count = 0;
    for (char *at = figure.body.data; (at = strstr(at, "$layer")) != NULL;) {
        const unsigned long number = strtoul(at + strlen("$layer"), &at, 10);
        const char *tint = strstr(at, "lc rgb \"#");
        const char *styled = strstr(at, style);
        if (styled != NULL && styled < tint &&
            strtoul(tint + strlen("lc rgb \"#"), NULL, 16) == colour) {
            read_block(number);
        }
    }
}

static bool is_painted(unsigned colour, double x, double y) {
    find_layers("boxxyerror", colour);
    for (size_t i = 0; i < found.count; i++) {
        const double *box = found.rows[i];
        if ((x - box[0]) * (x - box[2]) < 0 && (y - box[1]) * (y - box[3]) < 0) {
            return true;
        }
    }
    return false;
}

static bool is_filled(unsigned colour, double x, double y) {
    find_layers("filledcurves", colour);
    bool inside = false;
    for (size_t i = 0, first = 0; i < found.count; i++) {
        const double *a = found.rows[i];
        if (isnan(a[0])) {
            first = i + 1;
            continue;
        }
        const double *b =
            found.rows[i + 1 < found.count && !isnan(found.rows[i + 1][0]) ? i + 1 : first];
        inside ^= (a[1] > y) != (b[1] > y) && x < a[0] + (y - a[1]) / (b[1] - a[1]) * (b[0] - a[0]);
    }
    return inside;
}

static bool has_point(double x, double y) {
    for (size_t i = 0; i < found.count; i++) {
        if (fabs(found.rows[i][0] - x) < 1e-6 && fabs(found.rows[i][1] - y) < 1e-6) {
            return true;
        }
    }
    return false;
}

static int free_figure(void **state) {
    (void)state;
    plp_figure_free(&figure);
    return 0;
}

static void each_design_has_the_colour_of_its_regime_or_status(void **state) {
    (void)state;
    for (size_t tilts = 4; tilts <= 8; tilts += 4) { /* beside curves, and beside maps */
        draw(made_up_sweep(9, tilts, false));
        for (size_t i = 0; i < 9; i++) {
            for (size_t j = 0; j < tilts; j++) {
                const double power = 5 * ((double)i + 1) - 0.1;
                const double tilt = 10 * (double)j + 0.1;
                assert_int_equal(is_painted(STOPPED_COLOUR, power, tilt), i == 0);
                assert_int_equal(is_painted(CIRCULATING_COLOUR, power, tilt),
                                 i > 0 && i < 8 && 2 * j >= tilts);
                assert_int_equal(is_painted(plp_status_colour(PLP_DRY_OUT), power, tilt), i == 8);
            }
        }
    }
    draw(made_up_sweep(5, 3, true)); /* R134a, the third name, circulates */
    assert_true(is_painted(CIRCULATING_COLOUR, 15, 2));
    assert_false(is_painted(CIRCULATING_COLOUR, 15, 1));
}

static void error_bars_span_one_standard_error(void **state) {
    (void)state;
    const unsigned colour = plp_series_pen(0, PLP_LINE).colour;
    draw(made_up_sweep(5, 1, false)); /* 3 K/W at 10 W */
    find_layers("with lines dt", colour);
    assert_true(has_point(10, 2.75) && has_point(10, 3.25));
    assert_non_null(strstr(figure.caption.data, "standard error"));

    draw(made_up_sweep(40, 1, false)); /* so many that they get a band */
    const unsigned faint = 0xC8000000 | colour;
    assert_true(is_filled(faint, 10.01, 2.76) && is_filled(faint, 10.01, 3.24));
    assert_false(is_filled(faint, 10.01, 2.73) || is_filled(faint, 10.01, 3.26));

    draw(made_up_sweep(1, 3, true)); /* 3 K/W for the second name */
    find_layers("with lines dt", colour);
    assert_true(has_point(2.75, 1) && has_point(3.25, 1));

    plp_table *table = plp_table_new(PLP_TABLE_VALIDATION, 0);
    plp_table_number_column(table, "measured_resistance", PLP_RESISTANCE, PLP_USE_OTHER);
    plp_table_number_column(table, "resistance", PLP_RESISTANCE, PLP_USE_MAIN);
    plp_table_number_column(table, "resistance_error", PLP_RESISTANCE, PLP_USE_MAIN);
    add_row(table, (const double[]){2, 1.5, 0.2}, NULL, NULL);
    draw(table);
    find_layers("with lines dt", colour);
    assert_true(has_point(2, 1.3) && has_point(2, 1.7));
}

static void a_long_history_keeps_a_spike_its_warm_up_and_its_measurements(void **state) {
    (void)state;
    draw(made_up_run(2, false));
    find_layers("with lines", PLP_ACCENT);
    assert_in_range(found.count, 700, 1400);
    assert_true(has_point(15.005, 100));
    find_layers("with points", PLP_ACCENT);
    assert_int_equal(found.count, 41);
    assert_true(is_painted(0xEEEEEE, 9.9, 50));
    assert_false(is_painted(0xEEEEEE, 10.1, 50));
}

static void the_slugs_are_drawn_where_they_are(void **state) {
    (void)state;
    draw(made_up_run(6, false));
    const double spacing = 1000 * LEG_CELLS * CELL / SLUGS_A_LEG;
    for (int moment = 0; moment < 5; moment++) {
        const double time = 0.03 + 0.24 * moment;
        for (int position = 9; position < 795; position += 17) {
            const double phase =
                fmod(position - 1000 * SLUG_SPEED * time + 100 * spacing, spacing) / spacing;
            assert_int_equal(is_filled(PLP_LIQUID_COLOUR, 19 + time, position), phase < 1.0 / 3);
        }
    }
    assert_non_null(strstr(figure.caption.data, "first 800 mm of the loop's 1200 mm"));
}

static void the_plate_is_to_scale_with_its_hottest_spot_and_its_channel(void **state) {
    (void)state;
    draw(made_up_run(6, true));
    assert_non_null(strstr(figure.caption.data, "is 80 °C, at x 32 mm, y 25 mm"));
    const unsigned hottest = plp_palette_colour(PLP_HEAT, 1); /* above 75 degC: within 16.7 mm */
    assert_true(is_filled(hottest, 47, 25) && is_filled(hottest, 32, 40));
    assert_false(is_filled(hottest, 50, 25) || is_filled(hottest, 32, 43));
    find_layers("with lines", 0x202020);
    assert_true(has_point(0, 5) && has_point(200, 55));
    const char *const margins[] = {"set lmargin at screen ", "R = ", "set tmargin at screen 1-(T+",
                                   "set bmargin at screen 1-(T+"};
    long frame[4];
    for (size_t i = 0; i < 4; i++) {
        const char *margin = strstr(figure.body.data, margins[i]);
        assert_non_null(margin);
        frame[i] = strtol(margin + strlen(margins[i]), NULL, 10);
    }
    assert_float_equal((double)(frame[3] - frame[2]) / (frame[1] - frame[0]), 60.0 / 210, 0.003);
}

static void the_animation_of_a_long_loop_stays_small_and_holds_no_foreign_text(void **state) {
    (void)state;
    for (int on_plate = 0; on_plate < 2; on_plate++) {
        plp_table *result = made_up_run(on_plate ? 6 : 40, on_plate);
        plp_text page = {0};
        assert_true(plp_report_is_animated(result));
        plp_report_animation(&page, result, 1);
        assert_in_range(page.length, 100000, 1000000);
        assert_null(
            strstr(strstr(strstr(page.data, "</script>") + 1, "</script>") + 1, "</script>"));
        plp_text_free(&page);
        plp_table_free(result);
    }
}

static void every_model_has_a_blind_error_to_state(void **state) {
    (void)state;
    for (int i = 0; plp_model_at(i) != NULL; i++) {
        assert_non_null(plp_blind_error(plp_model_at(i)));
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(each_design_has_the_colour_of_its_regime_or_status),
        cmocka_unit_test(error_bars_span_one_standard_error),
        cmocka_unit_test(a_long_history_keeps_a_spike_its_warm_up_and_its_measurements),
        cmocka_unit_test(the_slugs_are_drawn_where_they_are),
        cmocka_unit_test(the_plate_is_to_scale_with_its_hottest_spot_and_its_channel),
        cmocka_unit_test(the_animation_of_a_long_loop_stays_small_and_holds_no_foreign_text),
        cmocka_unit_test(every_model_has_a_blind_error_to_state),
    };
    return cmocka_run_group_tests(tests, NULL, free_figure);
}
