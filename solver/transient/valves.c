#include "solver/transient/valves.h"

#include "solver/transient/events.h"

/* On the faces from one point on to another. */
static int valves_between(const plp_mesh *mesh, const plp_meniscus *from, const plp_meniscus *to,
                          bool wraps) {
    return mesh->sums[to->cell].valves - mesh->sums[from->cell].valves + (wraps ? mesh->valves : 0);
}

static bool starts_with_valve(const plp_mesh *mesh, int cell) {
    return mesh->sums[cell].valves > (cell > 0 ? mesh->sums[cell - 1].valves : 0);
}

/* After a parting the rest is another bubble, which is looked at next. */
static void part_at_valves(plp_state *state, plp_bubble *bubble) {
    const double margin = 0.5 * plp_max(state->unit_volume[0], state->unit_volume[1]);
    double behind = 0;
    PLP_EACH_PIECE(piece, state, bubble) {
        if (piece.index > 0 && starts_with_valve(state->mesh, piece.cell)) {
            const double ahead = bubble->volume - behind;
            const bool parted =
                plp_min(behind, ahead) > margin && plp_part_at_valve(state, bubble, piece);
            plp_slug_at(bubble, parted || ahead < behind ? PLP_HEAD : PLP_TAIL)->barrier =
                PLP_VALVE;
            if (parted) {
                return;
            }
        }
        behind += piece.cover - *piece.film;
    }
}

void plp_find_valves(plp_state *state) {
    const plp_mesh *mesh = state->mesh;
    PLP_EACH_BUBBLE(bubble, state) {
        const plp_meniscus *from = &bubble->end[PLP_HEAD];
        const plp_meniscus *to = &plp_beside(bubble, PLP_HEAD)->end[PLP_TAIL];
        const bool covers = valves_between(mesh, from, to, plp_wraps(from, to)) > 0;
        bubble->slug.barrier = covers ? PLP_VALVE : PLP_NO_BARRIER;
    }
    PLP_EACH_BUBBLE(bubble, state) {
        const plp_meniscus *ends = bubble->end;
        if (valves_between(mesh, &ends[PLP_TAIL], &ends[PLP_HEAD],
                           ends[PLP_TAIL].cell + bubble->span >= mesh->count) > 0) {
            part_at_valves(state, bubble);
        }
    }
}

bool plp_turn_valves(plp_state *state) {
    bool turned = false;
    PLP_EACH_BUBBLE(bubble, state) {
        plp_slug *slug = &bubble->slug;
        const bool shut =
            slug->barrier == PLP_VALVE && bubble->solved * state->mesh->valve_direction < 0;
        turned |= slug->barrier == PLP_VALVE && shut != slug->shut;
        slug->shut = shut;
    }
    return turned;
}

void plp_pass_vapor(plp_state *state) {
    PLP_EACH_BUBBLE(bubble, state) {
        if (bubble->slug.flow == 0 || bubble->slug.barrier != PLP_VALVE || !bubble->slug.plug) {
            continue;
        }
        plp_bubble *next = plp_beside(bubble, PLP_HEAD);
        const double passed = bubble->slug.flow * state->time_step;
        bubble->end[PLP_HEAD].growth -= passed;
        next->end[PLP_TAIL].growth += passed;
        plp_bubble *from = passed > 0 ? bubble : next;
        plp_bubble *to = passed > 0 ? next : bubble;
        const double share = fabs(passed) / (plp_max(plp_grown_volume(from), 0) + fabs(passed));
        const double mass = share * from->mass;
        const double gas = share * from->gas;
        from->mass -= mass;
        from->gas -= gas;
        to->mass += mass;
        to->gas += gas;
    }
}
