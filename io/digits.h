/* Seven significant digits, as printf's "%.7g" writes them but many times faster: writing a sweep
 * would otherwise take longer than solving it. */
#ifndef PLP_IO_DIGITS_H
#define PLP_IO_DIGITS_H

#include <stddef.h>

/* The bytes that writing a number may touch. */
enum { PLP_NUMBER_ROOM = 24 };

/* Returns the end of the text, which has no NUL. Zero has no sign, and what is not finite is left
 * empty. Within 1e-15, relative, of halfway between two results it may give either. */
char *plp_write_number(char *out, double value);

#endif
