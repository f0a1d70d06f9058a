/* Splitting a heading such as `Power (W)` into a name that the reader knows and a unit. */
#ifndef PLP_IO_TEXT_HEADING_H
#define PLP_IO_TEXT_HEADING_H

#include "io/text/units.h"

/* A file's own heading, to which the user has given a meaning. */
typedef struct plp_alias {
    const char *text;
    plp_dimension dimension; /* PLP_DIMENSIONS for text */
    bool incidental;         /* like "Time", it also stands above the header: it does not mark it */
    size_t position; /* the column, from 1, that it stands for if no heading answers; or 0 */
} plp_alias;

/* What the columns of one kind of file may be called. */
typedef struct plp_vocabulary {
    /* Whether `name` is known, and if so what it measures: PLP_DIMENSIONS for text. */
    bool (*knows)(const char *name, plp_dimension *dimension);
    const char *example; /* of a header, for messages */
    const plp_alias *aliases;
    size_t alias_count;
} plp_vocabulary;

enum { PLP_HEADING_LENGTH = 128 };

typedef struct plp_heading {
    bool known;
    bool unit_below;               /* the unit came from another row */
    plp_dimension dimension;       /* if known */
    char name[PLP_HEADING_LENGTH]; /* as written */
    char unit[PLP_HEADING_LENGTH]; /* as written; "" if there is none */
} plp_heading;

/* Takes `power [W]`, `Power (W)`, `power, W`, `power / W`, `power in W`, `power_W`, and a
 * logger's `101 <power> (W)`. A heading that answers to an alias is known, under its own name. */
void plp_heading_split(const char *text, const plp_vocabulary *vocabulary, plp_heading *heading);

/* How well a heading answers to an alias: 0 not at all; more for `T1` to `T1` than to `t_1`, and
 * for that than to `T1 (C)` or `101 <T1>`. `heading` gets its name and unit. */
int plp_heading_match(const char *text, const plp_alias *alias, plp_heading *heading);

/* The number in `column 3` or `#3`, or with `bare` in `3`; else 0. */
size_t plp_heading_position(const char *text, bool bare);

/* The unit of a known numeric heading; NULL if it has none. */
plp_code plp_heading_unit(const plp_heading *heading, const plp_unit **unit, plp_error *error);

#endif
