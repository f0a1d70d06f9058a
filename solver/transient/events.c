#include "solver/transient/events.h"

#include "models/transient/vapor.h"
#include "solver/transient/meniscus.h"
#include "solver/transient/steps.h"

/* The bubbles beyond two slugs that touch gain `space` between them, the larger one more; but no
 * liquid is moved against a barrier. Returns the share of that before. */
static double share_space(const plp_state *state, plp_bubble *before, const plp_bubble *between,
                          double space) {
    plp_bubble *after = plp_beside(between, PLP_HEAD);
    const double own = plp_max(before->volume, 0);
    const double both = own + plp_max(after->volume, 0);
    double share = both > 0 ? own / both : 0.5;
    if (!plp_slug_may_go(state, &before->slug, space > 0 ? PLP_HEAD : PLP_TAIL)) {
        share = 0;
    } else if (!plp_slug_may_go(state, &between->slug, space > 0 ? PLP_TAIL : PLP_HEAD)) {
        share = 1;
    }
    before->end[PLP_HEAD].growth += share * space;
    after->end[PLP_TAIL].growth += (1 - share) * space;
    return share;
}

void plp_collapse(plp_state *state, plp_bubble *bubble) {
    plp_bubble *before = plp_beside(bubble, PLP_TAIL);
    plp_bubble *after = plp_beside(bubble, PLP_HEAD);
    plp_settle_inside(state, bubble);
    plp_settle_slug(state, before);
    plp_settle_slug(state, bubble);
    PLP_EACH_PIECE(piece, state, bubble) {
        plp_slug_give(state, &before->slug, PLP_HEAD, *piece.film, state->wall[piece.cell]);
        *piece.film = 0;
    }
    plp_evaporate_slug(state, bubble, PLP_TAIL,
                       -plp_max(bubble->mass, 0) / state->properties.liquid.liquid_density);
    const double space = plp_grown_volume(bubble);
    const bool backwards = share_space(state, before, bubble, space) > 0.5 ||
                           !plp_slug_may_go(state, &bubble->slug, PLP_HEAD);
    plp_bubble *heir =
        backwards && plp_slug_may_go(state, &before->slug, PLP_TAIL) ? before : after;
    heir->mass += bubble->mass;
    heir->gas += bubble->gas;
    plp_slug_join(&before->slug, &bubble->slug);
    plp_ring_remove(&state->ring, bubble);
}

/* Lays the whole slug on the wall, up to the tail of the next bubble. */
static void spread_slug(plp_state *state, plp_bubble *bubble) {
    plp_slug *slug = &bubble->slug;
    double volume = 0;
    double content = 0;
    while (slug->end[PLP_TAIL].parcel != NULL) {
        volume += slug->end[PLP_TAIL].parcel->volume;
        content += slug->end[PLP_TAIL].parcel->volume * slug->end[PLP_TAIL].parcel->temperature;
        plp_slug_drop(state, slug, slug->end[PLP_TAIL].parcel);
    }
    const double temperature = content / volume;
    plp_meniscus *head = &bubble->end[PLP_HEAD];
    for (bool last = false; !last;) {
        last = head->cell == plp_beside(bubble, PLP_HEAD)->end[PLP_TAIL].cell;
        const double room = state->mesh->cells[head->cell].volume - head->offset;
        const double film = plp_max(last ? volume : room, 0);
        *plp_end_film(bubble, PLP_HEAD) += film;
        state->sensible[head->cell] += film * (temperature - state->wall[head->cell]);
        volume -= film;
        if (!last) {
            plp_cross_outward(state, bubble, PLP_HEAD);
        }
    }
}

static void rupture(plp_state *state, plp_bubble *bubble) {
    plp_bubble *next = plp_beside(bubble, PLP_HEAD);
    bubble->volume += bubble->end[PLP_HEAD].growth + next->end[PLP_TAIL].growth;
    bubble->end[PLP_HEAD].growth = 0;
    spread_slug(state, bubble);
    *plp_end_film(bubble, PLP_HEAD) += next->end[PLP_TAIL].film;
    if (next->span == 0) {
        bubble->end[PLP_HEAD].offset = next->end[PLP_HEAD].offset;
        bubble->end[PLP_HEAD].growth = next->end[PLP_HEAD].growth;
    } else {
        plp_cross_outward(state, bubble, PLP_HEAD);
        PLP_COPY_LANE(&bubble->end[PLP_HEAD], &next->end[PLP_HEAD]);
        bubble->span += next->span - 1;
    }
    bubble->volume += next->volume;
    bubble->temperature +=
        (next->temperature - bubble->temperature) * next->volume / bubble->volume;
    bubble->mass += next->mass;
    bubble->gas += next->gas;
    PLP_COPY_LANE(&bubble->slug, &next->slug);
    plp_ring_remove(&state->ring, next);
}

void plp_rupture_short_slugs(plp_state *state) {
    plp_bubble *bubble = state->ring.first;
    for (int left = state->ring.count; left > 0 && state->ring.count > 1; left--) {
        if (plp_slug_is_short(state, bubble) && bubble->slug.barrier == PLP_NO_BARRIER) {
            rupture(state, bubble);
        } else {
            bubble = plp_beside(bubble, PLP_HEAD);
        }
    }
}

