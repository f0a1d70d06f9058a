/* Whole runs of the transient model: balances, limits, and the statistics of their results. */
#include "tests/solver/transient/rig.h"

#include "solver/runs/ensemble.h"
#include "solver/runs/report.h"
#include "tests/survey/transient.h"

static void random_designs_conserve_and_stay_finite(void **unused) {
    (void)unused;
    design_source source;
    assert_true(design_source_open(&source, 11));
    int moving = 0;
    for (int i = 0; i < 80; i++) {
        const plp_design design = random_transient_design(&source, 1);
        plp_outcome outcome = {0};
        assert_true(run_once(&design, &outcome, NULL));
        if (fault_of(&outcome) != NULL) {
            fail_msg("design %d: %s", i, fault_of(&outcome));
        }
        assert_true(outcome.imbalances.matter < 1e-10);
        assert_true(outcome.imbalances.energy < 1e-5);
        moving += outcome.mean.value[PLP_MOVING] > 0.5;
    }
    assert_true(moving > 20);
    design_source_close(&source);
}

/* The audit counts afresh, so that a transfer with only one of its halves shows. */
static void the_audit_sees_a_leak(void **unused) {
    (void)unused;
    rig r;
    rig_open(&r, "R134a");
    r.design.duration = 1;
    r.design.gas_pressure = 1e3;
    assert_true(plp_mesh_create(&r.design, &r.mesh));
    plp_run run;
    plp_run_begin(&r.mesh, 0, 1, NULL, NULL, &run);
    assert_true(plp_run_fill(&run, 0, 20));
    assert_true(plp_run_imbalances(&run).matter < 1e-12);
    assert_true(plp_run_imbalances(&run).energy < 1e-9);
    plp_bubble *bubble = run.state.ring.first;
    double *const amounts[] = {&bubble->mass, &bubble->gas, &bubble->volume, &bubble->slug.volume};
    for (size_t i = 0; i < PLP_COUNT(amounts); i++) {
        const double kept = *amounts[i];
        *amounts[i] *= 1.01;
        assert_true(plp_run_imbalances(&run).matter > 1e-9);
        *amounts[i] = kept;
    }
    run.state.temperature[0] += 1;
    assert_true(plp_run_imbalances(&run).energy > 5e-3);
    plp_run_end(&run);
    rig_close(&r);
}

static plp_status status_of(rig *r) {
    plp_result result;
    r->design.runs = 1;
    r->design.time_step = 2e-3;
    assert_int_equal(plp_design_check(&r->design, NULL), PLP_SUCCESS);
    plp_transient_solve(&r->design, NULL, NULL, &result);
    return result.status;
}

static void limits_have_their_own_statuses(void **unused) {
    (void)unused;
    rig r;
    rig_open(&r, "R134a");
    r.design.inclination = -90;
    r.design.fill_ratio = 0.3;
    assert_int_equal(status_of(&r), PLP_DRY_OUT);
    r.design.inclination = 90;
    r.design.fill_ratio = 0.97;
    r.design.sink_temperature = 330;
    assert_int_equal(status_of(&r), PLP_LIQUID_FULL);
    r.design.fill_ratio = 0.5;
    r.design.sink_htc = 10;
    assert_int_equal(status_of(&r), PLP_OUT_OF_RANGE);
    rig_close(&r);
}

static double gaussian(design_source *source) {
    return sqrt(-2 * log(uniform(source, 1e-12, 1))) * cos(2 * PLP_PI * uniform(source, 0, 1));
}

/* Against the true scatter of the means, which 2,000 series give to 2 %. Ignoring the correlation
 * would give half of it in the last case. */
static void the_error_of_a_mean_allows_for_correlation(void **unused) {
    (void)unused;
    design_source source = {.state = 5};
    const double correlations[] = {0, 0.3, 0.6};
    for (size_t i = 0; i < PLP_COUNT(correlations); i++) {
        const double rho = correlations[i];
        double actual = 0;
        double stated = 0;
        for (int trial = 0; trial < 2000; trial++) {
            double series[PLP_BLOCKS];
            double mean = 0;
            for (int j = 0; j < PLP_BLOCKS; j++) {
                series[j] = j == 0 ? gaussian(&source)
                                   : rho * series[j - 1] + sqrt(1 - rho * rho) * gaussian(&source);
                mean += series[j] / PLP_BLOCKS;
            }
            actual += mean * mean;
            stated += pow(plp_series_error(series, PLP_BLOCKS), 2);
        }
        assert_near(sqrt(stated / actual), 1.1, 0.2);
    }
}

