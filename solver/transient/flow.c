/* One backward Euler step. Each bubble's balance of mass is linearized in its temperature, which
 * makes its pressure linear in the flows of its two slugs; the slugs' momentum is then one cyclic
 * tridiagonal system. What the linearization misses stays in the mass, and the next step meets it.
 */
#include "models/transient/vapor.h"
#include "solver/transient/momentum.h"
#include "solver/transient/steps.h"
#include "solver/transient/valves.h"

/* Conductance to the wall, and the heat that it carries at the bubble's present temperature. */
typedef struct exchange {
    double conductance, heat;
} exchange;

/* The cells strictly inside a bubble, as two stretches since the loop has an end. */
typedef struct stretches {
    int first, count[2];
} stretches;

static inline stretches inside(const plp_state *state, const plp_bubble *bubble) {
    const int first = bubble->end[PLP_TAIL].cell + 1;
    const int count = bubble->span - 1;
    const int to_end = state->mesh->count - first;
    return count <= to_end ? (stretches){first, {count, 0}}
                           : (stretches){first, {to_end, count - to_end}};
}

static inline double sum_of(const double lanes[PLP_LANES]) {
    return (lanes[0] + lanes[1]) + (lanes[2] + lanes[3]);
}

/* Sums are kept by lane, so that they round alike with any vector instructions. Lanes past the
 * stretch get no conductance. Returns the end of the packed conductances. */
static inline double *conduct_inside(const plp_state *state, bool rectangular, int first, int count,
                                     double temperature, double *restrict packed, exchange *total) {
    static const double counted[2 * PLP_LANES] = {1, 1, 1, 1};
    const plp_film_law law = state->properties.film;
    const double *film = state->film + first;
    const double *area = state->mesh->areas + first;
    const double *length = state->mesh->lengths + first;
    const double *full = state->mesh->full_corners + first;
    const double *cornered = state->mesh->cornered_shares + first;
    const double *wall = state->wall + first;
    double conductance[PLP_LANES] = {0};
    double heat[PLP_LANES] = {0};
    for (int i = 0; i < count; i += PLP_LANES, packed += PLP_LANES) {
        const double *mask = counted + (count - i < PLP_LANES ? PLP_LANES - (count - i) : 0);
#pragma omp simd
        for (int lane = 0; lane < PLP_LANES; lane++) {
            const int at = i + lane;
            const double superheat = wall[at] - temperature;
            const double own =
                mask[lane] *
                (rectangular
                     ? plp_rectangle_conductance(
                           &law, film[at],
                           (plp_rectangle){area[at], length[at], cornered[at], full[at]}, superheat)
                     : plp_even_conductance(&law, film[at], area[at], superheat));
            packed[lane] = own;
            conductance[lane] += own;
            heat[lane] += own * superheat;
        }
    }
    total->conductance += sum_of(conductance);
    total->heat += sum_of(heat);
    return packed;
}

static inline void conduct_at_end(const plp_state *state, bool rectangular, plp_bubble *bubble,
                                  int side, exchange *total) {
    const plp_mesh *mesh = state->mesh;
    const plp_film_law *law = &state->properties.film;
    plp_meniscus *end = &bubble->end[side];
    const plp_cell *cell = &mesh->cells[end->cell];
    const double superheat = state->wall[end->cell] - bubble->temperature;
    const bool counted = side == PLP_TAIL || bubble->span > 0;
    const double cover = counted ? plp_max(plp_end_cover(state, bubble, side), 0) : 0;
    const plp_rectangle piece = {cover * cell->area_per_volume, cover * mesh->per_area[cell->bore],
                                 mesh->cornered[cell->bore], cover * mesh->full_share[cell->bore]};
    end->film_conductance = rectangular
                                ? plp_rectangle_conductance(law, end->film, piece, superheat)
                                : plp_even_conductance(law, end->film, piece.area, superheat);
    end->own_conductance = state->properties.bore[cell->bore].meniscus_length *
                           (superheat > 0 ? law->evaporating : law->condensing);
    const double conductance = end->film_conductance + end->own_conductance;
    total->conductance += conductance;
    total->heat += conductance * superheat;
}

