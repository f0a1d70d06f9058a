#include "io/text/number.h"

#include "base/text.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

enum { EXACT_DECADES = 22, LARGEST_EXPONENT = 100000 };

static const double powers_of_ten[EXACT_DECADES + 1] = {
    1e0,  1e1,  1e2,  1e3,  1e4,  1e5,  1e6,  1e7,  1e8,  1e9,  1e10, 1e11,
    1e12, 1e13, 1e14, 1e15, 1e16, 1e17, 1e18, 1e19, 1e20, 1e21, 1e22};

/* The length of whichever of `choices`, a list that ends in NULL, starts the text. */
static size_t prefix_length(const char *text, const char *const *choices) {
    for (; *choices != NULL; choices++) {
        const size_t length = strlen(*choices);
        if (strncmp(text, *choices, length) == 0) {
            return length;
        }
    }
    return 0;
}

static inline size_t space_length(const char *text) {
    static const char *const wide[] = {"\u00a0", "\u2009", "\u202f", "\u2007",
                                       "\u200b", "\u3000", "\ufeff", NULL};
    if ((unsigned char)*text < 0x80) {
        return *text == ' ' || (*text >= '\t' && *text <= '\r');
    }
    return prefix_length(text, wide);
}

const char *plp_skip_spaces(const char *text) {
    for (size_t length = space_length(text); length > 0; length = space_length(text)) {
        text += length;
    }
    return text;
}

char *plp_trim(char *text) {
    char *start = text + (plp_skip_spaces(text) - text);
    char *end = start;
    for (char *at = start; *at != '\0';) {
        const size_t length = space_length(at);
        at += length > 0 ? length : 1;
        end = length > 0 ? end : at;
    }
    *end = '\0';
    return start;
}

char *plp_unquote(char *text) {
    static const char *const pairs[][2] = {
        {"\"", "\""}, {"'", "'"}, {"\u201c", "\u201d"}, {"\u2018", "\u2019"}, {"\u201e", "\u201c"}};
    text = plp_trim(text);
    const size_t length = strlen(text);
    for (size_t i = 0; i < PLP_COUNT(pairs); i++) {
        const size_t width = strlen(pairs[i][0]);
        if (length >= 2 * width && strncmp(text, pairs[i][0], width) == 0 &&
            strstr(text + width, pairs[i][1]) == text + length - width) {
            text[length - width] = '\0';
            return plp_trim(text + width);
        }
    }
    return text;
}

static inline const char *scan_sign(const char *text, bool *negative) {
    static const char *const minuses[] = {"\u2212", "\u2013", "\u2010", "\u2011", NULL};
    const size_t length = (unsigned char)*text < 0x80 ? *text == '-' : prefix_length(text, minuses);
    *negative = length > 0;
    return text + length + (*text == '+');
}

/* Digits past the nineteenth are too small to matter. */
static inline const char *scan_digits(const char *text, bool fraction, plp_number *number) {
    uint64_t digits = number->digits;
    int exponent = number->exponent;
    for (; plp_is_digit(*text); text++) {
        if (digits < UINT64_C(1000000000000000000)) {
            digits = 10 * digits + (uint64_t)(*text - '0');
            exponent -= fraction && exponent > -LARGEST_EXPONENT;
        } else {
            exponent += !fraction && exponent < LARGEST_EXPONENT;
        }
    }
    number->digits = digits;
    number->exponent = exponent;
    return text;
}

static bool is_group(const char *text) {
    return plp_is_digit(text[0]) && plp_is_digit(text[1]) && plp_is_digit(text[2]) &&
           !plp_is_digit(text[3]);
}

static bool is_mark(char letter) { return letter == '.' || letter == ','; }

/* Scans what follows the first digits of 1 250, 1'250, 1,250.5 or 1.250.000. A lone point or comma
 * is left to be the decimal mark. */
static const char *scan_groups(const char *text, plp_number *number) {
    static const char *const separators[] = {",",      ".",      " ",      "'", "\u2019",
                                             "\u00a0", "\u2009", "\u202f", NULL};
    if (*text == '\0' || (is_mark(*text) && !is_group(text + 1))) {
        return text;
    }
    const char *separator = text;
    const size_t width = prefix_length(text, separators);
    if (is_mark(*text)) {
        if (!is_mark(text[4]) || !plp_is_digit(text[5])) {
            number->ambiguous = true;
            return text;
        }
        number->mark = *text == ',' ? '.' : ',';
    }
    while (width > 0 && strncmp(text, separator, width) == 0 && is_group(text + width)) {
        text = scan_digits(text + width, false, number);
    }
    return text;
}

static const char *scan_exponent(const char *text, plp_number *number) {
    if (*text != 'e' && *text != 'E' && *text != 'd' && *text != 'D') {
        return text;
    }
    bool negative = false;
    const char *at = scan_sign(text + 1, &negative);
    if (!plp_is_digit(*at)) {
        return text;
    }
    int exponent = 0;
    for (; plp_is_digit(*at); at++) {
        exponent = exponent < LARGEST_EXPONENT ? 10 * exponent + (*at - '0') : exponent;
    }
    number->exponent += negative ? -exponent : exponent;
    number->ambiguous = false;
    return at;
}

