/* Finds the slips in a user's fluid table that its form does not show. */
#ifndef PLP_IO_CASE_FLUID_DOUBTS_H
#define PLP_IO_CASE_FLUID_DOUBTS_H

#include "io/text/notes.h"
#include "props/fluid.h"

/* Refuses what can only be a mistake, and notes what is merely odd. The table has passed
 * plp_fluid_create. `bare` tells, for the temperature and each property, whether it had no unit. */
plp_code plp_fluid_doubts(plp_notes *notes, const plp_fluid_table *table, const bool *bare,
                          plp_error *error);

#endif
