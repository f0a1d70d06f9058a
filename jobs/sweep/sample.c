#include "jobs/sweep/sample.h"

#include "io/case/case.h"
#include "io/case/range.h"
#include "io/table/table.h"
#include "io/text/units.h"
#include "jobs/options.h"
#include "jobs/sobol.h"
#include "jobs/statistics.h"
#include "jobs/sweep/tolerance.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

/* A tolerance study keeps its rows in memory, hence its lower limit. */
enum { DEFAULT_SIZE = 1024, LARGEST_TOLERANCE_SIZE = 1 << 20, SMALLEST_RANKED_SIZE = 64 };

/* The inputs are the ranges, then the tolerances. Input i follows Sobol dimension i. */
struct plp_sample {
    plp_sobol sobol;
    plp_ranges ranges;
    plp_tolerance tolerances[PLP_SOBOL_DIMENSIONS];
    size_t tolerance_count;
    bool scatters_legs;
    plp_design nominal; /* the case, in the middle of every range */
    uint64_t size;
};

static bool varies(const plp_sample *sample, const plp_key *key) {
    for (size_t i = 0; plp_sample_key(sample, i) != NULL; i++) {
        if (plp_sample_key(sample, i) == key) {
            return true;
        }
    }
    return false;
}

/* No key comes twice, and there are fewer keys than Sobol dimensions. */
static plp_code read_tolerances(const plp_case *study, plp_sample *sample, plp_error *error) {
    const char *text = NULL;
    while ((text = plp_case_option_value(study, "sweep", "tolerance", sample->tolerance_count))) {
        plp_tolerance *tolerance = &sample->tolerances[sample->tolerance_count];
        PLP_TRY(plp_tolerance_parse(text, &sample->nominal, tolerance, error));
        if (varies(sample, tolerance->metric.key)) {
            return PLP_REFUSE(error, "tolerance '%s': %s already varies; give it only once", text,
                              tolerance->metric.name);
        }
        sample->scatters_legs |= plp_key_leg(tolerance->metric.key) != 0;
        sample->tolerance_count++;
    }
    if (sample->scatters_legs && varies(sample, plp_key_find("deviation"))) {
        return PLP_REFUSE(error, "deviation cannot vary while a leg has a tolerance, as each sets "
                                 "the other; set one deviation, or give the legs no tolerance");
    }
    return PLP_SUCCESS;
}

static plp_code read_options(plp_case *study, plp_sample *sample, plp_error *error) {
    PLP_TRY(plp_ranges_read(study, "sweep", "vary", &sample->ranges, error));
    sample->nominal = *plp_case_design(study);
    for (size_t i = 0; i < sample->ranges.count; i++) {
        const plp_range *range = &sample->ranges.items[i];
        plp_design_set(&sample->nominal, range->key, plp_range_along(range, 0.5));
    }
    PLP_TRY(read_tolerances(study, sample, error));
    if (plp_sample_key(sample, 0) == NULL) {
        return PLP_REFUSE(error, "there is nothing to sample; add a range such as --vary "
                                 "deviation=0..0.6, or a --tolerance");
    }
    const int64_t largest = sample->tolerance_count > 0 ? LARGEST_TOLERANCE_SIZE : UINT32_MAX;
    int64_t size = DEFAULT_SIZE;
    uint64_t seed = 0;
    PLP_TRY(plp_case_integer(study, "sweep", "sample", 1, largest, &size, error));
    PLP_TRY(plp_job_seed(study, "sweep", &seed, error));
    sample->size = (uint64_t)size;
    plp_sobol_seed(&sample->sobol, seed);
    return PLP_SUCCESS;
}

