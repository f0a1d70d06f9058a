#include "cli.h"

#include <string.h>

/* Writes the part that the flag of the same name asks for. */
static int write_part(cli_call *call, const char *name, const char *absence) {
    const char *path = cli_value(call, name);
    if (path == NULL) {
        return CLI_SUCCESS;
    }
    const plp_table *part = plp_table_part(call->result, name);
    if (part == NULL) {
        return cli_fail("%s was not written: %s", path, absence);
    }
    const char *format = NULL;
    CLI_TRY(cli_format_of(call, name, path, &format));
    return cli_check(call, plp_table_write(part, format, strcmp(path, "-") == 0 ? NULL : path,
                                           stdout, &call->error));
}

static int ask_for_parts(cli_call *call) {
    static const char *const parts[] = {"profile", "history", "frames"};
    const bool pictured = cli_value(call, "plot") != NULL || cli_value(call, "report") != NULL;
    for (size_t i = 0; i < CLI_COUNT(parts); i++) {
        if (pictured || cli_value(call, parts[i]) != NULL) {
            CLI_TRY(cli_check(call, plp_case_option(call->study, parts[i], "yes", &call->error)));
        }
    }
    return CLI_SUCCESS;
}

static int run(cli_call *call) {
    CLI_TRY(cli_load_case(call));
    CLI_TRY(ask_for_parts(call));
    cli_hide_counts();
    CLI_TRY(cli_check(call, plp_solve(call->study, &call->result, &call->error)));
    const int delivered = cli_deliver(call);
    const bool solved = cli_verdict(call) == CLI_SUCCESS;
    /* The history of a pipe that dried out shows how. */
    if (solved || plp_table_part(call->result, "history") != NULL) {
        CLI_TRY(write_part(call, "history", "only model = transient has a history"));
    }
    if (!solved) {
        return delivered != CLI_SUCCESS ? delivered : CLI_NO_SOLUTION;
    }
    CLI_TRY(
        write_part(call, "profile",
                   "an empirical correlation has no profile, nor has a first run that dried out"));
    return delivered;
}

const cli_command cli_solve = {
    .name = "solve",
    .operands = "CASE",
    .most_operands = 1,
    .summary = "Solve one operating point; -o FILE.dxf draws the pipe",
    .example = "pulseloop solve pipe.ini --set 'power=12 W' --profile loop.csv",
    .is_job = true,
    .parts_are_columns = true,
    .flags =
        (const cli_flag[]){{"profile", "FILE", "Write the state along the loop", false, false},
                           {"history", "FILE",
                            "Write temperatures, pressure and flow against time (transient model)",
                            false, false},
                           {0}},
    .run = run,
};
