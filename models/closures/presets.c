/* Which closures a design uses: its own choices, else its preset's, else its model's. */
#include "models/closures/closures.h"

#include <string.h>

/* NULL leaves a closure at its default. */
static const struct preset {
    const char *name;
    const char *void_fraction, *friction, *boiling, *condensation;
} presets[] = {
    {"default", NULL, NULL, NULL, NULL},
    {"slip", "zivi", "kim-mudawar", NULL, "shah"},
};

const char *plp_preset_name(int index) {
    return index >= 0 && (size_t)index < PLP_COUNT(presets) ? presets[index].name : NULL;
}

static const plp_closure *choose(const plp_closure *(*closure_at)(int), int choice,
                                 const char *preset) {
    int index = choice > 0 ? choice - 1 : 0;
    while (choice == 0 && preset != NULL && strcmp(closure_at(index)->name, preset) != 0) {
        index++;
    }
    return closure_at(index);
}

plp_closures plp_kwon_kim_closures(const plp_design *design) {
    const bool corrected = design->condensation == PLP_COLLIER + 1;
    return (plp_closures){plp_void_at(0), plp_friction_at(0), plp_boiling_at(0),
                          plp_condensation_at(corrected ? PLP_COLLIER : PLP_COLLIER_AS_PRINTED)};
}

plp_closures plp_chosen_closures(const plp_design *design) {
    const struct preset *preset = &presets[design->preset];
    return (plp_closures){choose(plp_void_at, design->void_fraction, preset->void_fraction),
                          choose(plp_friction_at, design->friction, preset->friction),
                          choose(plp_boiling_at, design->boiling, preset->boiling),
                          choose(plp_condensation_at, design->condensation, preset->condensation)};
}
