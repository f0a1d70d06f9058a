/* Users' own fluids, from a CSV file with the columns that plp_fluid_properties gives. */
#ifndef PLP_IO_CASE_FLUID_TABLE_H
#define PLP_IO_CASE_FLUID_TABLE_H

#include "props/fluid.h"

/* `study` takes the notes. */
plp_code plp_fluid_table_read(plp_case *study, const char *path, plp_fluid **fluid,
                              plp_error *error);

#endif
