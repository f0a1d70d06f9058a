/* Constants and small functions that the models share. */
#ifndef PLP_BASE_ARITHMETIC_H
#define PLP_BASE_ARITHMETIC_H

#include <math.h>
#include <stdbool.h>
#include <stdint.h>

#define PLP_PI 3.14159265358979323846
#define PLP_GRAVITY 9.80665
#define PLP_ZERO_CELSIUS 273.15

/* Compiles a function for several instruction sets and picks one when the program loads. The build
 * forbids fused multiply-adds, so all of them round alike. */
#if defined(__x86_64__) && defined(__GLIBC__) && !defined(__clang__) &&                            \
    !defined(__SANITIZE_ADDRESS__) && !defined(__SANITIZE_THREAD__)
#define PLP_DISPATCHED __attribute__((target_clones("avx2", "default"), flatten))
#else
#define PLP_DISPATCHED
#endif

/* Unlike fmin and fmax these are single instructions. They give `b` if either is NaN. */
static inline double plp_min(double a, double b) { return a < b ? a : b; }
static inline double plp_max(double a, double b) { return a > b ? a : b; }
static inline double plp_clamp(double value, double low, double high) {
    return plp_min(plp_max(value, low), high);
}

/* Both values are read before the choice, so that a loop with it needs no branch. */
static inline double plp_choose(bool first, double a, double b) { return first ? a : b; }

/* Rises from 0 at `low` to 1 at `high`, with zero slope at both. */
static inline double plp_smooth_step(double value, double low, double high) {
    const double t = plp_clamp((value - low) * (1 / (high - low)), 0, 1);
    return t * t * (3 - 2 * t);
}

/* The power of a number that is not negative. */
static inline double plp_three_quarters(double base) { return sqrt(base * sqrt(base)); }

typedef union plp_bits {
    double number;
    uint64_t bits;
} plp_bits;

/* Halley's step, which cubes the error of a cube root. */
static inline double plp_better_cube_root(double root, double value) {
    const double cube = root * root * root;
    return root * ((cube + 2 * value) / (2 * cube + value));
}

/* The cube root of a positive number to 1e-13, in half the time of cbrt. A third of the exponent is
 * within 4 %. */
static inline double plp_cube_root(double value) {
    const plp_bits root = {.bits = (plp_bits){value}.bits / 3 + 0x2A9F7893782DA1CEULL};
    return plp_better_cube_root(plp_better_cube_root(root.number, value), value);
}

/* The same to 1e-4, for vector instructions, which cannot divide integers. */
static inline double plp_rough_cube_root(double value) {
    uint64_t third = (plp_bits){value}.bits >> 2U;
    third += third >> 2U;
    third += third >> 4U;
    third += third >> 8U;
    third += third >> 16U;
    return plp_better_cube_root((plp_bits){.bits = third + 0x2A9F7893782DA1CEULL}.number, value);
}

/* Close to ln(a / b) for positive a and b, without the logarithm. */
static inline double plp_imbalance(double a, double b) { return (a - b) / sqrt(a * b); }

#endif
