/* The growable array and the bisection. */
#include "base/array.h"
#include "base/bisect.h"
#include "tests/scratch.h"

typedef struct pair {
    size_t number;
    double half;
} pair;

static void an_array_keeps_its_items_as_it_grows(void **state) {
    (void)state;
    PLP_ARRAY(pair) pairs = {0};
    size_t growths = 0;
    for (size_t i = 0; i < 10000; i++) {
        growths += pairs.count == pairs.capacity;
        PLP_ARRAY_ADD(&pairs, (pair){pairs.count, 0.5 * (double)i});
    }
    assert_false(pairs.failed);
    assert_int_equal(pairs.count, 10000);
    assert_in_range(growths, 1, 30);
    for (size_t i = 0; i < pairs.count; i++) {
        assert_true(pairs.items[i].number == i && 2 * pairs.items[i].half == (double)i);
    }
    PLP_ARRAY_RESERVE(&pairs, 50000);
    assert_true(pairs.capacity >= 60000 && pairs.count == 10000);
    PLP_ARRAY_FREE(&pairs);
}

static void a_failed_array_loses_nothing_and_takes_no_more(void **state) {
    (void)state;
    const size_t too_many[] = {SIZE_MAX, SIZE_MAX / sizeof(double) + 1};
    PLP_ARRAY(double) numbers = {0};
    for (size_t i = 0; i < PLP_COUNT(too_many); i++) {
        assert_true(PLP_ARRAY_ADD(&numbers, 7));
        assert_false(PLP_ARRAY_RESERVE(&numbers, too_many[i]));
        assert_false(PLP_ARRAY_ADD(&numbers, 8));
        assert_true(numbers.failed && numbers.count == 1 && numbers.items[0] == 7);
        PLP_ARRAY_FREE(&numbers);
    }
}

static plp_bisection root_of_two(plp_bisection search) {
    const bool rising = search.holds < search.fails;
    while (plp_bisect_next(&search)) {
        plp_bisect_narrow(&search, (search.middle < sqrt(2)) == rising);
    }
    return search;
}

static void a_bisection_stops_where_it_is_told(void **state) {
    (void)state;
    const plp_bisection counted = root_of_two((plp_bisection){.fails = 2, .halvings = 4});
    assert_true(counted.holds == 1.375 && counted.fails == 1.5);
    const plp_bisection falling = root_of_two((plp_bisection){.holds = 2, .tolerance = 0.1});
    assert_true(falling.holds == 1.5 && falling.fails == 1.375);
    const plp_bisection exact = root_of_two((plp_bisection){.fails = 2});
    assert_true(exact.fails == sqrt(2) && exact.holds == nextafter(sqrt(2), 0));
    const plp_bisection ratio = root_of_two(
        (plp_bisection){.holds = 1, .fails = 65536, .halvings = 3, .logarithmic = true});
    assert_true(ratio.holds == 1 && ratio.fails == 4);
}

static void a_bisection_without_an_interval_tries_nothing(void **state) {
    (void)state;
    const double ends[] = {1, NAN, INFINITY};
    for (size_t i = 0; i < PLP_COUNT(ends); i++) {
        assert_int_equal(root_of_two((plp_bisection){.holds = 1, .fails = ends[i]}).made, 0);
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(an_array_keeps_its_items_as_it_grows),
        cmocka_unit_test(a_failed_array_loses_nothing_and_takes_no_more),
        cmocka_unit_test(a_bisection_stops_where_it_is_told),
        cmocka_unit_test(a_bisection_without_an_interval_tries_nothing)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
