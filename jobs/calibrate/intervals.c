/* Confidence intervals of the fitted keys, and what to distrust about them. */
#include "jobs/calibrate/fit.h"

#include "io/case/condition.h"
#include "io/text/units.h"

#include <float.h>
#include <math.h>

static const double confidence = 0.95;

/* P(|T| < sqrt(n) tan(angle)) as a finite series, by repeated integration by parts. */
static double student_probability(double angle, size_t n) {
    const double cosine = cos(angle);
    const bool odd = n % 2 == 1;
    double term = odd ? cosine : 1;
    double sum = 0;
    for (size_t k = odd ? 3 : 2; k <= n; k += 2) {
        sum += term;
        term *= cosine * cosine * (double)(k - 1) / (double)k;
    }
    return odd ? (angle + sin(angle) * sum) / M_PI_2 : sin(angle) * sum;
}

double plp_student_t(double probability, size_t degrees_of_freedom) {
    double low = 0;
    double high = M_PI_2;
    for (int halving = 0; halving < DBL_MANT_DIG; halving++) {
        const double middle = (low + high) / 2;
        *(student_probability(middle, degrees_of_freedom) < probability ? &low : &high) = middle;
    }
    return sqrt((double)degrees_of_freedom) * tan(low);
}

static size_t degrees_of_freedom(const plp_parameters *parameters, const plp_fit *fit) {
    size_t seen = 0;
    for (size_t j = 0; j < parameters->count; j++) {
        seen += fit->seen[j];
    }
    return fit->observations > seen ? fit->observations - seen : 0;
}

/* Enough good data separate two keys even though their estimates are correlated. `spread` turns
 * the inverse of J'J into half the width of an interval. */
static bool trade_off(const plp_fit *fit, size_t j, size_t k, double correlation, double spread) {
    const bool narrow = spread * sqrt(fmax(fit->inverse[j][j], fit->inverse[k][k])) < 0.2;
    return j != k && fit->seen[k] && fabs(correlation) > (narrow ? 0.99 : 0.95);
}

/* Whether the estimate of parameter j trades against another's. Notes each such pair once. */
static bool is_inseparable(plp_data *data, const plp_parameters *parameters, const plp_fit *fit,
                           size_t j, double spread) {
    bool found = false;
    for (size_t k = 0; k < parameters->count; k++) {
        const double correlation =
            fit->inverse[j][k] / sqrt(fit->inverse[j][j] * fit->inverse[k][k]);
        if (!trade_off(fit, j, k, correlation, spread)) {
            continue;
        }
        found = true;
        if (k > j) {
            plp_table_add_note(data->table,
                               "The data cannot separate %s from %s (correlation %.3f): other "
                               "pairs of values fit about as well. Fit one of them, or measure "
                               "over a wider range of conditions.",
                               parameters->items[j].key->name, parameters->items[k].key->name,
                               correlation);
        }
    }
    return found;
}

static const char *judge(plp_data *data, const plp_parameters *parameters, const plp_fit *fit,
                         size_t j, double spread) {
    const plp_parameter *parameter = &parameters->items[j];
    const char *name = parameter->key->name;
    if (!fit->seen[j]) {
        plp_table_add_note(data->table,
                           "The data cannot see %s: it changes none of the fitted measurements, so "
                           "it is left as it was. It acts in %s.",
                           name, parameter->acts_in);
        return "no_effect";
    }
    const bool inseparable = is_inseparable(data, parameters, fit, j, spread);
    const double value = plp_parameter_value(parameter, fit->coordinates[j]);
    if (value == parameter->low || value == parameter->high) {
        plp_table_add_note(data->table,
                           "%s ended on its bound of %s, so its interval is only a rough guide.",
                           name, plp_phrase_value(value, parameter->key->dimension).text);
        return "at_bound";
    }
    if (inseparable) {
        return "inseparable";
    }
    if (!(spread * sqrt(fit->inverse[j][j]) <= 1)) {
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
        plp_table_add_note(data->table, "The fit stopped before it had converged. Fit fewer keys, "
                                        "or set values closer to those expected.");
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
    const size_t freedom = degrees_of_freedom(parameters, fit);
    const double spread = freedom > 0 ? plp_student_t(confidence, freedom) *
                                            sqrt(fit->sum_of_squares / (double)freedom)
                                      : NAN;
    for (size_t j = 0; j < parameters->count; j++) {
        const plp_parameter *parameter = &parameters->items[j];
        const double half_width = spread * sqrt(fit->inverse[j][j]);
        const double centre = fit->seen[j] ? fit->coordinates[j] : NAN;
        const double values[] = {plp_parameter_value(parameter, centre),
                                 plp_parameter_value(parameter, centre - half_width),
                                 plp_parameter_value(parameter, centre + half_width),
                                 parameter->start};
        plp_table_set_text(part, key, j, parameter->key->name);
        for (size_t i = 0; i < PLP_COUNT(values); i++) {
            plp_table_set_number(part, key + 1 + i, j, values[i]);
        }
        plp_table_set_text(part, unit, j, plp_si_unit_name(parameter->key->dimension));
        plp_table_set_text(part, verdict, j, judge(data, parameters, fit, j, spread));
    }
    note_fit(data, fit, freedom);
    plp_table_add_part(data->table, "parameters", "Fitted keys, with 95 % confidence intervals",
                       part);
}
