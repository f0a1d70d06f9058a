/* That each law of heat, and of the birth and end of bubbles, acts in the solver, with its
 * coefficients. The expected values are the formulas of docs/transient.md, written out anew. */
#include "tests/solver/transient/rig.h"

#include "solver/transient/events.h"
#include "solver/transient/meniscus.h"

static const double step = 1e-5;

/* One bubble and its slug, at rest without gravity, in a wall `excess` warmer than they are. */
static plp_bubble *still_pair(rig *r, double bubble, double film, double excess) {
    r->design.gravity = 0;
    rig_start(r, step);
    r->state.origin = 0.013 * r->mesh.bores[0].area;
    plp_bubble *made = rig_add(r, bubble, film, 0.4 - bubble);
    rig_survey(r);
    for (int i = 0; i < r->mesh.count; i++) {
        r->state.wall[i] += excess;
    }
    return made;
}

static double sum_over_cells(const rig *r, const double *values) {
    double sum = 0;
    for (int i = 0; i < r->mesh.count; i++) {
        sum += values[i];
    }
    return sum;
}

/* Of a bubble of 0.1 m to the wall, over the liquid's conductivity. A `depth` makes a rectangle. */
static double conductance_of(double depth, double film, double excess) {
    rig r;
    rig_open(&r, "acetone");
    if (depth > 0) {
        rig_make_square(&r);
        r.design.channel_depth = depth;
    }
    const plp_bubble *bubble = still_pair(&r, 0.1, film, excess);
    plp_begin_flow(&r.state);
    plp_step_flow(&r.state);
    plp_end_flow(&r.state);
    const plp_saturation *s = &r.state.properties.liquid;
    const double heat = sum_over_cells(&r, r.state.evaporated) * s->liquid_density * s->latent_heat;
    const double found =
        heat / step / (300 + excess - bubble->temperature) / s->liquid_conductivity;
    rig_close(&r);
    return found;
}

/* A share s of a bore of 2 mm is a film of s times 0.5 mm. */
static void film_and_menisci_conduct(void **unused) {
    (void)unused;
    const double area = 0.1 * PLP_PI * 2e-3;
    const double menisci = 2 * 3 * PLP_PI * 2e-3;
    assert_near(conductance_of(0, 0.04, 1), area / 25e-6 + menisci, 1e-6);
    assert_near(conductance_of(0, 0.04, -1), area / 25e-6 + menisci, 1e-6);
    assert_near(conductance_of(0, 0.004, 1), 0.4 * area / 7e-6 + menisci, 1e-5);
    assert_near(conductance_of(0, 0, -1), area / 5e-6 + menisci, 1e-6);
    assert_near(conductance_of(0, 0, 1), menisci, 1e-6);
}

/* Depth of a channel 2 mm wide, share of film, superheat, and the conductance by SciPy's quadrature
 * across the liquid. */
static void corners_conduct_at_their_edges(void **unused) {
    (void)unused;
    static const double rows[][4] = {{2e-3, 5e-4, 1, 4.068},   {2e-3, 0.06, 1, 16.73},
                                     {2e-3, 0.06, -1, 54.43},  {2e-3, 0, -1, 80.05},
                                     {2e-3, 0.4, 1, 4.227},    {0.5e-3, 0.06, 1, 26.38},
                                     {0.5e-3, 0.06, -1, 33.01}};
    for (size_t i = 0; i < PLP_COUNT(rows); i++) {
        assert_near(conductance_of(rows[i][0], rows[i][1], rows[i][2]), rows[i][3], 0.05);
    }
}

/* A slug that has gone further than its own length, of 60 mm. */
static void a_moving_slug_takes_heat_by_leveques_law(void **unused) {
    (void)unused;
    rig r;
    rig_open(&r, "ethanol");
    plp_bubble *bubble = still_pair(&r, 0.34, 0, 1);
    const plp_saturation *s = &r.state.properties.liquid;
    const double capacity = s->liquid_density * s->liquid_heat_capacity;
    const double strokes[] = {0.5, 0.015};
    for (size_t i = 0; i < PLP_COUNT(strokes); i++) {
        bubble->slug.flow = 0.3 * r.mesh.bores[0].area;
        bubble->slug.stroke = strokes[i] * r.mesh.bores[0].area;
        const double before = sum_over_cells(&r, r.state.sensible);
        plp_step_liquid(&r.state);
        const double heat = (before - sum_over_cells(&r, r.state.sensible)) * capacity / step;
        const double graetz =
            0.3 * 4e-6 * capacity / s->liquid_conductivity / fmin(strokes[i], 0.06);
        assert_near(heat / (s->liquid_conductivity * PLP_PI * 0.06),
                    hypot(48.0 / 11, 1.953 * cbrt(graetz)), 1e-3);
    }
    rig_close(&r);
}

/* 0.3 m of slug are 150 bores, of which 4 are too near its ends. The step is that in which half a
 * site fires on the rest, so that 20,000 steps give the share of those with any to 0.9 %. The first
 * to fire is on average 0.4585 of the way along the rest, as for any such Poisson process. */
