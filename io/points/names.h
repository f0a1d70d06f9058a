/* What the columns of design lists, measurements and logs may be called. */
#ifndef PLP_IO_POINTS_NAMES_H
#define PLP_IO_POINTS_NAMES_H

#include "base/text.h"
#include "io/text/heading.h"
#include "models/design.h"
#include "models/result.h"

typedef enum plp_column_role {
    PLP_COLUMN_KEY,
    PLP_COLUMN_MEASURED,    /* measured_OUTPUT */
    PLP_COLUMN_UNCERTAINTY, /* uncertainty_OUTPUT: absolute, or relative if its unit is % */
    PLP_COLUMN_OTHER        /* passes through unchanged */
} plp_column_role;

typedef struct plp_point_column {
    plp_column_role role;
    const char *name; /* the canonical name; for PLP_COLUMN_OTHER the whole heading as written */
    bool numeric;     /* whether its cells have `number`, or else `text` */
    plp_dimension dimension; /* PLP_PERCENT for a relative uncertainty */
    const plp_key *key;
    const plp_output *output;
} plp_point_column;

/* Everything but the column's name. A name of the bore of both legs gives diameter_1. */
plp_point_column plp_classify_column(const char *name);
/* The same for a log, whose voltage, current and ambient_temperature are numeric and get a name. */
plp_point_column plp_classify_log_column(const char *name);

/* Appends the canonical name of a column that has a key or an output. */
void plp_add_column_name(plp_text *text, const plp_point_column *column);

const plp_vocabulary *plp_point_vocabulary(void);
const plp_vocabulary *plp_log_vocabulary(void);
/* That of a log, and `time`. */
const plp_vocabulary *plp_log_name_vocabulary(void);

typedef struct plp_near_name {
    char name[PLP_HEADING_LENGTH]; /* "" if none is near */
    int distance;
} plp_near_name;

plp_near_name plp_nearest_column_name(const char *typed);

#endif
