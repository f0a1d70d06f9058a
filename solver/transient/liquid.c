#include "models/transient/convection.h"
#include "solver/transient/slug.h"
#include "solver/transient/steps.h"

/* How far liquid comes towards the wall's temperature in a thermal step, in each bore. Its thermal
 * layer starts again at the slug's front, in each heater and cooler, and whenever it turns back. */
static void approach_of(const plp_state *state, const plp_slug *slug, double approach[2]) {
    const plp_mesh *mesh = state->mesh;
    const plp_saturation *liquid = &state->properties.liquid;
    const double own = slug->length[0] + slug->length[1];
    const double length =
        plp_min(own * plp_min(fabs(slug->stroke) / slug->volume, 1), mesh->entry_length);
    const double diffusion = liquid->liquid_conductivity * state->thermal_step /
                             (liquid->liquid_density * liquid->liquid_heat_capacity);
    const double prandtl = plp_liquid_prandtl(liquid);
    for (int i = 0; i < 2; i++) {
        const plp_channel *bore = &mesh->bores[i];
        const double reynolds = state->properties.bore[i].reynolds * fabs(slug->flow);
        approach[i] = slug->length[i] > 0 ? plp_slug_nusselt(bore, reynolds, prandtl, length) * 4 *
                                                diffusion / (bore->diameter * bore->diameter)
                                          : 0;
    }
}

/* Walks the parcels and the cells together. Returns the slug's volume times its temperature. */
static double convect(plp_state *state, plp_bubble *bubble) {
    const plp_cell *cells = state->mesh->cells;
    const double heating = state->mesh->design.boiling_factor;
    const double cooling = state->mesh->design.condensation_factor;
    plp_slug *slug = &bubble->slug;
    double approach[2];
    approach_of(state, slug, approach);
    int cell = bubble->end[PLP_HEAD].cell;
    double room = cells[cell].volume - bubble->end[PLP_HEAD].offset;
    double content = 0;
    for (plp_parcel *parcel = slug->end[PLP_TAIL]; parcel != NULL;
         parcel = parcel->link[PLP_HEAD]) {
        plp_parcel *next = parcel->link[PLP_HEAD];
        if (next != NULL && parcel->volume + next->volume < state->parcel_volume) {
            plp_parcel_mix(parcel, next->volume, next->temperature);
            plp_slug_drop(state, slug, next);
        }
        double gained = 0;
        for (double left = parcel->volume;;) {
            const double excess = state->wall[cell] - parcel->temperature;
            const double part = approach[cells[cell].bore] * (excess > 0 ? heating : cooling);
            const double heat = plp_min(left, room) * plp_min(part, state->most_approach) * excess;
            state->sensible[cell] -= heat;
            gained += heat;
            if (!(left > room)) {
                room -= left;
                break;
            }
            left -= room;
            cell = plp_next_cell(state, cell, PLP_HEAD);
            room = cells[cell].volume;
        }
        parcel->temperature += gained / (parcel->volume + 1e-100);
        content += parcel->volume * parcel->temperature;
    }
    return content;
}

/* A swing is a crossing of the slug's own trend, by more than a bore a second. */
static bool swings(const plp_state *state, plp_slug *slug) {
    const double trend_seconds = 1;
    slug->trend += (slug->flow + 1e-100 - slug->trend) * state->thermal_step / trend_seconds;
    const double lead = slug->ahead ? slug->trend - slug->flow : slug->flow - slug->trend;
    const bool crossed = lead > state->mesh->bore_volume;
    slug->ahead = slug->ahead != crossed;
    return crossed;
}

PLP_DISPATCHED void plp_step_liquid(plp_state *state) {
    double volume = 0;
    double content = 0;
    double vapor_flow = 0;
    plp_tally sum = {0};
    PLP_EACH_BUBBLE(bubble, state) {
        plp_slug *slug = &bubble->slug;
        plp_slug_survey(state, bubble);
        slug->stroke =
            (slug->stroke * slug->flow > 0 ? slug->stroke : 0) + slug->flow * state->thermal_step;
        content += convect(state, bubble);
        volume += slug->volume;
        sum.net_flow += slug->flow * slug->volume;
        sum.gross_flow += fabs(slug->flow) * slug->volume;
        sum.speed += fabs(slug->flow) * (slug->length[0] + slug->length[1]);
        sum.swings += swings(state, slug) ? slug->volume : 0;
        vapor_flow += 0.5 * (slug->flow + bubble->link[PLP_TAIL]->slug.flow) * bubble->mass;
    }
    state->liquid_temperature = content / volume;
    plp_tally *tally = &state->tally;
    const double weight = state->thermal_step / volume;
    tally->net_flow += weight * sum.net_flow;
    tally->gross_flow += weight * sum.gross_flow;
    tally->speed += weight * sum.speed;
    tally->swings += sum.swings / volume;
    tally->mass_flow += (state->properties.liquid.liquid_density * sum.net_flow + vapor_flow) *
                        state->thermal_step / state->mesh->volume;
}
