/* An optimization problem: its variables, its criteria, and how one candidate design is evaluated.
 */
#ifndef PLP_JOBS_OPTIMIZE_PROBLEM_H
#define PLP_JOBS_OPTIMIZE_PROBLEM_H

#include "io/case/condition.h"
#include "io/case/range.h"
#include "solver/point.h"

enum {
    PLP_MOST_VARIABLES = 12,
    PLP_MOST_CONSTRAINTS = 14,
    PLP_MOST_CRITERIA = 2 + PLP_MOST_CONSTRAINTS,
    PLP_EDGES = 2,
    PLP_MOST_SCORES = PLP_MOST_CRITERIA + PLP_EDGES
};

/* A continuous variable is a coordinate of a candidate's position; an enumerated one is a digit of
 * its combination. */
typedef struct plp_variable {
    const plp_range *range;
    bool continuous;
    size_t axis;
    size_t stride;
} plp_variable;

/* An objective or a constraint. Its score is `sign` times its value, so that less is better. */
typedef struct plp_criterion {
    plp_condition condition; /* of an objective, only the metric */
    double sign;
    const plp_output *error; /* the output that holds its standard error, or NULL */
} plp_criterion;

typedef struct plp_problem {
    plp_design design;
    plp_ranges varied;
    plp_variable variables[PLP_MOST_VARIABLES]; /* one for each of `varied` */
    size_t axes, combinations;
    plp_ranges envelope;
    uint64_t envelope_size;
    plp_criterion criteria[PLP_MOST_CRITERIA]; /* the objectives, then the constraints */
    size_t objectives, criteria_count;
    bool needs_max_power; /* a criterion is max_power */
    bool shows_max_power;
    bool noisy;     /* some design's model is */
    unsigned scope; /* the outputs that some design has */
    plp_unit_choice units;
    uint64_t seed;
    uint64_t budget; /* the most solves; 0 if not given */
} plp_problem;

/* Call plp_problem_free afterwards, even if this fails. */
plp_code plp_problem_read(plp_case *study, plp_problem *problem, plp_error *error);
void plp_problem_free(plp_problem *problem);

typedef struct plp_candidate {
    double position[PLP_MOST_VARIABLES]; /* 0..1 along each continuous range */
    size_t combination;
    bool uniform; /* with equal legs, whatever the variables say */

    /* Each the worst over the envelope: the criteria, then the edges. An edge's score reaches 1
     * where solutions end: at dry-out, and at the top of the fluid's range. */
    double score[PLP_MOST_SCORES];
    double error[PLP_MOST_CRITERIA]; /* the standard error of each score, or NaN */
    double violation;                /* 0 if feasible, infinite if the design has no scores */
    plp_status status;
    uint64_t worst; /* the point of the envelope that failed, or is worst for the first objective */
} plp_candidate;

/* A candidate with all its outputs, at its worst point. */
typedef struct plp_finding {
    plp_candidate candidate;
    plp_result result;
} plp_finding;

bool plp_variable_is_numeric(const plp_variable *variable);

/* Between a position and the value of a continuous variable. */
double plp_variable_value(const plp_variable *variable, double position);
double plp_variable_position(const plp_variable *variable, double value);

/* Which of its values an enumerated variable has in a combination. */
size_t plp_variable_digit(const plp_variable *variable, size_t combination);

/* The candidate's design at one point of the envelope. */
plp_design plp_candidate_design(const plp_problem *problem, const plp_candidate *candidate,
                                uint64_t point);

/* Takes the results at the points of the envelope, in their order from 0. False if this one fails,
 * and the verdict is then final. */
bool plp_candidate_take(const plp_problem *problem, plp_candidate *candidate, uint64_t point,
                        const plp_design *design, const plp_result *result);

/* Sets the violation from the scores. */
void plp_candidate_conclude(const plp_problem *problem, plp_candidate *candidate);

/* Fills in the candidate's verdict and returns the number of designs solved. Every solve starts
 * cold, so the verdict depends on nothing but the candidate. */
uint64_t plp_candidate_evaluate(const plp_problem *problem, plp_solver *solver,
                                plp_candidate *candidate);

bool plp_candidate_solved(const plp_candidate *candidate);
double plp_candidate_value(const plp_problem *problem, const plp_candidate *candidate,
                           size_t criterion);
bool plp_candidate_meets(const plp_problem *problem, const plp_candidate *candidate,
                         size_t constraint);

/* How much worse `candidate` is than `reference` in the first objective, as a fraction of the
 * latter's value. A temperature output counts from the sink, as its zero is arbitrary. */
double plp_candidate_loss(const plp_problem *problem, const plp_candidate *candidate,
                          const plp_candidate *reference);
/* The standard error of that loss, for candidates that were solved apart. */
double plp_candidate_loss_error(const plp_problem *problem, const plp_candidate *candidate,
                                const plp_candidate *reference);
/* By two standard errors or more, or at all where there are none. */
bool plp_candidate_clearly_beats(const plp_problem *problem, const plp_candidate *candidate,
                                 const plp_candidate *reference);
bool plp_counts_from_sink(const plp_metric *metric);

/* One objective to minimize, with a cap on the score of the other (infinite for none). */
typedef struct plp_goal {
    size_t objective;
    double cap;
} plp_goal;

/* Candidates rank by violation, the cap's included, and then by score. */
typedef struct plp_merit {
    double violation, score;
} plp_merit;

plp_merit plp_goal_merit(const plp_goal *goal, const plp_candidate *candidate);
int plp_merit_compare(plp_merit a, plp_merit b);
bool plp_goal_prefers(const plp_goal *goal, const plp_candidate *a, const plp_candidate *b);

#endif
