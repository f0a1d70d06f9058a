/* Solves a case with the transient model's guessed constants changed, for validation/transient.py:
 * guesses CASE [KEY=VALUE | GUESS=NUMBER | seed=N]... prints one line of names and values. */
#include "models/transient/guesses.h"
#include "io/case/case.h"
#include "solver/point.h"

#include <stdlib.h>
#include <string.h>

#define GUESS(name)                                                                                \
    { #name, offsetof(plp_guesses, name) }
static const struct {
    const char *name;
    size_t offset;
} names[] = {GUESS(bend_loss),      GUESS(thinnest_deposit), GUESS(thickest_deposit),
             GUESS(film_offset),    GUESS(patchy_film),      GUESS(meniscus_conductance),
             GUESS(site_spacing),   GUESS(site_rest),        GUESS(site_clearance),
             GUESS(seed_length),    GUESS(collapse_length),  GUESS(rupture_length),
             GUESS(bridging_share), GUESS(site_exponent),    GUESS(collar_length),
             GUESS(corner_liquid)};

static bool set_guess(plp_guesses *guesses, const char *name, const char *value) {
    for (size_t i = 0; i < PLP_COUNT(names); i++) {
        if (strcmp(name, names[i].name) == 0) {
            *(double *)((char *)guesses + names[i].offset) = strtod(value, NULL);
            return true;
        }
    }
    return false;
}

int main(int argc, char **argv) {
    plp_case *study = plp_case_create();
    plp_guesses guesses = plp_default_guesses();
    plp_error error = {"usage: guesses CASE [NAME=VALUE]..."};
    uint64_t seed = 1;
    plp_searches searches = {0};
    bool read = argc > 1 && plp_case_read(study, argv[1], &error) == PLP_SUCCESS &&
                plp_case_set(study, "model", "transient", &error) == PLP_SUCCESS;
    for (int i = 2; i < argc && read; i++) {
        char *value = strchr(argv[i], '=');
        if (value == NULL) {
            read = false;
            break;
        }
        *value++ = '\0';
        if (strcmp(argv[i], "seed") == 0) {
            seed = strtoull(value, NULL, 10);
        } else if (strcmp(argv[i], "search") == 0) {
            searches.max_power = strstr(value, "max_power") != NULL;
            searches.onset = strstr(value, "onset") != NULL;
        } else if (!set_guess(&guesses, argv[i], value)) {
            read = plp_case_set(study, argv[i], value, &error) == PLP_SUCCESS;
        }
    }
    plp_design design = *plp_case_design(study);
    design.seed = seed;
    design.guesses = &guesses;
    if (!read || plp_design_check(&design, &error) != PLP_SUCCESS) {
        (void)fprintf(stderr, "%s\n", error.message);
        return 2;
    }
    plp_result result;
    plp_solver *solver = plp_solver_create();
    plp_solver_search(solver, &design, &searches, &result, NULL);
    plp_solver_free(solver);
    char warnings[PLP_WARNINGS_LENGTH];
    plp_warnings_text(result.warnings, warnings);
    printf("status=%s,regime=%s,warnings=%s", plp_status_name(result.status),
           plp_regime_name(result.regime), warnings);
    for (size_t i = 0; plp_output_at(i) != NULL; i++) {
        printf(",%s=%.9g", plp_output_at(i)->name, plp_result_get(&result, plp_output_at(i)));
    }
    printf("\n");
    plp_case_free(study);
    return 0;
}
