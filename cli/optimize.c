#include "cli.h"

static int write_case(cli_call *call) {
    CLI_TRY(cli_check(call, plp_case_take_optimum(call->study, call->result, 0, &call->error)));
    CLI_TRY(cli_check(call, plp_case_write(call->study, call->case_output, &call->error)));
    fprintf(stderr, "The %s is in %s.\n",
            plp_table_rows(call->result) > 1 ? "first design of the front" : "optimum",
            call->case_output);
    return CLI_SUCCESS;
}

static int run(cli_call *call) {
    CLI_TRY(cli_load_case(call));
    CLI_TRY(cli_check(call, plp_optimize(call->study, &call->result, &call->error)));
    const int delivered = cli_deliver(call);
    const int verdict = cli_verdict(call);
    if (call->case_output != NULL && verdict == CLI_SUCCESS) {
        CLI_TRY(write_case(call));
    } else if (call->case_output != NULL) {
        (void)cli_fail("%s was not written", call->case_output);
    }
    return delivered != CLI_SUCCESS ? delivered : verdict;
}

const cli_command cli_optimize = {
    .name = "optimize",
    .operands = "CASE",
    .most_operands = 1,
    .summary = "Find the best design within ranges and constraints",
    .example =
        "pulseloop optimize pipe.ini --maximize mass_flow --vary deviation=0..0.8 -o best.ini",
    .is_job = true,
    .writes_case = true,
    .run = run,
};
