#include "solver/runs/report.h"

#include "models/hazards.h"
#include "models/model.h"
#include "models/transient/nucleation.h"
#include "solver/runs/conductor.h"

/* What the runs have in common. Each run counts alike, however long it took. */
typedef struct pool {
    plp_estimate estimates[PLP_ESTIMATES];
    double value[PLP_MEASURES];
    const plp_outcome *first;
    double runs, seconds, residual;
    bool drifting, mixed, lost_runs;
} pool;

/* The error is the greater of two estimates of it: from the scatter between the runs, which sees
 * different regimes but rests on few numbers, and from the scatter within each. */
static plp_estimate pool_estimate(const plp_outcome *outcomes, size_t count, int which,
                                  double runs) {
    double mean = 0;
    double within = 0;
    for (size_t i = 0; i < count; i++) {
        const plp_estimate own = outcomes[i].estimates[which];
        mean += outcomes[i].reason == PLP_REASON_NONE ? own.value / runs : 0;
        within += outcomes[i].reason == PLP_REASON_NONE ? own.error * own.error / runs : 0;
    }
    double between = 0;
    for (size_t i = 0; i < count && runs > 1; i++) {
        const double gap = outcomes[i].estimates[which].value - mean;
        between += outcomes[i].reason == PLP_REASON_NONE ? gap * gap / (runs - 1) : 0;
    }
    return (plp_estimate){mean, sqrt(plp_max(between, within) / runs)};
}

/* Two runs that a threshold between regimes merely happens to part are not told apart. */
static bool differ(const plp_outcome *a, const plp_outcome *b) {
    const double circulations[2] = {a->estimates[PLP_CIRCULATION].value,
                                    b->estimates[PLP_CIRCULATION].value};
    const double moving[2] = {a->mean.value[PLP_MOVING], b->mean.value[PLP_MOVING]};
    const bool regimes =
        plp_regime_of(moving[0], circulations[0]) != plp_regime_of(moving[1], circulations[1]);
    return plp_resistances_differ(a->estimates[PLP_INNER_RESISTANCE],
                                  b->estimates[PLP_INNER_RESISTANCE]) ||
           (regimes &&
            plp_max(fabs(circulations[0] - circulations[1]), fabs(moving[0] - moving[1])) > 0.25);
}

static pool pool_runs(const plp_outcome *outcomes, size_t count) {
    pool all = {0};
    for (size_t i = 0; i < count; i++) {
        const plp_outcome *run = &outcomes[i];
        all.seconds += run->seconds;
        all.lost_runs |= run->reason != PLP_REASON_NONE;
        if (run->reason != PLP_REASON_NONE) {
            continue;
        }
        all.first = all.first != NULL ? all.first : run;
        all.runs++;
        for (int j = 0; j < PLP_MEASURES; j++) {
            all.value[j] += (run->mean.value[j] - all.value[j]) / all.runs;
        }
        all.residual =
            plp_max(all.residual, plp_max(run->imbalances.matter, run->imbalances.energy));
        all.drifting |= run->drifting;
        for (size_t j = 0; j < i; j++) {
            all.mixed |= outcomes[j].reason == PLP_REASON_NONE && differ(run, &outcomes[j]);
        }
    }
    for (int i = 0; i < PLP_ESTIMATES; i++) {
        all.estimates[i] = pool_estimate(outcomes, count, i, all.runs);
    }
    return all;
}

static void report_estimates(const pool *all, plp_result *result) {
#define REPORT(output, which)                                                                      \
    result->output = all->estimates[which].value;                                                  \
    result->output##_error = all->estimates[which].error;
    REPORT(resistance, PLP_INNER_RESISTANCE)
    REPORT(resistance_outer, PLP_OUTER_RESISTANCE)
    REPORT(resistance_total, PLP_TOTAL_RESISTANCE)
    REPORT(evaporator_temperature, PLP_EVAPORATOR_MEAN)
    REPORT(condenser_temperature, PLP_CONDENSER_MEAN)
    REPORT(mass_flow, PLP_UNSIGNED_MASS_FLOW)
    REPORT(circulation, PLP_CIRCULATION)
    REPORT(peak_temperature, PLP_PEAK)
#undef REPORT
}

/* NaN where there is nothing to divide by, as in a pipe whose fluid carries no heat. */
static double over(double value, double per) { return per > 0 ? value / per : NAN; }

static void report_heat(const plp_mesh *mesh, const double *value, plp_result *result) {
    const double boiling = value[PLP_EVAPORATOR_INNER] - value[PLP_VAPOR_TEMPERATURE];
    const double condensing = value[PLP_VAPOR_TEMPERATURE] - value[PLP_CONDENSER_INNER];
    const double carried = plp_max(value[PLP_FLUID_HEAT], 0);
    result->power = value[PLP_HEAT_IN];
    result->fluid_power = carried;
    result->ambient_loss = mesh->losing > 0 ? value[PLP_HEAT_LOST] : NAN;
    result->latent_share = carried > 0 ? plp_clamp(value[PLP_LATENT_HEAT] / carried, 0, 1) : 0;
    result->evaporator_htc = over(carried, boiling * mesh->zone_areas[PLP_HEATED]);
    result->condenser_htc = over(carried, condensing * mesh->zone_areas[PLP_COOLED]);
    result->resistance_evaporator = over(boiling, result->power);
    result->resistance_condenser = over(condensing, result->power);
    result->resistance_walls = result->resistance_outer - result->resistance;
    result->resistance_sink = result->resistance_total - result->resistance_outer;
}