/* Puts a new slug of `volume` in a piece of a bubble, `offset` from its cell's start. Each part of
 * the bubble gets its `film` in that cell, and vapor by its size. */
static bool part(plp_state *state, plp_bubble *bubble, plp_piece piece, double offset,
                 double volume, const double film[2]) {
    plp_bubble *ahead = plp_ring_insert(&state->ring, bubble);
    if (ahead == NULL) {
        return false;
    }
    *piece.film = 0;
    PLP_COPY_LANE(&ahead->end[PLP_HEAD], &bubble->end[PLP_HEAD]);
    PLP_CLEAR_LANE(&bubble->end[PLP_HEAD]);
    plp_put_end(&ahead->end[PLP_TAIL], (plp_spot){piece.cell, offset + volume});
    plp_put_end(&bubble->end[PLP_HEAD], (plp_spot){piece.cell, offset});
    ahead->end[PLP_TAIL].film = film[PLP_HEAD];
    bubble->end[PLP_HEAD].film = film[PLP_TAIL];
    ahead->span = bubble->span - piece.index;
    bubble->span = piece.index;

    ahead->volume = plp_bubble_space(state, ahead);
    const double share = plp_clamp(ahead->volume / bubble->volume, 0, 1);
    ahead->mass = share * bubble->mass;
    ahead->gas = share * bubble->gas;
    ahead->temperature = bubble->temperature;
    ahead->pressure = bubble->pressure;
    bubble->volume -= ahead->volume;
    bubble->mass -= ahead->mass;
    bubble->gas -= ahead->gas;

    PLP_COPY_LANE(&ahead->slug, &bubble->slug);
    PLP_CLEAR_LANE(&bubble->slug);
    bubble->slug.flow =
        share * plp_beside(bubble, PLP_TAIL)->slug.flow + (1 - share) * ahead->slug.flow;
    bubble->slug.trend = ahead->slug.trend;
    plp_slug_extend(state, &bubble->slug, PLP_HEAD, volume, state->wall[piece.cell]);
    return true;
}

bool plp_bridge(plp_state *state, plp_bubble *bubble, plp_piece piece, double volume) {
    const double film = 0.5 * (*piece.film - volume);
    return part(state, bubble, piece, 0.5 * (piece.cover - volume), volume, (double[]){film, film});
}

bool plp_part_at_valve(plp_state *state, plp_bubble *bubble, plp_piece piece) {
    const double volume = 1e-8 * state->unit_volume[state->mesh->cells[piece.cell].bore];
    plp_settle_inside(state, bubble);
    if (piece.cover - *piece.film < 2 * volume ||
        !part(state, bubble, piece, 0, volume, (double[]){0, *piece.film})) {
        return false;
    }
    bubble->volume -= volume;
    bubble->mass -= volume * state->properties.liquid.liquid_density;
    state->evaporated[piece.cell] -= volume;
    plp_slug_survey(state, bubble);
    plp_renew_bubble(state, plp_beside(bubble, PLP_HEAD));
    plp_renew_bubble(state, bubble);
    return true;
}

static bool is_near_seal(const plp_state *state, plp_spot site, double clearance) {
    const double before = plp_volume_before(state, site);
    return state->mesh->sealed && plp_min(before, state->mesh->volume - before) < clearance;
}

/* The seed starts without length, as growth that its neighbours give up. */
void plp_nucleate(plp_state *state, plp_bubble *bubble, double distance) {
    const plp_spot site = plp_shifted(state, plp_spot_of(&bubble->end[PLP_HEAD]), distance);
    const double space =
        state->mesh->guesses.seed_length * state->unit_volume[state->mesh->cells[site.cell].bore];
    const double behind = distance - bubble->end[PLP_HEAD].growth;
    plp_bubble *after = plp_beside(bubble, PLP_HEAD);
    const bool room = bubble->volume + after->volume > 8 * space && behind > space &&
                      bubble->slug.volume - behind > space && !is_near_seal(state, site, 4 * space);
    plp_bubble *seed = room ? plp_ring_insert(&state->ring, bubble) : NULL;
    if (seed == NULL) {
        return;
    }
    plp_slug_split(state, &bubble->slug, behind, &seed->slug);
    plp_put_end(&seed->end[PLP_TAIL], site);
    plp_put_end(&seed->end[PLP_HEAD], site);
    plp_slug_survey(state, bubble);
    plp_slug_survey(state, seed);
    const double share = share_space(state, bubble, seed, -space);
    seed->end[PLP_TAIL].growth = share * space;
    seed->end[PLP_HEAD].growth = (1 - share) * space;

    const plp_fluid *fluid = state->mesh->design.fluid;
    seed->temperature =
        plp_clamp(state->wall[site.cell], fluid->min_temperature, fluid->max_temperature);
    const plp_vapor vapor = plp_vapor_at(fluid, seed->temperature);
    seed->pressure = vapor.pressure;
    plp_evaporate_slug(state, seed, PLP_HEAD,
                       space * vapor.density / state->properties.liquid.liquid_density);
}
