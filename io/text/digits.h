/* Seven significant digits, as printf's "%.7g" writes them but many times faster: writing a sweep
 * would otherwise take longer than solving it. */
#ifndef PLP_IO_TEXT_DIGITS_H
#define PLP_IO_TEXT_DIGITS_H

#include <stdint.h>
#include <string.h>

enum {
    PLP_DIGITS_BATCH = 32,
    PLP_DIGITS_ROOM = 16 /* the bytes that putting a number touches */
};

/* The texts of several numbers. Each is two words, with its first character in the lowest byte and
 * its length in the highest. */
typedef struct plp_digits {
    uint64_t low[PLP_DIGITS_BATCH], high[PLP_DIGITS_BATCH];
} plp_digits;

/* Formats up to a batch of numbers. Zero has no sign, and what is not finite is left empty. Within
 * 1e-15, relative, of halfway between two results it may give either. */
void plp_digits_make(const double *values, size_t count, plp_digits *digits);

static inline uint64_t plp_little_endian(uint64_t word) {
#if __BYTE_ORDER__ == __ORDER_BIG_ENDIAN__
    return __builtin_bswap64(word);
#else
    return word;
#endif
}

/* Returns the end of the text, which has no NUL. */
static inline char *plp_digits_put(char *out, const plp_digits *digits, size_t index) {
    const uint64_t high = digits->high[index];
    memcpy(out, &(uint64_t){plp_little_endian(digits->low[index])}, sizeof high);
    memcpy(out + sizeof high, &(uint64_t){plp_little_endian(high)}, sizeof high);
    return out + (high >> 56);
}

#endif
