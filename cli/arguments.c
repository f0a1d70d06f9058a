/* Reading the command line against the flags of a command. */
#include "cli.h"

#include <ctype.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>

static const cli_flag job_flags[] = {
    {"set", "KEY=VALUE", "Change a key of the case, such as 'power=12 W'", true, false},
    {"format", "FORMAT",
     "table, csv, json, none for no rows, dxf (solve) or modelica (sweep); by default by the "
     "ending of -o",
     false, false},
    {"output", "FILE", "Write the result to a file; -o for short", false, false},
    {"plot", "FILE", "Draw the result as .svg, .png or .pdf", false, false},
    {"report", "FILE", "Write inputs, results and plots as one .html page", false, false},
    {0}};

static const cli_flag help_flag[] = {{"help", NULL, "Show this text; -h for short", true, false},
                                     {0}};

static int fold(char letter) { return letter == '-' ? '_' : tolower((unsigned char)letter); }

static size_t common_start(const char *a, const char *b) {
    size_t length = 0;
    while (a[length] != '\0' && fold(a[length]) == fold(b[length])) {
        length++;
    }
    return length;
}

static bool same(const char *a, const char *b) {
    const size_t length = common_start(a, b);
    return a[length] == '\0' && b[length] == '\0';
}

bool cli_is_near(const char *typed, const char *known) {
    const size_t length = common_start(typed, known);
    const char *a = typed + length;
    const char *b = known + length;
    if (*a == '\0' || *b == '\0') {
        return length >= 3;
    }
    const bool swapped = a[0] == b[1] && a[1] == b[0] && same(a + 2, b + 2);
    return swapped || same(a + 1, b + 1) || same(a + 1, b) || same(a, b + 1);
}

bool cli_ends_in(const char *path, const char *ending) {
    const char *dot = strrchr(path, '.');
    return dot != NULL && strcasecmp(dot, ending) == 0;
}

const cli_command *cli_command_find(const cli_command *const *commands, const char *name) {
    while (*commands != NULL && strcmp((*commands)->name, name) != 0) {
        commands++;
    }
    return *commands;
}

static const cli_flag *find_flag(const cli_call *call, const char *name) {
    for (size_t i = 0; i < call->flag_count; i++) {
        if (same(name, call->flags[i].name)) {
            return &call->flags[i];
        }
    }
    return NULL;
}

static void add_flag(cli_call *call, cli_flag flag) {
    if (call->flag_count < CLI_MOST_FLAGS && find_flag(call, flag.name) == NULL) {
        call->flags[call->flag_count++] = flag;
    }
}

static void add_flags(cli_call *call, const cli_flag *flags) {
    for (; flags != NULL && flags->name != NULL; flags++) {
        add_flag(call, *flags);
    }
}

int cli_list_flags(cli_call *call) {
    add_flags(call, call->command->flags);
    if (call->command->is_job) {
        CLI_TRY(cli_check(call, plp_reference("options", &call->options, &call->error)));
        const plp_table *options = call->options;
        for (size_t i = 0; i < plp_table_rows(options); i++) {
            const char *argument = plp_table_texts(options, "argument")[i];
            const cli_flag flag = {plp_table_texts(options, "name")[i],
                                   *argument != '\0' ? argument : NULL,
                                   plp_table_texts(options, "help")[i],
                                   same(plp_table_texts(options, "repeatable")[i], "yes"), true};
            if (strstr(plp_table_texts(options, "jobs")[i], call->command->name) != NULL) {
                add_flag(call, flag);
            }
        }
        add_flags(call, job_flags);
    }
    add_flags(call, help_flag);
    return CLI_SUCCESS;
}

const char *cli_value(const cli_call *call, const char *name) {
    for (size_t i = call->word_count; i-- > 0;) {
        if (call->words[i].flag != NULL && same(call->words[i].flag->name, name)) {
            return call->words[i].value;
        }
    }
    return NULL;
}

const char *cli_operand(const cli_call *call, size_t index) {
    for (size_t i = 0; i < call->word_count; i++) {
        if (call->words[i].flag == NULL && index-- == 0) {
            return call->words[i].value;
        }
    }
    return NULL;
}

