#include "jobs/sweep/sample.h"

#include "io/case/case.h"
#include "io/case/range.h"
#include "io/table/table.h"
#include "io/text/units.h"
#include "jobs/options.h"
#include "jobs/sobol.h"
#include "jobs/statistics.h"
#include "jobs/sweep/tolerance.h"
#include "models/model.h"

#include <math.h>
#include <stdlib.h>

/* A tolerance study keeps its rows in memory, hence its lower limit. */
enum { DEFAULT_SIZE = 1024, COSTLY_SIZE = 128, LARGEST_TOLERANCE_SIZE = 1 << 20 };

/* The inputs are the ranges, then the tolerances. Input i follows Sobol dimension i. */
struct plp_sampler {
    plp_sobol sobol;
    plp_ranges ranges;
    plp_tolerance tolerances[PLP_SOBOL_DIMENSIONS];
    size_t tolerance_count;
    bool scatters_legs;
    plp_design nominal; /* the case, in the middle of every range */
    uint64_t size;
};

static bool varies(const plp_sampler *sample, const plp_key *key) {
    for (size_t i = 0; plp_sampler_key(sample, i) != NULL; i++) {
        if (plp_sampler_key(sample, i) == key) {
            return true;
        }
    }
    return false;
}

/* No key comes twice, and there are fewer keys than Sobol dimensions. */
static plp_code read_tolerances(const plp_case *study, plp_sampler *sample, plp_error *error) {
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

static plp_code read_options(plp_case *study, plp_sampler *sample, plp_error *error) {
    PLP_TRY(plp_ranges_read(study, "sweep", "vary", &sample->ranges, error));
    sample->nominal = *plp_case_design(study);
    for (size_t i = 0; i < sample->ranges.count; i++) {
        const plp_range *range = &sample->ranges.items[i];
        plp_design_set(&sample->nominal, range->key, plp_range_along(range, 0.5));
    }
    PLP_TRY(read_tolerances(study, sample, error));
    if (plp_sampler_key(sample, 0) == NULL) {
        return PLP_REFUSE(error, "there is nothing to sample; add a range such as --vary "
                                 "deviation=0..0.6, or a --tolerance");
    }
    const int64_t largest = sample->tolerance_count > 0 ? LARGEST_TOLERANCE_SIZE : UINT32_MAX;
    int64_t size = plp_design_model(&sample->nominal)->costly ? COSTLY_SIZE : DEFAULT_SIZE;
    uint64_t seed = 0;
    PLP_TRY(plp_case_integer(study, "sweep", "sample", 1, largest, &size, error));
    PLP_TRY(plp_job_seed(study, "sweep", &seed, error));
    sample->size = (uint64_t)size;
    plp_sobol_seed(&sample->sobol, seed);
    return PLP_SUCCESS;
}

plp_code plp_sampler_open(plp_case *study, plp_sampler **sample, plp_error *error) {
    *sample = NULL;
    if (plp_case_option_value(study, "sweep", "sample", 0) == NULL &&
        plp_case_option_value(study, "sweep", "tolerance", 0) == NULL) {
        return PLP_SUCCESS;
    }
    plp_sampler *opened = calloc(1, sizeof *opened);
    if (opened == NULL) {
        return PLP_NO_MEMORY(error);
    }
    const plp_code code = read_options(study, opened, error);
    if (code == PLP_SUCCESS) {
        *sample = opened;
    } else {
        plp_sampler_close(opened);
    }
    return code;
}

void plp_sampler_close(plp_sampler *sample) {
    if (sample != NULL) {
        plp_ranges_free(&sample->ranges);
        free(sample);
    }
}

uint64_t plp_sampler_size(const plp_sampler *sample) { return sample->size; }

bool plp_sampler_has_tolerances(const plp_sampler *sample) { return sample->tolerance_count > 0; }

const plp_key *plp_sampler_key(const plp_sampler *sample, size_t index) {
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

void plp_sampler_apply(const plp_sampler *sample, uint64_t index, plp_design *design) {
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

void plp_sampler_note_bands(const plp_sampler *sample, plp_table *rows) {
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

/* One bin for each listed value. Else a power of two, so that Sobol points fill the bins equally,
 * near half the root of the size: finer bins would count noise as influence. */
void plp_sampler_bins(const plp_sampler *sample, size_t input, unsigned char *bins) {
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
