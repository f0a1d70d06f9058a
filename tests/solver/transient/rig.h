/* Pipes for the tests of the transient model, which may set what no user can. */
#ifndef PLP_TESTS_SOLVER_TRANSIENT_RIG_H
#define PLP_TESTS_SOLVER_TRANSIENT_RIG_H

#include "base/arithmetic.h"
#include "models/model.h"
#include "models/transient/build.h"
#include "solver/runs/outcome.h"
#include "solver/transient/slug.h"
#include "solver/transient/start.h"
#include "solver/transient/steps.h"

#include <setjmp.h>
#include <stdarg.h>

#include <cmocka.h>

#define assert_near(value, expected, share)                                                        \
    do {                                                                                           \
        const double near_value = (value);                                                         \
        const double near_goal = (expected);                                                       \
        if (!(fabs(near_value - near_goal) <= (share)*fabs(near_goal))) {                          \
            fail_msg("%s is %.6g, not within %g of %.6g", #value, near_value, (double)(share),     \
                     near_goal);                                                                   \
        }                                                                                          \
    } while (0)

typedef struct rig {
    plp_fluid *fluid;
    plp_design design;
    plp_guesses guesses;
    plp_mesh mesh;
    plp_state state;
} rig;

/* One upright turn of copper, 2 mm inside and 3 mm outside, with legs of 50, 100 and 50 mm. */
static inline void rig_open(rig *r, const char *fluid) {
    *r = (rig){.design = plp_design_default(), .guesses = plp_default_guesses()};
    const plp_builtin_fluid *builtin = NULL;
    const char *note = NULL;
    assert_int_equal(plp_builtin_fluid_find(fluid, &builtin, &note, NULL), PLP_SUCCESS);
    assert_int_equal(plp_fluid_create(&builtin->table, &r->fluid, NULL), PLP_SUCCESS);
    plp_design *d = &r->design;
    d->model = plp_model_index("transient");
    d->fluid = r->fluid;
    d->guesses = &r->guesses;
    d->diameter_1 = d->diameter_2 = 2e-3;
    d->outer_diameter = 3e-3;
    d->evaporator_length = d->condenser_length = 0.05;
    d->adiabatic_length = 0.1;
    d->wall_conductivity = 400;
    d->wall_heat_capacity = 3.4e6;
    d->fill_ratio = 0.5;
    d->power = 10;
    d->sink_temperature = 300;
    d->sink_htc = 3000;
}

static inline void rig_make_square(rig *r) {
    plp_design *d = &r->design;
    d->width_1 = d->width_2 = d->channel_depth = d->diameter_1;
    d->diameter_1 = d->diameter_2 = d->outer_diameter = NAN;
    d->wall_thickness = 0.5e-3;
}

/* An empty pipe at the sink's temperature, with one flow step a thermal step. */
static inline void rig_start(rig *r, double time_step) {
    assert_true(plp_mesh_create(&r->design, &r->mesh));
    assert_true(plp_state_create(&r->mesh, &r->state));
    plp_start_empty(&r->state, r->design.sink_temperature, time_step, 1);
    plp_drive unpowered = r->state.drive;
    unpowered.power = 0;
    plp_set_drive(&r->state, unpowered);
}

/* Lengths are along a pipe of one bore. */
static inline plp_bubble *rig_add(rig *r, double bubble, double film_share, double slug) {
    const double area = r->mesh.bores[0].area;
    return plp_start_pair(&r->state, bubble * area, film_share, slug * area);
}

static inline void rig_survey(rig *r) {
    PLP_EACH_BUBBLE(bubble, &r->state) { plp_slug_survey(&r->state, bubble); }
}

static inline plp_outcome rig_run(rig *r, int index) {
    plp_error error = {""};
    if (plp_design_check(&r->design, &error) != PLP_SUCCESS) {
        fail_msg("%s", error.message);
    }
    plp_mesh mesh;
    plp_outcome outcome;
    assert_true(plp_mesh_create(&r->design, &mesh));
    plp_make_run(&mesh, index, NULL, NULL, &outcome);
    plp_mesh_free(&mesh);
    return outcome;
}

static inline void rig_close(rig *r) {
    plp_state_free(&r->state);
    plp_mesh_free(&r->mesh);
    plp_fluid_free(r->fluid);
}

#endif
