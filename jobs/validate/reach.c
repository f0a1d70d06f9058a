#include "jobs/validate/reach.h"

#include "base/arithmetic.h"
#include "io/table/table.h"

#include <string.h>

/* As shares of an absolute temperature. A wall may be hotter than any liquid, where it is dry, or
 * colder, where that freezes. It may read below the sink, which a case gives only roughly. */
static const double wall_margin = 0.25;
static const double evaporator_below_sink = 0.007;
static const double condenser_below_sink = 0.035;

/* A pressure this many times outside the fluid's is no error of the gauge. */
static const double pressure_margin = 2;

/* A thermocouple at exactly 0 degC, this many kelvin from its partners, has dropped out. */
static const double dropout_gap = 5;

typedef struct row_view {
    const plp_design *design;
    double sink; /* or else the measured condenser; NaN without either */
    const char **doubt;
} row_view;

static bool is_named(const plp_point_column *column, const char *output) {
    return column->role == PLP_COLUMN_MEASURED && strcmp(column->output->name, output) == 0;
}

static plp_code refuse_reading(const plp_point_column *column, const plp_cell *cell, double value,
                               const char *reason, plp_error *error) {
    const plp_unit *unit = plp_shown_unit(column->dimension);
    return PLP_REFUSE(error, "%s: %s%.6g %s %s", column->name,
                      cell->high > cell->low ? "one of its readings, " : "",
                      plp_from_si(unit, value), unit->name, reason);
}

static plp_code check_temperature(const row_view *row, const plp_point_column *column,
                                  const plp_cell *cell, plp_error *error) {
    static const char advice[] = "check the thermocouple and the unit, or leave the cell empty";
    const plp_fluid *fluid = row->design->fluid;
    const bool condenser = is_named(column, "condenser_temperature");
    const double contact =
        condenser ? 0 : fmax(row->design->contact_resistance * plp_design_power(row->design), 0);
    char reason[256];
    const bool hot = cell->high > (1 + wall_margin) * fluid->max_temperature + contact;
    if (hot || cell->low < (1 - wall_margin) * fluid->min_temperature) {
        plp_format(reason, sizeof reason,
                   "is out of reach with %.60s, which is liquid from %.4g to %.4g degC; %s",
                   fluid->name, fluid->min_temperature - PLP_ZERO_CELSIUS,
                   fluid->max_temperature - PLP_ZERO_CELSIUS, advice);
        return refuse_reading(column, cell, hot ? cell->high : cell->low, reason, error);
    }
    const double sink = condenser ? row->design->sink_temperature : row->sink;
    const bool evaporator = is_named(column, "evaporator_temperature");
    if (cell->low < (1 - (evaporator ? evaporator_below_sink : condenser_below_sink)) * sink) {
        plp_format(reason, sizeof reason, "is colder than the %s at %.4g degC; %s",
                   isnan(row->design->sink_temperature) ? "condenser" : "sink",
                   sink - PLP_ZERO_CELSIUS, advice);
        return refuse_reading(column, cell, cell->low, reason, error);
    }
    if (fabs(cell->low - PLP_ZERO_CELSIUS) < 1e-6 && cell->high - cell->low > dropout_gap) {
        plp_format(reason, sizeof reason, "is far from the others, like a dropout; %s", advice);
        return refuse_reading(column, cell, cell->low, reason, error);
    }
    return PLP_SUCCESS;
}

/* The fluid is nowhere colder than the sink, so its pressure is at least that of saturation there.
 */
static plp_code check_pressure(row_view *row, const plp_point_column *column, const plp_cell *cell,
                               plp_error *error) {
    const plp_fluid *fluid = row->design->fluid;
    if (cell->low <= 0) {
        return refuse_reading(column, cell, cell->low,
                              "is not above zero; give the absolute pressure, not that of a gauge",
                              error);
    }
    if (row->sink >= fluid->min_temperature && row->sink <= fluid->max_temperature) {
        plp_saturation coldest;
        plp_fluid_at(fluid, row->sink, &coldest);
        if (cell->low < coldest.pressure / pressure_margin) {
            *row->doubt = "measured_pressure is far below the fluid's vapor pressure at the sink, "
                          "like a gauge pressure";
        }
    }
    char reason[256];
    const double highest = fmax(fluid->max_pressure, fluid->critical_pressure);
    if (cell->high > pressure_margin * highest) {
        plp_format(reason, sizeof reason,
                   "is out of reach with %.60s, which boils up to %.4g Pa; check the unit",
                   fluid->name, highest);
        return refuse_reading(column, cell, cell->high, reason, error);
    }
    return PLP_SUCCESS;
}

plp_code plp_check_reach(const plp_points *points, const plp_point *point, const char **doubt,
                         plp_error *error) {
    row_view row = {&point->design, point->design.sink_temperature, doubt};
    const plp_point_column *column = NULL;
    if (point->design.fluid == NULL) {
        return PLP_SUCCESS;
    }
    /* The condenser first, since the others are held against it. */
    for (size_t i = 0; (column = plp_points_column(points, i)) != NULL; i++) {
        if (is_named(column, "condenser_temperature")) {
            PLP_TRY(check_temperature(&row, column, &point->cells[i], error));
            row.sink = isnan(row.sink) ? point->cells[i].number : row.sink;
        }
    }
    for (size_t i = 0; (column = plp_points_column(points, i)) != NULL; i++) {
        if (column->role == PLP_COLUMN_MEASURED && column->dimension == PLP_TEMPERATURE) {
            PLP_TRY(check_temperature(&row, column, &point->cells[i], error));
        } else if (is_named(column, "pressure")) {
            PLP_TRY(check_pressure(&row, column, &point->cells[i], error));
        }
    }
    return PLP_SUCCESS;
}

/* A logged power or temperature may differ by its noise. */
static bool repeats_keys(const plp_column *const *keys, size_t count, size_t row) {
    for (size_t i = 0; i < count; i++) {
        const plp_column *column = keys[i];
        const double noise = column->dimension == PLP_POWER
                                 ? 0.05
                                 : (column->dimension == PLP_TEMPERATURE ? 0.002 : 0);
        if (column->texts != NULL ? strcmp(column->texts[row], column->texts[row - 1]) != 0
                                  : fabs(column->numbers[row] - column->numbers[row - 1]) >
                                        noise * fabs(column->numbers[row])) {
            return false;
        }
    }
    return true;
}

/* Powers that only rise, or only fall, are a fine sweep. */
static bool is_strict_sweep(const plp_column *column, size_t rows) {
    size_t rises = 0;
    size_t falls = 0;
    for (size_t row = 1; column->numbers != NULL && row < rows; row++) {
        rises += column->numbers[row] > column->numbers[row - 1];
        falls += column->numbers[row] < column->numbers[row - 1];
    }
    return 10 * (rises > falls ? rises : falls) > 9 * rows;
}

bool plp_looks_like_log(const plp_table *table) {
    enum { FEWEST_ROWS = 100, MOST_KEYS = 64 };
    const size_t rows = plp_table_rows(table);
    const plp_column *keys[MOST_KEYS];
    size_t count = 0;
    for (size_t i = 0; i < plp_table_columns(table) && count < MOST_KEYS; i++) {
        const plp_column *column = plp_table_column(table, i);
        if (plp_key_find(column->name) != NULL) {
            keys[count++] = column;
            if (is_strict_sweep(column, rows)) {
                return false;
            }
        }
    }
    size_t repeats = 0;
    for (size_t row = 1; row < rows; row++) {
        repeats += repeats_keys(keys, count, row);
    }
    return rows >= FEWEST_ROWS && 5 * repeats > 4 * rows;
}
