#include "cli.h"

#include <string.h>

void cli_print_overview(const cli_command *const *commands, FILE *stream) {
    fputs("Usage: pulseloop COMMAND [ARGUMENT...] [FLAG...]\n\n"
          "Thermal resistance and mass flow of pulsating heat pipes, as tubes or in plates.\n\n"
          "Commands:\n",
          stream);
    for (size_t i = 0; commands[i] != NULL; i++) {
        fprintf(stream, "  %-9s  %s\n", commands[i]->name, commands[i]->summary);
    }
    fputs("\nFlags:\n"
          "  --help     Show this text; after a command, show its flags and an example\n"
          "  --version  Show the version\n\n"
          "Models, chosen with --set model=NAME:\n"
          "  resolved   Steady circulation, driven by gravity: quick, for maps. The default\n"
          "  transient  Slugs and bubbles in time: slow, for start-up, flow regimes, level pipes "
          "and plates\n"
          "  `pulseloop help keys` lists the others.\n\n"
          "Example:\n"
          "  pulseloop init pipe.ini\n"
          "  pulseloop solve pipe.ini --set 'power=12 W' --unit temperature=K\n"
          "  pulseloop solve pipe.ini --set model=transient --report pipe.html\n\n"
          "Exit status: 0 on success, 1 if a single point is unsolved, 2 for bad input or a\n"
          "failed write.\n",
          stream);
}

const char *cli_put_line(const char *text, size_t width, FILE *stream) {
    size_t length = strlen(text);
    if (length > width) {
        for (length = width; length > 1 && text[length] != ' '; length--) {
        }
    }
    fprintf(stream, "%.*s\n", (int)length, text);
    return text + length + (text[length] == ' ');
}

static void print_flag(const cli_flag *flag) {
    char typed[64];
    snprintf(typed, sizeof typed, "--%s %s", flag->name, flag->argument ? flag->argument : "");
    for (char *underscore = typed; (underscore = strchr(underscore, '_')) != NULL;) {
        *underscore = '-';
    }
    const char *rest = flag->help;
    for (const char *name = typed; *rest != '\0'; name = "") {
        const int used = printf("  %-22s  ", name);
        rest = cli_put_line(rest, CLI_SCREEN_WIDTH - (size_t)used, stdout);
    }
}

void cli_print_usage(const cli_call *call) {
    const cli_command *command = call->command;
    printf("Usage: pulseloop %s %s [FLAG...]\n\n%s.\n\nFlags:\n", command->name, command->operands,
           command->summary);
    for (size_t i = 0; i < call->flag_count; i++) {
        print_flag(&call->flags[i]);
    }
    const char *separator = "\nThese may be repeated: --";
    for (size_t i = 0; i < call->flag_count; i++) {
        if (call->flags[i].repeatable && call->flags[i].argument != NULL) {
            printf("%s%s", separator, call->flags[i].name);
            separator = ", --";
        }
    }
    printf("%s\nExample:\n  %s\n", *separator == ',' ? ".\n" : "", command->example);
}

static int run(cli_call *call) {
    const char *topic = cli_operand(call, 0);
    if (topic == NULL) {
        cli_print_overview(call->commands, stdout);
        return CLI_SUCCESS;
    }
    CLI_TRY(cli_choose_output(call));
    const plp_code code = plp_reference(topic, &call->result, &call->error);
    if (code == PLP_SUCCESS) {
        return cli_check(
            call, plp_table_write(call->result, call->format, call->output, stdout, &call->error));
    }
    cli_call other = {.command = cli_command_find(call->commands, topic)};
    if (other.command == NULL) {
        return cli_check(call, code);
    }
    const int status = cli_list_flags(&other);
    if (status == CLI_SUCCESS) {
        cli_print_usage(&other);
    }
    plp_table_free(other.options);
    return status;
}

const cli_command cli_help = {
    .name = "help",
    .operands = "[COMMAND | TOPIC]",
    .most_operands = 1,
    .summary = "List keys, outputs, options, statuses, warnings, closures, fluids or walls",
    .example = "pulseloop help keys",
    .flags = (const cli_flag[]){{"format", "FORMAT", "table, csv or json", false, false},
                                {"output", "FILE", "Write to a file; -o for short", false, false},
                                {0}},
    .run = run,
};
