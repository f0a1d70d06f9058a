/* The published formulas, each with its own groups. docs/correlations.md lists every reading that
 * the papers left open. */
#include "models/correlations/formulas.h"

#include "models/closures/channel.h"

/* The heat flux at a Kutateladze number of 1. */
static double kutateladze_flux(const plp_uniform_pipe *pipe) {
    const plp_saturation *s = &pipe->state;
    const double buoyancy = pipe->design->gravity * (s->liquid_density - s->vapor_density);
    return s->latent_heat * sqrt(s->vapor_density * sqrt(s->surface_tension * buoyancy));
}

/* The bore over the capillary length. */
static double bond(const plp_uniform_pipe *pipe) {
    const plp_saturation *s = &pipe->state;
    return pipe->diameter * sqrt(pipe->design->gravity * (s->liquid_density - s->vapor_density) /
                                 s->surface_tension);
}

static double latent_over_sensible(const plp_saturation *s, double temperature_difference) {
    return s->latent_heat / (s->liquid_heat_capacity * temperature_difference);
}

/* Kammuang-lue's effective length names L_c twice; one of them is L_e. */
static double karman(const plp_uniform_pipe *pipe) {
    const plp_design *d = pipe->design;
    const plp_saturation *s = &pipe->state;
    const double length = d->adiabatic_length + (d->evaporator_length + d->condenser_length) / 2;
    return s->liquid_density * pipe->pressure_difference * pow(pipe->diameter, 3) /
           (s->liquid_viscosity * s->liquid_viscosity * length);
}

static double leg_length(const plp_design *d) {
    return d->evaporator_length + d->adiabatic_length + d->condenser_length;
}

/* Kammuang-lue et al., Eq. 9. Their Bond number is the squared form. */
static double kammuang_lue(const plp_uniform_pipe *pipe) {
    const double pr = plp_liquid_prandtl(&pipe->state);
    const double ja = latent_over_sensible(&pipe->state, pipe->temperature_difference);
    const double aspect = pipe->design->evaporator_length / pipe->diameter;
    const double bo = bond(pipe) * bond(pipe);
    const double ku = 5.27e-2 * pow(pr, 0.522) * pow(ja, -0.507) * pow(aspect, -0.727) *
                      pow(karman(pipe), 0.057) * pow(bo, -0.164);
    return ku * kutateladze_flux(pipe);
}

/* Ferreira and Tibirica, Eq. 15. L_t is the length of a leg, as their L_t / L_e is 4 for any N. */
static double ferreira_tibirica(const plp_uniform_pipe *pipe) {
    const plp_design *d = pipe->design;
    const double densities = pipe->state.vapor_density / pipe->state.liquid_density;
    const double ku = 8.9133 * pow(pipe->diameter / d->evaporator_length, -1.0621) *
                      pow(leg_length(d) / d->evaporator_length, 0.0995) * pow(d->turns, -0.7187) *
                      pow(densities, 6.0936) * pow(plp_design_fill_ratio(d), -15.9608);
    return ku * kutateladze_flux(pipe);
}

/* Ferreira and Tibirica, Eq. 2, as printed: the exponent of Pr_v may be -25 in the original. */
static double rittidech(const plp_uniform_pipe *pipe) {
    const plp_design *d = pipe->design;
    const plp_saturation *s = &pipe->state;
    const double tube_length = 2 * d->turns * leg_length(d);
    const double pr_v = s->vapor_heat_capacity * s->vapor_viscosity / s->vapor_conductivity;
    const double group = pow(pipe->diameter, 4.3) * pow(tube_length, 0.1) /
                         pow(d->evaporator_length, 4.4) * sqrt(d->turns) *
                         pow(s->vapor_density / s->liquid_density, -0.2) * pow(pr_v, -2.5);
    return 0.0052 * pow(group, 0.116) * kutateladze_flux(pipe);
}

/* Ferreira and Tibirica, Eq. 4, whose "Cp T" is read as cp times the temperature difference. */
static double katpradit(const plp_uniform_pipe *pipe) {
    const double ja = 1 / latent_over_sensible(&pipe->state, pipe->temperature_difference);
    const double ku = 53.68 * pow(pipe->diameter / pipe->design->evaporator_length, 1.127) *
                      pow(ja, 1.417) * pow(bond(pipe), -1.32);
    return ku * kutateladze_flux(pipe);
}

