#include "models/transient/convection.h"
#include "solver/transient/slug.h"
#include "solver/transient/steps.h"

/* How far liquid comes towards the wall's temperature in a thermal step, in each bore. Its thermal
 * layer starts again at the slug's front, in each heater and cooler, and whenever it turns back. */
static inline void set_approach(plp_state *state, int index) {
    const plp_saturation *liquid = &state->properties.liquid;
    const plp_channel bore = state->mesh->bores[index];
    const double entry_length = state->mesh->entry_length;
    const double reynolds = state->properties.bore[index].reynolds;
    const double prandtl = plp_liquid_prandtl(liquid);
    const double per_nusselt =
        4 * liquid->liquid_conductivity * state->thermal_step /
        (liquid->liquid_density * liquid->liquid_heat_capacity * bore.diameter * bore.diameter);
    PLP_EACH_LANE(block, lane, state) {
        plp_slug *slug = &plp_lane(block, lane)->slug;
        const double own = slug->bore[0].length + slug->bore[1].length;
        const double length =
            plp_min(own * plp_min(fabs(slug->stroke) / slug->volume, 1), entry_length);
        slug->bore[index].approach =
            per_nusselt * plp_slug_nusselt(&bore, reynolds * fabs(slug->flow), prandtl, length);
    }
}

/* The kelvins that liquid gains from a wall that is `excess` warmer. `parts` are for cooling and
 * for heating. */
static inline double warming(const double parts[2], double excess, bool even) {
    return (even ? parts[0] : plp_choose(excess > 0, parts[1], parts[0])) * excess;
}

/* Walks the parcels and the cells together. Returns the slug's volume times its temperature. `even`
 * says that heating and cooling have the same factor. */
static inline double convect(plp_state *state, plp_bubble *bubble, bool even) {
    const plp_mesh *mesh = state->mesh;
    const double *wall = state->wall;
    double *sensible = state->sensible;
    const double merged = state->parcel_volume;
    plp_slug *slug = &bubble->slug;
    double parts[2][2];
    for (int i = 0; i < 2; i++) {
        const double approach = slug->bore[mesh->one_bore ? 0 : i].approach;
        parts[i][0] = plp_min(approach * mesh->design.condensation_factor, state->most_approach);
        parts[i][1] = plp_min(approach * mesh->design.boiling_factor, state->most_approach);
    }
    const plp_cell *cells = mesh->cells;
    const ptrdiff_t count = mesh->count;
    ptrdiff_t cell = bubble->end[PLP_HEAD].cell;
    double room = cells[cell].volume - bubble->end[PLP_HEAD].offset;
    double lost = 0; /* by that cell so far */
    double hottest = wall[cell];
    double content = 0;
    for (plp_parcel *parcel = slug->end[PLP_TAIL].parcel; parcel != NULL;
         parcel = parcel->link[PLP_HEAD]) {
        plp_parcel *next = parcel->link[PLP_HEAD];
        if (next != NULL && parcel->volume + next->volume < merged) {
            plp_parcel_mix(parcel, next->volume, next->temperature);
            plp_slug_drop(state, slug, next);
        }
        const double temperature = parcel->temperature;
        double left = parcel->volume;
        const double per_volume = 1 / (left + 1e-100);
        double gained = 0;
        while (left > room) {
            const double heat =
                room * warming(parts[cells[cell].bore], wall[cell] - temperature, even);
            sensible[cell] -= lost + heat;
            lost = 0;
            gained += heat;
            left -= room;
            cell = cell + 1 < count ? cell + 1 : 0;
            room = cells[cell].volume;
            hottest = plp_max(hottest, wall[cell]);
        }
        const double heat = left * warming(parts[cells[cell].bore], wall[cell] - temperature, even);
        lost += heat;
        gained += heat;
        room -= left;
        parcel->temperature += gained * per_volume;
        content += parcel->volume * temperature + gained;
    }
    sensible[cell] -= lost;
    slug->hottest = hottest;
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
    PLP_EACH_BUBBLE(bubble, state) { plp_slug_survey(state, bubble); }
    PLP_EACH_LANE(block, lane, state) {
        plp_slug *slug = &plp_lane(block, lane)->slug;
        slug->stroke = plp_choose(slug->stroke * slug->flow > 0, slug->stroke, 0) +
                       slug->flow * state->thermal_step;
    }
    set_approach(state, 0);
    if (!state->mesh->one_bore) {
        set_approach(state, 1);
    }
    const bool even = state->mesh->design.boiling_factor == state->mesh->design.condensation_factor;
    double volume = 0;
    double content = 0;
    double vapor_flow = 0;
    plp_tally sum = {0};
    PLP_EACH_BUBBLE(bubble, state) {
        plp_slug *slug = &bubble->slug;
        content += even ? convect(state, bubble, true) : convect(state, bubble, false);
        volume += slug->volume;
        sum.net_flow += slug->flow * slug->volume;
        sum.gross_flow += fabs(slug->flow) * slug->volume;
        sum.speed += fabs(slug->flow) * (slug->bore[0].length + slug->bore[1].length);
        sum.swings += swings(state, slug) ? slug->volume : 0;
        vapor_flow += 0.5 * (slug->flow + plp_beside(bubble, PLP_TAIL)->slug.flow) * bubble->mass;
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
