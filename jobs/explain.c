#include "jobs/explain.h"

#include <math.h>

plp_design plp_design_as_built(const plp_design *design) {
    plp_design built = *design;
    double size[2];
    plp_design_legs(design, size);
    const bool round = isnan(design->width_1);
    *(round ? &built.diameter_1 : &built.width_1) = size[0];
    *(round ? &built.diameter_2 : &built.width_2) = size[1];
    built.fill_temperature = plp_design_fill_temperature(design);
    return built;
}

const char *plp_status_meaning(plp_status status) {
    static const char *const meanings[PLP_STATUSES] = {
        [PLP_OK] = "Solved: the equations balance",
        [PLP_NO_CIRCULATION] = "Gravity cannot drive a steady flow round the loop",
        [PLP_DRY_OUT] = "The evaporator runs out of liquid",
        [PLP_LIQUID_FULL] = "The liquid expands until it fills the pipe",
        [PLP_OUT_OF_RANGE] = "The solution lies outside the range of the fluid's data or the model",
        [PLP_NOT_CONVERGED] = "The solver found no solution, though one may exist",
        [PLP_INVALID_INPUT] = "The row's inputs were refused; its message says why",
    };
    return meanings[status];
}

void plp_name_idle_keys(plp_table *table, const plp_design *design) {
    const plp_key *keys[8];
    const size_t count = plp_ignored_keys(design, keys, PLP_COUNT(keys));
    plp_text names = {0};
    for (size_t i = 0; i < count && i < PLP_COUNT(keys); i++) {
        plp_text_printf(&names, "%s%s", i > 0 ? ", " : "", keys[i]->name);
    }
    if (count > 0) {
        plp_table_add_note(table, "Set, but without effect on this design and model: %s.",
                           plp_text_string(&names));
    }
    plp_text_free(&names);
    if (fabs(design->fold_angle) > 0 && isnan(design->fold_position)) {
        plp_table_add_note(table, "Without fold_position, fold_angle only tilts the whole pipe.");
    }
}
