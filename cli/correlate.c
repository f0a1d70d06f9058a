#include "cli.h"

static int run(cli_call *call) {
    CLI_TRY(cli_load_case(call));
    CLI_TRY(cli_check(call, plp_correlate(call->study, NULL, &call->result, &call->error)));
    return cli_deliver(call);
}

const cli_command cli_correlate = {
    .name = "correlate",
    .operands = "CASE",
    .most_operands = 1,
    .summary = "Evaluate the published empirical correlations, side by side",
    .example = "pulseloop correlate pipe.ini --set 'inclination=0 deg' \\\n"
               "      --set 'source_temperature=65 degC' --set 'sink_temperature=35 degC'",
    .is_job = true,
    .run = run,
};
