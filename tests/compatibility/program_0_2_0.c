/* A program written against version 0.2.0, with what was new in it. */
#include <pulseloop.h>
#include <stdlib.h>

static plp_error error;

static plp_case *case_of(const char *path) {
    plp_case *study = plp_case_create();
    if (plp_case_read(study, path, &error) != PLP_SUCCESS) {
        fprintf(stderr, "%s\n", error.message);
        exit(1);
    }
    return study;
}

static int show(int refused, const char *label, const plp_table *table) {
    if (refused) {
        fprintf(stderr, "%s: %s\n", label, error.message);
        return 1;
    }
    printf("columns of %s =", label);
    for (size_t i = 0; plp_table_name(table, i) != NULL; i++) {
        printf(" %s", plp_table_name(table, i));
    }
    printf("\n");
    return 0;
}

static int reduce(void) {
    plp_case *study = case_of("rig.ini");
    plp_table *steps = NULL;
    const int refused = plp_case_option(study, "points", "log.csv", &error) ||
                        plp_case_option(study, "accuracy", "power=1 %", &error) ||
                        plp_reduce(study, NULL, &steps, &error);
    const int failed = show(refused, "steps", steps);
    for (size_t row = 0; row < plp_table_rows(steps); row++) {
        printf("power %zu = %.9g\n", row, plp_table_numbers(steps, "power")[row]);
        printf("status %zu = %s\n", row, plp_table_texts(steps, "status")[row]);
    }
    plp_table_free(steps);
    plp_case_free(study);
    return failed;
}

static int run_in_time(void) {
    plp_case *study = case_of("case.ini");
    plp_table *run = NULL;
    const int refused = plp_case_set(study, "model", "transient", &error) ||
                        plp_case_set(study, "duration", "1 s", &error) ||
                        plp_case_set_number(study, "runs", 2, &error) ||
                        plp_case_option(study, "seed", "3", &error) ||
                        plp_case_option(study, "history", "yes", &error) ||
                        plp_solve(study, &run, &error);
    const plp_table *history = plp_table_part(run, "history");
    const int failed = show(refused, "a run", run) || show(refused, "its history", history);
    if (!failed) {
        printf("last time = %.2f\n",
               plp_table_numbers(history, "time")[plp_table_rows(history) - 1]);
    }
    plp_table_free(run);
    plp_case_free(study);
    return failed;
}

int main(void) { return reduce() || run_in_time(); }
