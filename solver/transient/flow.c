/* One backward Euler step. Each bubble's balance of mass is linearized in its temperature, which
 * makes its pressure linear in the flows of its two slugs; the slugs' momentum is then one cyclic
 * tridiagonal system. What the linearization misses stays in the mass, and the next step meets it.
 *
 * Passes round the ring, which may follow links and read tables, alternate with passes over the
 * lanes, which do the arithmetic. */
#include "models/transient/vapor.h"
#include "solver/transient/inside.h"
#include "solver/transient/momentum.h"
#include "solver/transient/steps.h"
#include "solver/transient/valves.h"

static inline void look_up_vapor(plp_state *state) {
    const plp_fluid *fluid = state->mesh->design.fluid;
    PLP_EACH_BUBBLE(bubble, state) {
        const plp_vapor vapor = plp_vapor_at(fluid, bubble->temperature);
        bubble->vapor_pressure = vapor.pressure;
        bubble->vapor_density = vapor.density;
        bubble->pressure_slope = vapor.pressure_slope;
        bubble->density_slope = vapor.density_slope;
    }
}

static inline void conduct_at_end(const plp_state *state, bool rectangular, plp_bubble *bubble,
                                  int side) {
    const plp_mesh *mesh = state->mesh;
    const plp_film_law law = state->properties.film;
    plp_meniscus *end = &bubble->end[side];
    const double superheat = end->wall - bubble->temperature;
    const double counted = side == PLP_TAIL ? 1 : 1 - bubble->single;
    const double cover = counted * plp_max(plp_known_cover(bubble, side), 0);
    const plp_rectangle piece = {cover * PLP_OF_BORE(end, mesh->area_per_volume, ),
                                 cover * PLP_OF_BORE(end, mesh->per_area, ),
                                 PLP_OF_BORE(end, mesh->cornered, ),
                                 cover * PLP_OF_BORE(end, mesh->full_share, )};
    end->film_conductance = rectangular
                                ? plp_rectangle_conductance(&law, end->film, piece, superheat)
                                : plp_even_conductance(&law, end->film, piece.area, superheat);
    end->own_conductance = PLP_OF_BORE(end, state->properties.bore, .meniscus_length) *
                           plp_choose(superheat > 0, law.evaporating, law.condensing);
}

/* Leaves in `pressure` what the bubble would reach if its slugs moved as one. */
static inline void linearize(const plp_state *state, plp_bubble *bubble) {
    double conductance = bubble->inside.conductance;
    double heat = bubble->inside.weighted_wall - conductance * bubble->temperature;
    for (int side = PLP_TAIL; side <= PLP_HEAD; side++) {
        const plp_meniscus *end = &bubble->end[side];
        conductance += end->film_conductance + end->own_conductance;
        heat += (end->film_conductance + end->own_conductance) * (end->wall - bubble->temperature);
    }
    const double step = state->time_step;
    const double density = bubble->vapor_density;
    const double space = plp_max(plp_grown_volume(bubble), state->least_volume);
    /* Vapor fills the place of the liquid that it came from before it raises the density. */
    const double mass_per_watt =
        state->liquid_per_watt * plp_max(state->properties.liquid.liquid_density - density, 0);
    const double per_kelvin = 1 / (bubble->density_slope * space + mass_per_watt * conductance);
    const double per_space = 1 / space;
    const double gas = plp_gas_pressure(bubble->gas, bubble->temperature, per_space);
    bubble->warming = (bubble->mass - density * space + mass_per_watt * heat) * per_kelvin;
    bubble->cooling = density * step * per_kelvin;
    bubble->pressure = bubble->vapor_pressure + gas + bubble->pressure_slope * bubble->warming;
    bubble->stiffness = bubble->pressure_slope * bubble->cooling + gas * step * per_space;
}

static inline void set_up(plp_state *state, bool rectangular) {
    PLP_EACH_LANE(block, lane, state) {
        plp_bubble *bubble = plp_lane(block, lane);
        conduct_at_end(state, rectangular, bubble, PLP_TAIL);
        conduct_at_end(state, rectangular, bubble, PLP_HEAD);
    }
    PLP_EACH_LANE(block, lane, state) {
        plp_bubble *bubble = plp_lane(block, lane);
        linearize(state, bubble);
        plp_end_forces(state, bubble, PLP_TAIL);
        plp_end_forces(state, bubble, PLP_HEAD);
        plp_slug_forces(state, &bubble->slug);
    }
}

/* Writes each flow as solved + coupling * (the next) + closing * (the last), and returns the last.
 * The system is symmetric, so the last row is reduced on the way. */
