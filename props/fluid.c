/* A table becomes a fluid in two steps. Its rows are interpolated in the coordinates in which each
 * property is nearly straight; that curve is then sampled on equal intervals and joined by C2
 * splines, so that a look-up needs no search and no logarithm. */
#include "props/fluid.h"

#include "props/spline.h"

#include <math.h>
#include <stdbool.h>
#include <stdint.h>
#include <stdlib.h>
#include <string.h>

#define MEMBER(name) ((int)(offsetof(plp_saturation, name) / sizeof(double)))

enum { NODES = PLP_FLUID_INTERVALS + 1, SPLINE_ARRAYS = 4 };

static const struct column {
    const char *name;
    bool exponential; /* its logarithm is nearly straight in 1/T */
    int slope;        /* the member that holds its slope, or 0 */
} columns[PLP_FLUID_COLUMNS] = {
    {"pressure", true, MEMBER(pressure_slope)},
    {"liquid_density", false, MEMBER(liquid_density_slope)},
    {"vapor_density", true, MEMBER(vapor_density_slope)},
    {"latent_heat", false, MEMBER(latent_heat_slope)},
    {"liquid_heat_capacity", false, 0},
    {"liquid_viscosity", true, 0},
    {"vapor_viscosity", false, 0},
    {"liquid_conductivity", false, 0},
    {"surface_tension", false, 0},
    {"vapor_heat_capacity", false, 0},
    {"vapor_conductivity", false, 0},
};

const char *plp_fluid_column_name(size_t column) {
    if (column > PLP_FLUID_COLUMNS) {
        return NULL;
    }
    return column == 0 ? "temperature" : columns[column - 1].name;
}

static plp_code check_row(const double *row, const double *previous, plp_error *error) {
    const double *value = row + 1;
    for (size_t i = 0; i <= PLP_FLUID_COLUMNS; i++) {
        if (!(isfinite(row[i]) && row[i] > 0)) {
            return PLP_REFUSE(error,
                              "%s is %g in the row for %g K; every value must be above zero, so "
                              "end the table below the critical point",
                              plp_fluid_column_name(i), row[i], row[0]);
        }
    }
    if (value[MEMBER(vapor_density)] >= value[MEMBER(liquid_density)]) {
        return PLP_REFUSE(error,
                          "vapor_density (%g kg/m3) is not below liquid_density (%g kg/m3) in the "
                          "row for %g K; check the two columns and their units",
                          value[MEMBER(vapor_density)], value[MEMBER(liquid_density)], row[0]);
    }
    if (previous == NULL) {
        return PLP_SUCCESS;
    }
    if (row[0] == previous[0]) {
        return PLP_REFUSE(error, "%g K (%g degC) has two rows; keep one", row[0], row[0] - 273.15);
    }
    if (row[0] < previous[0]) {
        return PLP_REFUSE(error, "the row for %g K follows that for %g K; temperatures must rise",
                          row[0], previous[0]);
    }
    if (value[MEMBER(pressure)] <= previous[1 + MEMBER(pressure)]) {
        return PLP_REFUSE(error,
                          "pressure does not rise from %g K to %g K (%g Pa, then %g Pa); correct "
                          "it, or give more digits",
                          previous[0], row[0], previous[1 + MEMBER(pressure)],
                          value[MEMBER(pressure)]);
    }
    return PLP_SUCCESS;
}

static plp_code check_table(const plp_fluid_table *table, plp_error *error) {
    if (table->rows < 2) {
        return PLP_REFUSE(error, "a fluid table needs at least 2 rows, and this one has %zu",
                          table->rows);
    }
    for (size_t i = 0; i < table->rows; i++) {
        PLP_TRY(check_row(table->values[i], i > 0 ? table->values[i - 1] : NULL, error));
    }
    const double highest = table->values[table->rows - 1][1 + MEMBER(pressure)];
    if (table->critical_pressure <= highest || isinf(table->critical_pressure)) {
        return PLP_REFUSE(error,
                          "critical_pressure is %g Pa; it must be above the table's highest "
                          "pressure, %g Pa",
                          table->critical_pressure, highest);
    }
    if (table->molar_mass <= 0 || table->molar_mass > 2) {
        return PLP_REFUSE(error, "molar_mass is %g kg/mol; check its unit (water has 0.018 kg/mol)",
                          table->molar_mass);
    }
    return PLP_SUCCESS;
}

static plp_spline spline_in(double *memory, size_t count) {
    return (plp_spline){count, memory, memory + count, memory + 2 * count, memory + 3 * count};
}

static void fit_rows(const plp_fluid_table *table, int member, const plp_spline *rows) {
    const bool exponential = columns[member].exponential;
    for (size_t i = 0; i < table->rows; i++) {
        const double *row = table->values[i];
        rows->x[i] = exponential ? -1 / row[0] : row[0];
        rows->y[i] = exponential ? log(row[1 + member]) : row[1 + member];
    }
    plp_spline_fit(rows, PLP_SPLINE_NOT_A_KNOT);
    plp_spline_limit(rows);
}

