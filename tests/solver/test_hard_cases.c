/* Designs that need each of the solver's fallbacks. Without the one named, a design is refused,
 * gets less flow, or falls to a slower step. The flows come from an earlier solver without KINSOL
 * in front, or else from brute force. */
#include "tests/survey/survey.h"

#include <setjmp.h>
#include <stdarg.h>
#include <stdlib.h>
#include <string.h>

#include <cmocka.h>

static const struct hard_case {
    plp_attempt attempt; /* PLP_ATTEMPTS if any will do */
    double mass_flow;
    const char *keys; /* in SI units */
} cases[] = {
    /* Newton's method strays from the root. */
    {PLP_BY_BRACKETING, 0.0003855454,
     "diameter_1=0.00396132369 diameter_2=0.00396132369 wall_thickness=0.00057802409 "
     "evaporator_length=0.02583282651 adiabatic_length=0.03575211874 "
     "condenser_length=0.06927083565 turns=11 wall_conductivity=293.2347119 "
     "deviation=0.6897087877 fluid=R134a fill_ratio=0.1646919544 power=314.5906958 "
     "inclination=8.343281684 sink_temperature=311.9765075 sink_htc=642.1046703 model=kwon-kim "},
    /* The first root found is a runaway that fills the pipe. */
    {PLP_BY_OTHER_START, 5.866296e-05,
     "diameter_1=0.002440929542 diameter_2=0.002440929542 wall_thickness=0.0003104243848 "
     "evaporator_length=0.04826126997 adiabatic_length=0.1644162528 "
     "condenser_length=0.03601637562 turns=2 wall_conductivity=73.80267314 "
     "deviation=0.7432581754 fluid=helium fill_ratio=0.7120797763 fill_temperature=3.376277126 "
     "power=1.126260067 inclination=33.40267465 sink_temperature=3.376277126 model=kwon-kim "},
    /* The first root found is hotter than the table. */
    {PLP_BY_OTHER_START, 0.0002839778,
     "diameter_1=0.001601037147 diameter_2=0.001601037147 wall_thickness=0.0002493168743 "
     "evaporator_length=0.04866686268 adiabatic_length=0.1115492269 "
     "condenser_length=0.08123162134 turns=10 wall_conductivity=357.3614533 "
     "deviation=0.2661486759 fluid=argon fill_ratio=0.4185024809 fill_temperature=107.8443449 "
     "power=539.3923423 inclination=8.966223113 sink_temperature=107.8443449 "
     "sink_htc=10494.005 model=kwon-kim "},
    /* A cool root lies beside a full pipe. */
    {PLP_BY_OTHER_START, 0.001201285,
     "diameter_1=0.00251757496 diameter_2=0.00251757496 wall_thickness=0.0002664950798 "
     "evaporator_length=0.09890295182 adiabatic_length=0.1119667549 "
     "condenser_length=0.03838348654 turns=16 wall_conductivity=188.3979273 "
     "deviation=0.337292815 fluid=argon fill_ratio=0.8379063793 fill_temperature=99.30437367 "
     "power=144.4554738 inclination=57.33290898 sink_temperature=99.30437367 "
     "sink_htc=11148.57568 "},
    /* The first root found has 42 % less flow. */
    {PLP_BY_MORE_FLOW, 6.490804e-05,
     "diameter_1=0.002757275979 diameter_2=0.002757275979 wall_thickness=0.0009756223917 "
     "evaporator_length=0.03096339988 adiabatic_length=0.1437778075 "
     "condenser_length=0.04354189108 turns=14 wall_conductivity=235.9660732 "
     "deviation=0.06604535469 fluid=water fill_ratio=0.4268626629 power=17.14438734 "
     "inclination=32.62981291 sink_temperature=291.2764711 sink_htc=1838.227606 "},
    /* With slip, a bracket loses the vapor though the liquid has room. */
    {PLP_BY_KINSOL, 9.305955e-07,
     "diameter_1=0.0006101773357 diameter_2=0.0006101773357 wall_thickness=0.0005548105199 "
     "evaporator_length=0.02939502316 adiabatic_length=0.1557529745 "
     "condenser_length=0.04637283782 turns=35 wall_conductivity=11.45863992 "
     "deviation=0.383045602 fluid=ethanol fill_ratio=0.8301308699 power=17.87647169 "
     "inclination=27.89694514 sink_temperature=308.8623029 boiling=liu-winterton "
     "condensation=collier friction=homogeneous void=armand "},
    /* Cold water, too steep for the first guess. */
    {PLP_BY_CONTINUATION, 1.524158e-05,
     "diameter_1=0.001488332371 diameter_2=0.001488332371 wall_thickness=0.0004516165033 "
     "evaporator_length=0.06172241947 adiabatic_length=0.1657740194 "
     "condenser_length=0.04814154599 turns=30 wall_conductivity=186.9305177 "
     "deviation=0.4706491953 fluid=water fill_ratio=0.4902851808 power=19.42526442 "
     "inclination=88.97246948 sink_temperature=294.5606661 sink_htc=15853.42771 "},
    /* Only a search beyond the first, too hot, root finds this one. */
    {PLP_ATTEMPTS, 0.0006468564,
     "model=kwon-kim fluid=Novec-649 diameter_1=0.003233227088 diameter_2=0.003233227088 "
     "deviation=0.7849286631 wall_thickness=0.0004907056983 wall_conductivity=1.919212568 "
     "evaporator_length=0.0604007687 adiabatic_length=0.1262391051 condenser_length=0.03393014816 "
     "turns=20 fill_ratio=0.1135549051 inclination=84.2675223 power=516.5082084 "
     "sink_temperature=305.2329773 sink_htc=1202.309954"},
};

