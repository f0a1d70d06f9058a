#include "io/text/heading.h"

#include "base/names.h"
#include "base/text.h"

#include <stdlib.h>
#include <string.h>
#include <strings.h>

/* The plain form of a full-width letter or bracket from an East Asian keyboard, or else NUL. */
static char full_width(const char *text) {
    const unsigned char *bytes = (const unsigned char *)text;
    if (bytes[0] != 0xef || (bytes[1] != 0xbc && bytes[1] != 0xbd)) {
        return '\0';
    }
    const int plain = ' ' + 64 * (bytes[1] - 0xbc) + bytes[2] - 0x80;
    return (char)(bytes[2] >= 0x80 && plain <= '~' ? plain : '\0');
}

/* Copies a name, with a plain space for every kind of space and a hyphen for every dash. */
static void copy_plain(char out[PLP_HEADING_LENGTH], const char *text, const char *end) {
    size_t length = 0;
    while (text < end && length + 1 < PLP_HEADING_LENGTH) {
        const char *next = plp_skip_spaces(text);
        if (next > text) {
            out[length] = ' ';
            length += length > 0 && next < end;
            text = next;
        } else if (strncmp(text, "\u2010", 2) == 0 && (unsigned char)text[2] >= 0x90 &&
                   (unsigned char)text[2] <= 0x94) {
            out[length++] = '-';
            text += 3;
        } else if (full_width(text) != '\0') {
            out[length++] = full_width(text);
            text += 3;
        } else {
            out[length++] = *text++;
        }
    }
    while (length > 0 && strchr(" ,:/*", out[length - 1]) != NULL) {
        length--;
    }
    out[length] = '\0';
}

static bool knows_name(const plp_vocabulary *vocabulary, plp_heading *heading) {
    heading->known =
        heading->name[0] != '\0' && vocabulary->knows(heading->name, &heading->dimension);
    return heading->known;
}

/* Without brackets, only a unit that fits tells `power_W` from `power_loss`. */
static void split_unbracketed(const char *whole, const plp_vocabulary *vocabulary,
                              plp_heading *heading) {
    plp_heading trial = {0};
    for (const char *at = whole + 1; *at != '\0'; at++) {
        if (strchr(" _,/-:%", *at) == NULL) {
            continue;
        }
        copy_plain(trial.name, whole, at);
        if (!knows_name(vocabulary, &trial) || trial.dimension == PLP_DIMENSIONS) {
            continue;
        }
        const char *unit = at + strspn(at, " _,/-:");
        if (strncmp(unit, "in ", 3) == 0 || strncmp(unit, "in_", 3) == 0) {
            unit += 3;
        }
        if (!plp_is_digit(*unit) && plp_unit_find(unit, trial.dimension) != NULL) {
            memcpy(trial.unit, unit, strlen(unit) + 1);
            *heading = trial;
            return;
        }
    }
}

/* The ways in which a heading may be called. */
typedef struct heading_forms {
    char whole[PLP_HEADING_LENGTH];
    char name[PLP_HEADING_LENGTH];    /* without a unit in brackets */
    char unit[PLP_HEADING_LENGTH];    /* that unit */
    char channel[PLP_HEADING_LENGTH]; /* 101, of `101 <T1>` */
    char label[PLP_HEADING_LENGTH];   /* T1, of the same */
    char stem[PLP_HEADING_LENGTH];    /* without a last word that may be a unit */
    const char *suffix;               /* that word */
    bool bracketed;
} heading_forms;

static void take_apart(const char *text, heading_forms *forms) {
    text += strspn(text, "#");
    copy_plain(forms->whole, text, text + strlen(text));
    const char *unquoted = plp_unquote(forms->whole);
    memmove(forms->whole, unquoted, strlen(unquoted) + 1);
    const char *plain = forms->whole;
    const char *end = plain + strlen(plain);
    const char *open = strchr(plain, '<');
    const char *close = open != NULL ? strchr(open, '>') : NULL;
    copy_plain(forms->channel, plain, close != NULL ? open : plain);
    copy_plain(forms->label, close != NULL ? open + 1 : end, close != NULL ? close : end);
    const char *bracket = close != NULL ? close : plain;
    bracket += strcspn(bracket, "[({");
    forms->bracketed = bracket < end && strchr("])}", end[-1]) != NULL;
    copy_plain(forms->name, plain, forms->bracketed ? bracket : end);
    copy_plain(forms->unit, forms->bracketed ? bracket + 1 : end, forms->bracketed ? end - 1 : end);
    const char *word = end;
    while (word > plain && strchr(" _,/", word[-1]) == NULL) {
        word--;
    }
    /* The C of T_C may be the condenser, but the h of time_h is the hour. */
    const bool letter =
        end - word == 1 && *word != 'h' && *word != 's' && strpbrk(plain, ",/") == NULL;
    forms->suffix = word == plain || letter || forms->bracketed ? end : word;
    copy_plain(forms->stem, plain, forms->suffix);
}

/* Whether one letter can only be a unit: the K of `T1, K` and `T1 in K`, but not of `type K`. */
static bool stands_out(const char *whole, const char *letter) {
    const char *before = letter > whole && letter[-1] == ' ' ? letter - 1 : letter;
    const bool after_in = before - whole > 3 && strncmp(before - 3, " in", 3) == 0;
    return (after_in || (before > whole && strchr(",/([", before[-1]) != NULL)) &&
           strchr("()[],", *plp_skip_spaces(letter + 1)) != NULL;
}

