/* Classical Runge-Kutta steps whose length is a continuous function of the local state. No step is
 * ever rejected or repeated, and a step that crosses the phase boundary is cut there along its own
 * interpolant, so the result is continuous in every input. */
#include "models/steady/march.h"

/* The integrated quantities. The first two differ between the phases. */
enum {
    QUALITY = 0,  /* mixture */
    PRESSURE = 0, /* liquid */
    THERMAL,      /* temperature; for liquid in the condenser, ln of the decay towards the sink */
    DENSITY,
    FRICTION,
    TEMPERATURE,
    QUANTITIES
};

enum { MOST_LIQUID_ITERATIONS = 12, MOST_BOUNDARY_ITERATIONS = 50 };

typedef struct march {
    const plp_duct *duct;
    bool liquid;
    double excess; /* over the sink, where liquid began in the condenser */
    double position;
    double values[QUANTITIES];
    double cubic[3][QUANTITIES]; /* of the latest step, in its share from 0 to 1 */
    double step;
} march;

static double resolution_of(const plp_pipe *pipe) {
    return pipe->rough ? pipe->rough_resolution : pipe->resolution;
}

static bool decays(const march *m) { return m->liquid && m->duct->section.kind == PLP_CONDENSER; }

/* Insulated liquid has the same slopes throughout. */
static bool is_uniform(const march *m) {
    return m->liquid && m->duct->section.kind == PLP_ADIABATIC;
}

static double temperature_of(const march *m, const double *values) {
    return decays(m) ? m->duct->sink + m->excess * exp(plp_min(values[THERMAL], 10))
                     : values[THERMAL];
}

static void enter_phase(march *m, bool liquid, double pressure, double temperature,
                        double quality) {
    m->liquid = liquid;
    m->excess = temperature - m->duct->sink;
    m->values[QUALITY] = liquid ? pressure : quality;
    m->values[THERMAL] = decays(m) ? 0 : temperature;
}

static void evaluate(const march *m, const double *values, plp_local *local, double *slopes) {
    const double temperature = temperature_of(m, values);
    if (m->liquid) {
        plp_local_liquid(m->duct, temperature, local);
        slopes[PRESSURE] = local->pressure_slope;
    } else {
        plp_local_mixture(m->duct, temperature, values[QUALITY], local);
        slopes[QUALITY] = local->quality_slope;
    }
    slopes[THERMAL] = decays(m) ? -local->conductance *
                                      (1 / (m->duct->mass_flow * local->state.liquid_heat_capacity))
                                : local->temperature_slope;
    if (m->duct->upstream) {
        slopes[QUALITY] = -slopes[QUALITY];
        slopes[THERMAL] = -slopes[THERMAL];
    }
    slopes[DENSITY] = local->density;
    slopes[FRICTION] = local->friction;
    slopes[TEMPERATURE] = temperature;
}

static double square(double value) { return value * value; }

/* The longest step that resolves the local changes. Density halves within a quality equal to the
 * density ratio, so steps in a mixture grow and shrink with the quality. The numbers are the
 * changes allowed in one step, chosen to keep results within 0.2 % of much finer ones. */
static double natural_step(const march *m, const plp_local *local, const double *slopes) {
    const plp_saturation *s = &local->state;
    const double resolution = resolution_of(m->duct->pipe);
    double rates = square((is_uniform(m) ? 0.5 : 1.9) / m->duct->section.length);
    double margin = 0; /* to the phase boundary */
    double approach = 0;
    if (m->liquid) {
        rates += square(local->temperature_slope /
                        (0.04 * plp_max(m->duct->sink, fabs(slopes[TEMPERATURE]))));
        if (decays(m)) {
            rates += square(slopes[THERMAL] * exp(plp_min(m->values[THERMAL], 0) / 3) / 1.5);
        }
        margin = plp_max(m->values[PRESSURE] - s->pressure, 0) + 1e-2 * s->pressure_slope;
        approach = (m->duct->upstream ? -1 : 1) *
                   (s->pressure_slope * local->temperature_slope - local->pressure_slope);
    } else {
        const double ratio = plp_min(s->vapor_density / s->liquid_density, 0.02);
        const double x = plp_max(m->values[QUALITY], 0);
        approach = -slopes[QUALITY];
        margin = x + 1e-3 * ratio;
        const double change =
            (approach > 0 ? approach / 0.4 : approach / 0.6) * (1 + 1.5 * local->flashing_share);
        /* Where flashing and cooling cancel, the quality is at rest but stiff. */
        rates += (square(change) + square(local->quality_activity / 1.3)) / square(x + ratio);
        rates +=
            square(local->temperature_slope * s->vapor_density_slope / (0.15 * s->vapor_density));
        if (m->duct->section.kind == PLP_EVAPORATOR) { /* boiling fades as the wall dries */
            rates += square(approach / (fabs(1 - x) + 2e-3));
        }
    }
    const double step = 1 / (resolution * sqrt(rates));
    /* Aim a little past the boundary, so that one step crosses it without straying far. */
    return approach * step > 1.2 * margin ? 1.2 * margin / approach : step;
}

