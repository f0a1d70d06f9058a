/* Newton's method with a line search, by KINSOL.
 *
 * KINSOL is given the residuals times the inverse of a recent Jacobian. Its line search then
 * shortens the Newton step (Deuflhard's test), which does not depend on how the residuals are
 * scaled, and its Jacobian starts as the identity. Broyden's update keeps that current. Once the
 * update no longer serves, the pass ends, and the next begins with fresh differences.
 *
 * One instance serves every system: a smaller one is padded with unknowns that stay at zero. */
#include "solver/equations.h"
#include "solver/sundials_compat.h"

#include <float.h>
#include <stdlib.h>
#include <string.h>

enum { N = PLP_MAX_EQUATIONS };
enum { MOST_BACKTRACKS = 5 };
enum { GO_ON = 0, SHORTEN_STEP = 1, END_PASS = -1 }; /* what a callback tells KINSOL */

typedef struct iterate {
    plp_trial trial;
    double scaled[N]; /* the residuals as KINSOL sees them */
} iterate;

/* One call of KINSol. */
typedef struct newton_pass {
    const plp_equations *equations;
    const plp_jacobian *jacobian; /* that scales the residuals */
    double tolerance;
    int budget;              /* evaluations left */
    bool fresh;              /* whether the Jacobian was differenced at the accepted iterate */
    int tries;               /* evaluations since the latest accepted step */
    plp_matrix ratio;        /* the Jacobian of the scaled residuals */
    int kept;                /* directions of earlier steps, along which the Jacobian is right */
    double directions[N][N]; /* orthonormal */
    iterate accepted, latest;
} newton_pass;

struct plp_kinsol {
    SUNContext context;
    void *memory;
    N_Vector unknowns;
    N_Vector scale;
    SUNMatrix matrix;
    SUNLinearSolver linear_solver;
    newton_pass pass;
};

static double dot(const double *a, const double *b) {
    double sum = 0;
    for (int i = 0; i < N; i++) {
        sum += a[i] * b[i];
    }
    return sum;
}

static bool is_solved(const newton_pass *pass, const plp_trial *trial) {
    return plp_largest_residual(trial, pass->equations->size) <= pass->tolerance;
}

/* The tolerance is on the true residuals, so within it the scaled ones count as zero. */
static void scale_residuals(const newton_pass *pass, iterate *at) {
    double residuals[N] = {0};
    if (!is_solved(pass, &at->trial)) {
        memcpy(residuals, at->trial.residuals, (size_t)pass->equations->size * sizeof *residuals);
    }
    for (int i = 0; i < N; i++) {
        at->scaled[i] = dot(pass->jacobian->inverse[i], residuals);
    }
}

static bool has_improved(const newton_pass *pass) {
    return pass->tries > 0 && dot(pass->latest.scaled, pass->latest.scaled) <
                                  0.99 * dot(pass->accepted.scaled, pass->accepted.scaled);
}

static int give_residuals(N_Vector unknowns, N_Vector residuals, void *data) {
    newton_pass *pass = data;
    const double *in = N_VGetArrayPointer(unknowns);
    bool moved = false;
    for (int i = 0; i < N; i++) {
        moved |= in[i] != pass->latest.trial.unknowns[i];
    }
    if (moved) {
        /* A step that fails on an updated Jacobian may not lead downhill at all, and a shortened
         * one that does needs no lengthening. */
        if (pass->budget <= 0 || has_improved(pass) ||
            pass->tries > (pass->fresh ? MOST_BACKTRACKS : 0)) {
            return END_PASS;
        }
        pass->budget--;
        pass->tries++;
        memcpy(pass->latest.trial.unknowns, in, sizeof pass->latest.trial.unknowns);
        plp_evaluate(pass->equations, &pass->latest.trial);
        scale_residuals(pass, &pass->latest);
    }
    memcpy(N_VGetArrayPointer(residuals), pass->latest.scaled, sizeof pass->latest.scaled);
    return isfinite(dot(pass->latest.scaled, pass->latest.scaled)) ? GO_ON : SHORTEN_STEP;
}

/* The part of a step across the steps before it, so that an update along it keeps what they showed
 * (Gay and Schnabel). If little is left, they are forgotten. */
static void take_novel_part(newton_pass *pass, const double *step, double *novel) {
    memcpy(novel, step, N * sizeof *novel);
    for (int k = 0; k < pass->kept; k++) {
        const double along = dot(novel, pass->directions[k]);
        for (int i = 0; i < N; i++) {
            novel[i] -= along * pass->directions[k][i];
        }
    }
    if (pass->kept == N - 1 || dot(novel, novel) < 0.01 * dot(step, step)) {
        memcpy(novel, step, N * sizeof *novel);
        pass->kept = 0;
    }
    const double per_length = 1 / sqrt(dot(novel, novel));
    for (int i = 0; i < N; i++) {
        pass->directions[pass->kept][i] = novel[i] * per_length;
    }
    pass->kept++;
}

/* Broyden's update for the step to the latest iterate. Returns whether it can be trusted: the step
 * has done much of what the Jacobian promised. */
static bool accept_step(newton_pass *pass) {
    const iterate *from = &pass->accepted;
    const iterate *to = &pass->latest;
    double step[N];
    double promised[N];
    double miss[N];
    for (int i = 0; i < N; i++) {
        step[i] = to->trial.unknowns[i] - from->trial.unknowns[i];
    }
    for (int i = 0; i < N; i++) {
        promised[i] = dot(pass->ratio.rows[i], step);
        miss[i] = to->scaled[i] - from->scaled[i] - promised[i];
    }
    const bool trusted = dot(miss, miss) < 0.6 * dot(promised, promised);
    double novel[N];
    take_novel_part(pass, step, novel);
    const double per_length = 1 / dot(novel, novel);
    for (int i = 0; trusted && i < N; i++) {
        for (int j = 0; j < N; j++) {
            pass->ratio.rows[i][j] += miss[i] * novel[j] * per_length;
        }
    }
    pass->accepted = *to;
    pass->fresh = false;
    pass->tries = 0;
    return trusted;
}

