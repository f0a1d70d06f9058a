#include "solver/transient/balance.h"

#include "solver/transient/properties.h"
#include "solver/transient/slug.h"
#include "solver/transient/steps.h"

/* Properties are renewed when a mean temperature has moved by this share of itself. */
static const double liquid_tolerance = 5e-4;
static const double vapor_tolerance = 3e-3;

/* What the fluid's energy follows from. */
typedef struct contents {
    double liquid, warmth; /* its volume, and that times its temperature */
    double vapor;          /* kg */
} contents;

static contents contents_of(const plp_state *state) {
    const size_t cells = (size_t)state->mesh->count;
    contents found = {plp_field_sum(state->film, cells),
                      plp_field_dot(state->film, state->wall, cells), 0};
    PLP_EACH_BUBBLE(bubble, state) {
        for (int side = PLP_TAIL; side <= PLP_HEAD; side++) {
            found.liquid += bubble->end[side].film;
            found.warmth += bubble->end[side].film * state->wall[bubble->end[side].cell];
        }
        for (const plp_parcel *parcel = bubble->slug.end[PLP_TAIL].parcel; parcel != NULL;
             parcel = parcel->link[PLP_HEAD]) {
            found.liquid += parcel->volume;
            found.warmth += parcel->volume * parcel->temperature;
        }
        found.vapor += bubble->mass;
    }
    return found;
}

static double fluid_energy(const plp_state *state, contents fluid) {
    const plp_properties *properties = &state->properties;
    const plp_saturation *s = &properties->liquid;
    const double excess = fluid.warmth - fluid.liquid * properties->liquid_temperature;
    return s->liquid_density *
               (fluid.liquid * s->liquid_enthalpy + excess * s->liquid_heat_capacity) +
           fluid.vapor * properties->vapor_enthalpy - properties->pressure * state->mesh->volume;
}

static double heat_capacity(const plp_state *state, double liquid) {
    const plp_saturation *s = &state->properties.liquid;
    return plp_field_sum(state->capacity, state->mesh->wall.count) +
           liquid * s->liquid_density * s->liquid_heat_capacity;
}

double plp_energy_of(const plp_state *state) {
    return fluid_energy(state, contents_of(state)) +
           plp_field_dot(state->capacity, state->temperature, state->mesh->wall.count);
}

/* The room between a bubble and the next, once both have grown. */
static double gap_ahead(const plp_state *state, const plp_bubble *bubble) {
    const plp_meniscus *from = &bubble->end[PLP_HEAD];
    const plp_meniscus *to = &plp_beside(bubble, PLP_HEAD)->end[PLP_TAIL];
    const double *first = state->mesh->sums[from->cell].before;
    const double *last = state->mesh->sums[to->cell].before;
    const double gap = (last[0] - first[0]) + (last[1] - first[1]) + (to->offset - from->offset);
    return (gap < 0 ? gap + state->mesh->volume : gap) - from->growth - to->growth;
}

plp_totals plp_totals_of(const plp_state *state) {
    plp_totals totals = {.energy = plp_energy_of(state)};
    double all_liquid = 0;
    PLP_EACH_BUBBLE(bubble, state) {
        double space = 0;
        PLP_EACH_PIECE(piece, state, bubble) {
            all_liquid += *piece.film;
            space += piece.cover - *piece.film;
        }
        double liquid = 0;
        for (const plp_parcel *parcel = bubble->slug.end[PLP_TAIL].parcel; parcel != NULL;
             parcel = parcel->link[PLP_HEAD]) {
            liquid += parcel->volume;
        }
        all_liquid += liquid;
        totals.volume += space + bubble->end[PLP_TAIL].growth + bubble->end[PLP_HEAD].growth;
        totals.misfit += fabs(space - bubble->volume) + fabs(liquid - bubble->slug.volume) +
                         fabs(liquid - gap_ahead(state, bubble));
        totals.mass += bubble->mass;
        totals.gas += bubble->gas;
    }
    totals.volume += all_liquid;
    totals.mass += all_liquid * state->properties.liquid.liquid_density;
    totals.heat_capacity = heat_capacity(state, all_liquid);
    return totals;
}

static void warm_wall(plp_state *state, double kelvins) {
    double *temperature = state->temperature;
#pragma omp simd
    for (size_t i = 0; i < state->mesh->wall.count; i++) {
        temperature[i] += kelvins;
    }
    plp_refresh_wall(state);
}

static void change_parcels(plp_slug *slug, double ratio, double kelvins) {
    for (plp_parcel *parcel = slug->end[PLP_TAIL].parcel; parcel != NULL;
         parcel = parcel->link[PLP_HEAD]) {
        parcel->volume *= ratio;
        parcel->temperature += kelvins;
    }
}

PLP_DISPATCHED double plp_warm_all(plp_state *state, double kelvins) {
    double liquid = plp_field_sum(state->film, (size_t)state->mesh->count);
    PLP_EACH_BUBBLE(bubble, state) {
        liquid += bubble->slug.volume + bubble->end[PLP_TAIL].film + bubble->end[PLP_HEAD].film;
        change_parcels(&bubble->slug, 1, kelvins);
    }
    const plp_wall_grid *grid = &state->mesh->wall;
    for (size_t i = 0; i < grid->count; i++) {
        state->temperature[i] -= kelvins * grid->shielded[i];
    }
    warm_wall(state, kelvins);
    return kelvins * (heat_capacity(state, liquid) -
                      plp_field_dot(state->capacity, grid->shielded, grid->count));
}

/* A slug pushes into its two bubbles in proportion to their sizes; that on the seal, to its own two
 * parts. The parcels are warmed on the way. */
static void expand_liquid(plp_state *state, double ratio, double kelvins) {
    PLP_EACH_BUBBLE(bubble, state) {
        plp_bubble *next = plp_beside(bubble, PLP_HEAD);
        const double swelling = bubble->slug.volume * (ratio - 1);
        const double own = plp_max(bubble->volume, 0) + 1e-100;
        const double share =
            bubble->slug.barrier == PLP_SEAL
                ? (plp_liquid_to_seal(state, bubble, PLP_HEAD) - bubble->end[PLP_HEAD].growth) /
                      bubble->slug.volume
                : own / (own + plp_max(next->volume, 0));
        bubble->end[PLP_HEAD].growth -= share * swelling;
        next->end[PLP_TAIL].growth -= (1 - share) * swelling;
        bubble->slug.volume += swelling;
        change_parcels(&bubble->slug, ratio, kelvins);
        PLP_EACH_PIECE(piece, state, bubble) {
            bubble->volume -= *piece.film * (ratio - 1);
            *piece.film *= ratio;
        }
    }
}

/* The vapor's enthalpy changes with the properties, and the whole pipe pays for that. */
PLP_DISPATCHED void plp_follow_properties(plp_state *state, double vapor_temperature) {
    const plp_properties *properties = &state->properties;
    if (fabs(state->liquid_temperature / properties->liquid_temperature - 1) < liquid_tolerance &&
        fabs(vapor_temperature / properties->vapor_temperature - 1) < vapor_tolerance) {
        return;
    }
    const contents before = contents_of(state);
    const double energy = fluid_energy(state, before);
    const double density = properties->liquid.liquid_density;
    plp_set_properties(state, state->liquid_temperature, vapor_temperature);
    const double ratio = density / properties->liquid.liquid_density;
    const contents after = {ratio * before.liquid, ratio * before.warmth, before.vapor};
    const double kelvins =
        (energy - fluid_energy(state, after)) / heat_capacity(state, after.liquid);
    expand_liquid(state, ratio, kelvins);
    warm_wall(state, kelvins);
}
