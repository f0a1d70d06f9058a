/* What declares a correlation. models/correlations/formulas.c holds the formulas. */
#ifndef PLP_MODELS_CORRELATIONS_FORMULAS_H
#define PLP_MODELS_CORRELATIONS_FORMULAS_H

#include "models/design.h"

/* A design as the correlations see it: a uniform pipe between two wall temperatures. */
typedef struct plp_uniform_pipe {
    const plp_design *design;
    double diameter;        /* the mean hydraulic diameter of the two legs */
    double inner_perimeter; /* of all legs together */
    double outer_perimeter; /* likewise; NaN if the design has no wall */
    double deviation;
    double area; /* that of the correlation's heat flux */
    double temperature_difference;
    double pressure_difference; /* between saturation at the two wall temperatures */
    double mean_temperature;
    plp_saturation state; /* at the mean temperature */
} plp_uniform_pipe;

/* What a fitted range may limit. */
typedef enum plp_fitted_input {
    PLP_FIT_FLUID,
    PLP_FIT_SHAPE,
    PLP_FIT_DEVIATION,
    PLP_FIT_INCLINATION,
    PLP_FIT_DIAMETER,
    PLP_FIT_EVAPORATOR,
    PLP_FIT_ADIABATIC,
    PLP_FIT_CONDENSER,
    PLP_FIT_TURNS,
    PLP_FIT_FILL,
    PLP_FIT_CHAMBER,
    PLP_FIT_BORE_RATIO,
    PLP_FIT_LENGTH_RATIO,
    PLP_FIT_DENSITY_RATIO,
    PLP_FIT_TEMPERATURE,
    PLP_FIT_POWER,
    PLP_FIT_GRAVITY,
    PLP_FIT_INPUTS
} plp_fitted_input;

/* In mm, degrees, degC and W, as the papers state them. Left out, a limit is not known. */
typedef struct plp_fitted_limit {
    bool known;
    double low, high;
} plp_fitted_limit;

typedef struct plp_correlation {
    const char *source;
    const char *purpose; /* what it predicts, and for which device */
    double scatter;      /* as published, a fraction; or NaN */
    double (*heat_flux)(const plp_uniform_pipe *pipe);
    bool outer_area;    /* the flux is on the condenser's outer wall, not its inner one */
    bool invertible;    /* the temperature difference is in the formula */
    bool needs_chamber; /* it is for a pipe with a vapor chamber */
    bool closed_end;    /* it is for a pipe whose ends are not joined */
    bool gives_limit;   /* its heat is that at dry-out */
    bool steep;     /* its powers are so high that any number outside the range is far outside */
    bool one_fluid; /* it has no property in it, so it says nothing about other fluids */
    enum { PLP_FOR_UPRIGHT, PLP_FOR_HORIZONTAL, PLP_FOR_ANY_TILT } orientation;
    const char *fluids[6]; /* NULL after the last */
    plp_fitted_limit limits[PLP_FIT_INPUTS];
} plp_correlation;

/* models/model.c names them. */
extern const plp_correlation plp_kammuang_lue_correlation;
extern const plp_correlation plp_ferreira_tibirica_correlation;
extern const plp_correlation plp_rittidech_correlation;
extern const plp_correlation plp_katpradit_correlation;
extern const plp_correlation plp_sakulchangsatjatai_correlation;
extern const plp_correlation plp_hemathurin_correlation;
extern const plp_correlation plp_haque_correlation;

#endif
