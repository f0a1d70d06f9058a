/* Reading numbers as people write them, whatever the host's locale. */
#ifndef PLP_IO_TEXT_NUMBER_H
#define PLP_IO_TEXT_NUMBER_H

#include <stdbool.h>
#include <stdint.h>

/* The value is digits * 10^exponent, so a unit such as mm shifts it without a second rounding. */
typedef struct plp_number {
    uint64_t digits;
    int exponent;
    bool negative;
    char mark;        /* '.' or ',' if that is, or by its grouping must be, the decimal mark */
    bool ambiguous;   /* like 1,250 or 1.250, which are read with `mark` as the decimal mark */
    const char *rest; /* what follows, past any spaces */
} plp_number;

/* Takes a sign, either decimal mark, groups of thousands and an exponent. False if `text` does
 * not start with a number. */
bool plp_number_scan(const char *text, plp_number *number);

/* Takes a positive fraction such as 3/16, 1 1/4, 1-1/4 or 1½. `rest` is what follows, past any
 * spaces. False if `text` does not start with one. */
bool plp_fraction_scan(const char *text, double *value, const char **rest);

/* The number times 10^shift, correctly rounded. */
double plp_number_value(const plp_number *number, int shift);

/* Rounds to a multiple of 10^-decimals, unless a double is too coarse for that. */
double plp_round_decimals(double value, int decimals);

/* Spaces include tabs and the no-break, thin and zero-width spaces of Unicode. */
const char *plp_skip_spaces(const char *text);
/* Cuts spaces from both ends, in place. */
char *plp_trim(char *text);
/* Trims, and removes one pair of straight or curly quotes. */
char *plp_unquote(char *text);

static inline bool plp_is_digit(char letter) { return letter >= '0' && letter <= '9'; }

#endif
