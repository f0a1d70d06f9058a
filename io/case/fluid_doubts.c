#include "io/case/fluid_doubts.h"

#include <math.h>

#define COLUMN(name) (1 + offsetof(plp_saturation, name) / sizeof(double))

enum { TEMPERATURE };

/* In SI, with room to spare from helium to heavy oils, though not for liquid metals. */
static const struct usual_range {
    size_t column;
    double low, high;
} usual_ranges[] = {
    {COLUMN(liquid_density), 20, 5e3},        {COLUMN(latent_heat), 3e3, 4e6},
    {COLUMN(liquid_heat_capacity), 200, 1e6}, {COLUMN(vapor_heat_capacity), 100, 1e6},
    {COLUMN(liquid_viscosity), 1e-6, 0.1},    {COLUMN(vapor_viscosity), 1e-7, 1e-4},
    {COLUMN(liquid_conductivity), 5e-3, 2},   {COLUMN(vapor_conductivity), 1e-3, 0.5},
    {COLUMN(surface_tension), 1e-6, 0.15},
};

/* Judged in the middle row, away from the critical point. */
static plp_code check_magnitudes(plp_notes *notes, const plp_fluid_table *table, const bool *bare,
                                 plp_error *error) {
    const double *row = table->values[(table->rows - 1) / 2];
    for (size_t i = 0; i < PLP_COUNT(usual_ranges); i++) {
        const struct usual_range *usual = &usual_ranges[i];
        const char *name = plp_fluid_column_name(usual->column);
        const double value = row[usual->column];
        if (value >= usual->low && value <= usual->high) {
            continue;
        }
        if (bare[usual->column]) {
            return PLP_REFUSE(error,
                              "%s has no unit, and %g is not a likely value in SI; put its unit "
                              "in the heading",
                              name, value);
        }
        plp_notes_add(notes, "In %s, %s is unusual for a working fluid; check its unit.",
                      table->name, name);
    }
    if (row[COLUMN(vapor_viscosity)] > row[COLUMN(liquid_viscosity)]) {
        return PLP_REFUSE(error,
                          "vapor_viscosity is above liquid_viscosity in the row for %g K; check "
                          "the two columns and their units",
                          row[TEMPERATURE]);
    }
    return PLP_SUCCESS;
}

/* Clapeyron's equation ties pressure, latent heat and the densities together. The slope of ln p
 * against 1/T is taken over the whole table, which is good to about 20 %. */
static plp_code check_clapeyron(plp_notes *notes, const plp_fluid_table *table, plp_error *error) {
    const double *first = table->values[0];
    const double *row = table->values[(table->rows - 1) / 2];
    const double *last = table->values[table->rows - 1];
    const double steepness = log(last[COLUMN(pressure)] / first[COLUMN(pressure)]) /
                             (1 / first[TEMPERATURE] - 1 / last[TEMPERATURE]);
    const double expansion = 1 / row[COLUMN(vapor_density)] - 1 / row[COLUMN(liquid_density)];
    const double implied = expansion * row[COLUMN(pressure)] * steepness / row[TEMPERATURE];
    const double miss =
        fmax(implied / row[COLUMN(latent_heat)], row[COLUMN(latent_heat)] / implied);
    if (miss > 30) {
        return PLP_REFUSE(error,
                          "pressure, vapor_density and latent_heat miss Clapeyron's equation by a "
                          "factor of %.0f; check their units",
                          miss);
    }
    if (miss > 1.5) {
        plp_notes_add(notes,
                      "In %s, pressure, vapor_density and latent_heat miss Clapeyron's equation "
                      "by a factor of %.2g; check them.",
                      table->name, miss);
    }
    return PLP_SUCCESS;
}

/* As where a decimal point has slipped. */
static void note_first_spike(plp_notes *notes, const plp_fluid_table *table, size_t column) {
    for (size_t i = 1; i + 1 < table->rows; i++) {
        const double before = table->values[i - 1][column];
        const double value = table->values[i][column];
        const double after = table->values[i + 1][column];
        if (value > 2 * fmax(before, after) || value < 0.5 * fmin(before, after)) {
            plp_notes_add(notes, "In %s, %s at %g K is far from both its neighbours; check it.",
                          table->name, plp_fluid_column_name(column),
                          table->values[i][TEMPERATURE]);
            return;
        }
    }
}

plp_code plp_fluid_doubts(plp_notes *notes, const plp_fluid_table *table, const bool *bare,
                          plp_error *error) {
    PLP_TRY(check_magnitudes(notes, table, bare, error));
    PLP_TRY(check_clapeyron(notes, table, error));
    for (size_t column = 1; column <= PLP_FLUID_COLUMNS; column++) {
        note_first_spike(notes, table, column);
    }
    return PLP_SUCCESS;
}
