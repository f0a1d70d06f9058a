#include "cli.h"

#include <string.h>

static int write_profile(cli_call *call, const char *path) {
    const plp_table *profile = plp_table_part(call->result, "profile");
    if (profile == NULL) {
        return cli_fail("%s was not written: an empirical correlation has no profile", path);
    }
    return cli_check(call,
                     plp_table_write(profile, cli_format_of(path),
                                     strcmp(path, "-") == 0 ? NULL : path, stdout, &call->error));
}

static int run(cli_call *call) {
    CLI_TRY(cli_load_case(call));
    const char *profile = cli_value(call, "profile");
    if (profile != NULL || cli_value(call, "plot") != NULL || cli_value(call, "report") != NULL) {
        CLI_TRY(cli_check(call, plp_case_option(call->study, "profile", "yes", &call->error)));
    }
    cli_hide_counts();
    CLI_TRY(cli_check(call, plp_solve(call->study, &call->result, &call->error)));
    const int delivered = cli_deliver(call);
    if (cli_verdict(call) != CLI_SUCCESS) {
        return delivered != CLI_SUCCESS ? delivered : CLI_NO_SOLUTION;
    }
    CLI_TRY(profile != NULL ? write_profile(call, profile) : CLI_SUCCESS);
    return delivered;
}

const cli_command cli_solve = {
    .name = "solve",
    .operands = "CASE",
    .most_operands = 1,
    .summary = "Solve one operating point",
    .example = "pulseloop solve pipe.ini --set 'power=12 W' --profile loop.csv",
    .is_job = true,
    .parts_are_columns = true,
    .flags = (const cli_flag[]){{"profile", "FILE", "Write the state along the loop", false, false},
                                {0}},
    .run = run,
};