/* Leaves in `pressure` what the bubble would reach if its slugs moved as one. */
static inline double *linearize(const plp_state *state, bool rectangular, plp_bubble *bubble,
                                double *packed) {
    exchange wall = {0};
    if (bubble->span > 1) {
        const stretches cells = inside(state, bubble);
        packed = conduct_inside(state, rectangular, cells.first, cells.count[0],
                                bubble->temperature, packed, &wall);
        if (cells.count[1] > 0) {
            packed = conduct_inside(state, rectangular, 0, cells.count[1], bubble->temperature,
                                    packed, &wall);
        }
    }
    conduct_at_end(state, rectangular, bubble, PLP_TAIL, &wall);
    conduct_at_end(state, rectangular, bubble, PLP_HEAD, &wall);

    const double step = state->time_step;
    const plp_vapor vapor = plp_vapor_at(state->mesh->design.fluid, bubble->temperature);
    const double least = 0.01 * plp_min(state->unit_volume[0], state->unit_volume[1]);
    const double space = plp_max(
        bubble->volume + bubble->end[PLP_TAIL].growth + bubble->end[PLP_HEAD].growth, least);
    /* Vapor fills the place of the liquid that it came from before it raises the density. */
    const double mass_per_watt =
        state->liquid_per_watt *
        plp_max(state->properties.liquid.liquid_density - vapor.density, 0);
    const double per_kelvin = 1 / (vapor.density_slope * space + mass_per_watt * wall.conductance);
    bubble->warming =
        (bubble->mass - vapor.density * space + mass_per_watt * wall.heat) * per_kelvin;
    bubble->cooling = vapor.density * step * per_kelvin;
    bubble->most_change = vapor.density / vapor.density_slope;
    bubble->pressure = vapor.pressure + vapor.pressure_slope * bubble->warming;
    bubble->stiffness = vapor.pressure_slope * bubble->cooling;
    if (bubble->gas > 0) {
        const double gas = plp_gas_pressure(bubble->gas, bubble->temperature, space);
        bubble->pressure += gas;
        bubble->stiffness += gas * step / space;
    }
    return packed;
}

/* Elimination writes each flow as solved + coupling * (the next) + closing * (the last),
 * and then as solved + closing * (the last), which it returns. */
static inline double eliminate(plp_state *state) {
    plp_bubble *last = state->first->link[PLP_TAIL];
    double solved = 0;
    double coupling = 0;
    double closing = 1;
    for (plp_bubble *bubble = state->first; bubble != last; bubble = bubble->link[PLP_HEAD]) {
        const plp_bubble *next = bubble->link[PLP_HEAD];
        const plp_momentum slug = plp_barred_momentum(state, bubble);
        const double pivot =
            1 / (slug.resistance + next->stiffness + bubble->stiffness * (1 - coupling));
        bubble->solved = solved =
            (slug.drive + bubble->pressure - next->pressure + bubble->stiffness * solved) * pivot;
        bubble->closing = closing = bubble->stiffness * closing * pivot;
        bubble->coupling = coupling = next->stiffness * pivot;
        closing = closing > 1e-100 ? closing : 0; /* subnormal numbers are slow */
    }
    last->solved = 0;
    last->closing = 1;
    for (plp_bubble *next = last; next != state->first; next = next->link[PLP_TAIL]) {
        plp_bubble *bubble = next->link[PLP_TAIL];
        bubble->solved += bubble->coupling * next->solved;
        bubble->closing += bubble->coupling * next->closing;
        bubble->closing = bubble->closing > 1e-100 ? bubble->closing : 0;
    }
    const plp_bubble *before = last->link[PLP_TAIL];
    const plp_bubble *first = state->first;
    const plp_momentum slug = plp_barred_momentum(state, last);
    return (slug.drive + last->pressure - first->pressure + last->stiffness * before->solved +
            first->stiffness * first->solved) /
           (slug.resistance + last->stiffness * (1 - before->closing) +
            first->stiffness * (1 - first->closing));
}

static inline double solve_flows(plp_state *state) {
    int rounds_left = state->mesh->valves > 0 ? 8 : 0;
    double last_flow = 0;
    do {
        last_flow = eliminate(state);
    } while (rounds_left-- > 0 && plp_turn_valves(state, last_flow));
    return last_flow;
}

