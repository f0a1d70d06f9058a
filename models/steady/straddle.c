/* At low pressure and power, vapor can hang in the down leg's condenser at the sink's temperature,
 * its friction just bearing its weight. That state is a saddle: errors of pressure grow with the
 * flow and errors of enthalpy against it, by more than a double can hold. So the enthalpy is
 * bracketed by integrating upstream, and bracketed afresh at the start of each stretch. */
#include "models/steady/straddle.h"

enum { STRETCHES = 4, MOST_WIDENINGS = 30, MOST_NARROWINGS = 100 };

typedef struct problem {
    plp_duct duct;
    double target; /* the inlet's enthalpy */
    double scale;  /* of the change in enthalpy */
    plp_turn *turn;
} problem;

static plp_duct stretch(const problem *p, int index) {
    plp_duct duct = p->duct;
    duct.upstream = true;
    duct.from = duct.section.length * index / STRETCHES;
    duct.to = duct.section.length * (index + 1) / STRETCHES;
    return duct;
}

/* How far the inlet's enthalpy comes out above its target; it rises with `enthalpy`. */
static double miss(const problem *p, int first, double pressure, double enthalpy) {
    plp_port port = plp_port_at(p->duct.pipe->design.fluid, pressure, enthalpy);
    plp_turn scratch = {0};
    double excess = 0;
    for (int i = first; i < STRETCHES && fabs(excess) < 30; i++) {
        const plp_duct duct = stretch(p, i);
        (void)plp_march(&duct, &port, &scratch, NULL);
        excess = (port.enthalpy - p->target) / p->scale;
    }
    p->turn->steps += scratch.steps;
    return asinh(excess);
}

/* Chandrupatla's choice between inverse quadratic interpolation and bisection: the share of the
 * way from the latest point `a` to the other end `b`, with `c` the point dropped. */
static double next_share(const double *x, const double *f) {
    enum { A, B, C };
    const double xi = (x[A] - x[B]) / (x[C] - x[B]);
    const double phi = (f[A] - f[B]) / (f[C] - f[B]);
    if (!(phi * phi < xi && (1 - phi) * (1 - phi) < 1 - xi)) {
        return 0.5;
    }
    return f[A] / (f[B] - f[A]) * f[C] / (f[B] - f[C]) +
           (x[C] - x[A]) / (x[B] - x[A]) * f[A] / (f[C] - f[A]) * f[B] / (f[C] - f[B]);
}

/* The enthalpy at the start of a stretch that meets the target, as nearly as a double can. */
static double aim(const problem *p, int first, double pressure, double guess, double stride) {
    const double tolerance = 1e-11;
    double x[3] = {guess, guess, guess};
    double f[3] = {miss(p, first, pressure, guess), 0, 0};
    f[1] = f[0];
    for (int i = 0; i < MOST_WIDENINGS && fabs(f[0]) > tolerance && (f[0] > 0) == (f[1] > 0); i++) {
        x[1] = x[0];
        f[1] = f[0];
        x[0] -= copysign(stride, f[0]);
        f[0] = miss(p, first, pressure, x[0]);
        stride *= 6;
    }
    double share = 0.5;
    const double finest = 1e-15 * (fabs(guess) + p->scale);
    for (int i = 0; i < MOST_NARROWINGS && fabs(f[0]) > tolerance && fabs(x[1] - x[0]) > 2 * finest;
         i++) {
        const double least = finest / fabs(x[1] - x[0]);
        const double next = x[0] + plp_clamp(share, least, 1 - least) * (x[1] - x[0]);
        const double found = miss(p, first, pressure, next);
        const int dropped = (found > 0) == (f[0] > 0) ? 0 : 1;
        x[2] = x[dropped];
        f[2] = f[dropped];
        x[dropped] = x[0];
        f[dropped] = f[0];
        x[0] = next;
        f[0] = found;
        share = next_share(x, f);
    }
    return x[0];
}

plp_integrals plp_straddle(const plp_duct *duct, plp_port *inlet, plp_port *outlet, plp_turn *turn,
                           plp_station *stations) {
    const plp_fluid *fluid = duct->pipe->design.fluid;
    const problem p = {*duct, inlet->enthalpy, turn->fluid_heat / turn->mass_flow, turn};
    plp_integrals sums = {0};
    plp_port port = *outlet;
    for (int i = 0; i < STRETCHES; i++) {
        const double stride = p.scale * (i == 0 ? 0.01 : 1e-9);
        port = plp_port_at(fluid, port.pressure, aim(&p, i, port.pressure, port.enthalpy, stride));
        if (i == 0) {
            *outlet = port;
        }
        const plp_duct part = stretch(&p, i);
        const plp_integrals more = plp_march(&part, &port, turn, stations);
        sums.density += more.density;
        sums.friction += more.friction;
        sums.fluid_temperature += more.fluid_temperature;
        sums.liquid_length += more.liquid_length;
    }
    *inlet = port;
    return sums;
}
