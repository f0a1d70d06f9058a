/* That each law of a slug's motion acts in the solver, with its coefficients. The expected values
 * are the formulas of docs/transient.md, written out anew. */
#include "tests/solver/transient/rig.h"

#include "models/transient/deposit.h"
#include "solver/transient/momentum.h"

static const double step = 1e-3;

/* One slug from `from` to `to` along the loop of one bore, with film in the bubble round it. */
static plp_bubble *one_slug(rig *r, double from, double to, double film) {
    rig_start(r, step);
    r->state.origin = to * r->mesh.bores[0].area;
    plp_bubble *bubble = rig_add(r, 0.4 - (to - from), film, to - from);
    rig_survey(r);
    return bubble;
}

static plp_momentum momentum_at(rig *r, plp_bubble *bubble, double speed) {
    bubble->slug.flow = speed * r->mesh.bores[0].area;
    plp_begin_flow(&r->state);
    plp_end_forces(&r->state, bubble, PLP_TAIL);
    plp_end_forces(&r->state, bubble, PLP_HEAD);
    plp_slug_forces(&r->state, &bubble->slug);
    return plp_momentum_of(bubble, false);
}

/* The pressure that keeps the slug at this speed. */
static double pressure_to_move(rig *r, plp_bubble *bubble, double speed) {
    const plp_momentum found = momentum_at(r, bubble, speed);
    return found.resistance * bubble->slug.flow - found.drive;
}

static double film_share(const plp_bubble *bubble) {
    const double deposit = bubble->end[PLP_HEAD].deposit;
    return deposit / (1 + deposit);
}

static double speed_of(const rig *r, double reynolds) {
    const plp_saturation *s = &r->state.properties.liquid;
    return reynolds * s->liquid_viscosity / (s->liquid_density * 2e-3);
}

static double laminar_loss(const rig *r, double length, double speed) {
    return 32 * r->state.properties.liquid.liquid_viscosity * length * speed / 4e-6;
}

static double end_loss(const rig *r, double speed) {
    const plp_saturation *s = &r->state.properties.liquid;
    const double laplace =
        s->liquid_density * s->surface_tension * 2e-3 / pow(s->liquid_viscosity, 2);
    return laminar_loss(r, 0.07 * 2e-3 * cbrt(laplace), speed);
}

static void a_slug_pays_for_its_length_its_ends_and_surplus_film(void **unused) {
    (void)unused;
    const double films[] = {0.13, 0.2};
    const double reynolds[] = {1500, 5000};
    for (size_t i = 0; i < PLP_COUNT(films); i++) {
        rig r;
        rig_open(&r, "acetone");
        r.design.gravity = 0;
        plp_bubble *bubble = one_slug(&r, 0.05, 0.1, films[i]);
        const double speed = speed_of(&r, reynolds[i]);
        const double found = pressure_to_move(&r, bubble, speed);
        const double dynamic = r.state.properties.liquid.liquid_density * speed * speed;
        const double wall = i == 0 ? laminar_loss(&r, 0.05, speed)
                                   : 0.3164 / pow(reynolds[i], 0.25) * 25 * 0.5 * dynamic;
        const double surplus = films[i] / (1 - films[i]) - bubble->end[PLP_HEAD].deposit;
        assert_near(found, wall + end_loss(&r, speed) + dynamic * surplus, 2e-3);
        rig_close(&r);
    }
}

/* With no film to take up, the ends of a fast slug cost nothing, but they do not push. */
static void a_bend_costs_half_a_dynamic_head(void **unused) {
    (void)unused;
    rig r;
    rig_open(&r, "acetone");
    r.design.gravity = 0;
    plp_bubble *bubble = one_slug(&r, 0.19, 0.21, 0);
    const double speed = speed_of(&r, 1900);
    const double dynamic = r.state.properties.liquid.liquid_density * speed * speed;
    const double found = pressure_to_move(&r, bubble, speed);
    const double ends = fmax(end_loss(&r, speed) - dynamic * bubble->end[PLP_HEAD].deposit, 0);
    assert_near(found, laminar_loss(&r, 0.02, speed) + ends + 0.25 * dynamic, 1e-6);
    rig_close(&r);
}

