/* Along a line of a sweep one number changes, and a polynomial through the last solutions is so
 * close that one correction is usually enough. */
#include "solver/predictor.h"

#include <string.h>

/* A design is its numbers, then its seed and its names. */
enum { NUMBERS = offsetof(plp_design, seed) / sizeof(double) };

static double number_at(const plp_design *design, int index) {
    return *(const double *)((const char *)design + (size_t)index * sizeof(double));
}

static bool same_names(const plp_design *a, const plp_design *b) {
    const size_t start = offsetof(plp_design, fluid);
    return memcmp((const char *)a + start, (const char *)b + start, sizeof *a - start) == 0;
}

static bool is_near(int index, double old, double new) {
    const size_t offset = (size_t)index * sizeof(double);
    if (offset == offsetof(plp_design, sink_temperature) ||
        offset == offsetof(plp_design, source_temperature)) {
        return fabs(new - old) <= 0.02 * old;
    }
    return fabs(new - old) <= (offset == offsetof(plp_design, deviation) ? 0.1 : 0.25 * fabs(old));
}

static void set_number(plp_design *design, int index, double value) {
    *(double *)((char *)design + (size_t)index * sizeof(double)) = value;
}

/* A design has over a hundred numbers, and the one that changed last usually changes again. */
static bool differs_only_in(const plp_design *a, const plp_design *b, int index) {
    const size_t before = (size_t)index * sizeof(double);
    const size_t after = before + sizeof(double);
    return memcmp(a, b, before) == 0 &&
           memcmp((const char *)a + after, (const char *)b + after, sizeof *a - after) == 0;
}

/* Keeps the solutions that lie on a line with `design`, and returns whether the latest is near.
 * Only the numbers from `first` up to `end` may differ. */
static bool follow(plp_predictor *p, const plp_design *design, int first, int end) {
    int changes = 0;
    int changed = p->number;
    for (int i = first; i < end; i++) {
        const double old = number_at(&p->design, i);
        const double new = number_at(design, i);
        if (old != new && !(isnan(old) && isnan(new))) {
            if (!is_near(i, old, new)) {
                return false;
            }
            changes++;
            changed = i;
        }
    }
    const double stride = number_at(design, changed) - number_at(&p->design, changed);
    const double ratio = p->count > 1 ? stride / (p->values[0] - p->values[1]) : 0;
    if (changes != 1 || changed != p->number || !(ratio > 0.4 && ratio < 2.5)) {
        p->count = 1;
    }
    p->number = changed;
    p->values[0] = changes == 1 ? number_at(&p->design, changed) : NAN;
    return true;
}

/* True if the latest design is near this one. */
static bool move_to(plp_predictor *p, const plp_design *design) {
    if (p->count > 0 && differs_only_in(&p->design, design, p->number)) {
        const bool near = follow(p, design, p->number, p->number + 1);
        set_number(&p->design, p->number, number_at(design, p->number));
        return near;
    }
    const bool near =
        p->count > 0 && same_names(&p->design, design) && follow(p, design, 0, NUMBERS);
    p->design = *design;
    return near;
}

bool plp_predictor_guess(plp_predictor *p, const plp_design *design, double *unknowns) {
    if (!move_to(p, design)) {
        p->count = 0;
        return false;
    }
    const double value = number_at(design, p->number);
    memset(unknowns, 0, PLP_MAX_EQUATIONS * sizeof *unknowns);
    for (int i = 0; i < p->count; i++) { /* Lagrange's formula */
        double above = 1;
        double below = 1;
        for (int j = 0; j < p->count; j++) {
            above *= j == i ? 1 : value - p->values[j];
            below *= j == i ? 1 : p->values[i] - p->values[j];
        }
        const double weight = above / below;
        for (int k = 0; k < PLP_MAX_EQUATIONS; k++) {
            unknowns[k] += weight * p->unknowns[i][k];
        }
    }
    return true;
}

void plp_predictor_record(plp_predictor *p, const double *unknowns) {
    for (int i = PLP_PREDICTOR_DEPTH - 1; i > 0; i--) {
        p->values[i] = p->values[i - 1];
        memcpy(p->unknowns[i], p->unknowns[i - 1], sizeof p->unknowns[i]);
    }
    p->values[0] = number_at(&p->design, p->number);
    memcpy(p->unknowns[0], unknowns, sizeof p->unknowns[0]);
    p->count += p->count < PLP_PREDICTOR_DEPTH;
}
