/* The forces on one slug, linear in its new flow. docs/transient.md derives the balance. */
#ifndef PLP_SOLVER_TRANSIENT_MOMENTUM_H
#define PLP_SOLVER_TRANSIENT_MOMENTUM_H

#include "models/transient/friction.h"
#include "solver/transient/slug.h"

/* `resistance` times the new flow = `drive` + the pressure behind - the pressure ahead. */
typedef struct plp_momentum {
    double resistance, drive;
} plp_momentum;

/* The film that the receding end of a slug leaves, over the vapor beside it. */
static inline double plp_film_laid(const plp_state *state, int index, double flow) {
    const plp_bore_properties *bore = &state->properties.bore[index];
    const double row = plp_min(sqrt(flow) * bore->rows_per_root, PLP_DEPOSIT_ROWS - 1e-9);
    const double *table = &bore->deposit[(int)row];
    return table[0] + (row - (int)row) * (table[1] - table[0]);
}

/* The same of the film that lies before an advancing end. The end's own cell may be all but empty,
 * so the next counts too. */
static inline double plp_film_met(const plp_state *state, plp_bubble *bubble, int side) {
    double film = *plp_end_film(bubble, side);
    double cover = plp_end_cover(state, bubble, side);
    if (bubble->span > 1) {
        const int cell = plp_next_cell(state, bubble->end[side].cell, !side);
        film += state->film[cell];
        cover += state->mesh->cells[cell].volume;
    }
    const double least_vapor = 0.4; /* a thicker film is about to become a slug */
    return film / (plp_max(cover - film, least_vapor * cover) + 1e-30);
}

/* Of the slug ahead of `bubble`. Also sets the film that it lays in this step. */
static inline plp_momentum plp_momentum_of(const plp_state *state, plp_bubble *bubble) {
    const plp_bore_properties *bore = state->properties.bore;
    plp_slug *slug = &bubble->slug;
    plp_bubble *next = bubble->link[PLP_HEAD];
    const plp_meniscus *from = &bubble->end[PLP_HEAD];
    const plp_meniscus *to = &next->end[PLP_TAIL];
    const int ends[2] = {plp_bore_at(state, from), plp_bore_at(state, to)};
    const int front = slug->flow > 0;
    const double flow = fabs(slug->flow);
    slug->deposit = plp_film_laid(state, ends[!front], flow);
    const double met = plp_film_met(state, front ? next : bubble, !front);

    const double inertia = slug->inertia * state->steps_per_second;
    double resistance =
        inertia + slug->friction + flow * plp_max(slug->bend_drop[front], 0) +
        plp_end_resistance(bore[ends[0]].end_resistance + bore[ends[1]].end_resistance, flow,
                           met * bore[ends[front]].dynamic,
                           slug->deposit * bore[ends[!front]].dynamic);
    for (int i = 0; i < 2 && flow > state->properties.laminar_flow; i++) {
        resistance += bore[i].resistance * slug->length[i] *
                      (plp_turbulent_excess(&state->mesh->bores[i], bore[i].reynolds * flow) - 1);
    }
    const double held = bore[ends[0]].holding_pressure + bore[ends[1]].holding_pressure;
    if (held > 0) {
        const double creep = 2e-4; /* m/s: a slug that is held still moves about so fast */
        resistance += held / (flow + creep * state->mesh->bores[0].area);
    }
    const double weight =
        plp_head_at(state, to->cell, to->offset) - plp_head_at(state, from->cell, from->offset);
    const double capillary =
        bore[ends[PLP_HEAD]].capillary_pressure - bore[ends[PLP_TAIL]].capillary_pressure;
    return (plp_momentum){resistance, inertia * slug->flow - weight + capillary};
}

/* The same for any slug. One that is held still has next to no flow, of the sign of the force on
 * it.
 */
static inline plp_momentum plp_barred_momentum(const plp_state *state, plp_bubble *bubble) {
    const double held_still = 1e40;
    plp_slug *slug = &bubble->slug;
    plp_momentum found = plp_momentum_of(state, bubble);
    slug->plug = slug->barrier == PLP_VALVE && plp_slug_is_short(state, bubble);
    if (slug->barrier == PLP_NO_BARRIER) {
        return found;
    }
    if (slug->plug) {
        const plp_channel *bore = &state->mesh->bores[plp_bore_at(state, &bubble->end[PLP_HEAD])];
        const double loss =
            0.5 * plp_design_valve_loss(&state->mesh->design) * fabs(slug->flow) / bore->area;
        found = (plp_momentum){state->properties.liquid.vapor_density *
                                   (bore->diameter * state->steps_per_second + loss) / bore->area,
                               0};
        slug->deposit = 0;
    }
    found.resistance = slug->shut || slug->barrier == PLP_SEAL ? held_still : found.resistance;
    return found;
}

#endif
