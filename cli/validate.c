#include "cli.h"

static int run(cli_call *call) {
    CLI_TRY(cli_load_data(call));
    CLI_TRY(cli_check(call, plp_validate(call->study, NULL, &call->result, &call->error)));
    return cli_deliver(call);
}

const cli_command cli_validate = {
    .name = "validate",
    .operands = "DATA.csv",
    .most_operands = 1,
    .summary = "Set predictions beside measurements",
    .example = "pulseloop validate data.csv --case pipe.ini --group inclination --plot parity.svg",
    .is_job = true,
    .flags =
        (const cli_flag[]){{"case", "CASE", "Supplies what the rows leave out", false, false}, {0}},
    .run = run,
};
