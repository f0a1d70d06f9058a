/* Reads the CSV file of a path: one row a corner, with the stretch that starts there. */
#ifndef PLP_IO_CASE_PATH_FILE_H
#define PLP_IO_CASE_PATH_FILE_H

#include "io/text/notes.h"
#include "models/path/path.h"

/* What depends on other keys, such as a crossing in a plate, is left to plp_design_check. */
plp_code plp_path_file_read(plp_notes *notes, const char *name, plp_path_file **file,
                            plp_error *error);

#endif
