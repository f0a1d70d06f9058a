/* Design lists and measurements: rows come in order, as UTF-8, with every key within its range. */
#include "io/points/points.h"
#include "tests/fuzz/harness.h"

#include <math.h>

static void check_point(const plp_points *points, const plp_point *point) {
    REQUIRE(plp_design_stray_key(&point->design) == NULL);
    REQUIRE(point->problem == NULL || is_utf8(point->problem));
    for (size_t i = 0; plp_points_column(points, i) != NULL; i++) {
        REQUIRE(is_utf8(point->cells[i].text) && !isinf(point->cells[i].number));
    }
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
    plp_error error = {""};
    plp_case *study = plp_case_create();
    plp_points *points = NULL;
    offer_file("rows", data, size);
    if (accepted(plp_points_open(study, NULL, "rows", &points, &error), &error)) {
        const plp_point *point = NULL;
        uint64_t line = 0;
        while (accepted(plp_points_next(points, &point, &error), &error) && point != NULL) {
            REQUIRE(point->line > line);
            line = point->line;
            check_point(points, point);
        }
    }
    REQUIRE(is_utf8(error.message));
    plp_points_close(points);
    plp_case_free(study);
    return 0;
}