static plp_value value_of(const design_source *source, const plp_key *key, const char *text) {
    if (key->type == PLP_KEY_FLUID) {
        size_t i = 0;
        while (strcmp(source->fluids[i]->name, text) != 0) {
            i++;
        }
        return (plp_value){.fluid = source->fluids[i]};
    }
    if (key->type == PLP_KEY_CHOICE) {
        int i = 0;
        while (strcmp(key->choice(i), text) != 0) {
            i++;
        }
        return (plp_value){.choice = i};
    }
    return (plp_value){.number = strtod(text, NULL)};
}

static plp_design design_of(const design_source *source, const char *keys) {
    plp_design design = plp_design_default();
    char *words = strdup(keys);
    char *rest = NULL;
    for (const char *name = strtok_r(words, "=", &rest); name != NULL && *name != '\0';
         name = strtok_r(NULL, "=", &rest)) {
        const plp_key *key = plp_key_find(name);
        plp_design_set(&design, key, value_of(source, key, strtok_r(NULL, " ", &rest)));
    }
    free(words);
    return design;
}

static void each_hard_case_is_solved_by_its_step(void **state) {
    (void)state;
    design_source source;
    assert_true(design_source_open(&source, 1));
    plp_kinsol *kinsol = plp_kinsol_create();
    int failures = 0;
    for (size_t i = 0; i < PLP_COUNT(cases); i++) {
        const plp_design design = design_of(&source, cases[i].keys);
        plp_loop loop;
        plp_result unused;
        plp_loop_pose(&loop, &design);
        const bool found = plp_root_from_physics(&loop, kinsol, &unused);
        const double flow = found ? loop.turn.mass_flow : 0;
        const bool any = cases[i].attempt == PLP_ATTEMPTS;
        if (fabs(flow / cases[i].mass_flow - 1) > 1e-5 ||
            (!any && loop.found_by != cases[i].attempt)) {
            print_error("case %zu: %.7g kg/s by step %d\n", i, flow, loop.found_by);
            failures++;
        }
        if (found && (any || cases[i].attempt == PLP_BY_KINSOL)) {
            assert_true(fabs(brute_force_flow(&design) / flow - 1) < 1e-5);
        }
    }
    plp_kinsol_free(kinsol);
    design_source_close(&source);
    assert_int_equal(failures, 0);
}

int main(void) {
    const struct CMUnitTest tests[] = {cmocka_unit_test(each_hard_case_is_solved_by_its_step)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
