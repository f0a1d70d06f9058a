/* The long survey of docs/solver.md: survey MODEL DESIGNS [wide]. */
#include "tests/survey/survey.h"

#include <stdlib.h>
#include <string.h>

/* The costly checks take every so many designs. */
enum {
    ATTEMPT_EVERY = 3,
    FINE_EVERY = 70,
    SWEEP_EVERY = 30,
    BRUTE_UNSOLVED_EVERY = 90,
    BRUTE_SOLVED_EVERY = 400
};

typedef struct tally {
    long checked, failed;
    double worst;
} tally;

typedef struct findings {
    long statuses[PLP_STATUSES];
    long attempts[PLP_ATTEMPTS + 1];
    tally dense, rarefied, form, resolution, sweep, unsolved, solved;
} findings;

static void count(tally *t, const char *what, long index, double error, double limit) {
#pragma omp critical
    {
        t->checked++;
        t->failed += error > limit;
        t->worst = isfinite(error) ? fmax(t->worst, error) : t->worst;
        if (error > limit) {
            (void)fprintf(stderr, "design %ld: %s %g\n", index, what, error);
        }
    }
}

static void examine(plp_solver *solver, plp_kinsol *kinsol, const plp_design *design, long i,
                    findings *found) {
    const plp_result result = solve_alone(solver, design);
    const bool solved = result.status == PLP_OK;
#pragma omp atomic
    found->statuses[result.status]++;
    count(is_rarefied(design) ? &found->rarefied : &found->dense, "not_converged", i,
          result.status == PLP_NOT_CONVERGED, 0);
    count(&found->form, "malformed", i, !is_well_formed(&result), 0);
    if (solved && i % ATTEMPT_EVERY == 0) {
        const plp_attempt attempt = found_by(kinsol, design);
#pragma omp atomic
        found->attempts[attempt]++;
    }
    if (solved && !plp_design_model(design)->loop->lumped && i % FINE_EVERY == 0) {
        count(&found->resolution, "resolution", i, resolution_error(solver, *design, &result),
              2e-3);
    }
    if (result.status == PLP_NOT_CONVERGED) {
        return;
    }
    if (i % SWEEP_EVERY == 0) {
        const double error = sweep_error(solver, design, &result, (int)(i / SWEEP_EVERY % 8));
        count(&found->sweep, "in a sweep", i, error, 1e-5);
    }
    if (i % (solved ? BRUTE_SOLVED_EVERY : BRUTE_UNSOLVED_EVERY) == 0) {
        count(solved ? &found->solved : &found->unsolved, plp_status_name(result.status), i,
              is_beaten(design, &result), 0);
    }
}

static void print_findings(const findings *f) {
    for (int status = 0; status < PLP_STATUSES; status++) {
        printf("%-15s %ld\n", plp_status_name((plp_status)status), f->statuses[status]);
    }
    printf("not converged, with the sink's vapor pressure above the head: %ld of %ld; below: %ld "
           "of %ld\n",
           f->dense.failed, f->dense.checked, f->rarefied.failed, f->rarefied.checked);
    const long *by = f->attempts;
    printf("of a sample of the solved, by KINSOL %ld, continuation %ld, bracketing %ld, straddling "
           "%ld, another start %ld, more flow %ld\n",
           by[PLP_BY_KINSOL], by[PLP_BY_CONTINUATION], by[PLP_BY_BRACKETING], by[PLP_BY_STRADDLING],
           by[PLP_BY_OTHER_START], by[PLP_BY_MORE_FLOW]);
    printf("NaN, stale or unbalanced: %ld of %ld\n", f->form.failed, f->form.checked);
    printf("over 0.2 %% from 16 times finer: %ld of %ld (worst %.2g)\n", f->resolution.failed,
           f->resolution.checked, f->resolution.worst);
    printf("over 1e-5 from the same point in a sweep: %ld of %ld (worst %.2g)\n", f->sweep.failed,
           f->sweep.checked, f->sweep.worst);
    printf("refused, but solved by brute force: %ld of %ld\n", f->unsolved.failed,
           f->unsolved.checked);
    printf("solved, but with more flow by brute force: %ld of %ld\n", f->solved.failed,
           f->solved.checked);
}

int main(int argc, char **argv) {
    design_source source;
    if (argc < 3 || !design_source_open(&source, 1)) {
        (void)fputs("usage: survey resolved|kwon-kim DESIGNS [wide]\n", stderr);
        return 2;
    }
    const char *model = strcmp(argv[1], "kwon-kim") == 0 ? "kwon-kim" : "resolved";
    const long total = strtol(argv[2], NULL, 10);
    findings found = {0};
    long next = 0;
#pragma omp parallel
    {
        plp_solver *solver = plp_solver_create();
        plp_kinsol *kinsol = plp_kinsol_create();
        for (long i = 0; solver != NULL && kinsol != NULL && i < total;) {
            plp_design design;
#pragma omp critical
            {
                i = next++;
                design = random_design(&source, model);
                if (argc > 3) {
                    random_closures(&source, &design);
                } else {
                    usual_sink(&source, &design);
                }
            }
            if (i < total) {
                examine(solver, kinsol, &design, i, &found);
            }
        }
        plp_kinsol_free(kinsol);
        plp_solver_free(solver);
    }
    print_findings(&found);
    design_source_close(&source);
    return 0;
}
