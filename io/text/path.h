/* Paths that one file gives to another. A folder is "" or ends in a slash. */
#ifndef PLP_IO_TEXT_PATH_H
#define PLP_IO_TEXT_PATH_H

#include "base/text.h"

/* Each appends its result. */
void plp_path_folder(const char *path, plp_text *folder);

/* `path` as seen from `folder`. Backslashes count as slashes unless a file has them in its name. */
void plp_path_join(const char *folder, const char *path, plp_text *joined);

/* `path` from the root; unchanged if neither it nor its folder exists. */
void plp_path_absolute(const char *path, plp_text *absolute);

/* The way from `folder` to the absolute `path`, or `path` if they share only the root. */
void plp_path_relative(const char *folder, const char *path, plp_text *relative);

bool plp_path_is_file(const char *path);

#endif