/* KINSOL calls this at the start and after each step that it accepts. */
static int give_jacobian(N_Vector unknowns, N_Vector residuals, SUNMatrix matrix, void *data,
                         N_Vector scratch, N_Vector more_scratch) {
    (void)unknowns, (void)residuals, (void)scratch, (void)more_scratch;
    newton_pass *pass = data;
    if (pass->tries > 0 && !accept_step(pass)) {
        return END_PASS;
    }
    for (int i = 0; i < N; i++) {
        for (int j = 0; j < N; j++) {
            SM_ELEMENT_D(matrix, i, j) = pass->ratio.rows[i][j];
        }
    }
    return GO_ON;
}

static bool set_up(plp_kinsol *k) {
    if (!plp_quiet_context(&k->context)) {
        return false;
    }
    k->memory = KINCreate(k->context);
    k->unknowns = N_VNew_Serial(N, k->context);
    k->scale = N_VNew_Serial(N, k->context);
    k->matrix = SUNDenseMatrix(N, N, k->context);
    if (!plp_quiet_kinsol(k->memory) || k->unknowns == NULL || k->scale == NULL ||
        k->matrix == NULL) {
        return false;
    }
    N_VConst(1, k->scale);
    k->linear_solver = SUNLinSol_Dense(k->unknowns, k->matrix, k->context);
    return k->linear_solver != NULL &&
           KINInit(k->memory, give_residuals, k->unknowns) == KIN_SUCCESS &&
           KINSetLinearSolver(k->memory, k->linear_solver, k->matrix) == KINLS_SUCCESS &&
           KINSetJacFn(k->memory, give_jacobian) == KINLS_SUCCESS &&
           KINSetUserData(k->memory, &k->pass) == KIN_SUCCESS &&
           KINSetFuncNormTol(k->memory, DBL_MIN) == KIN_SUCCESS &&
           KINSetScaledStepTol(k->memory, 1e-15) == KIN_SUCCESS &&
           KINSetMaxNewtonStep(k->memory, PLP_LONGEST_STEP) == KIN_SUCCESS &&
           KINSetMaxSetupCalls(k->memory, 1) == KIN_SUCCESS &&
           KINSetNoResMon(k->memory, SUNTRUE) == KIN_SUCCESS;
}

plp_kinsol *plp_kinsol_create(void) {
    plp_kinsol *kinsol = calloc(1, sizeof *kinsol);
    if (kinsol != NULL && !set_up(kinsol)) {
        plp_kinsol_free(kinsol);
        return NULL;
    }
    return kinsol;
}

void plp_kinsol_free(plp_kinsol *kinsol) {
    if (kinsol == NULL) {
        return;
    }
    KINFree(&kinsol->memory);
    SUNLinSolFree(kinsol->linear_solver);
    SUNMatDestroy(kinsol->matrix);
    N_VDestroy(kinsol->scale);
    N_VDestroy(kinsol->unknowns);
    if (kinsol->context != NULL) {
        SUNContext_Free(&kinsol->context);
    }
    free(kinsol);
}

/* Moves an evaluated trial as far as one Jacobian takes it. */
static void run_pass(plp_kinsol *kinsol, plp_trial *trial) {
    newton_pass *pass = &kinsol->pass;
    pass->tries = pass->kept = 0;
    pass->latest.trial = *trial;
    for (int i = 0; i < N; i++) {
        for (int j = 0; j < N; j++) {
            pass->ratio.rows[i][j] = i == j;
        }
    }
    scale_residuals(pass, &pass->latest);
    pass->accepted = pass->latest;
    memcpy(N_VGetArrayPointer(kinsol->unknowns), trial->unknowns, sizeof trial->unknowns);
    /* The flag says nothing that the residuals do not: KIN_STEP_LT_STPTOL, for one, is positive
     * and yet no solution. */
    (void)KINSol(kinsol->memory, kinsol->unknowns, KIN_LINESEARCH, kinsol->scale, kinsol->scale);
    const bool advanced = is_solved(pass, &pass->latest.trial) || has_improved(pass);
    *trial = advanced ? pass->latest.trial : pass->accepted.trial;
    pass->fresh &= !advanced;
}

bool plp_kinsol_solve(plp_kinsol *kinsol, const plp_equations *equations, double tolerance,
                      int budget, plp_jacobian *jacobian, plp_trial *trial) {
    newton_pass *pass = &kinsol->pass;
    *pass = (newton_pass){
        .equations = equations, .jacobian = jacobian, .tolerance = tolerance, .budget = budget};
    plp_evaluate(equations, trial);
    while (!is_solved(pass, trial)) {
        pass->fresh = !jacobian->known;
        if (pass->fresh) {
            plp_jacobian_at(equations, equations->size, trial, jacobian);
            pass->budget -= equations->size;
        }
        if (!jacobian->known) {
            return false;
        }
        run_pass(kinsol, trial);
        if (is_solved(pass, trial)) {
            plp_jacobian_correct(jacobian, equations->size, &pass->ratio);
        } else if (pass->fresh || pass->budget <= 0) {
            return false;
        } else {
            jacobian->known = false;
        }
    }
    return true;
}
