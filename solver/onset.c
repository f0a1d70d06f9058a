/* First the power is doubled and halved until every limit lies between two trials. Then each trial
 * goes to the limit that is least certain, near its estimate. Every trial has a seed of its own. */
#include "solver/onset.h"

#include "solver/threshold.h"

#include <math.h>

typedef enum limit { STARTUP, CIRCULATION, FAILURE, LIMITS } limit;
enum { SOLVES_PER_LIMIT = 20 };

static const double STRIDE = 2;
static const double REACH = 1024;            /* from the first power, up and down */
static const double NARROWEST_GAP = 1.15;    /* in which an onset is sought below a failure */
static const double MARGIN = 4;              /* a limit may lie so far outside its bracket */
static const double GOOD_ENOUGH = 0.01;      /* a relative error */
static const double FIRST_POWER_A_TURN = 10; /* W, for a design heated by a source temperature */

typedef struct trial {
    double power;
    plp_status status;
    plp_regime regime;
    bool drifting;
    limit purpose; /* the one that it refines, else LIMITS */
} trial;

typedef struct limit_search {
    trial trials[PLP_MOST_OUTCOMES];
    size_t count;
    double first_power, highest_allowed;
} limit_search;

typedef enum verdict { UNBRACKETED, BRACKETED, NEVER, ALWAYS } verdict;

typedef struct finding {
    verdict verdict;
    double next_power;       /* unless NEVER or ALWAYS */
    const trial *first;      /* the lowest beyond the limit, or NULL */
    plp_threshold threshold; /* if BRACKETED */
} finding;

/* ---- Reading the trials ---- */

static bool is_carried(const trial *tried) { return tried->status == PLP_OK; }

/* A trial that merely did not converge says nothing. */
static bool has_failed(const trial *tried) {
    return tried->status != PLP_OK && tried->status != PLP_NOT_CONVERGED;
}

static bool has_started(const trial *tried) {
    return is_carried(tried) && tried->regime != PLP_STOPPED;
}

static bool circulates(const trial *tried) {
    return is_carried(tried) && tried->regime == PLP_CIRCULATING;
}

static bool is_any(const trial *tried) { return tried != NULL; }

typedef bool (*trial_test)(const trial *tried);
static const trial_test is_beyond[LIMITS] = {has_started, circulates, has_failed};

/* The lowest trial above `power` that passes the test, or NULL. */
static const trial *lowest_above(const limit_search *search, trial_test test, double power) {
    const trial *found = NULL;
    for (const trial *tried = search->trials; tried < search->trials + search->count; tried++) {
        if (test(tried) && tried->power > power && (found == NULL || tried->power < found->power)) {
            found = tried;
        }
    }
    return found;
}

/* The highest power under `power` that passes the test, or 0. */
static double highest_below(const limit_search *search, trial_test test, double power) {
    double found = 0;
    for (const trial *tried = search->trials; tried < search->trials + search->count; tried++) {
        if (test(tried) && tried->power < power) {
            found = fmax(found, tried->power);
        }
    }
    return found;
}

/* ---- Bracketing ---- */

static finding go_down(const limit_search *search, verdict at_the_end) {
    const double lowest = lowest_above(search, is_any, 0)->power;
    const bool far = lowest * STRIDE * STRIDE <= search->first_power;
    const double next = lowest / (far ? STRIDE * STRIDE : STRIDE);
    return (finding){.verdict = next * REACH < search->first_power ? at_the_end : UNBRACKETED,
                     .next_power = next};
}

static finding go_up(const limit_search *search) {
    const double next = STRIDE * highest_below(search, is_any, INFINITY);
    return (finding){.verdict = next > search->highest_allowed ? NEVER : UNBRACKETED,
                     .next_power = next};
}

/* For an onset that no trial has shown: it may still lie just below a failure. */
static finding seek_onset(const limit_search *search) {
    const double carried = highest_below(search, is_carried, INFINITY);
    if (carried == 0) {
        return go_down(search, NEVER);
    }
    const trial *failed = lowest_above(search, has_failed, carried);
    if (failed == NULL) {
        return go_up(search);
    }
    return (finding){.verdict = failed->power > NARROWEST_GAP * carried ? UNBRACKETED : NEVER,
                     .next_power = sqrt(carried * failed->power)};
}