/* The slopes at `reach` along others from the start of the step. */
static void look_ahead(const march *m, const double *along, double reach, double *slopes) {
    const double trial[] = {m->values[0] + reach * along[0],
                            m->values[THERMAL] + reach * along[THERMAL]};
    plp_local local;
    evaluate(m, trial, &local, slopes);
}

/* A rough step is the midpoint rule's. */
static void take_step(march *m, const double *first) {
    const int stages = is_uniform(m) ? 0 : (m->duct->pipe->rough ? 1 : 3);
    double slopes[3][QUANTITIES];
    const double *previous = first;
    for (int stage = 0; stage < stages; stage++) {
        look_ahead(m, previous, stage < 2 ? 0.5 * m->step : m->step, slopes[stage]);
        previous = slopes[stage];
    }
    if (stages < 3) {
        for (int i = 0; i < QUANTITIES; i++) {
            m->cubic[0][i] = m->step * first[i];
            m->cubic[1][i] = m->step * (previous[i] - first[i]);
            m->cubic[2][i] = 0;
        }
        return;
    }
    for (int i = 0; i < QUANTITIES; i++) {
        const double middle = slopes[0][i] + slopes[1][i];
        m->cubic[0][i] = m->step * first[i];
        m->cubic[1][i] = m->step * (middle - 1.5 * first[i] - 0.5 * slopes[2][i]);
        m->cubic[2][i] = m->step * (2.0 / 3) * (first[i] - middle + slopes[2][i]);
    }
}

static void interpolate(const march *m, double share, double *values) {
    for (int i = 0; i < QUANTITIES; i++) {
        values[i] = m->values[i] +
                    share * (m->cubic[0][i] + share * (m->cubic[1][i] + share * m->cubic[2][i]));
    }
}

/* Positive while the step stays in its phase. */
static double phase_margin(const march *m, double share, double *slope) {
    double values[QUANTITIES];
    double rates[2];
    interpolate(m, share, values);
    for (int i = 0; i < 2; i++) {
        rates[i] = m->cubic[0][i] + share * (2 * m->cubic[1][i] + 3 * share * m->cubic[2][i]);
    }
    if (!m->liquid) {
        *slope = rates[QUALITY];
        return values[QUALITY];
    }
    const double temperature = temperature_of(m, values);
    plp_saturation state;
    plp_saturation_at(m->duct->pipe->design.fluid, temperature, &state);
    *slope = rates[PRESSURE] -
             state.pressure_slope * rates[THERMAL] * (decays(m) ? temperature - m->duct->sink : 1);
    return values[PRESSURE] - state.pressure;
}

/* The share of the step before the phase boundary, by Newton's method from the far end. */
static bool find_boundary(const march *m, double *share) {
    double inside = 0;
    double outside = 1;
    double slope = 0;
    *share = 1;
    double margin = phase_margin(m, 1, &slope);
    if (!(margin < 0)) {
        return false;
    }
    for (int i = 0; i < MOST_BOUNDARY_ITERATIONS; i++) {
        const double newton = *share - margin / slope;
        if (fabs(newton - *share) < 1e-7 && slope < 0) {
            *share = plp_clamp(newton, 0, 1);
            break;
        }
        *share = newton > inside && newton < outside ? newton : 0.5 * (inside + outside);
        margin = phase_margin(m, *share, &slope);
        *(margin < 0 ? &outside : &inside) = *share;
    }
    return true;
}

/* The mean of min(0, d) where d is linear and takes these values at the two Gauss points. */
static double mean_below_zero(double first, double second) {
    const double middle = 0.5 * (first + second);
    const double half_range = 0.5 * sqrt(3.0) * fabs(second - first);
    if (fabs(middle) >= half_range) {
        return plp_min(middle, 0);
    }
    return -square(half_range - middle) / (4 * half_range);
}

/* The wall's mean over part of a step; a rough one has only its middle. Gauss points keep clear of
 * the cusp that the boiling closures have at zero quality. */