/* Most numbers are a few digits with at most a point, and nothing after them. */
static inline bool scan_plain(const char *text, plp_number *number) {
    enum { SAFE_DIGITS = 18 };
    uint64_t digits = 0;
    const char *at = text;
    for (; plp_is_digit(*at) && at - text < SAFE_DIGITS; at++) {
        digits = 10 * digits + (uint64_t)(*at - '0');
    }
    const char *point = at;
    for (at += *at == '.'; plp_is_digit(*at) && at - text < SAFE_DIGITS; at++) {
        digits = 10 * digits + (uint64_t)(*at - '0');
    }
    const int decimals = *point == '.' ? (int)(at - point) - 1 : 0;
    *number = (plp_number){.digits = digits,
                           .exponent = -decimals,
                           .mark = *point == '.' ? '.' : '\0',
                           .ambiguous = decimals == 3 && point - text <= 3 && *text != '0',
                           .rest = at};
    return *at == '\0' && point > text;
}

bool plp_number_scan(const char *text, plp_number *number) {
    if (scan_plain(text, number)) {
        return true;
    }
    *number = (plp_number){0};
    /* Loggers pad a number between its sign and its digits. */
    const char *start = plp_skip_spaces(scan_sign(plp_skip_spaces(text), &number->negative));
    const char *at = scan_digits(start, false, number);
    const bool whole_part = at > start;
    if (whole_part && at - start <= 3 && *start != '0') {
        at = scan_groups(at, number);
    }
    const bool decimal = is_mark(*at) && (number->mark == '\0' || number->mark == *at);
    if (decimal && (plp_is_digit(at[1]) || (whole_part && *at == '.' && at[1] != '.'))) {
        number->mark = *at;
        at = scan_digits(at + 1, true, number);
    }
    if (at == start) {
        return false;
    }
    number->rest = plp_skip_spaces(scan_exponent(at, number));
    return true;
}

double plp_number_value(const plp_number *number, int shift) {
    const int exponent = number->exponent + shift;
    double value = (double)number->digits;
    if (number->digits <= UINT64_C(1) << 53U && abs(exponent) <= EXACT_DECADES) {
        /* Both operands are exact, so there is one rounding. */
        value = exponent < 0 ? value / powers_of_ten[-exponent] : value * powers_of_ten[exponent];
    } else {
        /* Without a decimal mark, strtod reads the same in every locale. */
        char plain[48];
        plp_format(plain, sizeof plain, "%llue%d", (unsigned long long)number->digits, exponent);
        value = strtod(plain, NULL);
    }
    return number->negative ? 0 - value : value;
}

double plp_round_decimals(double value, int decimals) {
    if (decimals < 0 || decimals > EXACT_DECADES) {
        return value;
    }
    const double scaled = value * powers_of_ten[decimals];
    if (!(fabs(scaled) < 1e15)) {
        return value;
    }
    const int64_t whole = (int64_t)(scaled + copysign(0.5, scaled));
    return (double)whole / powers_of_ten[decimals];
}

/* A few digits, as in a fraction; 0 if there are none or too many. */
static unsigned scan_whole(const char **text) {
    enum { MOST_DIGITS = 4 };
    const size_t length = strspn(*text, "0123456789");
    unsigned value = 0;
    for (size_t i = 0; i < length && length <= MOST_DIGITS; i++) {
        value = 10 * value + (unsigned)((*text)[i] - '0');
    }
    *text += length <= MOST_DIGITS ? length : 0;
    return value;
}

/* Reads 3/16, or one of Unicode's eighths, and moves past it. 0 if there is neither. */
static double scan_part(const char **text) {
    static const char *const eighths[] = {"\u215b", "\u00bc", "\u215c", "\u00bd",
                                          "\u215d", "\u00be", "\u215e"};
    static const char *const slashes[] = {"/", "\u2044", NULL};
    for (size_t i = 0; i < PLP_COUNT(eighths); i++) {
        if (strncmp(*text, eighths[i], strlen(eighths[i])) == 0) {
            *text += strlen(eighths[i]);
            return (double)(i + 1) / 8;
        }
    }
    const char *at = *text;
    const unsigned above = scan_whole(&at);
    const size_t slash = prefix_length(at, slashes);
    at += slash;
    const unsigned below = slash > 0 ? scan_whole(&at) : 0;
    if (above == 0 || below == 0) {
        return 0;
    }
    *text = at;
    return (double)above / below;
}

bool plp_fraction_scan(const char *text, double *value, const char **rest) {
    const char *at = plp_skip_spaces(text);
    *value = scan_part(&at);
    if (*value == 0) {
        const unsigned whole = scan_whole(&at);
        at = whole > 0 && *at == '-' ? at + 1 : plp_skip_spaces(at);
        const double part = scan_part(&at);
        *value = part > 0 && part < 1 ? whole + part : 0;
    }
    *rest = plp_skip_spaces(at);
    return *value > 0;
}