static inline double eliminate(plp_state *state, bool barriers) {
    const plp_bubble *first = state->ring.first;
    const plp_bubble *last = plp_beside(first, PLP_TAIL);
    plp_momentum closed = plp_momentum_of(last, barriers);
    double solved = 0;
    double coupling = 0;
    double closing = 1;
    double diagonal = INFINITY;
    for (plp_bubble *bubble = state->ring.first; bubble != last;
         bubble = plp_beside(bubble, PLP_HEAD)) {
        const double behind = bubble->stiffness;
        const double ahead = plp_beside(bubble, PLP_HEAD)->stiffness;
        const plp_momentum slug = plp_momentum_of(bubble, barriers);
        /* One division and one subtraction are all that the next row waits for. */
        diagonal = slug.resistance + ahead + behind - behind * behind / diagonal;
        const double pivot = 1 / diagonal;
        const double fill = behind * closing;
        bubble->solved = solved = (slug.drive + behind * solved) * pivot;
        bubble->coupling = coupling = ahead * pivot;
        bubble->closing = closing = plp_max(fill * pivot, 1e-100); /* subnormal numbers are slow */
        closed.drive += fill * solved;
        closed.resistance -= fill * closing;
    }
    return (closed.drive + last->stiffness * solved) /
           (closed.resistance + first->stiffness + last->stiffness * (1 - coupling - 2 * closing));
}

/* Leaves each flow in `solved`. */
static inline void substitute(plp_state *state, double last_flow) {
    plp_bubble *last = plp_beside(state->ring.first, PLP_TAIL);
    double flow = last->solved = last_flow;
    for (plp_bubble *bubble = plp_beside(last, PLP_TAIL); bubble != last;
         bubble = plp_beside(bubble, PLP_TAIL)) {
        bubble->solved = flow =
            bubble->solved + bubble->closing * last_flow + bubble->coupling * flow;
        plp_beside(bubble, PLP_HEAD)->entering = flow;
    }
    state->ring.first->entering = last_flow;
}

static void solve_with_barriers(plp_state *state) {
    PLP_EACH_BUBBLE(bubble, state) {
        if (bubble->slug.barrier != PLP_NO_BARRIER) {
            plp_barrier_forces(state, bubble);
        }
    }
    int rounds_left = state->mesh->valves > 0 ? 8 : 0;
    do {
        substitute(state, eliminate(state, true));
    } while (rounds_left-- > 0 && plp_turn_valves(state));
    PLP_EACH_BUBBLE(bubble, state) {
        if (!plp_slug_may_go(state, &bubble->slug, bubble->solved > 0)) {
            bubble->solved = plp_beside(bubble, PLP_HEAD)->entering = 0;
        }
    }
}

/* Returns the volume of liquid evaporated. */
static inline double evaporate_at_end(const plp_state *state, plp_bubble *bubble, int side,
                                      double flow) {
    plp_meniscus *end = &bubble->end[side];
    const double per_conductance = (end->wall - bubble->temperature) * state->liquid_per_watt;
    const double of_slug = plp_min(end->own_conductance * per_conductance, end->spare);
    const double of_film = plp_min(end->film_conductance * per_conductance, end->film);
    end->spare -= of_slug;
    end->taken += of_slug;
    end->film -= of_film;
    end->evaporated += of_slug + of_film;
    end->growth += of_slug + flow * state->time_step;
    bubble->volume += of_film;
    return of_slug + of_film;
}

static inline double bounded(double flow, double most) {
    return plp_choose(fabs(flow) > 1e-60, plp_clamp(flow, -most, most), 0);
}

static inline void change_phase(plp_state *state) {
    const plp_mesh *mesh = state->mesh;
    const double coldest = mesh->design.fluid->min_temperature;
    const double hottest = mesh->design.fluid->max_temperature;
    /* Far beyond any real flow; it bounds the work of a step. */
    const double most = 0.25 * mesh->volume / mesh->path.legs * state->steps_per_second;
    PLP_EACH_LANE(block, lane, state) {
        plp_bubble *bubble = plp_lane(block, lane);
        const double entering = bounded(bubble->entering, most);
        bubble->slug.flow = bounded(bubble->solved, most);
        const double expansion = bubble->slug.flow - entering;
        const double most_change = bubble->vapor_density / bubble->density_slope;
        const double change =
            plp_clamp(bubble->warming - bubble->cooling * expansion, -most_change, most_change);
        bubble->temperature = plp_clamp(bubble->temperature + change, coldest, hottest);
        bubble->pressure -= bubble->stiffness * expansion;
        const double inside = plp_evaporate_inside(state, bubble);
        bubble->volume += inside;
        const double tail = evaporate_at_end(state, bubble, PLP_TAIL, -entering);
        const double head = evaporate_at_end(state, bubble, PLP_HEAD, bubble->slug.flow);
        bubble->mass += (inside + tail + head) * state->properties.liquid.liquid_density;
    }
}

PLP_DISPATCHED void plp_step_flow(plp_state *state) {
    const plp_mesh *mesh = state->mesh;
    if (state->ring.holes != NULL) {
        plp_ring_fill_holes(&state->ring);
    }
    look_up_vapor(state);
    if (mesh->rectangular) { /* each kind of channel gets loops of its own */
        set_up(state, true);
    } else {
        set_up(state, false);
    }
    if (mesh->valves > 0 || mesh->sealed) {
        solve_with_barriers(state);
    } else {
        substitute(state, eliminate(state, false));
    }
    change_phase(state);
    if (mesh->valves > 0) {
        plp_pass_vapor(state);
    }
}
