/* Warm starts: predicts the unknowns of a design from the designs solved just before it. */
#ifndef PLP_SOLVER_PREDICTOR_H
#define PLP_SOLVER_PREDICTOR_H

#include "models/design.h"
#include "solver/equations.h"

enum { PLP_PREDICTOR_DEPTH = 4 };

/* Start from {0}. */
typedef struct plp_predictor {
    plp_design design; /* the latest */
    int count;         /* of solutions that differ in `number` alone, the latest first */
    int number;
    double values[PLP_PREDICTOR_DEPTH];
    double unknowns[PLP_PREDICTOR_DEPTH][PLP_MAX_EQUATIONS];
} plp_predictor;

/* Moves on to `design`. Returns false if no earlier design is near it. */
bool plp_predictor_guess(plp_predictor *predictor, const plp_design *design, double *unknowns);

/* Records the solution of the design last given to plp_predictor_guess. */
void plp_predictor_record(plp_predictor *predictor, const double *unknowns);

#endif
