/* The solver on seeded random designs, and its root finders on systems with known roots. */
#include "io/case/case.h"
#include "tests/survey/survey.h"

#include <setjmp.h>
#include <stdarg.h>

#include <cmocka.h>

typedef struct bench {
    design_source source;
    plp_solver *solver;
} bench;

static int set_up(void **state) {
    bench *b = test_malloc(sizeof *b);
    *state = b;
    b->solver = plp_solver_create();
    return b->solver != NULL && design_source_open(&b->source, 7) ? 0 : -1;
}

static int tear_down(void **state) {
    bench *b = *state;
    design_source_close(&b->source);
    plp_solver_free(b->solver);
    test_free(b);
    return 0;
}

/* Rarefied designs take the resolved model up to seconds each, and are left to the long survey. */
static plp_design draw(bench *b, const char *model) {
    plp_design design = random_design(&b->source, model);
    while (!plp_design_model(&design)->loop->lumped && is_rarefied(&design)) {
        design = random_design(&b->source, model);
    }
    return design;
}

static void random_designs_converge_or_are_refused(void **state) {
    bench *b = *state;
    const char *const models[] = {"resolved", "kwon-kim"};
    const int counts[] = {300, 5000};
    for (size_t model = 0; model < PLP_COUNT(models); model++) {
        int statuses[PLP_STATUSES] = {0};
        for (int i = 0; i < counts[model]; i++) {
            plp_design design = draw(b, models[model]);
            if (i % 3 == 0) {
                random_closures(&b->source, &design);
            }
            const plp_result result = solve_alone(b->solver, &design);
            assert_true(is_well_formed(&result));
            statuses[result.status]++;
        }
        assert_int_equal(statuses[PLP_NOT_CONVERGED], 0);
        assert_int_equal(statuses[PLP_INVALID_INPUT], 0);
        assert_true(statuses[PLP_OK] > counts[model] / 2);
        assert_true(statuses[PLP_DRY_OUT] * statuses[PLP_LIQUID_FULL] * statuses[PLP_OUT_OF_RANGE]);
    }
}

static void brute_force_finds_nothing_better(void **state) {
    bench *b = *state;
    int refused = 0;
    for (int i = 0; i < 210; i++) {
        const plp_design design = draw(b, i < 200 ? "kwon-kim" : "resolved");
        const plp_result result = solve_alone(b->solver, &design);
        const double flow = brute_force_flow(&design);
        refused += result.status != PLP_OK;
        /* It must find the same solution too, or its finding none would mean nothing. */
        assert_true(result.status == PLP_OK ? fabs(flow / result.mass_flow - 1) < 1e-5 : flow == 0);
    }
    assert_true(refused > 20);
}

static void a_point_is_the_same_alone_and_in_a_sweep(void **state) {
    bench *b = *state;
    for (int i = 0; i < 440; i++) {
        const plp_design design = draw(b, i < 400 ? "kwon-kim" : "resolved");
        const plp_result result = solve_alone(b->solver, &design);
        assert_true(sweep_error(b->solver, &design, &result, i) < 1e-5);
    }
}

static void the_default_resolution_is_near_a_much_finer_one(void **state) {
    bench *b = *state;
    for (int solved = 0; solved < 30;) {
        plp_design design = draw(b, "resolved");
        if (solved % 3 == 0) {
            random_closures(&b->source, &design);
        }
        const plp_result result = solve_alone(b->solver, &design);
        if (result.status == PLP_OK) {
            const double error = resolution_error(b->solver, design, &result);
            assert_true(error > 0 && error < 2e-3);
            solved++;
        }
    }
}

static void kinsol_finds_the_root_of_each_steady_example(void **state) {
    (void)state;
    const char *const paths[] = {
        "cases/kwon-kim.ini",        "cases/kwon-kim-pipe-1.ini", "cases/kwon-kim-pipe-2.ini",
        "cases/kwon-kim-pipe-3.ini", "cases/kwon-kim-pipe-4.ini", "cases/kwon-kim-pipe-5.ini",
        "cases/copper-water.ini",    "cases/flat-plate.ini",      "cases/nitrogen.ini"};
    plp_kinsol *kinsol = plp_kinsol_create();
    for (size_t i = 0; i < PLP_COUNT(paths); i++) {
        plp_case *study = plp_case_create();
        assert_int_equal(plp_case_read(study, paths[i], NULL), PLP_SUCCESS);
        assert_int_equal(found_by(kinsol, plp_case_design(study)), PLP_BY_KINSOL);
        plp_case_free(study);
    }
    plp_kinsol_free(kinsol);
}

