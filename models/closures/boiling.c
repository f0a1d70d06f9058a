/* Saturated flow boiling closures. */
#include "models/closures/channel.h"

/* Kandlikar's coefficient over the liquid's: the nucleate branch, raised by `convective_share` of
 * what the convective one exceeds it. The Froude term, meant for stratified flow, is 1. */
static double kandlikar_enhancement(const plp_flow *flow, double convective_share) {
    const plp_saturation *s = flow->state;
    const double x = plp_inner_quality(flow);
    const double boiling = flow->heat_flux / (flow->mass_flux * s->latent_heat);
    const double nucleation = exp(0.7 * log(boiling)) * flow->surface_factor;
    if (x == 0) {
        return 1058 * nucleation;
    }
    /* c = Co^-0.1 = (x / (1 - x))^0.08 (rho_l / rho_v)^0.05, with one logarithm instead of two. */
    const double odds_2 = x * x / ((1 - x) * (1 - x));
    const double ratio = s->liquid_density / s->vapor_density;
    const double group = odds_2 * odds_2 * ratio * ratio;
    const double c = exp(0.01 * log(group * group * ratio));
    const double c_3 = c * c * c;
    const double nucleate = 0.6683 * c * c + 1058 * nucleation;             /* with Co^-0.2 */
    const double convective = 1.136 * c_3 * c_3 * c_3 + 667.2 * nucleation; /* with Co^-0.9 */
    return exp(0.8 * log(1 - x)) *
           (nucleate + convective_share * plp_max(convective - nucleate, 0));
}

/* The larger branch. Laminar liquid has Shah's coefficient for developing flow, as in Kwon and Kim.
 */
static double kandlikar(const plp_flow *flow) {
    return plp_liquid_htc(flow) * kandlikar_enhancement(flow, 1);
}

/* Kandlikar and Balasubramanian's form for minichannels. The liquid's coefficient is the developed
 * laminar one up to Re = 1600 and Gnielinski's from 3000, and linear between. Below Re = 100 only
 * the nucleate branch counts; here the other comes in between 100 and 120, not at a jump. */
static double kandlikar_minichannel(const plp_flow *flow) {
    const double reynolds = plp_liquid_reynolds(flow);
    double nusselt = flow->channel->nusselt;
    if (reynolds > 1600) {
        const double turbulent =
            plp_turbulent_nusselt(plp_max(reynolds, 3000), plp_liquid_prandtl(flow->state));
        nusselt += plp_min((reynolds - 1600) / (3000 - 1600), 1) * (turbulent - nusselt);
    }
    return nusselt * flow->state->liquid_conductivity / flow->channel->diameter *
           kandlikar_enhancement(flow, plp_smooth_step(reynolds, 100, 120));
}

static bool minichannel_covers(const plp_flow *flow) { return flow->channel->diameter <= 3e-3; }

static bool kandlikar_covers(const plp_flow *flow) {
    return plp_within(flow->mass_flux, 13, 8179) && plp_liquid_reynolds(flow) >= 100;
}

/* Cooper's pool boiling, for a roughness of 1 micrometre. */
double plp_cooper_htc(const plp_flow *flow) {
    const double reduced = plp_reduced_pressure(flow);
    return 55 * pow(reduced, 0.12) * pow(-log10(reduced), -0.55) * pow(flow->heat_flux, 0.67) /
           sqrt(1e3 * flow->fluid->molar_mass);
}

static bool cooper_covers(const plp_flow *flow) {
    return plp_within(plp_reduced_pressure(flow), 0.001, 0.9) &&
           plp_within(flow->fluid->molar_mass, 0.002, 0.2);
}

/* Liu and Winterton. Cooper's term is a function of heat flux, and is taken at the wall's. The ht
 * package takes it at the flux that pool boiling would have at the wall's superheat. */
static double liu_winterton(const plp_flow *flow) {
    const plp_saturation *s = flow->state;
    const double expansion = s->liquid_density / s->vapor_density - 1;
    const double f = pow(1 + plp_inner_quality(flow) * plp_liquid_prandtl(s) * expansion, 0.35);
    const double suppression = 1 / (1 + 0.055 * pow(f, 0.1) * pow(plp_liquid_reynolds(flow), 0.16));
    return hypot(f * plp_dittus_boelter_htc(flow), suppression * plp_cooper_htc(flow));
}

static bool liu_winterton_covers(const plp_flow *flow) {
    return plp_liquid_reynolds(flow) >= 570 &&
           plp_within(plp_reduced_pressure(flow), 0.0023, 0.895);
}

static const plp_closure closures[] = {
    {"kandlikar", kandlikar, kandlikar_covers, false, "Kandlikar (1990)",
     "13 to 8179 kg/m2/s; liquid Re from 100"},
    {"cooper", plp_cooper_htc, cooper_covers, true, "Cooper (1984)",
     "reduced pressure 0.001 to 0.9; 2 to 200 g/mol"},
    {"liu-winterton", liu_winterton, liu_winterton_covers, true, "Liu and Winterton (1991)",
     "liquid Re from 570; reduced pressure 0.0023 to 0.895"},
    {"kandlikar-minichannel", kandlikar_minichannel, minichannel_covers, false,
     "Kandlikar and Balasubramanian (2004)", "bore up to 3 mm"},
};

const plp_closure *plp_boiling_at(int index) { return PLP_CLOSURE_AT(closures, index); }