static void sites_fire_at_their_rate(void **unused) {
    (void)unused;
    const double needs[] = {0.5, 2}; /* over the excess of pressure that there is */
    for (size_t i = 0; i < PLP_COUNT(needs); i++) {
        rig r;
        rig_open(&r, "acetone");
        plp_saturation liquid;
        plp_saturation wall;
        plp_fluid_at(r.fluid, 300, &liquid);
        plp_fluid_at(r.fluid, 305, &wall);
        r.design.nucleation_radius =
            2 * liquid.surface_tension / (needs[i] * (wall.pressure - liquid.pressure));
        const plp_bubble *bubble = still_pair(&r, 0.1, 0, 5);
        plp_step_liquid(&r.state);
        r.state.thermal_step = 0.5 * (2 * 0.1) / 146 * (i == 0 ? 1 : 64);
        const int steps = 20000;
        double fired = 0;
        double sum = 0;
        double nearest = INFINITY;
        double farthest = 0;
        for (int k = 0; k < steps; k++) {
            const double bores = plp_firing_site(&r.state, bubble) / r.state.unit_volume[0];
            fired += bores > 0;
            sum += bores;
            nearest = bores > 0 ? fmin(nearest, bores) : nearest;
            farthest = fmax(farthest, bores);
        }
        assert_near(fired / steps, -expm1(-0.5), 0.035);
        assert_near(sum / fired, 2 + 0.4585 * 146, 0.03);
        assert_near(nearest, 2.1, 0.1 / 2.1);
        assert_near(150 - farthest, 2.15, 0.15 / 2.15);
        rig_close(&r);
    }
}

static void a_bubble_is_born_and_collapses_at_its_lengths(void **unused) {
    (void)unused;
    rig r;
    rig_open(&r, "acetone");
    plp_bubble *bubble = still_pair(&r, 0.1, 0, 0);
    const double bore = 2e-3 * r.mesh.bores[0].area;
    plp_nucleate(&r.state, bubble, 50 * bore);
    plp_begin_flow(&r.state);
    assert_true(plp_move_menisci(&r.state));
    plp_bubble *seed = plp_beside(bubble, PLP_HEAD);
    assert_near(seed->volume, 0.2 * bore, 0.01);
    const double left[] = {0.021, 0.019};
    for (int i = 0; i < 2; i++) {
        seed->end[PLP_HEAD].growth = left[i] * bore - seed->volume;
        bubble->end[PLP_TAIL].growth = -seed->end[PLP_HEAD].growth;
        assert_true(plp_move_menisci(&r.state));
        assert_int_equal(r.state.ring.count, 2 - i);
    }
    rig_close(&r);
}

static void a_short_slug_ruptures(void **unused) {
    (void)unused;
    rig r;
    rig_open(&r, "acetone");
    rig_start(&r, step);
    rig_add(&r, 0.1, 0, 0.16 * 2e-3);
    rig_add(&r, 0.1, 0, 0.14 * 2e-3);
    rig_add(&r, 0.1, 0, 0.1 - 0.3 * 2e-3);
    plp_rupture_short_slugs(&r.state);
    assert_int_equal(r.state.ring.count, 2);
    rig_close(&r);
}

/* Of `trials` even films of 0.3 m, those that make a slug in one step, and the last slug's bores.
 */
static double bridged_share(double film, double seconds, int trials, double *length) {
    int bridged = 0;
    for (int i = 0; i < trials; i++) {
        rig r;
        rig_open(&r, "ethanol");
        r.design.cell_length = 2e-3;
        const plp_bubble *bubble = still_pair(&r, 0.3, film, 0);
        r.state.thermal_step = seconds;
        r.state.random = (uint64_t)i << 20U;
        plp_step_collars(&r.state);
        bridged += r.state.ring.count > 1;
        *length = bubble->slug.volume / (2e-3 * r.mesh.bores[0].area);
        rig_close(&r);
    }
    return (double)bridged / trials;
}

/* 0.12 radii are 0.2256 of the section. Ethanol at 300 K closes 421 collars a second on each metre
 * of a film of 0.25; 300 trials give their share to 6 %. */
static void thick_film_bridges(void **unused) {
    (void)unused;
    double length = 0;
    assert_near(bridged_share(0.22, 1, 3, &length), 0, 0);
    assert_near(bridged_share(0.23, 1, 3, &length), 1, 0);
    assert_near(bridged_share(0.25, 5e-3, 300, &length), -expm1(-421 * 0.298 * 5e-3), 0.2);
    assert_near(bridged_share(0.49, 0, 1, &length), 0, 0);
    assert_near(bridged_share(0.51, 0, 1, &length), 1, 0);
    assert_near(length, 0.8 * 0.51 * 2, 1e-6); /* the first collar has only one flank */
}

static void legs_share_the_power_by_their_outer_surface(void **unused) {
    (void)unused;
    rig r;
    rig_open(&r, "ethanol");
    r.design.diameter_1 = 1e-3;
    r.design.outer_diameter = NAN;
    r.design.wall_thickness = 1e-3;
    rig_start(&r, step);
    double first = 0;
    for (size_t i = 0; i < r.mesh.wall.count; i++) {
        first += r.mesh.cells[i % r.mesh.wall.columns].bore == 0 ? r.mesh.wall.heater[i] : 0;
    }
    assert_near(first, 3.0 / 7, 1e-12);
    rig_close(&r);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(film_and_menisci_conduct),
        cmocka_unit_test(corners_conduct_at_their_edges),
        cmocka_unit_test(a_moving_slug_takes_heat_by_leveques_law),
        cmocka_unit_test(sites_fire_at_their_rate),
        cmocka_unit_test(a_bubble_is_born_and_collapses_at_its_lengths),
        cmocka_unit_test(a_short_slug_ruptures),
        cmocka_unit_test(thick_film_bridges),
        cmocka_unit_test(legs_share_the_power_by_their_outer_surface),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
