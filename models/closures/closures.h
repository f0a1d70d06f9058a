/* Void fraction, friction and heat transfer closures, chosen by name. */
#ifndef PLP_MODELS_CLOSURES_CLOSURES_H
#define PLP_MODELS_CLOSURES_CLOSURES_H

#include "models/design.h"

/* The cross-section of one leg. */
typedef struct plp_channel {
    double diameter; /* hydraulic */
    double area;
    double perimeter;
    double poiseuille; /* laminar Fanning factor times Re: 16 if round */
    double nusselt;    /* developed laminar flow at uniform flux: 4.364 if round */
} plp_channel;

plp_channel plp_channel_round(double diameter);
plp_channel plp_channel_rectangular(double width, double depth);

/* The flow at one place. Closures are finite and continuous for any quality. */
typedef struct plp_flow {
    const plp_fluid *fluid;
    const plp_saturation *state;
    const plp_channel *channel;
    double mass_flux;
    double quality;
    double gravity;
    double length;         /* of the heated or cooled section */
    double heat_flux;      /* boiling only */
    double surface_factor; /* boiling only: Kandlikar's F */
} plp_flow;

typedef struct plp_closure {
    const char *name;
    /* A void fraction, a frictional pressure gradient (Pa/m) or a coefficient (W/m2/K). The
     * resolved model blends a condensation coefficient with the liquid's by void fraction. */
    double (*evaluate)(const plp_flow *flow);
    /* Whether the flow is within what the source covers; NULL if it sets no limits. */
    bool (*covers)(const plp_flow *flow);
    bool needs_critical_point; /* uses the critical pressure or the molar mass */
    const char *source;
    const char *range;
} plp_closure;

/* NULL past the last. Index 0 is the default of the resolved model. In a plp_design the choice
 * index + 1 selects a closure, and 0 leaves it to the preset and the model. */
const plp_closure *plp_void_at(int index);
const plp_closure *plp_friction_at(int index);
const plp_closure *plp_boiling_at(int index);
const plp_closure *plp_condensation_at(int index);

/* The defaults, which the innermost loop calls directly. */
double plp_homogeneous_void(const plp_flow *flow);
double plp_homogeneous_friction(const plp_flow *flow);
double plp_collier_htc(const plp_flow *flow);

enum { PLP_COLLIER, PLP_COLLIER_AS_PRINTED }; /* indices of plp_condensation_at */

typedef struct plp_closures {
    const plp_closure *void_fraction, *friction, *boiling, *condensation;
} plp_closures;

/* The names of the `preset` key; NULL past the last. */
const char *plp_preset_name(int index);

/* The closures that a design's keys and preset choose. */
plp_closures plp_chosen_closures(const plp_design *design);
/* Those of Kwon and Kim, which leave only the form of Collier's to choose. */
plp_closures plp_kwon_kim_closures(const plp_design *design);

/* The frictional pressure gradient of one phase flowing alone at `mass_flux`. */
double plp_single_phase_gradient(const plp_channel *channel, double mass_flux, double density,
                                 double viscosity);

/* The coefficient of the whole flow taken as liquid. */
double plp_liquid_htc(const plp_flow *flow);

#endif
