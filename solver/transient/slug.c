#include "solver/transient/slug.h"

/* One parcel is kept back for every bubble that there is room for. */
static plp_parcel *new_parcel(plp_ring *ring, bool essential) {
    const size_t kept = essential ? 0 : (size_t)(ring->most_bubbles - ring->count);
    if (ring->parcels_held + kept >= ring->most_parcels) {
        return NULL;
    }
    ring->parcels_held++;
    plp_parcel *parcel = ring->spare_parcels;
    if (parcel == NULL) {
        return &ring->parcels[ring->parcels_used++];
    }
    ring->spare_parcels = parcel->link[PLP_HEAD];
    return parcel;
}

bool plp_slug_extend(plp_state *state, plp_slug *slug, int side, double volume,
                     double temperature) {
    plp_parcel *last = slug->end[side].parcel;
    plp_parcel *parcel = new_parcel(&state->ring, last == NULL);
    if (parcel == NULL) {
        return false;
    }
    *parcel = (plp_parcel){.volume = volume, .temperature = temperature};
    parcel->link[!side] = last;
    *(last != NULL ? &last->link[side] : &slug->end[!side].parcel) = parcel;
    slug->end[side].parcel = parcel;
    slug->volume += volume;
    return true;
}

void plp_slug_drop(plp_state *state, plp_slug *slug, plp_parcel *parcel) {
    for (int side = PLP_TAIL; side <= PLP_HEAD; side++) {
        plp_parcel *beside = parcel->link[side];
        *(beside != NULL ? &beside->link[!side] : &slug->end[side].parcel) = parcel->link[!side];
    }
    parcel->link[PLP_HEAD] = state->ring.spare_parcels;
    state->ring.spare_parcels = parcel;
    state->ring.parcels_held--;
}

void plp_slug_join(plp_slug *slug, const plp_slug *ahead) {
    const double share = slug->inertia / (slug->inertia + ahead->inertia);
    slug->inertia += ahead->inertia;
    slug->friction += ahead->friction;
    slug->flow = share * slug->flow + (1 - share) * ahead->flow;
    slug->trend = share * slug->trend + (1 - share) * ahead->trend;
    slug->ahead = share > 0.5 ? slug->ahead : ahead->ahead;
    slug->barrier = slug->barrier != PLP_NO_BARRIER ? slug->barrier : ahead->barrier;
    slug->volume += ahead->volume;
    for (int i = 0; i < 2; i++) {
        slug->bore[i].length += ahead->bore[i].length;
        slug->end[i].bend_drop += ahead->end[i].bend_drop;
    }
    slug->end[PLP_HEAD].parcel->link[PLP_HEAD] = ahead->end[PLP_TAIL].parcel;
    ahead->end[PLP_TAIL].parcel->link[PLP_TAIL] = slug->end[PLP_HEAD].parcel;
    slug->end[PLP_HEAD].parcel = ahead->end[PLP_HEAD].parcel;
}

void plp_slug_split(plp_state *state, plp_slug *slug, double volume, plp_slug *ahead) {
    plp_parcel *cut = slug->end[PLP_TAIL].parcel;
    double kept = volume;
    for (; cut->volume < kept && cut->link[PLP_HEAD] != NULL; cut = cut->link[PLP_HEAD]) {
        kept -= cut->volume;
    }
    ahead->flow = slug->flow;
    ahead->hottest = slug->hottest;
    ahead->stroke = slug->stroke;
    ahead->trend = slug->trend;
    ahead->ahead = slug->ahead;
    ahead->barrier = slug->barrier;
    plp_slug_extend(state, ahead, PLP_TAIL, cut->volume - kept, cut->temperature);
    cut->volume = kept;
    if (cut->link[PLP_HEAD] != NULL) {
        ahead->end[PLP_TAIL].parcel->link[PLP_HEAD] = cut->link[PLP_HEAD];
        cut->link[PLP_HEAD]->link[PLP_TAIL] = ahead->end[PLP_TAIL].parcel;
        ahead->end[PLP_HEAD].parcel = slug->end[PLP_HEAD].parcel;
    }
    cut->link[PLP_HEAD] = NULL;
    slug->end[PLP_HEAD].parcel = cut;
    ahead->volume = slug->volume - volume;
    slug->volume = volume;
}

void plp_slug_survey(const plp_state *state, plp_bubble *bubble) {
    const plp_mesh *mesh = state->mesh;
    const plp_meniscus *from = &bubble->end[PLP_HEAD];
    const plp_meniscus *to = &plp_beside(bubble, PLP_HEAD)->end[PLP_TAIL];
    const plp_sums *first = &mesh->sums[from->cell];
    const plp_sums *last = &mesh->sums[to->cell];
    const bool wraps = plp_wraps(from, to);
    plp_slug *slug = &bubble->slug;
    const double in_first_bore = last->before[0] + (plp_bore_at(state, to) ? 0 : to->offset) -
                                 first->before[0] - (plp_bore_at(state, from) ? 0 : from->offset) +
                                 (wraps ? mesh->bore_volumes[0] : 0);
    const double volume = plp_clamp(in_first_bore, 0, slug->volume);
    slug->bore[0].length = volume * mesh->per_area[0];
    slug->bore[1].length = (slug->volume - volume) * mesh->per_area[1];
    const plp_bore_properties *bore = state->properties.bore;
    slug->inertia = bore[0].inertia * slug->bore[0].length + bore[1].inertia * slug->bore[1].length;
    slug->holding = bore[plp_bore_at(state, from)].holding_pressure +
                    bore[plp_bore_at(state, to)].holding_pressure;

    for (int side = PLP_TAIL; side <= PLP_HEAD; side++) {
        slug->end[side].bend_drop = state->properties.liquid.liquid_density *
                                    (last->drop[side] - first->drop[side] +
                                     (wraps ? mesh->sums[mesh->count].drop[side] : 0));
    }
    if (mesh->sealed) {
        slug->barrier = wraps ? PLP_SEAL : PLP_NO_BARRIER;
    }
}
