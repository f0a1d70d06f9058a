#include "base/text.h"

#include <locale.h>
#include <stdlib.h>
#include <string.h>

size_t plp_vformat(char *out, size_t size, const char *format, va_list arguments) {
    const locale_t plain = newlocale(LC_ALL_MASK, "C", (locale_t)0);
    const locale_t host = uselocale(plain);
    const int length = vsnprintf(out, size, format, arguments);
    if (plain != (locale_t)0) {
        uselocale(host);
        freelocale(plain);
    }
    return length < 0 ? 0 : (size_t)length;
}

size_t plp_format(char *out, size_t size, const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    const size_t length = plp_vformat(out, size, format, arguments);
    va_end(arguments);
    return length;
}

bool plp_text_reserve(plp_text *text, size_t extra) {
    if (text->failed || extra >= SIZE_MAX / 4 - text->length) {
        text->failed = true;
        return false;
    }
    const size_t needed = text->length + extra + 1;
    if (needed > text->capacity) {
        const size_t capacity = needed + needed / 2 + 64;
        char *data = realloc(text->data, capacity);
        if (data == NULL) {
            text->failed = true;
            return false;
        }
        data[text->length] = '\0';
        text->data = data;
        text->capacity = capacity;
    }
    return true;
}

void plp_text_append(plp_text *text, const char *bytes, size_t length) {
    if (length > 0 && plp_text_reserve(text, length)) {
        memcpy(text->data + text->length, bytes, length);
        text->length += length;
        text->data[text->length] = '\0';
    }
}

void plp_text_add(plp_text *text, const char *string) {
    plp_text_append(text, string, strlen(string));
}

void plp_text_printf(plp_text *text, const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    const size_t length = plp_vformat(NULL, 0, format, arguments);
    va_end(arguments);
    if (plp_text_reserve(text, length)) {
        va_start(arguments, format);
        text->length += plp_vformat(text->data + text->length, length + 1, format, arguments);
        va_end(arguments);
    }
}

const char *plp_text_string(const plp_text *text) { return text->length > 0 ? text->data : ""; }

void plp_text_free(plp_text *text) {
    free(text->data);
    *text = (plp_text){0};
}
