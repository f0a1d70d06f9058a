/* The forces on a slug, linear in its new flow. docs/transient.md derives the balance. */
#ifndef PLP_SOLVER_TRANSIENT_MOMENTUM_H
#define PLP_SOLVER_TRANSIENT_MOMENTUM_H

#include "models/transient/friction.h"
#include "solver/transient/meniscus.h"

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
    const int inner = plp_next_cell(state, bubble->end[side].cell, !side);
    const double whole = bubble->span > 1;
    const double film = *plp_end_film(bubble, side) + whole * state->film[inner];
    const double cover = plp_known_cover(bubble, side) + whole * state->mesh->cells[inner].volume;
    const double least_vapor = 0.4; /* a thicker film is about to become a slug */
    return film / (plp_max(cover - film, least_vapor * cover) + 1e-30);
}

/* Tells both ends of the slug ahead of a bubble what they need of it in this film step. */
static inline void plp_tell_ends(const plp_state *state, plp_bubble *bubble) {
    plp_meniscus *from = &bubble->end[PLP_HEAD];
    plp_meniscus *to = &plp_beside(bubble, PLP_HEAD)->end[PLP_TAIL];
    const double flow = bubble->slug.flow;
    const int rear = (int)plp_choose(flow > 0, from->bore, to->bore);
    from->deposit = to->deposit = plp_film_laid(state, rear, fabs(flow));
    plp_share_spare(state, bubble);
    plp_beside(bubble, PLP_HEAD)->entering = flow;
}

/* Sets an end's resistance, and its pressure: that of its bubble, with the weight of the liquid up
 * to there, less the capillary pressure. */
static inline void plp_end_forces(const plp_state *state, plp_bubble *bubble, int side) {
    const plp_bore_properties *bores = state->properties.bore;
    plp_meniscus *end = &bubble->end[side];
    const double away = side == PLP_HEAD ? bubble->slug.flow : -bubble->entering;
    const double film = plp_choose(away > 0, -end->deposit, end->met);
    end->resistance = plp_end_resistance(PLP_OF_BORE(end, bores, .end_resistance), fabs(away),
                                         film * PLP_OF_BORE(end, bores, .dynamic));
    end->pressure = bubble->pressure + end->level + end->rise * end->offset;
}

/* Of the wall, for this film step. */
static inline void plp_set_friction(const plp_state *state, plp_slug *slug) {
    const double flow = fabs(slug->flow);
    const double three_quarters = plp_three_quarters(flow);
    double friction = 0;
    for (int i = 0; i < 2; i++) {
        const plp_bore_properties *bore = &state->properties.bore[i];
        friction += bore->resistance * slug->bore[i].length *
                    plp_turbulent_excess(bore->reynolds * flow, bore->blasius * three_quarters);
    }
    slug->friction = friction;
}

/* Sets the resistance and the drive that a slug has without its ends. */
static inline void plp_slug_forces(const plp_state *state, plp_slug *slug) {
    const double creep = 2e-4; /* m/s: a slug that is held still moves about so fast */
    const double flow = fabs(slug->flow);
    const double inertia = slug->inertia * state->steps_per_second;
    const double bends =
        plp_choose(slug->flow > 0, slug->end[PLP_HEAD].bend_drop, slug->end[PLP_TAIL].bend_drop);
    slug->resistance = inertia + slug->friction + flow * plp_max(bends, 0) +
                       slug->holding / (flow + creep * state->mesh->bores[0].area);
    slug->drive = inertia * slug->flow;
}

/* Corrects all the above for a slug on a valve or the seal. */
static inline void plp_barrier_forces(const plp_state *state, plp_bubble *bubble) {
    plp_bubble *next = plp_beside(bubble, PLP_HEAD);
    plp_meniscus *from = &bubble->end[PLP_HEAD];
    plp_meniscus *to = &next->end[PLP_TAIL];
    plp_slug *slug = &bubble->slug;
    slug->plug = slug->barrier == PLP_VALVE && plp_slug_is_short(state, bubble);
    if (slug->plug) {
        const plp_channel *bore = &state->mesh->bores[plp_bore_at(state, from)];
        const double loss =
            0.5 * plp_design_valve_loss(&state->mesh->design) * fabs(slug->flow) / bore->area;
        slug->resistance = state->properties.liquid.vapor_density *
                           (bore->diameter * state->steps_per_second + loss) / bore->area;
        slug->drive = from->resistance = to->resistance = from->deposit = to->deposit = 0;
        from->pressure = bubble->pressure;
        to->pressure = next->pressure;
    }
}

/* `resistance` times the new flow = `drive`, if the bubbles' pressures stay as they are. */
typedef struct plp_momentum {
    double resistance, drive;
} plp_momentum;

/* Of the slug ahead of `bubble`, whose ends never push. One that is held still has next to no flow,
 * of the sign of the force on it. */
static inline plp_momentum plp_momentum_of(const plp_bubble *bubble, bool barriers) {
    const double held_still = 1e40;
    const plp_meniscus *from = &bubble->end[PLP_HEAD];
    const plp_meniscus *to = &plp_beside(bubble, PLP_HEAD)->end[PLP_TAIL];
    const plp_slug *slug = &bubble->slug;
    const bool held =
        barriers && (slug->barrier == PLP_SEAL || (slug->barrier == PLP_VALVE && slug->shut));
    return (plp_momentum){held ? held_still
                               : slug->resistance + plp_max(from->resistance + to->resistance, 0),
                          slug->drive + from->pressure - to->pressure};
}

#endif
