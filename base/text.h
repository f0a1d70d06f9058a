/* Formatting that ignores the host program's locale, and a growing text buffer. */
#ifndef PLP_BASE_TEXT_H
#define PLP_BASE_TEXT_H

#include "base/error.h"

#include <stdarg.h>
#include <stdbool.h>

/* snprintf in the C locale. Returns the length of the whole text, even if it was cut. */
size_t plp_format(char *out, size_t size, const char *format, ...) PLP_PRINTF(3, 4);
size_t plp_vformat(char *out, size_t size, const char *format, va_list arguments) PLP_PRINTF(3, 0);

/* Start from {0}. A failed allocation sets `failed` and later appends do nothing, so one check at
 * the end is enough. `data` ends in NUL once anything was appended. */
typedef struct plp_text {
    char *data;
    size_t length;
    size_t capacity;
    bool failed;
} plp_text;

/* Makes room for `extra` more bytes and a NUL. */
bool plp_text_reserve(plp_text *text, size_t extra);
void plp_text_append(plp_text *text, const char *bytes, size_t length);
void plp_text_add(plp_text *text, const char *string);
void plp_text_printf(plp_text *text, const char *format, ...) PLP_PRINTF(2, 3);
/* The contents, or "" for an empty buffer. */
const char *plp_text_string(const plp_text *text);
void plp_text_free(plp_text *text);

#endif
