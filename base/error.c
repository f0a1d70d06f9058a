#include "base/error.h"

#include "base/text.h"

void plp_error_set(plp_error *error, const char *format, ...) {
    if (error == NULL) {
        return;
    }
    va_list arguments;
    va_start(arguments, format);
    plp_vformat(error->message, sizeof error->message, format, arguments);
    va_end(arguments);
}

void plp_error_locate(plp_error *error, const char *format, ...) {
    if (error == NULL) {
        return;
    }
    char place[sizeof error->message / 2];
    va_list arguments;
    va_start(arguments, format);
    plp_vformat(place, sizeof place, format, arguments);
    va_end(arguments);
    const plp_error cause = *error;
    plp_error_set(error, "%s: %s", place, cause.message);
}
