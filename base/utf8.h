/* UTF-8 as RFC 3629 defines it: no overlong forms, no surrogates, nothing past U+10FFFF. */
#ifndef PLP_BASE_UTF8_H
#define PLP_BASE_UTF8_H

#include <stdbool.h>
#include <stddef.h>

/* Whether a byte is not the first of its character. */
static inline bool plp_utf8_continues(char byte) { return ((unsigned char)byte & 0xC0U) == 0x80; }

/* The length in bytes of the character at `text`, or 0 if it is not valid. Reads no further than
 * the first ASCII byte, such as the closing NUL. */
size_t plp_utf8_character_length(const char *text);

/* How many of `length` bytes are valid, from the start. An ASCII byte must follow them. */
size_t plp_utf8_valid_length(const char *text, size_t length);

/* Like plp_utf8_character_length, but also 0 for the control characters and noncharacters, which
 * neither SVG nor HTML may hold. */
size_t plp_utf8_printable_length(const char *text);

#endif