static void runs_that_disagree_are_warned_of(void **unused) {
    (void)unused;
    rig r;
    rig_open(&r, "R134a");
    r.design.duration = 0.5;
    plp_outcome outcomes[3] = {rig_run(&r, 0)};
    assert_true(plp_mesh_create(&r.design, &r.mesh));
    outcomes[0].estimates[PLP_INNER_RESISTANCE] = (plp_estimate){1, 0.03};
    outcomes[1] = outcomes[2] = outcomes[0];
    const unsigned mixed = 1U << PLP_WARN_MIXED_REGIMES;
    plp_result result;
    plp_transient_report(&r.mesh, outcomes, 3, &result);
    assert_false(result.warnings & mixed);
    assert_true(result.warnings & 1U << PLP_WARN_DRIFTING);
    assert_near(result.resistance_error, 0.03 / sqrt(3), 1e-12);

    outcomes[2].estimates[PLP_INNER_RESISTANCE].value = 1.6;
    plp_transient_report(&r.mesh, outcomes, 3, &result);
    assert_true(result.warnings & mixed);
    assert_near(result.resistance, 1.2, 1e-12);
    assert_near(result.resistance_error, 0.2, 1e-12);

    outcomes[2].reason = PLP_REASON_WALL_RUNS_AWAY;
    plp_transient_report(&r.mesh, outcomes, 3, &result);
    assert_true(result.warnings & mixed && result.warnings & 1U << PLP_WARN_DRY_WALL);
    assert_near(result.resistance, 1, 1e-12);
    rig_close(&r);
}

/* A net flow of `legs` a second, for 100 s, whose sign changes every `spell` seconds. */
static plp_sample mean_of_spells(double legs, double spell) {
    plp_spells spells = {.leg = 1};
    plp_sample mean = {0};
    for (int i = 0; i < 5000; i++) {
        plp_sample sample = {.seconds = 0.02};
        const double flow = (long)((i + 0.5) * 0.02 / spell) % 2 == 0 ? -legs : legs;
        sample.value[PLP_NET_FLOW] = sample.value[PLP_NET_MASS_FLOW] = flow;
        sample.value[PLP_GROSS_FLOW] = legs;
        sample.value[PLP_MOVING] = 1;
        plp_spells_follow(&spells, &sample);
        plp_sample_merge(&mean, &sample);
    }
    return mean;
}

static void a_flow_that_reverses_circulates_and_a_swing_does_not(void **unused) {
    (void)unused;
    const plp_sample spells = mean_of_spells(3, 5);
    assert_true(fabs(spells.value[PLP_NET_FLOW]) < 1e-9);
    assert_near(plp_circulation_of(&spells), 1, 1e-9);
    assert_near(spells.value[PLP_SPELL_MASS_FLOW], 3, 1e-9);
    assert_near(spells.value[PLP_REVERSALS], 19 / 100.0, 1e-9);
    assert_true(spells.value[PLP_CIRCULATED] > 0.85);

    const plp_sample swings = mean_of_spells(3, 0.2);
    assert_true(plp_circulation_of(&swings) < 0.01);
    assert_near(swings.value[PLP_REVERSALS], 0, 0);
    assert_near(swings.value[PLP_OSCILLATED], 1, 0.01);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(random_designs_conserve_and_stay_finite),
        cmocka_unit_test(the_audit_sees_a_leak),
        cmocka_unit_test(limits_have_their_own_statuses),
        cmocka_unit_test(the_error_of_a_mean_allows_for_correlation),
        cmocka_unit_test(a_flow_that_reverses_circulates_and_a_swing_does_not),
        cmocka_unit_test(runs_that_disagree_are_warned_of),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
