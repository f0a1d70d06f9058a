/* The lumped model of Kwon and Kim, "Analysis of pulsating heat pipe with a dual-diameter tube",
 * as printed. Every property is taken at one temperature and quality is linear in each section, so
 * the integrals round the loop have closed forms. docs/model.md gives the equations. */
#include "models/closures/channel.h"
#include "models/steady/estimate.h"
#include "models/steady/loop.h"

/* In homogeneous flow, specific volume and fluidity (1 / viscosity) are linear in quality. */
typedef struct mixture {
    double volume, volume_rise;
    double fluidity, fluidity_rise;
} mixture;

/* The frictional gradient is laminar * volume / fluidity up to the transition quality, and
 * turbulent * volume / fluidity^(1/4) above it. */
typedef struct friction_law {
    double laminar, turbulent, transition;
} friction_law;

typedef struct means {
    double density, gradient;
} means;

/* ln(1 + t) / t. */
static double log_ratio(double t) {
    return fabs(t) < 1e-3 ? 1 + t * (-0.5 + t * (1.0 / 3 - 0.25 * t)) : log(1 + t) / t;
}

static double laminar_mean(const mixture *mix, double low, double high) {
    const double fluidity = mix->fluidity + mix->fluidity_rise * low;
    const double t = mix->fluidity_rise * (high - low) / fluidity;
    const double flat = log_ratio(t);
    const double sloped =
        fabs(t) < 1e-3 ? 0.5 + t * (-1.0 / 3 + t * (0.25 - 0.2 * t)) : (1 - flat) / t;
    return (mix->volume * flat + mix->volume_rise * (low * flat + (high - low) * sloped)) /
           fluidity;
}

/* With a and b the fourth roots of fluidity at the ends, b - a cancels from both integrals. */
static double turbulent_mean(const mixture *mix, double low, double high) {
    const double a = sqrt(sqrt(mix->fluidity + mix->fluidity_rise * low));
    const double r = sqrt(sqrt(mix->fluidity + mix->fluidity_rise * high)) / a;
    const double sum = (1 + r) * (1 + r * r);
    const double flat = 4.0 / 3 * (1 + r * (1 + r)) / sum;
    const double sloped =
        4.0 / 21 * (4 + r * (8 + r * (12 + r * (9 + r * (6 + r * 3))))) / (sum * sum);
    return (mix->volume * flat + mix->volume_rise * (low * flat + (high - low) * sloped)) / a;
}

static means at_quality(const mixture *mix, const friction_law *law, double quality) {
    const double x = plp_clamp(quality, 0, 1);
    const double volume = mix->volume + mix->volume_rise * x;
    const double fluidity = mix->fluidity + mix->fluidity_rise * x;
    return (means){1 / volume,
                   volume * (x <= law->transition ? law->laminar / fluidity
                                                  : law->turbulent / sqrt(sqrt(fluidity)))};
}

/* Means while quality runs from `low` up to `high`. Outside 0..1 the mixture stays as at its end.
 */
static means over_ramp(const mixture *mix, const friction_law *law, double low, double high) {
    const double a = plp_clamp(low, 0, 1);
    const double b = plp_clamp(high, 0, 1);
    if (b <= a) {
        return at_quality(mix, law, low);
    }
    const double volume = mix->volume + mix->volume_rise * a;
    const double split = plp_clamp(law->transition, a, b);
    means sum = {(b - a) * log_ratio(mix->volume_rise * (b - a) / volume) / volume, 0};
    if (split > a) {
        sum.gradient += (split - a) * law->laminar * laminar_mean(mix, a, split);
    }
    if (split < b) {
        sum.gradient += (b - split) * law->turbulent * turbulent_mean(mix, split, b);
    }
    if (low < a) {
        const means liquid = at_quality(mix, law, 0);
        sum.density += (a - low) * liquid.density;
        sum.gradient += (a - low) * liquid.gradient;
    }
    if (high > b) {
        const means vapor = at_quality(mix, law, 1);
        sum.density += (high - b) * vapor.density;
        sum.gradient += (high - b) * vapor.gradient;
    }
    const double scale = 1 / (high - low);
    return (means){sum.density * scale, sum.gradient * scale};
}

/* Fanning's factor is the larger of the laminar one and Blasius's. */
static friction_law leg_friction(const mixture *mix, const plp_flow *flow) {
    const double g = flow->mass_flux;
    const double d = flow->channel->diameter;
    const double ratio = flow->channel->poiseuille / 0.079;
    const double reynolds =
        flow->channel->poiseuille == 16 ? 16 / 0.079 * cbrt(16 / 0.079) : ratio * cbrt(ratio);
    return (friction_law){.laminar = 2 * flow->channel->poiseuille * g / (d * d),
                          .turbulent = 2 * 0.079 * g * g / (d * sqrt(sqrt(g * d))),
                          .transition = (reynolds / (g * d) - mix->fluidity) / mix->fluidity_rise};
}

