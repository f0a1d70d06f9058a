/* Broyden's method on the inverse Jacobian. A neighbour's Jacobian is nearly as good as a fresh
 * one, and KINSOL cannot carry one over or update it, so this goes first. */
#include "solver/equations.h"

enum { N = PLP_MAX_EQUATIONS };

static const double longest_step = 1.2;

/* Gauss-Jordan elimination on [matrix | identity]. Returns the determinant. */
static double invert(double rows[N][2 * N], int size) {
    double determinant = 1;
    for (int column = 0; column < size; column++) {
        int best = column;
        for (int i = column + 1; i < size; i++) {
            best = fabs(rows[i][column]) > fabs(rows[best][column]) ? i : best;
        }
        const double pivot = rows[best][column];
        const double scale = 1 / pivot;
        determinant *= best == column ? pivot : -pivot;
        for (int j = 0; j < 2 * N; j++) {
            const double value = rows[best][j];
            rows[best][j] = rows[column][j];
            rows[column][j] = value * scale;
        }
        for (int i = 0; i < size; i++) {
            const double factor = i == column ? 0 : rows[i][column];
            for (int j = 0; j < 2 * N; j++) {
                rows[i][j] -= factor * rows[column][j];
            }
        }
    }
    return determinant;
}

void plp_jacobian_at(const plp_equations *equations, int size, const plp_trial *trial,
                     plp_jacobian *jacobian) {
    const double step = 1e-6;
    double rows[N][2 * N] = {{0}};
    for (int j = 0; j < size; j++) {
        plp_trial moved = *trial;
        moved.unknowns[j] += step;
        plp_evaluate(equations, &moved);
        for (int i = 0; i < size; i++) {
            rows[i][j] = (moved.residuals[i] - trial->residuals[i]) * (1 / step);
        }
        rows[j][N + j] = 1;
    }
    const double determinant = invert(rows, size);
    jacobian->known = isfinite(determinant) && determinant != 0;
    jacobian->stable = determinant > 0;
    for (int i = 0; i < N; i++) {
        for (int j = 0; j < N; j++) {
            jacobian->inverse[i][j] = rows[i][N + j];
        }
    }
}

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
        const double damping = squares > longest_step * longest_step
                                   ? caution * longest_step / sqrt(squares)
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
