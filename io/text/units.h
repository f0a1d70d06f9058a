/* Numbers with units: SI inside, converted here. */
#ifndef PLP_IO_TEXT_UNITS_H
#define PLP_IO_TEXT_UNITS_H

#include "base/dimension.h"
#include "base/error.h"
#include "io/text/number.h"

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

/* Finds a unit however it is spelt (W/m2/K, W/(m²·K)), or gives NULL. */
const plp_unit *plp_unit_find(const char *text, plp_dimension dimension);
/* The same, but refuses an unknown unit with those that fit. */
plp_code plp_unit_lookup(const char *text, plp_dimension dimension, const plp_unit **unit,
                         plp_error *error);

/* The unit that `text` ends in, if it is a number with one; else NULL. */
const plp_unit *plp_written_unit(const char *text, plp_dimension dimension);

/* Whether a bare number is refused. */
bool plp_needs_unit(plp_dimension dimension);

/* What the one mark in 1,250 or 1.250 means. */
typedef enum plp_mark { PLP_MARK_DECIMAL, PLP_MARK_THOUSANDS, PLP_MARK_UNKNOWN } plp_mark;

/* What the surroundings of a number, such as its heading and its file, say about it. */
typedef struct plp_notation {
    const plp_unit *unit; /* of a bare number, from plp_unit_find; or NULL */
    plp_mark comma;
    plp_mark point;
} plp_notation;

/* That of a value on its own. */
static inline plp_notation plp_typed_notation(const plp_unit *unit) {
    return (plp_notation){.unit = unit, .comma = PLP_MARK_UNKNOWN, .point = PLP_MARK_DECIMAL};
}

plp_code plp_parse_noted_quantity(const char *text, plp_dimension dimension,
                                  const plp_notation *notation, double *value, plp_error *error);

/* Converts a number that was never text. `unit` is from plp_unit_find. */
double plp_to_si(const plp_unit *unit, double value);

/* Writes the shortest text, with its unit, that reads back as exactly `value`. */
enum { PLP_QUANTITY_LENGTH = 48 };
void plp_quantity_text(double value, plp_dimension dimension, char text[PLP_QUANTITY_LENGTH]);

#endif
