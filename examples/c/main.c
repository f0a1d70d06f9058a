/* Prints the mass flow of a case against its diameter deviation. */
#include <pulseloop.h>
int main(int argc, char **argv) {
    plp_error error = {"usage: example CASE.ini"};
    plp_table *result = NULL;
    plp_case *study = plp_case_create();
    const int failed = argc != 2 || !study || plp_case_read(study, argv[1], &error) ||
                       plp_case_option(study, "vary", "deviation=0.1..0.5 n=5", &error) ||
                       plp_sweep(study, NULL, &result, &error);
    if (failed) {
        fprintf(stderr, "%s\n", error.message);
    }
    for (size_t row = 0; !failed && row < plp_table_rows(result); row++) {
        printf("%.1f %.6g kg/s\n", plp_table_numbers(result, "deviation")[row],
               plp_table_numbers(result, "mass_flow")[row]);
    }
    plp_table_free(result);
    plp_case_free(study);
    return failed;
}
