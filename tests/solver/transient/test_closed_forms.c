/* The transient model against motions and temperatures that have a closed form. */
#include "tests/solver/transient/rig.h"

static void start_without_film_or_bend_loss(rig *r, double time_step) {
    r->guesses.bend_loss = 0;
    rig_start(r, time_step);
    for (int i = 0; i <= PLP_DEPOSIT_ROWS; i++) {
        r->state.properties.bore[0].deposit[i] = r->state.properties.bore[1].deposit[i] = 0;
    }
}

/* Cold water has next to no vapor, and its wet wall keeps the gas at one temperature. Two slugs of
 * length L that swing against each other between bubbles of length l have w^2 = 4 p / (rho L l). */
static void a_slug_swings_on_a_gas_spring(void **unused) {
    (void)unused;
    const double pressure = 1e5;
    const double slug = 0.12;
    const double bubble = 0.08;
    const double film = 0.01;
    rig r;
    rig_open(&r, "water");
    r.design.contact_angle = 0;
    r.design.sink_temperature = 278;
    r.design.gravity = 0;
    r.design.friction_factor = 1e-9;
    start_without_film_or_bend_loss(&r, 2e-5);
    plp_bubble *first = rig_add(&r, bubble, film, slug);
    plp_bubble *second = rig_add(&r, bubble, film, slug);
    rig_survey(&r);
    first->gas = second->gas = pressure * first->volume / 278;
    first->slug.flow = 1e-8;
    second->slug.flow = -1e-8;

    int reversals = 0;
    while (reversals < 5) {
        const double before = first->slug.flow;
        assert_true(plp_step(&r.state));
        reversals += before * first->slug.flow < 0;
        assert_true(r.state.time < 1);
    }
    const double rate = sqrt(
        4 * pressure / (r.state.properties.liquid.liquid_density * slug * bubble * (1 - film)));
    assert_near(r.state.time, 2.25 * 2 * PLP_PI / rate, 0.005);
    rig_close(&r);
}

/* x'' + 2 b x' + (2 g / L) x = 0, with Poiseuille's friction over the slug and its ends. */
static void a_u_tube_decays(void **unused) {
    (void)unused;
    const double length = 0.2;
    const double start = 0.02;
    rig r;
    rig_open(&r, "acetone");
    start_without_film_or_bend_loss(&r, 1e-4);
    r.state.origin = (0.3 + start) * r.mesh.bores[0].area;
    const plp_bubble *bubble = rig_add(&r, 0.4 - length, 0, length);
    rig_survey(&r);

    const plp_saturation *s = &r.state.properties.liquid;
    const double d = 2e-3;
    const double ends =
        0.07 * d * cbrt(s->liquid_density * s->surface_tension * d / pow(s->liquid_viscosity, 2));
    const double b = 16 * s->liquid_viscosity / (s->liquid_density * d * d) * (1 + ends / length);
    const double rate =
        sqrt(2 * PLP_GRAVITY * (1 - s->vapor_density / s->liquid_density) / length - b * b);
    while (r.state.time < 1.5) {
        assert_true(plp_step(&r.state));
        const double t = r.state.time;
        const double expected = start * exp(-b * t) * (cos(rate * t) + b / rate * sin(rate * t));
        const double found = plp_volume_before(&r.state, plp_spot_of(&bubble->end[PLP_TAIL])) /
                                 r.mesh.bores[0].area -
                             0.3;
        assert_true(fabs(found - expected) < 0.005 * start);
    }
    rig_close(&r);
}

/* With the heater on top, one turn only conducts: an evenly heated rod, a bare one and a fin. */
static void a_stopped_pipe_conducts(void **unused) {
    (void)unused;
    rig r;
    rig_open(&r, "water");
    r.design.inclination = -90;
    r.design.fill_ratio = 0.2;
    r.design.power = 0.3;
    r.design.time_step = 2e-3;
    const plp_outcome outcome = rig_run(&r, 0);
    assert_int_equal(outcome.reason, PLP_REASON_NONE);
    assert_int_equal(plp_regime_of(outcome.mean.value[PLP_MOVING], 0), PLP_STOPPED);
    assert_false(outcome.drifting);

    const double rod = 400 * PLP_PI / 4 * (9e-6 - 4e-6);
    const double m = sqrt(3000 * PLP_PI * 3e-3 / rod);
    const double expected = (0.05 / 3 + 0.1 + 1 / (m * tanh(m * 0.05))) / (2 * rod);
    assert_near(outcome.estimates[PLP_TOTAL_RESISTANCE].value, expected, 0.03);
    rig_close(&r);
}

