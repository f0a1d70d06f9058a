/* The inverse of a small Jacobian, from differences. */
#include "solver/equations.h"

enum { N = PLP_MAX_EQUATIONS };

/* Gauss-Jordan elimination on [matrix | right sides]. Returns the determinant. */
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

/* Takes the right half of the eliminated rows as the inverse. */
static void adopt(double rows[N][2 * N], int size, plp_jacobian *jacobian) {
    const double determinant = invert(rows, size);
    jacobian->known = isfinite(determinant) && determinant != 0;
    jacobian->stable = determinant > 0;
    for (int i = 0; i < N; i++) {
        for (int j = 0; j < N; j++) {
            jacobian->inverse[i][j] = rows[i][N + j];
        }
    }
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
    adopt(rows, size, jacobian);
}

void plp_jacobian_correct(plp_jacobian *jacobian, int size, const plp_matrix *ratio) {
    double rows[N][2 * N] = {{0}};
    for (int i = 0; i < size; i++) {
        for (int j = 0; j < size; j++) {
            rows[i][j] = ratio->rows[i][j];
            rows[i][N + j] = jacobian->inverse[i][j];
        }
    }
    const bool stable = jacobian->stable;
    adopt(rows, size, jacobian);
    /* Only differences decide the sign; an update that changes it is wrong. */
    jacobian->known &= jacobian->stable;
    jacobian->stable = stable;
}
