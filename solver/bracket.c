/* Nested bracketing. Each level is a search in one unknown, whose residual is taken with the levels
 * inside it solved: by Broyden's method where that works, else by bracketing too. */
#include "solver/equations.h"

/* A trial with the inner levels solved. */
typedef struct probe {
    plp_trial trial;
    int sides[PLP_MAX_EQUATIONS];
    double value;
    double residual;
} probe;

enum { INNER_BUDGET = 30, MOST_SECANTS = 60, GOLDEN_SECTIONS = 12 };

typedef struct nest {
    const plp_equations *equations;
    plp_search *search;
    plp_trial *trial;
    probe first;                               /* the guess */
    bool restarted;                            /* whether the scan has begun again from above it */
    plp_jacobian jacobians[PLP_MAX_EQUATIONS]; /* of the levels inside each */
    int budget;                                /* probes left */
    bool broken; /* a level inside the scanned one met a jump instead of a root */
} nest;

/* Inner levels are solved more tightly, so that the outer ones see a smooth function. */
static double tolerance_of(int level) { return PLP_TOLERANCE * (level < 2 ? 0.01 : 0.1); }

static void search_level(nest *n, int level);

static bool bounded(const probe *p, int level) {
    bool any = false;
    for (int i = 0; i < level; i++) {
        any |= p->sides[i] != 0;
    }
    return any;
}

/* A probe that rests on a bound is no solution, so a rough balance is enough to say which bound. */
static bool settled(const nest *n, int level, const probe *p) {
    return n->broken || n->budget <= 0 ||
           fabs(p->residual) <= (bounded(p, level) ? 1e-4 : tolerance_of(level));
}

static bool inside_bounds(const nest *n, int size) {
    bool inside = true;
    for (int i = 0; i < size; i++) {
        inside &= n->trial->unknowns[i] >= n->search->lower[i] &&
                  n->trial->unknowns[i] <= n->search->upper[i];
    }
    return inside;
}

// NOLINTNEXTLINE(misc-no-recursion): at most PLP_MAX_EQUATIONS deep
static void solve_inner(nest *n, int level) {
    if (level == 0) {
        plp_evaluate(n->equations, n->trial);
        return;
    }
    bool free = level > 1;
    for (int i = 0; i < level; i++) {
        free &= n->search->sides[i] == 0;
    }
    const plp_trial start = *n->trial;
    plp_jacobian *jacobian = &n->jacobians[level];
    if (free &&
        plp_broyden(n->equations, level, tolerance_of(level - 1), INNER_BUDGET, jacobian,
                    n->trial) &&
        inside_bounds(n, level) && (!jacobian->known || jacobian->stable)) {
        return;
    }
    jacobian->known = false;
    *n->trial = start;
    search_level(n, level - 1);
}

static void resume(nest *n, int level, const probe *p) {
    n->trial->unknowns[level] = p->value;
    for (int i = 0; i < level; i++) {
        n->trial->unknowns[i] = p->trial.unknowns[i];
        n->search->sides[i] = p->sides[i];
    }
}

/* Starts the inner levels from those of `near`. */
static probe probe_at(nest *n, int level, const probe *near, double value) {
    if (near != NULL) {
        resume(n, level, near);
    }
    n->trial->unknowns[level] = fmin(fmax(value, n->search->lower[level]), n->search->upper[level]);
    n->budget--;
    solve_inner(n, level);
    probe p = {.trial = *n->trial, .value = n->trial->unknowns[level]};
    p.residual = isnan(p.trial.residuals[level]) ? 1e3 : p.trial.residuals[level];
    if (n->broken && level == n->search->scanned) {
        n->broken = false; /* the model breaks down where the flow is far too large */
        p.residual = 3;
    }
    for (int i = 0; i < level; i++) {
        p.sides[i] = n->search->sides[i];
    }
    return p;
}

