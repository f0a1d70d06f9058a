#include "cli.h"

static int write_case(cli_call *call, const char *path) {
    CLI_TRY(cli_check(call, plp_case_write(call->study, path, &call->error)));
    fprintf(stderr, "The fitted case is in %s.\n", path);
    return CLI_SUCCESS;
}

static int run(cli_call *call) {
    CLI_TRY(cli_load_data(call));
    CLI_TRY(cli_check(call, plp_calibrate(call->study, NULL, &call->result, &call->error)));
    const int delivered = cli_deliver(call);
    if (call->case_output != NULL) {
        CLI_TRY(write_case(call, call->case_output));
    }
    if (cli_value(call, "write_case") != NULL) {
        CLI_TRY(write_case(call, cli_value(call, "write_case")));
    }
    return delivered;
}

const cli_command cli_calibrate = {
    .name = "calibrate",
    .operands = "DATA.csv",
    .most_operands = 1,
    .summary = "Fit keys of the model to measurements",
    .example = "pulseloop calibrate data.csv --case pipe.ini --fit boiling_factor -o fitted.ini",
    .is_job = true,
    .writes_case = true,
    .flags = (const cli_flag[]){{"case", "CASE", "Supplies what the rows leave out", false, false},
                                {"write_case", "FILE",
                                 "Write the fitted case, as -o FILE.ini also does", false, false},
                                {0}},
    .run = run,
};
