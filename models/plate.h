/* The parts of a design that make its wall a flat plate. x runs along the legs and y across them,
 * both from the plate's centre. An unset number is NaN. */
#ifndef PLP_MODELS_PLATE_H
#define PLP_MODELS_PLATE_H

enum { PLP_MOST_HEATERS = 6, PLP_MOST_COOLERS = 4, PLP_MOST_PROBES = 4 };

typedef struct plp_patch {
    double x, y;          /* of its centre */
    double length, width; /* along x and y */
} plp_patch;

typedef struct plp_heater {
    plp_patch patch;
    double share, power; /* one of them */
    double resistance;
} plp_heater;

typedef struct plp_cooler {
    plp_patch patch;
    double htc, resistance; /* one of them */
    double temperature;
} plp_cooler;

typedef struct plp_probe {
    double x, y;
} plp_probe;

#endif
