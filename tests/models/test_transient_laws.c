/* Each law of the transient model against values that were worked out apart from this code, from
 * the published formula or with the Python packages named. */
#include "tests/solver/transient/rig.h"

#include "models/transient/collar.h"
#include "models/transient/convection.h"
#include "models/transient/deposit.h"
#include "models/transient/friction.h"
#include "models/transient/nucleation.h"
#include "models/transient/wetting.h"

static const double degree = PLP_PI / 180;

/* Re, Ca, share. The last two are those of Re 2000 and of Ca 0.3 in the same fluid and bore. */
static void the_deposit_is_han_and_shikazonos(void **unused) {
    (void)unused;
    static const double rows[][3] = {{10, 1e-4, 0.00573013}, {200, 2e-3, 0.0409839},
                                     {1000, 0.01, 0.122661}, {1800, 0.05, 0.32392},
                                     {5000, 0.02, 0.123539}, {100, 1, 0.399973}};
    for (size_t i = 0; i < PLP_COUNT(rows); i++) {
        assert_near(plp_deposit_share(rows[i][0], rows[i][0] / rows[i][1]), rows[i][2], 1e-5);
    }
}

/* Re, and fluids.Blasius over fluids.friction_laminar; half of the excess at 3000. */
static void friction_turns_turbulent(void **unused) {
    (void)unused;
    static const double rows[][2] = {{1000, 1}, {3000, 1.502}, {4000, 2.4866}, {10000, 4.9437}};
    const plp_channel bore = plp_channel_round(2e-3);
    for (size_t i = 0; i < PLP_COUNT(rows); i++) {
        assert_near(plp_turbulent_excess(rows[i][0], plp_blasius_excess(&bore, rows[i][0])),
                    rows[i][1], 2e-3);
    }
    assert_near(plp_laminar_resistance(&bore, 1e-3), 128e-3 / (PLP_PI * 16e-12), 1e-12);
}

/* In dynamic heads of the narrow bore. fluids.diffuser_sharp gives 0.5625 for a doubled bore, and
 * White 0.315 for a halved one; Bernoulli's change is 15/16. */
static void a_step_of_the_bore_loses(void **unused) {
    (void)unused;
    assert_near(2 * plp_step_drop(1, 4), 0.5625 - 0.9375, 1e-12);
    assert_near(2 * plp_step_drop(4, 1), 0.315 + 0.9375, 1e-12);
}

/* Width, depth, angle, share: from the balance of forces on the meniscus's section, by SciPy. Wong,
 * Morris and Radke give 0.0603 for the first. */
static void corners_hold_liquid(void **unused) {
    (void)unused;
    static const double rows[][4] = {{1, 1, 0, 0.0603178},
                                     {2, 1, 0, 0.0528647},
                                     {1, 1, 20, 0.0382384},
                                     {1, 3, 35, 0.0075543},
                                     {1, 1, 50, 0}};
    for (size_t i = 0; i < PLP_COUNT(rows); i++) {
        const double *row = rows[i];
        assert_near(plp_corner_share(row[0], row[1], row[2] * degree), row[3], 1e-5);
    }
}

static void water_wets_in_part(void **unused) {
    (void)unused;
    assert_near(plp_contact_angle(0.072, 0.03), 73.0825 * degree, 1e-5);
    assert_near(plp_contact_angle(0.022, 0.03), 0, 0);
    assert_near(plp_hysteresis(90 * degree, 60 * degree), 0.5, 1e-12);
    assert_near(plp_dewetting_capillary(30 * degree), 1.38538e-3, 1e-5);
}

/* Re, Pr, length in bores, Nu. The turbulent ones have fluids.Blasius. */
static void slugs_convect(void **unused) {
    (void)unused;
    static const double rows[][4] = {{0, 5, 50, 4.3636},
                                     {500, 5, 50, 8.4148},
                                     {1500, 3, 0.2, 32.537},
                                     {3000, 4, 100, 18.012},
                                     {8000, 4, 100, 53.107}};
    const plp_channel bore = plp_channel_round(1);
    for (size_t i = 0; i < PLP_COUNT(rows); i++) {
        assert_near(plp_slug_nusselt(&bore, rows[i][0], rows[i][1], rows[i][2]), rows[i][3], 2e-3);
    }
}

static void collars_grow(void **unused) {
    (void)unused;
    const plp_saturation s = {
        .liquid_viscosity = 1e-3, .surface_tension = 0.02, .liquid_density = 800};
    assert_near(plp_collar_rate(&s, 1e-3, 0.25), 419.171, 1e-5);
    assert_near(plp_collar_rate(&s, 1e-3, 0.4), 1576.93, 1e-5);
}

/* With ht.Cooper and CoolProp. */
static void sites_boil_as_walls_do(void **unused) {
    (void)unused;
    static const struct {
        const char *fluid;
        double temperature, radius;
    } rows[] = {{"water", 333.15, 13.958e-6},
                {"ethanol", 323.15, 2.2967e-6},
                {"R134a", 293.15, 0.16500e-6}};
    for (size_t i = 0; i < PLP_COUNT(rows); i++) {
        rig r;
        rig_open(&r, rows[i].fluid);
        assert_near(plp_boiling_site_radius(r.fluid, rows[i].temperature), rows[i].radius, 5e-3);
        rig_close(&r);
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(the_deposit_is_han_and_shikazonos),
        cmocka_unit_test(friction_turns_turbulent),
        cmocka_unit_test(a_step_of_the_bore_loses),
        cmocka_unit_test(corners_hold_liquid),
        cmocka_unit_test(water_wets_in_part),
        cmocka_unit_test(slugs_convect),
        cmocka_unit_test(collars_grow),
        cmocka_unit_test(sites_boil_as_walls_do),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
