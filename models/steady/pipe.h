/* One turn of a design, as the loop models need it. Heats and resistances are per turn. */
#ifndef PLP_MODELS_STEADY_PIPE_H
#define PLP_MODELS_STEADY_PIPE_H

#include "models/closures/closures.h"
#include "models/profile.h"

enum { PLP_DOWN, PLP_UP };

typedef struct plp_leg {
    plp_channel channel;
    double wall_resistance; /* K m/W, across the wall */
    double sink_resistance; /* K m/W, from the outer wall to the sink */
    double outer_share;     /* of the outer surface of both legs */
} plp_leg;

typedef struct plp_pipe {
    plp_design design;
    plp_closures closures;
    bool lumped; /* as its model is */
    bool plain;  /* whether void, friction and condensation have their default closures */
    bool slips;  /* whether the void closure is other than homogeneous */
    bool rough;  /* whether to integrate in long steps, for a search that a true one will finish */
    bool straddles; /* false unless the solver asks for models/steady/straddle.h */
    plp_leg legs[2];
    double length;     /* of one leg */
    double gravity;    /* its component along the legs */
    double inertia;    /* 1, but for plp_pipe_soften */
    double valve_loss; /* dynamic heads of liquid in the down leg, as the mean over the turns */
    double charge_density;
    double heat;                 /* NaN if the source temperature is given instead */
    double condenser_resistance; /* across both condenser walls */
    double sink_resistance;
    double contact_resistance;
    double source_resistance;
    double axial_conductance; /* along both walls, between the middles of the two ends */
    /* How many times over the weight of the liquid in the condenser, if relieved, would double its
     * volume by flashing, at the sink's temperature. Above 1 the equations are steep. */
    double flashing;
    double resolution; /* the design's, and up to twice that with much flashing */
    double rough_resolution;
} plp_pipe;

/* The volume that a kilogram of saturated liquid gains for each pascal that it loses. */
static inline double plp_swelling(const plp_saturation *s) {
    return s->liquid_heat_capacity / (s->pressure_slope * s->latent_heat * s->vapor_density);
}

/* The pressure of the charge, spread evenly, between the middles of the two ends. */
static inline double plp_charge_head(const plp_pipe *pipe) {
    return pipe->charge_density * pipe->gravity * 0.5 *
           (pipe->length + pipe->design.adiabatic_length);
}

struct plp_loop_model;

/* `design` must have passed plp_design_check. */
void plp_pipe_prepare(const struct plp_loop_model *model, const plp_design *design, plp_pipe *pipe);

/* The same pipe with every difference of pressure scaled by `factor`. The forces still balance at
 * the same flow, but the fluid flashes less: an easier problem that leads to the true one. */
void plp_pipe_soften(const plp_pipe *pipe, double factor, plp_pipe *softened);

typedef enum plp_section_kind { PLP_ADIABATIC, PLP_EVAPORATOR, PLP_CONDENSER } plp_section_kind;

typedef struct plp_section {
    plp_section_kind kind;
    int side;
    double length;
} plp_section;

/* The sections in the order of the flow, from the condenser's outlet. */
enum {
    PLP_DOWN_ADIABATIC,
    PLP_DOWN_EVAPORATOR,
    PLP_UP_EVAPORATOR,
    PLP_UP_ADIABATIC,
    PLP_UP_CONDENSER,
    PLP_DOWN_CONDENSER
};

plp_section plp_pipe_section(const plp_pipe *pipe, size_t index);

/* Gives the stations their section, leg and position: evenly spaced, ends included. */
void plp_pipe_place_stations(const plp_pipe *pipe, plp_station stations[PLP_STATIONS]);

#endif
