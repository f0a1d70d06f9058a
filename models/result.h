/* The result of one operating point, in SI. models/outputs.c declares the outputs. */
#ifndef PLP_MODELS_RESULT_H
#define PLP_MODELS_RESULT_H

#include "base/dimension.h"
#include "models/plate.h"

#include <stdbool.h>
#include <stddef.h>

typedef enum plp_status {
    PLP_OK,
    PLP_NO_CIRCULATION,
    PLP_DRY_OUT,
    PLP_LIQUID_FULL,
    PLP_OUT_OF_RANGE,
    PLP_NOT_CONVERGED,
    PLP_INVALID_INPUT,
    PLP_STATUSES
} plp_status;

/* Why a model refused a design. models/reasons.c gives each its status and message. */
typedef enum plp_reason {
    PLP_REASON_NONE, /* solved, or refused before a model saw it */
    PLP_REASON_NO_GRAVITY,
    PLP_REASON_WALL_CONDUCTS,
    PLP_REASON_STALLED,
    PLP_REASON_EVAPORATED,
    PLP_REASON_FULL,
    PLP_REASON_TOO_HOT,
    PLP_REASON_TOO_COLD,
    PLP_REASON_SINK_TOO_HOT,
    PLP_REASON_SINK_TOO_COLD,
    PLP_REASON_CHOKED,
    PLP_REASON_NO_ROOT,
    PLP_REASON_FORMULA_SOURCE,
    PLP_REASON_FORMULA_POWER,
    PLP_REASON_FORMULA_UNDEFINED,
    PLP_REASON_FORMULA_NO_GRAVITY,
    PLP_REASON_FORMULA_NEEDS_CHAMBER,
    PLP_REASON_FORMULA_NEEDS_WALL,
    PLP_REASON_FORMULA_NEEDS_SOURCE,
    PLP_REASON_NO_LIQUID,
    PLP_REASON_WALL_RUNS_AWAY,
    PLP_REASON_MAX_TEMPERATURE,
    PLP_REASON_NO_HEAT,
    PLP_REASON_UNBALANCED,
    PLP_REASON_STOPPED,
    PLP_REASON_NO_MEMORY,
    PLP_REASONS
} plp_reason;

/* Bit numbers in plp_result.warnings. New ones go last: a sweep's checkpoint counts by number. */
typedef enum plp_warning {
    PLP_WARN_CAPILLARY_LIMIT,
    PLP_WARN_EQUAL_LEGS,
    PLP_WARN_LOW_TILT,
    PLP_WARN_COLDER_THAN_SINK,
    PLP_WARN_NEAR_DRY_OUT,
    PLP_WARN_NEAR_CHOKING,
    PLP_WARN_RIVAL_FLOWS,
    PLP_WARN_BOILING_RANGE,
    PLP_WARN_CONDENSATION_RANGE,
    PLP_WARN_FRICTION_RANGE,
    PLP_WARN_VOID_RANGE,
    PLP_WARN_CLOSURE_IGNORED,
    PLP_WARN_KEY_IGNORED,
    PLP_WARN_CORRELATION_RANGE,
    PLP_WARN_NEAR_CRITICAL,
    PLP_WARN_WALL_STRESS,
    PLP_WARN_COLD_WALL,
    PLP_WARN_NEVER_STARTS,
    PLP_WARN_NEVER_CIRCULATES,
    PLP_WARN_NEVER_DRIES_OUT,
    PLP_WARN_BUDGET_SPENT,
    PLP_WARN_DRIFTING,
    PLP_WARN_MIXED_REGIMES,
    PLP_WARN_DRY_WALL,
    PLP_WARN_UNSETTLED_LIMIT,
    PLP_WARN_COARSE_STEPS,
    PLP_WARN_START_MATTERS,
    PLP_WARN_HOT_SPOT,
    PLP_WARN_FACTOR_CAPPED,
    PLP_WARN_WALL_RANGE,
    PLP_WARNINGS
} plp_warning;

static inline unsigned plp_warning_bit(bool raised, plp_warning warning) {
    return raised ? 1U << warning : 0;
}

typedef enum plp_regime {
    PLP_REGIME_UNKNOWN, /* the model does not predict it, or the design is unsolved */
    PLP_STOPPED,
    PLP_INTERMITTENT,
    PLP_OSCILLATING,
    PLP_CIRCULATING,
    PLP_REGIMES
} plp_regime;

