/* Every closure and single-phase law: against independent values, and finite and continuous. */
#include "models/closures/closures.h"
#include "props/catalog.h"

#include <math.h>
#include <setjmp.h>
#include <stdarg.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include <cmocka.h>

enum { MOST_LAWS = 64, MOST_COLUMNS = 128, LINE = 4096, STEPS = 200 };

typedef struct law {
    char label[64];
    double (*evaluate)(const plp_flow *flow);
    bool is_fraction;
} law;

static double liquid_gradient(const plp_flow *flow) {
    return plp_single_phase_gradient(flow->channel, flow->mass_flux, flow->state->liquid_density,
                                     flow->state->liquid_viscosity);
}

static size_t list_laws(law laws[MOST_LAWS]) {
    static const struct {
        const char *name;
        const plp_closure *(*at)(int index);
    } kinds[] = {{"void", plp_void_at},
                 {"friction", plp_friction_at},
                 {"boiling", plp_boiling_at},
                 {"condensation", plp_condensation_at}};
    size_t count = 0;
    laws[count++] = (law){"single-phase/gradient", liquid_gradient, false};
    laws[count++] = (law){"single-phase/htc", plp_liquid_htc, false};
    for (size_t kind = 0; kind < sizeof kinds / sizeof *kinds; kind++) {
        const plp_closure *closure = NULL;
        for (int i = 0; (closure = kinds[kind].at(i)) != NULL; i++) {
            assert_true(count < MOST_LAWS);
            law *next = &laws[count++];
            *next = (law){"", closure->evaluate, kinds[kind].at == plp_void_at};
            snprintf(next->label, sizeof next->label, "%s/%s", kinds[kind].name, closure->name);
        }
    }
    return count;
}

typedef struct row {
    char text[LINE];
    const char *cells[MOST_COLUMNS];
    size_t count;
} row;

static bool read_row(FILE *file, row *out) {
    if (fgets(out->text, LINE, file) == NULL) {
        return false;
    }
    out->text[strcspn(out->text, "\r\n")] = '\0';
    out->count = 0;
    for (char *cell = out->text; cell != NULL && out->count < MOST_COLUMNS;) {
        out->cells[out->count++] = cell;
        cell = strchr(cell, ',');
        if (cell != NULL) {
            *cell++ = '\0';
        }
    }
    return true;
}

/* NaN for an empty cell. */
static double number(const row *header, const row *values, const char *name) {
    for (size_t i = 0; i < header->count && i < values->count; i++) {
        if (strcmp(header->cells[i], name) == 0) {
            return values->cells[i][0] ? strtod(values->cells[i], NULL) : NAN;
        }
    }
    fail_msg("no column %s: add it with bench/closure_values.py", name);
    return NAN;
}

static double evaluate_row(const law *subject, const row *header, const row *values) {
#define CELL(name) .name = number(header, values, #name)
    static plp_fluid fluid;
    fluid.critical_pressure = number(header, values, "critical_pressure");
    fluid.molar_mass = number(header, values, "molar_mass");
    const plp_saturation state = {.pressure = number(header, values, "pressure [Pa]"),
                                  CELL(liquid_density),
                                  CELL(vapor_density),
                                  CELL(latent_heat),
                                  CELL(liquid_heat_capacity),
                                  CELL(liquid_viscosity),
                                  CELL(vapor_viscosity),
                                  CELL(liquid_conductivity),
                                  CELL(surface_tension)};
    const double width = number(header, values, "width");
    const double depth = number(header, values, "depth");
    const plp_channel channel =
        depth > 0 ? plp_channel_rectangular(width, depth) : plp_channel_round(width);
    const plp_flow flow = {.fluid = &fluid,
                           .state = &state,
                           .channel = &channel,
                           .gravity = 9.80665,
                           CELL(mass_flux),
                           CELL(quality),
                           CELL(length),
                           CELL(heat_flux),
                           CELL(surface_factor)};
#undef CELL
    return subject->evaluate(&flow);
}

/* Returns the number of values compared. */
static int compare(const law *subject, const char *source, double tolerance) {
    FILE *file = fopen("tests/data/closure_values.csv", "r");
    assert_non_null(file);
    row header, values;
    assert_true(read_row(file, &header));
    int compared = 0;
    for (int line = 2; read_row(file, &values); line++) {
        const double expected = number(&header, &values, subject->label);
        if (strcmp(values.cells[0], source) != 0 || isnan(expected)) {
            continue;
        }
        const double value = evaluate_row(subject, &header, &values);
        if (!(fabs(value / expected - 1) <= tolerance)) {
            fail_msg("%s, line %d: %.8g, not %.8g", subject->label, line, value, expected);
        }
        compared++;
    }
    fclose(file);
    return compared;
}

static void laws_match_the_documented_formulas(void **unused) {
    (void)unused;
    law laws[MOST_LAWS];
    for (size_t i = 0, count = list_laws(laws); i < count; i++) {
        assert_true(compare(&laws[i], "page", 1e-4) >= 50);
    }
}

/* The libraries round two constants otherwise: Blasius's 0.0791, and Filonenko's 0.7904. */
static void laws_match_ht_and_fluids(void **unused) {
    (void)unused;
    const char *absent = "boiling/kandlikar boiling/kandlikar-minichannel boiling/liu-winterton "
                         "condensation/collier-as-printed condensation/slug-film";
    law laws[MOST_LAWS];
    for (size_t i = 0, count = list_laws(laws); i < count; i++) {
        const int compared = compare(&laws[i], "library", 1.5e-3);
        assert_true(compared >= 10 || (compared == 0 && strstr(absent, laws[i].label) != NULL));
    }
}