/* Integrals along one leg, whose adiabatic section is at `level` and whose bends at `middle`. */
static means along_leg(const plp_pipe *pipe, const mixture *mix, const plp_flow *flow, double level,
                       double middle) {
    const friction_law law = leg_friction(mix, flow);
    const means flat = at_quality(mix, &law, level);
    const means ramp = over_ramp(mix, &law, plp_min(level, middle), plp_max(level, middle));
    const double adiabatic = pipe->design.adiabatic_length;
    const double ends = pipe->length - adiabatic;
    return (means){adiabatic * flat.density + ends * ramp.density,
                   adiabatic * flat.gradient + ends * ramp.gradient};
}

/* Co^-0.2 = (x / (1 - x))^0.16 (rho_l / rho_v)^0.1, with one logarithm instead of two. */
static double convection_term(const plp_saturation *s, double quality) {
    const double x = plp_clamp(quality, 1e-30, 1 - 1e-9);
    const double odds_2 = x * x / ((1 - x) * (1 - x));
    const double odds_8 = odds_2 * odds_2 * odds_2 * odds_2;
    const double ratio = s->liquid_density / s->vapor_density;
    const double ratio_5 = ratio * ratio * ratio * ratio * ratio;
    return exp(0.02 * log(odds_8 * ratio_5));
}

/* Eqs. 7 to 10: the nucleate branch of Kandlikar's correlation without its (1 - x)^0.8, on Shah's
 * laminar coefficient with its jump at Gz = 33.3. */
static double boiling_htc(const plp_pipe *pipe, const plp_flow *flow, double heat) {
    const plp_saturation *s = flow->state;
    const plp_design *design = &pipe->design;
    const double d = flow->channel->diameter;
    const double graetz =
        plp_liquid_reynolds(flow) * plp_liquid_prandtl(s) * d / design->evaporator_length;
    /* A source temperature can fall into the jump, so there it is a steep ramp. */
    const double upper = isnan(pipe->heat) ? plp_smooth_step(graetz, 33.29, 33.3) : graetz >= 33.3;
    const double developing = upper > 0 ? 1.953 * plp_cube_root(graetz) - PLP_ROUND_NUSSELT : 0;
    const double nusselt =
        flow->channel->nusselt + upper * developing + (1 - upper) * 0.0722 * graetz;
    const double perimeter =
        pipe->legs[PLP_DOWN].channel.perimeter + pipe->legs[PLP_UP].channel.perimeter;
    const double boiling =
        heat / (perimeter * design->evaporator_length * flow->mass_flux * s->latent_heat);
    return design->boiling_factor * nusselt * s->liquid_conductivity / d *
           (0.6683 * convection_term(s, flow->quality) +
            1058 * exp(0.7 * log(boiling)) * design->fluid_surface_factor);
}

static void leg_flows(const plp_pipe *pipe, const plp_turn *turn, plp_flow flows[2]) {
    for (int side = PLP_DOWN; side <= PLP_UP; side++) {
        const plp_channel *channel = &pipe->legs[side].channel;
        flows[side] =
            (plp_flow){.state = &turn->outlet,
                       .channel = channel,
                       .mass_flux = turn->mass_flow / channel->area,
                       .quality = 0.5 * (plp_max(turn->quality_in, 0) + turn->quality_out)};
    }
}

static double condenser_htc(const plp_pipe *pipe, const plp_flow *flow) {
    return pipe->design.condensation_factor * pipe->closures.condensation->evaluate(flow);
}

static void heat_evaporator(const plp_pipe *pipe, const plp_flow flows[2], plp_turn *turn) {
    const double heat = turn->fluid_heat;
    const double conductance =
        boiling_htc(pipe, &flows[PLP_DOWN], heat) * flows[PLP_DOWN].channel->perimeter +
        boiling_htc(pipe, &flows[PLP_UP], heat) * flows[PLP_UP].channel->perimeter;
    const double flux = heat / pipe->design.evaporator_length;
    turn->evaporator_inner = turn->outlet_temperature + flux / conductance;
    turn->evaporator_outer =
        turn->evaporator_inner + flux * pipe->condenser_resistance * pipe->design.condenser_length;
}

