#include "cli.h"

#include <errno.h>
#include <signal.h>
#include <stdarg.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>
#include <unistd.h>

const cli_command *cli_command_at(size_t index) {
    static const cli_command *const commands[] = {&cli_solve,    &cli_sweep,     &cli_optimize,
                                                  &cli_validate, &cli_calibrate, &cli_correlate,
                                                  &cli_fluids,   &cli_init,      &cli_help};
    return index < CLI_COUNT(commands) ? commands[index] : NULL;
}

const cli_command *cli_command_find(const char *name) {
    size_t index = 0;
    while (cli_command_at(index) != NULL && strcmp(cli_command_at(index)->name, name) != 0) {
        index++;
    }
    return cli_command_at(index);
}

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

static int refuse_command(const char *name) {
    if (strcmp(name, "version") == 0 || strcasecmp(name, "-v") == 0) {
        return cli_fail("unknown command '%s'; did you mean --version?", name);
    }
    if (name[0] == '-') {
        return cli_fail("the command comes before %s; `pulseloop --help` lists the commands", name);
    }
    for (size_t i = 0; cli_command_at(i) != NULL; i++) {
        if (cli_is_near(name, cli_command_at(i)->name)) {
            return cli_fail("unknown command '%s'; did you mean %s?", name,
                            cli_command_at(i)->name);
        }
    }
    return cli_fail("unknown command '%s'; `pulseloop --help` lists the commands", name);
}

static int run_command(cli_call *call) {
    CLI_TRY(cli_list_flags(call));
    CLI_TRY(cli_parse(call));
    if (cli_value(call, "help") != NULL) {
        cli_print_usage(call);
        return CLI_SUCCESS;
    }
    return call->command->run(call);
}

static int run(int argc, char **argv) {
    if (argc < 2) {
        cli_print_overview(stderr);
        return CLI_FAILURE;
    }
    if (strcmp(argv[1], "--help") == 0 || strcmp(argv[1], "-h") == 0) {
        cli_print_overview(stdout);
        return CLI_SUCCESS;
    }
    if (strcmp(argv[1], "--version") == 0) {
        printf("pulseloop %s\n", plp_version());
        return CLI_SUCCESS;
    }
    cli_call call = {.command = cli_command_find(argv[1]), .argc = argc, .argv = argv};
    if (call.command == NULL) {
        return refuse_command(argv[1]);
    }
    const int status = run_command(&call);
    plp_table_free(call.result);
    plp_table_free(call.options);
    plp_case_free(call.study);
    free(call.words);
    return status;
}

int main(int argc, char **argv) {
    signal(SIGXFSZ, SIG_IGN); /* a file size limit is then a failed write like any other */
    int status = run(argc, argv);
    if (status != CLI_FAILURE && (fflush(stdout) != 0 || ferror(stdout))) {
        status = cli_fail("cannot write the output: %s", strerror(errno));
    }
    cli_obey_signal();
    cli_ranks_end(status);
    return status;
}
