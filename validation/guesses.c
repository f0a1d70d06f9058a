/* Solves a case with the transient model's guessed constants changed, for the studies here.
 * guesses CASE [KEY=VALUE | GUESS=NUMBER | seed=N | search=NAME]... prints one line of names and
 * values. Without arguments it lists each guess with its value and its range. */
#include "models/transient/guesses.h"
#include "io/case/case.h"
#include "solver/point.h"

#include <stdlib.h>
#include <string.h>

static bool set_guess(plp_guesses *guesses, const char *name, const char *value) {
    for (size_t i = 0; plp_guess_at(i) != NULL; i++) {
        if (strcmp(name, plp_guess_at(i)->name) == 0) {
            *plp_guess_in(guesses, plp_guess_at(i)) = strtod(value, NULL);
            return true;
        }
    }
    return false;
}

static void list_guesses(void) {
    for (size_t i = 0; plp_guess_at(i) != NULL; i++) {
        const plp_guess *guess = plp_guess_at(i);
        printf("%s %g %g %g\n", guess->name, guess->value, guess->low, guess->high);
    }
}

int main(int argc, char **argv) {
    if (argc == 1) {
        list_guesses();
        return 0;
    }
    plp_case *study = plp_case_create();
    plp_guesses guesses = plp_default_guesses();
    plp_error error = {"usage: guesses CASE [NAME=VALUE]..."};
    uint64_t seed = 1;
    plp_searches searches = {0};
    bool read = plp_case_read(study, argv[1], &error) == PLP_SUCCESS &&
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