static inline void set_flow(const plp_state *state, plp_bubble *bubble, double last_flow,
                            double most) {
    const double own = plp_clamp(bubble->solved + bubble->closing * last_flow, -most, most);
    const bool moves = fabs(own) > 1e-100 && plp_slug_may_go(state, &bubble->slug, own > 0);
    bubble->slug.flow = moves ? own : 0;
}

static inline const double *evaporate_inside(plp_state *state, int first, int count,
                                             double temperature, const double *packed,
                                             double *total) {
    double *restrict film = state->film + first;
    double *restrict evaporated = state->evaporated + first;
    const double *wall = state->wall + first;
    const double liquid_per_watt = state->liquid_per_watt;
    double sum[PLP_LANES] = {0};
    for (int i = 0; i < count; i += PLP_LANES, packed += PLP_LANES) {
#pragma omp simd
        for (int lane = 0; lane < PLP_LANES; lane++) {
            const double volume = plp_min(
                packed[lane] * (wall[i + lane] - temperature) * liquid_per_watt, film[i + lane]);
            film[i + lane] -= volume;
            evaporated[i + lane] += volume;
            sum[lane] += volume;
        }
    }
    *total += sum_of(sum);
    return packed;
}

static inline double evaporate_at_end(plp_state *state, plp_bubble *bubble, int side) {
    plp_meniscus *end = &bubble->end[side];
    const double per_conductance =
        (state->wall[end->cell] - bubble->temperature) * state->liquid_per_watt;
    plp_evaporate_slug(state, bubble, side, end->own_conductance * per_conductance);
    const double volume = plp_min(end->film_conductance * per_conductance, end->film);
    end->film -= volume;
    state->evaporated[end->cell] += volume;
    return volume;
}

static inline const double *change_phase(plp_state *state, plp_bubble *bubble,
                                         const double *packed) {
    const plp_fluid *fluid = state->mesh->design.fluid;
    const double entering = bubble->link[PLP_TAIL]->slug.flow;
    const double expansion = bubble->slug.flow - entering;
    const double change = plp_clamp(bubble->warming - bubble->cooling * expansion,
                                    -bubble->most_change, bubble->most_change);
    bubble->temperature =
        plp_clamp(bubble->temperature + change, fluid->min_temperature, fluid->max_temperature);
    bubble->pressure -= bubble->stiffness * expansion;
    bubble->end[PLP_TAIL].growth -= entering * state->time_step;
    bubble->end[PLP_HEAD].growth += bubble->slug.flow * state->time_step;

    double volume =
        evaporate_at_end(state, bubble, PLP_TAIL) + evaporate_at_end(state, bubble, PLP_HEAD);
    if (bubble->span > 1) {
        const stretches cells = inside(state, bubble);
        packed = evaporate_inside(state, cells.first, cells.count[0], bubble->temperature, packed,
                                  &volume);
        if (cells.count[1] > 0) {
            packed =
                evaporate_inside(state, 0, cells.count[1], bubble->temperature, packed, &volume);
        }
    }
    bubble->volume += volume;
    bubble->mass += volume * state->properties.liquid.liquid_density;
    return packed;
}

PLP_DISPATCHED void plp_step_flow(plp_state *state) {
    double *written = state->conductance;
    if (state->mesh->rectangular) { /* each kind of channel gets a loop of its own */
        PLP_EACH_BUBBLE(bubble, state) { written = linearize(state, true, bubble, written); }
    } else {
        PLP_EACH_BUBBLE(bubble, state) { written = linearize(state, false, bubble, written); }
    }
    const double last_flow = solve_flows(state);
    /* Far beyond any real flow; it bounds the work of a step. */
    const double most =
        0.25 * state->mesh->volume / state->mesh->path.legs * state->steps_per_second;
    const double *read = state->conductance;
    set_flow(state, state->first->link[PLP_TAIL], last_flow, most);
    PLP_EACH_BUBBLE(bubble, state) {
        set_flow(state, bubble, last_flow, most);
        read = change_phase(state, bubble, read);
    }
    if (state->mesh->valves > 0) {
        plp_pass_vapor(state);
    }
}
