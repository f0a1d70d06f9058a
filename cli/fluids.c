#include "cli.h"

#include <ctype.h>
#include <string.h>

/* Such as "degC" or "step=5", which the shell cut from the number before it. */
static bool continues_value(const char *word) {
    return word != NULL && (isalpha((unsigned char)*word) || strncmp(word, "°", strlen("°")) == 0);
}

static int add_temperatures(cli_call *call) {
    for (size_t i = 1; cli_operand(call, i) != NULL;) {
        char value[4096];
        size_t length = 0;
        do {
            length += (size_t)snprintf(value + length, sizeof value - length, "%s%s",
                                       length > 0 ? " " : "", cli_operand(call, i++));
            if (length >= sizeof value) {
                return cli_fail("the list of temperatures is too long: give a range, such as "
                                "'20..80 degC step=5'");
            }
        } while (continues_value(cli_operand(call, i)));
        CLI_TRY(cli_check(call, plp_case_option(call->study, "temperature", value, &call->error)));
    }
    return CLI_SUCCESS;
}

static int run(cli_call *call) {
    CLI_TRY(cli_load(call, NULL));
    const char *name = cli_operand(call, 0);
    if (name == NULL && cli_value(call, "temperature") == NULL && cli_value(call, "set") == NULL) {
        CLI_TRY(cli_check(call, plp_reference("fluids", &call->result, &call->error)));
        return cli_deliver(call);
    }
    if (name != NULL) {
        CLI_TRY(cli_check(call, plp_case_set(call->study, "fluid", name, &call->error)));
    }
    CLI_TRY(add_temperatures(call));
    CLI_TRY(
        cli_check(call, plp_fluid_properties(call->study, NULL, 0, &call->result, &call->error)));
    CLI_TRY(cli_deliver(call));
    return plp_table_rows(call->result) == 1 ? cli_verdict(call) : CLI_SUCCESS;
}

const cli_command cli_fluids = {
    .name = "fluids",
    .operands = "[NAME [TEMPERATURE...]]",
    .most_operands = SIZE_MAX,
    .summary = "List the fluids, or give the saturation properties of one",
    .example = "pulseloop fluids ethanol '50 degC'\n"
               "  pulseloop fluids water '20..120 degC step=5' -o water.csv",
    .is_job = true,
    .run = run,
};
