/* Dates and clock times, one a line: the seconds that they give are finite and never fall. */
#include "io/points/clock.h"
#include "tests/fuzz/harness.h"

#include <math.h>
#include <string.h>

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
    char *text = strndup((const char *)data, size);
    plp_notes notes = {0};
    plp_clock clock = {.notes = &notes, .file = "log", .orders = (1U << PLP_DATE_ORDERS) - 1};
    clock.style = plp_clock_style_of(text);
    clock.tolerant = size % 2 == 0;
    plp_error error = {""};
    char *rest = NULL;
    for (char *line = strtok_r(text, "\n", &rest); line != NULL;
         line = strtok_r(NULL, "\n", &rest)) {
        const double before = clock.now;
        double place = 0;
        plp_timestamp stamp;
        if (accepted(plp_clock_place(&clock, line, before, &place, &error), &error)) {
            REQUIRE(isfinite(place));
        }
        if (plp_timestamp_scan(line, clock.style, &stamp)) {
            if (!accepted(plp_clock_stamp(&clock, &stamp, &error), &error)) {
                break;
            }
            REQUIRE(isfinite(clock.now) && clock.now >= before);
        }
    }
    plp_notes_free(&notes);
    free(text);
    return 0;
}
