/* Writing a file so that a failure never destroys an earlier one. */
#ifndef PLP_IO_FILE_H
#define PLP_IO_FILE_H

#include "base/error.h"

/* Writes beside `path`, then renames. Devices and pipes are written directly. */
plp_code plp_file_replace(const char *path, const char *bytes, size_t length, plp_error *error);

#endif
