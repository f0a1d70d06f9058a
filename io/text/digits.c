/* Nothing here branches on a single number, so that the compiler formats several in each
 * instruction. */
#include "io/text/digits.h"

#include "base/arithmetic.h"
#include "base/text.h"

#include <math.h>

enum { DIGITS = 7, LOWEST_POWER = -30, BINARY_RANGE = 96, BINARY_BIAS = 1023 };

/* What brings a number of the order 10^(LOWEST_POWER + index) to seven digits before the point. */
static const double scales[] = {
    1e36,  1e35,  1e34,  1e33,  1e32,  1e31,  1e30,  1e29,  1e28,  1e27,  1e26,  1e25,
    1e24,  1e23,  1e22,  1e21,  1e20,  1e19,  1e18,  1e17,  1e16,  1e15,  1e14,  1e13,
    1e12,  1e11,  1e10,  1e9,   1e8,   1e7,   1e6,   1e5,   1e4,   1e3,   1e2,   1e1,
    1e0,   1e-1,  1e-2,  1e-3,  1e-4,  1e-5,  1e-6,  1e-7,  1e-8,  1e-9,  1e-10, 1e-11,
    1e-12, 1e-13, 1e-14, 1e-15, 1e-16, 1e-17, 1e-18, 1e-19, 1e-20, 1e-21, 1e-22, 1e-23};

static const uint64_t ZEROS = UINT64_C(0x3030303030303030);
static const double INTEGERS = 0x1p52; /* added to this, a number is rounded into the low bits */

typedef union word {
    double number;
    uint64_t bits;
} word;

static inline uint64_t bits_of(double number) { return (word){.number = number}.bits; }
static inline double number_of(uint64_t bits) { return (word){.bits = bits}.number; }

static inline uint64_t choose(bool condition, uint64_t yes, uint64_t no) {
    const uint64_t mask = -(uint64_t)condition;
    return (yes & mask) | (no & ~mask);
}

static inline int64_t binary_order(double number) {
    return (int64_t)(bits_of(number) >> 52 & 0x7FF) - BINARY_BIAS;
}

static inline bool is_ordinary(double number) {
    const int64_t order = binary_order(number);
    return (order >= -BINARY_RANGE) & (order <= BINARY_RANGE);
}

/* Seven digits of a positive, ordinary number as a whole one, and the power of ten of the first. */
static inline void round_to_digits(double size, uint64_t *whole, int64_t *power) {
    /* 1233 / 4096 is log10(2). The estimate is the decimal order or one less. */
    const uint64_t order = (uint64_t)(binary_order(size) * 1233 - LOWEST_POWER * 4096L) >> 12;
    const double scaled = size * scales[order];
    const bool too_long = scaled >= 9999999.5;
    const double fitted = scaled * number_of(choose(too_long, bits_of(0.1), bits_of(1)));
    *whole = bits_of(fitted + INTEGERS);
    *power = (int64_t)order + LOWEST_POWER + too_long;
}

/* The lowest `bytes` of a word, from 1 to 8. */
static inline uint64_t first_bytes(uint64_t text, uint64_t bytes) {
    return text << (64 - 8 * bytes) >> (64 - 8 * bytes);
}

static inline uint64_t significant_digits(uint64_t digits) {
    const double highest_bit = number_of(digits | bits_of(INTEGERS)) - INTEGERS;
    return ((bits_of(highest_bit) >> 52) - BINARY_BIAS + 8) >> 3;
}

/* `digits` are one a byte. Puts the point after some of them, and gives the length without the
 * zeros at the end. */
static inline uint64_t add_point(uint64_t digits, uint64_t before_point, uint64_t *length) {
    const uint64_t text = digits | ZEROS;
    const uint64_t significant = significant_digits(digits);
    *length = choose((int64_t)significant > (int64_t)before_point, significant + 1, before_point);
    return first_bytes(text, before_point) | (text >> (8 * before_point) << 8 | '.')
                                                 << (8 * before_point);
}

/* Any number is a head of up to eight bytes and a tail: the exponent after the digits, or the
 * digits after "0.00". */
