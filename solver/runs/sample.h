/* What is read off a run at regular times: means since the last reading. */
#ifndef PLP_SOLVER_RUNS_SAMPLE_H
#define PLP_SOLVER_RUNS_SAMPLE_H

#include "solver/transient/state.h"

/* The wall's gauges come first. */
enum {
    PLP_HEAT_IN = PLP_GAUGES,
    PLP_HEAT_OUT,
    PLP_HEAT_LOST, /* the part of that which goes to the room */
    PLP_COOLANT,   /* its temperature */
    PLP_FLUID_HEAT,
    PLP_LATENT_HEAT,
    PLP_NET_FLOW, /* positive up leg 2 */
    PLP_GROSS_FLOW,
    PLP_NET_MASS_FLOW,
    PLP_SPELL_FLOW, /* positive in the direction of the present spell */
    PLP_SPELL_MASS_FLOW,
    PLP_REVERSALS,
    PLP_OSCILLATED, /* time judged to be so, for each second */
    PLP_CIRCULATED,
    PLP_SLUG_SPEED,
    PLP_SWING_RATE,
    PLP_MOVING,        /* 1 or 0 */
    PLP_DRY_SHARE,     /* of the heated cells */
    PLP_HEATED_LIQUID, /* the heat that would evaporate all that is in them */
    PLP_VAPOR_TEMPERATURE,
    PLP_VAPOR_PRESSURE,
    PLP_BUBBLES,
    PLP_MEASURES
};

typedef struct plp_sample {
    double seconds;
    double value[PLP_MEASURES];
    double peak; /* temperature of the outer wall */
} plp_sample;

/* Takes the tally, and puts the mean temperature of each node in `nodes`. Leaves PLP_MOVING and the
 * measures of spells 0. */
void plp_take_sample(plp_state *state, double *nodes, plp_sample *sample);

/* Makes `sample` stand for the time of both. */
void plp_sample_merge(plp_sample *sample, const plp_sample *other);

/* What lies on each cell now: PLP_CELL_FIELDS arrays of one value a cell, which are added to. */
enum {
    PLP_VOID,
    PLP_FILM,
    PLP_FLUID_TEMPERATURE,
    PLP_LOCAL_PRESSURE,
    PLP_WALL_FLUX,
    PLP_CELL_FIELDS
};
void plp_add_cell_fields(const plp_state *state, double weight, double *fields);

#endif
