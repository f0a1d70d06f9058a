#include "jobs/sweep/summary.h"

#include "io/table/table.h"
#include "io/text/units.h"
#include "jobs/sobol.h"
#include "jobs/statistics.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

enum { SMALLEST_RANKED_SIZE = 64 };

static void note_unsolved(plp_table *rows) {
    const char *const *statuses = plp_table_texts(rows, "status");
    const size_t count = plp_table_rows(rows);
    size_t unsolved = 0;
    for (size_t row = 0; statuses != NULL && row < count; row++) {
        unsolved += strcmp(statuses[row], plp_status_name(PLP_OK)) != 0;
    }
    if (unsolved > 0) {
        plp_table_add_note(rows,
                           "%zu of the %zu samples (%.3g %%) are unsolved. The percentiles and "
                           "the ranking leave them out.",
                           unsolved, count, 100.0 * (double)unsolved / (double)count);
    }
}

static void note_regimes(plp_table *rows) {
    const char *const *regimes = plp_table_texts(rows, "regime");
    plp_text counts = {0};
    int kinds = 0;
    for (plp_regime regime = PLP_STOPPED; regimes != NULL && regime < PLP_REGIMES; regime++) {
        size_t count = 0;
        for (size_t row = 0; row < plp_table_rows(rows); row++) {
            count += strcmp(regimes[row], plp_regime_name(regime)) == 0;
        }
        if (count > 0) {
            plp_text_printf(&counts, "%s%zu %s", kinds++ > 0 ? ", " : "", count,
                            plp_regime_name(regime));
        }
    }
    if (kinds > 1) {
        plp_table_add_note(rows, "The samples differ in regime: %s.", plp_text_string(&counts));
    }
    plp_text_free(&counts);
}

/* ---- The scatter that a noisy model adds to that of the inputs ---- */

static const plp_column *errors_of(const plp_table *rows, const plp_column *column) {
    const plp_output *error = column->output != NULL ? plp_output_error(column->output) : NULL;
    return error != NULL ? plp_table_find(rows, error->name) : NULL;
}

static bool holds_errors(const plp_table *rows, const plp_column *column) {
    for (size_t i = 0; i < plp_table_columns(rows); i++) {
        if (errors_of(rows, plp_table_column(rows, i)) == column) {
            return true;
        }
    }
    return false;
}

/* The root mean square of the standard errors; NaN if no row has one. */
static double noise_of(const plp_table *rows, const plp_column *column) {
    const plp_column *errors = errors_of(rows, column);
    double squares = 0;
    size_t count = 0;
    for (size_t row = 0; errors != NULL && row < plp_table_rows(rows); row++) {
        if (!isnan(errors->numbers[row])) {
            squares += errors->numbers[row] * errors->numbers[row];
            count++;
        }
    }
    return count > 0 ? sqrt(squares / (double)count) : NAN;
}

static double variance_of(const double *values, size_t count) {
    double mean = 0;
    double squares = 0;
    for (size_t i = 0; i < count; i++) {
        const double step = values[i] - mean;
        mean += step / (double)(i + 1);
        squares += step * (values[i] - mean);
    }
    return count > 1 ? squares / (double)(count - 1) : NAN;
}

static void note_noise(plp_table *rows, const plp_text *noisy_outputs) {
    plp_table_add_note(rows,
                       "`noise` is the standard error of one sample. All samples share a seed, so "
                       "it may shift the percentiles together as well as widen them.");
    if (noisy_outputs->length > 0) {
        plp_table_add_note(rows,
                           "The model's noise is over half of the standard deviation of %s, so it "
                           "hides what the inputs do. Four times the `runs` halve it.",
                           plp_text_string(noisy_outputs));
        plp_table_mark_caution(rows);
    }
}

/* ---- The tables ---- */

typedef struct summary {
    plp_table *percentiles;
    plp_table *ranking;
    double *sorted;      /* scratch, one a row */
    unsigned char *bins; /* likewise */
    bool noisy;
    plp_text noisy_outputs; /* those in which the noise hides the inputs */
} summary;

static const int percents[] = {5, 25, 50, 75, 95};

static void add_columns(const summary *parts) {
    plp_table_text_column(parts->percentiles, "output", PLP_USE_MAIN);
    plp_table_text_column(parts->percentiles, "unit", PLP_USE_MAIN);
    for (size_t i = 0; i < PLP_COUNT(percents); i++) {
        char name[16];
        plp_format(name, sizeof name, "p%d", percents[i]);
        plp_table_number_column(parts->percentiles, name, PLP_NUMBER, PLP_USE_MAIN);
    }
    if (parts->noisy) {
        plp_table_number_column(parts->percentiles, "noise", PLP_NUMBER, PLP_USE_MAIN);
    }
    plp_table_text_column(parts->ranking, "output", PLP_USE_MAIN);
    plp_table_text_column(parts->ranking, "input", PLP_USE_MAIN);
    plp_table_number_column(parts->ranking, "share", PLP_NUMBER, PLP_USE_MAIN);
}