static inline void lay_out(double value, uint64_t digits, int64_t power, uint64_t *low,
                           uint64_t *high) {
    const bool plain = (power >= 0) & (power < DIGITS);
    const bool small = (power < 0) & (power >= -4);
    uint64_t pointed_length = 0;
    const uint64_t pointed =
        add_point(digits, choose(plain, (uint64_t)power + 1, 1), &pointed_length);

    const uint64_t order = choose(power < 0, (uint64_t)-power, (uint64_t)power);
    const uint64_t tens = order * 13 >> 7;
    const uint64_t exponent = 'e' | choose(power < 0, '-' << 8, '+' << 8) | ('0' + tens) << 16 |
                              ('0' + order - 10 * tens) << 24;

    const uint64_t head = choose(small, ZEROS ^ ('0' ^ '.') << 8, pointed);
    const uint64_t head_length = choose(small, order + 1, pointed_length);
    const uint64_t tail = choose(small, digits | ZEROS, exponent);
    const uint64_t length =
        head_length + choose(small, significant_digits(digits), choose(plain, 0, 4));
    const uint64_t first = first_bytes(head, head_length) | tail << 8 << (8 * head_length - 8);
    const uint64_t second = tail >> (64 - 8 * head_length);

    const bool negative = value < 0;
    const uint64_t signed_second = choose(negative, second << 8 | first >> 56, second);
    *low = choose(value == 0, '0', choose(negative, first << 8 | '-', first));
    *high = choose(is_ordinary(value) | (value == 0), signed_second | (length + negative) << 56, 0);
}

/* One digit a byte. Each step halves all groups of digits at once. */
static inline void spread_digits(uint64_t *words, size_t count) {
    uint32_t fours[2 * PLP_DIGITS_BATCH];
    uint16_t twos[4 * PLP_DIGITS_BATCH];
#pragma omp simd
    for (size_t i = 0; i < count; i++) {
        fours[2 * i] = (uint32_t)words[i] / 10000;
        fours[2 * i + 1] = (uint32_t)words[i] % 10000;
    }
#pragma omp simd
    for (size_t i = 0; i < 2 * count; i++) {
        twos[2 * i] = (uint16_t)fours[i] / 100;
        twos[2 * i + 1] = (uint16_t)fours[i] % 100;
    }
    unsigned char *ones = (unsigned char *)words;
#pragma omp simd
    for (size_t i = 0; i < 4 * count; i++) {
        ones[2 * i] = (uint8_t)(twos[i] / 10);
        ones[2 * i + 1] = (uint8_t)(twos[i] % 10);
    }
}

static inline bool is_extreme(double value) {
    return (int)!is_ordinary(value) & (value != 0) & (binary_order(value) <= BINARY_BIAS);
}

/* Returns whether any number was too large or too small for it. */
static inline bool make_ordinary(const double *restrict values, size_t count,
                                 plp_digits *restrict digits) {
    uint64_t words[PLP_DIGITS_BATCH];
    int64_t powers[PLP_DIGITS_BATCH];
    uint64_t extreme = 0;
    for (size_t i = 0; i < count; i++) {
        const uint64_t size = choose(is_ordinary(values[i]), bits_of(fabs(values[i])), bits_of(1));
        round_to_digits(number_of(size), &words[i], &powers[i]);
        extreme |= is_extreme(values[i]);
    }
    spread_digits(words, count);
#pragma omp simd
    for (size_t i = 0; i < count; i++) {
        lay_out(values[i], plp_little_endian(words[i]) >> 8, powers[i], &digits->low[i],
                &digits->high[i]);
    }
    return extreme != 0;
}

/* Most columns need no sign, no exponent and no leading zeros, and take half the work. */
static inline void make_plain(const double *restrict values, size_t count,
                              plp_digits *restrict digits) {
    uint64_t words[PLP_DIGITS_BATCH];
    int64_t powers[PLP_DIGITS_BATCH];
    for (size_t i = 0; i < count; i++) {
        round_to_digits(values[i], &words[i], &powers[i]);
    }
    spread_digits(words, count);
#pragma omp simd
    for (size_t i = 0; i < count; i++) {
        uint64_t length;
        digits->low[i] =
            add_point(plp_little_endian(words[i]) >> 8, (uint64_t)powers[i] + 1, &length);
        digits->high[i] = length << 56;
    }
}

PLP_DISPATCHED static bool make_batch(const double *values, size_t count, plp_digits *digits) {
    uint64_t plain = 1;
    for (size_t i = 0; i < count; i++) {
        plain &= (values[i] >= 1) & (values[i] <= 9999999);
    }
    if (plain == 0) {
        return make_ordinary(values, count, digits);
    }
    make_plain(values, count, digits);
    return false;
}

void plp_digits_make(const double *values, size_t count, plp_digits *digits) {
    const bool any_extreme = make_batch(values, count, digits);
    for (size_t i = 0; any_extreme && i < count; i++) {
        if (is_extreme(values[i])) {
            uint64_t text[2] = {0};
            const uint64_t length = plp_format((char *)text, sizeof text, "%.7g", values[i]);
            digits->low[i] = plp_little_endian(text[0]);
            digits->high[i] = plp_little_endian(text[1]) | length << 56;
        }
    }
}