/* Every number is NaN unless the status is PLP_OK, and also where the model does not give it. */
typedef struct plp_result {
    double resistance, resistance_outer, resistance_total;
    double mass_flow, quality_in, quality_out;
    double fluid_temperature, pressure, evaporator_temperature, condenser_temperature;
    double power, fluid_power, latent_share, flooded_share;
    double mass_flux_down, mass_flux_up, reynolds_down, reynolds_up, bond;
    double evaporator_htc, condenser_htc;
    double driving_pressure, friction_loss, acceleration_loss, local_loss;
    double resistance_evaporator, resistance_condenser, resistance_transport;
    double resistance_walls, resistance_sink;
    double fill_mass, fill_volume;
    double residual;
    double resistance_error, resistance_outer_error, resistance_total_error, mass_flow_error;
    double evaporator_temperature_error, condenser_temperature_error;
    double circulation, circulation_error, slug_speed, frequency;
    double peak_temperature, peak_temperature_error, simulated_time;
    double dry_share, site_radius;
    double hot_spot_temperature, hot_spot_temperature_error, hot_spot_x, hot_spot_y;
    double plate_gain, plate_gain_error, probe_temperatures[PLP_MOST_PROBES];
    double heater_temperatures[PLP_MOST_HEATERS];
    double reversals, stopped_share, oscillating_share, circulating_share;
    double effective_conductivity, heat_capacity, ambient_loss;
    double max_power, max_power_error;
    double startup_power, startup_power_error, circulation_power, circulation_power_error;
    const char *max_power_limit; /* static; "" unless max_power was found */
    const char *message;         /* static; why the status is not PLP_OK, else "" */
    plp_status status;
    plp_reason reason; /* decide by this, never by the message */
    plp_regime regime;
    unsigned warnings;
} plp_result;

typedef enum plp_output_level {
    PLP_OUTPUT_MAIN,   /* in every format */
    PLP_OUTPUT_USUAL,  /* also in CSV and JSON */
    PLP_OUTPUT_DETAIL, /* from `solve`, or when asked for by name */
} plp_output_level;

/* Bits that say which outputs exist: those that cost further solves and must be asked for, and
 * those that only some designs have. plp_design_scope gives the latter. */
enum {
    PLP_SCOPE_MAX_POWER = 1 << 0,
    PLP_SCOPE_ONSET = 1 << 1,
    PLP_SCOPE_STEADY = 1 << 2,
    PLP_SCOPE_TRANSIENT = 1 << 3,
    PLP_SCOPE_PLATE = 1 << 4,
    PLP_SCOPE_CHIPS = 1 << 5, /* numbered heaters, of a plate or a tube */
    PLP_SCOPE_SEARCHES = PLP_SCOPE_MAX_POWER | PLP_SCOPE_ONSET
};

/* A numeric output. `power` is also a key: show it once. */
typedef struct plp_output {
    const char *name;
    plp_dimension dimension;
    plp_output_level level;
    unsigned needs; /* every one of these PLP_SCOPE_ bits */
    size_t offset;  /* in plp_result */
    const char *help;
    bool trailing; /* its column follows those of release 0.2.0, which keep their places */
} plp_output;

/* NULL past the last output, or for an unknown name. */
const plp_output *plp_output_at(size_t index);
const plp_output *plp_output_find(const char *name);

/* The output that holds this one's standard error, such as resistance_error, or NULL. */
const plp_output *plp_output_error(const plp_output *output);

static inline bool plp_output_in_scope(const plp_output *output, unsigned scope) {
    return (output->needs & ~scope) == 0;
}

static inline double plp_result_get(const plp_result *result, const plp_output *output) {
    return *(const double *)((const char *)result + output->offset);
}

/* Empties the result and gives it a status. */
void plp_result_clear(plp_result *result, plp_status status, const char *message);
/* The same, with the status and the message of a reason. */
void plp_result_refuse(plp_result *result, plp_reason reason);

const char *plp_status_name(plp_status status);
const char *plp_regime_name(plp_regime regime); /* "" if unknown */
const char *plp_warning_name(plp_warning warning);
const char *plp_warning_help(plp_warning warning);

/* Writes the names of the set warnings, separated by spaces, and returns their length. */
enum { PLP_WARNINGS_LENGTH = 512 };
size_t plp_warnings_text(unsigned set, char text[PLP_WARNINGS_LENGTH]);

#endif
