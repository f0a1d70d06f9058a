#include "cli.h"

static int run(cli_call *call) {
    CLI_TRY(cli_load_data(call));
    CLI_TRY(cli_check(call, plp_reduce(call->study, NULL, &call->result, &call->error)));
    return cli_deliver(call);
}

const cli_command cli_reduce = {
    .name = "reduce",
    .operands = "LOG",
    .most_operands = 1,
    .summary = "Turn a rig's log into one steady row a power step",
    .example = "pulseloop reduce log.csv --case rig.ini -o steps.csv --plot traces.svg",
    .is_job = true,
    .flags =
        (const cli_flag[]){{"case", "CASE", "Holds the rig's columns and options", false, false},
                           {0}},
    .run = run,
};