/* The time that is still to be judged when a run ends is divided like the rest. */
static void report_motion(const double *value, plp_result *result) {
    const double judged = value[PLP_OSCILLATED] + value[PLP_CIRCULATED];
    const double moving = plp_min(value[PLP_MOVING], 1);
    result->slug_speed = value[PLP_SLUG_SPEED];
    result->frequency = 0.5 * value[PLP_SWING_RATE];
    result->reversals = value[PLP_REVERSALS];
    result->stopped_share = 1 - moving;
    result->circulating_share = judged > 0 ? moving * value[PLP_CIRCULATED] / judged : 0;
    result->oscillating_share = plp_max(moving - result->circulating_share, 0);
    result->regime = plp_regime_of(moving, result->circulation);
}

static void report_fluid(const plp_mesh *mesh, const double *value, plp_result *result) {
    plp_saturation s;
    plp_fluid_at(mesh->design.fluid, value[PLP_VAPOR_TEMPERATURE], &s);
    result->fluid_temperature = value[PLP_VAPOR_TEMPERATURE];
    result->pressure = value[PLP_VAPOR_PRESSURE];
    result->bond = plp_max(mesh->bores[0].diameter, mesh->bores[1].diameter) *
                   sqrt(plp_design_up(&mesh->design, (double[3]){0}) *
                        (s.liquid_density - s.vapor_density) / s.surface_tension);
    result->site_radius = plp_site_radius(&mesh->design, value[PLP_VAPOR_TEMPERATURE]);
    result->dry_share = value[PLP_DRY_SHARE];
}

static void report_plate(const plp_mesh *mesh, const pool *all, plp_result *result) {
    const plp_wall_grid *grid = &mesh->wall;
    const plp_estimate hot_spot = all->estimates[PLP_HOT_SPOT];
    result->hot_spot_temperature = hot_spot.value;
    result->hot_spot_temperature_error = hot_spot.error;
    result->hot_spot_x = grid->x[all->first->hottest_node % grid->columns];
    result->hot_spot_y = grid->y[all->first->hottest_node / grid->columns];
    /* Under a schedule there is no steady state to compare. */
    const double rise =
        mesh->design.schedule == NULL ? hot_spot.value - all->value[PLP_COOLANT] : NAN;
    result->plate_gain = over(plp_empty_resistance(mesh) * result->power, rise);
    result->plate_gain_error = over(result->plate_gain * hot_spot.error, rise);
    if (mesh->design.schedule == NULL) {
        result->effective_conductivity = plp_solid_conductivity(mesh, result->resistance_outer);
    }
    for (int i = 0; i < PLP_MOST_PROBES; i++) {
        result->probe_temperatures[i] =
            isnan(mesh->design.probes[i].x) ? NAN : all->value[PLP_FIRST_PROBE + i];
    }
}

static void report_chips(const plp_design *design, const double *value, plp_result *result) {
    double areas[PLP_NO_ZONE];
    plp_design_zone_areas(design, areas);
    for (int i = 0; i < PLP_MOST_HEATERS; i++) {
        result->heater_temperatures[i] = areas[i] > 0 ? value[PLP_FIRST_HEATER + i] : NAN;
    }
}

/* An evenly heated tube has no reason but a dry leg for a peak far above its heaters' means. */
static bool has_hot_spot(const plp_mesh *mesh, const plp_result *result) {
    const double least = 0.03 * result->evaporator_temperature;
    double hottest = result->evaporator_temperature;
    for (int i = 0; i < PLP_MOST_HEATERS; i++) {
        hottest = fmax(hottest, result->heater_temperatures[i]);
    }
    const double excess = result->peak_temperature - hottest;
    return !plp_design_is_plate(&mesh->design) && mesh->design.schedule == NULL &&
           excess > plp_max(result->evaporator_temperature - result->condenser_temperature, least);
}

static unsigned all_warnings(const plp_mesh *mesh, const pool *all, const plp_result *result) {
    const plp_design *design = &mesh->design;
    const bool closure = design->preset + design->boiling + design->condensation +
                             design->friction + design->void_fraction >
                         0;
    return plp_warning_bit(result->bond > 2, PLP_WARN_CAPILLARY_LIMIT) |
           plp_warning_bit(all->lost_runs || result->dry_share > 0.5, PLP_WARN_DRY_WALL) |
           plp_warning_bit(all->drifting && design->schedule == NULL, PLP_WARN_DRIFTING) |
           plp_warning_bit(all->mixed || all->lost_runs, PLP_WARN_MIXED_REGIMES) |
           plp_warning_bit(mesh->coarse || all->first->sluggish, PLP_WARN_COARSE_STEPS) |
           plp_warning_bit(closure, PLP_WARN_CLOSURE_IGNORED) |
           plp_warning_bit(plp_ignored_keys(design, NULL, 0) > 0, PLP_WARN_KEY_IGNORED) |
           plp_warning_bit(has_hot_spot(mesh, result), PLP_WARN_HOT_SPOT) |
           plp_warning_bit(all->first->capped, PLP_WARN_FACTOR_CAPPED) |
           plp_hazard_warnings(design, result->fluid_temperature, result->pressure,
                               all->value[PLP_CONDENSER_INNER]);
}

void plp_transient_report(const plp_mesh *mesh, const plp_outcome *outcomes, size_t count,
                          plp_result *result) {
    const pool all = pool_runs(outcomes, count);
    plp_result_clear(result, PLP_OK, "");
    report_estimates(&all, result);
    report_heat(mesh, all.value, result);
    report_motion(all.value, result);
    report_fluid(mesh, all.value, result);
    if (plp_design_is_plate(&mesh->design)) {
        report_plate(mesh, &all, result);
    }
    if (plp_design_scope(&mesh->design) & PLP_SCOPE_CHIPS) {
        report_chips(&mesh->design, all.value, result);
    }
    result->simulated_time = all.seconds;
    result->residual = all.residual;
    result->warnings = all_warnings(mesh, &all, result);
}