/* Walls of endless heat capacity: a pool boils off at the hot one, and runs down the cold one. */
static void the_condensate_is_nusselts_film(void **unused) {
    (void)unused;
    rig r;
    rig_open(&r, "ethanol");
    r.design.adiabatic_length = 0;
    r.design.wall_heat_capacity = 1e20;
    r.design.sink_htc = 1;
    r.design.cell_length = 0.25e-3;
    r.design.nucleation_radius = 1e-9;
    r.guesses.film_offset = 1e-8;
    r.guesses.meniscus_conductance = 400;
    rig_start(&r, 4e-3);
    for (size_t i = 0; i < r.mesh.wall.count; i++) {
        r.state.temperature[i] += r.mesh.cells[i % r.mesh.wall.columns].zone == PLP_HEATED ? 5 : 0;
    }
    plp_refresh_wall(&r.state);
    r.state.origin = 0.14 * r.mesh.bores[0].area;
    const plp_bubble *bubble = rig_add(&r, 0.12, 0.01, 0.08);
    rig_survey(&r);
    while (r.state.time < 14) {
        assert_true(plp_step(&r.state));
    }

    const plp_saturation *s = &r.state.properties.liquid;
    const double subcooling = bubble->temperature - 300;
    assert_true(subcooling > 0.2);
    for (int i = 79; i < 200; i += 40) {
        const double below_top = (i + 1) * 0.25e-3;
        const double expected =
            pow(4 * s->liquid_viscosity * s->liquid_conductivity * subcooling * below_top /
                    (s->liquid_density * (s->liquid_density - s->vapor_density) * PLP_GRAVITY *
                     s->latent_heat),
                0.25);
        assert_near(r.state.film[i] / r.mesh.areas[i], expected, 0.015);
    }
    rig_close(&r);
}

static void heat_wall(rig *r, double power, double until) {
    while (r->state.time < until - 1e-9) {
        plp_set_drive(&r->state, (plp_drive){power, r->state.drive.source_temperature,
                                             r->state.drive.sink_temperature});
        plp_step_wall(&r->state);
        r->state.time += r->state.thermal_step;
    }
}

/* The middle of a long heater is a lump of metal behind the source's coefficient. */
static void a_metal_wall_follows_a_step_of_its_source(void **unused) {
    (void)unused;
    rig r;
    rig_open(&r, "ethanol");
    r.design.evaporator_length = 0.3;
    r.design.power = NAN;
    r.design.source_temperature = 350;
    r.design.source_htc = 500;
    rig_start(&r, 2e-3);
    const double seconds = 3.4e6 * PLP_PI / 4 * (9e-6 - 4e-6) / (500 * PLP_PI * 3e-3);
    for (int i = 1; i <= 6; i++) {
        heat_wall(&r, 0, i);
        assert_near(r.state.wall[r.mesh.count / 2] - 300, 50 * (1 - exp(-i / seconds)), 0.003);
    }
    rig_close(&r);
}

/* A hollow cylinder, heated outside and insulated inside, ends up warming evenly, with its bore
 * behind its mean (Carslaw and Jaeger, "Conduction of Heat in Solids"). */
static void a_glass_wall_follows_a_step_of_power(void **unused) {
    (void)unused;
    const double a = 1e-3;
    const double b = 3e-3;
    const double per_metre = 100;
    rig r;
    rig_open(&r, "ethanol");
    r.design.outer_diameter = 2 * b;
    r.design.wall_conductivity = 1.1;
    r.design.wall_heat_capacity = 1.8e6;
    rig_start(&r, 2e-3);
    heat_wall(&r, 0.1 * per_metre, 10);
    const double ring = b * b - a * a;
    const double mean = per_metre * 10 / (1.8e6 * PLP_PI * ring);
    const double across = per_metre / (2 * PLP_PI * 1.1) * (0.5 - a * a * log(b / a) / ring);
    const double lag = per_metre / (2 * PLP_PI * 1.1 * ring) *
                       (ring / 4 - a * a * (b * b * log(b / a) / ring - 0.5));
    const double inner = r.state.wall[r.mesh.count / 2];
    const double outer = r.state.temperature[r.mesh.wall.count - (size_t)r.mesh.count / 2];
    assert_near(inner - 300, mean - lag, 0.03);
    assert_near(outer - inner, across, 0.06);
    rig_close(&r);
}

