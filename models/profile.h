/* The state along one turn, from the condenser outlet in the direction of flow. */
#ifndef PLP_MODELS_PROFILE_H
#define PLP_MODELS_PROFILE_H

typedef struct plp_station {
    const char *section; /* "adiabatic", "evaporator" or "condenser" */
    const char *leg;     /* "down" or "up" */
    double position;
    double pressure;
    double fluid_temperature;
    double wall_temperature; /* inner */
    double quality;
    double void_fraction;
    double htc; /* NaN in the adiabatic sections */
} plp_station;

enum {
    PLP_SECTIONS = 6,
    PLP_SECTION_STATIONS = 41,
    PLP_STATIONS = PLP_SECTIONS * PLP_SECTION_STATIONS
};

#endif
