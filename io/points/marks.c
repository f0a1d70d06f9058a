#include "io/points/marks.h"

#include "base/arithmetic.h"
#include "base/names.h"

#include <math.h>
#include <string.h>

/* An open thermocouple reads an end of its scale: -270 degC, or 1372 degC and more. */
static const double scale_bottom = PLP_ZERO_CELSIUS - 270;
static const double scale_top = PLP_ZERO_CELSIUS + 1300;

/* What a DS18B20 gives if it does not answer, and after it has lost its supply. */
static const double no_answer = PLP_ZERO_CELSIUS - 127;
static const double just_reset = PLP_ZERO_CELSIUS + 85;

/* No wall moves by this many kelvin from one reading to the next, to just such a value or to 0. */
static const double dropout_jump = 5;

bool plp_number_is_mark(double value, const plp_unit *unit) {
    /* Runs of nines, the ends of a 16-bit integer, and Campbell's. */
    static const double marks[] = {999.9, 999.99,  9999,   9999.9, 9999.99, 9999.999,
                                   99999, 99999.9, 999999, 3276.7, 3276.8,  32767,
                                   32768, 65535,   6553.5, 6999,   7999};
    static const double overload = 1e12;
    const double written = unit != NULL ? plp_from_si(unit, value) : value;
    const double size = fabs(written);
    if (!(size > 998)) {
        return false;
    }
    for (size_t i = 0; i < PLP_COUNT(marks); i++) {
        if (fabs(size - marks[i]) < 1e-6) {
            return true;
        }
    }
    return size >= overload || fabs(written + 999) < 1e-6;
}

bool plp_text_is_mark(const char *text) {
    static const char *const words[] = {"burnout",   "over", "under", "overload", "overflow",
                                        "overrange", "ovld", "ovf",   "ol",       "open",
                                        "opentc",    "err",  "error", "inf",      "off"};
    const size_t signs = strspn(text, "+-*");
    if (text[signs] == '\0') {
        return signs >= strlen("-----");
    }
    for (size_t i = 0; i < PLP_COUNT(words) && !plp_is_digit(text[signs]); i++) {
        if (plp_name_equal(text + signs, words[i])) {
            return true;
        }
    }
    return false;
}

static bool is_at(double value, double code) { return fabs(value - code) < 1e-6; }

bool plp_temperature_is_live(double value, const plp_unit *unit, double *last) {
    if (value <= 0 || value >= scale_top) {
        return false;
    }
    const bool jumps = fabs(value - *last) > dropout_jump;
    if (is_at(value, no_answer)) {
        return !jumps && !isnan(*last);
    }
    if (is_at(value, scale_bottom) || (unit != NULL && is_at(value, unit->offset))) {
        return !jumps;
    }
    *last = value;
    return !(jumps && is_at(value, just_reset));
}
