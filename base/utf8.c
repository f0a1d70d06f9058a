#include "base/utf8.h"

#include <stdint.h>
#include <string.h>

size_t plp_utf8_character_length(const char *text) {
    const unsigned char *bytes = (const unsigned char *)text;
    const unsigned lead = bytes[0];
    if (lead < 0x80) {
        return 1;
    }
    const size_t length = lead < 0xE0 ? 2 : (lead < 0xF0 ? 3 : 4);
    const unsigned low = lead == 0xE0 ? 0xA0 : (lead == 0xF0 ? 0x90 : 0x80);
    const unsigned high = lead == 0xED ? 0x9F : (lead == 0xF4 ? 0x8F : 0xBF);
    if (lead < 0xC2 || lead > 0xF4 || bytes[1] < low || bytes[1] > high) {
        return 0;
    }
    for (size_t i = 2; i < length; i++) {
        if (!plp_utf8_continues(text[i])) {
            return 0;
        }
    }
    return length;
}

size_t plp_utf8_valid_length(const char *text, size_t length) {
    size_t valid = 0;
    while (valid < length) {
        uint64_t eight = UINT64_MAX;
        if (length - valid >= sizeof eight) {
            memcpy(&eight, text + valid, sizeof eight);
        }
        const bool ascii = (eight & UINT64_C(0x8080808080808080)) == 0;
        const size_t step = ascii ? sizeof eight : plp_utf8_character_length(text + valid);
        if (step == 0) {
            break;
        }
        valid += step;
    }
    return valid;
}

size_t plp_utf8_printable_length(const char *text) {
    const size_t length = plp_utf8_character_length(text);
    uint32_t code = (unsigned char)text[0] & (length > 1 ? 0x7FU >> length : 0x7FU);
    for (size_t i = 1; i < length; i++) {
        code = code << 6U | ((unsigned char)text[i] & 0x3FU);
    }
    const bool control = code < 0x20 || (code >= 0x7F && code < 0xA0);
    const bool noncharacter = (code & 0xFFFEU) == 0xFFFE;
    return control || noncharacter ? 0 : length;
}
