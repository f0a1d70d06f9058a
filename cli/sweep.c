#include "cli.h"

#include <string.h>

static void print_counts(const plp_table *statuses) {
    const char *const *names = plp_table_texts(statuses, "status");
    const double *rows = plp_table_numbers(statuses, "rows");
    double total = 0;
    for (size_t i = 0; i < plp_table_rows(statuses); i++) {
        total += rows[i];
    }
    fprintf(stderr, "%.0f row%s", total, total == 1 ? "" : "s");
    const char *separator = ":";
    for (size_t i = 0; i < plp_table_rows(statuses); i++) {
        if (rows[i] > 0) {
            fprintf(stderr, "%s %.0f %s", separator, rows[i], names[i]);
            separator = ",";
        }
    }
    fputc('\n', stderr);
}

/* A picture or a Modelica table needs every row, so one rank does it all, in memory. */
static int sweep_and_draw(cli_call *call) {
    if (!cli_is_first_rank()) {
        return CLI_SUCCESS;
    }
    CLI_TRY(cli_check(call, plp_sweep(call->study, NULL, &call->result, &call->error)));
    return cli_deliver(call);
}

static int sweep_and_stream(cli_call *call) {
    CLI_TRY(cli_check(call, plp_sweep_write(call->study, call->format, call->output, stdout,
                                            cli_peers(), &call->result, &call->error)));
    if (call->result != NULL) {
        cli_remark(call);
    }
    return CLI_SUCCESS;
}

static int run(cli_call *call) {
    cli_ranks_start();
    if (cli_ranks_are_strangers() && cli_value(call, "shard") == NULL) {
        return cli_fail("this program was built without MPI, so every rank would do the whole "
                        "sweep: build it with -DPULSELOOP_MPI=ON, or use --shard");
    }
    CLI_TRY(cli_load_case(call));
    const bool draws = cli_value(call, "plot") != NULL || cli_value(call, "report") != NULL;
    const bool tabulates = strcmp(call->format, "modelica") == 0;
    const int status = draws || tabulates ? sweep_and_draw(call) : sweep_and_stream(call);
    if (call->result != NULL) {
        print_counts(plp_table_part(call->result, "statuses"));
    }
    return status;
}

const cli_command cli_sweep = {
    .name = "sweep",
    .operands = "CASE",
    .most_operands = 1,
    .summary = "Solve a grid, a list or a sample of designs, on all cores",
    .example = "pulseloop sweep pipe.ini --vary 'deviation=0..0.6 n=61' \\\n"
               "      --vary 'inclination=10..90 deg step=10' -o map.csv --plot map.svg",
    .is_job = true,
    .run = run,
};
