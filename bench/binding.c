/* Times one sweep from C for binding.py: binding CASE MODEL THREADS RANGE RANGE. Writes the
 * seconds and then the mass flows, as raw doubles. */
#include <pulseloop.h>
#include <time.h>

static double now(void) {
    struct timespec time = {0};
    timespec_get(&time, TIME_UTC);
    return (double)time.tv_sec + 1e-9 * (double)time.tv_nsec;
}

int main(int argc, char **argv) {
    plp_error error = {"usage: binding CASE MODEL THREADS RANGE RANGE"};
    plp_table *result = NULL;
    const double start = now();
    plp_case *study = plp_case_create();
    const int failed = argc != 6 || study == NULL || plp_case_read(study, argv[1], &error) ||
                       plp_case_set(study, "model", argv[2], &error) ||
                       plp_case_option(study, "threads", argv[3], &error) ||
                       plp_case_option(study, "vary", argv[4], &error) ||
                       plp_case_option(study, "vary", argv[5], &error) ||
                       plp_sweep(study, NULL, &result, &error);
    const double seconds = now() - start;
    if (failed) {
        fprintf(stderr, "%s\n", error.message);
    } else {
        fwrite(&seconds, sizeof seconds, 1, stdout);
        fwrite(plp_table_numbers(result, "mass_flow"), sizeof(double), plp_table_rows(result),
               stdout);
    }
    plp_table_free(result);
    plp_case_free(study);
    return failed;
}
