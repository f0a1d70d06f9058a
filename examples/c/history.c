/* Prints a transient solve's evaporator temperature against time, and shows its progress. */
#include <pulseloop.h>

static int show_progress(void *context, uint64_t done, uint64_t total) {
    if (total > 0) {
        fprintf(context, "\r%3.0f %%", 100.0 * (double)done / (double)total);
    }
    return 0; /* nonzero would stop the job */
}

int main(int argc, char **argv) {
    plp_error error = {"usage: history CASE.ini"};
    plp_table *result = NULL;
    plp_case *study = plp_case_create();
    if (study) {
        plp_case_monitor(study, show_progress, stderr);
    }
    const int failed = argc != 2 || !study || plp_case_read(study, argv[1], &error) ||
                       plp_case_set(study, "model", "transient", &error) ||
                       plp_case_option(study, "history", "yes", &error) ||
                       plp_solve(study, &result, &error);
    fprintf(stderr, "\r%s\n", failed ? error.message : plp_table_texts(result, "status")[0]);
    const plp_table *history = plp_table_part(result, "history");
    for (size_t row = 0; row < plp_table_rows(history); row++) {
        printf("%.3f s %.2f K\n", plp_table_numbers(history, "time")[row],
               plp_table_numbers(history, "evaporator_temperature")[row]);
    }
    plp_table_free(result);
    plp_case_free(study);
    return failed;
}