/* ---- Refining ---- */

/* Above its first sighting, only a limit's own trials count: a pipe may well stop circulating again
 * at a higher power, where other limits are sought. */
static finding refine(const limit_search *search, limit sought, const trial *first, double below) {
    plp_outcome outcomes[PLP_MOST_OUTCOMES] = {0};
    size_t count = 0;
    size_t own = 0;
    for (const trial *tried = search->trials; tried < search->trials + search->count; tried++) {
        own += tried->purpose == sought;
        if (tried->status != PLP_NOT_CONVERGED &&
            (tried->purpose == sought || tried->power <= first->power)) {
            outcomes[count++] = (plp_outcome){tried->power, is_beyond[sought](tried)};
        }
    }
    const double lowest = fmax(below, first->power / (MARGIN * MARGIN)) / MARGIN;
    const plp_threshold threshold =
        plp_threshold_estimate(outcomes, count, lowest, first->power * MARGIN);
    /* Trials to either side of the estimate also show how wide the change is. */
    const double aside = (own % 2 == 0 ? -0.5 : 0.5) * threshold.relative_error;
    return (finding){BRACKETED, threshold.level * exp(aside), first, threshold};
}

static finding assess(const limit_search *search, limit sought) {
    const trial *carried = lowest_above(search, is_carried, 0);
    const double from = sought == FAILURE && carried != NULL ? carried->power : 0;
    const trial *first = lowest_above(search, is_beyond[sought], from);
    if (first == NULL) {
        return sought == FAILURE ? go_up(search) : seek_onset(search);
    }
    const double below = highest_below(search, is_carried, first->power);
    if (below > 0) {
        return refine(search, sought, first, below);
    }
    finding found = go_down(search, ALWAYS);
    found.first = first;
    return found;
}

static bool is_wanted(const plp_searches *searches, limit sought) {
    return sought == FAILURE ? searches->max_power : searches->onset;
}

/* False if there is nothing more to learn. */
static bool choose_trial(const limit_search *search, const plp_searches *searches, trial *next) {
    *next = (trial){.power = search->first_power, .purpose = LIMITS};
    if (search->count == 0) {
        return true;
    }
    double largest_error = GOOD_ENOUGH;
    for (limit sought = 0; sought < LIMITS; sought++) {
        if (!is_wanted(searches, sought)) {
            continue;
        }
        const finding found = assess(search, sought);
        if (found.verdict == UNBRACKETED) {
            *next = (trial){.power = found.next_power, .purpose = LIMITS};
            return true;
        }
        if (found.verdict == BRACKETED && found.threshold.relative_error > largest_error) {
            largest_error = found.threshold.relative_error;
            *next = (trial){.power = fmin(found.next_power, search->highest_allowed),
                            .purpose = sought};
        }
    }
    return next->purpose != LIMITS;
}

/* ---- Reporting ---- */

/* A rare sighting is no onset, if the power for half of the seeds lies beyond all that showed it or
 * all that were carried. */
static bool was_a_fluke(const limit_search *search, limit sought, const finding *found) {
    const double level = found->threshold.level;
    const bool capped = lowest_above(search, has_failed, found->first->power) != NULL;
    return sought != FAILURE &&
           (level > STRIDE * highest_below(search, is_beyond[sought], INFINITY) ||
            (capped && level > highest_below(search, is_carried, INFINITY)));
}

static bool most_drift_near(const limit_search *search, double power) {
    int balance = 0;
    for (const trial *tried = search->trials; tried < search->trials + search->count; tried++) {
        if (is_carried(tried) && fabs(log(tried->power / power)) <= log(STRIDE)) {
            balance += tried->drifting ? 1 : -1;
        }
    }
    return balance > 0;
}