/* Roots at x = y = -2 and 1, stable; and at -0.5, unstable. Not a number beyond y = 3. */
static void cubic(void *context, const double *u, double *residuals) {
    (void)context;
    residuals[0] = u[0] - u[1];
    residuals[1] = u[1] > 3 ? NAN : (u[0] + 2) * (u[0] + 0.5) * (u[1] - 1);
}

static void no_root(void *context, const double *u, double *residuals) {
    (void)context;
    residuals[0] = u[0] - u[1];
    residuals[1] = 1e-3 + u[1] * u[1];
}

static bool by_kinsol(plp_kinsol *kinsol, void (*system)(void *, const double *, double *),
                      plp_trial *trial) {
    plp_jacobian jacobian = {0};
    return plp_kinsol_solve(kinsol, &(plp_equations){2, system, NULL}, 1e-9, 80, &jacobian, trial);
}

static void only_residuals_decide_that_kinsol_has_solved(void **state) {
    (void)state;
    plp_kinsol *kinsol = plp_kinsol_create();
    plp_trial trial = {.unknowns = {1.5, 2.9}};
    assert_true(by_kinsol(kinsol, cubic, &trial));
    assert_true(fabs(trial.unknowns[0] - 1) < 1e-7);
    trial = (plp_trial){.unknowns = {1, 1}};
    assert_false(by_kinsol(kinsol, no_root, &trial));
    trial = (plp_trial){.unknowns = {4, 4}};
    assert_false(by_kinsol(kinsol, cubic, &trial));
    /* The first Newton step from here lands where the residual is not a number. */
    trial = (plp_trial){.unknowns = {0.4, 0.4}};
    assert_true(by_kinsol(kinsol, cubic, &trial));
    plp_kinsol_free(kinsol);
}

static void broyden_tells_an_unstable_root(void **state) {
    (void)state;
    const double starts[] = {-0.6, 1.2};
    for (int i = 0; i < 2; i++) {
        plp_jacobian jacobian = {0};
        plp_trial trial = {.unknowns = {starts[i], starts[i]}};
        assert_true(plp_broyden(&(plp_equations){2, cubic, NULL}, 2, 1e-9, 50, &jacobian, &trial));
        assert_true(fabs(trial.unknowns[1] - (i == 0 ? -0.5 : 1)) < 1e-8);
        assert_int_equal(jacobian.stable, i == 1);
    }
}

static void bracketing_finds_the_largest_root_or_names_the_bound(void **state) {
    (void)state;
    plp_search search = {.lower = {-9, -5}, .upper = {9, 2.5}, .scanned = 1, .budget = 1000};
    plp_trial trial = {.unknowns = {0, 2.4}};
    assert_true(plp_bracket(&(plp_equations){2, cubic, NULL}, &search, &trial));
    assert_true(fabs(trial.unknowns[1] - 1) < 1e-8 && search.sides[1] == 0);
    assert_true(plp_bracket(&(plp_equations){2, no_root, NULL}, &search, &trial));
    assert_int_equal(search.sides[1], -1);
}

int main(void) {
#define SEEDED(test) cmocka_unit_test_setup_teardown(test, set_up, tear_down)
    const struct CMUnitTest tests[] = {
        SEEDED(random_designs_converge_or_are_refused),
        SEEDED(brute_force_finds_nothing_better),
        SEEDED(a_point_is_the_same_alone_and_in_a_sweep),
        SEEDED(the_default_resolution_is_near_a_much_finer_one),
        cmocka_unit_test(kinsol_finds_the_root_of_each_steady_example),
        cmocka_unit_test(only_residuals_decide_that_kinsol_has_solved),
        cmocka_unit_test(broyden_tells_an_unstable_root),
        cmocka_unit_test(bracketing_finds_the_largest_root_or_names_the_bound),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
