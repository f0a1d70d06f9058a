/* The ways in which a step saves time, each against what it stands for. */
#include "tests/solver/transient/rig.h"

#include "solver/transient/balance.h"
#include "solver/transient/momentum.h"

static double pressure_gained(const plp_bubble *bubble) {
    return bubble->stiffness * (plp_beside(bubble, PLP_TAIL)->slug.flow - bubble->slug.flow);
}

/* One and two slugs have the same neighbour on both sides, and nine fill more than two blocks. */
static void every_slug_meets_its_balance(void **unused) {
    (void)unused;
    const int counts[] = {1, 2, 3, 9};
    for (size_t i = 0; i < PLP_COUNT(counts); i++) {
        rig r;
        rig_open(&r, "R134a");
        rig_start(&r, 1e-3);
        r.state.origin = 0.03 * r.mesh.bores[0].area;
        for (int k = 0; k < counts[i]; k++) {
            plp_bubble *bubble = rig_add(&r, 0.1 / counts[i], 0.05, 0.3 / counts[i]);
            bubble->mass *= 1 + 0.1 * plp_random(&r.state);
            bubble->slug.flow = 1e-6 * (plp_random(&r.state) - 0.5);
        }
        rig_survey(&r);
        plp_begin_flow(&r.state);
        plp_step_flow(&r.state);
        PLP_EACH_BUBBLE(bubble, &r.state) {
            const plp_momentum slug = plp_momentum_of(bubble, false);
            assert_near(slug.resistance * bubble->slug.flow,
                        slug.drive + pressure_gained(bubble) -
                            pressure_gained(plp_beside(bubble, PLP_HEAD)),
                        1e-9);
        }
        rig_close(&r);
    }
}

/* The run is chaotic, so that any change would grow. */
static void the_order_in_memory_changes_no_number(void **unused) {
    (void)unused;
    rig r;
    rig_open(&r, "R134a");
    r.design.duration = 3;
    r.design.turns = 3;
    r.design.power = 100;
    assert_true(plp_mesh_create(&r.design, &r.mesh));
    plp_run runs[2];
    int changes = 0;
    for (int tidied = 0; tidied < 2; tidied++) {
        plp_run *run = &runs[tidied];
        plp_run_begin(&r.mesh, 0, 1, NULL, NULL, run);
        while (run->state.time < 3) {
            const int before = run->state.ring.count;
            assert_true(plp_run_advance(run));
            changes += run->state.ring.count < before;
            if (tidied) {
                plp_ring_tidy(&run->state.ring);
            }
        }
    }
    assert_true(changes > 20);
    assert_memory_equal(runs[0].state.wall, runs[1].state.wall, r.mesh.count * sizeof(double));
    plp_run_end(&runs[0]);
    plp_run_end(&runs[1]);
    rig_close(&r);
}

/* The share of its film that a bubble has left after 8 ms on a wall 2 K warmer, in steps of 1 ms.
 */
static double film_left(double share, int flow_steps, double *mass_lost) {
    rig r;
    rig_open(&r, "R134a");
    r.design.gravity = 0;
    r.design.wall_heat_capacity = 1e20;
    r.guesses.meniscus_conductance = 0;
    r.guesses.patchy_film = 1e-12;
    rig_start(&r, 1e-3 * flow_steps);
    plp_set_flow_steps(&r.state, flow_steps);
    plp_bubble *bubble = rig_add(&r, 0.39, share, 0.01);
    rig_survey(&r);
    const double mass = plp_totals_of(&r.state).mass;
    for (size_t i = 0; i < r.mesh.wall.count; i++) {
        r.state.temperature[i] += 2;
    }
    r.state.properties.idle_superheat = INFINITY;
    while (r.state.time < 7.9e-3) {
        assert_true(plp_step(&r.state));
    }
    const double left = 1 - bubble->volume / (0.39 * r.mesh.bores[0].area);
    *mass_lost = 1 - plp_totals_of(&r.state).mass / mass;
    rig_close(&r);
    return left / share;
}

/* Warming the vapor by 2 K takes 0.17 % of the section in liquid. */
static void a_film_step_evaporates_what_single_steps_do_and_no_more_than_there_is(void **unused) {
    (void)unused;
    double lost = 0;
    const double expected = 1 - film_left(0.04, 1, &lost);
    assert_true(expected > 0.01);
    assert_near(1 - film_left(0.04, 8, &lost), expected, 0.02);
    assert_true(fabs(lost) < 1e-13);
    const double left = film_left(2e-4, 8, &lost);
    assert_true(left > -1e-9 && left < 0.01);
    assert_true(fabs(lost) < 1e-13);
}

/* At 60 K this film would be gone several times over in a film step. */
static void a_bubble_gains_no_vapor_that_it_must_give_back(void **unused) {
    (void)unused;
    rig r;
    rig_open(&r, "acetone");
    r.design.gravity = 0;
    rig_start(&r, 8e-3);
    plp_set_flow_steps(&r.state, 8);
    const plp_bubble *bubble = rig_add(&r, 0.39, 1e-5, 0.01);
    rig_survey(&r);
    for (int i = 0; i < r.mesh.count; i++) {
        r.state.wall[i] += 60;
    }
    plp_begin_flow(&r.state);
    for (int i = 0; i < 4; i++) {
        plp_step_flow(&r.state);
    }
    const double film = plp_field_sum(r.state.film, (size_t)r.mesh.count);
    assert_true(bubble->inside.owed > 0.5 * film && bubble->inside.owed <= film);
    rig_close(&r);
}

