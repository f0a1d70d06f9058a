#include "solver/runs/ensemble.h"

#include "models/hazards.h"
#include "models/transient/build.h"
#include "solver/runs/outcome.h"
#include "solver/runs/report.h"

#include <stdlib.h>

typedef struct ensemble {
    const plp_mesh *mesh;
    const plp_host *host;
    plp_recording *recording;
    plp_outcome *outcomes;
} ensemble;

static void make_run(void *argument, size_t index) {
    const ensemble *runs = argument;
    plp_make_run(runs->mesh, (int)index, runs->host, index == 0 ? runs->recording : NULL,
                 &runs->outcomes[index]);
}

/* A fault of any run refuses the design, and so does a limit that half of them meet. */
static plp_reason common_reason(const plp_outcome *outcomes, size_t count) {
    size_t votes[PLP_REASONS] = {0};
    plp_reason most = PLP_REASON_NONE;
    for (size_t i = 0; i < count; i++) {
        const plp_reason reason = outcomes[i].reason;
        if (plp_is_fault(reason)) {
            return reason;
        }
        votes[reason]++;
        if (reason != PLP_REASON_NONE && (most == PLP_REASON_NONE || votes[reason] > votes[most])) {
            most = reason;
        }
    }
    return 2 * votes[PLP_REASON_NONE] > count ? PLP_REASON_NONE : most;
}

static void solve_runs(ensemble *runs, size_t count, plp_result *result) {
    plp_host_spread(runs->host, count, make_run, runs);
    const plp_reason reason = common_reason(runs->outcomes, count);
    if (reason != PLP_REASON_NONE) {
        plp_result_refuse(result, reason);
    } else {
        plp_transient_report(runs->mesh, runs->outcomes, count, result);
    }
}

void plp_transient_solve(const plp_design *design, const plp_host *host, plp_recording *recording,
                         plp_result *result) {
    const plp_reason outside = plp_sink_outside_range(design);
    if (outside != PLP_REASON_NONE) {
        plp_result_refuse(result, outside);
        return;
    }
    const size_t count = (size_t)design->runs;
    plp_mesh mesh;
    ensemble runs = {&mesh, host, recording, calloc(count, sizeof(plp_outcome))};
    const bool built = plp_mesh_create(design, &mesh) && runs.outcomes != NULL;
    if (built) {
        solve_runs(&runs, count, result);
    } else {
        plp_result_refuse(result, PLP_REASON_NO_MEMORY);
    }
    free(runs.outcomes);
    if (built && recording != NULL) {
        recording->mesh = mesh;
    } else {
        plp_mesh_free(&mesh);
    }
}
