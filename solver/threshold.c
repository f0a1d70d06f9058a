#include "solver/threshold.h"

#include <math.h>

enum { MIDDLES = 256, WIDTHS = 6 };
/* Of the logistic curve, in the logarithm of the level. */
static const double NARROWEST = 0.01, WIDEST = 0.32;
/* The chance of a contrary outcome at any level, so that one stray trial does not rule. */
static const double STRAY = 0.005;

typedef struct grid {
    double start, step; /* in the logarithm of the level */
} grid;

static void weigh_outcome(const grid *middles, double width, const plp_outcome *outcome,
                          double likelihood[MIDDLES]) {
    const double sign = outcome->beyond ? 1 : -1;
    const double growth = exp(sign * middles->step / width);
    double odds_against = exp(sign * (middles->start - log(outcome->level)) / width);
    for (int i = 0; i < MIDDLES; i++) {
        likelihood[i] *= STRAY + (1 - 2 * STRAY) / (1 + odds_against);
        odds_against *= growth;
    }
}

plp_threshold plp_threshold_estimate(const plp_outcome *outcomes, size_t count, double lowest,
                                     double highest) {
    const grid middles = {log(lowest), log(highest / lowest) / (MIDDLES - 1)};
    double mass = 0;
    double sum = 0;
    double squares = 0;
    for (int w = 0; w < WIDTHS; w++) {
        const double width = NARROWEST * pow(WIDEST / NARROWEST, (double)w / (WIDTHS - 1));
        double likelihood[MIDDLES];
        for (int i = 0; i < MIDDLES; i++) {
            likelihood[i] = 1;
        }
        for (size_t j = 0; j < count; j++) {
            if (outcomes[j].level >= lowest && outcomes[j].level <= highest) {
                weigh_outcome(&middles, width, &outcomes[j], likelihood);
            }
        }
        for (int i = 0; i < MIDDLES; i++) {
            mass += likelihood[i];
            sum += likelihood[i] * i;
            squares += likelihood[i] * i * i;
        }
    }
    const double mean = sum / mass;
    const double rounding = 1.0 / 12; /* the variance within one step of the grid */
    const double variance = squares / mass - mean * mean + rounding;
    return (plp_threshold){exp(middles.start + mean * middles.step), sqrt(variance) * middles.step};
}
