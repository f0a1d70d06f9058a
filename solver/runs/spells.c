#include "solver/runs/spells.h"

/* The direction changes when the liquid has come back by a leg. That way was first counted against
 * the old direction, so it is credited twice. */
static void follow_direction(plp_spells *spells, plp_sample *sample) {
    double *value = sample->value;
    const double sign = spells->direction < 0 ? -1 : 1;
    value[PLP_SPELL_FLOW] = sign * value[PLP_NET_FLOW];
    value[PLP_SPELL_MASS_FLOW] = sign * value[PLP_NET_MASS_FLOW];
    spells->back -= value[PLP_SPELL_FLOW] * sample->seconds;
    spells->back_mass -= value[PLP_SPELL_MASS_FLOW] * sample->seconds;
    if (spells->back > spells->leg) {
        value[PLP_SPELL_FLOW] += 2 * spells->back / sample->seconds;
        value[PLP_SPELL_MASS_FLOW] += 2 * spells->back_mass / sample->seconds;
        value[PLP_REVERSALS] = spells->direction != 0 ? 1 / sample->seconds : 0;
        spells->direction = sign < 0 ? 1 : -1;
        spells->back = spells->back_mass = 0;
    } else if (spells->back < (spells->direction != 0 ? 0 : -spells->leg)) {
        spells->direction = (int)sign;
        spells->back = spells->back_mass = 0;
    }
}

/* A stretch circulates if the liquid gains a leg before it has moved by two. */
static void judge_stretch(plp_spells *spells, plp_sample *sample) {
    double *value = sample->value;
    spells->net += value[PLP_NET_FLOW] * sample->seconds;
    spells->gross += value[PLP_GROSS_FLOW] * sample->seconds;
    spells->seconds += value[PLP_MOVING] * sample->seconds;
    const bool circulates = fabs(spells->net) >= spells->leg;
    if (circulates || spells->gross >= 2 * spells->leg) {
        value[circulates ? PLP_CIRCULATED : PLP_OSCILLATED] = spells->seconds / sample->seconds;
        spells->net = spells->gross = spells->seconds = 0;
    }
}

void plp_spells_follow(plp_spells *spells, plp_sample *sample) {
    if (isfinite(spells->leg)) {
        follow_direction(spells, sample);
        judge_stretch(spells, sample);
    }
}

void plp_spells_restart(plp_spells *spells) {
    *spells = (plp_spells){.leg = spells->leg, .direction = spells->direction};
}
