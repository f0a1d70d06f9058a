#include "jobs/calibrate/influence.h"

#include "jobs/calibrate/residuals.h"
#include "jobs/statistics.h"

#include <math.h>
#include <stdlib.h>

enum { LEAST_ROWS = 4, LINES_SHOWN = 8 };

static const double deviations_per_median = 1.4826; /* of a normal distribution */
static const double outlying_deviations = 5;
static const double least_outlier = 0.3; /* of a residual, which is nearly a relative error */
static const double least_shift = 0.05;  /* of a coordinate, likewise */

static double median(const double *values, size_t count, double *sorted) {
    const size_t kept = plp_sort_values(values, count, sorted);
    return kept >= LEAST_ROWS ? plp_percentile(sorted, kept, 50) : NAN;
}

/* Hampel's rule. A bad row drags the fit and so shifts all residuals, but not their median's
 * distance from most of them. */
plp_code plp_find_outliers(const plp_fitter *fitter, const plp_result *fitted, bool *ordinary,
                           size_t *outliers, plp_error *error) {
    const plp_data *data = fitter->data;
    double *distances = malloc(2 * data->count * sizeof *distances);
    if (distances == NULL) {
        return PLP_NO_MEMORY(error);
    }
    double *sorted = distances + data->count;
    *outliers = 0;
    for (size_t row = 0; row < data->count; row++) {
        ordinary[row] = true;
    }
    for (size_t i = 0; i < fitter->quantity_count; i++) {
        for (size_t row = 0; row < data->count; row++) {
            distances[row] = plp_residual(data, fitter->quantities[i], row, &fitted[row]);
        }
        const double centre = median(distances, data->count, sorted);
        for (size_t row = 0; row < data->count; row++) {
            distances[row] = fabs(distances[row] - centre);
        }
        const double deviation = deviations_per_median * median(distances, data->count, sorted);
        for (size_t row = 0; row < data->count; row++) {
            if (ordinary[row] &&
                distances[row] > fmax(outlying_deviations * deviation, least_outlier)) {
                ordinary[row] = false;
                ++*outliers;
            }
        }
    }
    free(distances);
    return PLP_SUCCESS;
}

/* Writes "Line 6" or "Lines 3, 6", and returns how many there are. */
static size_t list_lines(const plp_data *data, const bool *kept, plp_text *text) {
    size_t count = 0;
    for (size_t row = 0; row < data->count; row++) {
        count += !kept[row];
    }
    plp_text_add(text, count == 1 ? "Line" : "Lines");
    for (size_t row = 0, shown = 0; row < data->count && shown < LINES_SHOWN; row++) {
        if (!kept[row]) {
            plp_text_printf(text, "%s %llu", shown++ > 0 ? "," : "",
                            (unsigned long long)data->rows[row].line);
        }
    }
    if (count > LINES_SHOWN) {
        plp_text_printf(text, " and %zu more", count - LINES_SHOWN);
    }
    return count;
}

void plp_note_outliers(plp_data *data, const bool *ordinary) {
    plp_text lines = {0};
    const bool one = list_lines(data, ordinary, &lines) == 1;
    plp_table_add_note(data->table, "%s %s far worse than the other rows. Check the %s.",
                       plp_text_string(&lines), one ? "fits" : "fit", one ? "reading" : "readings");
    plp_text_free(&lines);
}

bool plp_note_influence(plp_data *data, const plp_parameters *parameters, const bool *kept,
                        const plp_fit *whole, const plp_fit *without) {
    plp_text changes = {0};
    for (size_t j = 0; without->converged && j < parameters->count; j++) {
        const plp_parameter *parameter = &parameters->items[j];
        const double found = whole->coordinates[j];
        if (whole->seen[j] && without->seen[j] &&
            (found < without->low[j] || found > without->high[j]) &&
            fabs(found - without->coordinates[j]) > least_shift) {
            const double other = plp_parameter_value(parameter, without->coordinates[j]);
            plp_text_printf(
                &changes, "%s%s is %s instead of %s", changes.length > 0 ? ", and " : "",
                parameter->key->name, plp_parameter_phrase(data, parameter->key, other).text,
                plp_parameter_phrase(data, parameter->key, plp_parameter_value(parameter, found))
                    .text);
        }
    }
    const bool rules = changes.length > 0;
    if (rules) {
        plp_text lines = {0};
        const bool one = list_lines(data, kept, &lines) == 1;
        plp_table_add_note(data->table,
                           "%s %s the fit: without %s, %s. Check the %s before using the result.",
                           plp_text_string(&lines), one ? "rules" : "rule", one ? "it" : "them",
                           plp_text_string(&changes), one ? "reading" : "readings");
        plp_text_free(&lines);
    }
    plp_text_free(&changes);
    return rules;
}
