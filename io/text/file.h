/* Writing a file so that a failure never destroys an earlier one. */
#ifndef PLP_IO_TEXT_FILE_H
#define PLP_IO_TEXT_FILE_H

#include "base/text.h"

/* Writes beside `path`, then renames. Devices and pipes are written directly. */
plp_code plp_file_replace(const char *path, const char *bytes, size_t length, plp_error *error);

/* The same for contents that come in pieces. */
typedef struct plp_file {
    FILE *stream;
    const char *name; /* for messages */
    bool borrowed;    /* the stream is the caller's, and stays open */
    plp_text target;  /* the path, with links followed */
    plp_text draft;   /* renamed to `target` once whole; empty when writing directly */
} plp_file;

/* Writes to `stream` if `path` is NULL. After a success, call plp_file_close. */
plp_code plp_file_open(plp_file *file, const char *path, FILE *stream, plp_error *error);
plp_code plp_file_write(plp_file *file, const char *bytes, size_t length, plp_error *error);
/* Puts the file in place if `code` is a success, else discards it. Returns the first failure. */
plp_code plp_file_close(plp_file *file, plp_code code, plp_error *error);

/* Whether `path` is a device, a pipe or an open descriptor, which cannot be replaced or resumed. */
bool plp_file_is_stream(const char *path);

/* The file that writing to `path` would change. Refuses one that may not be written. */
plp_code plp_file_target(const char *path, plp_text *target, plp_error *error);

/* Renames `draft` to `target`, whose permissions it takes over. */
plp_code plp_file_install(const char *draft, const char *target, plp_error *error);

/* Says "cannot ACTION NAME" with the reason in errno. */
void plp_file_explain(plp_error *error, const char *action, const char *name);
#define PLP_FILE_FAIL(error, action, name)                                                         \
    (plp_file_explain((error), (action), (name)), PLP_ERROR_SYSTEM)

#endif
