/* Fluid tables: an accepted one has finite, positive properties over its whole range. */
#include "tests/fuzz/harness.h"

#include <math.h>

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
    plp_error error = {""};
    plp_case *study = plp_case_create();
    offer_file("fluid.csv", data, size);
    if (accepted(plp_case_set(study, "fluid", "fluid.csv", &error), &error)) {
        plp_table *table = NULL;
        REQUIRE(plp_fluid_properties(study, NULL, 0, &table, NULL) == PLP_SUCCESS);
        for (size_t column = 0; column <= PLP_FLUID_COLUMNS; column++) {
            const double *values = plp_table_numbers(table, plp_table_name(table, column));
            for (size_t row = 0; row < plp_table_rows(table); row++) {
                REQUIRE(isfinite(values[row]) && values[row] > 0);
            }
        }
        plp_table_free(table);
    }
    REQUIRE(is_utf8(error.message));
    plp_case_free(study);
    return 0;
}