static double mean_wall(const march *m, double share) {
    double boiling[2];
    double relief[2] = {0, 0};
    const int points = m->duct->pipe->rough ? 1 : 2;
    for (int i = 0; i < points; i++) {
        double values[QUANTITIES];
        interpolate(m, share * (0.5 + (i - 0.5 * (points - 1)) / sqrt(3.0)), values);
        if (m->liquid) {
            const double saturation =
                plp_boiling_point(m->duct->pipe->design.fluid, values[PRESSURE]);
            boiling[i] = plp_boiling_wall(m->duct, saturation, 0);
            relief[i] = plp_convecting_wall(m->duct, values[THERMAL]) - boiling[i];
        } else {
            boiling[i] = plp_boiling_wall(m->duct, values[THERMAL], values[QUALITY]);
        }
    }
    return 0.5 * (boiling[0] + boiling[points - 1]) +
           mean_below_zero(relief[0], relief[points - 1]);
}

/* `state` is that at `temperature`, from which the search for a liquid's own temperature starts. */
static plp_port subcool(const plp_fluid *fluid, plp_port port, double temperature,
                        plp_saturation state) {
    port.temperature = temperature;
    for (int i = 0; i < MOST_LIQUID_ITERATIONS; i++) {
        const double change = (port.enthalpy - state.liquid_enthalpy) / state.liquid_heat_capacity;
        port.temperature += change;
        if (fabs(change) < 1e-7 * port.saturation_temperature) {
            break;
        }
        plp_saturation_at(fluid, port.temperature, &state);
    }
    return port;
}

static plp_port saturated_port(double pressure, double enthalpy, double saturation,
                               const plp_saturation *state) {
    return (plp_port){pressure, enthalpy, saturation, saturation,
                      (enthalpy - state->liquid_enthalpy) / state->latent_heat};
}

plp_port plp_port_at(const plp_fluid *fluid, double pressure, double enthalpy) {
    const double saturation = plp_boiling_point(fluid, pressure);
    plp_saturation state;
    plp_saturation_at(fluid, saturation, &state);
    const plp_port port = saturated_port(pressure, enthalpy, saturation, &state);
    return port.quality < 0 ? subcool(fluid, port, saturation, state) : port;
}

/* The fluid where the march has ended. Outside the condenser the change of enthalpy is exact. */
static plp_port end_port(const march *m, const plp_port *start) {
    const plp_duct *duct = m->duct;
    const plp_fluid *fluid = duct->pipe->design.fluid;
    const double temperature = temperature_of(m, m->values);
    plp_saturation state;
    plp_saturation_at(fluid, temperature, &state);
    const double gain =
        duct->enthalpy_slope * (duct->upstream ? duct->from - duct->to : duct->to - duct->from);
    const double enthalpy =
        duct->section.kind != PLP_CONDENSER
            ? start->enthalpy + gain
            : state.liquid_enthalpy + (m->liquid ? 0 : m->values[QUALITY] * state.latent_heat);
    plp_port port;
    if (m->liquid) {
        const double saturation = plp_boiling_point(fluid, m->values[PRESSURE]);
        plp_saturation boiling;
        plp_saturation_at(fluid, saturation, &boiling);
        port = saturated_port(m->values[PRESSURE], enthalpy, saturation, &boiling);
    } else {
        port = saturated_port(state.pressure, enthalpy, temperature, &state);
    }
    return port.quality < 0 ? subcool(fluid, port, temperature, state) : port;
}

static void pressure_and_enthalpy(const march *m, const double *values, double *pressure,
                                  double *enthalpy) {
    plp_saturation state;
    plp_saturation_at(m->duct->pipe->design.fluid, temperature_of(m, values), &state);
    *pressure = m->liquid ? values[PRESSURE] : state.pressure;
    *enthalpy = state.liquid_enthalpy + (m->liquid ? 0 : values[QUALITY] * state.latent_heat);
}

/* `index` counts in the direction of the integration. */
PLP_APART static void describe(const march *m, const double *values, plp_station *stations,
                               int index) {
    const plp_duct *duct = m->duct;
    plp_station *station = &stations[duct->upstream ? PLP_SECTION_STATIONS - 1 - index : index];
    plp_local local;
    double slopes[QUANTITIES];
    double enthalpy = 0;
    evaluate(m, values, &local, slopes);
    pressure_and_enthalpy(m, values, &station->pressure, &enthalpy);
    const plp_port port = plp_port_at(duct->pipe->design.fluid, station->pressure, enthalpy);
    const double temperature = slopes[TEMPERATURE];
    station->fluid_temperature = station->wall_temperature = temperature;
    station->quality = port.quality;
    station->void_fraction = plp_max(local.void_fraction, 0);
    station->htc = local.htc;
    if (duct->section.kind == PLP_CONDENSER) {
        station->wall_temperature -= local.conductance * (temperature - duct->sink) /
                                     (local.htc * duct->leg->channel.perimeter);
    } else if (duct->section.kind == PLP_EVAPORATOR) {
        const double wall = plp_boiling_wall(duct, port.saturation_temperature, port.quality);
        station->wall_temperature =
            m->liquid ? plp_min(wall, plp_convecting_wall(duct, temperature)) : wall;
        station->htc = duct->heat_flux / (station->wall_temperature - temperature);
    }
}

