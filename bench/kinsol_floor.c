/* The least that one KINSOL call a point can cost: one reused instance on a linear 3 by 3 system,
 * so one difference Jacobian and one Newton step. Prints the CPU seconds of a solve. */
#include "solver/sundials_compat.h"

#include <math.h>
#include <stdio.h>
#include <time.h>

enum { SIZE = 3, SOLVES = 500000 };

/* The root is (1, 2, 3) times the load. */
static int residual(N_Vector unknowns, N_Vector residuals, void *data) {
    const double load = *(const double *)data;
    const double *x = N_VGetArrayPointer(unknowns);
    double *r = N_VGetArrayPointer(residuals);
    r[0] = 2 * x[0] + x[1] - 4 * load;
    r[1] = 2 * x[1] + x[2] - 7 * load;
    r[2] = 2 * x[2] + x[0] - 7 * load;
    return 0;
}

static bool time_solves(void *kinsol, N_Vector unknowns, N_Vector scale) {
    double load = 1;
    bool solved = KINSetUserData(kinsol, &load) == KIN_SUCCESS;
    const clock_t start = clock();
    for (int i = 0; solved && i < SOLVES; i++) {
        load = 1 + 1e-3 * (i % 100);
        solved = KINSol(kinsol, unknowns, KIN_NONE, scale, scale) == KIN_SUCCESS &&
                 fabs(N_VGetArrayPointer(unknowns)[2] - 3 * load) < 1e-7;
    }
    const double seconds = (double)(clock() - start) / CLOCKS_PER_SEC;
    return solved && printf("%g\n", seconds / SOLVES) > 0;
}

int main(void) {
    SUNContext context = NULL;
    if (!plp_quiet_context(&context)) {
        return 1;
    }
    void *kinsol = KINCreate(context);
    N_Vector unknowns = N_VNew_Serial(SIZE, context);
    N_Vector scale = N_VNew_Serial(SIZE, context);
    SUNMatrix matrix = SUNDenseMatrix(SIZE, SIZE, context);
    SUNLinearSolver linear_solver = NULL;
    bool done = kinsol != NULL && unknowns != NULL && scale != NULL && matrix != NULL;
    if (done) {
        N_VConst(1, unknowns);
        N_VConst(1, scale);
        linear_solver = SUNLinSol_Dense(unknowns, matrix, context);
        done = linear_solver != NULL && KINInit(kinsol, residual, unknowns) == KIN_SUCCESS &&
               KINSetLinearSolver(kinsol, linear_solver, matrix) == KINLS_SUCCESS &&
               KINSetFuncNormTol(kinsol, 1e-8) == KIN_SUCCESS &&
               time_solves(kinsol, unknowns, scale);
    }
    KINFree(&kinsol);
    SUNLinSolFree(linear_solver);
    SUNMatDestroy(matrix);
    N_VDestroy(scale);
    N_VDestroy(unknowns);
    SUNContext_Free(&context);
    if (!done) {
        fputs("KINSOL failed\n", stderr);
    }
    return done ? 0 : 1;
}
