/* Users' own fluids, from a CSV file with the columns that plp_fluid_properties gives. */
#ifndef PLP_IO_CASE_FLUID_TABLE_H
#define PLP_IO_CASE_FLUID_TABLE_H

#include "base/dimension.h"
#include "io/text/notes.h"
#include "props/fluid.h"

/* The temperature and the properties are required; the two constants of the fluid are not. */
enum {
    PLP_FLUID_TABLE_REQUIRED = 1 + PLP_FLUID_COLUMNS,
    PLP_FLUID_TABLE_CRITICAL_PRESSURE = PLP_FLUID_TABLE_REQUIRED,
    PLP_FLUID_TABLE_MOLAR_MASS,
    PLP_FLUID_TABLE_COLUMNS
};

const char *plp_fluid_table_heading(size_t column);
plp_dimension plp_fluid_table_dimension(size_t column);

plp_code plp_fluid_table_read(plp_notes *notes, const char *path, plp_fluid **fluid,
                              plp_error *error);

#endif
