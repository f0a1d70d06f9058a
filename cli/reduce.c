#include "cli.h"

static int run(cli_call *call) {
    for (size_t i = 1; cli_operand(call, i) != NULL; i++) {
        const char *path = cli_operand(call, i);
        if (cli_ends_in(path, ".ini")) {
            return cli_fail("unexpected '%s': give the case as --case %s", path, path);
        }
    }
    CLI_TRY(cli_load_data(call));
    for (size_t i = 1; cli_operand(call, i) != NULL; i++) {
        CLI_TRY(cli_check(
            call, plp_case_option(call->study, "join", cli_operand(call, i), &call->error)));
    }
    CLI_TRY(cli_check(call, plp_reduce(call->study, NULL, &call->result, &call->error)));
    return cli_deliver(call);
}

const cli_command cli_reduce = {
    .name = "reduce",
    .operands = "LOG...",
    .most_operands = SIZE_MAX,
    .summary = "Turn a rig's log into one steady row a power step",
    .example = "pulseloop reduce log.csv --case rig.ini -o steps.csv --plot traces.svg",
    .is_job = true,
    .flags =
        (const cli_flag[]){{"case", "CASE", "Holds the rig's columns and options", false, false},
                           {0}},
    .run = run,
};