static void a_tesla_valve_costs_more_backwards(void **unused) {
    (void)unused;
    rig r;
    rig_open(&r, "acetone");
    r.design.gravity = 0;
    r.design.check_valves = 1;
    r.design.valve_diodicity = 1.5;
    plp_bubble *bubble = one_slug(&r, 0.08, 0.12, 0);
    const double dynamic = 0.5 * r.state.properties.liquid.liquid_density * 0.01;
    assert_near(-pressure_to_move(&r, bubble, -0.1) - pressure_to_move(&r, bubble, 0.1),
                (3 - 2) * dynamic, 1e-6);
    rig_close(&r);
}

static void a_narrow_leg_draws_a_slug_in(void **unused) {
    (void)unused;
    rig r;
    rig_open(&r, "acetone");
    r.design.gravity = 0;
    r.design.diameter_2 = 1e-3;
    rig_start(&r, step);
    const double wide = 0.2 * r.mesh.bores[0].area;
    const double narrow = 0.2 * r.mesh.bores[1].area;
    r.state.origin = wide + 0.1 * narrow;
    plp_bubble *bubble = plp_start_pair(&r.state, 0.9 * (wide + narrow), 0, 0.1 * (wide + narrow));
    rig_survey(&r);
    assert_near(momentum_at(&r, bubble, 0).drive,
                4 * r.state.properties.liquid.surface_tension * (1 / 1e-3 - 1 / 2e-3), 1e-9);
    rig_close(&r);
}

/* Water advances at 73 degrees and recedes at half that, where it leaves no film when slow. */
static void water_is_held_by_its_contact_lines(void **unused) {
    (void)unused;
    rig r;
    rig_open(&r, "water");
    r.design.gravity = 0;
    plp_bubble *bubble = one_slug(&r, 0.05, 0.051, 0);
    const plp_saturation *s = &r.state.properties.liquid;
    const double advancing = acos(2 * sqrt(0.03 / s->surface_tension) - 1);
    const double held = 4 * s->surface_tension / 2e-3 * (cos(advancing / 2) - cos(advancing));
    assert_near(pressure_to_move(&r, bubble, 0.02), held, 0.05);
    const double dewetting =
        pow(advancing / 2, 3) / 103.6 * s->surface_tension / s->liquid_viscosity;
    pressure_to_move(&r, bubble, 0.45 * dewetting);
    assert_near(film_share(bubble), 0, 0);
    pressure_to_move(&r, bubble, 0.6 * dewetting);
    assert_true(film_share(bubble) > 0);
    rig_close(&r);
}

static void the_film_laid_has_its_law_and_its_floor(void **unused) {
    (void)unused;
    rig r;
    rig_open(&r, "ethanol");
    r.design.sink_temperature = 260;
    r.design.contact_angle = 0;
    plp_bubble *bubble = one_slug(&r, 0.05, 0.1, 0);
    const plp_saturation *s = &r.state.properties.liquid;
    pressure_to_move(&r, bubble, speed_of(&r, 10));
    const double capillary = s->liquid_viscosity * speed_of(&r, 10) / s->surface_tension;
    assert_near(film_share(bubble), plp_deposit_share(10, 10 / capillary), 0.01);
    pressure_to_move(&r, bubble, 1e-6);
    assert_near(film_share(bubble), 0.01, 1e-9);
    pressure_to_move(&r, bubble, 30);
    assert_near(film_share(bubble), plp_deposit_share(2000, 10 / capillary), 1e-3);
    rig_close(&r);
}

static void a_square_keeps_its_corners_full(void **unused) {
    (void)unused;
    rig r;
    rig_open(&r, "ethanol");
    rig_make_square(&r);
    plp_bubble *bubble = one_slug(&r, 0.05, 0.1, 0);
    pressure_to_move(&r, bubble, 1e-6);
    assert_near(film_share(bubble), 0.0603 + 0.01 * (1 - 0.0603), 1e-3);
    rig_close(&r);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_slug_pays_for_its_length_its_ends_and_surplus_film),
        cmocka_unit_test(a_bend_costs_half_a_dynamic_head),
        cmocka_unit_test(a_tesla_valve_costs_more_backwards),
        cmocka_unit_test(a_narrow_leg_draws_a_slug_in),
        cmocka_unit_test(water_is_held_by_its_contact_lines),
        cmocka_unit_test(the_film_laid_has_its_law_and_its_floor),
        cmocka_unit_test(a_square_keeps_its_corners_full),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
