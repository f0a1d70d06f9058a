/* A small system of scaled equations, and the three ways of solving it. */
#ifndef PLP_SOLVER_EQUATIONS_H
#define PLP_SOLVER_EQUATIONS_H

#include <math.h>
#include <stdbool.h>
#include <stddef.h>

enum { PLP_MAX_EQUATIONS = 4 };

/* A system is solved when every residual is within this, and only then. */
#define PLP_TOLERANCE 1e-8

typedef struct plp_equations {
    int size;
    void (*evaluate)(void *context, const double *unknowns, double *residuals);
    void *context;
} plp_equations;

/* After any solve, `residuals` and the context hold the evaluation at `unknowns`. */
typedef struct plp_trial {
    double unknowns[PLP_MAX_EQUATIONS];
    double residuals[PLP_MAX_EQUATIONS];
} plp_trial;

static inline void plp_evaluate(const plp_equations *equations, plp_trial *trial) {
    equations->evaluate(equations->context, trial->unknowns, trial->residuals);
}

/* The largest of the first `size` residuals; infinite if one is not a number. */
static inline double plp_largest_residual(const plp_trial *trial, int size) {
    double largest = 0;
    for (int i = 0; i < size; i++) {
        const double residual = isnan(trial->residuals[i]) ? INFINITY : fabs(trial->residuals[i]);
        largest = residual > largest ? residual : largest;
    }
    return largest;
}

/* No step of Newton's method is longer, as the unknowns are of order one. */
#define PLP_LONGEST_STEP 1.2

typedef struct plp_matrix {
    double rows[PLP_MAX_EQUATIONS][PLP_MAX_EQUATIONS];
} plp_matrix;

typedef struct plp_jacobian {
    double inverse[PLP_MAX_EQUATIONS][PLP_MAX_EQUATIONS];
    bool known;
    bool stable; /* its determinant is positive */
} plp_jacobian;

/* Differences the first `size` equations at an evaluated trial. The context is left elsewhere. */
void plp_jacobian_at(const plp_equations *equations, int size, const plp_trial *trial,
                     plp_jacobian *jacobian);

/* Multiplies the Jacobian by `ratio` from the right. */
void plp_jacobian_correct(plp_jacobian *jacobian, int size, const plp_matrix *ratio);

/* ---- Broyden's method: from a solved neighbour ---- */

/* Solves the first `size` equations for the first `size` unknowns within about `budget`
 * evaluations, starting from the Jacobian given if that is known. */
bool plp_broyden(const plp_equations *equations, int size, double tolerance, int budget,
                 plp_jacobian *jacobian, plp_trial *trial);

/* ---- KINSOL: from a first guess ---- */

typedef struct plp_kinsol plp_kinsol;

plp_kinsol *plp_kinsol_create(void);
void plp_kinsol_free(plp_kinsol *kinsol);
/* Solves all the equations; otherwise as plp_broyden. */
bool plp_kinsol_solve(plp_kinsol *kinsol, const plp_equations *equations, double tolerance,
                      int budget, plp_jacobian *jacobian, plp_trial *trial);

/* ---- Nested bracketing: slow, and sure ---- */

typedef struct plp_search {
    double lower[PLP_MAX_EQUATIONS];
    double upper[PLP_MAX_EQUATIONS];
    int scanned;                  /* the unknown whose largest root is wanted */
    int budget;                   /* the most trials to spend */
    int sides[PLP_MAX_EQUATIONS]; /* on return: -1 or 1 for an unknown that ended on that bound */
} plp_search;

/* Brackets the last equation in the last unknown, solving those before it in the same way at each
 * trial. Each residual must rise with its own unknown through the roots that are wanted.
 * Returns false if the budget ran out. */
bool plp_bracket(const plp_equations *equations, plp_search *search, plp_trial *trial);

#endif
