/* Quantities and ranges: what is accepted is finite, within bounds, in order, and writes back. */
#include "io/case/range.h"
#include "io/text/units.h"
#include "tests/fuzz/harness.h"

#include <math.h>
#include <string.h>

static void try_quantity(const char *text, plp_dimension dimension) {
    plp_error error = {""};
    double value = NAN;
    if (!accepted(plp_parse_quantity(text, dimension, &value, &error), &error)) {
        return;
    }
    REQUIRE(isfinite(value));
    char written[PLP_QUANTITY_LENGTH];
    double back = NAN;
    plp_quantity_text(value, dimension, written);
    REQUIRE(plp_parse_quantity(written, dimension, &back, NULL) == PLP_SUCCESS && back == value);
}

static void check_interval(const plp_range *range) {
    const double sense = range->last < range->first ? -1 : 1;
    double previous = range->first;
    for (uint64_t i = 0; i < range->count; i += 1 + range->count / 16) {
        const double value = plp_range_at(range, i).number;
        REQUIRE(plp_key_check_number(range->key, value, NULL) == PLP_SUCCESS);
        REQUIRE(sense * (value - previous) >= 0 && sense * (range->last - value) >= 0);
        previous = value;
    }
    for (int quarter = 0; quarter <= 4; quarter++) {
        const double value = plp_range_along(range, quarter / 4.0).number;
        REQUIRE(plp_key_check_number(range->key, value, NULL) == PLP_SUCCESS);
    }
}

/* Each line is one range. */
static void try_ranges(char *text) {
    plp_error error = {""};
    plp_case *study = plp_case_create();
    char *rest = NULL;
    for (char *line = strtok_r(text, "\n", &rest); line; line = strtok_r(NULL, "\n", &rest)) {
        accepted(plp_case_option(study, "vary", line, &error), &error);
    }
    plp_ranges ranges;
    if (accepted(plp_ranges_read(study, "sweep", "vary", &ranges, &error), &error)) {
        for (size_t i = 0; i < ranges.count; i++) {
            if (ranges.items[i].list == NULL) {
                check_interval(&ranges.items[i]);
            }
        }
        uint64_t size = 0;
        if (accepted(plp_ranges_size(&ranges, &size, &error), &error)) {
            plp_design design = plp_design_default();
            plp_ranges_apply(&ranges, size - 1, &design);
            REQUIRE(size > 0 && plp_design_stray_key(&design) == NULL);
        }
        plp_ranges_free(&ranges);
    }
    plp_case_free(study);
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
    char *text = strndup((const char *)data, size);
    for (plp_dimension dimension = 0; dimension < PLP_DIMENSIONS; dimension++) {
        try_quantity(text, dimension);
    }
    try_ranges(text);
    free(text);
    return 0;
}
