/* Confidence intervals of the fitted keys, and what to distrust about them. */
#include "jobs/calibrate/fit.h"

#include "io/case/condition.h"
#include "io/text/units.h"

#include <math.h>

/* How far the interval reaches from the value, on its longer side. */
static double reach(const plp_fit *fit, size_t j) {
    return fmax(fit->high[j] - fit->coordinates[j], fit->coordinates[j] - fit->low[j]);
}

/* Enough good data separate two keys even though their estimates are correlated. */
static bool trade_off(const plp_fit *fit, size_t j, size_t k) {
    const bool narrow = reach(fit, j) < 0.2 && reach(fit, k) < 0.2;
    return j != k && fit->seen[k] && fabs(fit->correlation[j][k]) > (narrow ? 0.99 : 0.95);
}

/* Whether the estimate of parameter j trades against another's. Notes each such pair once. */
static bool is_inseparable(plp_data *data, const plp_parameters *parameters, const plp_fit *fit,
                           size_t j) {
    bool found = false;
    for (size_t k = 0; k < parameters->count; k++) {

        if (!trade_off(fit, j, k)) {
            continue;
        }
        found = true;
        if (k > j) {
            plp_table_add_note(data->table,
                               "The data cannot separate %s from %s (correlation %.3f): other "
                               "pairs of values fit about as well. Fit one of them, or measure "
                               "over a wider range of conditions.",
                               parameters->items[j].key->name, parameters->items[k].key->name,
                               fit->correlation[j][k]);
        }
    }
    return found;
}

static const char *judge(plp_data *data, const plp_parameters *parameters, const plp_fit *fit,
                         size_t j) {
    const plp_parameter *parameter = &parameters->items[j];
    const char *name = parameter->key->name;
    if (!fit->seen[j]) {
        plp_table_add_note(data->table,
                           "The data cannot see %s: it changes none of the fitted measurements, so "
                           "it is left as it was. It acts in %s.",
                           name, parameter->acts_in);
        return "no_effect";
    }
    if (fit->low[j] == plp_parameter_coordinate(parameter, parameter->low) &&
        fit->high[j] == plp_parameter_coordinate(parameter, parameter->high)) {
        plp_table_add_note(data->table,
                           "No value of %s within its bounds can be ruled out, so do not rely on "
                           "the one found. It acts in %s.",
                           name, parameter->acts_in);
        return "uncertain";
    }
    const bool inseparable = is_inseparable(data, parameters, fit, j);
    const double value = plp_parameter_value(parameter, fit->coordinates[j]);
    if (value == parameter->low || value == parameter->high) {
        plp_table_add_note(data->table,
                           "%s ended on its bound of %s, so its interval is only a rough guide.%s",
                           name, plp_parameter_phrase(data, parameter->key, value).text,
                           value > parameter->key->minimum && value < parameter->key->maximum
                               ? " Wider bounds, as in --fit KEY=LOW..HIGH, may fit better."
                               : "");
        return "at_bound";
    }
    if (inseparable) {
        return "inseparable";
    }
    if (!(reach(fit, j) <= 1)) {
        plp_table_add_note(data->table, "The data barely determine %s: see its interval.", name);
        return "uncertain";
    }
    return "ok";
}

static void note_fit(plp_data *data, const plp_fit *fit, size_t freedom) {
    if (freedom == 0) {
        plp_table_add_note(data->table, "There are no more solved measurements than keys to fit, "
                                        "so there are no intervals. Add rows, or fit fewer keys.");
    } else if (!isnan(fit->unit_uncertainty)) {
        plp_table_add_note(data->table,
                           "The fit is weighted by the uncertainties. The misfit that remains is "
                           "%.2g times their size, and the intervals follow the misfit.",
                           sqrt(fit->sum_of_squares / (double)freedom) / fit->unit_uncertainty);
    }
    if (!fit->converged) {
        plp_table_add_note(data->table,
                           "The fit stopped before it had converged. Fit fewer keys, set values "
                           "closer to those expected, or raise any budget.");
    }
    if (fit->at_edge) {
        plp_table_add_note(data->table,
                           "The fit stopped where a row is about to lose its solution, so the "
                           "values and intervals may reflect that row more than the measurements.");
    }
}

void plp_add_parameters(plp_data *data, const plp_parameters *parameters, const plp_fit *fit) {
    static const char *const numbers[] = {"value", "low_95", "high_95", "start"};
    plp_table *part = plp_table_new(PLP_TABLE_PLAIN, parameters->count);
    const size_t key = plp_table_text_column(part, "key", PLP_USE_MAIN);
    for (size_t i = 0; i < PLP_COUNT(numbers); i++) {
        plp_table_number_column(part, numbers[i], PLP_NUMBER, PLP_USE_MAIN);
    }
    const size_t unit = plp_table_text_column(part, "unit", PLP_USE_MAIN);
    const size_t verdict = plp_table_text_column(part, "verdict", PLP_USE_MAIN);
    const plp_unit_choice units = plp_case_units(data->study, data->job);
    for (size_t j = 0; j < parameters->count; j++) {
        const plp_parameter *parameter = &parameters->items[j];
        const plp_unit *chosen = plp_chosen_unit(&units, parameter->key->dimension);
        const bool seen = fit->seen[j];
        const double values[] = {plp_parameter_value(parameter, seen ? fit->coordinates[j] : NAN),
                                 plp_parameter_value(parameter, seen ? fit->low[j] : NAN),
                                 plp_parameter_value(parameter, seen ? fit->high[j] : NAN),
                                 parameter->start};
        plp_table_set_text(part, key, j, parameter->key->name);
        for (size_t i = 0; i < PLP_COUNT(values); i++) {
            plp_table_set_number(part, key + 1 + i, j,
                                 chosen != NULL ? plp_from_si(chosen, values[i]) : values[i]);
        }
        plp_table_set_text(part, unit, j,
                           chosen != NULL ? chosen->name
                                          : plp_si_unit_name(parameter->key->dimension));
        plp_table_set_text(part, verdict, j, judge(data, parameters, fit, j));
    }
    note_fit(data, fit, plp_fit_freedom(fit, parameters));
    plp_table_add_part(data->table, "parameters", "Fitted keys, with 95 % confidence intervals",
                       part);
}
