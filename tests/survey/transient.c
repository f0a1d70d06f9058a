/* transient_survey [DESIGNS [SECONDS [SEED [shapes]]]]: short runs of random designs. Fails if any
 * has a fault. SECONDS 0 runs each until it is stationary. */
#include "tests/survey/random_path.h"

#include <stdlib.h>

int main(int argc, char **argv) {
    const long count = argc > 1 ? strtol(argv[1], NULL, 10) : 2000;
    const double seconds = argc > 2 ? strtod(argv[2], NULL) : 2;
    design_source source;
    if (!design_source_open(&source, argc > 3 ? strtoull(argv[3], NULL, 10) : 1)) {
        return 2;
    }
    long statuses[PLP_STATUSES] = {0};
    long moving = 0;
    long faults = 0;
    plp_imbalances worst = {0};
    for (long i = 0; i < count; i++) {
        plp_design design = random_transient_design(&source, seconds > 0 ? seconds : NAN);
        plp_path_file *path = argc > 4 ? give_random_shape(&source, &design) : NULL;
        plp_outcome outcome = {0};
        plp_error error = {"no memory"};
        const char *fault =
            run_once(&design, &outcome, &error) ? fault_of(&outcome) : error.message;
        if (fault != NULL) {
            printf("design %ld, %s: %s (%.3g, %.3g)\n", i, design.fluid->name, fault,
                   outcome.imbalances.matter, outcome.imbalances.energy);
            faults++;
        }
        plp_path_file_free(path);
        plp_result result = {.status = PLP_OK};
        if (outcome.reason != PLP_REASON_NONE) {
            plp_result_refuse(&result, outcome.reason);
        }
        statuses[result.status]++;
        moving += outcome.mean.value[PLP_MOVING] > 0.5;
        worst.matter = fmax(worst.matter, outcome.imbalances.matter);
        worst.energy = fmax(worst.energy, outcome.imbalances.energy);
    }
    for (plp_status status = 0; status < PLP_STATUSES; status++) {
        printf("%-15s %ld\n", plp_status_name(status), statuses[status]);
    }
    printf("moving          %ld\nfaults          %ld\n", moving, faults);
    printf("worst imbalance of mass, gas or volume %.2g, of energy %.2g\n", worst.matter,
           worst.energy);
    design_source_close(&source);
    return faults > 0;
}
