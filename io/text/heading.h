/* Splitting a heading such as `Power (W)` into a name that the reader knows and a unit. */
#ifndef PLP_IO_TEXT_HEADING_H
#define PLP_IO_TEXT_HEADING_H

#include "io/text/units.h"

/* What the columns of one kind of file may be called. */
typedef struct plp_vocabulary {
    /* Whether `name` is known, and if so what it measures: PLP_DIMENSIONS for text. */
    bool (*knows)(const char *name, plp_dimension *dimension);
    const char *example; /* of a header, for messages */
} plp_vocabulary;

enum { PLP_HEADING_LENGTH = 128 };

typedef struct plp_heading {
    bool known;
    bool unit_below;               /* the unit came from a row of its own */
    plp_dimension dimension;       /* if known */
    char name[PLP_HEADING_LENGTH]; /* as written */
    char unit[PLP_HEADING_LENGTH]; /* as written; "" if there is none */
} plp_heading;

/* Takes `power [W]`, `Power (W)`, `power, W`, `power / W`, `power in W` and `power_W`. */
void plp_heading_split(const char *text, const plp_vocabulary *vocabulary, plp_heading *heading);

/* The unit of a known numeric heading; NULL if it has none. */
plp_code plp_heading_unit(const plp_heading *heading, const plp_unit **unit, plp_error *error);

#endif
