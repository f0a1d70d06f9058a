/* Adding liquid to slugs and taking it from them. */
#ifndef PLP_SOLVER_TRANSIENT_SLUG_H
#define PLP_SOLVER_TRANSIENT_SLUG_H

#include "solver/transient/state.h"

/* A new parcel at one end. A slug's first parcel never fails; a further one may, with false. */
bool plp_slug_extend(plp_state *state, plp_slug *slug, int side, double volume, double temperature);
void plp_slug_drop(plp_state *state, plp_slug *slug, plp_parcel *parcel);

static inline void plp_parcel_mix(plp_parcel *parcel, double volume, double temperature) {
    parcel->volume += volume;
    parcel->temperature += (temperature - parcel->temperature) * volume / parcel->volume;
}

static inline void plp_slug_give(plp_state *state, plp_slug *slug, int side, double volume,
                                 double temperature) {
    if (volume > 0 && (slug->end[side].parcel->volume < state->parcel_volume ||
                       !plp_slug_extend(state, slug, side, volume, temperature))) {
        plp_parcel_mix(slug->end[side].parcel, volume, temperature);
        slug->volume += volume;
    }
}

/* Returns the mean temperature of what it takes, which the caller keeps within what the slug can
 * spare. A negative volume is added at the temperature of that end. */
static inline double plp_slug_take(plp_state *state, plp_slug *slug, int side, double volume) {
    slug->volume -= volume;
    plp_parcel *parcel = slug->end[side].parcel;
    if (parcel->volume > volume) {
        parcel->volume -= volume;
        return parcel->temperature;
    }
    double left = volume;
    double content = 0;
    for (; parcel->volume <= left && parcel != slug->end[!side].parcel;
         parcel = slug->end[side].parcel) {
        content += parcel->volume * parcel->temperature;
        left -= parcel->volume;
        plp_slug_drop(state, slug, parcel);
    }
    parcel->volume -= left;
    return volume > 0 ? (content + left * parcel->temperature) / volume : parcel->temperature;
}

/* The liquid between a bubble's end and the sealed end of the pipe that it faces. */
static inline double plp_liquid_to_seal(const plp_state *state, const plp_bubble *bubble,
                                        int side) {
    const double before = plp_volume_before(state, plp_spot_of(&bubble->end[side]));
    return side == PLP_HEAD ? state->mesh->volume - before : before;
}

/* The slug ahead of a bubble, with what its ends have not yet settled. */
static inline double plp_slug_volume(const plp_bubble *bubble) {
    const plp_meniscus *from = &bubble->end[PLP_HEAD];
    const plp_meniscus *to = &plp_beside(bubble, PLP_HEAD)->end[PLP_TAIL];
    return bubble->slug.volume + ((from->given - from->taken) + (to->given - to->taken));
}

/* The most of this much liquid that a slug may lose at one end at once. It only ever ends by
 * rupture. */
static inline double plp_spare_of(const plp_state *state, double liquid) {
    return 0.5 * plp_max(liquid - 2 * state->least_volume, 0);
}

/* The same for the slug at a bubble's end. That on the seal keeps some liquid on each side. */
static inline double plp_slug_spare(const plp_state *state, plp_bubble *bubble, int side) {
    const plp_bubble *behind = side == PLP_HEAD ? bubble : plp_beside(bubble, PLP_TAIL);
    return plp_spare_of(state,
                        behind->slug.barrier == PLP_SEAL
                            ? plp_liquid_to_seal(state, bubble, side) - bubble->end[side].growth
                            : plp_slug_volume(behind));
}

/* Tells both ends of the slug ahead of a bubble what they may take. */
static inline void plp_share_spare(const plp_state *state, plp_bubble *bubble) {
    plp_bubble *next = plp_beside(bubble, PLP_HEAD);
    const double tail = plp_slug_spare(state, bubble, PLP_HEAD);
    next->end[PLP_TAIL].spare =
        bubble->slug.barrier == PLP_SEAL ? plp_slug_spare(state, next, PLP_TAIL) : tail;
    bubble->end[PLP_HEAD].spare = tail;
}

/* Whether a slug may move towards `side`. */
static inline bool plp_slug_may_go(const plp_state *state, const plp_slug *slug, int side) {
    return slug->barrier == PLP_NO_BARRIER ||
           (slug->barrier == PLP_VALVE && (side == PLP_HEAD) == (state->mesh->valve_direction > 0));
}

/* Whether the slug ahead of a bubble is too short to hold together. */
static inline bool plp_slug_is_short(const plp_state *state, const plp_bubble *bubble) {
    const double unit = state->unit_volume[plp_bore_at(state, &bubble->end[PLP_HEAD])];
    return plp_slug_volume(bubble) < state->mesh->guesses.rupture_length * unit;
}

/* Evaporates up to `volume` of the slug at a bubble's end, by the heat of the wall there; or
 * condenses if it is negative. The meniscus follows at the next move. Both ends of the slug must
 * be settled. */
static inline void plp_evaporate_slug(plp_state *state, plp_bubble *bubble, int side,
                                      double volume) {
    plp_meniscus *end = &bubble->end[side];
    plp_slug *slug = plp_slug_at(bubble, side);
    volume = plp_min(volume, plp_slug_spare(state, bubble, side));
    state->sensible[end->cell] +=
        volume * (plp_slug_take(state, slug, !side, volume) - state->wall[end->cell]);
    state->evaporated[end->cell] += volume;
    end->growth += volume;
    bubble->mass += volume * state->properties.liquid.liquid_density;
}

/* Film of a piece joins the slug at one end of its bubble. */
static inline void plp_pour_into_slug(plp_state *state, plp_bubble *bubble, int side,
                                      const plp_piece *from, double volume) {
    *from->film -= volume;
    bubble->volume += volume;
    bubble->end[side].growth -= volume;
    plp_slug_give(state, plp_slug_at(bubble, side), !side, volume, state->wall[from->cell]);
}

/* Moves the liquid of `ahead` to the head of `slug`, keeping their momentum. */
void plp_slug_join(plp_slug *slug, const plp_slug *ahead);

/* Keeps the first `volume` in `slug`, and gives the rest to the empty `ahead`. */
void plp_slug_split(plp_state *state, plp_slug *slug, double volume, plp_slug *ahead);

/* Finds how much of the slug ahead of a bubble lies in each bore, the corners in it, and
 * whether it lies on the seal. */
void plp_slug_survey(const plp_state *state, plp_bubble *bubble);

#endif
