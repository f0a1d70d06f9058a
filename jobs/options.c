#include "jobs/options.h"

#include "io/case/case.h"

enum { DEFAULT_SEED = 1, LARGEST_BUDGET = 1000000000 };

plp_code plp_job_seed(const plp_case *study, const char *job, uint64_t *seed, plp_error *error) {
    int64_t value = DEFAULT_SEED;
    PLP_TRY(plp_case_integer(study, job, "seed", 0, INT64_MAX, &value, error));
    *seed = (uint64_t)value;
    return PLP_SUCCESS;
}

plp_code plp_job_budget(const plp_case *study, const char *job, uint64_t *budget,
                        plp_error *error) {
    int64_t value = 0;
    PLP_TRY(plp_case_integer(study, job, "budget", 1, LARGEST_BUDGET, &value, error));
    *budget = (uint64_t)value;
    return PLP_SUCCESS;
}
