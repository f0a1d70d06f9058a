/* Case files: a refused one changes nothing, and an accepted one writes and reads back the same. */
#include "io/case/range.h"
#include "tests/fuzz/harness.h"

#include <string.h>

static void check_round_trip(const plp_case *study) {
    plp_text text = {0};
    plp_case_text(study, &text);
    offer_file("copy.ini", text.data, text.length);
    plp_case *copy = plp_case_create();
    REQUIRE(plp_case_read(copy, "copy.ini", NULL) == PLP_SUCCESS);
    REQUIRE(same_design(plp_case_design(study), plp_case_design(copy)));
    for (size_t i = 0; plp_case_option_value(study, "optimize", "require", i) != NULL; i++) {
        const char *value = plp_case_option_value(study, "optimize", "require", i);
        const char *back = plp_case_option_value(copy, "optimize", "require", i);
        /* The format has no escapes, so it cannot quote a value that holds both kinds of quote. */
        const bool quotable = strchr(value, '"') == NULL || strchr(value, '\'') == NULL;
        REQUIRE(back != NULL && (!quotable || strcmp(value, back) == 0));
    }
    plp_case_free(copy);
    plp_text_free(&text);
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
    plp_error error = {""};
    plp_case *study = plp_case_create();
    offer_file("case.ini", data, size);
    if (accepted(plp_case_read(study, "case.ini", &error), &error)) {
        REQUIRE(plp_design_stray_key(plp_case_design(study)) == NULL);
        plp_ranges ranges;
        int threads = 0;
        accepted(plp_ranges_read(study, "sweep", "vary", &ranges, &error), &error);
        plp_ranges_free(&ranges);
        accepted(plp_case_threads(study, "sweep", &threads, &error), &error);
        check_round_trip(study);
    } else {
        const plp_design untouched = plp_design_default();
        REQUIRE(same_design(plp_case_design(study), &untouched));
        REQUIRE(plp_case_option_value(study, "sweep", "vary", 0) == NULL);
    }
    REQUIRE(is_utf8(error.message));
    plp_case_free(study);
    return 0;
}