static double middle_quality(const plp_pipe *pipe, const plp_turn *turn) {
    const double down = pipe->legs[PLP_DOWN].channel.perimeter;
    return turn->quality_in + (turn->quality_out - turn->quality_in) * down /
                                  (down + pipe->legs[PLP_UP].channel.perimeter);
}

static mixture mixture_of(const plp_saturation *s) {
    const double volume = 1 / s->liquid_density;
    const double fluidity = 1 / s->liquid_viscosity;
    return (mixture){volume, 1 / s->vapor_density - volume, fluidity,
                     plp_max(1 / s->vapor_viscosity - fluidity, 1e-9 * fluidity)};
}

/* Below 0 the unknown is the logarithm of the outlet quality, above it that of the inlet's. */
static void read_unknowns(const plp_pipe *pipe, const double *unknowns, plp_turn *turn) {
    const plp_saturation *s = &turn->outlet;
    turn->outlet_temperature = plp_warmth_temperature(pipe, unknowns[PLP_WARMTH]);
    plp_saturation_at(pipe->design.fluid, turn->outlet_temperature, &turn->outlet);
    turn->fluid_heat = isnan(pipe->heat) ? exp(unknowns[PLP_HEAT]) : pipe->heat;
    turn->total_heat = turn->fluid_heat;
    turn->mass_flow = turn->fluid_heat * exp(unknowns[PLP_FLOW]);
    const double rise =
        pipe->design.latent_fraction * turn->fluid_heat / (turn->mass_flow * s->latent_heat);
    const double t = exp(unknowns[PLP_DRYNESS]);
    turn->quality_in = (t - 1) * (t < 1 ? rise : s->vapor_density / s->liquid_density);
    turn->quality_out = t < 1 ? t * rise : turn->quality_in + rise;
}

PLP_DISPATCHED static void balance(const plp_pipe *pipe, const double *unknowns, double *imbalances,
                                   plp_turn *turn) {
    read_unknowns(pipe, unknowns, turn);
    plp_flow flows[2];
    leg_flows(pipe, turn, flows);
    const mixture mix = mixture_of(&turn->outlet);
    const double middle = middle_quality(pipe, turn);
    const means down = along_leg(pipe, &mix, &flows[PLP_DOWN], turn->quality_in, middle);
    const means up = along_leg(pipe, &mix, &flows[PLP_UP], turn->quality_out, middle);
    const plp_channel *falling = flows[PLP_DOWN].channel;
    const plp_channel *rising = flows[PLP_UP].channel;

    turn->driving = pipe->gravity * (down.density - up.density);
    turn->friction = pipe->design.friction_factor * (down.gradient + up.gradient);
    turn->local = 0.5 * pipe->valve_loss * pipe->inertia * flows[PLP_DOWN].mass_flux *
                  flows[PLP_DOWN].mass_flux / turn->outlet.liquid_density;
    turn->mean_density = (falling->area * down.density + rising->area * up.density) /
                         ((falling->area + rising->area) * pipe->length);
    const double film = 1 / (pipe->design.condenser_length *
                             (condenser_htc(pipe, &flows[PLP_DOWN]) * falling->perimeter +
                              condenser_htc(pipe, &flows[PLP_UP]) * rising->perimeter));
    turn->condenser_inner = turn->outlet_temperature - turn->fluid_heat * film;
    const double excess =
        turn->fluid_heat * (film + pipe->condenser_resistance + pipe->sink_resistance);

    imbalances[PLP_WARMTH] = plp_warmth_excess(pipe, unknowns[PLP_WARMTH]) / excess - 1;
    imbalances[PLP_DRYNESS] = plp_imbalance(pipe->charge_density, turn->mean_density);
    imbalances[PLP_FLOW] =
        plp_imbalance(turn->friction + turn->local, plp_max(turn->driving, 1e-12 * turn->friction));
    if (isnan(pipe->heat)) {
        heat_evaporator(pipe, flows, turn);
        imbalances[PLP_HEAT] = plp_source_imbalance(pipe, turn);
    }
}

/* The rest of the turn, which the imbalances do not need. */
static void complete(const plp_pipe *pipe, plp_turn *turn) {
    const plp_saturation *s = &turn->outlet;
    plp_flow flows[2];
    leg_flows(pipe, turn, flows);
    heat_evaporator(pipe, flows, turn);
    turn->highest_quality = turn->quality_out;
    turn->evaporator_fluid = turn->condenser_fluid = turn->outlet_temperature;
    turn->coldest = turn->hottest = turn->outlet_temperature;
    turn->acceleration = 0;
    turn->latent_share = pipe->design.latent_fraction;

    const double middle = middle_quality(pipe, turn);
    turn->flooded_share = 0.5 * (plp_clamp(turn->quality_in / (turn->quality_in - middle), 0, 1) +
                                 plp_clamp(middle / (middle - turn->quality_out), 0, 1));
    turn->equilibrium_mach = 0; /* at one temperature nothing flashes */
    const double flux_squared =
        plp_max(flows[PLP_UP].mass_flux * flows[PLP_UP].mass_flux * turn->quality_out,
                flows[PLP_DOWN].mass_flux * flows[PLP_DOWN].mass_flux * middle);
    turn->frozen_mach = flux_squared * s->vapor_density_slope /
                        (s->vapor_density * s->vapor_density * s->pressure_slope);
}

