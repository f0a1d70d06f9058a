/* transient_run CASE [KEY=VALUE]... times one run of the transient model, and then bare conduction
 * on its cells. It prints the cells, the steps, and the CPU seconds of each. */
#include "io/case/case.h"
#include "models/transient/build.h"
#include "solver/runs/outcome.h"

#include <stdlib.h>
#include <string.h>
#include <time.h>

static double cpu_seconds(void) { return (double)clock() / CLOCKS_PER_SEC; }

/* One explicit step of a row of cells for each step of the run: the least that any model of the
 * wall could do. Returns a temperature, so that the work is not optimized away. */
static double conduct(size_t cells, long steps) {
    double *block = calloc(2 * (cells + 2), sizeof *block);
    if (block == NULL) {
        return NAN;
    }
    double *old = block;
    double *next = block + cells + 2;
    for (long step = 0; step < steps; step++) {
#pragma omp simd
        for (size_t i = 1; i <= cells; i++) {
            next[i] = old[i] + 0.1 * (old[i - 1] - 2 * old[i] + old[i + 1]) + 1e-3;
        }
        double *const was = old;
        old = next;
        next = was;
    }
    const double middle = old[cells / 2];
    free(block);
    return middle;
}

static plp_code read_case(plp_case *study, int argc, char **argv, plp_error *error) {
    PLP_TRY(argc > 1 ? plp_case_read(study, argv[1], error) : PLP_REFUSE(error, "name a case"));
    for (int i = 2; i < argc; i++) {
        char *value = strchr(argv[i], '=');
        if (value == NULL) {
            return PLP_REFUSE(error, "'%s' is not KEY=VALUE", argv[i]);
        }
        *value = '\0';
        PLP_TRY(plp_case_set(study, argv[i], value + 1, error));
    }
    return plp_design_check(plp_case_design(study), error);
}

int main(int argc, char **argv) {
    plp_case *study = plp_case_create();
    plp_error error = {"out of memory"};
    plp_mesh mesh;
    if (read_case(study, argc, argv, &error) != PLP_SUCCESS ||
        !plp_mesh_create(plp_case_design(study), &mesh)) {
        (void)fprintf(stderr, "%s\n", error.message);
        return 2;
    }
    plp_outcome outcome;
    const double start = cpu_seconds();
    plp_make_run(&mesh, 0, NULL, NULL, &outcome);
    const double between = cpu_seconds();
    const long steps = lround(outcome.seconds / mesh.time_step);
    const double middle = conduct((size_t)mesh.count, steps);
    printf("%d %ld %g %g\n", mesh.count, steps, between - start, cpu_seconds() - between);
    plp_mesh_free(&mesh);
    plp_case_free(study);
    return outcome.reason != PLP_REASON_NONE || !(middle > 0);
}
