#include "solver/runs/outcome.h"

#include "solver/runs/settle.h"

#include <string.h>

static const double least_moving = 0.05; /* share of the time */

plp_regime plp_regime_of(double moving, double circulation) {
    if (moving < least_moving) {
        return PLP_STOPPED;
    }
    if (moving < 0.8) {
        return PLP_INTERMITTENT;
    }
    return circulation < 0.5 ? PLP_OSCILLATING : PLP_CIRCULATING;
}

/* Bursts that the warm-up's heat still feeds would be as much rarer on the heater's alone. */
double plp_moving_share(const plp_run *run, const plp_sample *mean) {
    const double *value = mean->value;
    const bool fed = run->haste.woken && value[PLP_HEAT_OUT] > 2 * value[PLP_HEAT_IN];
    return value[PLP_MOVING] * (fed ? value[PLP_HEAT_IN] / value[PLP_HEAT_OUT] : 1);
}

/* The creep of a stopped pipe is all one way, and no circulation. */
double plp_circulation_of(const plp_sample *mean) {
    const double *value = mean->value;
    const bool moves = value[PLP_MOVING] >= least_moving && value[PLP_GROSS_FLOW] > 0;
    return moves ? plp_min(fabs(value[PLP_SPELL_FLOW]) / value[PLP_GROSS_FLOW], 1) : 0;
}

bool plp_resistances_differ(plp_estimate a, plp_estimate b) {
    const double gap = fabs(a.value - b.value);
    return gap > 0.1 * (a.value + b.value) && gap > 3 * hypot(a.error, b.error);
}

static plp_estimate unsigned_estimate(const plp_window *window, int measure, int per) {
    const plp_estimate estimate = plp_window_estimate(window, (plp_ratio){measure, -1, per});
    return (plp_estimate){fabs(estimate.value), estimate.error};
}

static void estimate_outputs(const plp_run *run, plp_outcome *outcome) {
    const plp_window *window = &run->window;
    const plp_ratio ratios[] = {
        [PLP_INNER_RESISTANCE] = {PLP_EVAPORATOR_INNER, PLP_CONDENSER_INNER, PLP_HEAT_IN},
        [PLP_OUTER_RESISTANCE] = {PLP_EVAPORATOR_OUTER, PLP_CONDENSER_OUTER, PLP_HEAT_IN},
        [PLP_TOTAL_RESISTANCE] = {PLP_EVAPORATOR_OUTER, PLP_COOLANT, PLP_HEAT_IN},
        [PLP_EVAPORATOR_MEAN] = {PLP_EVAPORATOR_OUTER, -1, -1},
        [PLP_CONDENSER_MEAN] = {PLP_CONDENSER_OUTER, -1, -1}};
    plp_estimate *estimates = outcome->estimates;
    for (size_t i = 0; i < PLP_COUNT(ratios); i++) {
        estimates[i] = plp_window_estimate(window, ratios[i]);
    }
    estimates[PLP_UNSIGNED_MASS_FLOW] = unsigned_estimate(window, PLP_SPELL_MASS_FLOW, -1);
    const double circulation = plp_circulation_of(&outcome->mean);
    if (circulation > 0) {
        estimates[PLP_CIRCULATION] = (plp_estimate){
            circulation, unsigned_estimate(window, PLP_SPELL_FLOW, PLP_GROSS_FLOW).error};
    }
    estimates[PLP_PEAK] = plp_window_peak(window);
    if (run->state.mesh->design.schedule != NULL) {
        estimates[PLP_PEAK] = (plp_estimate){run->peak, 0};
    }
}

/* The window's halves are added up in the older one. */
static void find_hot_spot(plp_run *run, plp_outcome *outcome) {
    double *means = run->window.fields[0];
    for (size_t i = 0; i < run->window.field_count; i++) {
        means[i] = (means[i] + run->window.fields[1][i]) / outcome->mean.seconds;
    }
    for (size_t i = 0; i < run->state.mesh->wall.count; i++) {
        outcome->hottest_node = means[i] > means[outcome->hottest_node] ? i : outcome->hottest_node;
    }
    double peaks[PLP_BLOCKS];
    int count = 0;
    for (int i = 0; i < PLP_BLOCKS; i++) {
        if (run->window.blocks[i].seconds > 0) {
            peaks[count++] = run->window.blocks[i].peak;
        }
    }
    outcome->estimates[PLP_HOT_SPOT] =
        (plp_estimate){means[outcome->hottest_node], plp_series_error(peaks, count)};
}

/* A run without a duration learns only now that it ends, so it goes on for the frames. */
static void finish_recording(plp_run *run, const plp_outcome *outcome) {
    plp_recording *recording = run->recording;
    recording->averaged_to = run->state.time;
    recording->averaged_from = run->state.time - outcome->mean.seconds;
    plp_recording_keep_means(recording, run->window.fields[0], run->window.field_count);
    if (recording->wants_frames && isnan(run->duration)) {
        plp_recording_start_frames(recording, &run->state, run->state.time);
        const double end = run->state.time + PLP_FRAME_SECONDS;
        while (run->state.time < end && plp_run_advance(run)) {
        }
    }
}

static void conclude(plp_run *run, plp_outcome *outcome) {
    outcome->mean = plp_window_mean(&run->window, 0, PLP_BLOCKS);
    outcome->imbalances = plp_run_imbalances(run);
    outcome->sluggish = run->state.sluggish;
    outcome->drifting = plp_window_drifts(&run->window);
    outcome->capped = run->state.capped;
    if (!plp_run_is_balanced(run)) {
        outcome->reason = PLP_REASON_UNBALANCED;
    } else if (outcome->mean.value[PLP_EVAPORATOR_INNER] >
                   run->state.mesh->design.fluid->max_temperature &&
               run->hot_seconds > 0) {
        outcome->reason = PLP_REASON_WALL_RUNS_AWAY;
    } else if (outcome->mean.value[PLP_HEAT_IN] <= 0 && run->state.mesh->design.schedule == NULL) {
        outcome->reason = PLP_REASON_NO_HEAT;
    }
    outcome->mean.value[PLP_MOVING] = plp_moving_share(run, &outcome->mean);
    estimate_outputs(run, outcome);
    find_hot_spot(run, outcome);
    if (run->recording != NULL) {
        finish_recording(run, outcome);
    }
}

/* The pictures of a run that failed show its last moment. */
static void record_failure(plp_run *run) {
    const size_t nodes = run->state.mesh->wall.count;
    plp_window_clear(&run->window);
    double *fields = run->window.fields[0];
    memcpy(fields, run->nodes, nodes * sizeof *fields);
    if (run->window.field_count > nodes) {
        plp_add_cell_fields(&run->state, 1, fields + nodes);
    }
    plp_recording_keep_means(run->recording, fields, run->window.field_count);
}

void plp_make_run(const plp_mesh *mesh, int index, const plp_host *host, plp_recording *recording,
                  plp_outcome *outcome) {
    plp_run run;
    plp_run_begin(mesh, index, plp_starts_stepped(&mesh->design) ? PLP_FIRST_LEVEL : 1, host,
                  recording, &run);
    const bool ended = run.reason == PLP_REASON_NONE && plp_run_history(&run);
    *outcome = (plp_outcome){.reason = run.reason, .seconds = run.state.time};
    if (ended) {
        conclude(&run, outcome);
    } else if (recording != NULL && run.sample.seconds > 0 && !plp_is_fault(run.reason)) {
        record_failure(&run);
    }
    plp_run_end(&run);
}
