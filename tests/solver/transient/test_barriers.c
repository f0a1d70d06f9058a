/* Paths, and what their valves and sealed ends hold back and let through. */
#include "tests/solver/transient/rig.h"

#include "solver/transient/balance.h"
#include "tests/survey/random_path.h"

static void run_until(rig *r, double seconds) {
    while (r->state.time < seconds) {
        assert_true(plp_step(&r->state));
    }
}

/* The valve lets the fluid go down leg 1, 60 mm from its top. A slug of 0.3 m starts with
 * its tail this far down that leg, so that it hangs out of balance. */
static double tail_after_release(double depth, double diodicity) {
    rig r;
    rig_open(&r, "acetone");
    r.design.check_valves = 1;
    r.design.valve_diodicity = diodicity;
    r.design.adiabatic_length = 0.02;
    r.design.evaporator_length = 0.13;
    rig_start(&r, 5e-4);
    r.state.origin = (depth + 0.3) * r.mesh.bores[0].area;
    const plp_bubble *bubble = rig_add(&r, 0.1, 0.01, 0.3);
    rig_survey(&r);
    run_until(&r, 0.15);
    const double tail =
        plp_volume_before(&r.state, plp_spot_of(&bubble->end[PLP_HEAD])) / r.mesh.bores[0].area;
    rig_close(&r);
    return tail;
}

static void a_valve_holds_a_column_of_liquid_one_way(void **unused) {
    (void)unused;
    assert_near(tail_after_release(0.055, NAN), 0.055, 1e-4);
    assert_true(tail_after_release(0.055, 1.5) < 0.053);
    assert_true(tail_after_release(0.045, NAN) > 0.047);
}

/* Cold water has next to no vapor. One bubble covers the valve and has twice the gas on one side of
 * it as on the other; a slug too heavy to move closes the ring. Returns the ratio of the pressures.
 */
static double pressures_across_valve(int richer_side) {
    rig r;
    rig_open(&r, "water");
    r.design.sink_temperature = 278;
    r.design.check_valves = 1;
    r.design.friction_factor = 1e9;
    r.design.gravity = 0;
    rig_start(&r, 5e-4);
    r.state.origin = 0.05 * r.mesh.bores[0].area;
    plp_bubble *before = rig_add(&r, 0.1, 0.01, 0.3);
    rig_survey(&r);
    run_until(&r, 1e-3);
    assert_int_equal(r.state.ring.count, 2);
    plp_bubble *after = plp_beside(before, PLP_HEAD);
    before->gas = 1e5 * before->volume / 278 * (richer_side == PLP_TAIL ? 2 : 1);
    after->gas = 1e5 * after->volume / 278 * (richer_side == PLP_HEAD ? 2 : 1);
    run_until(&r, 0.1);
    const double ratio = after->pressure / before->pressure;
    rig_close(&r);
    return ratio;
}

static void a_valve_holds_vapor_one_way(void **unused) {
    (void)unused;
    assert_near(pressures_across_valve(PLP_HEAD), 2, 0.01);
    assert_near(pressures_across_valve(PLP_TAIL), 1, 0.01);
}

static void a_loop_has_the_same_legs_wherever_it_starts(void **unused) {
    (void)unused;
    const double points[][2] = {{0, 0}, {0.1, 0}, {0.2, 0}, {0.2, 0.01}, {0, 0.01}};
    for (size_t start = 0; start < PLP_COUNT(points); start++) {
        plp_stretch corners[PLP_COUNT(points)] = {0};
        for (size_t i = 0; i < PLP_COUNT(points); i++) {
            corners[i].from[0] = points[(start + i) % PLP_COUNT(points)][0];
            corners[i].from[1] = points[(start + i) % PLP_COUNT(points)][1];
        }
        plp_path_file *file = plp_path_file_create("loop", corners, PLP_COUNT(points));
        assert_int_equal(file->looped.legs, 2);
        plp_path_file_free(file);
    }
}

static void assert_barriers_hold(const plp_state *state) {
    const plp_mesh *mesh = state->mesh;
    int seals = 0;
    PLP_EACH_BUBBLE(bubble, state) {
        const plp_slug *slug = &bubble->slug;
        const plp_meniscus *ends = bubble->end;
        if (mesh->sealed) {
            assert_true(ends[PLP_TAIL].cell + bubble->span < mesh->count);
            seals += slug->barrier == PLP_SEAL;
        }
    }
    assert_int_equal(seals, mesh->sealed);
}

static void random_shapes_conserve_and_stay_finite(void **unused) {
    (void)unused;
    design_source source;
    assert_true(design_source_open(&source, 3));
    int moving = 0;
    for (int i = 0; i < 60; i++) {
        plp_design design = random_transient_design(&source, 0.6);
        plp_path_file *path = give_random_shape(&source, &design);
        assert_int_equal(plp_design_check(&design, NULL), PLP_SUCCESS);
        plp_mesh mesh;
        assert_true(plp_mesh_create(&design, &mesh));
        assert_near(mesh.volume, plp_design_volume(&design), 0.01);
        plp_run run;
        plp_run_begin(&mesh, 0, 1, NULL, NULL, &run);
        while (run.reason == PLP_REASON_NONE && run.state.time < 0.6 && plp_run_advance(&run)) {
            assert_barriers_hold(&run.state);
            assert_true(plp_run_imbalances(&run).matter < 1e-10);
        }
        assert_false(plp_is_fault(run.reason));
        assert_true(run.reason != PLP_REASON_NONE || plp_run_imbalances(&run).energy < 1e-5);
        moving += run.sample.value[PLP_MOVING] > 0;
        plp_run_end(&run);
        plp_mesh_free(&mesh);
        plp_path_file_free(path);
    }
    assert_true(moving > 15);
    design_source_close(&source);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_valve_holds_a_column_of_liquid_one_way),
        cmocka_unit_test(a_valve_holds_vapor_one_way),
        cmocka_unit_test(a_loop_has_the_same_legs_wherever_it_starts),
        cmocka_unit_test(random_shapes_conserve_and_stay_finite),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