/* The jobs that take this option of the library, or NULL. */
static const char *jobs_with(const cli_call *call, const char *name) {
    for (size_t i = 0; call->options != NULL && i < plp_table_rows(call->options); i++) {
        if (same(name, plp_table_texts(call->options, "name")[i])) {
            return plp_table_texts(call->options, "jobs")[i];
        }
    }
    return NULL;
}

static int refuse_flag(const cli_call *call, const char *word, const char *name) {
    const char *command = call->command->name;
    if (jobs_with(call, name) != NULL) {
        return cli_fail("%s has no flag %s; it belongs to: %s", command, word,
                        jobs_with(call, name));
    }
    if (same(name, "case") && strcmp(call->command->operands, "CASE") == 0) {
        return cli_fail("%s takes the case without a flag: pulseloop %s pipe.ini", command,
                        command);
    }
    for (size_t i = 0; i < call->flag_count; i++) {
        if (cli_is_near(name, call->flags[i].name)) {
            return cli_fail("%s has no flag %s; did you mean --%s?", command, word,
                            call->flags[i].name);
        }
    }
    return cli_fail("%s has no flag %s; `pulseloop %s --help` lists its flags%s", command, word,
                    command, call->command->is_job ? ". Give a key as --set KEY=VALUE" : "");
}

/* Reads the flag at argv[*index], and its value, which may be the next word. */
static int parse_flag(cli_call *call, int *index) {
    const char *word = call->argv[*index];
    const char *start = word + strspn(word, "-");
    const size_t length = strcspn(start, "=");
    const char *value = start[length] == '=' ? start + length + 1 : NULL;
    char name[64];
    snprintf(name, sizeof name, "%.*s", (int)length, start);
    const cli_flag *flag =
        find_flag(call, same(name, "o") ? "output" : (same(name, "h") ? "help" : name));
    if (flag == NULL) {
        return refuse_flag(call, word, name);
    }
    if (flag->argument == NULL && value != NULL) {
        return cli_fail("--%s takes no value", name);
    }
    if (flag->argument != NULL && value == NULL) {
        if (*index + 1 == call->argc || strncmp(call->argv[*index + 1], "--", 2) == 0) {
            return cli_fail("%s needs a value: %s %s", word, word, flag->argument);
        }
        value = call->argv[++*index];
    }
    const bool last_wins = same(name, "format") || same(name, "threads") || value == NULL;
    if (!flag->repeatable && !last_wins && cli_value(call, flag->name) != NULL) {
        return cli_fail("%s is given twice, but takes only one value", word);
    }
    call->words[call->word_count++] = (cli_word){flag, value != NULL ? value : "yes"};
    return CLI_SUCCESS;
}

/* A negative number, such as '-20 degC', is no flag. */
static bool is_flag(const char *word) {
    return word[0] == '-' && (word[1] == '-' || isalpha((unsigned char)word[1]));
}

static int refuse_operand(const cli_call *call, const char *extra) {
    if (cli_ends_in(extra, ".ini") && find_flag(call, "case") != NULL) {
        return cli_fail("unexpected '%s': give the case as --case %s", extra, extra);
    }
    if (cli_ends_in(extra, ".csv") && find_flag(call, "case") == NULL &&
        find_flag(call, "points") != NULL) {
        return cli_fail("unexpected '%s': read designs with --points, or write with -o", extra);
    }
    return cli_fail("unexpected '%s': a value follows its flag, in quotes if it has spaces, as "
                    "in --set 'power=12 W'",
                    extra);
}

int cli_parse(cli_call *call) {
    call->words = calloc((size_t)call->argc, sizeof *call->words);
    if (call->words == NULL) {
        return cli_fail("out of memory");
    }
    bool flags_ended = false;
    for (int i = 2; i < call->argc; i++) {
        if (!flags_ended && strcmp(call->argv[i], "--") == 0) {
            flags_ended = true;
        } else if (!flags_ended && is_flag(call->argv[i])) {
            CLI_TRY(parse_flag(call, &i));
        } else {
            call->words[call->word_count++] = (cli_word){NULL, call->argv[i]};
        }
    }
    const char *extra = cli_operand(call, call->command->most_operands);
    return extra != NULL ? refuse_operand(call, extra) : CLI_SUCCESS;
}
