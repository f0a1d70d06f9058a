/* A program written against version 0.1.0. It calls every function of that version's header. */
#include <pulseloop.h>
#include <stdlib.h>

static plp_error error;

static void check(plp_code code) {
    if (code != PLP_SUCCESS) {
        fprintf(stderr, "%d: %s\n", (int)code, error.message);
        exit(1);
    }
}

static void print_number(const char *label, const plp_table *table, const char *name, size_t row) {
    printf("%s %s [%s] = %.9g\n", label, name, plp_table_unit(table, name),
           plp_table_numbers(table, name)[row]);
}

static int stop(void *calls, uint64_t done, uint64_t total) {
    *(int *)calls += done <= total;
    return 1;
}

static void solve(plp_case *study) {
    plp_table *result = NULL;
    check(plp_case_option(study, "max_power", "yes", &error));
    check(plp_solve(study, &result, &error));
    check(plp_case_option(study, "max_power", NULL, &error));
    print_number("solve", result, "resistance", 0);
    print_number("solve", result, "max_power", 0);
    printf("status = %s\n", plp_table_texts(result, "status")[0]);
    printf("first part = %s\n", plp_table_part_name(result, 0));
    check(plp_table_write(result, "json", "point.json", NULL, &error));
    check(plp_table_report(result, study, NULL, "point.html", &error));
    plp_table_free(result);
}

static void sweep(plp_case *study) {
    plp_table *rows = plp_table_create(2);
    plp_table *result = NULL;
    check(plp_table_add_numbers(rows, "power", (const double[]){8, 16}, &error));
    check(plp_table_add_texts(rows, "fluid", (const char *[]){"water", "acetone"}, &error));
    check(plp_sweep(study, rows, &result, &error));
    for (size_t i = 0; plp_table_name(result, i) != NULL; i++) {
        printf("column %zu = %s\n", i, plp_table_name(result, i));
    }
    print_number("sweep", result, "mass_flow", plp_table_rows(result) - 1);
    plp_table_free(result);
    plp_table_free(rows);

    check(plp_case_option(study, "vary", "deviation=0.1..0.6 n=6", &error));
    check(plp_sweep_write(study, "csv", "map.csv", NULL, NULL, &result, &error));
    print_number("statuses", plp_table_part(result, "statuses"), "rows", 0);
    plp_table_free(result);
    int calls = 0;
    plp_case_monitor(study, stop, &calls);
    printf("stopped = %d\n", (int)plp_sweep(study, NULL, &result, &error));
    printf("monitored = %d\n", calls > 0);
    plp_case_monitor(study, NULL, NULL);

    check(plp_case_option(study, "maximize", "mass_flow", &error));
    check(plp_optimize(study, &result, &error));
    print_number("optimize", result, "mass_flow", 0);
    printf("has a note = %d\n", plp_table_note(result, 0) != NULL);
    check(plp_table_plot(result, "optimum.svg", &error));
    plp_table_free(result);
    check(plp_case_option(study, "vary", NULL, &error));
}

static void fit(plp_case *study) {
    plp_table *rows = plp_table_create(3);
    plp_table *result = NULL;
    check(plp_table_add_numbers(rows, "power", (const double[]){8, 12, 16}, &error));
    check(plp_table_add_numbers(rows, "measured_resistance", (const double[]){2.9, 2.3, 2.0},
                                &error));
    check(plp_validate(study, rows, &result, &error));
    print_number("validate", plp_table_part(result, "summary"), "mape", 0);
    plp_table_free(result);
    check(plp_case_option(study, "fit", "boiling_factor", &error));
    check(plp_calibrate(study, rows, &result, &error));
    plp_table_free(result);
    plp_table_free(rows);
    check(plp_case_write(study, "fitted.ini", &error));
    check(plp_solve(study, &result, &error));
    print_number("calibrated", result, "resistance", 0);
    plp_table_free(result);
}

static void look_up(plp_case *study) {
    plp_table *result = NULL;
    check(plp_correlate(study, NULL, &result, &error));
    printf("first correlation = %s\n", plp_table_texts(result, "correlation")[0]);
    plp_table_free(result);
    check(plp_fluid_properties(study, (const double[]){350}, 1, &result, &error));
    print_number("fluid", result, "pressure", 0);
    plp_table_free(result);
    check(plp_reference("statuses", &result, &error));
    printf("first status = %s\n", plp_table_texts(result, "name")[0]);
    plp_table_free(result);
}

int main(void) {
    plp_case *study = plp_case_create();
    check(plp_case_read(study, "case.ini", &error));
    check(plp_case_set(study, "inclination", "60 deg", &error));
    check(plp_case_set_number(study, "fill_ratio", 0.55, &error));
    printf("refused = %d\n", (int)plp_case_set(study, "power", "3 mm", &error));
    printf("has a version = %d\n", plp_version()[0] != '\0');
    solve(study);
    sweep(study);
    look_up(study);
    fit(study);
    plp_case_free(study);
    return 0;
}
