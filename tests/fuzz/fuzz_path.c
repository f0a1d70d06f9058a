/* Paths: one that passes the checks, as a tube or in a plate, looped or sealed, has a mesh of
 * finite cells that hold about its volume. */
#include "models/transient/build.h"
#include "tests/fuzz/harness.h"

static void set_all(plp_case *study, const char *const (*keys)[2], size_t count) {
    for (size_t i = 0; i < count; i++) {
        REQUIRE(plp_case_set(study, keys[i][0], keys[i][1], NULL) == PLP_SUCCESS);
    }
}

static void check_mesh(const plp_design *design) {
    plp_error error = {""};
    if (!accepted(plp_design_check(design, &error), &error)) {
        REQUIRE(is_utf8(error.message));
        return;
    }
    plp_mesh mesh;
    REQUIRE(plp_mesh_create(design, &mesh));
    for (int i = 0; i < mesh.count; i++) {
        REQUIRE(mesh.cells[i].volume > 0 && mesh.cells[i].node < mesh.wall.count);
        REQUIRE(isfinite(mesh.sums[i].drop[0] + mesh.places[i].middle[0]));
    }
    for (size_t i = 0; i < mesh.wall.count; i++) {
        REQUIRE(mesh.wall.capacity[i] > 0 && isfinite(mesh.wall.heater[i] + mesh.wall.sink[i]));
    }
    REQUIRE(mesh.cooling > 0 && fabs(mesh.volume / plp_design_volume(design) - 1) < 0.5);
    plp_mesh_free(&mesh);
}

static void check_both_ends(const plp_case *study) {
    plp_design design = *plp_case_design(study);
    check_mesh(&design);
    design.ends = PLP_SEALED;
    check_mesh(&design);
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
    static const char *const tube[][2] = {
        {"diameter_1", "1 mm"},     {"diameter_2", "1.1 mm"},
        {"wall_thickness", "1 mm"}, {"wall", "copper"},
        {"fluid", "water"},         {"fill_ratio", "0.5"},
        {"power", "10 W"},          {"sink_temperature", "20 degC"},
        {"sink_htc", "1000"},       {"model", "transient"},
        {"cell_length", "20 mm"}};
    static const char *const plate[][2] = {
        {"plate_length", "500 mm"},   {"plate_width", "500 mm"},  {"plate_thickness", "2 mm"},
        {"heater_1_x", "0 mm"},       {"heater_1_y", "0 mm"},     {"heater_1_length", "20 mm"},
        {"heater_1_width", "20 mm"},  {"cooler_1_x", "100 mm"},   {"cooler_1_y", "0 mm"},
        {"cooler_1_length", "50 mm"}, {"cooler_1_width", "50 mm"}};
    plp_error error = {""};
    plp_case *study = plp_case_create();
    offer_file("path.csv", data, size);
    if (accepted(plp_case_set(study, "path", "path.csv", &error), &error)) {
        set_all(study, tube, PLP_COUNT(tube));
        check_both_ends(study);
        set_all(study, plate, PLP_COUNT(plate));
        check_both_ends(study);
    }
    REQUIRE(is_utf8(error.message));
    plp_case_free(study);
    return 0;
}
