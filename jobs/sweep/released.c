#include "jobs/sweep/released.h"

#include "jobs/sweep/cut.h"

#include <string.h>

#include "jobs/sweep/released_fluids.inc"

const char *plp_released_option(size_t index) {
    static const char *const names[] = {"vary", "sample", "tolerance", "seed", "columns", "shard"};
    return index < PLP_COUNT(names) ? names[index] : NULL;
}

const plp_key *plp_released_key(size_t index) {
    /* clang-format off */
    static const char *const names[] = {
        "diameter_1", "diameter_2", "outer_diameter", "width_1", "width_2", "channel_depth",
        "wall_thickness", "evaporator_length", "adiabatic_length", "condenser_length", "turns",
        "chamber_diameter", "chamber_length", "wall", "wall_conductivity", "deviation", "hold",
        "fluid", "fill_ratio", "fill_temperature", "power", "source_temperature", "source_htc",
        "inclination", "sink_temperature", "sink_htc", "model", "direction", "preset", "boiling",
        "condensation", "friction", "void", "boiling_factor", "condensation_factor",
        "friction_factor", "contact_resistance", "fluid_surface_factor", "latent_fraction",
        "resolution"};
    /* clang-format on */
    return index < PLP_COUNT(names) ? plp_key_find(names[index]) : NULL;
}

const plp_fluid_table *plp_released_fluid(const char *name) {
    for (size_t i = 0; i < PLP_COUNT(released_fluids); i++) {
        if (strcmp(released_fluids[i].name, name) == 0) {
            return &released_fluids[i];
        }
    }
    return NULL;
}

uint64_t plp_released_block_start(uint64_t block) {
    static const plp_cut cut = {.stride = 1, .blocks_of_a_size = 64, .doublings = 8};
    return plp_cut_start(&cut, block);
}
