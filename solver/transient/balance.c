#include "solver/transient/balance.h"

#include "solver/transient/properties.h"
#include "solver/transient/slug.h"
#include "solver/transient/steps.h"

/* Properties are renewed when a mean temperature has moved by this share of itself. */
static const double liquid_tolerance = 5e-4;
static const double vapor_tolerance = 3e-3;

static void add_liquid(const plp_state *state, double volume, double temperature,
                       plp_totals *totals) {
    const plp_saturation *liquid = &state->properties.liquid;
    const double mass = volume * liquid->liquid_density;
    totals->mass += mass;
    totals->volume += volume;
    totals->heat_capacity += mass * liquid->liquid_heat_capacity;
    totals->energy +=
        mass * (liquid->liquid_enthalpy + liquid->liquid_heat_capacity *
                                              (temperature - state->properties.liquid_temperature));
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
    const plp_mesh *mesh = state->mesh;
    plp_totals totals = {.energy = -state->properties.pressure * mesh->volume};
    PLP_EACH_BUBBLE(bubble, state) {
        double space = 0;
        PLP_EACH_PIECE(piece, state, bubble) {
            add_liquid(state, *piece.film, state->wall[piece.cell], &totals);
            space += piece.cover - *piece.film;
        }
        double liquid = 0;
        for (const plp_parcel *parcel = bubble->slug.end[PLP_TAIL].parcel; parcel != NULL;
             parcel = parcel->link[PLP_HEAD]) {
            add_liquid(state, parcel->volume, parcel->temperature, &totals);
            liquid += parcel->volume;
        }
        totals.volume += space + bubble->end[PLP_TAIL].growth + bubble->end[PLP_HEAD].growth;
        totals.misfit += fabs(space - bubble->volume) + fabs(liquid - bubble->slug.volume) +
                         fabs(liquid - gap_ahead(state, bubble));
        totals.mass += bubble->mass;
        totals.gas += bubble->gas;
        totals.energy += bubble->mass * state->properties.vapor_enthalpy;
    }
    for (size_t i = 0; i < mesh->wall.count; i++) {
        totals.energy += state->capacity[i] * state->temperature[i];
        totals.heat_capacity += state->capacity[i];
    }
    return totals;
}

double plp_warm_all(plp_state *state, double kelvins) {
    double capacity = 0;
    double liquid = 0;
    for (size_t i = 0; i < state->mesh->wall.count; i++) {
        state->temperature[i] += kelvins;
        capacity += state->capacity[i];
    }
    for (int i = 0; i < state->mesh->count; i++) {
        liquid += state->film[i];
    }
    PLP_EACH_BUBBLE(bubble, state) {
        liquid += bubble->slug.volume + bubble->end[PLP_TAIL].film + bubble->end[PLP_HEAD].film;
        for (plp_parcel *parcel = bubble->slug.end[PLP_TAIL].parcel; parcel != NULL;
             parcel = parcel->link[PLP_HEAD]) {
            parcel->temperature += kelvins;
        }
    }
    plp_refresh_wall(state);
    const plp_saturation *s = &state->properties.liquid;
    return kelvins * (capacity + liquid * s->liquid_density * s->liquid_heat_capacity);
}

/* A slug pushes into its two bubbles in proportion to their sizes; that on the seal, to its own two
 * parts. */
static void expand_liquid(plp_state *state, double ratio) {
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
        for (plp_parcel *parcel = bubble->slug.end[PLP_TAIL].parcel; parcel != NULL;
             parcel = parcel->link[PLP_HEAD]) {
            parcel->volume *= ratio;
        }
        PLP_EACH_PIECE(piece, state, bubble) {
            bubble->volume -= *piece.film * (ratio - 1);
            *piece.film *= ratio;
        }
    }
}

/* The vapor's enthalpy changes with the properties, and the whole pipe pays for that. */
void plp_follow_properties(plp_state *state, double vapor_temperature) {
    const plp_properties *properties = &state->properties;
    if (fabs(state->liquid_temperature / properties->liquid_temperature - 1) < liquid_tolerance &&
        fabs(vapor_temperature / properties->vapor_temperature - 1) < vapor_tolerance) {
        return;
    }
    const double energy = plp_totals_of(state).energy;
    const double density = properties->liquid.liquid_density;
    plp_set_properties(state, state->liquid_temperature, vapor_temperature);
    expand_liquid(state, density / properties->liquid.liquid_density);
    const plp_totals after = plp_totals_of(state);
    plp_warm_all(state, (energy - after.energy) / after.heat_capacity);
}
