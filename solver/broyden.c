/* Broyden's method on the inverse Jacobian: the corrector from a solved neighbour, whether in a
 * sweep, along a continuation or within a bracket. There one or two steps are enough, and a call of
 * KINSOL would cost more than they do. */
#include "solver/equations.h"

enum { N = PLP_MAX_EQUATIONS };

/* The loops below run over all N, which unrolls them: the inverse is zero past `size`. */

/* Writes the Newton step for the residuals, and returns its squared length. */
static double newton_step(const plp_jacobian *jacobian, int size, const double *residuals,
                          double *step) {
    double squares = 0;
    for (int i = 0; i < N; i++) {
        double sum = 0;
        for (int j = 0; j < N; j++) {
            sum -= jacobian->inverse[i][j] * (j < size ? residuals[j] : 0);
        }
        step[i] = sum;
        squares += sum * sum;
    }
    return squares;
}

/* The rank-one update after moving by `damping` times `step`, to where the old inverse gives the
 * step `next`. It is skipped where it would come near changing the determinant's sign. */
static void update(plp_jacobian *jacobian, double damping, const double *step, const double *next) {
    double along = 0;
    double squares = 0;
    double row[N] = {0};
    for (int i = 0; i < N; i++) {
        along += step[i] * (step[i] - next[i]);
        squares += step[i] * step[i];
        for (int j = 0; j < N; j++) {
            row[j] += step[i] * jacobian->inverse[i][j];
        }
    }
    if (!(along > 0.1 * damping * squares)) {
        return;
    }
    const double scale = 1 / along;
    for (int i = 0; i < N; i++) {
        const double miss = (next[i] + (damping - 1) * step[i]) * scale;
        for (int j = 0; j < N; j++) {
            jacobian->inverse[i][j] += miss * row[j];
        }
    }
}

/* A move is accepted if it shortens the Newton step (Deuflhard's test), which does not depend on
 * how the residuals are scaled. */
bool plp_broyden(const plp_equations *equations, int size, double tolerance, int budget,
                 plp_jacobian *jacobian, plp_trial *trial) {
    plp_evaluate(equations, trial);
    bool fresh = false;
    double caution = 1;
    while (plp_largest_residual(trial, size) > tolerance) {
        if (!jacobian->known) {
            plp_jacobian_at(equations, size, trial, jacobian);
            budget -= size;
            fresh = true;
        }
        if (!jacobian->known || budget-- <= 0 || caution < 1e-3) {
            return false;
        }
        double step[N];
        double next[N];
        const double squares = newton_step(jacobian, size, trial->residuals, step);
        const double damping = squares > PLP_LONGEST_STEP * PLP_LONGEST_STEP
                                   ? caution * PLP_LONGEST_STEP / sqrt(squares)
                                   : caution;
        plp_trial moved = *trial;
        for (int i = 0; i < N; i++) {
            moved.unknowns[i] += damping * step[i];
        }
        plp_evaluate(equations, &moved);
        const double shrink = newton_step(jacobian, size, moved.residuals, next) / squares;
        if (shrink < 1 || plp_largest_residual(&moved, size) <= tolerance) {
            *trial = moved;
            update(jacobian, damping, step, next);
            jacobian->known = shrink < 0.5 || (fresh && damping < 1 && shrink < 1 - damping);
            fresh = false;
            caution = 1;
        } else if (fresh) {
            caution *= 0.3;
        } else {
            jacobian->known = false;
        }
    }
    return true;
}