/* A law along one member of the flow. */
typedef struct path {
    const law *subject;
    plp_flow flow;
    bool along_flux; /* by its logarithm; else along quality */
} path;

static double value_at(const path *along, double position) {
    plp_flow flow = along->flow;
    if (along->along_flux) {
        flow.mass_flux = exp(position);
    } else {
        flow.quality = position;
    }
    const double value = along->subject->evaluate(&flow);
    const bool inside = flow.quality >= 0 && flow.quality <= 1;
    const bool physical = along->subject->is_fraction ? value >= 0 && value <= 1 : value > 0;
    if (!isfinite(value) || (inside && !physical)) {
        fail_msg("%s is %g at x = %g, G = %g", along->subject->label, value, flow.quality,
                 flow.mass_flux);
    }
    return value;
}

static double bend(const path *along, double low, double high) {
    return fabs(value_at(along, low) - 2 * value_at(along, (low + high) / 2) +
                value_at(along, high));
}

static double jump_between(const path *along, double low, double high) {
    const double value = value_at(along, low);
    return fabs(value_at(along, high) - value) / (along->subject->is_fraction ? 1 : fabs(value));
}

/* Halves each step towards its less straight side: only a jump outlasts that. Kandlikar's x^0.16
 * takes 150 halvings to fade. */
static double largest_jump(const path *along, double from, double to) {
    double largest = 0;
    for (int step = 0; step < STEPS; step++) {
        double low = from + (to - from) * step / STEPS;
        double high = from + (to - from) * (step + 1) / STEPS;
        for (int i = 0; i < 150 && jump_between(along, low, high) > 1e-5; i++) {
            const double middle = (low + high) / 2;
            if (middle == low || middle == high) {
                break;
            }
            if (bend(along, low, middle) > bend(along, middle, high)) {
                high = middle;
            } else {
                low = middle;
            }
        }
        largest = fmax(largest, jump_between(along, low, high));
    }
    return largest;
}

static void assert_small(const path *along, double jump) {
    if (!(jump < 1e-4)) {
        fail_msg("%s jumps by %g along %s, in %s at x = %g, G = %g", along->subject->label, jump,
                 along->along_flux ? "G" : "x", along->flow.fluid->name, along->flow.quality,
                 along->flow.mass_flux);
    }
}

static void check_continuous(const law *subject, plp_flow flow) {
    static const double fluxes[] = {5, 200, 3000};
    static const double qualities[] = {-0.1, 0, 0.02, 0.6, 1};
    path along = {subject, flow, false};
    for (size_t i = 0; i < sizeof fluxes / sizeof *fluxes; i++) {
        along.flow.mass_flux = fluxes[i];
        assert_small(&along, largest_jump(&along, -0.503, 1.5));
        assert_small(&along, jump_between(&along, 0, 1e-60));
        assert_small(&along, jump_between(&along, 0, -1e-60));
        assert_small(&along, jump_between(&along, 1, nextafter(1, 0)));
        assert_small(&along, jump_between(&along, 1, nextafter(1, 2)));
    }
    along.along_flux = true;
    for (size_t i = 0; i < sizeof qualities / sizeof *qualities; i++) {
        along.flow.quality = qualities[i];
        assert_small(&along, largest_jump(&along, log(0.5), log(2e4)));
    }
}

static void laws_are_finite_and_continuous(void **unused) {
    (void)unused;
    const struct {
        const char *fluid;
        double temperature;
        plp_channel channel;
    } cases[] = {{"water", 285, plp_channel_round(2e-3)},
                 {"R134a", 310, plp_channel_rectangular(2e-3, 0.5e-3)},
                 {"helium", 5, plp_channel_round(0.5e-3)}};
    law laws[MOST_LAWS];
    const size_t count = list_laws(laws);
    for (size_t i = 0; i < sizeof cases / sizeof *cases; i++) {
        const plp_builtin_fluid *builtin = NULL;
        const char *note = NULL;
        plp_fluid *fluid = NULL;
        assert_int_equal(plp_builtin_fluid_find(cases[i].fluid, &builtin, &note, NULL), 0);
        assert_int_equal(plp_fluid_create(&builtin->table, &fluid, NULL), 0);
        plp_saturation state;
        plp_fluid_at(fluid, cases[i].temperature, &state);
        const plp_flow flow = {.fluid = fluid,
                               .state = &state,
                               .channel = &cases[i].channel,
                               .gravity = 9.80665,
                               .length = 0.05,
                               .heat_flux = 2e4,
                               .surface_factor = 1};
        for (size_t j = 0; j < count; j++) {
            check_continuous(&laws[j], flow);
        }
        plp_fluid_free(fluid);
    }
}

static double rising_with_a_small_drop(const plp_flow *flow) {
    return exp(3 * flow->quality) * (flow->quality < 0.3137 ? 1 : 0.999);
}

static void the_search_finds_a_planted_jump(void **unused) {
    (void)unused;
    const law planted = {"planted", rising_with_a_small_drop, false};
    const path along = {.subject = &planted};
    assert_true(fabs(largest_jump(&along, -0.503, 1.5) - 1e-3) < 1e-5);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(laws_match_the_documented_formulas),
        cmocka_unit_test(laws_match_ht_and_fluids),
        cmocka_unit_test(laws_are_finite_and_continuous),
        cmocka_unit_test(the_search_finds_a_planted_jump),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
