#include "cli.h"

static int run(cli_call *call) {
    CLI_TRY(cli_load_case(call));
    CLI_TRY(cli_check(call, plp_optimize(call->study, &call->result, &call->error)));
    CLI_TRY(cli_deliver(call));
    return cli_verdict(call);
}

const cli_command cli_optimize = {
    .name = "optimize",
    .operands = "CASE",
    .most_operands = 1,
    .summary = "Find the best design within ranges and constraints",
    .example = "pulseloop optimize pipe.ini --maximize mass_flow --vary deviation=0..0.8",
    .is_job = true,
    .run = run,
};
