/* Newton's method with a line search, by KINSOL. One instance serves every system: a smaller one
 * is padded with equations that hold the spare unknowns at zero. */
#include "solver/equations.h"
#include "solver/sundials_compat.h"

#include <stdlib.h>

struct plp_kinsol {
    SUNContext context;
    void *memory;
    N_Vector unknowns;
    N_Vector scale;
    SUNMatrix matrix;
    SUNLinearSolver linear_solver;
    const plp_equations *equations;
};

static int residual(N_Vector unknowns, N_Vector residuals, void *data) {
    const plp_equations *equations = ((const plp_kinsol *)data)->equations;
    const double *in = N_VGetArrayPointer(unknowns);
    double *out = N_VGetArrayPointer(residuals);
    equations->evaluate(equations->context, in, out);
    double sum = 0;
    for (int i = 0; i < PLP_MAX_EQUATIONS; i++) {
        out[i] = i < equations->size ? out[i] : in[i];
        sum += out[i];
    }
    return isfinite(sum) ? 0 : 1; /* 1: KINSOL shortens its first step, or gives up */
}

static bool set_up(plp_kinsol *k) {
    if (!plp_quiet_context(&k->context)) {
        return false;
    }
    k->memory = KINCreate(k->context);
    k->unknowns = N_VNew_Serial(PLP_MAX_EQUATIONS, k->context);
    k->scale = N_VNew_Serial(PLP_MAX_EQUATIONS, k->context);
    k->matrix = SUNDenseMatrix(PLP_MAX_EQUATIONS, PLP_MAX_EQUATIONS, k->context);
    if (!plp_quiet_kinsol(k->memory) || k->unknowns == NULL || k->scale == NULL ||
        k->matrix == NULL) {
        return false;
    }
    N_VConst(1, k->scale);
    k->linear_solver = SUNLinSol_Dense(k->unknowns, k->matrix, k->context);
    return k->linear_solver != NULL && KINInit(k->memory, residual, k->unknowns) == KIN_SUCCESS &&
           KINSetLinearSolver(k->memory, k->linear_solver, k->matrix) == KINLS_SUCCESS &&
           KINSetUserData(k->memory, k) == KIN_SUCCESS &&
           KINSetFuncNormTol(k->memory, PLP_TOLERANCE) == KIN_SUCCESS &&
           KINSetScaledStepTol(k->memory, 1e-13) == KIN_SUCCESS &&
           KINSetRelErrFunc(k->memory, 1e-14) == KIN_SUCCESS &&
           KINSetMaxNewtonStep(k->memory, 2) == KIN_SUCCESS &&
           KINSetMaxSetupCalls(k->memory, 1) == KIN_SUCCESS &&
           KINSetMaxSubSetupCalls(k->memory, 1) == KIN_SUCCESS &&
           KINSetNumMaxIters(k->memory, 15) == KIN_SUCCESS;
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

bool plp_kinsol_solve(plp_kinsol *kinsol, const plp_equations *equations, plp_trial *trial) {
    double *unknowns = N_VGetArrayPointer(kinsol->unknowns);
    for (int i = 0; i < PLP_MAX_EQUATIONS; i++) {
        unknowns[i] = i < equations->size ? trial->unknowns[i] : 0;
    }
    kinsol->equations = equations;
    /* The flag says nothing that the residuals do not: KIN_STEP_LT_STPTOL, for one, is positive
     * and yet no solution. */
    (void)KINSol(kinsol->memory, kinsol->unknowns, KIN_LINESEARCH, kinsol->scale, kinsol->scale);
    for (int i = 0; i < equations->size; i++) {
        trial->unknowns[i] = unknowns[i];
    }
    plp_evaluate(equations, trial);
    return plp_largest_residual(trial, equations->size) <= PLP_TOLERANCE;
}