/* Regula falsi with Anderson and Bjorck's weights, between a negative and a positive residual. */
static void close_in(nest *n, int level, probe old, probe latest) {
    double weight = old.residual;
    for (int i = 0; !settled(n, level, &latest); i++) {
        const double width = fabs(latest.value - old.value);
        const bool edge =
            level >= n->search->scanned && bounded(&old, level) != bounded(&latest, level);
        if (i == MOST_SECANTS || width < 1e-13 ||
            fabs(latest.residual - old.residual) > (edge ? 1e3 : 1e6) * width) {
            /* A jump. If one side rests on a bound, the solutions end here, short of a root. */
            if (edge && bounded(&old, level)) {
                resume(n, level, &old);
                plp_evaluate(n->equations, n->trial);
            }
            n->broken = level < n->search->scanned && fabs(latest.residual) > PLP_TOLERANCE;
            return;
        }
        const double share = i % 4 == 3 ? 0.5 : latest.residual / (latest.residual - weight);
        const probe p = probe_at(n, level, share < 0.5 ? &latest : &old,
                                 latest.value + share * (old.value - latest.value));
        if ((p.residual > 0) != (latest.residual > 0)) {
            old = latest;
            weight = old.residual;
        } else {
            const double factor = 1 - p.residual / latest.residual;
            weight *= factor > 0 ? factor : 0.5;
        }
        latest = p;
    }
}

/* Looks for a negative residual in a dip between three positive ones, by golden sections. */
static bool search_dip(nest *n, int level, probe low, probe middle, probe high) {
    for (int i = 0; i < GOLDEN_SECTIONS; i++) {
        const bool above = high.value - middle.value > middle.value - low.value;
        const double far = above ? high.value : low.value;
        const probe p = probe_at(n, level, &middle, middle.value + 0.382 * (far - middle.value));
        if (p.residual <= 0) {
            close_in(n, level, above ? high : middle, p);
            return true;
        }
        if (p.residual < middle.residual) {
            *(above ? &low : &high) = middle;
            middle = p;
        } else {
            *(above ? &high : &low) = p;
        }
    }
    return false;
}

/* Walks against the residual until its sign changes. The scanned unknown keeps to short steps, and
 * where the inner levels have no solution it starts again from well above. */
static void search_level(nest *n, int level) {
    const bool scanned = level == n->search->scanned;
    probe here = probe_at(n, level, NULL, n->trial->unknowns[level]);
    if (scanned && bounded(&here, level) && !n->restarted) {
        n->restarted = true;
        here = probe_at(n, level, &n->first, n->first.trial.unknowns[level] + 2);
    }
    probe before = here;
    double stride = scanned ? 0.5 : 0.1;
    while (!settled(n, level, &here)) {
        const int side = here.residual > 0 ? -1 : 1;
        if (here.value == (side < 0 ? n->search->lower : n->search->upper)[level]) {
            n->search->sides[level] = side;
            return;
        }
        const probe next = probe_at(n, level, &here, here.value + side * stride);
        if ((next.residual > 0) != (here.residual > 0)) {
            close_in(n, level, here, next);
            break;
        }
        if (scanned && side < 0 && here.residual < fmin(before.residual, next.residual)) {
            if (search_dip(n, level, next, here, before)) {
                break;
            }
            resume(n, level, &next);
            plp_evaluate(n->equations, n->trial);
        }
        before = here;
        here = next;
        stride *= scanned ? 1.15 : 2.5;
    }
    n->search->sides[level] = 0;
}

bool plp_bracket(const plp_equations *equations, plp_search *search, plp_trial *trial) {
    nest n = {.equations = equations,
              .search = search,
              .trial = trial,
              .first = {.trial = *trial},
              .budget = search->budget};
    for (int i = 0; i < PLP_MAX_EQUATIONS; i++) {
        search->sides[i] = 0;
    }
    search_level(&n, equations->size - 1);
    return n.budget > 0;
}