plp_code plp_sample_open(plp_case *study, plp_sample **sample, plp_error *error) {
    *sample = NULL;
    if (plp_case_option_value(study, "sweep", "sample", 0) == NULL &&
        plp_case_option_value(study, "sweep", "tolerance", 0) == NULL) {
        return PLP_SUCCESS;
    }
    plp_sample *opened = calloc(1, sizeof *opened);
    if (opened == NULL) {
        return PLP_NO_MEMORY(error);
    }
    const plp_code code = read_options(study, opened, error);
    if (code == PLP_SUCCESS) {
        *sample = opened;
    } else {
        plp_sample_close(opened);
    }
    return code;
}

void plp_sample_close(plp_sample *sample) {
    if (sample != NULL) {
        plp_ranges_free(&sample->ranges);
        free(sample);
    }
}

uint64_t plp_sample_size(const plp_sample *sample) { return sample->size; }

bool plp_sample_has_tolerances(const plp_sample *sample) { return sample->tolerance_count > 0; }

const plp_key *plp_sample_key(const plp_sample *sample, size_t index) {
    if (index < sample->ranges.count) {
        return sample->ranges.items[index].key;
    }
    index -= sample->ranges.count;
    return index < sample->tolerance_count ? sample->tolerances[index].metric.key : NULL;
}

/* A bore scatters about its size as built, and `deviation` must not then undo the scatter. */
static void build_legs(plp_design *design) {
    double legs[2];
    plp_design_legs(design, legs);
    const bool round = isnan(design->width_1);
    *(round ? &design->diameter_1 : &design->width_1) = legs[0];
    *(round ? &design->diameter_2 : &design->width_2) = legs[1];
    design->deviation = NAN;
}

void plp_sample_apply(const plp_sample *sample, uint64_t index, plp_design *design) {
    size_t input = 0;
    for (; input < sample->ranges.count; input++) {
        const plp_range *range = &sample->ranges.items[input];
        const double fraction = plp_sobol_at(&sample->sobol, (uint32_t)index, input);
        plp_design_set(design, range->key, plp_range_along(range, fraction));
    }
    if (sample->scatters_legs) {
        build_legs(design);
    }
    for (size_t i = 0; i < sample->tolerance_count; i++, input++) {
        const double fraction = plp_sobol_at(&sample->sobol, (uint32_t)index, input);
        plp_tolerance_apply(&sample->tolerances[i], fraction, design);
    }
}

/* ---- The summary of a tolerance study ---- */

static void note_bands(const plp_sample *sample, plp_table *rows) {
    for (size_t i = 0; i < sample->tolerance_count; i++) {
        const plp_tolerance *tolerance = &sample->tolerances[i];
        const plp_dimension dimension = tolerance->metric.dimension;
        double band[2];
        const bool cut = plp_tolerance_band(tolerance, &sample->nominal, band);
        plp_table_add_note(rows, "%s scatters uniformly from %s to %s%s%s.", tolerance->metric.name,
                           plp_phrase_value(band[0], dimension).text,
                           plp_phrase_value(band[1], dimension).text,
                           tolerance->relative ? " (the percentage is of its value)" : "",
                           cut ? ", cut to the range of the key" : "");
    }
}

static void note_unsolved(plp_table *rows) {
    const char *const *statuses = plp_table_texts(rows, "status");
    const size_t count = plp_table_rows(rows);
    size_t unsolved = 0;
    for (size_t row = 0; statuses != NULL && row < count; row++) {
        unsolved += strcmp(statuses[row], plp_status_name(PLP_OK)) != 0;
    }
    if (unsolved > 0) {
        plp_table_add_note(rows,
                           "%zu of the %zu samples (%.3g %%) have no solution. The percentiles and "
                           "the ranking leave them out.",
                           unsolved, count, 100.0 * (double)unsolved / (double)count);
    }
}

/* One bin for each listed value. Else a power of two, so that Sobol points fill the bins equally,
 * near half the root of the size: finer bins would count noise as influence. */
