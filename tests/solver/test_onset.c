/* The search for the limits of a noisy model, on made-up pipes whose limits are known. */
#include "solver/onset.h"

#include <setjmp.h>
#include <stdarg.h>

#include <cmocka.h>
#include <math.h>

/* Each threshold moves from seed to seed by a normal scatter in its logarithm. */
typedef struct made_up_pipe {
    double starts, circulates, stops_circulating, fails;
    double scatter, drifts_below;
    int solves;
    uint64_t last_seed;
} made_up_pipe;

static double uniform(uint64_t *state) { /* SplitMix64 */
    uint64_t bits = *state += UINT64_C(0x9E3779B97F4A7C15);
    bits = (bits ^ bits >> 30) * UINT64_C(0xBF58476D1CE4E5B9);
    bits = (bits ^ bits >> 27) * UINT64_C(0x94D049BB133111EB);
    return ((double)((bits ^ bits >> 31) >> 11) + 0.5) / 0x1p53;
}

static bool passes(const made_up_pipe *pipe, double power, double threshold, uint64_t *state) {
    const double radius = sqrt(-2 * log(uniform(state)));
    return power > threshold * exp(pipe->scatter * radius * cos(2 * M_PI * uniform(state)));
}

static void solve(void *context, const plp_host *host, const plp_design *design,
                  plp_result *result) {
    made_up_pipe *pipe = context;
    pipe->solves++;
    pipe->last_seed = design->seed;
    if (host != NULL) {
        host->proceed(host->context, 1);
    }
    uint64_t state = design->seed;
    const double power = design->power;
    plp_result_clear(result, passes(pipe, power, pipe->fails, &state) ? PLP_DRY_OUT : PLP_OK, "");
    if (result->status != PLP_OK) {
        return;
    }
    result->warnings = power < pipe->drifts_below ? 1U << PLP_WARN_DRIFTING : 0;
    const bool circulating =
        passes(pipe, power, pipe->circulates, &state) && power < pipe->stops_circulating;
    const bool moving = passes(pipe, power, pipe->starts, &state);
    result->regime = !moving ? PLP_STOPPED : (circulating ? PLP_CIRCULATING : PLP_OSCILLATING);
}

static plp_result search_with(made_up_pipe *pipe, const plp_host *host, double power, uint64_t seed,
                              uint64_t budget) {
    plp_design design = plp_design_default();
    design.power = power;
    design.seed = seed;
    plp_result result;
    plp_solve_with_noisy_limits(&(plp_prober){pipe, solve, host}, &design,
                                &(plp_searches){true, true, budget}, &result);
    return result;
}

static plp_result search(made_up_pipe pipe, double power) {
    return search_with(&pipe, NULL, power, 1, 0);
}

#define ONLY(warning) (1U << PLP_WARN_##warning)

/* Two standard errors should cover 95 %; of 120 limits, under 88 % is no accident. Nor may the
 * errors be safely large. */
static void the_errors_cover_the_truth(void **state) {
    (void)state;
    enum { SEEDS = 40 };
    static const double scatters[] = {0.02, 0.1, 0.3};
    for (size_t i = 0; i < PLP_COUNT(scatters); i++) {
        int covered = 0;
        double squares = 0;
        double stated = 0;
        for (uint64_t seed = 0; seed < SEEDS; seed++) {
            made_up_pipe pipe = {3, 17, INFINITY, 90, .scatter = scatters[i]};
            const plp_result found = search_with(&pipe, NULL, 5 + (double)seed, seed, 0);
            const double limits[][3] = {
                {found.startup_power, found.startup_power_error, pipe.starts},
                {found.circulation_power, found.circulation_power_error, pipe.circulates},
                {found.max_power, found.max_power_error, pipe.fails}};
            for (size_t j = 0; j < PLP_COUNT(limits); j++) {
                covered += fabs(limits[j][0] - limits[j][2]) <= 2 * limits[j][1];
                squares += pow(limits[j][0] / limits[j][2] - 1, 2) / (3 * SEEDS);
                stated += pow(limits[j][1] / limits[j][2], 2) / (3 * SEEDS);
            }
            assert_string_equal(found.max_power_limit, "dry_out");
        }
        print_message("scatter %g: %d of %d covered; error %.3f, stated %.3f\n", scatters[i],
                      covered, 3 * SEEDS, sqrt(squares), sqrt(stated));
        assert_true(covered >= 0.88 * 3 * SEEDS);
        assert_true(sqrt(squares) < 0.01 + 0.5 * scatters[i]);
        assert_true(sqrt(stated) < 0.015 + 1.5 * sqrt(squares));
    }
}

