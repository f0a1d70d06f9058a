/* The units in which results are written: the usual ones, or those of the "unit" option. */
#ifndef PLP_IO_TEXT_UNIT_CHOICE_H
#define PLP_IO_TEXT_UNIT_CHOICE_H

#include "io/text/units.h"

/* Start from {0}. */
typedef struct plp_unit_choice {
    const plp_unit *chosen[PLP_DIMENSIONS]; /* NULL where the user chose none */
    bool cryogenic; /* people then read kelvin, unless they chose otherwise */
} plp_unit_choice;

/* Reads "temperature=K", or several such with commas between them, over the earlier choices. */
plp_code plp_unit_choose(plp_unit_choice *choice, const char *text, plp_error *error);

/* The unit that the user asked for, or NULL. Differences of temperature follow degF. */
const plp_unit *plp_chosen_unit(const plp_unit_choice *choice, plp_dimension dimension);
/* That of CSV and JSON, which depends on nothing but the option. */
const plp_unit *plp_file_unit(const plp_unit_choice *choice, plp_dimension dimension);
/* That of the terminal and the report. */
const plp_unit *plp_screen_unit(const plp_unit_choice *choice, plp_dimension dimension);

#endif