/* Sampling sets the values at all nodes, and the slopes at the two ends. */
static void sample_values(const plp_spline *rows, bool exponential, const plp_spline *nodes) {
    size_t piece = 0;
    for (int i = 0; i < NODES; i++) {
        nodes->y[i] = exponential ? exp(plp_spline_at(rows, -1 / nodes->x[i], &piece))
                                  : plp_spline_at(rows, nodes->x[i], &piece);
    }
    for (int i = 0; i < NODES; i += NODES - 1) {
        const double chain = exponential ? nodes->y[i] / (nodes->x[i] * nodes->x[i]) : 1;
        nodes->slope[i] = chain * rows->slope[i == 0 ? 0 : rows->count - 1];
    }
}

/* By the two-point Gauss rule, which is exact for a cubic. */
static void sample_integral(const plp_spline *rows, const plp_spline *nodes) {
    size_t piece = 0;
    nodes->y[0] = 0;
    for (int i = 1; i < NODES; i++) {
        const double half = (nodes->x[i] - nodes->x[i - 1]) / 2;
        const double middle = nodes->x[i] - half;
        const double lower = plp_spline_at(rows, middle - half / sqrt(3), &piece);
        const double upper = plp_spline_at(rows, middle + half / sqrt(3), &piece);
        nodes->y[i] = nodes->y[i - 1] + half * (lower + upper);
    }
    nodes->slope[0] = rows->y[0];
    nodes->slope[NODES - 1] = rows->y[rows->count - 1];
}

/* Stores the spline through the nodes as `member`, and its derivative as `slope` unless 0. */
static void store(plp_fluid *fluid, const plp_spline *nodes, int member, int slope) {
    plp_spline_fit(nodes, PLP_SPLINE_CLAMPED);
    for (size_t i = 0; i < PLP_FLUID_INTERVALS; i++) {
        double cubic[4];
        plp_spline_piece(nodes, i, cubic);
        for (int power = 0; power < 4; power++) {
            fluid->cubic[i][power][member] = cubic[power];
            if (slope != 0) {
                fluid->cubic[i][power][slope] =
                    power < 3 ? (power + 1) * cubic[power + 1] * fluid->intervals_per_kelvin : 0;
            }
        }
    }
}

static plp_code resample(const plp_fluid_table *table, plp_fluid *fluid, plp_error *error) {
    double *memory = calloc(NODES + table->rows, SPLINE_ARRAYS * sizeof *memory);
    if (memory == NULL) {
        return PLP_NO_MEMORY(error);
    }
    const plp_spline nodes = spline_in(memory, NODES);
    const plp_spline rows = spline_in(memory + (size_t)SPLINE_ARRAYS * NODES, table->rows);
    for (int i = 0; i < NODES; i++) {
        nodes.x[i] = fluid->min_temperature + i / fluid->intervals_per_kelvin;
    }
    for (int member = 0; member < PLP_FLUID_COLUMNS; member++) {
        fit_rows(table, member, &rows);
        if (member == MEMBER(liquid_heat_capacity)) {
            /* As the slope of the enthalpy, so that a cubic holds its integral exactly. */
            sample_integral(&rows, &nodes);
            store(fluid, &nodes, MEMBER(liquid_enthalpy), member);
        } else {
            sample_values(&rows, columns[member].exponential, &nodes);
            store(fluid, &nodes, member, columns[member].slope);
        }
    }
    free(memory);
    return PLP_SUCCESS;
}

/* A cubic is positive over its interval if its Bezier control points are. */
static bool stays_positive(const plp_fluid *fluid, int interval, int member) {
    const double(*c)[PLP_FLUID_VALUES] = fluid->cubic[interval];
    const double start = c[0][member];
    const double end = start + c[1][member] + c[2][member] + c[3][member];
    return start > 0 && start + c[1][member] / 3 > 0 &&
           start + (2 * c[1][member] + c[2][member]) / 3 > 0 && end > 0 && isfinite(end);
}

static plp_code check_cubics(const plp_fluid *fluid, plp_error *error) {
    for (int i = 0; i < PLP_FLUID_INTERVALS; i++) {
        for (int member = 0; member < PLP_FLUID_COLUMNS; member++) {
            if (!stays_positive(fluid, i, member) ||
                (member == MEMBER(pressure) && !stays_positive(fluid, i, MEMBER(pressure_slope)))) {
                return PLP_REFUSE(error,
                                  "%s changes too abruptly near %.4g K to be interpolated; look "
                                  "for a mistyped value, or drop the rows there",
                                  columns[member].name,
                                  fluid->min_temperature + i / fluid->intervals_per_kelvin);
            }
        }
    }
    return PLP_SUCCESS;
}