static void add_percentiles(const summary *parts, const plp_column *output, size_t solved) {
    const plp_unit *unit = &output->unit;
    const size_t row = plp_table_rows(parts->percentiles);
    plp_table_resize(parts->percentiles, row + 1);
    plp_table_set_text(parts->percentiles, 0, row, output->name);
    plp_table_set_text(parts->percentiles, 1, row, unit->name);
    for (size_t i = 0; i < PLP_COUNT(percents); i++) {
        const double value = plp_percentile(parts->sorted, solved, percents[i]);
        plp_table_set_number(parts->percentiles, 2 + i, row, plp_from_si(unit, value));
    }
}

/* To the row of percentiles just added. */
static void add_noise(summary *parts, const plp_column *output, double noise, size_t solved) {
    const double shown = plp_from_si(&output->unit, noise) - plp_from_si(&output->unit, 0);
    plp_table_set_number(parts->percentiles, plp_table_columns(parts->percentiles) - 1,
                         plp_table_rows(parts->percentiles) - 1, shown);
    if (noise > 0.5 * sqrt(variance_of(parts->sorted, solved))) {
        plp_text_printf(&parts->noisy_outputs, "%s%s", parts->noisy_outputs.length > 0 ? ", " : "",
                        output->name);
    }
}

static void add_ranking(const plp_sampler *sample, const summary *parts, const plp_column *output) {
    double shares[PLP_SOBOL_DIMENSIONS] = {0};
    size_t inputs = 0;
    for (; plp_sampler_key(sample, inputs) != NULL; inputs++) {
        plp_sampler_bins(sample, inputs, parts->bins);
        shares[inputs] = plp_variance_share(output->numbers, parts->bins, plp_sampler_size(sample));
    }
    const size_t first = plp_table_rows(parts->ranking);
    plp_table_resize(parts->ranking, first + inputs);
    for (size_t input = 0; input < inputs; input++) {
        size_t row = first;
        for (size_t other = 0; other < inputs; other++) {
            row += other < input ? shares[other] >= shares[input] : shares[other] > shares[input];
        }
        plp_table_set_text(parts->ranking, 0, row, output->name);
        plp_table_set_text(parts->ranking, 1, row, plp_sampler_key(sample, input)->name);
        plp_table_set_number(parts->ranking, 2, row, round(shares[input] * 1000) / 1000);
    }
}

static void summarize_outputs(const plp_sampler *sample, const plp_table *rows, plp_column_use use,
                              summary *parts) {
    const plp_column *column = NULL;
    for (size_t i = 0; (column = plp_table_column(rows, i)) != NULL; i++) {
        if (column->use != use || column->numbers == NULL || holds_errors(rows, column)) {
            continue;
        }
        const size_t solved =
            plp_sort_values(column->numbers, plp_sampler_size(sample), parts->sorted);
        if (solved == 0) {
            continue;
        }
        add_percentiles(parts, column, solved);
        if (parts->noisy) {
            add_noise(parts, column, noise_of(rows, column), solved);
        }
        const double spread = parts->sorted[solved - 1] - parts->sorted[0];
        if (solved >= SMALLEST_RANKED_SIZE && spread > 1e-7 * fabs(parts->sorted[0])) {
            add_ranking(sample, parts, column);
        }
    }
}

plp_code plp_sampler_summarize(const plp_sampler *sample, bool noisy, plp_table *rows,
                               plp_error *error) {
    if (plp_table_rows(rows) != plp_sampler_size(sample)) {
        return PLP_REFUSE(error, "percentiles need the whole sample; run a tolerance study without "
                                 "shards");
    }
    summary parts = {.percentiles = plp_table_new(PLP_TABLE_PLAIN, 0),
                     .ranking = plp_table_new(PLP_TABLE_PLAIN, 0),
                     .sorted = malloc(plp_table_rows(rows) * sizeof(double)),
                     .bins = malloc(plp_table_rows(rows)),
                     .noisy = noisy};
    const bool allocated = parts.percentiles != NULL && parts.ranking != NULL &&
                           parts.sorted != NULL && parts.bins != NULL;
    if (allocated) {
        add_columns(&parts);
        summarize_outputs(sample, rows, PLP_USE_OBJECTIVE, &parts);
        summarize_outputs(sample, rows, PLP_USE_MAIN, &parts);
        plp_sampler_note_bands(sample, rows);
        note_unsolved(rows);
        note_regimes(rows);
        if (noisy) {
            note_noise(rows, &parts.noisy_outputs);
        }
        if (plp_table_rows(parts.ranking) == 0) {
            plp_table_add_note(rows, "A ranking needs outputs that vary over %d solved samples.",
                               SMALLEST_RANKED_SIZE);
        }
    }
    plp_table_add_part(rows, "percentiles", "Percentiles", parts.percentiles);
    plp_table_add_part(rows, "ranking", "Share of each output's variance due to one input alone",
                       parts.ranking);
    plp_text_free(&parts.noisy_outputs);
    free(parts.sorted);
    free(parts.bins);
    return allocated ? PLP_SUCCESS : PLP_NO_MEMORY(error);
}
