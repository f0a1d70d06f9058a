#include "io/text/heading.h"

#include <string.h>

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

void plp_heading_split(const char *text, const plp_vocabulary *vocabulary, plp_heading *heading) {
    *heading = (plp_heading){.dimension = PLP_DIMENSIONS};
    text += strspn(text, "#");
    char whole[PLP_HEADING_LENGTH];
    copy_plain(whole, text, text + strlen(text));
    const char *plain = plp_unquote(whole);
    const char *end = plain + strlen(plain);
    const char *bracket = plain + strcspn(plain, "[({");
    if (bracket < end && strchr("])}", end[-1]) != NULL) {
        copy_plain(heading->name, plain, bracket);
        copy_plain(heading->unit, bracket + 1, end - 1);
        if (knows_name(vocabulary, heading)) {
            return;
        }
    } else {
        copy_plain(heading->name, plain, end);
    }
    if (!knows_name(vocabulary, heading) && plain < end) {
        split_unbracketed(plain, vocabulary, heading);
    }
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