/* The stations of one section, in which quality runs from `from` to `to`. `drop` is the pressure
 * lost so far without that of acceleration. */
static void profile_section(const plp_pipe *pipe, const plp_turn *turn, const plp_flow *flow,
                            const plp_section *section, const double quality[2], double *drop,
                            plp_station *stations) {
    const mixture mix = mixture_of(&turn->outlet);
    const friction_law law = leg_friction(&mix, flow);
    const double gravity = section->side == PLP_UP ? pipe->gravity : -pipe->gravity;
    const double flux_squared = flow->mass_flux * flow->mass_flux;
    const double start = *drop - flux_squared / at_quality(&mix, &law, quality[0]).density;
    for (int i = 0; i < PLP_SECTION_STATIONS; i++) {
        const double share = (double)i / (PLP_SECTION_STATIONS - 1);
        const double x = quality[0] + share * (quality[1] - quality[0]);
        const means mean = over_ramp(&mix, &law, plp_min(quality[0], x), plp_max(quality[0], x));
        const double density = at_quality(&mix, &law, x).density;
        *drop = start + flux_squared / density +
                share * section->length *
                    (pipe->design.friction_factor * mean.gradient + gravity * mean.density);
        plp_station *station = &stations[i];
        station->pressure = -*drop;
        station->quality = x;
        station->void_fraction = plp_clamp(x, 0, 1) * density / turn->outlet.vapor_density;
        station->fluid_temperature = station->wall_temperature = turn->outlet_temperature;
        station->htc = NAN;
        if (section->kind == PLP_EVAPORATOR) {
            station->wall_temperature = turn->evaporator_inner;
            station->htc = boiling_htc(pipe, flow, turn->fluid_heat);
        } else if (section->kind == PLP_CONDENSER) {
            station->wall_temperature = turn->condenser_inner;
            station->htc = condenser_htc(pipe, flow);
        }
    }
}

/* The model fixes only differences of pressure: the evaporator's outlet is put at saturation. */
static void profile(const plp_pipe *pipe, const double *unknowns, plp_station *stations) {
    plp_turn turn;
    double imbalances[PLP_UNKNOWNS];
    balance(pipe, unknowns, imbalances, &turn);
    complete(pipe, &turn);
    plp_flow flows[2];
    leg_flows(pipe, &turn, flows);
    const double middle = middle_quality(pipe, &turn);
    const double qualities[PLP_SECTIONS + 1] = {turn.quality_in,  turn.quality_in,  middle,
                                                turn.quality_out, turn.quality_out, middle,
                                                turn.quality_in};
    double drop = 0;
    for (size_t i = 0; i < PLP_SECTIONS; i++) {
        const plp_section section = plp_pipe_section(pipe, i);
        profile_section(pipe, &turn, &flows[section.side], &section, &qualities[i], &drop,
                        &stations[i * PLP_SECTION_STATIONS]);
    }
    const double offset = turn.outlet.pressure - stations[PLP_STATIONS / 2].pressure;
    for (int i = 0; i < PLP_STATIONS; i++) {
        stations[i].pressure += offset;
    }
}

static void guess(const plp_pipe *pipe, double ceiling, double *unknowns) {
    const plp_turn_estimate estimate = plp_estimate_turn(pipe, ceiling);
    unknowns[PLP_WARMTH] = plp_temperature_warmth(pipe, estimate.temperature);
    unknowns[PLP_DRYNESS] =
        log(1 + estimate.quality_in /
                    (estimate.quality_in < 0 ? estimate.quality_rise : estimate.density_ratio));
    unknowns[PLP_FLOW] = log(estimate.mass_flow / estimate.heat);
    unknowns[PLP_HEAT] = isnan(pipe->heat) ? log(estimate.heat) : 0;
}

const plp_loop_model plp_kwon_kim_model = {.guess = guess,
                                           .balance = balance,
                                           .complete = complete,
                                           .profile = profile,
                                           .closures = plp_kwon_kim_closures,
                                           .lumped = true};