/* Ferreira and Tibirica, Eq. 5, with the groups of Kammuang-lue et al. */
static double sakulchangsatjatai(const plp_uniform_pipe *pipe) {
    const double pr = plp_liquid_prandtl(&pipe->state);
    const double ja = latent_over_sensible(&pipe->state, pipe->temperature_difference);
    const double aspect = pipe->design->evaporator_length / pipe->diameter;
    const double ku =
        9.62e-3 * pow(karman(pipe), 0.152) * pow(pr, 0.905) * pow(ja, -0.110) * pow(aspect, -1.212);
    return ku * kutateladze_flux(pipe);
}

/* Hemathurin et al.: the product of the abstract, not the fraction of Eq. 15. We and Fr hold the
 * square of the heat, so they are taken at unit flux and the equation is solved for the flux. */
static double hemathurin(const plp_uniform_pipe *pipe) {
    const plp_design *d = pipe->design;
    const plp_saturation *s = &pipe->state;
    const double inertia = pow(pipe->area / s->latent_heat, 2) / s->vapor_density;
    const double we = inertia / (pow(pipe->diameter, 3) * s->surface_tension);
    const double fr = inertia / (pow(pipe->diameter, 5) * pipe->design->gravity);
    const double ja = latent_over_sensible(s, pipe->mean_temperature - PLP_ZERO_CELSIUS);
    const double ar =
        d->chamber_diameter / pipe->diameter * d->chamber_length / d->evaporator_length;
    const double ku = 2.25 * pow(bond(pipe), -1.2) * pow(we, -2.309) * pow(fr, 1.249) *
                      pow(plp_liquid_prandtl(s), 1.503) * pow(ja, -4.318) * pow(ar, 0.877) *
                      pow(s->vapor_density / s->liquid_density, 1.232);
    return pow(ku * kutateladze_flux(pipe), 1 / (1 + 2 * (2.309 - 1.249)));
}

/* Haque et al., Eq. 16 with the maxima of their Table 1, and Eq. 6, solved for the heat. */
static double haque(const plp_uniform_pipe *pipe) {
    const plp_design *d = pipe->design;
    const double u_max = 835.796;
    const double q_max = 34.451;
    const double u_at_q_max = u_max * 1.085 * pow(plp_design_fill_ratio(d) / 0.8, 0.2021);
    const double area =
        pipe->inner_perimeter / (1 / d->evaporator_length + 1 / d->condenser_length);
    const double ratio = u_at_q_max * area * pipe->temperature_difference / q_max;
    return q_max * pow(ratio, 1 / (1 - 0.7545)) / pipe->area;
}

#define FIT(input, low, high) [PLP_FIT_##input] = {true, low, high}
#define FERREIRA_TIBIRICA                                                                          \
    "Ferreira and Tibirica (2020), A correlation for adiabatic thermal resistance of horizontal "  \
    "pulsating heat pipes"

const plp_correlation plp_kammuang_lue_correlation = {
    .source = "Kammuang-lue, On-ai, Sakulchangsatjatai and Terdtoon, Correlation to predict "
              "thermal performance according to working fluids of vertical closed-loop pulsating "
              "heat pipe, Eq. 9",
    .purpose = "vertical loop",
    .scatter = 0.37,
    .heat_flux = kammuang_lue,
    .invertible = true,
    .orientation = PLP_FOR_UPRIGHT,
    .fluids = {"R123", "R141b", "acetone", "ethanol", "water"},
    .limits = {FIT(INCLINATION, 90, 90), FIT(DIAMETER, 1.06, 2.16), FIT(EVAPORATOR, 50, 150),
               FIT(ADIABATIC, 50, 150), FIT(CONDENSER, 50, 150), FIT(TURNS, 5, 30),
               FIT(FILL, 0.5, 0.5), FIT(TEMPERATURE, 50, 50)}};

