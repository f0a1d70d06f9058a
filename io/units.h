/* Numbers with units: SI inside, converted here. */
#ifndef PLP_IO_UNITS_H
#define PLP_IO_UNITS_H

#include "base/dimension.h"
#include "base/error.h"

/* SI value = scale * written value + offset. */
typedef struct plp_unit {
    const char *name; /* "" for a pure number */
    double scale;
    double offset;
} plp_unit;

/* The unit of files and screens (mm, degC, deg, else SI), and that of the C interface. */
const plp_unit *plp_shown_unit(plp_dimension dimension);
const char *plp_si_unit_name(plp_dimension dimension);

static inline double plp_from_si(const plp_unit *unit, double value) {
    return (value - unit->offset) / unit->scale;
}

/* Reads text such as "1.7 mm" into SI. A bare length or temperature is refused. */
plp_code plp_parse_quantity(const char *text, plp_dimension dimension, double *value,
                            plp_error *error);

#endif
