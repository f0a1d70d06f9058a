/* Void fraction closures. */
#include "models/closures/channel.h"

static double with_slip(const plp_flow *flow, double slip) {
    const double x = plp_continued_quality(flow);
    const double vapor = x * flow->state->liquid_density;
    return vapor / (vapor + slip * (1 - x) * flow->state->vapor_density);
}

/* Both phases at one speed. */
double plp_homogeneous_void(const plp_flow *flow) { return with_slip(flow, 1); }

/* Armand: bubbles run 1.2 times as fast as the mixture. */
static double armand(const plp_flow *flow) { return 0.833 * plp_homogeneous_void(flow); }

static bool armand_covers(const plp_flow *flow) { return plp_homogeneous_void(flow) <= 0.9; }

/* Zivi: the slip that carries the least kinetic energy. */
static double zivi(const plp_flow *flow) {
    return with_slip(flow, plp_cube_root(flow->state->liquid_density / flow->state->vapor_density));
}

static bool zivi_covers(const plp_flow *flow) { return zivi(flow) >= 0.5; }

/* Rouhani and Axelsson's drift flux. The drift is taken along the flow in both legs. */
static double rouhani_axelsson(const plp_flow *flow) {
    const plp_saturation *s = flow->state;
    const double x = plp_continued_quality(flow);
    const double buoyancy = flow->gravity * (s->liquid_density - s->vapor_density);
    const double drift =
        1.18 * (1 - x) * sqrt(sqrt(buoyancy * s->surface_tension) / s->liquid_density);
    const double distribution = 1 + 0.2 * (1 - x);
    const double fraction = x / s->vapor_density /
                            (distribution * plp_homogeneous_volume(s, x) + drift / flow->mass_flux);
    return plp_min(fraction, 1); /* rounding can pass 1 at x = 1 */
}

static bool rouhani_axelsson_covers(const plp_flow *flow) { return rouhani_axelsson(flow) >= 0.1; }

static const plp_closure closures[] = {
    {"homogeneous", plp_homogeneous_void, NULL, false, "Both phases at one speed", "any"},
    {"armand", armand, armand_covers, false, "Armand (1946)", "homogeneous void up to 0.9"},
    {"zivi", zivi, zivi_covers, false, "Zivi (1964)", "annular flow, taken as void from 0.5"},
    {"rouhani-axelsson", rouhani_axelsson, rouhani_axelsson_covers, false,
     "Rouhani and Axelsson (1970)", "void from 0.1"},
};

const plp_closure *plp_void_at(int index) { return PLP_CLOSURE_AT(closures, index); }
