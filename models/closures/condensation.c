/* Condensation closures. */
#include "models/closures/channel.h"

static double equivalent_reynolds(const plp_flow *flow) {
    const double x = plp_continued_quality(flow);
    const double weight = sqrt(flow->state->liquid_density * (1 / flow->state->vapor_density));
    return plp_liquid_reynolds(flow) * (1 - x + x * weight);
}

/* Akers, Deans and Crosser, as Collier gives it. The source switches branch at Re = 50,000 with a
 * jump of 18 %; the larger of the two has none. They cross above Re = 70,000. */
static double akers(const plp_flow *flow, double prandtl_term) {
    const double reynolds = equivalent_reynolds(flow);
    double nusselt = 5.03 * plp_cube_root(reynolds * prandtl_term);
    if (reynolds > 7e4) {
        nusselt = plp_max(nusselt, 0.0265 * pow(reynolds, 0.8) * plp_cube_root(prandtl_term));
    }
    return nusselt * (flow->state->liquid_conductivity / flow->channel->diameter);
}

double plp_collier_htc(const plp_flow *flow) {
    return akers(flow, plp_liquid_prandtl(flow->state));
}

/* Kwon and Kim's Eq. 11, which has Pr^(-1/3) where the correlation has Pr^(+1/3). */
static double collier_as_printed(const plp_flow *flow) {
    return akers(flow, 1 / plp_liquid_prandtl(flow->state));
}

/* Shah's film condensation in tubes. */
static double shah(const plp_flow *flow) {
    const double x = plp_inner_quality(flow);
    return plp_dittus_boelter_htc(flow) *
           (pow(1 - x, 0.8) +
            3.8 * pow(x, 0.76) * pow(1 - x, 0.04) / pow(plp_reduced_pressure(flow), 0.38));
}

static bool shah_covers(const plp_flow *flow) {
    return plp_liquid_reynolds(flow) >= 350 && plp_within(plp_reduced_pressure(flow), 0.002, 0.44);
}

/* Conduction through the film round a Taylor bubble that moves at the mixture's speed, with
 * Aussillous and Quere's thickness. */
static double slug_film(const plp_flow *flow) {
    const plp_saturation *s = flow->state;
    const double speed = flow->mass_flux * plp_homogeneous_volume(s, plp_continued_quality(flow));
    const double capillary = s->liquid_viscosity * speed / s->surface_tension;
    const double c = plp_cube_root(capillary * capillary);
    const double film = 0.5 * flow->channel->diameter * 1.34 * c / (1 + 3.35 * c);
    return s->liquid_conductivity / film;
}

static bool slug_film_covers(const plp_flow *flow) { return plp_liquid_reynolds(flow) <= 2000; }

static const plp_closure closures[] = {
    [PLP_COLLIER] = {"collier", plp_collier_htc, NULL, false,
                     "Akers, Deans and Crosser (1959), after Collier", "none stated"},
    [PLP_COLLIER_AS_PRINTED] = {"collier-as-printed", collier_as_printed, NULL, false,
                                "The same with Pr^(-1/3), as Kwon and Kim print it", "none stated"},
    {"shah", shah, shah_covers, true, "Shah (1979)",
     "liquid Re from 350; reduced pressure 0.002 to 0.44"},
    {"slug-film", slug_film, slug_film_covers, false,
     "Conduction through the film of Aussillous and Quere (2000)", "liquid Re up to 2000"},
};

const plp_closure *plp_condensation_at(int index) { return PLP_CLOSURE_AT(closures, index); }
