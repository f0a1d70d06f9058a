#include "io/text/timestamp.h"

#include "base/error.h"
#include "base/text.h"
#include "io/text/number.h"

#include <string.h>
#include <strings.h>

enum { LONGEST_FIELD = 6, YEAR_DIGITS = 4, MONTHS = 12 };

typedef struct field {
    int value;
    int digits; /* 0 for the name of a month */
} field;

static bool is_letter(char letter) { return (letter | ' ') >= 'a' && (letter | ' ') <= 'z'; }

static bool scan_field(const char **text, field *number) {
    *number = (field){0};
    for (; plp_is_digit(**text) && number->digits < LONGEST_FIELD; ++*text, number->digits++) {
        number->value = 10 * number->value + (**text - '0');
    }
    return number->digits > 0 && !plp_is_digit(**text);
}

/* Moves past a word that starts with one of the three-letter `names`, and gives its place from 1.
 */
static int scan_name(const char **text, const char *names) {
    for (size_t i = 0; is_letter(**text) && names[3 * i] != '\0'; i++) {
        if (strncasecmp(*text, names + 3 * i, 3) == 0) {
            while (is_letter(**text)) {
                ++*text;
            }
            return (int)i + 1;
        }
    }
    return 0;
}

/* Counts in years that start in March, so that the leap day comes last. */
static bool count_days(field year, field month, field day, long *days) {
    static const int lengths[MONTHS] = {31, 29, 31, 30, 31, 30, 31, 31, 30, 31, 30, 31};
    const long number = year.value + (year.digits == 2 ? 2000 : 0);
    const bool leap = number % 4 == 0 && (number % 100 != 0 || number % 400 == 0);
    if ((year.digits != 2 && year.digits != YEAR_DIGITS) || number == 0 || month.digits > 2 ||
        day.digits == 0 || day.digits > 2 || month.value < 1 || month.value > MONTHS ||
        day.value < 1 || day.value > lengths[month.value - 1] - (month.value == 2 && !leap)) {
        return false;
    }
    const long years = number - (month.value < 3);
    const long months = (month.value + 9) % MONTHS;
    *days =
        365 * years + years / 4 - years / 100 + years / 400 + (153 * months + 2) / 5 + day.value;
    return true;
}

/* Summer time starts in March or April, and in the south in September or October. */
static bool is_changeover(long day, int month) {
    const bool sunday = (day - PLP_SERIAL_EPOCH - 1) % 7 == 0;
    return sunday && (month == 3 || month == 4 || month == 9 || month == 10);
}

static bool scan_date(const char **text, plp_timestamp *stamp) {
    static const int places[PLP_DATE_ORDERS][3] = {
        [PLP_DMY] = {2, 1, 0}, [PLP_MDY] = {2, 0, 1}, [PLP_YMD] = {0, 1, 2}};
    const char *at = *text;
    if (scan_name(&at, "montuewedthufrisatsun") > 0) {
        at += strspn(at, "., ");
    }
    field fields[3];
    bool dotted = false;
    for (size_t i = 0; i < PLP_COUNT(fields); i++) {
        const size_t gap = i > 0 ? strspn(at, "-/., ") : 0;
        dotted = dotted || (gap > 0 && *at == '.');
        at += gap;
        fields[i] = (field){.value = scan_name(&at, "janfebmaraprmayjunjulaugsepoctnovdec")};
        if ((i > 0 && gap == 0) || (fields[i].value == 0 && !scan_field(&at, &fields[i]))) {
            return false;
        }
    }
    for (unsigned order = 0; order < PLP_DATE_ORDERS; order++) {
        const int *place = places[order];
        if (count_days(fields[place[0]], fields[place[1]], fields[place[2]], &stamp->day[order])) {
            stamp->orders |= 1U << order;
            stamp->changeover =
                stamp->changeover || is_changeover(stamp->day[order], fields[place[1]].value);
        }
    }
    /* Those who write 02.01.2025 put the day first. */
    if (dotted && (stamp->orders >> PLP_DMY & 1U) && fields[2].digits == YEAR_DIGITS) {
        stamp->orders = 1U << PLP_DMY;
    }
    *text = at;
    return stamp->orders != 0;
}

/* BenchLink puts a colon before the milliseconds. */
static double scan_fraction(const char **text, const char *marks) {
    double fraction = 0;
    if (**text != '\0' && strchr(marks, **text) != NULL && plp_is_digit((*text)[1])) {
        double place = 1;
        for (++*text; plp_is_digit(**text); ++*text) {
            place /= 10;
            fraction += place * (**text - '0');
        }
    }
    return fraction;
}

static bool scan_sixtieths(const char **text, int *value) {
    field number;
    if (**text != ':') {
        return false;
    }
    ++*text;
    const bool read = scan_field(text, &number) && number.digits <= 2 && number.value <= 60;
    *value = number.value;
    return read;
}

static bool scan_half_day(const char **text, int *hours) {
    static const char *const words[] = {"am", "pm", "a.m.", "p.m."};
    const char *at = plp_skip_spaces(*text);
    for (size_t i = 0; is_letter(*at) && i < PLP_COUNT(words); i++) {
        if (strncasecmp(at, words[i], strlen(words[i])) == 0) {
            const bool real = *hours <= 12;
            *hours = *hours % 12 + 12 * (int)(i % 2);
            *text = at + strlen(words[i]);
            return real;
        }
    }
    return true;
}