/* Takes the unit from these bytes, or from their degree sign on, as in T1°F. */
static bool take_unit(const char *word, size_t length, plp_heading *heading) {
    char unit[PLP_HEADING_LENGTH];
    plp_format(unit, sizeof unit, "%.*s", (int)length, word);
    const char *degree = strstr(unit, "\u00b0");
    const char *start = degree != NULL ? degree : unit;
    const bool found = plp_unit_find(start, heading->dimension) != NULL;
    if (found) {
        memcpy(heading->unit, start, strlen(start) + 1);
    }
    return found;
}

/* Finds a logger's unit anywhere in its heading, as in `Temp, °F (S/N: 1)` or `T1 deg F avg`. One
 * that is spelt out goes before a letter, which may be a type of thermocouple. */
static void find_unit_within(const char *whole, plp_heading *heading) {
    static const char breaks[] = " _,/:()[]<>";
    const plp_dimension dimension = heading->dimension;
    if ((dimension != PLP_TEMPERATURE && dimension != PLP_POWER && dimension != PLP_PRESSURE &&
         dimension != PLP_VOLTAGE && dimension != PLP_CURRENT) ||
        strcmp(heading->unit, "%") == 0 || plp_unit_find(heading->unit, dimension) != NULL) {
        return;
    }
    for (const char *word = whole; *word != '\0'; word += strspn(word, breaks)) {
        const size_t one = strcspn(word, breaks);
        const size_t two = word[one] == ' ' ? one + 1 + strcspn(word + one + 1, breaks) : one;
        if (one > 1 && (take_unit(word, one, heading) || take_unit(word, two, heading))) {
            return;
        }
        if (one == 1 && stands_out(whole, word)) {
            take_unit(word, one, heading);
        }
        word += one;
    }
}

static int match(const char *text, const heading_forms *forms, const plp_alias *alias,
                 plp_heading *heading) {
    enum { NONE, PART, LIKE, SAME };
    const char *wanted = alias->text;
    const bool like = plp_name_equal(wanted, forms->whole);
    const bool stem = plp_name_equal(wanted, forms->stem);
    const bool part = plp_name_equal(wanted, forms->name) ||
                      plp_name_equal(wanted, forms->channel) ||
                      plp_name_equal(wanted, forms->label);
    const bool same = strcmp(wanted, text) == 0;
    const bool suffixed = (same || like || stem) && *forms->suffix != '\0' &&
                          !plp_is_digit(*forms->suffix) && alias->dimension != PLP_DIMENSIONS &&
                          plp_unit_find(forms->suffix, alias->dimension) != NULL;
    if (!same && !like && !part && !suffixed) {
        return NONE;
    }
    *heading = (plp_heading){.known = true, .dimension = alias->dimension};
    const char *unit = suffixed ? forms->suffix : forms->unit;
    memcpy(heading->name, forms->name, sizeof heading->name);
    memcpy(heading->unit, unit, strlen(unit) + 1);
    find_unit_within(forms->whole, heading);
    return same ? SAME : (like ? LIKE : PART);
}

int plp_heading_match(const char *text, const plp_alias *alias, plp_heading *heading) {
    heading_forms forms;
    take_apart(text, &forms);
    return match(text, &forms, alias, heading);
}

void plp_heading_split(const char *text, const plp_vocabulary *vocabulary, plp_heading *heading) {
    *heading = (plp_heading){.dimension = PLP_DIMENSIONS};
    heading_forms forms;
    take_apart(text, &forms);
    for (size_t i = 0; i < vocabulary->alias_count; i++) {
        const plp_alias *alias = &vocabulary->aliases[i];
        if (!alias->incidental && match(text, &forms, alias, heading) > 0) {
            return;
        }
    }
    memcpy(heading->unit, forms.unit, sizeof heading->unit);
    memcpy(heading->name, forms.label, sizeof heading->name);
    if (knows_name(vocabulary, heading)) {
        return;
    }
    memcpy(heading->name, forms.name, sizeof heading->name);
    if (!knows_name(vocabulary, heading) && forms.whole[0] != '\0') {
        split_unbracketed(forms.whole, vocabulary, heading);
    }
}

size_t plp_heading_position(const char *text, bool bare) {
    const size_t word = strncasecmp(text, "column", strlen("column")) == 0 ? strlen("column") : 0;
    const char *digits = plp_skip_spaces(text + word + (*text == '#'));
    char *rest = NULL;
    const size_t position = plp_is_digit(*digits) ? strtoul(digits, &rest, 10) : 0;
    return position > 0 && *rest == '\0' && (bare || digits > text) ? position : 0;
}

plp_code plp_heading_unit(const plp_heading *heading, const plp_unit **unit, plp_error *error) {
    *unit = NULL;
    if (heading->unit[0] == '\0') {
        return PLP_SUCCESS;
    }
    const plp_code code = plp_unit_lookup(heading->unit, heading->dimension, unit, error);
    if (code != PLP_SUCCESS) {
        plp_error_locate(error, "%s", heading->name);
    }
    return code;
}