/* A plate that is cooled all over, with a chip off its centre: a double cosine series. */
static double plate_rise(const plp_design *d, double x, double y, double seconds) {
    const plp_patch *chip = &d->heaters[0].patch;
    const double sides[2] = {d->plate_length, d->plate_width};
    const double centres[2] = {chip->x, chip->y};
    const double sizes[2] = {chip->length, chip->width};
    const double at[2] = {x, y};
    enum { TERMS = 150 };
    double terms[2][TERMS];
    for (int axis = 0; axis < 2; axis++) {
        for (int n = 0; n < TERMS; n++) {
            const double k = n * PLP_PI / sides[axis];
            const double source = n == 0 ? 1
                                         : 4 * cos(k * (centres[axis] + sides[axis] / 2)) *
                                               sin(k * sizes[axis] / 2) / (k * sizes[axis]);
            terms[axis][n] = source / sides[axis] * cos(k * (at[axis] + sides[axis] / 2));
        }
    }
    double rise = 0;
    for (int m = 0; m < TERMS; m++) {
        for (int n = 0; n < TERMS; n++) {
            const double wave = pow(m * PLP_PI / sides[0], 2) + pow(n * PLP_PI / sides[1], 2);
            const double loss = d->wall_conductivity * d->effective_thickness * wave + d->sink_htc;
            rise += d->power * terms[0][m] * terms[1][n] / loss *
                    -expm1(-loss * seconds / (d->wall_heat_capacity * d->effective_thickness));
        }
    }
    return rise;
}

static void an_empty_plate_conducts_as_the_series_says(void **unused) {
    (void)unused;
    rig r;
    rig_open(&r, "ethanol");
    plp_design *d = &r.design;
    d->diameter_1 = d->diameter_2 = 1e-3;
    d->turns = 10;
    d->plate_length = 0.1;
    d->plate_width = 0.06;
    d->effective_thickness = 2e-3;
    d->channel_length = 0.08;
    d->pitch = 2e-3;
    d->wall_conductivity = 200;
    d->sink_htc = 200;
    d->heaters[0].patch = (plp_patch){-0.02, 0.008, 0.021, 0.015};
    d->coolers[0].patch = (plp_patch){0, 0, 0.1, 0.06};
    d->probes[0] = (plp_probe){-0.02, 0.008};
    d->probes[1] = (plp_probe){0.001, -0.011};
    d->probes[2] = (plp_probe){-0.043, 0.024};
    assert_int_equal(plp_design_check(d, NULL), PLP_SUCCESS);
    rig_start(&r, 4e-3);
    const double times[] = {3, 10, 30, INFINITY};
    for (size_t i = 0; i < PLP_COUNT(times); i++) {
        if (isinf(times[i])) {
            assert_true(plp_wall_empty_state(&r.mesh.wall, &r.mesh.drive, r.state.temperature));
        } else {
            heat_wall(&r, d->power, times[i]);
        }
        for (int probe = 0; probe < 3; probe++) {
            const double read = plp_gauge_read(&r.mesh.wall.gauges[PLP_FIRST_PROBE + probe],
                                               r.state.temperature, &r.mesh.drive, 0);
            assert_near(read - 300, plate_rise(d, d->probes[probe].x, d->probes[probe].y, times[i]),
                        0.01);
        }
    }
    rig_close(&r);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_slug_swings_on_a_gas_spring),
        cmocka_unit_test(a_u_tube_decays),
        cmocka_unit_test(a_stopped_pipe_conducts),
        cmocka_unit_test(the_condensate_is_nusselts_film),
        cmocka_unit_test(a_metal_wall_follows_a_step_of_its_source),
        cmocka_unit_test(a_glass_wall_follows_a_step_of_power),
        cmocka_unit_test(an_empty_plate_conducts_as_the_series_says),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