const plp_correlation plp_ferreira_tibirica_correlation = {
    .source = FERREIRA_TIBIRICA ", Eq. 15",
    .purpose = "horizontal polymer loop",
    .scatter = 0.35,
    .heat_flux = ferreira_tibirica,
    .steep = true,
    .orientation = PLP_FOR_HORIZONTAL,
    .fluids = {"R134a"},
    .limits = {FIT(INCLINATION, 0, 0), FIT(DIAMETER, 1.6, 2), FIT(TURNS, 20, 80),
               FIT(FILL, 0.6, 0.6), FIT(BORE_RATIO, 0.0008, 0.004), FIT(LENGTH_RATIO, 4, 4),
               FIT(DENSITY_RATIO, 0.035, 0.05)}};

const plp_correlation plp_rittidech_correlation = {
    .source = "Rittidech et al. (2003), as Eq. 2 of " FERREIRA_TIBIRICA,
    .purpose = "horizontal closed-end pipe",
    .scatter = NAN,
    .heat_flux = rittidech,
    .closed_end = true,
    .outer_area = true,
    .orientation = PLP_FOR_HORIZONTAL,
    .fluids = {"R123", "ethanol", "water"},
    .limits = {FIT(INCLINATION, 0, 0), FIT(DIAMETER, 0.66, 2.03), FIT(FILL, 0.5, 0.5)}};

const plp_correlation plp_katpradit_correlation = {
    .source = "Katpradit et al. (2005), as Eq. 4 of " FERREIRA_TIBIRICA,
    .purpose = "horizontal closed-end pipe at dry-out",
    .scatter = 0.18,
    .heat_flux = katpradit,
    .closed_end = true,
    .gives_limit = true,
    .invertible = true,
    .orientation = PLP_FOR_HORIZONTAL,
    .fluids = {"R123", "ethanol", "water"},
    .limits = {FIT(INCLINATION, 0, 0), FIT(DIAMETER, 0.66, 2.03), FIT(FILL, 0.5, 0.5)}};

const plp_correlation plp_sakulchangsatjatai_correlation = {
    .source = "Sakulchangsatjatai et al. (2016), as Eq. 5 of " FERREIRA_TIBIRICA,
    .purpose = "horizontal loop",
    .scatter = 0.37,
    .heat_flux = sakulchangsatjatai,
    .invertible = true,
    .orientation = PLP_FOR_HORIZONTAL,
    .fluids = {"R123", "R141b", "acetone", "ethanol"},
    .limits = {FIT(INCLINATION, 0, 0), FIT(DIAMETER, 1.5, 2.16), FIT(FILL, 0.5, 0.5)}};

const plp_correlation plp_hemathurin_correlation = {
    .source = "Hemathurin, Srihajong, Kumthong and Silon (2015), Heat transfer correlations for "
              "small closed end heat pipe with special vapor chamber",
    .purpose = "vertical tubes on a vapor chamber",
    .scatter = 0.2212,
    .heat_flux = hemathurin,
    .outer_area = true,
    .needs_chamber = true,
    .orientation = PLP_FOR_UPRIGHT,
    .fluids = {"R134a", "ethanol", "water"},
    .limits = {FIT(INCLINATION, 90, 90), FIT(DIAMETER, 2, 4.5), FIT(EVAPORATOR, 50, 150),
               FIT(ADIABATIC, 50, 150), FIT(CONDENSER, 50, 150), FIT(TURNS, 10, 10),
               FIT(FILL, 0.3, 0.5), FIT(CHAMBER, 14.5, 20.5), FIT(TEMPERATURE, 40, 50)}};

/* The runs at and below the horizontal are left out of the range: the formula has no angle,
 * and overestimates their coefficient 2 to 11 times. */
const plp_correlation plp_haque_correlation = {
    .source = "Haque, Majumdar, Kader and Razzaq (2020), Empirical correlation for an ammonia "
              "charged aluminum closed loop pulsating heat pipe, Eq. 16",
    .purpose = "one ammonia loop",
    .scatter = NAN,
    .heat_flux = haque,
    .invertible = true,
    .one_fluid = true,
    .orientation = PLP_FOR_ANY_TILT,
    .fluids = {"ammonia"},
    .limits = {FIT(INCLINATION, 30, 90), FIT(DIAMETER, 3, 3), FIT(EVAPORATOR, 210, 210),
               FIT(ADIABATIC, 120, 120), FIT(CONDENSER, 324, 324), FIT(TURNS, 7, 7),
               FIT(FILL, 0.4, 0.8), FIT(POWER, 24.2, 34.5)}};
