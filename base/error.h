/* Reporting and passing on failures. */
#ifndef PLP_BASE_ERROR_H
#define PLP_BASE_ERROR_H

#include "pulseloop.h"

#define PLP_PRINTF(format_index, first) __attribute__((format(printf, format_index, first)))
#define PLP_COUNT(array) (sizeof(array) / sizeof((array)[0]))

/* Returns from the calling function if `call` failed. */
#define PLP_TRY(call)                                                                              \
    do {                                                                                           \
        const plp_code plp_try_code = (call);                                                      \
        if (plp_try_code != PLP_SUCCESS) {                                                         \
            return plp_try_code;                                                                   \
        }                                                                                          \
    } while (0)

/* Each writes the message and has the value of the code: `return PLP_REFUSE(error, "...");`. */
#define PLP_FAIL(error, code, ...) (plp_error_set((error), __VA_ARGS__), (code))
#define PLP_REFUSE(error, ...) PLP_FAIL((error), PLP_ERROR_INPUT, __VA_ARGS__)
#define PLP_NO_MEMORY(error) PLP_FAIL((error), PLP_ERROR_MEMORY, "out of memory")

void plp_error_set(plp_error *error, const char *format, ...) PLP_PRINTF(2, 3);

/* Puts a place such as "pipe.ini:12" and ": " in front of the message. */
void plp_error_locate(plp_error *error, const char *format, ...) PLP_PRINTF(2, 3);

#endif
