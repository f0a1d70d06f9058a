/* Telling the user what went wrong. */
#include "cli.h"

#include <stdarg.h>
#include <unistd.h>

int cli_fail(const char *format, ...) {
    cli_clear_progress();
    if (!cli_is_first_rank()) {
        sleep(2); /* a mistake that all ranks share is reported once, by the first */
    }
    fflush(stdout);
    fputs("pulseloop: ", stderr);
    va_list arguments;
    va_start(arguments, format);
    vfprintf(stderr, format, arguments);
    va_end(arguments);
    fputc('\n', stderr);
    return CLI_FAILURE;
}

int cli_check(const cli_call *call, plp_code code) {
    cli_clear_progress();
    return code == PLP_SUCCESS ? CLI_SUCCESS : cli_fail("%s", call->error.message);
}