static void report(const limit_search *search, limit sought, double *power, double *error,
                   plp_result *result) {
    static const plp_warning absent[LIMITS] = {PLP_WARN_NEVER_STARTS, PLP_WARN_NEVER_CIRCULATES,
                                               PLP_WARN_NEVER_DRIES_OUT};
    const finding found = assess(search, sought);
    if (found.verdict == UNBRACKETED) {
        result->warnings |= 1U << PLP_WARN_BUDGET_SPENT;
    } else if (found.verdict == NEVER ||
               (found.verdict == BRACKETED && was_a_fluke(search, sought, &found))) {
        result->warnings |= 1U << absent[sought];
    } else {
        const bool always = found.verdict == ALWAYS;
        *power = always ? 0 : found.threshold.level;
        *error = always ? found.first->power : *power * found.threshold.relative_error;
        if (most_drift_near(search, always ? found.first->power : *power)) {
            result->warnings |= 1U << PLP_WARN_UNSETTLED_LIMIT;
        }
        if (sought == FAILURE) {
            result->max_power_limit = plp_status_name(found.first->status);
        }
    }
}

static void report_all(const limit_search *search, const plp_searches *searches,
                       plp_result *result) {
    if (searches->onset) {
        report(search, STARTUP, &result->startup_power, &result->startup_power_error, result);
        report(search, CIRCULATION, &result->circulation_power, &result->circulation_power_error,
               result);
        if (result->circulation_power < result->startup_power) {
            result->circulation_power = result->startup_power;
        }
    }
    if (searches->max_power) {
        report(search, FAILURE, &result->max_power, &result->max_power_error, result);
    }
}

/* ---- The search ---- */

/* A host for which one solve is only a part of the work. */
typedef struct part_host {
    const plp_host *whole;
    double part;
} part_host;

static bool proceed_with_part(void *context, double share) {
    const part_host *host = context;
    return host->whole->proceed(host->whole->context, share * host->part);
}

static void spread_part(void *context, size_t count, plp_subtask subtask, void *argument) {
    const part_host *host = context;
    host->whole->spread(host->whole->context, count, subtask, argument);
}

static size_t most_trials(const plp_searches *searches) {
    const uint64_t limits = (searches->onset ? 2U : 0U) + (searches->max_power ? 1U : 0U);
    const uint64_t budget = searches->budget > 0 ? searches->budget : SOLVES_PER_LIMIT * limits;
    return budget < PLP_MOST_OUTCOMES ? (size_t)budget : PLP_MOST_OUTCOMES;
}

void plp_solve_with_noisy_limits(const plp_prober *prober, const plp_design *design,
                                 const plp_searches *searches, plp_result *result) {
    const size_t budget = most_trials(searches);
    part_host part = {prober->host, 1 / (double)(budget + 1)};
    const plp_host lent = {&part, proceed_with_part, spread_part};
    const plp_host *host = prober->host != NULL ? &lent : NULL;

    limit_search search = {.first_power = design->power > 0 ? design->power
                                                            : FIRST_POWER_A_TURN * design->turns};
    search.highest_allowed = fmin(REACH * search.first_power, plp_key_find("power")->maximum);
    plp_design tried = *design;
    tried.source_temperature = NAN;
    for (trial next; search.count < budget && choose_trial(&search, searches, &next);) {
        tried.power = next.power;
        tried.seed = (tried.seed + 1) * UINT64_C(6364136223846793005); /* Knuth's multiplier */
        prober->solve(prober->context, host, &tried, result);
        if (host != NULL && !host->proceed(host->context, 0)) {
            plp_result_clear(result, PLP_NOT_CONVERGED, "The search was stopped.");
            return;
        }
        /* Such as a power below the lowest that the key takes. */
        next.status = result->status == PLP_INVALID_INPUT ? PLP_NOT_CONVERGED : result->status;
        next.regime = result->regime;
        next.drifting = (result->warnings >> PLP_WARN_DRIFTING & 1U) != 0;
        search.trials[search.count++] = next;
    }
    if (host != NULL) {
        host->proceed(host->context, (double)(budget - search.count));
    }
    prober->solve(prober->context, host, design, result);
    if (result->status != PLP_INVALID_INPUT) {
        report_all(&search, searches, result);
    }
}