static bool scan_zone(const char **text, plp_timestamp *stamp) {
    const char *at = plp_skip_spaces(*text);
    const char *start = at;
    at += *at == 'Z' ? 1 : (strncmp(at, "UTC", 3) == 0 || strncmp(at, "GMT", 3) == 0 ? 3 : 0);
    if (*at == '+' || *at == '-') {
        const int sign = *at++ == '-' ? -1 : 1;
        field number;
        int minutes = 0;
        if (!scan_field(&at, &number) || (*at == ':' && !scan_sixtieths(&at, &minutes))) {
            return false;
        }
        const int hours = number.digits > 2 ? number.value / 100 : number.value;
        minutes = number.digits > 2 ? number.value % 100 : minutes;
        stamp->zone = sign * (PLP_HOUR * (double)hours + 60.0 * minutes);
        stamp->seconds -= stamp->zone;
    }
    stamp->zoned = at > start;
    /* A name such as CEST or EST means different offsets in different lands: the time is local. */
    const size_t capitals = strspn(at, "ABCDEFGHIJKLMNOPQRSTUVWXYZ");
    *text = at + (capitals >= 3 && strchr("TZ", at[capitals - 1]) != NULL ? capitals : 0);
    return true;
}

static bool scan_clock(const char **text, plp_clock_style style, plp_timestamp *stamp) {
    field first;
    int minutes = 0;
    int seconds = 0;
    if (!scan_field(text, &first) || !scan_sixtieths(text, &minutes)) {
        return false;
    }
    stamp->timed = true;
    /* 59:58.5 is what a spreadsheet leaves of a time with fractions of a second. */
    const bool without_hours = **text == '.' || **text == ',' || style == PLP_CLOCK_FRACTIONS ||
                               (style == PLP_CLOCK_MINUTES && **text != ':');
    if (stamp->orders == 0 && without_hours) {
        stamp->seconds = 60.0 * first.value + minutes + scan_fraction(text, ".,:");
        stamp->period = PLP_HOUR;
        return true;
    }
    const bool whole_minutes = **text != ':';
    stamp->whole_minutes = whole_minutes && style == PLP_CLOCK_UNSAID;
    if (!whole_minutes && !scan_sixtieths(text, &seconds)) {
        return false;
    }
    stamp->four_fields = **text == ':' && style == PLP_CLOCK_UNSAID && stamp->orders == 0 &&
                         strspn(*text + 1, "0123456789") == 2;
    const double fraction = whole_minutes ? 0 : scan_fraction(text, ".,:");
    if (!scan_half_day(text, &first.value) || (stamp->orders != 0 && first.value > 24)) {
        return false;
    }
    stamp->seconds = PLP_HOUR * (double)first.value + 60.0 * minutes + seconds + fraction;
    return scan_zone(text, stamp);
}

plp_clock_style plp_clock_style_of(const char *heading) {
    for (const char *colon = strchr(heading, ':'); colon != NULL; colon = strchr(colon + 1, ':')) {
        const char *end = colon - (colon > heading && colon[-1] == ']');
        const char *word = end;
        while (word > heading && is_letter(word[-1])) {
            word--;
        }
        const int letters[] = {word < end ? *word | ' ' : 0, colon[1] | ' '};
        if (letters[0] == 'd' && letters[1] == 'h') {
            return PLP_CLOCK_DAYS;
        }
        if (letters[0] == 'h' && letters[1] == 'm') {
            return PLP_CLOCK_HOURS;
        }
        if (letters[0] == 'm' && letters[1] == 's') {
            return strchr(colon + 1, ':') != NULL ? PLP_CLOCK_FRACTIONS : PLP_CLOCK_MINUTES;
        }
    }
    return PLP_CLOCK_UNSAID;
}

/* The days of a duration such as `1 day, 2:03:04` or `0 days 02:03:04`, as Python writes them, or
 * of 1:02:03:04 in that style. */
static int scan_days(const char **text, plp_clock_style style) {
    const char *at = *text;
    field days;
    if (!scan_field(&at, &days)) {
        return 0;
    }
    if (style == PLP_CLOCK_DAYS && *at == ':') {
        *text = at + 1;
        return days.value;
    }
    if (*at++ != ' ' || scan_name(&at, "day") == 0) {
        return 0;
    }
    *text = at + strspn(at, ", ");
    return days.value;
}

/* Writes 20250102100000, 20250102T100000 or 20250102_100000 with its separators. */
static bool spell_out(const char *text, char *spelt, size_t size) {
    enum { DATE = 8, CLOCK = 6 };
    const size_t digits = strspn(text, "0123456789");
    if ((digits != DATE && digits != DATE + CLOCK) || text[0] != '2' || text[1] != '0') {
        return false;
    }
    const char *clock = text + DATE + (text[DATE] != '\0' && strchr("T_- ", text[DATE]) != NULL);
    if (strspn(clock, "0123456789") != CLOCK) {
        return false;
    }
    plp_format(spelt, size, "%.4s-%.2s-%.2s %.2s:%.2s:%.2s%s", text, text + 4, text + 6, clock,
               clock + 2, clock + 4, clock + CLOCK);
    return true;
}

bool plp_timestamp_scan(const char *text, plp_clock_style style, plp_timestamp *stamp) {
    *stamp = (plp_timestamp){.period = PLP_DAY};
    text = plp_skip_spaces(text);
    char spelt[64];
    text = spell_out(text, spelt, sizeof spelt) ? spelt : text;
    const int days = scan_days(&text, style);
    if (text[strspn(text, "0123456789")] != ':') {
        if (!scan_date(&text, stamp)) {
            return false;
        }
        text = plp_skip_spaces(text + (*text == 'T' || *text == ',' || *text == '_'));
        if (*text == '\0') {
            return true;
        }
    }
    const bool read = scan_clock(&text, style, stamp) && *plp_skip_spaces(text) == '\0';
    stamp->seconds += PLP_DAY * (double)days;
    return read;
}