/* On an endless slope an even film stays even, also where the loop's cells start again. */
static void film_runs_across_the_end_of_the_loop(void **unused) {
    (void)unused;
    for (int sign = -1; sign <= 1; sign += 2) {
        rig r;
        rig_open(&r, "ethanol");
        r.design.cell_length = 5e-3;
        rig_start(&r, 4e-3);
        const double area = r.mesh.bores[0].area;
        r.state.origin = 0.351 * area;
        const plp_bubble *bubble = rig_add(&r, 0.1, 0.1, 0.3);
        for (int i = 0; i < r.mesh.count; i++) {
            r.state.slope[i] = sign * PLP_GRAVITY / area;
        }
        plp_set_runoff(&r.state);
        plp_step_runoff(&r.state);
        assert_near(r.state.film[0], 0.1 * 5e-3 * area, 1e-9);
        assert_near(r.state.film[r.mesh.count - 1], 0.1 * 5e-3 * area, 1e-9);
        const plp_saturation *s = &r.state.properties.liquid;
        const double flow = PLP_PI * 2e-3 * (s->liquid_density - s->vapor_density) * PLP_GRAVITY *
                            pow(50e-6, 3) / (3 * s->liquid_viscosity);
        assert_near(bubble->slug.volume - 0.3 * area, flow * 4e-3, 1e-6);
        rig_close(&r);
    }
}

/* A slug hangs over the upper bend, 0.1 m down each leg. At the top its weight doubles the excess
 * of pressure, and all sites are active there. Over the 100 bores the share has the mean of x^6
 * from 0.5 to 1, but for the clearances. 40,000 steps give the count to 1.6 %. */
static void sites_fire_most_where_the_liquid_is_pulled(void **unused) {
    (void)unused;
    rig r;
    rig_open(&r, "water");
    rig_start(&r, 1e-5);
    r.state.origin = 0.1 * r.mesh.bores[0].area;
    const plp_bubble *bubble = rig_add(&r, 0.2, 0, 0.2);
    const double weight = r.state.properties.buoyancy * PLP_GRAVITY * 0.1;
    r.state.properties.needed_excess = 2 * weight;
    for (int i = 0; i < r.mesh.count; i++) {
        r.state.wall[i] = plp_fluid_saturation_temperature(r.fluid, bubble->pressure + weight);
    }
    plp_step_liquid(&r.state);
    const double bores = 100 * 2 * (1 - pow(0.52, 7)) / 7;
    r.state.thermal_step = 0.1 * (2 * 0.1) / bores;
    double fired = 0;
    for (int i = 0; i < 40000; i++) {
        fired += plp_firing_site(&r.state, bubble) > 0;
    }
    assert_near(fired / 40000, -expm1(-0.1), 0.06);
    rig_close(&r);
}

static void the_warm_up_knows_a_glass_coolers_conductance(void **unused) {
    (void)unused;
    rig r;
    rig_open(&r, "ethanol");
    r.design.outer_diameter = 6e-3;
    r.design.wall_conductivity = 1.1;
    r.design.wall_heat_capacity = 1.8e6;
    rig_start(&r, 1e-3);
    const double expected = 0.1 / (log(3) / (2 * PLP_PI * 1.1) + 1 / (3000 * PLP_PI * 6e-3));
    assert_near(r.mesh.bore_cooling, expected, 1e-6);
    rig_add(&r, 0.2, 0.05, 0.2);
    const double energy = plp_energy_of(&r.state);
    const double given = plp_warm_all(&r.state, 2);
    assert_near(plp_energy_of(&r.state) - energy, given, 1e-9);
    assert_near(plp_wall_sink_sum(&r.mesh.wall, r.state.temperature) - 300 * r.mesh.cooling,
                2 * expected, 1e-6);
    rig_close(&r);
}

static void the_rough_cube_root_is_near_enough(void **unused) {
    (void)unused;
    for (int i = -300; i < 300; i++) {
        assert_near(plp_rough_cube_root(pow(1.1, i)), cbrt(pow(1.1, i)), 1e-4);
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(every_slug_meets_its_balance),
        cmocka_unit_test(the_order_in_memory_changes_no_number),
        cmocka_unit_test(a_film_step_evaporates_what_single_steps_do_and_no_more_than_there_is),
        cmocka_unit_test(a_bubble_gains_no_vapor_that_it_must_give_back),
        cmocka_unit_test(film_runs_across_the_end_of_the_loop),
        cmocka_unit_test(sites_fire_most_where_the_liquid_is_pulled),
        cmocka_unit_test(the_warm_up_knows_a_glass_coolers_conductance),
        cmocka_unit_test(the_rough_cube_root_is_near_enough),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
