/* The table of reasons for which a model refuses a design: the status, and what to do about it. */
#include "models/result.h"

static const struct {
    plp_status status;
    const char *message;
} reasons[PLP_REASONS] = {
    [PLP_REASON_NO_GRAVITY] =
        {PLP_NO_CIRCULATION, "Gravity drives this model's circulation, and drives none at or below "
                             "the horizontal or in orbit. The pipe may still oscillate: use model "
                             "= transient, or 'pulseloop correlate' for empirical estimates."},
    [PLP_REASON_WALL_CONDUCTS] =
        {PLP_NO_CIRCULATION,
         "The wall conducts the heat away before the fluid is warm enough to circulate. Raise the "
         "power or the source temperature. The pipe may still oscillate: use model = transient."},
    [PLP_REASON_STALLED] =
        {PLP_NO_CIRCULATION,
         "At no flow does the difference in weight of the legs overcome friction. Tilt the pipe "
         "up, or widen the bores. The pipe may still oscillate: use model = transient."},
    [PLP_REASON_EVAPORATED] = {PLP_DRY_OUT,
                               "The flow that gravity can drive evaporates completely. Lower the "
                               "power, or raise the fill, the tilt or the bores."},
    [PLP_REASON_FULL] = {PLP_LIQUID_FULL, "The liquid expands until it fills the pipe and leaves "
                                          "no room for vapor. Lower the fill or the temperature."},
    [PLP_REASON_TOO_HOT] = {PLP_OUT_OF_RANGE,
                            "The fluid would be hotter than its property table reaches. Lower the "
                            "power or the sink temperature, or choose another fluid."},
    [PLP_REASON_TOO_COLD] = {PLP_OUT_OF_RANGE,
                             "The fluid would be colder than its property table reaches. Raise the "
                             "sink temperature, or choose another fluid."},
    [PLP_REASON_SINK_TOO_HOT] = {PLP_OUT_OF_RANGE,
                                 "The sink is above the fluid's range, so nothing can condense. "
                                 "Lower sink_temperature, or choose another fluid."},
    [PLP_REASON_SINK_TOO_COLD] =
        {PLP_OUT_OF_RANGE,
         "The sink is below the fluid's range, where the fluid freezes or has too little vapor "
         "pressure. Raise sink_temperature, or choose another fluid."},
    [PLP_REASON_CHOKED] =
        {PLP_OUT_OF_RANGE,
         "The flow would reach the speed of sound, which the model does not cover. Raise the sink "
         "temperature, or choose a fluid with a higher pressure."},
    [PLP_REASON_NO_ROOT] = {PLP_NOT_CONVERGED,
                            "The solver found no solution, and could not show that there is none. "
                            "This happens mostly at low vapor pressure and low power: raise the "
                            "sink temperature or the power, or try a slightly different design."},
    [PLP_REASON_FORMULA_SOURCE] = {PLP_OUT_OF_RANGE,
                                   "The source is above the fluid's range. Lower "
                                   "source_temperature, or choose another fluid."},
    [PLP_REASON_FORMULA_POWER] =
        {PLP_OUT_OF_RANGE, "No evaporator temperature within the fluid's range gives this power."},
    [PLP_REASON_FORMULA_UNDEFINED] = {PLP_OUT_OF_RANGE,
                                      "The formula has no value at these temperatures."},
    [PLP_REASON_FORMULA_NO_GRAVITY] = {PLP_OUT_OF_RANGE,
                                       "The formula was fitted under gravity, and has no value "
                                       "without it. Use model = transient."},
    [PLP_REASON_FORMULA_NEEDS_CHAMBER] =
        {PLP_INVALID_INPUT,
         "This formula is for a vapor chamber: set chamber_diameter and chamber_length."},
    [PLP_REASON_FORMULA_NEEDS_WALL] =
        {PLP_INVALID_INPUT,
         "This formula uses the outer wall: set outer_diameter or wall_thickness."},
    [PLP_REASON_FORMULA_NEEDS_SOURCE] =
        {PLP_INVALID_INPUT,
         "This formula gives only heat from temperatures: set source_temperature, not power."},
    [PLP_REASON_NO_LIQUID] = {PLP_DRY_OUT,
                              "At this temperature nearly all of the charge is vapor. Raise the "
                              "fill, or lower the power or the sink temperature."},
    [PLP_REASON_WALL_RUNS_AWAY] =
        {PLP_DRY_OUT,
         "Liquid does not return to the heater, whose wall heats beyond the fluid's critical "
         "temperature. Lower the power, or raise the fill, the tilt or the number of turns."},
    [PLP_REASON_MAX_TEMPERATURE] = {PLP_OUT_OF_RANGE, "The peak passes max_temperature."},
    [PLP_REASON_NO_HEAT] =
        {PLP_NOT_CONVERGED,
         "The source gave no heat in the averaged half of a run. Set a longer duration, or none."},
    [PLP_REASON_UNBALANCED] = {PLP_NOT_CONVERGED, "A run did not conserve mass or energy. Try a "
                                                  "shorter time_step, and please report the case."},
    [PLP_REASON_STOPPED] = {PLP_NOT_CONVERGED, "The job was stopped before the runs had ended."},
    [PLP_REASON_NO_MEMORY] =
        {PLP_NOT_CONVERGED,
         "There was not enough memory for the runs. Use fewer threads, turns or cells."},
};

void plp_result_refuse(plp_result *result, plp_reason reason) {
    plp_result_clear(result, reasons[reason].status, reasons[reason].message);
    result->reason = reason;
}