/* The bits of a positive double rise with it, nearly as its logarithm does. */
static uint64_t bits_of(double number) {
    const union {
        double number;
        uint64_t bits;
    } both = {number};
    return both.bits;
}

static uint64_t bucket_of(const plp_fluid *fluid, double pressure) {
    return (bits_of(pressure) - bits_of(fluid->min_pressure)) >> fluid->bucket_shift;
}

static double pressure_at_node(const plp_fluid *fluid, int node) {
    return fluid->cubic[node][0][MEMBER(pressure)];
}

static void index_pressures(plp_fluid *fluid) {
    plp_saturation hottest;
    plp_fluid_at(fluid, fluid->max_temperature, &hottest);
    fluid->min_pressure = pressure_at_node(fluid, 0);
    fluid->max_pressure = hottest.pressure;
    fluid->bucket_shift = 0;
    while (bucket_of(fluid, fluid->max_pressure) >= PLP_FLUID_BUCKETS) {
        fluid->bucket_shift++;
    }
    int interval = 0;
    for (uint64_t bucket = 0; bucket < PLP_FLUID_BUCKETS; bucket++) {
        while (interval < PLP_FLUID_INTERVALS - 1 &&
               bucket_of(fluid, pressure_at_node(fluid, interval + 1)) < bucket) {
            interval++;
        }
        fluid->bucket_interval[bucket] = (unsigned char)interval;
    }
}

/* The root in 0..1 of a rising cubic: Halley's method, which takes two steps on a real fluid,
 * inside a bracket for tables that are less kind. */
static double rising_root(double c0, double c1, double c2, double c3) {
    double low = 0;
    double high = 1;
    double t = -c0 / (c1 + c2 + c3);
    for (int i = 0; i < 60; i++) {
        const double value = c0 + t * (c1 + t * (c2 + t * c3));
        const double slope = c1 + t * (2 * c2 + t * 3 * c3);
        const double step = value * slope / (slope * slope - value * (c2 + t * 3 * c3));
        if (fabs(step) < 1e-5) {
            return t - step;
        }
        low = value < 0 ? t : low;
        high = value < 0 ? high : t;
        t -= step;
        if (!(t > low && t < high)) {
            t = (low + high) / 2;
        }
    }
    return t;
}

double plp_fluid_saturation_temperature(const plp_fluid *fluid, double pressure) {
    if (!(pressure >= fluid->min_pressure && pressure <= fluid->max_pressure)) {
        return NAN;
    }
    int interval = fluid->bucket_interval[bucket_of(fluid, pressure)];
    while (interval < PLP_FLUID_INTERVALS - 1 &&
           pressure >= pressure_at_node(fluid, interval + 1)) {
        interval++;
    }
    const double(*c)[PLP_FLUID_VALUES] = fluid->cubic[interval];
    const int p = MEMBER(pressure);
    const double kelvins_per_interval = 1 / fluid->intervals_per_kelvin;
    const double position = interval + rising_root(c[0][p] - pressure, c[1][p], c[2][p], c[3][p]);
    const double temperature = fluid->min_temperature + position * kelvins_per_interval;
    return temperature < fluid->max_temperature ? temperature : fluid->max_temperature;
}

static plp_code fill(const plp_fluid_table *table, plp_fluid *fluid, plp_error *error) {
    fluid->min_temperature = table->values[0][0];
    fluid->max_temperature = table->values[table->rows - 1][0];
    fluid->intervals_per_kelvin =
        PLP_FLUID_INTERVALS / (fluid->max_temperature - fluid->min_temperature);
    fluid->critical_pressure = table->critical_pressure;
    fluid->molar_mass = table->molar_mass;
    fluid->name = strdup(table->name);
    if (fluid->name == NULL) {
        return PLP_NO_MEMORY(error);
    }
    PLP_TRY(resample(table, fluid, error));
    PLP_TRY(check_cubics(fluid, error));
    index_pressures(fluid);
    return PLP_SUCCESS;
}

plp_code plp_fluid_create(const plp_fluid_table *table, plp_fluid **fluid, plp_error *error) {
    *fluid = NULL;
    PLP_TRY(check_table(table, error));
    plp_fluid *made = aligned_alloc(_Alignof(plp_fluid), sizeof *made);
    if (made == NULL) {
        return PLP_NO_MEMORY(error);
    }
    const plp_code code = fill(table, made, error);
    if (code != PLP_SUCCESS) {
        plp_fluid_free(made);
        return code;
    }
    *fluid = made;
    return PLP_SUCCESS;
}

void plp_fluid_free(plp_fluid *fluid) {
    if (fluid != NULL) {
        free((void *)fluid->name);
        free(fluid);
    }
}
