#include "solver/runs/limits.h"

#include "models/hazards.h"
#include "models/path/shape.h"
#include "models/transient/build.h"
#include "solver/runs/ensemble.h"
#include "solver/runs/outcome.h"
#include "solver/runs/staircase.h"

#include <stdlib.h>

static const double first_power_a_leg = 5; /* W, for a design heated by a source temperature */

typedef struct search {
    plp_mesh mesh;
    const plp_searches *searches;
    const plp_host *host;
    plp_staircase *staircases;
    size_t count;
} search;

static void climb(void *argument, size_t index) {
    search *s = argument;
    plp_climb(&s->mesh, (int)index, s->searches, s->host, &s->staircases[index]);
}

/* The mean over the runs that met the limit, if half of them did. A limit lies anywhere in its
 * bracket, which adds to the scatter. */
static void report_limit(const search *s, int limit, double *power, double *error,
                         plp_result *result) {
    static const plp_warning absent[PLP_LIMITS] = {PLP_WARN_NEVER_STARTS, PLP_WARN_NEVER_CIRCULATES,
                                                   PLP_WARN_NEVER_DRIES_OUT};
    double met = 0;
    double sum = 0;
    double squares = 0;
    double within = 0;
    double unsettled = 0;
    bool out_of_steps = false;
    for (size_t i = 0; i < s->count; i++) {
        const plp_bracket *bracket = &s->staircases[i].limits[limit];
        out_of_steps |= s->staircases[i].out_of_steps && isnan(bracket->above);
        if (!isnan(bracket->above)) {
            const double middle =
                bracket->below > 0 ? sqrt(bracket->below * bracket->above) : 0.5 * bracket->above;
            met++;
            sum += middle;
            squares += middle * middle;
            within += pow(bracket->above - bracket->below, 2) / 12;
            unsettled += bracket->unsettled;
        }
    }
    result->warnings |= plp_warning_bit(out_of_steps, PLP_WARN_BUDGET_SPENT);
    if (out_of_steps || 2 * met < (double)s->count) {
        result->warnings |= plp_warning_bit(!out_of_steps, absent[limit]);
        return;
    }
    const double between = met > 1 ? (squares - sum * sum / met) / (met - 1) : 0;
    *power = sum / met;
    *error = sqrt(plp_max(between, within / met) / met);
    result->warnings |= plp_warning_bit(2 * unsettled > met, PLP_WARN_UNSETTLED_LIMIT);
}

static const char *commonest_end(const search *s) {
    size_t votes[PLP_REASONS] = {0};
    plp_reason most = PLP_REASON_NONE;
    for (size_t i = 0; i < s->count; i++) {
        const plp_reason reason = s->staircases[i].reason;
        votes[reason] += reason != PLP_REASON_NONE;
        most = votes[reason] > votes[most] ? reason : most;
    }
    plp_result refusal;
    plp_result_refuse(&refusal, most);
    return most == PLP_REASON_MAX_TEMPERATURE ? "max_temperature" : plp_status_name(refusal.status);
}

static void report(const search *s, plp_result *result) {
    for (size_t i = 0; i < s->count; i++) {
        if (plp_is_fault(s->staircases[i].reason)) {
            plp_result_refuse(result, s->staircases[i].reason);
            return;
        }
    }
    if (s->searches->onset) {
        report_limit(s, PLP_STARTUP, &result->startup_power, &result->startup_power_error, result);
        report_limit(s, PLP_CIRCULATION_ONSET, &result->circulation_power,
                     &result->circulation_power_error, result);
    }
    if (s->searches->max_power) {
        report_limit(s, PLP_FAILURE, &result->max_power, &result->max_power_error, result);
        result->max_power_limit = isnan(result->max_power) ? "" : commonest_end(s);
    }
}

static void find_limits(const plp_design *design, const plp_searches *searches,
                        const plp_host *host, plp_result *result) {
    plp_design powered = *design;
    const double given = plp_design_power(design);
    const double taken =
        result->power > 0 ? result->power : first_power_a_leg * plp_design_outline(design).legs;
    powered.power = isnan(given) ? taken : given;
    powered.source_temperature = NAN;
    for (size_t i = 0; i < PLP_MOST_HEATERS && isnan(given); i++) {
        powered.heaters[i].share = NAN;
    }
    search s = {.searches = searches, .host = host, .count = (size_t)design->runs};
    s.staircases = calloc(s.count, sizeof *s.staircases);
    if (plp_mesh_create(&powered, &s.mesh) && s.staircases != NULL) {
        plp_host_spread(host, s.count, climb, &s);
        report(&s, result);
    } else {
        plp_result_refuse(result, PLP_REASON_NO_MEMORY);
    }
    plp_mesh_free(&s.mesh);
    free(s.staircases);
}

static void try_other_start(const plp_design *design, const plp_host *host, plp_result *result) {
    plp_design other = *design;
    other.start = plp_starts_stepped(design) ? PLP_SUDDEN : PLP_STEPPED;
    plp_result found;
    plp_transient_solve(&other, host, NULL, &found);
    if (!plp_is_fault(found.reason) && !plp_is_fault(result->reason)) {
        const bool apart =
            plp_resistances_differ((plp_estimate){result->resistance, result->resistance_error},
                                   (plp_estimate){found.resistance, found.resistance_error});
        result->warnings |=
            plp_warning_bit(apart || found.status != result->status, PLP_WARN_START_MATTERS);
    }
}

void plp_transient_limits(const plp_design *design, const plp_searches *searches,
                          const plp_host *host, plp_recording *recording, plp_result *result) {
    const bool climbs = searches->max_power || searches->onset;
    const bool both_starts = searches->max_power || searches->other_start;
    const double own_part =
        climbs ? 0.1 : 0.5; /* of the work, for one solve at the design's power */
    plp_part_host part;
    plp_transient_solve(design, plp_host_part(host, own_part, &part), recording, result);
    if (plp_is_fault(result->reason) || plp_sink_outside_range(design) != PLP_REASON_NONE) {
        return;
    }
    if (both_starts && design->schedule == NULL) {
        try_other_start(design, plp_host_part(host, own_part, &part), result);
    }
    if (climbs) {
        const double left = 1 - own_part * (both_starts ? 2 : 1);
        find_limits(design, searches, plp_host_part(host, left, &part), result);
    }
}
