/* Follows the solution of a softened pipe until the pipe is the true one. The path has folds, so
 * each step holds fixed whichever coordinate is changing fastest, and solves for the others. */
#include "solver/continuation.h"

/* A point of the path: the unknowns, then the logarithm of the softening factor. */
enum { STIFFNESS = PLP_UNKNOWNS, COORDINATES };

enum { CORRECTOR_BUDGET = 30, MOST_STRIDES = 150 };

typedef struct path {
    plp_loop *loop;
    plp_pipe pipe; /* the true one */
    bool straddles;
    int fixed; /* the coordinate held; stiffness takes its place among the unknowns */
    double trial[COORDINATES];
    double last[COORDINATES];
    double heading[COORDINATES]; /* largest component 1 or -1, and that one is `fixed` */
    plp_jacobian jacobian;
} path;

static void evaluate(void *context, const double *unknowns, double *residuals) {
    path *way = context;
    for (int i = 0; i < PLP_UNKNOWNS; i++) {
        way->trial[i == way->fixed ? STIFFNESS : i] = unknowns[i];
    }
    plp_loop *loop = way->loop;
    plp_pipe_soften(&way->pipe, exp(way->trial[STIFFNESS]), &loop->pipe);
    loop->pipe.straddles = way->straddles;
    loop->equations.evaluate(loop, way->trial, residuals);
}

static bool advance(path *way, double stride, double tolerance) {
    for (int i = 0; i < COORDINATES; i++) {
        way->trial[i] = way->last[i] + stride * way->heading[i];
    }
    plp_trial *trial = &way->loop->trial;
    for (int i = 0; i < PLP_UNKNOWNS; i++) {
        trial->unknowns[i] = way->trial[i == way->fixed ? STIFFNESS : i];
    }
    const plp_equations equations = {PLP_UNKNOWNS, evaluate, way};
    const bool solved =
        plp_broyden(&equations, PLP_UNKNOWNS, tolerance, CORRECTOR_BUDGET, &way->jacobian, trial);
    way->jacobian.known &= solved;
    return solved;
}

static void hold(path *way, int coordinate) {
    const double scale = fabs(way->heading[coordinate]);
    for (int i = 0; i < COORDINATES; i++) {
        way->heading[i] /= scale;
    }
    way->jacobian.known &= coordinate == way->fixed;
    way->fixed = coordinate;
}

static void accept(path *way) {
    int fastest = STIFFNESS;
    for (int i = COORDINATES - 1; i >= 0; i--) {
        way->heading[i] = way->trial[i] - way->last[i];
        way->last[i] = way->trial[i];
        fastest = fabs(way->heading[i]) > fabs(way->heading[fastest]) ? i : fastest;
    }
    hold(way, fastest);
}

bool plp_continue(plp_loop *loop, const plp_pipe *pipe, double softening) {
    path way = {.loop = loop, .pipe = *pipe, .fixed = STIFFNESS};
    for (int i = 0; i < PLP_UNKNOWNS; i++) {
        way.last[i] = loop->trial.unknowns[i];
    }
    way.last[STIFFNESS] = log(softening);
    way.heading[STIFFNESS] = 1;
    double stride = 1.5;
    bool wet = loop->turn.highest_quality < 1;
    for (int i = 0; i < MOST_STRIDES && stride > 1e-4; i++) {
        const double gain = way.heading[STIFFNESS];
        const bool final = way.last[STIFFNESS] + stride * gain >= 0 || way.last[STIFFNESS] > 0;
        if (final) {
            const int fixed = way.fixed;
            hold(&way, STIFFNESS);
            if (advance(&way, -way.last[STIFFNESS] * way.heading[STIFFNESS], PLP_TOLERANCE)) {
                loop->jacobian = way.jacobian;
                return true;
            }
            hold(&way, fixed);
            stride = plp_min(stride, fabs(way.last[STIFFNESS] / gain));
        } else if (advance(&way, stride, way.straddles ? 1e-6 : 1e-4)) {
            accept(&way);
            wet = loop->turn.highest_quality < 1;
            stride = plp_min(1.4 * stride, way.fixed == STIFFNESS ? 2 : 0.5);
            continue;
        }
        stride *= 0.35;
        if (stride < 0.02 && !way.straddles) {
            /* Plain integration has given out. Straddling is too slow to spend on dry-out. */
            way.straddles = true;
            stride = wet ? 0.3 : 0;
        }
    }
    return false;
}