static void a_limit_that_does_not_exist_is_named(void **state) {
    (void)state;
    plp_result found = search((made_up_pipe){INFINITY, INFINITY, INFINITY, 40, .scatter = 0.1}, 10);
    assert_int_equal(found.warnings, ONLY(NEVER_STARTS) | ONLY(NEVER_CIRCULATES));
    assert_true(isnan(found.startup_power) && isnan(found.circulation_power));
    assert_true(fabs(found.max_power - 40) < 3 * found.max_power_error);

    found = search((made_up_pipe){3, INFINITY, INFINITY, INFINITY, .scatter = 0.1}, 10);
    assert_int_equal(found.warnings, ONLY(NEVER_CIRCULATES) | ONLY(NEVER_DRIES_OUT));
    assert_true(isnan(found.max_power));
    assert_string_equal(found.max_power_limit, "");
}

static void a_limit_below_every_trial_is_zero_within_the_lowest(void **state) {
    (void)state;
    plp_result found = search((made_up_pipe){0, 17, INFINITY, 90, .scatter = 0.1}, 10);
    assert_true(found.startup_power == 0 && found.startup_power_error < 0.05);
    found = search((made_up_pipe){3, 17, INFINITY, 0, .scatter = 0.1}, 10);
    assert_true(found.max_power == 0 && found.max_power_error < 0.05);
    assert_int_equal(found.warnings, ONLY(NEVER_STARTS) | ONLY(NEVER_CIRCULATES));
}

static void narrow_bands_are_found(void **state) {
    (void)state;
    /* No doubling of 10 W lies between the start and the failure. */
    plp_result found = search((made_up_pipe){25, INFINITY, INFINITY, 33, .scatter = 0}, 10);
    assert_true(fabs(found.startup_power / 25 - 1) < 0.02);
    /* It circulates from 17 to 30 W only. */
    found = search((made_up_pipe){3, 17, 30, 90, .scatter = 0}, 10);
    assert_true(fabs(found.circulation_power / 17 - 1) < 0.02);
}

static void a_failed_design_still_gets_its_limits(void **state) {
    (void)state;
    const plp_result found = search((made_up_pipe){3, 17, INFINITY, 90, .scatter = 0}, 1000);
    assert_int_equal(found.status, PLP_DRY_OUT);
    assert_true(fabs(found.max_power / 90 - 1) < 0.02 && fabs(found.startup_power / 3 - 1) < 0.02);
}

static void a_limit_among_drifting_trials_is_doubted(void **state) {
    (void)state;
    made_up_pipe pipe = {3, 17, INFINITY, 90, .drifts_below = 5};
    assert_int_equal(search(pipe, 10).warnings, ONLY(UNSETTLED_LIMIT));
    pipe.drifts_below = 2;
    assert_int_equal(search(pipe, 10).warnings, 0);
}

static void the_budget_holds(void **state) {
    (void)state;
    for (uint64_t budget = 1; budget < 30; budget++) {
        made_up_pipe pipe = {3, 17, INFINITY, 90, .scatter = 0.2};
        const plp_result found = search_with(&pipe, NULL, 10, 7, budget);
        assert_int_equal(pipe.solves, budget + 1);
        assert_int_equal(pipe.last_seed, 7);
        const bool whole = !isnan(found.startup_power + found.circulation_power + found.max_power);
        assert_int_equal(found.warnings, whole ? 0 : ONLY(BUDGET_SPENT));
        assert_true(whole ? budget > 4 : budget < 10);
    }
}

typedef struct progress {
    double done, stop_at;
} progress;

static bool add_share(void *context, double share) {
    progress *so_far = context;
    so_far->done += share;
    return so_far->done < so_far->stop_at;
}

static void the_host_follows_and_stops_the_search(void **state) {
    (void)state;
    made_up_pipe pipe = {3, 17, INFINITY, 90, .scatter = 0};
    progress so_far = {0, INFINITY};
    const plp_host host = {.context = &so_far, .proceed = add_share};
    search_with(&pipe, &host, 10, 1, 99);
    assert_true(pipe.solves < 99 && fabs(so_far.done - 1) < 1e-12);

    so_far = (progress){0, 0.045};
    pipe.solves = 0;
    assert_int_equal(search_with(&pipe, &host, 10, 1, 99).status, PLP_NOT_CONVERGED);
    assert_int_equal(pipe.solves, 5);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(the_errors_cover_the_truth),
        cmocka_unit_test(a_limit_that_does_not_exist_is_named),
        cmocka_unit_test(a_limit_below_every_trial_is_zero_within_the_lowest),
        cmocka_unit_test(narrow_bands_are_found),
        cmocka_unit_test(a_failed_design_still_gets_its_limits),
        cmocka_unit_test(a_limit_among_drifting_trials_is_doubted),
        cmocka_unit_test(the_budget_holds),
        cmocka_unit_test(the_host_follows_and_stops_the_search),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
