/* What every job does before it runs, and the verdict after. */
#include "cli.h"

#include <stdlib.h>
#include <string.h>

static int set_key(cli_call *call, const char *assignment) {
    const char *equals = strchr(assignment, '=');
    if (equals == NULL) {
        return cli_fail("--set '%s': write KEY=VALUE, such as --set 'power=12 W'", assignment);
    }
    char *key = strndup(assignment, (size_t)(equals - assignment));
    if (key == NULL) {
        return cli_fail("out of memory");
    }
    const plp_code code = plp_case_set(call->study, key, equals + 1, &call->error);
    free(key);
    return code == PLP_SUCCESS ? CLI_SUCCESS : cli_fail("--set: %s", call->error.message);
}

int cli_load(cli_call *call, const char *case_path) {
    CLI_TRY(cli_choose_output(call));
    call->study = plp_case_create();
    if (call->study == NULL) {
        return cli_fail("out of memory");
    }
    if (case_path != NULL) {
        CLI_TRY(cli_check(call, plp_case_read(call->study, case_path, &call->error)));
    }
    for (const cli_word *word = call->words; word < call->words + call->word_count; word++) {
        if (word->flag != NULL && word->flag->for_library) {
            CLI_TRY(cli_check(
                call, plp_case_option(call->study, word->flag->name, word->value, &call->error)));
        } else if (word->flag != NULL && strcmp(word->flag->name, "set") == 0) {
            CLI_TRY(set_key(call, word->value));
        }
    }
    if (cli_is_first_rank()) {
        cli_watch(call->study);
    }
    return CLI_SUCCESS;
}

int cli_load_case(cli_call *call) {
    const char *path = cli_operand(call, 0);
    if (path == NULL && cli_value(call, "set") == NULL && cli_value(call, "points") == NULL) {
        return cli_fail("%s needs a case file; `pulseloop init pipe.ini` writes one to start from",
                        call->command->name);
    }
    return cli_load(call, path);
}

int cli_load_data(cli_call *call) {
    const char *data = cli_operand(call, 0);
    if (data != NULL && cli_value(call, "points") != NULL) {
        return cli_fail("give the measurements once: as '%s' or with --points", data);
    }
    if (data == NULL && cli_value(call, "points") == NULL && cli_value(call, "case") == NULL) {
        return cli_fail("%s needs a CSV file of measurements, as in\n  %s", call->command->name,
                        call->command->example);
    }
    CLI_TRY(cli_load(call, cli_value(call, "case")));
    if (data == NULL) {
        return CLI_SUCCESS;
    }
    return cli_check(call, plp_case_option(call->study, "points", data, &call->error));
}

int cli_verdict(const cli_call *call) {
    const char *const *status = plp_table_texts(call->result, "status");
    if (status == NULL || plp_table_rows(call->result) == 0 || strcmp(status[0], "ok") == 0) {
        return CLI_SUCCESS;
    }
    (void)cli_fail("no solution: %s", status[0]);
    return CLI_NO_SOLUTION;
}
