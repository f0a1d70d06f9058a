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

plp_code plp_job_searches(const plp_case *study, const char *job, plp_searches *searches,
                          plp_error *error) {
    *searches = (plp_searches){.max_power = plp_case_switch(study, job, "max_power"),
                               .onset = plp_case_switch(study, job, "onset")};
    return plp_job_budget(study, job, &searches->budget, error);
}

plp_code plp_searches_check(const plp_searches *searches, bool noisy, plp_error *error) {
    if (searches->onset && !noisy) {
        return PLP_REFUSE(error, "onset: only the transient model tells when a pipe starts or "
                                 "circulates, which the others take for granted. Add --set "
                                 "model=transient");
    }
    return PLP_SUCCESS;
}

unsigned plp_searches_scope(const plp_searches *searches) {
    return (searches->max_power ? PLP_SCOPE_MAX_POWER : 0U) |
           (searches->onset ? PLP_SCOPE_ONSET : 0U);
}
