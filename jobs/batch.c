#include "jobs/batch.h"

#include "jobs/sobol.h"
#include "models/model.h"

#include <math.h>
#include <stdatomic.h>
#include <stdlib.h>

typedef struct batch_run {
    const plp_ledger *ledger;
    const plp_batch *batch;
    plp_result *results;
    atomic_uint_least64_t solves, runs;
} batch_run;

static double most_runs(void) { return plp_key_find("runs")->maximum; }

unsigned plp_possible_repeats(const plp_design *design, double wanted) {
    return (unsigned)fmax(fmin(wanted, most_runs() / design->runs), 1);
}

static void solve_one(void *context, plp_solver *solver, size_t index) {
    batch_run *run = context;
    const plp_batch *batch = run->batch;
    const plp_ledger *ledger = run->ledger;
    plp_design design = batch->design(batch->context, index);
    design.runs = fmin(ceil(design.runs * batch->repeats), most_runs());
    design.seed = plp_derived_seed(ledger->seed, ledger->seeds + index);
    batch->solve(batch->context, solver, index, &design, &run->results[index]);
    run->runs += plp_design_model(&design)->noisy ? (uint64_t)design.runs : 0;
    run->solves += (uint64_t)ceil(batch->repeats);
    plp_parallel_progress(ledger->parallel, ledger->solves + run->solves, ledger->planned);
}

plp_code plp_batch_solve(plp_ledger *ledger, const plp_batch *batch, plp_result **results,
                         plp_error *error) {
    *results = malloc(batch->count * sizeof **results);
    if (*results == NULL) {
        return PLP_NO_MEMORY(error);
    }
    batch_run run = {ledger, batch, *results, 0, 0};
    plp_parallel_progress(ledger->parallel, ledger->solves, ledger->planned);
    PLP_TRY(plp_parallel_for(ledger->parallel, batch->count, solve_one, &run, error));
    ledger->seeds += batch->count;
    ledger->solves += run.solves;
    ledger->runs += run.runs;
    return PLP_SUCCESS;
}
