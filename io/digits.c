#include "io/digits.h"

#include "base/text.h"

#include <math.h>
#include <string.h>

enum { DIGITS = 7, LOWEST_POWER = -30, BINARY_RANGE = 96, BINARY_BIAS = 1023 };

/* What brings a number of the order 10^(LOWEST_POWER + index) to seven digits before the point. */
static const double scales[] = {
    1e36,  1e35,  1e34,  1e33,  1e32,  1e31,  1e30,  1e29,  1e28,  1e27,  1e26,  1e25,  1e24,
    1e23,  1e22,  1e21,  1e20,  1e19,  1e18,  1e17,  1e16,  1e15,  1e14,  1e13,  1e12,  1e11,
    1e10,  1e9,   1e8,   1e7,   1e6,   1e5,   1e4,   1e3,   1e2,   1e1,   1e0,   1e-1,  1e-2,
    1e-3,  1e-4,  1e-5,  1e-6,  1e-7,  1e-8,  1e-9,  1e-10, 1e-11, 1e-12, 1e-13, 1e-14, 1e-15,
    1e-16, 1e-17, 1e-18, 1e-19, 1e-20, 1e-21, 1e-22, 1e-23, 1e-24, 1e-25};

static const uint64_t ZEROS = UINT64_C(0x3030303030303030);

/* Text is put together in words, with the first character in the lowest byte. */
static void put_word(char *out, uint64_t word) {
#if __BYTE_ORDER__ == __ORDER_BIG_ENDIAN__
    word = __builtin_bswap64(word);
#endif
    memcpy(out, &word, sizeof word);
}

/* One digit a byte, of a number with seven. Each step halves all groups of digits at once. */
static uint64_t spread_digits(uint32_t number) {
    const uint64_t high = number / 10000;
    const uint64_t fours = high | (number - high * 10000) << 32;
    const uint64_t hundreds = (fours * 10486 >> 20) & UINT64_C(0x0000007F0000007F);
    const uint64_t twos = (fours << 16) - hundreds * ((100 << 16) - 1);
    const uint64_t tens = (twos * 103 >> 10) & UINT64_C(0x000F000F000F000F);
    return ((twos << 8) - tens * ((10 << 8) - 1)) >> 8;
}

/* Puts the point after `whole` digits, and drops it if no significant digit follows. */
static char *put_digits(char *out, uint64_t text, int significant, int whole) {
    put_word(out, text);
    out[whole] = '.';
    put_word(out + whole + 1, text >> (8 * whole));
    return out + (significant > whole ? significant + 1 : whole);
}

static char *put_exponent(char *out, int power) {
    const unsigned size = (unsigned)(power < 0 ? -power : power);
    out[0] = 'e';
    out[1] = power < 0 ? '-' : '+';
    out[2] = (char)('0' + size / 10);
    out[3] = (char)('0' + size % 10);
    return out + 4;
}

__attribute__((noinline)) static char *write_rare(char *out, double value) {
    if (value == 0) {
        *out = '0';
        return out + 1;
    }
    return isfinite(value) ? out + plp_format(out, PLP_NUMBER_ROOM, "%.7g", value) : out;
}

char *plp_write_number(char *out, double value) {
    uint64_t bits = 0;
    memcpy(&bits, &value, sizeof bits);
    const int binary = (int)(bits >> 52 & 0x7FF) - BINARY_BIAS;
    if (binary < -BINARY_RANGE || binary > BINARY_RANGE) {
        return write_rare(out, value);
    }
    *out = '-';
    out += bits >> 63;

    /* 1233 / 4096 is log10(2). The estimate is the decimal order or one less. */
    const double size = fabs(value);
    unsigned order = (unsigned)(binary * 1233 - LOWEST_POWER * 4096) / 4096;
    order += size * scales[order] >= 9999999.5;
    const double rounded = size * scales[order] + 0x1p52; /* leaves the integer in the low bits */
    memcpy(&bits, &rounded, sizeof bits);
    const uint64_t digits = spread_digits((uint32_t)bits);
    const int significant = (63 - __builtin_clzll(digits)) / 8 + 1;
    const int power = (int)order + LOWEST_POWER;

    if (power >= 0 && power < DIGITS) {
        return put_digits(out, digits | ZEROS, significant, power + 1);
    }
    if (power < 0 && power >= -4) {
        put_word(out, ZEROS ^ (uint64_t)('0' ^ '.') << 8);
        put_word(out + 1 - power, digits | ZEROS);
        return out + 1 - power + significant;
    }
    return put_exponent(put_digits(out, digits | ZEROS, significant, 1), power);
}