static void bin_rows(const plp_sample *sample, size_t input, unsigned char *bins) {
    uint64_t count = 4;
    while (count < PLP_MOST_BINS && 16 * count * count <= sample->size) {
        count *= 2;
    }
    if (input < sample->ranges.count) {
        const plp_range *range = &sample->ranges.items[input];
        if (range->list != NULL && range->count <= PLP_MOST_BINS) {
            count = range->count;
        }
    }
    for (uint32_t row = 0; row < sample->size; row++) {
        bins[row] = (unsigned char)(plp_sobol_at(&sample->sobol, row, input) * (double)count);
    }
}

typedef struct summary {
    plp_table *percentiles;
    plp_table *ranking;
    double *sorted;      /* scratch, one a row */
    unsigned char *bins; /* likewise */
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

static void add_ranking(const plp_sample *sample, const summary *parts, const plp_column *output) {
    double shares[PLP_SOBOL_DIMENSIONS] = {0};
    const size_t inputs = sample->ranges.count + sample->tolerance_count;
    for (size_t input = 0; input < inputs; input++) {
        bin_rows(sample, input, parts->bins);
        shares[input] = plp_variance_share(output->numbers, parts->bins, sample->size);
    }
    const size_t first = plp_table_rows(parts->ranking);
    plp_table_resize(parts->ranking, first + inputs);
    for (size_t input = 0; input < inputs; input++) {
        size_t row = first;
        for (size_t other = 0; other < inputs; other++) {
            row += other < input ? shares[other] >= shares[input] : shares[other] > shares[input];
        }
        plp_table_set_text(parts->ranking, 0, row, output->name);
        plp_table_set_text(parts->ranking, 1, row, plp_sample_key(sample, input)->name);
        plp_table_set_number(parts->ranking, 2, row, round(shares[input] * 1000) / 1000);
    }
}

static void summarize_outputs(const plp_sample *sample, const plp_table *rows, plp_column_use use,
                              const summary *parts) {
    const plp_column *column = NULL;
    for (size_t i = 0; (column = plp_table_column(rows, i)) != NULL; i++) {
        if (column->use != use || column->numbers == NULL) {
            continue;
        }
        const size_t solved = plp_sort_values(column->numbers, sample->size, parts->sorted);
        if (solved == 0) {
            continue;
        }
        add_percentiles(parts, column, solved);
        const double spread = parts->sorted[solved - 1] - parts->sorted[0];
        if (solved >= SMALLEST_RANKED_SIZE && spread > 1e-7 * fabs(parts->sorted[0])) {
            add_ranking(sample, parts, column);
        }
    }
}

plp_code plp_sample_summarize(const plp_sample *sample, plp_table *rows, plp_error *error) {
    if (plp_table_rows(rows) != sample->size) {
        return PLP_REFUSE(error, "percentiles need the whole sample; run a tolerance study without "
                                 "shards");
    }
    const summary parts = {plp_table_new(PLP_TABLE_PLAIN, 0), plp_table_new(PLP_TABLE_PLAIN, 0),
                           malloc(sample->size * sizeof(double)), malloc(sample->size)};
    const bool allocated = parts.percentiles != NULL && parts.ranking != NULL &&
                           parts.sorted != NULL && parts.bins != NULL;
    if (allocated) {
        add_columns(&parts);
        summarize_outputs(sample, rows, PLP_USE_OBJECTIVE, &parts);
        summarize_outputs(sample, rows, PLP_USE_MAIN, &parts);
        note_bands(sample, rows);
        note_unsolved(rows);
        if (plp_table_rows(parts.ranking) == 0) {
            plp_table_add_note(rows, "A ranking needs outputs that vary over %d solved samples.",
                               SMALLEST_RANKED_SIZE);
        }
    }
    plp_table_add_part(rows, "percentiles", "Percentiles", parts.percentiles);
    plp_table_add_part(rows, "ranking", "Share of each output's variance due to one input alone",
                       parts.ranking);
    free(parts.sorted);
    free(parts.bins);
    return allocated ? PLP_SUCCESS : PLP_NO_MEMORY(error);
}
