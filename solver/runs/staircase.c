#include "solver/runs/staircase.h"

#include "solver/runs/outcome.h"
#include "solver/runs/settle.h"

static const plp_effort step_effort = {6, 30, 0.1};
static const double long_stride = 1.3;
static const double short_stride = 1.1;
static const double reach = 1024; /* from the design's power, up and down */
static const double restart = 16; /* times lower, if the first step is already beyond a limit */
static const double run_away = 2; /* times the lowest resistance of the steps before */
enum { DEFAULT_STEPS = 100 };

typedef struct climb {
    const plp_searches *searches;
    plp_staircase *found;
    long steps_left;
    double power, peak, resistance; /* of the last step that was carried */
    double lowest_resistance;
    bool drifting;
} climb;

static bool is_found(const climb *c, int limit) { return !isnan(c->found->limits[limit].above); }

static void mark(climb *c, int limit, double power) {
    if (!is_found(c, limit)) {
        c->found->limits[limit] = (plp_bracket){c->power, power, c->drifting};
    }
}

/* The peak rises evenly enough with the power for the crossing to be found between two steps. The
 * bracket is then as wide as the peak's own scatter makes it. */
static void mark_temperature(climb *c, double limit, double power, plp_estimate peak) {
    mark(c, PLP_FAILURE, power);
    plp_bracket *bracket = &c->found->limits[PLP_FAILURE];
    if (c->power > 0 && !isnan(peak.value)) {
        const double per_kelvin = (power - c->power) / (peak.value - c->peak);
        const double crossing = c->power + (limit - c->peak) * per_kelvin;
        const double doubt = plp_min(sqrt(3) * peak.error * per_kelvin, 0.5 * (power - c->power));
        bracket->below = crossing - doubt;
        bracket->above = crossing + doubt;
    }
    c->found->reason = PLP_REASON_MAX_TEMPERATURE;
}

/* Returns the stride to the next step, or 0 if this one was the pipe's end. */
static double read_step(climb *c, const plp_run *run, double power) {
    const plp_sample mean = plp_window_mean(&run->window, 0, PLP_BLOCKS);
    const double resistance =
        plp_ratio_of(&(plp_ratio){PLP_EVAPORATOR_INNER, PLP_CONDENSER_INNER, PLP_HEAT_IN}, &mean);
    const bool runs_away = resistance > run_away * c->lowest_resistance;
    const double hottest = run->state.mesh->design.max_temperature;
    if (c->searches->max_power && mean.peak > hottest) {
        mark_temperature(c, hottest, power,
                         runs_away ? (plp_estimate){NAN, NAN} : plp_window_peak(&run->window));
        return 0;
    }
    if (runs_away) {
        mark(c, PLP_FAILURE, power);
        c->found->reason = PLP_REASON_WALL_RUNS_AWAY;
        return 0;
    }
    const plp_regime regime =
        plp_regime_of(plp_moving_share(run, &mean), plp_circulation_of(&mean));
    if (regime != PLP_STOPPED) {
        mark(c, PLP_STARTUP, power);
    }
    if (regime == PLP_CIRCULATING) {
        mark(c, PLP_CIRCULATION_ONSET, power);
    }
    c->power = power;
    c->peak = mean.peak;
    c->drifting = plp_window_drifts(&run->window);
    const bool room_matters = fabs(mean.value[PLP_HEAT_LOST]) > 0.5 * mean.value[PLP_HEAT_IN];
    if (!c->drifting && !room_matters && resistance > 0) {
        c->lowest_resistance = plp_min(c->lowest_resistance, resistance);
    }
    return resistance > 1.15 * c->lowest_resistance ? short_stride : long_stride;
}

static bool is_done(const climb *c, const plp_mesh *mesh) {
    return !c->searches->max_power &&
           is_found(c, mesh->sealed ? PLP_STARTUP : PLP_CIRCULATION_ONSET);
}

static void climb_from(climb *c, const plp_mesh *mesh, int index, const plp_host *host,
                       double level) {
    const double most = plp_min(reach, plp_key_find("power")->maximum / mesh->design.power);
    plp_run run;
    plp_run_begin(mesh, index, level, host, NULL, &run);
    /* The slugs first fall into place, which is no start. */
    if (c->searches->onset && run.reason == PLP_REASON_NONE) {
        plp_run_step(&run, level, &step_effort);
    }
    while (level > 0 && level <= most && !is_done(c, mesh)) {
        if (c->steps_left-- == 0) {
            c->found->out_of_steps = true;
            break;
        }
        if (run.reason != PLP_REASON_NONE || !plp_run_step(&run, level, &step_effort)) {
            mark(c, PLP_FAILURE, level * mesh->design.power);
            c->found->reason = run.reason;
            break;
        }
        level *= read_step(c, &run, level * mesh->design.power);
    }
    if (run.reason == PLP_REASON_NONE && !plp_run_is_balanced(&run)) {
        c->found->reason = PLP_REASON_UNBALANCED;
    }
    plp_run_end(&run);
}

static bool lies_lower(const plp_staircase *found, int limit) {
    return found->limits[limit].below == 0 && !isnan(found->limits[limit].above);
}

/* The runs' steps are staggered, so that together they resolve a limit more finely than one. */
void plp_climb(const plp_mesh *mesh, int index, const plp_searches *searches, const plp_host *host,
               plp_staircase *staircase) {
    double level = pow(long_stride, -index / mesh->design.runs) / (searches->onset ? 16 : 2);
    long steps = searches->budget > 0 ? (long)searches->budget : DEFAULT_STEPS;
    for (bool again = true; again;) {
        *staircase = (plp_staircase){.limits = {{0, NAN, false}, {0, NAN, false}, {0, NAN, false}}};
        climb c = {searches, staircase, steps, .lowest_resistance = INFINITY};
        climb_from(&c, mesh, index, host, level);
        steps = c.steps_left;
        again = (lies_lower(staircase, PLP_FAILURE) ||
                 (searches->onset && lies_lower(staircase, PLP_STARTUP))) &&
                !plp_is_fault(staircase->reason) && steps > 0 && level * reach > restart;
        level /= restart;
    }
}
