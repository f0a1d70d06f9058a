#include "cli.h"

#include <errno.h>
#include <signal.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>

static const cli_command *const commands[] = {
    &cli_solve,     &cli_sweep,  &cli_optimize, &cli_reduce, &cli_validate, &cli_calibrate,
    &cli_correlate, &cli_fluids, &cli_init,     &cli_help,   NULL};

static int refuse_command(const char *name) {
    if (strcmp(name, "version") == 0 || strcasecmp(name, "-v") == 0) {
        return cli_fail("unknown command '%s'; did you mean --version?", name);
    }
    if (name[0] == '-') {
        return cli_fail("the command comes before %s; `pulseloop --help` lists the commands", name);
    }
    for (size_t i = 0; commands[i] != NULL; i++) {
        if (cli_is_near(name, commands[i]->name)) {
            return cli_fail("unknown command '%s'; did you mean %s?", name, commands[i]->name);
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
        cli_print_overview(commands, stderr);
        return CLI_FAILURE;
    }
    if (strcmp(argv[1], "--help") == 0 || strcmp(argv[1], "-h") == 0) {
        cli_print_overview(commands, stdout);
        return CLI_SUCCESS;
    }
    if (strcmp(argv[1], "--version") == 0) {
        printf("pulseloop %s\n", plp_version());
        return CLI_SUCCESS;
    }
    cli_call call = {.commands = commands,
                     .command = cli_command_find(commands, argv[1]),
                     .argc = argc,
                     .argv = argv};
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
