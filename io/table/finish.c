/* Handing a table over to the caller of a job, in the units that the study asks for. */
#include "io/case/calibration.h"
#include "io/case/condition.h"
#include "io/table/table.h"

#include <math.h>

/* In kelvin. Methane, the warmest of the cryogens, has its critical point at 191 K. */
static const double CRYOGENIC = 200;

static const char *job_of(plp_table_kind kind) {
    static const char *const jobs[] = {[PLP_TABLE_PLAIN] = "",
                                       [PLP_TABLE_SOLVE] = "solve",
                                       [PLP_TABLE_GRID] = "sweep",
                                       [PLP_TABLE_POINTS] = "sweep",
                                       [PLP_TABLE_SAMPLE] = "sweep",
                                       [PLP_TABLE_TOLERANCE] = "sweep",
                                       [PLP_TABLE_OPTIMUM] = "optimize",
                                       [PLP_TABLE_PARETO] = "optimize",
                                       [PLP_TABLE_VALIDATION] = "validate",
                                       [PLP_TABLE_CALIBRATION] = "calibrate",
                                       [PLP_TABLE_CORRELATION] = "correlate",
                                       [PLP_TABLE_FLUID] = "fluids",
                                       [PLP_TABLE_REDUCTION] = "reduce"};
    return jobs[kind];
}

static bool has_cryogenic_rows(const plp_table *table) {
    static const char *const names[] = {"sink_temperature", "condenser_temperature",
                                        "measured_condenser_temperature"};
    for (size_t i = 0; i < PLP_COUNT(names); i++) {
        const double *values = plp_table_numbers(table, names[i]);
        for (size_t row = 0; values != NULL && row < plp_table_rows(table); row++) {
            if (values[row] < CRYOGENIC) {
                return true;
            }
        }
    }
    return false;
}

/* Three digits of the largest rise from condenser to evaporator, and two of the smallest. */
static double temperature_step(const plp_table *table) {
    const double *hot = plp_table_numbers(table, "evaporator_temperature");
    const double *cold = plp_table_numbers(table, "condenser_temperature");
    double smallest = INFINITY;
    double largest = 0;
    for (size_t row = 0; hot != NULL && cold != NULL && row < plp_table_rows(table); row++) {
        const double rise = hot[row] - cold[row];
        smallest = rise > 0 && rise < smallest ? rise : smallest;
        largest = rise > largest ? rise : largest;
    }
    return fmin(largest / 100, smallest / 10);
}

plp_unit_choice plp_case_units(const plp_case *study, const char *job) {
    const plp_design *design = plp_case_design(study);
    plp_unit_choice units = {
        .cryogenic = design->sink_temperature < CRYOGENIC ||
                     (design->fluid != NULL && design->fluid->max_temperature < CRYOGENIC)};
    const char *text = NULL;
    for (size_t i = 0; (text = plp_case_option_value(study, job, "unit", i)) != NULL; i++) {
        (void)plp_unit_choose(&units, text, NULL); /* the case has refused bad ones */
    }
    return units;
}

void plp_table_take_units(plp_table *table, const plp_case *study) {
    plp_style style = {plp_case_units(study, job_of(plp_table_kind_of(table))),
                       temperature_step(table)};
    style.units.cryogenic |= has_cryogenic_rows(table);
    plp_table_set_style(table, &style);
}

/* Rows show a leg as it was given, which with a deviation is not as it was built. */
static void note_recomputed_legs(plp_table *table, const plp_design *design) {
    const plp_table_kind kind = plp_table_kind_of(table);
    const bool measured = kind == PLP_TABLE_VALIDATION || kind == PLP_TABLE_CALIBRATION;
    const bool swept =
        kind == PLP_TABLE_GRID || kind == PLP_TABLE_POINTS || kind == PLP_TABLE_SAMPLE;
    if (!(measured || swept) ||
        (isnan(design->deviation) && plp_table_find(table, "deviation") == NULL)) {
        return;
    }
    const int held = design->hold == PLP_HOLD_LEG_1 ? 1 : (design->hold == PLP_HOLD_LEG_2 ? 2 : 0);
    for (size_t i = 0; i < plp_table_columns(table); i++) {
        const plp_column *column = plp_table_column(table, i);
        const plp_key *key = plp_column_key(column);
        if (key != NULL && plp_key_leg(key) != 0 && plp_key_leg(key) != held &&
            (measured || column->use == PLP_USE_INPUT)) {
            plp_table_add_note(table,
                               "deviation changes both legs, so the column %s is not the size as "
                               "built.%s To keep the sizes given, set deviation=none.",
                               key->name,
                               swept ? " Named in --columns, it is also shown with built_ in front."
                                     : "");
            return;
        }
    }
}

static void note_calibration(plp_table *table, const plp_case *study) {
    const plp_table_kind kind = plp_table_kind_of(table);
    if (kind == PLP_TABLE_FLUID || kind == PLP_TABLE_REDUCTION || kind == PLP_TABLE_CORRELATION) {
        return;
    }
    plp_text note = {0};
    plp_case_describe_fit(study, &note);
    if (note.length > 0) {
        plp_table_add_note(table, "%s", note.data);
    }
    plp_text_free(&note);
}

plp_code plp_table_finish(plp_table *table, const plp_case *study, plp_table **result,
                          plp_error *error) {
    for (size_t i = 0; study != NULL && plp_case_note(study, i) != NULL; i++) {
        plp_table_add_note(table, "%s", plp_case_note(study, i));
    }
    if (study != NULL) {
        note_recomputed_legs(table, plp_case_design(study));
        note_calibration(table, study);
        plp_table_set_inputs(table, plp_case_inputs(study));
        plp_table_take_units(table, study);
    }
    if (plp_table_failed(table)) {
        plp_table_free(table);
        *result = NULL;
        return PLP_NO_MEMORY(error);
    }
    *result = table;
    return PLP_SUCCESS;
}