/* Describes the stations from `next` on that lie within the step, and returns the one after. */
PLP_APART static int describe_passed(const march *m, double share, plp_station *stations,
                                     int next) {
    for (; next < PLP_SECTION_STATIONS; next++) {
        const double position = m->duct->section.length * next / (PLP_SECTION_STATIONS - 1);
        if (position >= m->position + share * m->step) {
            break;
        }
        double values[QUANTITIES];
        interpolate(m, (position - m->position) / m->step, values);
        describe(m, values, stations, next);
    }
    return next;
}

static void note_extremes(double temperature, double quality, plp_turn *turn) {
    turn->coldest = plp_min(turn->coldest, temperature);
    turn->hottest = plp_max(turn->hottest, temperature);
    turn->highest_quality = plp_max(turn->highest_quality, quality);
}

/* Takes one step, or its part up to the phase boundary. Returns whether it met the boundary. */
static bool plan_step(march *m, int count, plp_turn *turn, double *share) {
    const plp_duct *duct = m->duct;
    plp_local local;
    double slopes[QUANTITIES];
    evaluate(m, m->values, &local, slopes);
    if (!m->liquid) {
        note_extremes(m->values[THERMAL], m->values[QUALITY], turn);
        turn->equilibrium_mach = plp_max(turn->equilibrium_mach, local.equilibrium_mach);
        turn->frozen_mach = plp_max(turn->frozen_mach, local.frozen_mach);
    }
    /* A floor that grows with the count bounds the work at absurd trial points. */
    const double used = count / (600 * resolution_of(duct->pipe));
    const double floor = duct->section.length * square(square(used)) / 50;
    m->step = plp_min(plp_max(natural_step(m, &local, slopes), floor), duct->to - m->position);
    take_step(m, slopes);
    return find_boundary(m, share);
}

PLP_DISPATCHED plp_integrals plp_march(const plp_duct *duct, plp_port *port, plp_turn *turn,
                                       plp_station *stations) {
    const plp_fluid *fluid = duct->pipe->design.fluid;
    const double spacing = duct->section.length / (PLP_SECTION_STATIONS - 1);
    march m = {.duct = duct, .position = duct->from};
    plp_integrals sums = {0};
    int station =
        stations != NULL && duct->from > 0 ? (int)ceil(duct->from / spacing * (1 - 1e-12)) : 0;
    enter_phase(&m, port->quality < 0, port->pressure, port->temperature, port->quality);
    for (int count = 0; m.position < duct->to * (1 - 1e-14); count++) {
        double share = 1;
        const bool boundary = plan_step(&m, count, turn, &share);
        turn->steps++;
        if (duct->section.kind == PLP_EVAPORATOR) {
            sums.wall_temperature += share * m.step * mean_wall(&m, share);
        }
        if (stations != NULL) {
            station = describe_passed(&m, share, stations, station);
        }
        sums.liquid_length += m.liquid ? share * m.step : 0;
        interpolate(&m, share, m.values);
        m.position += share * m.step;
        if (boundary) {
            const double temperature = temperature_of(&m, m.values);
            plp_saturation state;
            plp_saturation_at(fluid, temperature, &state);
            enter_phase(&m, !m.liquid, state.pressure, temperature, 0);
        }
        if (count > 2000 * resolution_of(duct->pipe) || isnan(m.values[THERMAL])) {
            m.values[THERMAL] = m.values[DENSITY] = NAN;
            break;
        }
    }
    for (; stations != NULL && station < PLP_SECTION_STATIONS &&
           station * spacing <= duct->to * (1 + 1e-12);
         station++) {
        describe(&m, m.values, stations, station);
    }
    *port = end_port(&m, port);
    note_extremes(port->temperature, port->quality, turn);
    turn->hottest = plp_max(turn->hottest, port->saturation_temperature);
    sums.density = m.values[DENSITY];
    sums.friction = m.values[FRICTION];
    sums.fluid_temperature = m.values[TEMPERATURE];
    return sums;
}
